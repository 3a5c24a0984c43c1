// What a slice of work says about the next one.
#pragma once

#include <cstdint>

namespace inkling {

// Ordered by how soon there is more to do.
enum class Progress : std::uint8_t {
  kDone,
  kWaiting,  // For a load, a scan or a timer.
  kMore,
};

}  // namespace inkling
