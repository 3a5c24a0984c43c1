// Takes out what %drop names and what false predicates guard, and then whatever needs those. With
//
//   %drop b       s: a | b "!" | c       a: "x" b?       c: b b
//
// `c` goes too, and `s: a` and `a: "x"` are left.
#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <utility>
#include <vector>

#include "core/grammar/resolve/draft.h"

namespace inkling {
namespace {

class RuleDropper {
 public:
  explicit RuleDropper(Draft& draft) : reading_(draft.reading), declared_(draft.declared) {}

  void run() && {
    check_names();
    for (const Name& drop : declared_.drops) dropped_.insert(drop.text);
    for (TokenDeclaration& token : declared_.tokens) {
      token.competes &= !dropped_.contains(token.name.text);
    }
    prune_rules();
    if (dropped_.empty() || declared_.rules.empty()) return;
    const Name start = declared_.start.value_or(declared_.rules.front().name);
    if (dropped_.contains(start.text)) {
      reading_.error(declared_.drops.empty() ? start.place : declared_.drops.front().place,
                     "nothing is left of the start rule " + in_quotes(start.text));
      declared_.start.reset();
    }
    std::erase_if(declared_.rules,
                  [&](const RuleDeclaration& rule) { return dropped_.contains(rule.name.text); });
  }

 private:
  void check_names() {
    if (declared_.drops.empty() || !reading_.trusts_names()) return;
    std::vector<std::string_view> known;
    std::unordered_map<std::string_view, Place> places;
    const auto add = [&](const auto& declarations) {
      for (const auto& declaration : declarations) {
        const Name& name = declaration.name;
        if (places.emplace(name.text, name.place).second) known.emplace_back(name.text);
      }
    };
    add(declared_.rules);
    add(declared_.tokens);
    add(declared_.fallback_tokens);
    for (const Name& drop : declared_.drops) {
      if (const auto found = places.find(drop.text); found != places.end()) {
        reading_.note_use(drop.place, found->second);
      } else {
        reading_.unknown("rule", drop, known);
      }
    }
  }

  // A rule is pruned again only when one that it calls is gone.
  void prune_rules() {
    std::vector<RuleDeclaration*> pending;
    pending.reserve(declared_.rules.size());
    for (RuleDeclaration& rule : declared_.rules) pending.push_back(&rule);
    std::unordered_map<std::string, std::vector<RuleDeclaration*>> callers;
    for (std::size_t next = 0; next < pending.size(); ++next) {
      RuleDeclaration& rule = *pending[next];
      if (dropped_.contains(rule.name.text) || prune_alternatives(rule)) continue;
      if (callers.empty()) callers = find_callers();
      dropped_.insert(rule.name.text);
      for (RuleDeclaration* caller : callers[rule.name.text]) {
        if (!reading_.afford(caller->alternatives.size() * sizeof(Term), rule.name.place)) break;
        pending.push_back(caller);
      }
    }
  }

  std::unordered_map<std::string, std::vector<RuleDeclaration*>> find_callers() {
    std::unordered_map<std::string, std::vector<RuleDeclaration*>> callers;
    for (RuleDeclaration& rule : declared_.rules) {
      for_each_term(rule, [&](const Term& term) {
        if (term.op != Term::Op::kRule) return;
        std::vector<RuleDeclaration*>& known = callers[term.text];
        if (known.empty() || known.back() != &rule) known.push_back(&rule);
      });
    }
    return callers;
  }

  // False if only alternatives that start with the rule itself are left, or none.
  bool prune_alternatives(RuleDeclaration& rule) {
    const auto stays = [&](AlternativeDeclaration& alternative) { return prune(alternative.body); };
    if (keep_if(rule.alternatives, stays) == 0) return true;
    return std::ranges::any_of(rule.alternatives, [&](const AlternativeDeclaration& alternative) {
      const std::vector<Term>& parts = alternative.body.parts;
      return parts.empty() || parts[0].op != Term::Op::kRule || parts[0].text != rule.name.text;
    });
  }

  // Unlike with std::erase_if, `stays` may change an item. Returns how many went.
  template <typename Item, typename Test>
  static std::size_t keep_if(std::vector<Item>& items, const Test& stays) {
    std::size_t kept = 0;
    for (Item& item : items) {
      if (!stays(item)) continue;
      if (Item& slot = items[kept++]; &slot != &item) slot = std::move(item);
    }
    const std::size_t gone = items.size() - kept;
    items.resize(kept);
    return gone;
  }

  // False if the term can no longer match.
  bool prune(Term& term) {
    const auto stays = [this](Term& part) { return prune(part); };
    const bool is_whole = keep_if(term.parts, stays) == 0;
    switch (term.op) {
      case Term::Op::kToken:
      case Term::Op::kRule:
        return is_whole && !dropped_.contains(term.text);
      case Term::Op::kChoice:
        return !term.parts.empty();
      case Term::Op::kOptional:
      case Term::Op::kStar:
      case Term::Op::kNotAhead:
        if (!is_whole) term = {.place = term.place};
        return true;
      case Term::Op::kNot:
        return true;
      default:
        return is_whole;
    }
  }

  Reading& reading_;
  Declarations& declared_;
  std::unordered_set<std::string> dropped_;
};

}  // namespace

void drop_rules(Draft& draft) {
  RuleDropper(draft).run();
}

}  // namespace inkling
