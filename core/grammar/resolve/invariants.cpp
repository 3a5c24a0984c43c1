// Asserts what grammar.h and pattern.h promise to the later layers, which index by these numbers
// without looking. It costs one walk of the model, and a release build leaves it out.
#include <cassert>
#include <set>

#include "core/grammar/resolve/draft.h"

namespace inkling {

#ifdef NDEBUG

void assert_invariants(const Draft& /*draft*/) {}

#else

namespace {

struct Invariants {
  bool is_declared(KindId kind) const {
    return kind >= kFirstDeclaredKind && kind < grammar.tokens.size();
  }

  void check(Place place) const {
    assert(place.file < sources.files.size());
    assert(place.range.start <= place.range.end);
    assert(place.range.end <= sources.files[place.file].text.size());
  }

  void check(const Pattern& pattern) const {
    using Op = Pattern::Op;
    const bool wraps =
        pattern.op == Op::kRepeat || pattern.op == Op::kCapture || pattern.is_lookahead();
    assert(pattern.op == Op::kSequence || pattern.op == Op::kChoice ||
           pattern.parts.size() == (wraps ? 1U : 0U));
    assert(pattern.min <= pattern.max);
    assert(pattern.op != Op::kReference || is_declared(pattern.target));
    for (const Pattern& part : pattern.parts) check(part);
  }

  void check(const TokenRule& rule) const {
    check(rule.place);
    check(rule.pattern);
    if (rule.enclosure) check(rule.enclosure->close);
    if (rule.special) {
      assert(!rule.special->text.empty());
      assert(!rule.special->soft_as || is_declared(*rule.special->soft_as));
    }
    for (const ModeChange change : rule.mode_changes) assert(change.mode < grammar.modes.size());
  }

  void check(const Mode& mode) const {
    for (const KindId kind : mode.rules) assert(is_declared(kind));
    assert(std::set(mode.rules.begin(), mode.rules.end()).size() == mode.rules.size());
    assert(!mode.text || is_declared(*mode.text));
    assert(mode.newline_turn.value_or(0) <= mode.rules.size());
  }

  void check(const Expr& expr) const {
    using Op = Expr::Op;
    const bool wraps = expr.op == Op::kOptional || expr.op == Op::kStar || expr.op == Op::kPlus;
    assert(expr.op == Op::kSequence || expr.op == Op::kChoice ||
           expr.parts.size() == (wraps ? 1U : 0U));
    assert(expr.op != Op::kRule || expr.rule < grammar.rules.size());
    for (const KindId kind : expr.kinds) assert(kind < grammar.tokens.size());
    for (const Expr& part : expr.parts) check(part);
  }

  void check(const SyntaxRule& rule) const {
    check(rule.place);
    for (const Alternative& alternative : rule.alternatives) {
      assert(alternative.body.op == Expr::Op::kSequence);
      check(alternative.body);
    }
  }

  const Grammar& grammar;
  const GrammarSources& sources;
};

}  // namespace

void assert_invariants(const Draft& draft) {
  const Grammar& grammar = draft.grammar;
  const GrammarSources& sources = draft.reading.sources;
  const Invariants invariants{grammar, sources};
  for (const GrammarProblem& problem : sources.problems) invariants.check(problem.place);
  for (const NameUse& name : sources.uses) invariants.check(name.use);
  // A model with errors is never compiled.
  if (sources.has_errors()) return;

  assert(grammar.tokens.size() <= kMaxKinds && grammar.rules.size() <= kMaxRules);
  assert(!grammar.modes.empty() && grammar.modes.size() <= kMaxModes);
  assert(grammar.rules.empty() || grammar.start_rule < grammar.rules.size());
  for (const TokenRule& rule : grammar.tokens) invariants.check(rule);
  for (const Mode& mode : grammar.modes) invariants.check(mode);
  for (const SyntaxRule& rule : grammar.rules) invariants.check(rule);
  for (const BracketPair& pair : grammar.brackets) {
    assert(!pair.open_kinds.empty() && !pair.close_kinds.empty());
  }
}

#endif

}  // namespace inkling
