// Child processes, with pipes to their standard input and output. Failures are exceptions.
#pragma once

#include <sys/types.h>

#include <chrono>
#include <string>
#include <string_view>
#include <vector>

namespace inkling::bench {

using Command = std::vector<std::string>;

class Process {
 public:
  explicit Process(const Command& command);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  // Ends the process if it has not been waited for.
  ~Process();

  void write(std::string_view bytes) const;
  // Waits for more output and appends it. False at its end.
  bool read(std::string& output) const;
  // Whether some comes within this time.
  bool awaits_output(std::chrono::milliseconds longest) const;
  // The process must exit with 0.
  void wait();

  // A field of /proc/PID/status that counts memory, such as "VmRSS", in bytes.
  double memory(const std::string& field) const;
  // What it has used so far.
  double processor_seconds() const;

 private:
  std::string name_;
  pid_t id_ = 0;
  int input_ = -1;
  int output_ = -1;
};

// Runs a command to its end, and returns the numbers that it printed.
std::vector<double> run(const Command& command);

}  // namespace inkling::bench
