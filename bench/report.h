// Timing, and the Markdown table that the results go into.
#pragma once

#include <algorithm>
#include <chrono>
#include <limits>
#include <optional>
#include <string>
#include <vector>

namespace inkling::bench {

inline constexpr double kNever = std::numeric_limits<double>::infinity();

template <typename Work>
double seconds_of(Work work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

// The processor time of this process and its finished children, which other programs disturb less
// than they do the clock.
double processor_seconds();

// The least of `best` and the processor time of each pass.
template <typename Work>
double best_of(int passes, Work work, double best = kNever) {
  for (int pass = 0; pass < passes; ++pass) {
    const double start = processor_seconds();
    work();
    best = std::min(best, processor_seconds() - start);
  }
  return best;
}

// The value that this share of `values` does not exceed.
double percentile(std::vector<double> values, double share);

struct Figure {
  double value = 0;
  std::string text;

  // The same figure, saying whose it is.
  Figure of(const std::string& owner) const { return {value, owner + ": " + text}; }
};

Figure rate(std::size_t bytes, double seconds);
Figure duration(double seconds);
// The median, shown with the 99th percentile.
Figure latency(const std::vector<double>& seconds);
Figure megabytes(double bytes);
Figure share(std::size_t part, std::size_t whole);

// A bound on Inkling's figure divided by the other.
struct Target {
  double ratio = 1;
  bool is_least = false;
};
inline Target at_least(double ratio) {
  return {ratio, true};
}
inline Target at_most(double ratio) {
  return {ratio, false};
}

void print_heading();
void print_row(const std::string& work, const Figure& ours, const Figure& other,
               std::optional<Target> target = std::nullopt);

}  // namespace inkling::bench
