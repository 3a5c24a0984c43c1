// What `embed` says: the text of some tokens is a document in another language.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "core/grammar/source.h"

namespace inkling {

// A language that is embedded deeper than this is plain text.
inline constexpr std::uint32_t kMaxEmbeddingDepth = 8;

// An index into `Grammar::embeddings`.
using EmbeddingId = std::uint32_t;

struct Embedding {
  // A name or a grammar's path. Empty: a token of the document names it.
  std::string language;
  std::optional<std::string> start_rule;
  // All such tokens of a document are one inner document.
  bool is_joined = false;
  Place place;
};

}  // namespace inkling
