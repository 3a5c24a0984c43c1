// Runs one job for each file on all cores, and writes their output in the files' order. Output that
// is ahead of its turn is held up to a fixed budget; past that, its job waits.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>

#include "server/cli/commands.h"

namespace inkling::cli {

class Turns;

// Where one job writes.
class Report {
 public:
  Report(Turns& turns, std::size_t index) : turns_(turns), index_(index) {}

  // For standard output and standard error. At each flush, `out` goes first.
  std::string out;
  std::string err;

  void flush();
  // Call it often, to keep memory flat.
  void flush_if_full() {
    if (out.size() >= kFull) flush();
  }
  // Counts toward the progress line.
  void note_bytes_read(std::size_t count);

 private:
  static constexpr std::size_t kFull = std::size_t{64} << 10;

  Turns& turns_;
  std::size_t index_;
};

// "inkling: ...", as one line for standard error.
std::string message_line(std::string_view message);
std::string refusal_line(const std::exception& failure);

// With several files, output says which it belongs to: by a line above it, or by a `file` field
// after the `{` of each JSON object.
std::string file_heading(const Options& options, const std::string& path);
std::string json_opening(const Options& options, const std::string& path);

// A job that throws is reported, and the others go on. Returns the worst exit code.
Exit run_jobs(const Options& options, const std::function<Exit(std::size_t index, Report&)>& job);

}  // namespace inkling::cli
