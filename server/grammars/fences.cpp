#include "server/grammars/fences.h"

#include <algorithm>

#include "core/text/utf8.h"
#include "server/grammars/bundled.h"

namespace inkling {

bool is_markdown_path(std::string_view path) {
  const std::string lowered = with_lower_case_extension(std::string(path));
  return lowered.ends_with(".md") || lowered.ends_with(".markdown");
}

bool finds_fences(const Language& language) {
  return language.grammar().name == "markdown-fences";
}

std::optional<std::string> grammar_for_label(std::string_view label,
                                             std::span<const GrammarClaim> known, bool is_fence) {
  for (const GrammarClaim& claim : known) {
    if (!std::ranges::equal(claim.name, label, {}, to_ascii_lower, to_ascii_lower)) continue;
    const bool is_well_known =
        is_bundled_path(claim.path) && claim.name != "fun" && claim.name != "inkling";
    if (!is_fence || !is_well_known) return claim.path;
  }
  return std::nullopt;
}

}  // namespace inkling
