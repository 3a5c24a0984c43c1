#include "core/analysis/brackets.h"

#include <algorithm>
#include <utility>

namespace inkling {

BracketMatcher::BracketMatcher(const Grammar& grammar, std::vector<Opener> openers)
    : uses_(grammar.tokens.size()), open_(std::move(openers)) {
  for (const BracketPair& pair : grammar.brackets) {
    if (pair.close_kinds.empty()) continue;
    std::uint32_t group = uses_[pair.close_kinds.front()].closes;
    if (group == kNoGroup) {
      group = static_cast<std::uint32_t>(open_counts_.size());
      open_counts_.push_back(0);
    }
    for (const KindId kind : pair.open_kinds) uses_[kind].opens = group;
    for (const KindId kind : pair.close_kinds) uses_[kind].closes = group;
  }
  for (const Opener& opener : open_) ++open_counts_[opener.group];
}

std::optional<std::uint32_t> BracketMatcher::take(KindId kind, std::uint32_t place) {
  const Use use = uses_[kind];
  while (use.closes != kNoGroup && open_counts_[use.closes] > 0) {
    const Opener opener = open_.back();
    open_.pop_back();
    --open_counts_[opener.group];
    if (opener.group == use.closes) return opener.place;
  }
  if (use.opens != kNoGroup && open_.size() < kMaxDocumentDepth) {
    open_.push_back({use.opens, place});
    ++open_counts_[use.opens];
  }
  return std::nullopt;
}

std::vector<BracketSpan> find_brackets_near(const Snapshot& snapshot, Offset offset) {
  constexpr std::uint32_t kTokensEitherWay = 16'384;
  const Grammar& grammar = snapshot.language.grammar();
  if (grammar.brackets.empty()) return {};
  const std::uint32_t index = snapshot.tokens.index_after(offset);
  std::vector<Token> tokens;
  snapshot.tokens.read(index - std::min(index, kTokensEitherWay), index + kTokensEitherWay, tokens);

  BracketMatcher matcher(grammar);
  std::vector<BracketSpan> spans;
  std::vector<std::uint32_t> open_spans;
  for (const Token& token : tokens) {
    const auto next_span = static_cast<std::uint32_t>(spans.size());
    if (const auto paired = matcher.take(token.kind, next_span)) spans[*paired].is_paired = true;
    for (; open_spans.size() > matcher.depth(); open_spans.pop_back()) {
      spans[open_spans.back()].closer = token.range();
    }
    if (open_spans.size() < matcher.depth()) {
      open_spans.push_back(next_span);
      spans.push_back({.opener = token.range()});
    }
  }
  return spans;
}

std::optional<BracketSpan> find_matching_brackets(const Snapshot& snapshot, Offset caret) {
  std::optional<BracketSpan> before;
  std::optional<BracketSpan> around;
  for (const BracketSpan& span : find_brackets_near(snapshot, caret)) {
    if (!span.is_paired) continue;
    if (span.opener.contains(caret) || span.closer->contains(caret)) return span;
    if (span.opener.end == caret || span.closer->end == caret) before = span;
    if (span.is_open_at(caret)) around = span;
  }
  return before ? before : around;
}

}  // namespace inkling
