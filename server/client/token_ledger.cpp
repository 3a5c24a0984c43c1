#include "server/client/token_ledger.h"

#include <algorithm>
#include <atomic>
#include <utility>

namespace inkling {

bool TokenLedger::knows(const std::string& result_id) const {
  return !blocks_.empty() && result_id == result_id_;
}

void TokenLedger::forget() {
  blocks_ = {};
}

// The merged block starts and ends at tokens that lie clear of the change.
void TokenLedger::note_change(Change change) {
  if (blocks_.empty()) return;
  const auto block_at = [this](Offset offset) {
    offset = std::min(offset, blocks_.total().bytes - 1);
    return blocks_.find([offset](const TokenBlock& sum) { return sum.bytes > offset; });
  };
  const auto first = block_at(change.start);
  const auto last = block_at(change.old_end + 1);
  const TokenBlock through = last.before + *last.item;
  const TokenBlock merged{
      .bytes = through.bytes - first.before.bytes + change.new_end - change.old_end,
      .tokens = through.tokens - first.before.tokens,
      .stale = 1};
  blocks_.replace(first.index, last.index + 1, {merged});
}

std::vector<TokenLedger::StaleBlock> TokenLedger::stale_blocks() const {
  std::vector<StaleBlock> stale;
  while (stale.size() < blocks_.total().stale) {
    const auto [block, index, before] =
        blocks_.find([&](const TokenBlock& sum) { return sum.stale > stale.size(); });
    stale.push_back({index,
                     {before.bytes, before.bytes + block->bytes},
                     {before.tokens, before.tokens + block->tokens}});
  }
  return stale;
}

void TokenLedger::replace_all(std::vector<TokenBlock> blocks) {
  blocks_.replace(0, blocks_.size(), std::move(blocks));
}

void TokenLedger::replace(const StaleBlock& stale, std::vector<TokenBlock> blocks) {
  blocks_.replace(stale.index, stale.index + 1, std::move(blocks));
}

// No id comes twice, so one from before a document was reopened is never mistaken.
const std::string& TokenLedger::next_result_id() {
  static std::atomic<std::uint64_t> last_id = 0;
  return result_id_ = std::to_string(++last_id);
}

}  // namespace inkling
