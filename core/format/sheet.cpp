#include "core/format/sheet.h"

#include <algorithm>
#include <cstring>
#include <utility>

#include "core/format/signs.h"
#include "core/text/utf8.h"

namespace inkling::formatting {
namespace {

// The first byte from `at` on that is not printable ASCII, or the end.
Offset find_odd_byte(std::string_view text, Offset at) {
  constexpr std::uint64_t kOnes = 0x0101010101010101;
  for (std::uint64_t eight = 0; at + sizeof(eight) <= text.size(); at += sizeof(eight)) {
    std::memcpy(&eight, text.data() + at, sizeof(eight));
    if ((((eight - ' ' * kOnes) | eight) & (0x80 * kOnes)) != 0) break;
  }
  while (at < text.size() && static_cast<unsigned char>(text[at] - ' ') < 0x60) ++at;
  return at;
}

}  // namespace

Sheet::Sheet(std::string whole) : text(std::move(whole)) {
  if (text.starts_with(kByteOrderMark)) start_ = static_cast<Offset>(kByteOrderMark.size());
  position_ = line_start_ = start_;
  next_odd_byte_ = find_odd_byte(text, start_);
}

void Sheet::add(const Token& token) {
  if (!token.is_valid()) faults.push_back(token.start);
  if (is_layout_kind(token.kind) && !token.trivia) {
    const int index = token.kind - kNewlineKind;
    seen.push_back(static_cast<Seen>(static_cast<int>(Seen::kNewline) + index));
    layout_ += 1U << (4 * index);
    return;
  }
  const std::string_view bytes = slice(token.start, token.end);
  const bool is_white = (bytes.empty() || bytes.front() <= ' ') &&
                        bytes.find_first_not_of(" \t\r\n") == std::string_view::npos;
  if (token.trivia && is_white) {
    if (!token.is_valid()) layout_ += 1U << 30;
    return;
  }
  if (!token.trivia) seen.push_back(is_white ? Seen::kBlank : Seen::kWord);
  position_ += position_ < token.start && text[position_] == ' ' ? 1 : 0;
  if (position_ < token.start) add_scraps(token.start, token.mode);
  const Atom::Form form = token.trivia ? Atom::Form::kTrivia
                          : is_white   ? Atom::Form::kBlank
                                       : Atom::Form::kWord;
  push(std::max(token.end, position_), token.kind, token.mode, form, token.is_valid());
}

void Sheet::finish() {
  const auto end = static_cast<Offset>(text.size());
  add_scraps(end, 0);
  push(end, kEndOfInputKind, 0, Atom::Form::kWord, true);
}

void Sheet::add_scraps(Offset end, ModeId mode) {
  const char* const bytes = text.data();
  for (Offset at = position_; at < end; position_ = at) {
    if (is_blank(bytes[at])) {
      while (at < end && is_blank(bytes[at])) ++at;
    } else if (is_line_end(bytes[at])) {
      at += bytes[at] == '\r' && at + 1 < end && bytes[at + 1] == '\n' ? 2 : 1;
      ++breaks_;
      line_start_ = at;
    } else {
      while (at < end && !is_blank(bytes[at]) && !is_line_end(bytes[at])) ++at;
      push(at, kInvalidKind, mode, Atom::Form::kScrap, true);
    }
  }
}

// It starts at `position_`.
void Sheet::push(Offset end, KindId kind, ModeId mode, Atom::Form form, bool is_valid) {
  const auto id = static_cast<AtomId>(atoms.size());
  const bool starts_line = line_start_ != kNone;
  if (starts_line) lines.push_back({id, std::exchange(line_start_, kNone)});
  if (form == Atom::Form::kWord) words.push_back(id);
  if (next_odd_byte_ < position_) next_odd_byte_ = find_odd_byte(text, position_);
  // It is filled in place, which is much faster than a copy.
  Atom& atom = atoms.emplace_back();
  atom.start = position_;
  atom.end = end;
  atom.breaks = std::exchange(breaks_, 0);
  atom.line = static_cast<std::uint32_t>(lines.size() - 1);
  atom.layout = form == Atom::Form::kWord ? std::exchange(layout_, 0) : 0;
  atom.kind = kind;
  atom.mode = mode;
  atom.form = form;
  atom.is_valid = is_valid;
  atom.starts_line = starts_line;
  atom.is_plain = end <= next_odd_byte_;
  if (!atom.is_plain) read_line_ends(atom);
  position_ = atom.end;
}

void Sheet::read_line_ends(Atom& atom) {
  // A token that ends between a CR and its LF takes the LF along.
  if (text[atom.end - 1] == '\r' && text[atom.end] == '\n') ++atom.end;
  const std::string_view bytes = slice(atom.start, atom.end);
  const std::size_t last = bytes.find_last_of("\r\n");
  atom.holds_line_end = last != std::string_view::npos;
  if (atom.holds_line_end && bytes.find_first_not_of(" \t", last + 1) == std::string_view::npos) {
    line_start_ = atom.start + static_cast<Offset>(last) + 1;
  }
}

AtomId Sheet::atom_after(Offset offset) const {
  const auto found = std::ranges::upper_bound(atoms, offset, {}, &Atom::end);
  return static_cast<AtomId>(std::min(found, atoms.end() - 1) - atoms.begin());
}

WordId Sheet::word_from(AtomId atom) const {
  return static_cast<WordId>(std::ranges::lower_bound(words, atom) - words.begin());
}

std::string_view Sheet::line_end() const {
  const std::size_t first = text.find_first_of("\r\n");
  if (first == std::string::npos || text[first] == '\n') return "\n";
  return text[first + 1] == '\n' ? "\r\n" : "\r";
}

}  // namespace inkling::formatting
