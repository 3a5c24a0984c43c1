// The syntax rules as one tree of parts, each with its marks and with what it can hold. Every part
// is a region at first. Those that no mark needs are dropped at the end.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "core/grammar/resolve/draft.h"

namespace inkling {

// What can come out of a part, through the rules that it calls.
struct Yield {
  // Definitions that no scope inside it keeps.
  NameKinds defines = 0;
  bool has_use = false;
  // Of any sort, marked or not.
  bool has_name = false;
  bool has_marked_name = false;
  bool has_separator = false;

  void add(const Yield& other) {
    defines |= other.defines;
    has_use |= other.has_use;
    has_name |= other.has_name;
    has_marked_name |= other.has_marked_name;
    has_separator |= other.has_separator;
  }
  bool operator==(const Yield&) const = default;
};

struct MarkedPart {
  Region region;
  // Null for a whole rule, whose children are its alternatives, and for a run between brackets.
  Expr* expr = nullptr;
  RuleId rule = 0;
  const std::vector<MarkDeclaration>* written = nullptr;
  std::vector<RegionId> children;
  Yield yield;

  bool is(Expr::Op op) const { return expr != nullptr && expr->op == op; }
  bool is_rule() const { return region.parent == kNoRegion; }
  // Its children follow one another.
  bool is_sequence() const { return expr == nullptr ? !is_rule() : is(Expr::Op::kSequence); }
};

// By the id that each has as a region. The first stands for `kNoRegion`.
using MarkedParts = std::vector<MarkedPart>;

// link_marks.cpp. Finds what each mark speaks of, and reports those that have nothing.
void link_marks(Draft& draft, MarkedParts& parts);
// embeddings.cpp. Gives each region that has `embed` its embedding.
void link_embeddings(Draft& draft, MarkedParts& parts);
// file_links.cpp. Fills `NameRules::import_forms`.
void find_import_forms(Grammar& grammar, const MarkedParts& parts);

}  // namespace inkling
