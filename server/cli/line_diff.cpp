#include "server/cli/line_diff.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "server/cli/corpus_file.h"
#include "server/cli/escape.h"

namespace inkling::cli {
namespace {

constexpr std::size_t kLinesAroundChange = 3;
// With more pairs of lines than this between the first and the last change, all of them differ.
constexpr std::size_t kMostPairsCompared = 4'000'000;

struct DiffLine {
  char sign = ' ';
  const std::string* text = nullptr;
};

// By their longest common subsequence.
void align(std::span<const std::string> was, std::span<const std::string> is,
           std::vector<DiffLine>& lines) {
  const std::size_t width = is.size() + 1;
  const bool is_small = (was.size() + 1) * width <= kMostPairsCompared;
  std::vector<std::uint32_t> common(is_small ? (was.size() + 1) * width : 0);
  for (std::size_t i = was.size(); is_small && i-- > 0;) {
    for (std::size_t j = is.size(); j-- > 0;) {
      const std::size_t at = i * width + j;
      common[at] = was[i] == is[j] ? common[at + width + 1] + 1
                                   : std::max(common[at + width], common[at + 1]);
    }
  }
  std::size_t i = 0;
  std::size_t j = 0;
  while (is_small && i < was.size() && j < is.size()) {
    if (was[i] == is[j]) {
      lines.push_back({' ', &was[i++]});
      ++j;
    } else if (common[(i + 1) * width + j] >= common[i * width + j + 1]) {
      lines.push_back({'-', &was[i++]});
    } else {
      lines.push_back({'+', &is[j++]});
    }
  }
  for (const std::string& line : was.subspan(i)) lines.push_back({'-', &line});
  for (const std::string& line : is.subspan(j)) lines.push_back({'+', &line});
}

std::vector<DiffLine> compare_lines(std::span<const std::string> was,
                                    std::span<const std::string> is) {
  std::vector<DiffLine> lines;
  for (; !was.empty() && !is.empty() && was[0] == is[0]; was = was.subspan(1), is = is.subspan(1)) {
    lines.push_back({' ', was.data()});
  }
  const auto same_end = static_cast<std::size_t>(
      std::mismatch(was.rbegin(), was.rend(), is.rbegin(), is.rend()).first - was.rbegin());
  align(was.first(was.size() - same_end), is.first(is.size() - same_end), lines);
  for (const std::string& line : was.last(same_end)) lines.push_back({' ', &line});
  return lines;
}

}  // namespace

void append_line_diff(std::string& out, const std::string& expected, const std::string& actual,
                      bool colour) {
  const std::vector<std::string> was = lines_of(expected);
  const std::vector<std::string> is = lines_of(actual);
  const std::vector<DiffLine> lines = compare_lines(was, is);
  bool is_skipping = false;
  for (std::size_t at = 0; at < lines.size(); ++at) {
    const std::size_t first = at - std::min(at, kLinesAroundChange);
    const auto near = std::span(lines).subspan(
        first, std::min(lines.size(), at + kLinesAroundChange + 1) - first);
    const bool is_shown = std::ranges::any_of(near, [](DiffLine line) { return line.sign != ' '; });
    if (!is_shown && !is_skipping) out += "    ...\n";
    is_skipping = !is_shown;
    if (!is_shown) continue;
    const auto [sign, text] = lines[at];
    const bool is_painted = colour && sign != ' ';
    if (is_painted) out += sign == '-' ? "\x1B[31m" : "\x1B[32m";
    out += std::string("  ") + sign + " " + printable(*text) + (is_painted ? "\x1B[0m" : "");
    out += sign != ' ' && text->ends_with(' ') ? "<- the line ends in a space\n" : "\n";
  }
}

}  // namespace inkling::cli
