#include "core/tokenizer/mode_exits.h"

#include <algorithm>
#include <utility>

#include "core/automaton/capture.h"
#include "core/text/quote.h"
#include "core/text/utf8.h"
#include "core/tokenizer/lexicon.h"

namespace inkling {
namespace {

constexpr std::size_t kMaxNamedClosers = 4;

// A shortest text that a pattern matches, if there is just one.
struct ClosingText {
  std::string_view capture;
  std::string text;
  bool starts_line = false;
  bool ends_line = false;

  bool add(const Pattern& pattern) {
    switch (pattern.op) {
      case Pattern::Op::kSequence:
      case Pattern::Op::kCapture:
        return std::ranges::all_of(pattern.parts, [&](const Pattern& part) { return add(part); });
      case Pattern::Op::kChars:
        if (pattern.chars.empty()) return false;
        append_utf8(text, pattern.chars.ranges().front().first);
        return pattern.chars == CharSet(pattern.chars.ranges().front().first);
      case Pattern::Op::kRepeat:
        return pattern.min == 0 || (pattern.min == 1 && add(pattern.parts.front()));
      case Pattern::Op::kBackReference:
        text += capture;
        return true;
      case Pattern::Op::kLineStart:
        return starts_line = true;
      case Pattern::Op::kLineEnd:
        return ends_line = true;
      default:
        return pattern.is_lookahead();
    }
  }
};

std::optional<std::string> describe_closing(const Pattern& pattern, std::string_view capture) {
  ClosingText closing{capture};
  if (!closing.add(pattern) || closing.text.empty()) return std::nullopt;
  if (is_line_end(closing.text.front()) && closing.text.size() == 1) return "the end of the line";
  const char* const place = closing.ends_line ? " on a line of its own" : " at the start of a line";
  return in_quotes(closing.text) + (closing.starts_line ? place : "");
}

std::string describe_closer(const TokenRule& rule, std::string_view capture) {
  if (rule.special) return in_quotes(rule.special->text);
  return describe_closing(rule.pattern, capture).value_or(rule.name);
}

// Those that %brackets pairs with the opener, or else all.
std::vector<KindId> partners_of(const Grammar& grammar, KindId opener,
                                std::vector<KindId> closers) {
  std::vector<KindId> partners;
  for (const BracketPair& pair : grammar.brackets) {
    if (std::ranges::count(pair.open_kinds, opener) == 0) continue;
    for (const KindId kind : pair.close_kinds) {
      if (std::ranges::count(closers, kind) > 0) partners.push_back(kind);
    }
  }
  return partners.empty() ? std::move(closers) : std::move(partners);
}

}  // namespace

bool only_pops(const TokenRule& rule) {
  return !rule.mode_changes.empty() &&
         std::ranges::all_of(rule.mode_changes,
                             [](ModeChange change) { return change.op == ModeChange::Op::kPop; });
}

std::vector<KindId> closers_of(const Grammar& grammar, ModeId mode) {
  std::vector<KindId> closers = grammar.modes[mode].rules;
  std::erase_if(closers, [&](KindId kind) {
    return !only_pops(grammar.tokens[kind]) || !grammar.tokens[kind].error.empty();
  });
  return closers;
}

std::span<const ModeChange> changes_of_half_typed(const Lexicon& lexicon, ModeId mode,
                                                  std::string_view typed) {
  const std::vector<TokenRule>& rules = lexicon.grammar().tokens;
  const std::vector<KindId> candidates = lexicon.specials().candidates(mode, typed);
  if (candidates.empty() ||
      !std::ranges::all_of(candidates, [&](KindId kind) { return only_pops(rules[kind]); })) {
    return {};
  }
  return rules[candidates.front()].mode_changes;
}

std::string describe_closers(const Lexicon& lexicon, ModeId mode, std::optional<KindId> opener,
                             std::string_view opener_text) {
  const Grammar& grammar = lexicon.grammar();
  const Nfa& nfa = lexicon.automaton().nfa;
  std::vector<KindId> closers = closers_of(grammar, mode);
  std::string_view capture;
  if (opener) {
    closers = partners_of(grammar, *opener, std::move(closers));
    if (nfa.rules[*opener].has_capture && !grammar.tokens[*opener].enclosure) {
      capture = CaptureFinder(nfa).find(*opener, opener_text);
    }
  }
  closers.resize(std::min(closers.size(), kMaxNamedClosers));
  std::string names;
  for (std::size_t i = 0; i < closers.size(); ++i) {
    if (i > 0) names += i + 1 == closers.size() ? " or " : ", ";
    names += describe_closer(grammar.tokens[closers[i]], capture);
  }
  return names;
}

std::optional<std::string> describe_enclosure_close(const Lexicon& lexicon, KindId kind,
                                                    std::string_view opener_text) {
  const Nfa& nfa = lexicon.automaton().nfa;
  const Pattern& close = lexicon.grammar().tokens[kind].enclosure->close;
  if (nfa.rules[kind].has_capture) {
    return describe_closing(close, CaptureFinder(nfa).find(kind, opener_text));
  }
  // A `\1` would come from the rule that pushed the mode, which is not at hand.
  std::optional<std::string> words = describe_closing(close, "");
  return words == describe_closing(close, "?") ? words : std::nullopt;
}

}  // namespace inkling
