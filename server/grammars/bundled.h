// The grammars that are compiled into the binary. Each has a path under `kBundledFolder`, which
// `read_grammar_file` understands, so that they load and include one another like any others.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "core/grammar/source.h"

namespace inkling {

struct BundledGrammar {
  std::string_view name;
  std::string_view text;

  std::string path() const { return std::string(kBundledFolder).append(name).append(".inkling"); }
};

// In order of name.
std::span<const BundledGrammar> bundled_grammars();

inline bool is_bundled_path(std::string_view path) {
  return path.starts_with(kBundledFolder);
}

// The text of a bundled grammar, or of a file in a folder beside those.
std::optional<std::string_view> bundled_text(std::string_view path);
// The path of the bundled grammar with this name.
std::optional<std::string> bundled_path(std::string_view name);
// The name of the bundled grammar at this path.
std::optional<std::string> bundled_name(std::string_view path);

}  // namespace inkling
