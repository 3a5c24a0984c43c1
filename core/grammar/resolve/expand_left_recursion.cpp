// Turns indirect left recursion into the direct kind, which the parser runs as a loop. One rule of
// each cycle is its *head*, and the others are spelled out where the head starts with them:
//
//   expr: call | NAME              expr: expr "(" ")" <end of call> | NAME
//   call: expr "(" ")"      =>     call: expr "(" ")"
//
// Each end of a node is a `kNodeEnd`, so the tree is the one that the rules describe as written.
#include <algorithm>
#include <cstddef>
#include <iterator>
#include <map>
#include <optional>
#include <ranges>
#include <string>
#include <string_view>
#include <tuple>
#include <unordered_map>
#include <utility>
#include <vector>

#include "core/grammar/declare/graph_walk.h"
#include "core/grammar/resolve/draft.h"

namespace inkling {
namespace {

// The search for a head takes time that grows with the cube of this.
constexpr std::size_t kMaxRulesInCycles = 128;

class LeftRecursionExpander {
 public:
  explicit LeftRecursionExpander(Draft& draft)
      : reading_(draft.reading), rules_(draft.declared.rules) {
    for (std::uint32_t id = 0; id < rules_.size(); ++id) ids_.try_emplace(rules_[id].name.text, id);
  }

  void expand() {
    Members all(rules_.size());
    for (std::uint32_t id = 0; id < all.size(); ++id) all[id] = id;
    for (const Members& cycle : cycles_among(all)) {
      if (cycle.size() > kMaxRulesInCycles) {
        return reading_.too_large(rules_[cycle.front()].name.place,
                                  "too many rules start with one another: the limit is " +
                                      std::to_string(kMaxRulesInCycles));
      }
      break_cycle(cycle);
    }
    // There, %right has done its work in the head.
    for (const std::uint32_t id : spelled_out_) {
      for (AlternativeDeclaration& alternative : rules_[id].alternatives) {
        if (first_rule(alternative) != id) alternative.right_associative = false;
      }
    }
  }

 private:
  // In ascending order.
  using Members = std::vector<std::uint32_t>;

  std::optional<std::uint32_t> rule_of(const Term& term) const {
    const auto found = term.op == Term::Op::kRule ? ids_.find(term.text) : ids_.end();
    return found == ids_.end() ? std::nullopt : std::optional(found->second);
  }
  std::optional<std::uint32_t> first_rule(const AlternativeDeclaration& alternative) const {
    return alternative.body.parts.empty() ? std::nullopt : rule_of(alternative.body.parts.front());
  }
  static bool is_among(std::optional<std::uint32_t> rule, const Members& members) {
    return rule && std::ranges::binary_search(members, *rule);
  }
  static Members without(Members members, std::uint32_t rule) {
    std::erase(members, rule);
    return members;
  }

  // The largest sets of two or more rules in which each can start with each other.
  std::vector<Members> cycles_among(const Members& members) const {
    RuleGraph starts(members.size());
    for (std::size_t at = 0; at < members.size(); ++at) {
      for (const AlternativeDeclaration& alternative : rules_[members[at]].alternatives) {
        const std::optional<std::uint32_t> first = first_rule(alternative);
        if (!is_among(first, members)) continue;
        const auto target = std::ranges::lower_bound(members, *first) - members.begin();
        starts[at].push_back({static_cast<std::uint32_t>(target)});
      }
    }
    std::vector<Members> cycles(members.size());
    const std::vector<std::uint32_t> component = strong_components(starts);
    for (std::size_t at = 0; at < members.size(); ++at)
      cycles[component[at]].push_back(members[at]);
    std::erase_if(cycles, [](const Members& cycle) { return cycle.size() < 2; });
    return cycles;
  }

  // Only the head's operators have precedence. So the best is the one that is most often a last
  // operand, and then one that lies on every cycle.
  std::uint32_t choose_head(const Members& members) const {
    std::map<std::uint32_t, int> as_last_operand;
    std::map<std::uint32_t, int> as_own_start;
    for (const std::uint32_t id : members) {
      for (const AlternativeDeclaration& alternative : rules_[id].alternatives) {
        const std::optional<std::uint32_t> first = first_rule(alternative);
        if (!is_among(first, members)) continue;
        const std::vector<Term>& parts = alternative.body.parts;
        if (parts.size() > 1 && rule_of(parts.back()) == first) ++as_last_operand[*first];
        if (first == id) as_own_start[id] = 1;
      }
    }
    return std::ranges::max(members, {}, [&](std::uint32_t id) {
      return std::tuple(as_last_operand[id], cycles_among(without(members, id)).empty(),
                        as_own_start[id]);
    });
  }

  void break_cycle(const Members& members) {
    const std::uint32_t head = choose_head(members);
    const Members others = without(members, head);
    for (const Members& cycle : cycles_among(others)) break_cycle(cycle);
    spelled_out_.insert(spelled_out_.end(), others.begin(), others.end());

    std::vector<AlternativeDeclaration> waiting = std::exchange(rules_[head].alternatives, {});
    std::ranges::reverse(waiting);
    while (!waiting.empty()) {
      AlternativeDeclaration alternative = std::move(waiting.back());
      waiting.pop_back();
      const std::optional<std::uint32_t> first = first_rule(alternative);
      if (!is_among(first, others) || reading_.is_exhausted()) {
        rules_[head].alternatives.push_back(std::move(alternative));
        continue;
      }
      const std::vector<AlternativeDeclaration>& inner = rules_[*first].alternatives;
      refuse_marks(alternative.body.parts.front().marks, *first, head);
      refuse_marks(rules_[*first].marks, *first, head);
      const std::vector<Term> rest = rest_after_operand(alternative.body, *first);
      for (const AlternativeDeclaration& operand : std::views::reverse(inner)) {
        if (first_rule(operand) == first) continue;
        AlternativeDeclaration joined = operand;
        if (is_among(first_rule(joined), members)) {
          refuse_marks(joined.body.marks, *first, head);
        } else if (has_name_marks(joined.body.marks)) {
          joined.body.parts = {operand.body};
        }
        joined.body.marks = alternative.body.marks;
        const auto added =
            joined.body.parts.insert(joined.body.parts.end(), rest.begin(), rest.end());
        // The formatter takes the marks on the end of a node to cover that node.
        Term& node_end = added[added->op == Term::Op::kNodeEnd ? 0 : 1];
        add_style_marks(rules_[*first].marks, node_end);
        if (!has_name_marks(operand.body.marks)) add_style_marks(operand.body.marks, node_end);
        joined.right_associative |= alternative.right_associative;
        if (!reading_.afford(size_in_memory(joined.body), joined.body.place)) break;
        waiting.push_back(std::move(joined));
      }
    }
  }

  // For a body that starts with `rule`: the operators of that rule, and then the body's own rest.
  std::vector<Term> rest_after_operand(const Term& body, std::uint32_t rule) const {
    const auto with_node_end = [](Term sequence) {
      sequence.parts.front().op = Term::Op::kNodeEnd;
      return sequence;
    };
    Term operators{.op = Term::Op::kChoice, .place = body.place};
    for (const AlternativeDeclaration& alternative : rules_[rule].alternatives) {
      if (first_rule(alternative) == rule)
        operators.parts.push_back(with_node_end(alternative.body));
    }
    std::vector<Term> rest = with_node_end(body).parts;
    if (!operators.parts.empty()) {
      rest.insert(rest.begin(), {.op = Term::Op::kStar, .parts = {operators}, .place = body.place});
    }
    return rest;
  }

  static void add_style_marks(const std::vector<MarkDeclaration>& marks, Term& term) {
    std::ranges::copy_if(marks, std::back_inserter(term.marks), &MarkDeclaration::is_style);
  }

  // A left operand has been read by the time that the rule around it is known.
  void refuse_marks(const std::vector<MarkDeclaration>& marks, std::uint32_t rule,
                    std::uint32_t head) {
    const auto mark = std::ranges::find_if_not(marks, &MarkDeclaration::is_style);
    if (mark == marks.end()) return;
    const std::string name = in_quotes(rules_[head].name.text);
    reading_.error(mark->word.place, "a mark cannot cover all of " +
                                         in_quotes(rules_[rule].name.text) +
                                         ", which is left-recursive through " + name +
                                         "; mark its other parts, or " + name + " itself");
  }

  Reading& reading_;
  std::vector<RuleDeclaration>& rules_;
  std::unordered_map<std::string_view, std::uint32_t> ids_;
  Members spelled_out_;
};

}  // namespace

void expand_left_recursion(Draft& draft) {
  LeftRecursionExpander(draft).expand();
}

}  // namespace inkling
