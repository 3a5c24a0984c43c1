// Which alternatives of a grammar some documents have used.
//
//   Coverage coverage;
//   coverage.add(snapshot);
//   for (const Place& place : coverage.report(grammar).unreached) ...
//
// It goes by places in the grammar's files, so the documents may come from several loads of one
// grammar, and a rule with parameters counts once however often it is used.
#pragma once

#include <cstddef>
#include <cstdint>
#include <set>
#include <tuple>
#include <vector>

#include "core/analysis/snapshot.h"
#include "core/grammar/grammar.h"

namespace inkling {

struct CoverageReport {
  // Those of rules and of groups. An empty one leaves no trace in a tree, and is not counted.
  std::size_t alternatives = 0;
  std::size_t reached = 0;
  // In order. Those inside one that is listed are left out.
  std::vector<Place> unreached;
};

class Coverage {
 public:
  // A document that the parser had to repair adds nothing.
  void add(const Snapshot& snapshot);
  CoverageReport report(const Grammar& grammar) const;

 private:
  class Reader;
  class Reporter;
  // A symbol's file and offset, and the kind of token that it matched.
  using Use = std::tuple<std::uint32_t, Offset, KindId>;

  std::set<Use> uses_;
};

}  // namespace inkling
