// Starts the real program on Windows.
#pragma once

#include <array>
#include <stdexcept>
#include <string>
#include <vector>

#include "server/native/windows/api.h"
#include "tests/support/program.h"

namespace inkling::test {

// The streams are its input, output and errors. No argument may hold `"` or
// end with `\`.
inline PROCESS_INFORMATION launch_program(const std::string& folder,
                                          const std::vector<std::string>& arguments,
                                          const std::array<HANDLE, 3>& streams) {
  ::SetEnvironmentVariableW(L"APPDATA", windows::to_wide(folder + "/../config").c_str());
  std::wstring line = L'"' + windows::to_wide(program_under_test()) + L'"';
  for (const std::string& argument : arguments) line += L" \"" + windows::to_wide(argument) + L'"';
  for (HANDLE stream : streams) {
    ::SetHandleInformation(stream, HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT);
  }
  STARTUPINFOW startup = {.cb = sizeof startup,
                          .dwFlags = STARTF_USESTDHANDLES,
                          .hStdInput = streams[0],
                          .hStdOutput = streams[1],
                          .hStdError = streams[2]};
  PROCESS_INFORMATION started = {};
  if (::CreateProcessW(nullptr, line.data(), nullptr, nullptr, TRUE, 0, nullptr,
                       windows::to_wide(folder).c_str(), &startup, &started) == 0) {
    throw std::runtime_error("cannot start the program: " + windows::describe(::GetLastError()));
  }
  ::CloseHandle(started.hThread);
  return started;
}

}  // namespace inkling::test
