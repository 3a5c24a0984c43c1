#include "core/text/spelling.h"

#include <algorithm>
#include <vector>

#include "core/text/unicode.h"
#include "core/text/utf8.h"

namespace inkling {

bool starts_with_word_character(std::string_view text) {
  return !text.empty() && word_characters().contains(decode_utf8(text).code_point);
}

std::size_t typing_distance(std::string_view left, std::string_view right) {
  const auto same = [](char one, char other) {
    return to_ascii_lower(one) == to_ascii_lower(other);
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
