#include "core/analysis/stray_blocks.h"

#include <algorithm>
#include <array>
#include <span>

namespace inkling {

bool StrayBlocks::is_end_of_one(const SyntaxError& error) {
  if (error.found == kIndentKind) {
    read_to(error.token + 1);
    lowest_.push_back(depth_);
  }
  if (error.found != kDedentKind || lowest_.empty()) return false;
  read_to(error.token);
  if (depth_ > lowest_.back()) return false;
  lowest_.pop_back();
  if (!lowest_.empty()) lowest_.back() = std::min(lowest_.back(), depth_);
  return true;
}

void StrayBlocks::read_to(std::uint32_t end) {
  if (lowest_.empty()) position_ = end;
  std::array<KindId, 1024> buffer{};
  while (position_ < end) {
    const auto kinds =
        std::span(buffer).first(std::min<std::size_t>(buffer.size(), end - position_));
    tokens_.read_kinds(position_, kinds);
    position_ += kinds.size();
    for (const KindId kind : kinds) {
      depth_ += (kind == kIndentKind ? 1 : 0) - (kind == kDedentKind ? 1 : 0);
      lowest_.back() = std::min(lowest_.back(), depth_);
    }
  }
}

}  // namespace inkling
