// What keeps a parse from hanging. A unit is about one cached step of lookahead.
#pragma once

#include <cstdint>

namespace inkling {

enum class ParseStatus : std::uint8_t {
  kParsed,      // There is a tree, with or without errors.
  kOverBudget,  // The work budget ran out.
  kTooDeep,     // Rules are nested past `kMaxDocumentDepth`.
};

// Thrown where a limit is hit, and caught by `Parser`. Caches stay valid.
struct ParseLimitHit {
  ParseStatus status = ParseStatus::kOverBudget;
};

class WorkBudget {
 public:
  // The cost of visiting one state or stack while filling a cache.
  static constexpr std::uint64_t kVisit = 4;

  explicit WorkBudget(std::uint64_t limit) : limit_(limit) {}

  void spend(std::uint64_t units) {
    spent_ += units;
    if (spent_ > limit_) throw ParseLimitHit{};
  }
  std::uint64_t spent() const { return spent_; }

 private:
  std::uint64_t limit_;
  std::uint64_t spent_ = 0;
};

}  // namespace inkling
