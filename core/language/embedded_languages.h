// Loads the languages that a grammar embeds by name or by path, and those that they embed.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "core/language/language.h"

namespace inkling {

// One grammar may embed this many others, counting those that they embed.
inline constexpr std::size_t kMaxEmbeddedGrammars = 64;

// Loads a grammar without what it embeds.
using LoadAlone = std::function<LoadResult(SourceFile, const std::optional<std::string>& start)>;

// `host` has a language, which this replaces: by one that knows its inner ones, or on a mistake by
// null.
void load_embedded_languages(LoadResult& host, const LoadAlone& load, const ReadFile& read_file,
                             const FindGrammar& find_grammar);

}  // namespace inkling
