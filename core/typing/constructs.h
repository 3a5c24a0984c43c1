// The constructs that start with a keyword, each with the least text that can stand around it.
//
//   file: "module" NAME statement*
//   statement: loop_head block | ...
//   loop_head: "while" expr
//
// Here `while` starts one construct, whose parts are `expr` and `block`, and `module x` comes
// before it. It goes on past the end of `loop_head`, because that rule is never all of a construct.
#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "core/parser/tables/syntax_tables.h"
#include "core/typing/samples.h"

namespace inkling {

struct Construct {
  // The rule that holds the keyword.
  RuleId rule = 0;
  // What follows the keyword.
  std::vector<const Expr*> parts;
  // The rest of a document.
  std::vector<const Expr*> before;
  std::vector<const Expr*> after;
};

class Constructs {
 public:
  Constructs(const SyntaxTables& tables, const Samples& samples);

  // In the order of the rules. A keyword that is in very many gets only the first.
  std::vector<Construct> starting_with(KindId keyword) const;
  bool can_be_empty(const Expr& expr) const;

 private:
  using SiteId = std::uint32_t;
  static constexpr SiteId kNoSite = UINT32_MAX;

  // A part of a rule, and its place in that rule.
  struct Site {
    const Expr* expr = nullptr;
    SiteId parent = kNoSite;
    RuleId rule = 0;
    // The cost of the shortest sample of the rest of the rule.
    std::uint32_t surroundings = 0;
    // Nothing need come before it in its rule, repeat or optional part; and something must follow.
    bool leads = true;
    bool is_followed = false;
    // It is in a choice that something must come before.
    bool is_operand = false;
  };
  struct RuleUses {
    std::vector<SiteId> calls_made;
    // The calls of it that lead, and whether something follows each of them.
    std::vector<SiteId> leading_calls;
    bool is_always_followed = true;
    // The call on the cheapest way from the start rule.
    SiteId way_in = kNoSite;
  };

  void add_sites(const Site& site);
  void find_ways_in();
  void climb(SiteId from, Construct construct, bool is_open, int forks_left,
             std::vector<Construct>& found) const;

  const SyntaxTables& tables_;
  const Samples& samples_;
  std::vector<Site> sites_;
  std::vector<RuleUses> rules_;
  std::unordered_map<KindId, std::vector<SiteId>> keyword_sites_;
};

}  // namespace inkling
