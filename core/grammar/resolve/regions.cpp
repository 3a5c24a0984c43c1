// Turns the marks on syntax rules into the grammar's regions.
#include <algorithm>
#include <string_view>
#include <utility>
#include <vector>

#include "core/grammar/resolve/draft.h"
#include "core/grammar/resolve/marked_parts.h"
#include "core/grammar/resolve/name_kinds.h"

namespace inkling {
namespace {

bool has_any_mark(const std::vector<RuleDeclaration>& rules) {
  bool found = false;
  for (const RuleDeclaration& rule : rules) {
    found |= has_name_marks(rule.marks);
    for_each_term(rule, [&](const Term& term) { found |= has_name_marks(term.marks); });
  }
  return found;
}

class RegionBuilder {
 public:
  RegionBuilder(Draft& draft, NameKindTable& kinds)
      : draft_(draft), grammar_(draft.grammar), kinds_(kinds), nesting_(grammar_.tokens.size()) {
    for (const BracketPair& pair : grammar_.brackets) {
      for (const KindId kind : pair.open_kinds) nesting_[kind] = 1;
      for (const KindId kind : pair.close_kinds) nesting_[kind] = -1;
    }
  }

  void build() {
    for (const RuleDeclaration& declared : draft_.declared.rules) {
      const RegionId whole = add_part(kNoRegion, nullptr, &declared.marks);
      rules_.push_back(whole);
      for (std::size_t at = 0; at < declared.alternatives.size(); ++at) {
        add_term(whole, declared.alternatives[at].body,
                 grammar_.rules[rule_].alternatives[at].body);
      }
      ++rule_;
    }
    if (draft_.reading.is_exhausted()) return;
    find_yields();
    link_marks(draft_, parts_);
    link_embeddings(draft_, parts_);
    find_import_forms(grammar_, parts_);
    keep_marked_parts();
  }

 private:
  RegionId add_part(RegionId parent, Expr* expr, const std::vector<MarkDeclaration>* written) {
    MarkedPart part{.region = {.parent = parent}, .expr = expr, .rule = rule_, .written = written};
    for (const MarkDeclaration& mark : written != nullptr ? *written : no_marks_) {
      if (mark.is_style()) continue;
      part.region.marks.add(mark.id);
      part.region.kinds |= kinds_.resolve(mark.kinds);
      if (!mark.text.empty() && mark.id != MarkId::kEmbed) part.region.text = mark.text;
      if (!mark.other_text.empty()) part.region.other_text = mark.other_text;
    }
    add_implied_marks(part.region);
    // A keyword or a sign that is marked itself is meant as a name.
    const bool is_marked_token = part.is(Expr::Op::kToken) && part.region.kinds != 0;
    if (is_marked_token || parts_[parent].region.marks.has(MarkId::kName)) {
      part.region.marks.add(MarkId::kName);
    }
    const auto id = static_cast<RegionId>(parts_.size());
    parts_[parent].children.push_back(id);
    parts_.push_back(std::move(part));
    return id;
  }

  // A package is a merged definition. A file is a namespace, as a package is by default.
  void add_implied_marks(Region& region) {
    if (region.marks.has(MarkId::kFrom)) region.marks.add(MarkId::kImport);
    if (region.marks.has(MarkId::kPackage)) region.marks.add({MarkId::kDef, MarkId::kMerge});
    if (region.kinds == 0 && region.marks.has_any({MarkId::kImport, MarkId::kPackage})) {
      region.kinds = kinds_.resolve(std::vector<Name>{{"namespace"}});
    }
  }

  int nesting_of(const Expr& expr) const {
    return expr.op == Expr::Op::kToken && !expr.kinds.empty() ? nesting_[expr.kinds.front()] : 0;
  }

  // What stands between a pair of brackets becomes a part of its own.
  void add_term(RegionId parent, const Term& term, Expr& expr) {
    const RegionId id = add_part(parent, &expr, &term.marks);
    RegionId run = id;
    int depth = 0;
    for (std::size_t at = 0; at < expr.parts.size(); ++at) {
      const int nesting = expr.op == Expr::Op::kSequence ? nesting_of(expr.parts[at]) : 0;
      depth = std::max(0, depth + nesting);
      if (depth == 0) run = id;
      add_term(run, term.parts[at], expr.parts[at]);
      if (nesting > 0 && depth == 1) run = add_part(id, nullptr, nullptr);
    }
  }

  Yield yield_of(const MarkedPart& part) const {
    Yield yield;
    for (const RegionId child : part.children) yield.add(parts_[child].yield);
    const MarkSet marks = part.region.marks;
    if (part.is(Expr::Op::kRule)) yield = parts_[rules_[part.expr->rule]].yield;
    if (part.is(Expr::Op::kNotToken)) yield.has_name = true;
    if (part.is(Expr::Op::kToken)) {
      for (const KindId kind : part.expr->kinds) {
        yield.has_name |= grammar_.names.tokens[kind].is_name || marks.has(MarkId::kName);
        yield.has_separator |= grammar_.names.tokens[kind].is_separator;
      }
    }
    if (marks.has(MarkId::kDef)) yield.defines |= part.region.kinds;
    yield.has_use |= marks.has_any(kUseMarks);
    yield.has_marked_name |= part.region.kinds != 0;
    if (marks.has_any(kScopeMarks)) yield.defines = 0;
    return yield;
  }

  // A yield only grows, so each part is looked at again a bounded number of times.
  void find_yields() {
    std::vector<std::vector<RegionId>> callers(rules_.size());
    std::vector<RegionId> pending;
    for (RegionId id = 1; id < parts_.size(); ++id) {
      if (parts_[id].is(Expr::Op::kRule)) callers[parts_[id].expr->rule].push_back(id);
      pending.push_back(id);
    }
    std::vector<bool> is_pending(parts_.size(), true);
    const auto look_again = [&](RegionId id) {
      if (!is_pending[id]) pending.push_back(id);
      is_pending[id] = true;
    };
    while (!pending.empty()) {
      MarkedPart& part = parts_[pending.back()];
      is_pending[pending.back()] = false;
      pending.pop_back();
      const Yield yield = yield_of(part);
      if (std::exchange(part.yield, yield) == yield) continue;
      if (part.is_rule()) {
        std::ranges::for_each(callers[part.rule], look_again);
      } else {
        look_again(part.region.parent);
      }
    }
  }

  void keep_marked_parts() {
    std::vector<RegionId> kept_as(parts_.size(), kNoRegion);
    for (RegionId id = 1; id < parts_.size(); ++id) {
      MarkedPart& part = parts_[id];
      Region& region = part.region;
      kept_as[id] = kept_as[region.parent];
      const bool is_rule = part.is_rule();
      if (!region.marks.empty()) {
        if (grammar_.regions.size() > kMaxRegions) {
          return draft_.reading.too_large(grammar_.rules[part.rule].place,
                                          "too many marked parts: the limit is 65,535");
        }
        kept_as[id] = static_cast<RegionId>(grammar_.regions.size());
        for (RegionId* other : {&region.parent, &region.holder, &region.chain, &region.tie}) {
          *other = kept_as[*other];
        }
        grammar_.names.marks.add(region.marks);
        grammar_.regions.push_back(std::move(region));
      }
      if (part.expr != nullptr) part.expr->region = kept_as[id];
      if (is_rule) grammar_.rules[part.rule].region = kept_as[id];
    }
  }

  Draft& draft_;
  Grammar& grammar_;
  NameKindTable& kinds_;
  // By kind of token: 1 for an opening bracket, -1 for a closing one.
  std::vector<int> nesting_;
  const std::vector<MarkDeclaration> no_marks_;
  MarkedParts parts_{1};
  // The part that each rule is.
  std::vector<RegionId> rules_;
  RuleId rule_ = 0;
};

}  // namespace

void resolve_marks(Draft& draft) {
  NameKindTable kinds(draft);
  settle_name_tokens(draft);
  // The counts differ after a rule that is defined twice.
  if (draft.grammar.rules.size() == draft.declared.rules.size() &&
      has_any_mark(draft.declared.rules)) {
    RegionBuilder(draft, kinds).build();
  }
}

}  // namespace inkling
