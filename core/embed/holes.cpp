#include "core/embed/holes.h"

#include <algorithm>
#include <cstdint>

#include "core/analysis/keyword_blocks.h"
#include "core/analysis/token_lookup.h"
#include "core/parser/parser.h"

namespace inkling {
namespace {

// What a hole lacks often shows only at the second token after it.
constexpr std::uint32_t kTokensDoubtedAfterHole = 2;
// Each hole can cause an error, and no more than these are looked at.
constexpr std::size_t kMostErrorsWeighed = 4 * kMaxProblems;

// From a few tokens before the range to the first one after it.
Range surroundings_of(const Snapshot& snapshot, Range range) {
  const TokenStore& tokens = snapshot.tokens;
  const std::uint32_t first = tokens.syntax_index(tokens.index_after(range.start));
  const std::uint32_t next = tokens.syntax_index(tokens.index_after(range.end));
  return {first < kTokensDoubtedAfterHole
              ? 0
              : syntax_token(tokens, first - kTokensDoubtedAfterHole).end,
          next == tokens.syntax_size() ? snapshot.text.size()
                                       : std::max(range.end, syntax_token(tokens, next).start)};
}

bool may_close(const Grammar& grammar, KindId kind) {
  return is_keyword(grammar, kind) ||
         std::ranges::any_of(grammar.brackets, [&](const BracketPair& pair) {
           return std::ranges::count(pair.close_kinds, kind) > 0;
         });
}

// A hole that took more than one missing token to get past may have led the parse astray, and so
// may one that broke a token or opened a block. Nothing is believed from there on.
Offset end_of_trust(const Snapshot& snapshot, const TextMap& map) {
  const TokenStore& tokens = snapshot.tokens;
  Offset end = UINT32_MAX;
  std::uint32_t fault = tokens.next_fault(0);
  for (std::size_t seen = 0; fault < tokens.size() && seen < kMostErrorsWeighed; ++seen) {
    if (map.has_hole_in(tokens.at(fault).range())) {
      end = tokens.at(fault).start;
      break;
    }
    fault = tokens.next_fault(fault + 1);
  }
  if (snapshot.parser == nullptr) return end;
  for (const SyntaxError& error : snapshot.parser->tree().errors(kMostErrorsWeighed).first) {
    const Range found = error.token < tokens.syntax_size()
                            ? syntax_token(tokens, error.token).range()
                            : Range{snapshot.text.size(), snapshot.text.size()};
    const bool is_small = error.mend && error.mend->removed + error.mend->inserted.size() == 1;
    const bool may_lack_opener = error.token < tokens.syntax_size() &&
                                 may_close(snapshot.language.grammar(), error.found) &&
                                 map.has_hole_in({0, found.start});
    if (may_lack_opener || (!is_small && map.has_hole_in(surroundings_of(snapshot, found)))) {
      return std::min(end, found.start);
    }
  }
  return end;
}

}  // namespace

std::vector<Problem> find_problems_despite_holes(const Snapshot& snapshot, const TextMap& map) {
  if (!map.has_holes()) return find_problems_and_warnings(snapshot);
  // A hole may define any name.
  Snapshot syntax = snapshot;
  syntax.names = nullptr;
  std::vector<Problem> problems = find_problems_and_warnings(syntax);
  if (problems.empty()) return problems;
  const Offset trusted_end = end_of_trust(snapshot, map);
  std::erase_if(problems, [&](const Problem& problem) {
    // The closer of a bracket may be in any hole after its opener.
    Range range = problem.range;
    if (problem.related) {
      range = {std::min(range.start, problem.related->range.start), snapshot.text.size()};
    }
    return range.end >= trusted_end || problem.unshown > 0 ||
           map.has_hole_in(surroundings_of(snapshot, range));
  });
  return problems;
}

}  // namespace inkling
