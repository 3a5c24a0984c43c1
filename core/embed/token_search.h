// Finds the tokens that embed a text, in a part of a document: those whose rule says `-> embed`,
// and those that the tree puts under an `[embed]`.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/analysis/snapshot.h"
#include "core/embed/wrapping.h"
#include "core/text/deadline.h"

namespace inkling {

struct EmbeddingToken {
  Range range;
  EmbeddingId embedding = 0;
  // The text under `[language]`.
  std::string label;
  Wrapping wrapping;
};

struct EmbeddingTokens {
  // What was searched. No token crosses its edges.
  Range range;
  std::vector<EmbeddingToken> tokens;
};

// It searches the tokens that touch `changed`, and those that a mark among them may speak of.
Sliced<EmbeddingTokens> find_embedding_tokens(const Snapshot& snapshot, Range changed);

}  // namespace inkling
