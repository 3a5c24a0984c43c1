#include "server/grammars/bundled.h"

#include <utility>
#include <vector>

namespace inkling {

std::span<const BundledGrammar> bundled_grammars() {
  using std::string_view_literals::operator""sv;
  static const std::vector<BundledGrammar> grammars = {
#include "bundled_grammars.inc"
  };
  return grammars;
}

std::optional<std::string_view> bundled_text(std::string_view path) {
  using std::string_view_literals::operator""sv;
  static const std::vector<std::pair<std::string_view, std::string_view>> others = {
#include "bundled_others.inc"
  };
  for (const BundledGrammar& grammar : bundled_grammars()) {
    if (grammar.path() == path) return grammar.text;
  }
  for (const auto& [name, text] : others) {
    if (std::string(kBundledFolder).append(name) == path) return text;
  }
  return std::nullopt;
}

std::optional<std::string> bundled_path(std::string_view name) {
  for (const BundledGrammar& grammar : bundled_grammars()) {
    if (grammar.name == name) return grammar.path();
  }
  return std::nullopt;
}

std::optional<std::string> bundled_name(std::string_view path) {
  if (!is_bundled_path(path)) return std::nullopt;
  path.remove_prefix(kBundledFolder.size());
  return std::string(path.substr(0, path.rfind('.')));
}

}  // namespace inkling
