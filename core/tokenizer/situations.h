// What token conditions can tell apart. With
//
//   REGEX: /.../ -> not_after(NAME ")")
//   BREAK: /\n/  -> inside("(" "["), skip
//
// the last token is of one of two classes, and so is the innermost bracket. That makes four
// situations. In each, a fixed set of rules competes, so a situation is only a start state of the
// automaton, and no condition is tested while text is scanned.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/grammar/grammar.h"

namespace inkling {

// Class 0 is that of what no condition names, and of the start of input.
struct Situation {
  std::uint16_t after = 0;
  std::uint16_t inside = 0;

  bool operator==(const Situation&) const = default;
};

class Situations {
 public:
  // What a token of one kind does to the situation, if the parser sees it.
  struct Effect {
    // Its class as the last token, and as an opener.
    std::uint16_t after = 0;
    std::uint16_t inside = 0;
    // A bit for each pair of brackets. They are 0 if no condition depends on brackets.
    std::uint64_t opens = 0;
    std::uint64_t closes = 0;

    bool is_bracket() const { return (opens | closes) != 0; }
  };

  explicit Situations(const Grammar& grammar);

  // False if no rule has a condition.
  bool matter() const { return !effects_.empty(); }
  std::size_t count() const { return last_tokens_.size() * openers_.size(); }
  std::size_t index_of(Situation situation) const {
    return situation.after * openers_.size() + situation.inside;
  }
  Situation at(std::size_t index) const {
    return {static_cast<std::uint16_t>(index / openers_.size()),
            static_cast<std::uint16_t>(index % openers_.size())};
  }
  std::uint16_t inside_count() const { return static_cast<std::uint16_t>(openers_.size()); }

  bool allows(const TokenRule& rule, Situation situation) const;
  // A link of the user's may give kinds that the grammar does not have.
  Effect effect_of(KindId kind) const { return kind < effects_.size() ? effects_[kind] : Effect{}; }
  // False for a NEWLINE inside brackets, which the parser will not get.
  bool is_seen(KindId kind, Situation situation) const {
    return kind != kNewlineKind || !hides_line_ends_[situation.inside];
  }
  // The situation after a token that is not trivia. For a closer it is only a guess: that no
  // bracket that matters is left open.
  Situation after(KindId kind, Situation before) const;

 private:
  void classify_openers(const Grammar& grammar, std::vector<const std::vector<KindId>*> sets);

  // By kind.
  std::vector<Effect> effects_;
  // By class, a kind that stands for it.
  std::vector<KindId> last_tokens_ = {kInvalidKind};
  std::vector<KindId> openers_ = {kInvalidKind};
  // By class of opener.
  std::vector<bool> hides_line_ends_ = {false};
};

}  // namespace inkling
