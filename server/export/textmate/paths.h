// The paths through a deterministic graph, as a regular expression. No text matches it in two ways,
// so an engine that backtracks cannot take exponential time over it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <span>
#include <stdexcept>
#include <utility>
#include <vector>

#include "core/automaton/alphabet.h"
#include "server/export/textmate/regex.h"

namespace inkling::textmate {

struct TooIntricate : std::runtime_error {
  TooIntricate() : std::runtime_error("no regular expression of a usable size says this") {}
};

// For each node, its edges in order of letter. Paths start at node 0.
using Graph = std::vector<std::vector<std::pair<Letter, std::uint32_t>>>;

class PathWriter {
 public:
  // `alphabet` was made of `sets`.
  PathWriter(const Alphabet& alphabet, std::span<const CharSet> sets);

  // Throws `TooIntricate`.
  Regex paths_to(const Graph& graph, const std::vector<std::uint32_t>& goals);
  const Regex& one_of(const std::vector<Letter>& letters);

 private:
  std::vector<std::vector<CharRange>> ranges_;
  std::map<std::vector<Letter>, Regex> written_;
};

}  // namespace inkling::textmate
