// The sum of many changes to a text. Changes far apart stay apart, so that a reader can skip what
// lies between them.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "core/text/range.h"

namespace inkling {

class ChangeList {
 public:
  // Past this many they join in pairs, which bounds the cost when nobody takes them.
  static constexpr std::size_t kMaxChanges = 4096;

  // The change counts in the text as all earlier ones left it.
  void add(Change change);
  // A change that moves nothing.
  void touch(Range range) { add({range.start, range.end, range.end}); }

  // In order and apart. Each counts in the text as those before it in the list left it.
  std::vector<Change> take() { return std::exchange(changes_, {}); }

 private:
  std::vector<Change> changes_;
};

}  // namespace inkling
