#include "core/analysis/coverage.h"

#include <algorithm>
#include <map>
#include <utility>

#include "core/parser/parser.h"
#include "core/parser/tree/tree_walk.h"
#include "core/tokenizer/store/syntax_token_window.h"

namespace inkling {

class Coverage::Reader : public TreeVisitor {
 public:
  Reader(const Snapshot& snapshot, std::set<Use>& uses)
      : grammar_(snapshot.language.grammar()),
        tokens_(snapshot.tokens, snapshot.tokens.syntax_size()),
        uses_(uses) {}

  void reach(const SyntaxState& state) {
    if (state.op == SyntaxState::Op::kCall) add(state, kInvalidKind);
  }
  void token(const OpenNode& /*node*/, std::uint32_t token, const SyntaxState& match,
             bool as_name) {
    const KindId kind = tokens_.at(token).kind;
    add(match, as_name ? *grammar_.tokens[kind].special->soft_as : kind);
  }

 private:
  void add(const SyntaxState& state, KindId kind) {
    if (state.part != nullptr) {
      uses_.emplace(state.part->place.file, state.part->place.range.start, kind);
    }
  }

  const Grammar& grammar_;
  SyntaxTokenWindow tokens_;
  std::set<Use>& uses_;
};

class Coverage::Reporter {
 public:
  explicit Reporter(const std::set<Use>& uses) : uses_(uses) {}

  CoverageReport run(const Grammar& grammar) {
    for (const SyntaxRule& rule : grammar.rules) {
      std::vector<const Expr*> bodies;
      bodies.reserve(rule.alternatives.size());
      for (const Alternative& alternative : rule.alternatives) bodies.push_back(&alternative.body);
      visit_alternatives(bodies);
    }
    CoverageReport report{.alternatives = alternatives_.size()};
    for (const auto& [key, alternative] : alternatives_) {
      const Place& place = alternative.place;
      const bool is_inside_last = !report.unreached.empty() &&
                                  report.unreached.back().file == place.file &&
                                  report.unreached.back().range.end >= place.range.end;
      report.reached += alternative.is_reached ? 1 : 0;
      if (!alternative.is_reached && !is_inside_last) report.unreached.push_back(place);
    }
    return report;
  }

 private:
  struct Counted {
    Place place;
    bool is_reached = false;
  };
  struct Visit {
    bool has_symbol = false;
    bool is_reached = false;
  };

  static const Expr* lone_token_of(const Expr* expr) {
    while (expr->op == Expr::Op::kSequence && expr->parts.size() == 1) expr = &expr->parts.front();
    return expr->op == Expr::Op::kToken ? expr : nullptr;
  }

  std::vector<KindId> kinds_used_at(const Place& place) const {
    std::vector<KindId> kinds;
    for (auto use = uses_.lower_bound({place.file, place.range.start, 0});
         use != uses_.end() && std::get<0>(*use) == place.file &&
         std::get<1>(*use) == place.range.start;
         ++use) {
      kinds.push_back(std::get<2>(*use));
    }
    return kinds;
  }

  // The parser takes neighbouring alternatives of one token as one, at the place of the first.
  Visit visit_alternatives(const std::vector<const Expr*>& alternatives) {
    Visit all;
    std::set<KindId> kinds_of_run;
    for (const Expr* alternative : alternatives) {
      Visit one = visit(*alternative);
      if (const Expr* token = lone_token_of(alternative); token != nullptr && one.has_symbol) {
        for (const KindId kind : kinds_used_at(token->place)) kinds_of_run.insert(kind);
        one.is_reached = false;
        for (const KindId kind : token->kinds) one.is_reached |= kinds_of_run.erase(kind) > 0;
      }
      if (!one.has_symbol) continue;
      const Place& place = alternative->place;
      Counted& counted = alternatives_[{place.file, place.range.start, ~place.range.end}];
      counted = {place, counted.is_reached || one.is_reached};
      all = {true, all.is_reached || one.is_reached};
    }
    return all;
  }

  Visit visit(const Expr& expr) {
    if (expr.op == Expr::Op::kToken && std::ranges::count(expr.kinds, kEndOfInputKind) > 0) {
      return {};
    }
    if (expr.op >= Expr::Op::kToken) return {true, !kinds_used_at(expr.place).empty()};
    if (expr.op == Expr::Op::kChoice && expr.parts.size() > 1) {
      std::vector<const Expr*> alternatives;
      alternatives.reserve(expr.parts.size());
      for (const Expr& part : expr.parts) alternatives.push_back(&part);
      return visit_alternatives(alternatives);
    }
    Visit all;
    for (const Expr& part : expr.parts) {
      const Visit one = visit(part);
      all = {all.has_symbol || one.has_symbol, all.is_reached || one.is_reached};
    }
    return all;
  }

  const std::set<Use>& uses_;
  // By place, an outer one first.
  std::map<std::tuple<std::uint32_t, Offset, Offset>, Counted> alternatives_;
};

void Coverage::add(const Snapshot& snapshot) {
  if (snapshot.parser == nullptr || snapshot.parser->tree().errors(0).total > 0) return;
  const SyntaxTree& tree = snapshot.parser->tree();
  Reader reader(snapshot, uses_);
  TreeWalk(tree.tables(), tree.spans(), 0).play_until(Deadline::never(), reader);
}

CoverageReport Coverage::report(const Grammar& grammar) const {
  return Reporter(uses_).run(grammar);
}

}  // namespace inkling
