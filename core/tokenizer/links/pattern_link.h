// The default tokenizer: longest match over the lexicon's automaton, with modes, conditions, %text,
// `OPEN ... CLOSE` and invalid tokens. It can pause anywhere in a token.
//
// When it is alone in its chain, a `Sweep` takes the ordinary tokens in bulk and leaves it the
// rest. Both give the same tokens.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "core/automaton/capture.h"
#include "core/automaton/matcher.h"
#include "core/tokenizer/cuts.h"
#include "core/tokenizer/lexicon.h"
#include "core/tokenizer/link.h"
#include "core/tokenizer/mode_stack.h"
#include "core/tokenizer/surroundings.h"
#include "core/tokenizer/sweep/sweep.h"

namespace inkling {

class PatternLink final : public Link {
 public:
  // One contest of a mode's rules, with all that decided it but the text.
  struct Turn {
    std::uint64_t position = 0;
    ModeStack modes;
    Situation situation;
    Previous previous = Previous::kOther;
    ContenderId winner = kNoContender;
    std::size_t length = 0;
  };

  explicit PatternLink(std::shared_ptr<const Lexicon> lexicon);

  void scan(Cursor& cursor) override;
  void revise(Batch& batch) override;
  bool allows_cuts() const override { return true; }
  LinkState save() override;
  void restore(const LinkState& state) override;

  // Bytes that the matcher has read: the measure of linear time.
  std::uint64_t bytes_read() const { return matcher_.bytes_read(); }

  // From now on it makes no sweeps, and tells of each contest.
  void watch(std::function<void(Turn)> watcher) { watcher_ = std::move(watcher); }
  const ModeStack& modes() const { return modes_; }

 private:
  // What the token under way is doing. `length_` bytes of it are settled.
  enum class Phase : std::uint8_t {
    kDone,
    kMatch,      // The mode's rules compete.
    kBody,       // Looking for the CLOSE.
    kText,       // %text, up to the next match.
    kUnknown,    // Characters that start nothing.
    kToLineEnd,  // %recover line
    kToQuote,    // The rest of a string that went wrong.
  };

  // What is saved where the grammar has conditions. Otherwise it is only the modes.
  struct Saved {
    ModeStack modes;
    std::optional<Surroundings> surroundings;

    bool operator==(const Saved&) const = default;
  };

  void scan_tokens(Cursor& cursor);
  void follow_other_links(const Batch& batch);
  ContestId contest() const {
    return lexicon_->contest_of(modes_.mode(), surroundings_.situation());
  }
  bool is_worth_sweeping(std::uint64_t position) const;
  void skip_delimiters(Cursor& cursor);
  // These return false when they need more input.
  bool scan_token(Cursor& cursor);
  bool scan_match(Cursor& cursor);
  bool scan_body(Cursor& cursor);
  bool scan_unmatched(Cursor& cursor);
  bool scan_to_line_end(Cursor& cursor);
  bool scan_to_quote(Cursor& cursor);
  bool match(Cursor& cursor, ContestId contest, std::string_view capture);
  bool step_over_character(Cursor& cursor);
  void tell_watcher(const Cursor& cursor);

  // In pattern_pauses.cpp.
  std::optional<Pause> pause(const Cursor& cursor) const;
  std::uint64_t state_of_search(const Cursor& cursor) const;
  bool stands_with_cuts(const Cuts& cuts) const;

  void take_match(Cursor& cursor, std::size_t length);
  bool is_usable(const Match& match, std::uint64_t position) const;
  void skip_to_possible_match(Cursor& cursor, ContestId contest);
  void end_rule(Cursor& cursor);
  std::optional<std::size_t> opener_length(Cursor& cursor) const;
  bool fails_inside_own_hole(const TokenRule* rule);
  void give_up_mode(Cursor& cursor);
  void begin_invalid(Cursor& cursor, const Match& match);
  std::size_t stranded_length(Cursor& cursor, const Match& match) const;
  void emit(Cursor& cursor);

  std::shared_ptr<const Lexicon> lexicon_;
  const Grammar& grammar_;
  Matcher matcher_;
  CaptureFinder captures_;
  Sweep sweep_;
  ModeStack modes_;
  Surroundings surroundings_;
  // The tokens that start before this have been followed.
  std::uint64_t followed_end_ = 0;

  Phase phase_ = Phase::kDone;
  Token token_;
  std::size_t length_ = 0;
  std::string capture_;
  std::size_t open_count_ = 0;
  char quote_ = 0;

  // The match that is under way or was last made, so that none is made twice.
  struct Attempt {
    std::uint64_t position = UINT64_MAX;
    ContestId contest = 0;
    std::uint64_t walk = 0;
    bool is_done = false;
    // It has cuts, and would have had the same result without them.
    bool is_cut = false;
  } attempt_;
  // Matches and searches are numbered. This is the search of the phase under way.
  std::uint64_t walks_ = 0;
  std::uint64_t search_ = 0;
  std::uint64_t furthest_look_ = 0;

  // Empty matches are counted, since modes could push and pop each other for ever.
  std::uint64_t empty_position_ = UINT64_MAX;
  std::size_t empty_count_ = 0;

  std::function<void(Turn)> watcher_;
};

}  // namespace inkling
