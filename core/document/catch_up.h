// Edits that wait for `Document::advance` count as one, with all the text between them. So before
// an edit far from the last, as in a replace-all, the document catches up if a few slices will do.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <utility>

#include "core/text/range.h"

namespace inkling {

// It lasts until `advance` next finishes.
class CatchUp {
 public:
  // `run_slice` says whether the document has caught up.
  template <typename RunSlice>
  void before_edit(Offset place, Offset text_size, RunSlice run_slice) {
    const Offset previous = std::exchange(latest_edit_, place).value_or(place);
    const Offset distance = std::max(place, previous) - std::min(place, previous);
    if (distance < kDistantEditBytes) return;
    // Edits that go to and fro can cost more, one by one, than all the text does.
    bytes_between_edits_ += distance;
    if (bytes_between_edits_ <= 2 * std::uint64_t{text_size}) spare_slices_ += kSlicesPerEdit;
    while (spare_slices_ > 0) {
      --spare_slices_;
      if (run_slice()) return;
    }
  }

 private:
  static constexpr Offset kDistantEditBytes = 6 << 10;
  static constexpr int kFirstSlices = 128;
  static constexpr int kSlicesPerEdit = 12;

  std::optional<Offset> latest_edit_;
  std::uint64_t bytes_between_edits_ = 0;
  int spare_slices_ = kFirstSlices;
};

}  // namespace inkling
