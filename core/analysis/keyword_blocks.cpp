#include "core/analysis/keyword_blocks.h"

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>

#include "core/analysis/candidates.h"
#include "core/analysis/words.h"

namespace inkling {
namespace {

using Kinds = std::vector<KindId>;
using Exprs = std::span<const Expr>;

// How many rules deep the shape of a part is looked for.
constexpr int kRulesLookedInto = 2;

bool has_kind(const Kinds& kinds, KindId kind) {
  return std::ranges::find(kinds, kind) != kinds.end();
}

bool share_a_kind(const Kinds& left, const Kinds& right) {
  return std::ranges::find_first_of(left, right) != left.end();
}

void append_kinds(Kinds& kinds, const Kinds& more) {
  kinds.insert(kinds.end(), more.begin(), more.end());
}

bool is_repeat_part(const Expr& part) {
  return part.op == Expr::Op::kStar || part.op == Expr::Op::kPlus;
}

bool is_optional_part(const Expr& part) {
  return part.op == Expr::Op::kStar || part.op == Expr::Op::kOptional;
}

bool is_body(const Expr& part) {
  return part.op == Expr::Op::kRule || is_repeat_part(part) ||
         std::ranges::any_of(part.parts, is_body);
}

// The kinds of a part that is one token, such as `"end"` or `("fi" | "endif")`. Else none.
Kinds kinds_of_single_token(const Expr& part) {
  if (part.op == Expr::Op::kToken) return part.kinds;
  if (part.op != Expr::Op::kChoice && (part.op != Expr::Op::kSequence || part.parts.size() != 1)) {
    return {};
  }
  Kinds kinds;
  for (const Expr& choice : part.parts) {
    const Kinds more = kinds_of_single_token(choice);
    if (more.empty()) return {};
    append_kinds(kinds, more);
  }
  return kinds;
}

// Adds the tokens that the part itself can start with. True if it can also be left out.
bool add_leading_kinds(const Expr& part, Kinds& kinds) {
  const auto add = [&](const Expr& inner) { return add_leading_kinds(inner, kinds); };
  if (part.op == Expr::Op::kToken) append_kinds(kinds, part.kinds);
  if (part.op == Expr::Op::kSequence) return std::ranges::all_of(part.parts, add);
  return std::ranges::count_if(part.parts, add) > 0 || is_optional_part(part);
}

Kinds leading_kinds(const Expr& part) {
  Kinds kinds;
  add_leading_kinds(part, kinds);
  return kinds;
}

// The rule that a part ends in, under any repeats and groups.
std::optional<RuleId> trailing_rule(const Expr& part) {
  if (part.op == Expr::Op::kRule) return part.rule;
  return part.parts.empty() ? std::nullopt : trailing_rule(part.parts.back());
}

class BlockReader {
 public:
  explicit BlockReader(const Grammar& grammar) : grammar_(grammar) {}

  // A node is known only by its rule and its first token. So alternatives that start alike are one
  // block, and none at all if one of them has no closer.
  std::vector<KeywordBlock> read_rule(const SyntaxRule& rule) const {
    std::vector<KeywordBlock> blocks;
    Kinds starts_of_others;
    for (const Alternative& alternative : rule.alternatives) {
      std::optional<KeywordBlock> block = read_alternative(alternative.body.parts);
      if (rule.alternatives.size() == 1) return block ? std::vector{*block} : blocks;
      const Kinds first_kinds = leading_kinds(alternative.body);
      if (!block || first_kinds.empty()) {
        append_kinds(starts_of_others, first_kinds);
        continue;
      }
      auto alike = std::ranges::find_if(blocks, [&](const KeywordBlock& other) {
        return share_a_kind(other.first_kinds, first_kinds);
      });
      if (alike == blocks.end()) alike = blocks.emplace(alike);
      append_kinds(alike->first_kinds, first_kinds);
      append_kinds(alike->dividers, block->dividers);
      append_kinds(alike->closers, block->closers);
    }
    std::erase_if(blocks, [&](const KeywordBlock& block) {
      return share_a_kind(block.first_kinds, starts_of_others);
    });
    return blocks;
  }

  // Adds each token that stands just before an indented block or, with `before_lists`, a list.
  void add_openers(const Expr& part, bool before_lists, Kinds& openers) const {
    for (const Expr& inner : part.parts) add_openers(inner, before_lists, openers);
    if (part.op != Expr::Op::kSequence) return;
    for (std::size_t i = 1; i < part.parts.size(); ++i) {
      const Exprs rest = Exprs(part.parts).subspan(i);
      if (before_lists ? is_list(rest.front()) : starts_indented(rest)) {
        append_kinds(openers, keywords_or_signs(part.parts[i - 1], before_lists));
      }
    }
  }

  std::optional<KeywordBlock> read_alternative(Exprs parts) const {
    // Under %indent the margin alone says where a block ends.
    if (grammar_.layout == Layout::kIndent || parts.empty()) return std::nullopt;
    if (is_list(parts.front())) return std::nullopt;
    for (std::size_t at = parts.size(); at-- > 1;) {
      const Kinds closers = keywords_or_signs(parts[at], true);
      const Expr* body = closers.empty() ? nullptr : body_before(parts.first(at));
      if (body == nullptr) continue;
      if (!is_enclosed(parts.front(), *body, parts.subspan(at + 1))) return std::nullopt;
      KeywordBlock block{.closers = closers, .closer_at = at};
      const Expr* no_body_yet = nullptr;
      for (const Expr& part : parts.subspan(1, at - 1)) {
        add_dividers(part, no_body_yet, block.dividers);
      }
      return block;
    }
    return std::nullopt;
  }

  bool is_list(const Expr& part, int rules_left = kRulesLookedInto) const {
    const auto inner = [&](const Expr& other) { return is_list(other, rules_left); };
    if (part.op != Expr::Op::kRule) {
      return is_repeat_part(part) || (!part.parts.empty() && inner(part.parts.front()));
    }
    if (rules_left == 0) return false;
    return std::ranges::any_of(grammar_.rules[part.rule].alternatives,
                               [&](const auto& one) { return is_list(one.body, rules_left - 1); });
  }

 private:
  Kinds keywords_or_signs(const Expr& part, bool only_keywords) const {
    Kinds kinds = kinds_of_single_token(part);
    std::erase_if(kinds, [&](KindId kind) {
      return only_keywords ? !is_keyword(grammar_, kind) : !grammar_.tokens[kind].special;
    });
    return kinds;
  }

  bool starts_indented(Exprs parts, int rules_left = kRulesLookedInto) const {
    if (parts.empty()) return false;
    const Expr& first = parts.front();
    if (has_kind(first.kinds, kNewlineKind)) {
      return parts.size() > 1 && has_kind(leading_kinds(parts[1]), kIndentKind) &&
             !is_optional_part(parts[1]);
    }
    if (first.op == Expr::Op::kSequence) return starts_indented(first.parts, rules_left);
    if (first.op == Expr::Op::kChoice) {
      return std::ranges::any_of(
          first.parts, [&](const Expr& one) { return starts_indented({&one, 1}, rules_left); });
    }
    return first.op == Expr::Op::kRule && rules_left > 0 &&
           std::ranges::any_of(grammar_.rules[first.rule].alternatives, [&](const auto& one) {
             return starts_indented(one.body.parts, rules_left - 1);
           });
  }

  // The body that `parts` end in, past any signs. One that a bracket closes needs no keyword.
  const Expr* body_before(Exprs parts) const {
    for (std::size_t at = parts.size(); at-- > 1;) {
      if (is_body(parts[at])) return &parts[at];
      const Kinds kinds = kinds_of_single_token(parts[at]);
      const auto closes = [&](const BracketPair& pair) {
        return share_a_kind(pair.close_kinds, kinds);
      };
      if (!keywords_or_signs(parts[at], true).empty()) break;
      if (std::ranges::any_of(grammar_.brackets, closes)) break;
    }
    return nullptr;
  }

  // `"repeat" statement* "until" expr` is a block, though a rule follows its closer.
  // `"if" expr "then" expr "else" expr` is none, and nor is `expr "is" type "null"`.
  bool is_enclosed(const Expr& first, const Expr& body, Exprs tail) const {
    const auto is_a_list = [&](const Expr& part) { return is_list(part); };
    if (std::ranges::any_of(tail, is_a_list)) return false;
    const bool ends_in_rule = std::ranges::any_of(
        tail, [](const Expr& part) { return is_body(part) && !is_optional_part(part); });
    return is_list(body) || (!ends_in_rule && !is_body(first));
  }

  // `body` is the body that the parts so far end in, or null.
  void add_dividers(const Expr& part, const Expr*& body, Kinds& dividers) const {
    if (const Kinds keywords = keywords_or_signs(part, true); !keywords.empty()) {
      if (std::exchange(body, nullptr) != nullptr) append_kinds(dividers, keywords);
      return;
    }
    if (part.op == Expr::Op::kRule && body != nullptr) {
      // A branch with a rule of its own, `otherwise: "else" statement*`, ends as that body does.
      const std::vector<Alternative>& branch = grammar_.rules[part.rule].alternatives;
      const Expr& only = branch.front().body;
      if (branch.size() == 1 && trailing_rule(only) &&
          trailing_rule(only) == trailing_rule(*body)) {
        const Expr* before = body;
        for (const Expr& inner : only.parts) {
          if (inner.op == Expr::Op::kToken) add_dividers(inner, before, dividers);
        }
        return;
      }
    }
    const Expr* const before = body;
    for (const Expr& inner : part.parts) {
      if (part.op == Expr::Op::kChoice) body = before;
      add_dividers(inner, body, dividers);
    }
    if (part.op == Expr::Op::kRule || (body == nullptr && is_body(part))) body = &part;
  }

  const Grammar& grammar_;
};

}  // namespace

bool KeywordBlock::is_divided_by(KindId kind) const {
  return has_kind(dividers, kind);
}

bool KeywordBlock::is_closed_by(KindId kind) const {
  return has_kind(closers, kind);
}

const KeywordBlock* KeywordBlocks::find(RuleId rule, KindId first_kind) {
  if (rule >= by_rule_.size()) return nullptr;
  if (!by_rule_[rule]) by_rule_[rule] = BlockReader(grammar_).read_rule(grammar_.rules[rule]);
  for (const KeywordBlock& block : *by_rule_[rule]) {
    if (block.first_kinds.empty() || has_kind(block.first_kinds, first_kind)) return &block;
  }
  return nullptr;
}

std::optional<KeywordBlock> read_keyword_block(const Grammar& grammar,
                                               const Alternative& alternative) {
  return BlockReader(grammar).read_alternative(alternative.body.parts);
}

bool is_list_part(const Grammar& grammar, const Expr& part) {
  return BlockReader(grammar).is_list(part);
}

bool is_keyword(const Grammar& grammar, KindId kind) {
  const std::optional<Special>& special = grammar.tokens[kind].special;
  return special && ends_in_word_character(special->text);
}

std::vector<std::string> find_block_openers(const Grammar& grammar) {
  const BlockReader reader(grammar);
  Kinds openers;
  for (const SyntaxRule& rule : grammar.rules) {
    for (const Alternative& alternative : rule.alternatives) {
      const bool is_block = reader.read_alternative(alternative.body.parts).has_value();
      reader.add_openers(alternative.body, is_block, openers);
    }
  }
  return spell(grammar, openers);
}

}  // namespace inkling
