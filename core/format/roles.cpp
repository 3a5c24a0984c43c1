#include "core/format/roles.h"

#include <algorithm>
#include <set>
#include <utility>

#include "core/analysis/keyword_blocks.h"
#include "core/format/signs.h"

namespace inkling::formatting {
namespace {

constexpr auto kBracketSigns = sign_list("(", ")", "[", "]", "{", "}");
constexpr auto kOpeningSigns = sign_list("(", "[", "{");
constexpr auto kClosingSigns = sign_list(")", "]", "}");
// A body that can start with more keywords than this has no heading of its own.
constexpr std::size_t kMostHeadings = 6;

bool holds_wildcard(const Expr& part) {
  return part.op == Expr::Op::kNotToken || std::ranges::any_of(part.parts, holds_wildcard);
}

class RoleFinder {
 public:
  RoleFinder(const Grammar& grammar, const RuleFacts& facts) : grammar_(grammar), facts_(facts) {}

  std::unordered_map<const Expr*, Roles> find() && {
    for (const SyntaxRule& rule : grammar_.rules) {
      for (const Alternative& alternative : rule.alternatives) {
        if (alternative.starts_with(rule_)) read_operator(alternative);
        read_recursive_list(rule, parts_of(alternative.body));
        read_part(alternative.body);
      }
      if (rule_ == grammar_.start_rule) read_start_rule(rule);
      ++rule_;
    }
    rule_ = 0;
    for (const SyntaxRule& rule : grammar_.rules) {
      for (const Alternative& alternative : rule.alternatives) read_block(alternative);
      ++rule_;
    }
    return std::move(roles_);
  }

 private:
  void give(const Expr* part, Roles roles) { roles_[part] |= roles; }
  bool has(const Expr* part, Roles roles) const {
    const auto found = roles_.find(part);
    return found != roles_.end() && (found->second & roles) != 0;
  }
  bool is_own_call(const Expr* part) const { return facts_.operand(*part) == rule_; }
  bool is_operator_token(const Expr* part) const {
    return facts_.is_token(*part) && !facts_.may_be(*part, kBracketSigns);
  }

  void give_binary(const Expr* first, const Expr* last) {
    give(first, kBinary);
    give(last, kBinaryEnd);
  }

  // An alternative that starts with its own rule.
  void read_operator(const Alternative& alternative) {
    const Parts parts = parts_of(alternative.body);
    give(&alternative.body, kCoversLeft);
    give(parts.front(), kCoversLeft | kIsLeft);
    if (parts.size() < 2) return;
    if (!is_own_call(parts.back())) {
      if (is_suffix(*parts[1], parts.size() == 2)) give(parts[1], kSuffix);
    } else if (parts.size() == 3) {
      give_binary(parts[1], parts[1]);
    } else {
      for (std::size_t first = 1, at = 1; at + 1 < parts.size(); ++at) {
        if (!is_operator_token(parts[at])) {
          first = at + 1;
        } else if (!is_operator_token(parts[at + 1])) {
          give_binary(parts[first], parts[at]);
        }
      }
    }
  }

  bool is_suffix(const Expr& part, bool is_last) const {
    if (facts_.is_token(part) && !facts_.may_be(part, kSuffixOpeners)) return is_last;
    const auto kinds = facts_.first_kinds(part);
    return kinds && std::ranges::all_of(*kinds, [this](KindId k) { return facts_.is_sign(k); });
  }

  // `items: items ","? item | item`, and `items: item (";" items)?`.
  void read_recursive_list(const SyntaxRule& rule, const Parts& parts) {
    if (rule.alternatives.size() > 3 || parts.size() < 2 || parts.size() > 3) return;
    if (parts.size() == 3 && !facts_.is_separator(*parts[1])) return;
    const Expr* last = parts.back();
    if (last->op == Expr::Op::kOptional) {
      const Parts tail = parts_of(last->parts.front());
      if (tail.empty() || (tail.size() > 1 && !facts_.is_separator(*tail.front()))) return;
      last = tail.back();
    }
    if (is_own_call(parts.front()) == is_own_call(last)) return;
    const Expr& item = unwrapped(is_own_call(last) ? *parts.front() : *last);
    if (item.op == Expr::Op::kRule && !facts_.is_token(item)) give(last, kFollows);
  }

  void read_start_rule(const SyntaxRule& rule) {
    for (const Alternative& alternative : rule.alternatives) {
      for (const Expr* part : parts_of(alternative.body)) {
        if (facts_.is_token(*part)) break;
        if (is_repeat(*part)) give(part, kOutermost);
      }
    }
  }

  void read_part(const Expr& part) {
    if (is_repeat(part) && !holds_wildcard(part)) {
      give(&part, kList);
      give(&part.parts.front(), kItem);
    }
    // `(NAME "=")? expr`
    if (const Parts inner = is_skippable(part) ? parts_of(part.parts.front()) : Parts();
        inner.size() > 1) {
      read_assignment(*inner.back());
    }
    for (const Expr& inner : part.parts) read_part(inner);
    if (part.op != Expr::Op::kSequence) return;
    for (const Expr& inner : part.parts) {
      if (inner.point != Expr::Point::kNodeEnd) continue;
      give(&inner, kCoversLeft | kIsLeft);
      if (&inner == &part.parts.front()) give(&part, kCoversLeft);
    }
    const Parts parts = parts_of(part);
    read_prefix(parts);
    read_prelude(parts);
    if (parts.size() >= 3) read_chain(*parts.front(), {parts.begin() + 1, parts.end()});
    for (std::size_t at = 0; at + 1 < parts.size(); ++at) {
      read_infix(parts, at);
      read_tail(parts, at + 1);
    }
  }

  void read_prefix(const Parts& parts) {
    if (parts.size() != 2) return;
    const Expr& first = *parts.front();
    if (is_skippable(first)) {
      if (facts_.may_be(first.parts.front(), kPrefixSigns)) give(&first.parts.front(), kPrefix);
      return;
    }
    const std::optional<RuleId> operand = facts_.operand(*parts.back());
    if (!operand || !facts_.may_be(first, kPrefixSigns)) return;
    const auto is_bare = [&](const Alternative& one) {
      return facts_.operand(one.body) == operand;
    };
    if (operand == rule_ || std::ranges::any_of(grammar_.rules[rule_].alternatives, is_bare)) {
      give(&first, kPrefix);
    }
  }

  // In `decorator* function` and `import* declaration*`, each part lines up with the first.
  void read_prelude(const Parts& parts) {
    bool has_list = false;
    for (std::size_t at = 1; at < parts.size(); ++at) {
      const Expr& before = *parts[at - 1];
      if (!is_repeat(before) && !is_skippable(before)) return;
      has_list |= is_repeat(before);
      if (facts_.is_token(*parts[at]) && !facts_.is_keyword(*parts[at])) continue;
      if (!has_list && !is_repeat(*parts[at])) continue;
      give(parts.front(), kLead);
      give(parts[at], kFollows);
      if (before.op == Expr::Op::kStar) give(&before, kPrelude);
    }
  }

  // `term` and then `"+" term`: an operator, if both operands are of one rule.
  void read_chain(const Expr& left, const Parts& rest) {
    const std::optional<RuleId> operand = facts_.operand(left);
    if (!operand || rest.size() < 2) return;
    if (facts_.operand(*rest.back()) != operand && !is_own_call(rest.back())) return;
    const auto is_operator = [this](const Expr* part) { return is_operator_token(part); };
    const bool is_one_rule = rest.size() == 2 && unwrapped(*rest[0]).op != Expr::Op::kToken &&
                             !facts_.operand(*rest[0]) && starts_with_sign(*rest[0]);
    if (is_one_rule || std::all_of(rest.begin(), rest.end() - 1, is_operator)) {
      give_binary(rest.front(), rest[rest.size() - 2]);
    }
  }

  bool starts_with_sign(const Expr& part) const {
    const auto kinds = facts_.first_kinds(part);
    return kinds && !is_skippable(part) && std::ranges::all_of(*kinds, [this](KindId kind) {
             return facts_.is_sign(kind) && !is_among(facts_.spelling(kind), kBracketSigns);
           });
  }

  void read_assignment(const Expr& part) {
    const auto kinds = facts_.is_token(part) ? facts_.first_kinds(part) : std::nullopt;
    const auto assigns = [this](KindId kind) { return is_assigning_sign(facts_.spelling(kind)); };
    if (kinds && std::ranges::any_of(*kinds, assigns)) give(&part, kAssigns);
  }

  // A token with something after it.
  void read_infix(const Parts& parts, std::size_t at) {
    const Expr& part = *parts[at];
    read_assignment(part);
    if (!facts_.may_be(part, kPathSigns) || !is_name(*parts[at + 1])) return;
    give(&part, kStepTo);
    if (at > 0 && (is_name(*parts[at - 1]) || facts_.operand(*parts[at - 1]))) {
      give(&part, kStepFrom);
    }
  }

  bool is_name(const Expr& part) const {
    if (!facts_.is_token(part)) return false;
    const auto kinds = facts_.first_kinds(part);
    return !kinds || std::ranges::any_of(*kinds, [this](KindId kind) {
      return kind >= kFirstDeclaredKind && facts_.spelling(kind).empty();
    });
  }

  // A repeat or an optional part, with something before it.
  void read_tail(const Parts& parts, std::size_t at) {
    const Expr& tail = *parts[at];
    if (!is_repeat(tail) && !is_skippable(tail)) return;
    const Expr& before = *parts[at - 1];
    const Expr& body = unwrapped(tail.parts.front());
    const bool follows_value = !facts_.is_token(before) || is_name(before);
    const auto read_branch = [&](const Expr& branch) {
      const Parts rest = parts_of(branch);
      read_chain(before, rest);
      if (follows_value && !rest.empty() && has(rest.front(), kStepTo)) {
        give(rest.front(), kStepFrom);
      }
    };
    if (body.op == Expr::Op::kChoice) {
      std::ranges::for_each(body.parts, read_branch);
    } else {
      read_branch(body);
    }
    if (!is_repeat(tail) || !follows_value) return;

    const auto kinds = facts_.first_kinds(body);
    const auto is_dot = [this](KindId kind) { return facts_.spelling(kind) == "."; };
    if (kinds && kinds->size() > 1 && std::ranges::any_of(*kinds, is_dot) &&
        is_suffix(body, true)) {
      give(&tail.parts.front(), kSuffix);
    }
    const Parts item = parts_of(body);
    if (item.size() < 2 || !facts_.is_separator(*item.front()) || !has(&tail, kList)) return;
    const std::size_t size = item.size() - 1;
    const bool is_alike = size <= at && parts[at - size]->op == item[1]->op;
    give(parts[at - (is_alike ? size : 1)], kLead);
    give(&tail, kHasLead);
  }

  void read_block(const Alternative& alternative) {
    const std::optional<KeywordBlock> block = read_keyword_block(grammar_, alternative);
    if (!block) return;
    const std::span<const Expr> parts = alternative.body.parts;
    give(&parts[block->closer_at], kCloser);
    read_bodies(*block, parts.subspan(1, block->closer_at - 1),
                facts_.may_be(parts.front(), kOpeningSigns) ? 1 : 0);
  }

  // What stands in brackets is no body. `depth` of them are open at the start.
  void read_bodies(const KeywordBlock& block, std::span<const Expr> parts, int depth) {
    bool follows_list = false;
    for (const Expr& part : parts) {
      if (facts_.is_only(part, kOpeningSigns)) ++depth;
      if (facts_.is_only(part, kClosingSigns)) --depth;
      if (depth > 0 || parts_of(part).empty()) continue;
      if (facts_.is_token(part)) {
        if (starts_with_divider(block, part)) give(&part, kDivider);
        follows_list = follows_list && !facts_.is_keyword(part);
      } else if (holds_divider(block, part)) {
        read_branches(block, part);
      } else if (starts_with_divider(block, part) && follows_list) {
        read_branch_rule(block, is_repeat(part) || is_skippable(part) ? part.parts.front() : part);
      } else {
        const bool is_list = is_list_part(grammar_, part) || has(&part, kLead);
        const bool is_section =
            !facts_.is_recursive(rule_) || ((follows_list || !is_list) && has_heading(part));
        give(&part, kBody | (is_list ? kListBody : 0) | (is_section ? kSection : 0));
        follows_list |= is_list;
      }
    }
  }

  void read_branches(const KeywordBlock& block, const Expr& part) {
    if (part.op == Expr::Op::kSequence) return read_bodies(block, part.parts, 0);
    for (const Expr& inner : part.parts) read_bodies(block, {&inner, 1}, 0);
  }

  // `otherwise: "else" statement*`
  void read_branch_rule(const KeywordBlock& block, const Expr& call) {
    give(&call, kDivider);
    const Expr& inner = unwrapped(call);
    if (inner.op != Expr::Op::kRule || !branch_rules_.insert(inner.rule).second) return;
    for (const Alternative& alternative : grammar_.rules[inner.rule].alternatives) {
      const std::span<const Expr> parts = alternative.body.parts;
      if (!parts.empty() && facts_.is_keyword(parts.front()))
        read_bodies(block, parts.subspan(1), 0);
    }
  }

  bool holds_divider(const KeywordBlock& block, const Expr& part) const {
    const auto divides = [&](KindId kind) { return block.is_divided_by(kind); };
    if (part.op == Expr::Op::kToken) return std::ranges::any_of(part.kinds, divides);
    return std::ranges::any_of(part.parts, [&](auto& one) { return holds_divider(block, one); });
  }

  bool starts_with_divider(const KeywordBlock& block, const Expr& part) const {
    const auto kinds = facts_.first_kinds(part);
    return kinds && std::ranges::all_of(*kinds, [&](KindId k) { return block.is_divided_by(k); });
  }

  bool has_heading(const Expr& part) const {
    const auto kinds = facts_.first_kinds(part);
    return kinds && kinds->size() <= kMostHeadings &&
           std::ranges::all_of(*kinds, [this](KindId kind) { return facts_.is_keyword(kind); });
  }

  const Grammar& grammar_;
  const RuleFacts& facts_;
  RuleId rule_ = 0;
  std::unordered_map<const Expr*, Roles> roles_;
  std::set<RuleId> branch_rules_;
};

}  // namespace

Roles roles_open_to(std::string_view text) {
  return (is_among(text, kUnsureSigns) ? 0 : kBinary | kBinaryEnd) |
         (is_assigning_sign(text) ? kAssigns : 0) | (is_among(text, kPrefixSigns) ? kPrefix : 0) |
         (is_among(text, kSuffixOpeners) || is_among(text, kSuffixSigns) ? kSuffix : 0) |
         (is_among(text, kPathSigns) ? kStepTo | kStepFrom : 0);
}

std::unordered_map<const Expr*, Roles> find_roles(const Grammar& grammar, const RuleFacts& facts) {
  return RoleFinder(grammar, facts).find();
}

}  // namespace inkling::formatting
