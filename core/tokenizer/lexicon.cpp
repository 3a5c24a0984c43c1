#include "core/tokenizer/lexicon.h"

#include <algorithm>

namespace inkling {

bool Lexicon::is_noise(ContenderId winner) const {
  const TokenRule* rule = rule_of(winner);
  return rule == nullptr || (rule->channel == Channel::kDropped && rule->mode_changes.empty() &&
                             !rule->enclosure && rule->error.empty());
}

bool Lexicon::is_finished_noise(const DfaState& state) const {
  return state.matches_here() && state.blame == kNoContender &&
         is_noise(automaton_.contender_at(state.contest, state.verdict.rank));
}

Token Lexicon::token_of(KindId kind, ModeId mode) const {
  const TokenRule& rule = grammar_->tokens[kind];
  return Token{.kind = kind,
               .mode = mode,
               .fault = rule.error.empty() ? Fault::kNone : Fault::kDeclared,
               .trivia = rule.channel == Channel::kTrivia || rule.channel == Channel::kDropped};
}

void Lexicon::find_initials() {
  const Alphabet& alphabet = automaton_.alphabet;
  for (ContestId contest = 0; contest < automaton_.starts.size(); ++contest) {
    Initials& initials = initials_.emplace_back();
    for (char32_t byte = 0; byte < 0x80; ++byte) {
      initials[byte] = initial_of(contest, alphabet.letter_of(byte));
    }
    if (std::ranges::all_of(alphabet.letters_past_ascii(), [&](Letter letter) {
          return initial_of(contest, letter) == Initial::kNothing;
        })) {
      std::fill(initials.begin() + 0x80, initials.end(), Initial::kNothing);
    }
  }
}

Lexicon::Initial Lexicon::initial_of(ContestId contest, Letter letter) const {
  const auto starts_nothing = [&](Move from) {
    const StateId start = automaton_.state_of(from);
    const DfaState& state = automaton_.states[start];
    return automaton_.next(start, letter) == kDeadState && !state.verdict.exists() &&
           !state.is_uncertain;
  };
  const auto is_only_noise = [&](Move from) {
    const DfaState& state = automaton_.states[automaton_.next(automaton_.state_of(from), letter)];
    return is_finished_noise(state) && !state.is_uncertain;
  };
  const auto& starts = automaton_.starts[contest];
  if (std::ranges::all_of(starts, is_only_noise)) return Initial::kDelimiter;
  if (std::ranges::all_of(starts, starts_nothing)) return Initial::kNothing;
  const Move in_line = starts[static_cast<std::size_t>(Previous::kOther)];
  return starts_nothing(in_line) ? Initial::kOnlyLine : Initial::kOpen;
}

}  // namespace inkling
