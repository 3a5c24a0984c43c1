// A loop that can pause.
#pragma once

#include <cstddef>
#include <cstdint>

#include "core/text/deadline.h"

namespace inkling::formatting {

class Steps {
 public:
  // Calls `step` with each number below `count` that it has not had yet. False if it paused.
  template <typename Step>
  bool run(std::size_t count, Deadline deadline, const Step& step) {
    constexpr std::uint32_t kStepsPerClockReading = 1024;
    while (next_ < count) {
      step(next_++);
      if (next_ % kStepsPerClockReading == 0 && deadline.has_passed()) return false;
    }
    return true;
  }

 private:
  std::uint32_t next_ = 0;
};

}  // namespace inkling::formatting
