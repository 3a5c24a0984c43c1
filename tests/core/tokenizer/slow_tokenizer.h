// What modes and token conditions mean, written as plainly as possible. It is for grammars in which
// some rule matches every character, and that have no layout, %text or OPEN ... CLOSE.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "core/text/utf8.h"
#include "core/tokenizer/token.h"
#include "tests/core/automaton/slow_matcher.h"

namespace inkling {

class SlowTokenizer {
 public:
  explicit SlowTokenizer(const Grammar& grammar) : grammar_(grammar) {}

  std::vector<Token> tokenize(const std::string& text) && {
    std::u32string characters;
    std::vector<Offset> offsets = {0};
    while (offsets.back() < text.size()) {
      const Decoded decoded = decode_utf8(text, offsets.back());
      characters += decoded.code_point;
      offsets.push_back(offsets.back() + decoded.size);
    }
    const SlowMatcher matcher(characters);
    std::vector<Token> tokens;
    for (std::size_t at = 0; at < characters.size();) {
      std::vector<KindId> rules = grammar_.modes[modes_.back()].rules;
      std::erase_if(rules, [&](KindId kind) { return !competes(grammar_.tokens[kind]); });
      const auto [kind, end] = matcher.best(grammar_, rules, at);
      const TokenRule& rule = grammar_.tokens[kind];
      if (rule.channel != Channel::kDropped) {
        tokens.push_back(Token{.start = offsets[at],
                               .end = offsets[end],
                               .kind = kind,
                               .mode = modes_.back(),
                               .trivia = rule.channel == Channel::kTrivia});
      }
      if (rule.channel == Channel::kSyntax) see(kind);
      change_modes(rule);
      at = std::max(end, at + 1);
    }
    return tokens;
  }

 private:
  bool competes(const TokenRule& rule) const {
    return std::ranges::all_of(rule.conditions, [&](const TokenCondition& condition) {
      const auto& kinds = condition.op == TokenCondition::Op::kAfter ? seen_ : openers_;
      const bool is_listed =
          !kinds.empty() && std::ranges::count(condition.kinds, kinds.back()) > 0;
      return is_listed != condition.negated;
    });
  }

  void see(KindId kind) {
    seen_.push_back(kind);
    for (const BracketPair& pair : grammar_.brackets) {
      if (std::ranges::count(pair.open_kinds, kind) > 0) openers_.push_back(kind);
      if (std::ranges::count(pair.close_kinds, kind) == 0) continue;
      const auto opener = std::find_first_of(openers_.rbegin(), openers_.rend(),
                                             pair.open_kinds.begin(), pair.open_kinds.end());
      if (opener != openers_.rend()) openers_.erase(opener.base() - 1, openers_.end());
    }
  }

  void change_modes(const TokenRule& rule) {
    for (const ModeChange change : rule.mode_changes) {
      if (change.op == ModeChange::Op::kPush) modes_.push_back(change.mode);
      if (change.op == ModeChange::Op::kSet) modes_.back() = change.mode;
      if (change.op == ModeChange::Op::kPop && modes_.size() > 1) modes_.pop_back();
    }
  }

  const Grammar& grammar_;
  std::vector<ModeId> modes_ = {0};
  std::vector<KindId> seen_;
  std::vector<KindId> openers_;
};

}  // namespace inkling
