// The names in a grammar's own files: those of its rules, tokens, modes and kinds.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/grammar/read_grammar.h"
#include "core/language/language.h"

namespace inkling {

// What stands at an offset of one of its files, or ends there. A definition is its own use.
std::optional<NameUse> grammar_name_at(const LoadResult& grammar, const std::string& path,
                                       Offset offset);

// The definition and its uses, in order. A token's uses include the literals that stand for it.
std::vector<Place> find_grammar_references(const GrammarSources& sources, Place definition);

std::string_view text_at(const GrammarSources& sources, Place place);
// Whether it is written as a name, unlike a literal or the path of an include.
bool is_grammar_name(std::string_view text);

struct GrammarRenaming {
  std::vector<Place> places;
  // Why nothing may change, as one sentence for the user. Then there are no places.
  std::optional<std::string> refusal;
};

// The edits are tried on a copy, and are given only if it reads as the same grammar.
GrammarRenaming rename_in_grammar(const GrammarSources& sources, Place definition,
                                  const std::string& new_name);

}  // namespace inkling
