#include "core/text/spelling.h"

#include <algorithm>
#include <vector>

namespace inkling {

std::size_t typing_distance(std::string_view left, std::string_view right) {
  const auto same = [](char one, char other) {
    // The two cases of an ASCII letter differ in one bit.
    const char lower = static_cast<char>(one | ' ');
    return one == other || (lower == (other | ' ') && lower >= 'a' && lower <= 'z');
  };
  const std::size_t width = right.size() + 1;
  std::vector<std::size_t> cost((left.size() + 1) * width);
  for (std::size_t i = 0; i <= left.size(); ++i) {
    for (std::size_t j = 0; j <= right.size(); ++j) {
      std::size_t& best = cost[i * width + j];
      best = i + j;
      if (i == 0 || j == 0) continue;
      best = std::min({cost[(i - 1) * width + j] + 1, cost[i * width + j - 1] + 1,
                       cost[(i - 1) * width + j - 1] + (same(left[i - 1], right[j - 1]) ? 0 : 1)});
      if (i > 1 && j > 1 && same(left[i - 1], right[j - 2]) && same(left[i - 2], right[j - 1])) {
        best = std::min(best, cost[(i - 2) * width + j - 2] + 1);
      }
    }
  }
  return cost.back();
}

}  // namespace inkling
