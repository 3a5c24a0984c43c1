// A *survey* is what a reader has found on its way through a whole document, such as all folds. It
// is kept between edits, and only the changed part is read again.
//
// The way is cut into *legs*. Each keeps the reader's notes at its start, such as the brackets that
// are open there, and the finds up to the next leg.
//
//   legs     [ A ][ B ][ C ][ D ][ E ]
//   edit              ^^^^
//   after    [ A ][ B'     ][ D ][ E ]
//
// The reader starts at B with B's notes. At D it has the notes that D has, so it would find the
// same from there on, and D and E are only renumbered. With other notes, it reads on to E. So an
// edit that changes where a node starts or ends has that whole node read again.
//
// A reader is a `TreeVisitor`. It hears of the tokens that no tree holds as skipped. It also has:
//
//   struct Notes;  // With `==` and `size()`. They are empty at the start.
//   struct Find;
//   static void shift(Notes&, const Shifts&);
//   static void shift(Find&, const Shifts&);
//   Reader(const Snapshot&, const SurveyWalk&, Notes);
//   Notes notes() const;
//   void finish();  // At the end of the document.
//   std::vector<Find> finds;
#pragma once

#include <algorithm>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "core/analysis/snapshot.h"
#include "core/parser/tree/tree_walk.h"
#include "core/text/deadline.h"

namespace inkling {

// How an edit renumbers tokens or lines: those after `pivot` move `by`.
struct Shift {
  // What a deleted one becomes. Notes that hold it equal none that a reader makes.
  static constexpr std::uint32_t kGone = UINT32_MAX;

  std::uint32_t pivot = 0;
  std::int64_t by = 0;

  void apply(std::uint32_t& number) const {
    if (number <= pivot || number == kGone) return;
    number = number + by > pivot ? static_cast<std::uint32_t>(number + by) : kGone;
  }
  void apply(SyntaxRange& tokens) const {
    apply(tokens.start);
    apply(tokens.end);
  }
};

struct Shifts {
  Shift tokens;
  Shift lines;
};

// Plays the tree from the start of a leg, and then the tokens that are left.
class SurveyWalk {
 public:
  SurveyWalk(const Snapshot& snapshot, std::uint32_t token);

  std::uint32_t position() const { return tree_ ? tree_->position() : position_; }
  bool is_done() const { return !tree_ && position_ == end_; }
  // From the root inward.
  std::span<const OpenNode> open_nodes() const {
    return tree_ ? std::span(tree_->open_nodes()) : std::span<const OpenNode>();
  }

  // Outside the tree, it does not pass the token `limit`.
  template <typename Reader>
  void step(Reader& reader, std::uint32_t limit) {
    if (tree_) {
      tree_->play_span(reader);
      position_ = tree_->position();
      if (tree_->is_done()) tree_.reset();
    } else {
      const std::uint32_t start = position_;
      position_ = std::min({start + kTokensPerStep, limit, end_});
      reader.skip({start, position_});
    }
  }

 private:
  static constexpr std::uint32_t kTokensPerStep = 128;

  std::optional<TreeWalk> tree_;
  std::uint32_t position_;
  std::uint32_t end_;
};

// What a survey has to know of the changes since it last looked.
class SurveyBase {
 public:
  virtual ~SurveyBase() = default;

  // See `Surveys`.
  void note_change(Range bytes, Offset text_size, bool is_edit);

 protected:
  struct Outdated {
    // No leg can start here any more. It counts the tokens as they were.
    SyntaxRange tokens;
    Shifts shifts;
  };
  std::optional<Outdated> take_changes(const Snapshot& snapshot);

 private:
  // How many bytes at each end are as they were, and how many come before any edit.
  struct Unchanged {
    Offset head = UINT32_MAX;
    Offset tail = UINT32_MAX;
    Offset before_edits = UINT32_MAX;
  };

  std::optional<Unchanged> unchanged_;
  bool had_tree_ = false;
  std::uint32_t token_count_ = 0;
  std::uint32_t line_count_ = 0;
};

template <typename Reader>
class Survey : public SurveyBase {
 public:
  using Find = typename Reader::Find;

  // Whether it is up to date. What a slice has read is kept, even if an edit comes next.
  bool advance(const Snapshot& snapshot, Deadline deadline) {
    if (const std::optional<Outdated> outdated = take_changes(snapshot)) forget(*outdated);
    for (;;) {
      const auto stale = std::ranges::find(legs_, true, &Leg::is_stale);
      if (stale == legs_.end()) return true;
      if (!read_from(stale - legs_.begin(), snapshot, deadline)) return false;
    }
  }

  // In the order in which a reader would find them now.
  std::vector<Find> finds() const {
    std::vector<Find> all;
    for (const Leg& leg : legs_) all.insert(all.end(), leg.finds.begin(), leg.finds.end());
    return all;
  }

 private:
  // With more, renumbering would cost more than reading a leg does.
  static constexpr std::uint32_t kUsualLegCount = 1024;
  // Deep nesting makes for long notes, and so for long legs.
  static constexpr std::size_t kTokensPerNote = 8;

  // All that the rest of the reading depends on, besides the tokens and spans to come.
  struct Start {
    std::uint32_t token = 0;
    std::vector<OpenNode> open_nodes;
    typename Reader::Notes notes;

    bool operator==(const Start&) const = default;
  };
  struct Leg {
    Start start;
    std::vector<Find> finds;
    // It is yet to be read, and may not lead to the next leg's start.
    bool is_stale = true;
  };

  void forget(const Outdated& outdated) {
    const auto first_from = [this](std::uint32_t token) {
      return std::partition_point(std::next(legs_.begin()), legs_.end(),
                                  [token](const Leg& leg) { return leg.start.token < token; });
    };
    assert(outdated.tokens.start <= outdated.tokens.end);
    const auto rest =
        legs_.erase(first_from(outdated.tokens.start), first_from(outdated.tokens.end));
    std::prev(rest)->is_stale = true;
    const Shifts& shifts = outdated.shifts;
    if (shifts.tokens.by == 0 && shifts.lines.by == 0) return;
    for (Leg& leg : std::span(rest, legs_.end())) {
      shifts.tokens.apply(leg.start.token);
      for (OpenNode& node : leg.start.open_nodes) shifts.tokens.apply(node.start);
      Reader::shift(leg.start.notes, shifts);
      for (Find& find : leg.finds) Reader::shift(find, shifts);
    }
  }

  // Reads until an old leg fits, or to the end. False if the deadline came first.
  bool read_from(std::size_t first, const Snapshot& snapshot, Deadline deadline) {
    std::vector<Leg> read = {Leg{.start = legs_[first].start}};
    SurveyWalk walk(snapshot, read.back().start.token);
    Reader reader(snapshot, walk, read.back().start.notes);
    const auto end_leg = [&] {
      read.back().finds.assign(reader.finds.begin(), reader.finds.end());
      read.back().is_stale = false;
      reader.finds.clear();
    };
    const auto token_of = [&](std::size_t leg) {
      return leg < legs_.size() ? legs_[leg].start.token : UINT32_MAX;
    };
    std::size_t next = first + 1;
    const auto is_long_enough = [&](std::uint32_t end) {
      const Start& start = read.back().start;
      const std::size_t notes = start.open_nodes.size() + start.notes.size();
      return end - start.token >=
             std::max<std::size_t>(snapshot.tokens.syntax_size() / kUsualLegCount,
                                   kTokensPerNote * notes);
    };
    for (;;) {
      if (walk.is_done()) {
        reader.finish();
        end_leg();
        replace(first, legs_.size(), std::move(read));
        return true;
      }
      const std::uint32_t before = walk.position();
      walk.step(reader, token_of(next));
      const std::uint32_t token = walk.position();
      // Of the spans that start at one token, a leg takes them all.
      if (token == before) continue;
      while (token_of(next) < token) ++next;
      const bool meets_leg = token_of(next) == token;
      if (!meets_leg && !is_long_enough(token)) continue;

      Start start{token, {walk.open_nodes().begin(), walk.open_nodes().end()}, reader.notes()};
      if (meets_leg && start == legs_[next].start) {
        end_leg();
        replace(first, next, std::move(read));
        return true;
      }
      next += meets_leg ? 1 : 0;
      if (!is_long_enough(token)) continue;
      end_leg();
      read.push_back({.start = std::move(start)});
      if (deadline.has_passed()) {
        replace(first, next, std::move(read));
        return false;
      }
    }
  }

  void replace(std::size_t first, std::size_t last, std::vector<Leg> legs) {
    legs_.insert(legs_.erase(legs_.begin() + first, legs_.begin() + last),
                 std::make_move_iterator(legs.begin()), std::make_move_iterator(legs.end()));
  }

  std::vector<Leg> legs_ = std::vector<Leg>(1);
};

// Those of one document. A survey costs nothing until it is first asked for.
class Surveys {
 public:
  // The range counts in the text as it is now. It covers an edit, or tokens whose spans changed.
  void note_edit(Range bytes, Offset text_size) { note(bytes, text_size, true); }
  void note_new_spans(Range bytes, Offset text_size) { note(bytes, text_size, false); }

  template <typename Reader>
  Survey<Reader>& of() {
    for (const auto& survey : all_) {
      if (auto* wanted = dynamic_cast<Survey<Reader>*>(survey.get())) return *wanted;
    }
    return static_cast<Survey<Reader>&>(*all_.emplace_back(std::make_unique<Survey<Reader>>()));
  }

 private:
  void note(Range bytes, Offset text_size, bool is_edit) {
    for (const auto& survey : all_) survey->note_change(bytes, text_size, is_edit);
  }

  std::vector<std::unique_ptr<SurveyBase>> all_;
};

// All that the reader finds in the document.
template <typename Reader>
Sliced<std::vector<typename Reader::Find>> run_survey(const Snapshot& snapshot) {
  // A snapshot that a program made itself has nowhere to keep one.
  return [snapshot, own = std::make_shared<Surveys>()](
             Deadline deadline) -> std::optional<std::vector<typename Reader::Find>> {
    Survey<Reader>& survey = (snapshot.surveys != nullptr ? *snapshot.surveys : *own).of<Reader>();
    if (!survey.advance(snapshot, deadline)) return std::nullopt;
    return survey.finds();
  };
}

}  // namespace inkling
