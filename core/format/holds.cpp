#include "core/format/holds.h"

#include <algorithm>
#include <functional>
#include <memory>
#include <string_view>
#include <utility>

#include "core/format/signs.h"
#include "core/format/steps.h"
#include "core/text/utf8.h"

namespace inkling::formatting {
namespace {

// Whether a comment turns the formatter off or on, if it does either.
std::optional<bool> turns_off(std::string_view comment) {
  constexpr std::string_view kSwitch = "inkling-format:";
  const std::size_t at = comment.find(kSwitch);
  if (at == std::string_view::npos) return std::nullopt;
  comment.remove_prefix(at + kSwitch.size());
  comment.remove_prefix(std::min(comment.find_first_not_of(" \t"), comment.size()));
  const std::string_view word =
      comment.substr(0, comment.find_first_not_of("abcdefghijklmnopqrstuvwxyz"));
  if (word != "off" && word != "on") return std::nullopt;
  return word == "off";
}

class HoldFinder {
 public:
  HoldFinder(const Sheet& sheet, const Plan& plan, const Style& style,
             std::optional<AtomRange> only)
      : sheet_(sheet),
        style_(style),
        only_(only),
        held_until_(sheet.atoms.size() + 1),
        holds_(sheet.atoms.size() + 1) {
    const auto atom_of = [&](WordId word) {
      return sheet.words[std::min(word, sheet.last_word())];
    };
    for (const WordRange words : plan.verbatim)
      hold(atom_of(words.start) + 1, atom_of(words.end - 1));
    for (const WordRange words : plan.damaged)
      hold_lines(atom_of(words.start), atom_of(words.end - 1));
    for (const Offset fault : sheet.faults)
      hold_lines(sheet.atom_after(fault), sheet.atom_after(fault));
    if (plan.first_unread < sheet.last_word()) hold(atom_of(plan.first_unread), sheet.words.back());
  }

  std::optional<std::vector<Hold>> advance(Deadline deadline) {
    if (!steps_.run(sheet_.atoms.size(), deadline, [this](AtomId atom) { take(atom); })) {
      return std::nullopt;
    }
    return std::move(holds_);
  }

 private:
  // The gaps before these atoms, both included.
  void hold(AtomId first, AtomId last) {
    held_until_[first] = std::max(held_until_[first], last + 1);
  }

  void hold_lines(AtomId first, AtomId last) {
    const AtomId start = sheet_.lines[sheet_.atoms[first].line].first;
    const AtomId end = sheet_.end_of_line(sheet_.atoms[last].line);
    holds_[start] |= kHoldMargin;
    hold(start + 1, end - 1);
    holds_[end] |= kHoldTail;
  }

  void take(AtomId id) {
    const Atom& atom = sheet_.atoms[id];
    reach_ = std::max(reach_, held_until_[id]);
    // Blanks inside a token at its edge would add to those of the gap.
    const bool touches_blanks = is_blank(sheet_.text[atom.start]) ||
                                (id > 0 && atom.start > 0 && ends_in_blank(sheet_.atoms[id - 1]));
    if (id < reach_ || is_off_ || touches_blanks || !style_.mode(atom.mode).drops_spaces) {
      holds_[id] = kHoldAll;
    }
    if (atom.form == Atom::Form::kScrap && sheet_.text_of(id) != ",") holds_[id] |= kHoldMargin;
    if (only_) {
      if (id == 0 ? only_->start > 0 : !only_->contains(id - 1))
        holds_[id] |= kHoldTail | kHoldLines;
      if (!only_->contains(id)) holds_[id] |= kHoldMargin | kHoldLines;
    }
    if (atom.form == Atom::Form::kTrivia || style_.kind(atom.kind).is_comment) {
      is_off_ = turns_off(sheet_.text_of(id)).value_or(is_off_);
    }
  }

  bool ends_in_blank(const Atom& atom) const {
    if (atom.start == atom.end || !is_blank(sheet_.text[atom.end - 1])) return false;
    // A comment may end in a blank, and its line end is still free.
    return !is_line_end(sheet_.text[atom.end]) || atom.form == Atom::Form::kBlank;
  }

  const Sheet& sheet_;
  const Style& style_;
  const std::optional<AtomRange> only_;
  std::vector<AtomId> held_until_;
  std::vector<Hold> holds_;
  Steps steps_;
  AtomId reach_ = 0;
  bool is_off_ = false;
};

}  // namespace

AtomRange atoms_on_lines(const Sheet& sheet, Range bytes) {
  const std::string_view text = sheet.text;
  std::size_t end = std::min<std::size_t>(bytes.end, text.size());
  std::size_t start = std::min<std::size_t>(bytes.start, end);
  if (end == start || !is_line_end(text[end - 1])) {
    end = std::min(text.find_first_of("\r\n", end), text.size());
  }
  while (start > 0 && !is_line_end(text[start - 1])) --start;
  const auto first_from = [&](std::size_t offset) {
    return static_cast<AtomId>(std::ranges::lower_bound(sheet.atoms, offset, {}, &Atom::start) -
                               sheet.atoms.begin());
  };
  return {first_from(start), first_from(end == text.size() ? end + 1 : end)};
}

Sliced<std::vector<Hold>> find_holds(const Sheet& sheet, const Plan& plan, const Style& style,
                                     std::optional<AtomRange> only) {
  return std::bind_front(&HoldFinder::advance,
                         std::make_shared<HoldFinder>(sheet, plan, style, only));
}

}  // namespace inkling::formatting
