// The `inkling` that tests start.
#pragma once

#include <cstdlib>
#include <string>

namespace inkling {

// The one of this build, unless INKLING_PROGRAM is the absolute path of another, such as a script
// that starts another system's program in an emulator.
inline std::string program_under_test() {
  const char* chosen = std::getenv("INKLING_PROGRAM");
  return chosen != nullptr && *chosen != '\0' ? chosen : INKLING_BINARY;
}

}  // namespace inkling
