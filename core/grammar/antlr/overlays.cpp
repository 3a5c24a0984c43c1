#include "core/grammar/antlr/overlays.h"

#include <algorithm>
#include <array>
#include <cstddef>
#include <string_view>

namespace inkling::antlr {
namespace {

struct Overlay {
  std::string_view name;
  std::string_view text;
};

constexpr auto kOverlays = std::to_array<Overlay>({
#include "overlays.inc"
});

constexpr std::string_view kSignsLine = "// For: ";

// Takes the text before the first of `ends`, and that character.
std::string_view take_until(std::string_view& text, std::string_view ends) {
  const std::string_view taken = text.substr(0, text.find_first_of(ends));
  text.remove_prefix(std::min(text.size(), taken.size() + 1));
  return taken;
}

bool applies(std::string_view text, const std::set<std::string, std::less<>>& signs) {
  while (!text.empty()) {
    std::string_view line = take_until(text, "\r\n");
    if (!line.starts_with(kSignsLine)) continue;
    line.remove_prefix(kSignsLine.size());
    bool has_all = true;
    while (has_all && !line.empty()) has_all = signs.contains(take_until(line, " "));
    if (has_all) return true;
  }
  return false;
}

}  // namespace

std::vector<SourceFile> overlays_for(const std::set<std::string, std::less<>>& signs) {
  std::vector<SourceFile> files;
  for (const auto& [name, text] : kOverlays) {
    if (!applies(text, signs)) continue;
    files.push_back(
        {std::string(kBundledFolder).append("overlays/").append(name), std::string(text)});
  }
  return files;
}

}  // namespace inkling::antlr
