#include "bench/report.h"

#include <sys/resource.h>

#include <algorithm>
#include <cmath>
#include <ctime>
#include <iomanip>
#include <iostream>
#include <sstream>

namespace inkling::bench {
namespace {

// Three digits, and no exponent for large values.
std::string rounded(double value) {
  if (value >= 100) return std::to_string(std::lround(value));
  std::ostringstream text;
  text << std::setprecision(value < 1 ? 2 : 3) << value;
  return text.str();
}

}  // namespace

double processor_seconds() {
  double seconds = static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
  rusage children{};
  getrusage(RUSAGE_CHILDREN, &children);
  for (const timeval time : {children.ru_utime, children.ru_stime}) {
    seconds += static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_usec) * 1e-6;
  }
  return seconds;
}

double percentile(std::vector<double> values, double share) {
  std::ranges::sort(values);
  return values.at(std::lround(std::ceil(share * static_cast<double>(values.size()))) - 1);
}

Figure rate(std::size_t bytes, double seconds) {
  const double value = static_cast<double>(bytes) / 1e6 / seconds;
  return {value, rounded(value) + " MB/s"};
}

Figure duration(double seconds) {
  return {seconds, rounded(seconds * 1e3) + " ms"};
}

Figure latency(const std::vector<double>& seconds) {
  Figure median = duration(percentile(seconds, 0.5));
  median.text += " (p99 " + rounded(percentile(seconds, 0.99) * 1e3) + ")";
  return median;
}

Figure megabytes(double bytes) {
  return {bytes, rounded(bytes / 1e6) + " MB"};
}

Figure share(std::size_t part, std::size_t whole) {
  const double percent = 100 * static_cast<double>(part) / static_cast<double>(whole);
  // Rounded down, so that only all is 100%.
  std::ostringstream text;
  text << std::floor(percent * 10) / 10 << '%';
  return {percent, text.str()};
}

void print_heading() {
  std::cout << "| Work | Inkling | Against | Ratio | Target | Met |\n|---|---|---|---|---|---|\n";
}

void print_row(const std::string& work, const Figure& ours, const Figure& other,
               std::optional<Target> target) {
  const double ratio = ours.value / other.value;
  std::cout << "| " << work << " | " << ours.text << " | " << other.text << " | " << rounded(ratio);
  if (target) {
    const bool met = target->is_least ? ratio >= target->ratio : ratio <= target->ratio;
    std::cout << (target->is_least ? " | ≥ " : " | ≤ ") << target->ratio
              << (met ? " | yes |\n" : " | **no** |\n");
  } else {
    std::cout << " | | |\n";
  }
  std::cout.flush();
}

}  // namespace inkling::bench
