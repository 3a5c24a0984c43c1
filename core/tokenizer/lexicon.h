// A grammar's token rules, compiled. It is immutable, and all chains of a language share it.
//
// Each mode is a contest of the automaton, and so is the inside of each `OPEN ... CLOSE`. A rule's
// contender has the number of its kind. Delimiters, closers and escapes come after those.
// Where token conditions keep rules out, a variant of the mode's contest is held.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <vector>

#include "core/automaton/automaton.h"
#include "core/grammar/grammar.h"
#include "core/tokenizer/situations.h"
#include "core/tokenizer/special_index.h"
#include "core/tokenizer/token.h"

namespace inkling {

class LineRules;
class SweepTable;

class Lexicon {
 public:
  // What a byte does at the start of a match.
  enum class Initial : std::uint8_t {
    kOpen,       // The matcher must decide.
    kNothing,    // Nothing starts with it.
    kOnlyLine,   // The matcher must decide at the start of a line. Elsewhere, nothing starts.
    kDelimiter,  // It is a delimiter, and nothing else.
  };
  using Initials = std::array<Initial, 256>;

  struct Body {
    ContestId contest = 0;
    ContenderId close = kNoContender;
  };

  // Null, with an error added to `problems`, if the rules are too large.
  static std::shared_ptr<const Lexicon> compile(std::shared_ptr<const Grammar> grammar,
                                                std::vector<GrammarProblem>& problems,
                                                const DfaBudget& budget = {});
  explicit Lexicon(std::shared_ptr<const Grammar> grammar);
  ~Lexicon();

  const Grammar& grammar() const { return *grammar_; }
  const SpecialIndex& specials() const { return specials_; }
  const Situations& situations() const { return situations_; }
  // Null without %newlines or %indent.
  const LineRules* line_rules() const { return line_rules_.get(); }

  // The rest is empty for a grammar with %segments.

  const Automaton& automaton() const { return automaton_; }
  const SweepTable& sweep_table() const { return *sweep_table_; }
  ContestId contest_of(ModeId mode, Situation situation) const {
    return contests_[mode * situations_.count() + situations_.index_of(situation)];
  }
  const Initials& initials(ContestId contest) const { return initials_[contest]; }
  const Body& body(KindId enclosed) const { return bodies_[enclosed]; }

  // Null for a delimiter.
  const TokenRule* rule_of(ContenderId winner) const {
    return winner < grammar_->tokens.size() ? &grammar_->tokens[winner] : nullptr;
  }
  // A match of it gives no token and changes nothing.
  bool is_noise(ContenderId winner) const;
  // Noise has just matched, and nothing can go on.
  bool is_finished_noise(const DfaState& state) const;
  // A token of the kind, with no range yet.
  Token token_of(KindId kind, ModeId mode) const;

 private:
  void find_initials();
  Initial initial_of(ContestId contest, Letter letter) const;

  std::shared_ptr<const Grammar> grammar_;
  SpecialIndex specials_;
  Situations situations_;
  std::unique_ptr<const LineRules> line_rules_;
  Automaton automaton_;
  std::unique_ptr<const SweepTable> sweep_table_;
  // By mode, then by situation.
  std::vector<ContestId> contests_;
  std::vector<Initials> initials_;
  std::vector<Body> bodies_;
};

}  // namespace inkling
