#include "core/analysis/brackets.h"

namespace inkling {

BracketMatcher::BracketMatcher(const Grammar& grammar) : uses_(grammar.tokens.size()) {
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

}  // namespace inkling
