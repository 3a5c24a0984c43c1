// Markdown's fences. One bundled grammar finds them, for the files that no other claims. It is in
// no list of languages, because the editor has its own support for the rest of such a file.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "core/language/language.h"
#include "server/grammars/find_grammar.h"

namespace inkling {

inline constexpr std::string_view kFenceGrammar = "<bundled>/hosts/markdown.inkling";

bool is_markdown_path(std::string_view path);
// Whether it is the language of `kFenceGrammar`.
bool finds_fences(const Language& language);

// The grammar that a label in a document names, in any letter case. A fence may name only the
// user's languages and Inkling's own: editors colour the well-known ones already.
std::optional<std::string> grammar_for_label(std::string_view label,
                                             std::span<const GrammarClaim> known, bool is_fence);

}  // namespace inkling
