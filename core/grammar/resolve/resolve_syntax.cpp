// Links the names in syntax rules, picks the start rule, and checks that the rules can be parsed
// with.
#include <algorithm>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "core/grammar/resolve/check_syntax.h"
#include "core/grammar/resolve/draft.h"

namespace inkling {
namespace {

class SyntaxResolver {
 public:
  SyntaxResolver(Reading& reading, TokenTable& tokens, bool has_lines)
      : reading_(reading), tokens_(tokens), has_lines_(has_lines) {}

  std::vector<SyntaxRule> resolve(const std::vector<RuleDeclaration>& declared) {
    std::vector<SyntaxRule> rules;
    for (const RuleDeclaration& rule : declared) {
      if (names_.size() == kMaxRules) {
        reading_.too_large(rule.name.place, "too many syntax rules: the limit is 30,000");
        return {};
      }
      if (ids_.try_emplace(rule.name.text, static_cast<RuleId>(names_.size())).second) {
        names_.emplace_back(rule.name.text);
        places_.push_back(rule.name.place);
        rules.push_back({.name = rule.name.text,
                         .documentation = rule.documentation,
                         .place = rule.name.place});
      } else {
        reading_.error(rule.name.place,
                       in_quotes(rule.name.text) + " is already defined; join the two with '|'");
      }
    }
    for (const RuleDeclaration& rule : declared) {
      for (const AlternativeDeclaration& alternative : rule.alternatives) {
        rules[ids_[rule.name.text]].alternatives.push_back(
            {resolve(alternative.body), alternative.right_associative});
      }
    }
    return rules;
  }

  std::optional<RuleId> resolve_rule(const Name& name) {
    if (const auto found = ids_.find(name.text); found != ids_.end()) {
      reading_.note_use(name.place, places_[found->second]);
      return found->second;
    }
    if (!reading_.trusts_names()) return std::nullopt;
    std::vector<std::string_view> known;
    if (reading_.can_suggest()) {
      known = names_;
      for (std::size_t kind = kFirstDeclaredKind; kind < tokens_.size(); ++kind) {
        const std::string& token = tokens_.origin(kind).name;
        if (!token.empty() && token != name.text) known.emplace_back(token);
      }
    }
    const auto found = ids_.find(reading_.unknown("rule", name, known).value_or(""));
    if (found != ids_.end()) meant_.push_back(found->second);
    return std::nullopt;
  }

  // A rule may serve only to name the tokens of an `after`.
  std::vector<std::uint32_t> resolve_rules_in_conditions() {
    std::vector<std::uint32_t> rules;
    for (std::size_t kind = 0; kind < tokens_.size(); ++kind) {
      for (const ConditionDeclaration& condition : tokens_.origin(kind).conditions) {
        for (const Term& symbol : condition.symbols) {
          if (symbol.op != Term::Op::kRule || condition.op != TokenCondition::Op::kAfter) continue;
          if (const auto rule = resolve_rule({symbol.text, symbol.place})) rules.push_back(*rule);
        }
      }
    }
    return rules;
  }

  // The rules that misspelt names were taken to mean. They are not reported as unused too.
  std::vector<std::uint32_t> take_meant() { return std::move(meant_); }

 private:
  Expr resolve(const Term& term) {
    Expr expr{.lazy = term.lazy, .role = term.role, .place = term.place};
    switch (term.op) {
      case Term::Op::kToken:
      case Term::Op::kLiteral:
        expr.op = Expr::Op::kToken;
        add_kinds(term, expr);
        warn_if_hidden(term, expr.kinds);
        return expr;
      case Term::Op::kNot:
        expr.op = Expr::Op::kNotToken;
        for (const Term& part : term.parts) add_kinds(part, expr);
        return expr;
      case Term::Op::kRule: {
        const auto rule = resolve_rule({term.text, term.place});
        // A token of no kind stands in for an unknown rule.
        expr.op = rule ? Expr::Op::kRule : Expr::Op::kToken;
        expr.rule = rule.value_or(0);
        return expr;
      }
        // clang-format off
      case Term::Op::kSequence: expr.op = Expr::Op::kSequence; break;
      case Term::Op::kChoice: expr.op = Expr::Op::kChoice; break;
      case Term::Op::kOptional: expr.op = Expr::Op::kOptional; break;
      case Term::Op::kStar: expr.op = Expr::Op::kStar; break;
      case Term::Op::kPlus: expr.op = Expr::Op::kPlus; break;
        // clang-format on
    }
    expr.parts.reserve(term.parts.size());
    for (const Term& part : term.parts) expr.parts.push_back(resolve(part));
    return expr;
  }

  std::vector<KindId> resolve_token(const Name& name) {
    if (reading_.conventions(name.place).declares_tokens_by_use &&
        tokens_.named_in_syntax(name.text).empty() && reading_.trusts_names()) {
      reading_.warning(name.place, "no lexer rule gives the token " + in_quotes(name.text) +
                                       ", so it never matches");
      tokens_.add_bare(name);
    }
    std::vector<KindId> kinds = tokens_.resolve_token(name);
    for (const KindId kind : kinds) {
      TokenOrigin& origin = tokens_.origin(kind);
      if (origin.form == TokenOrigin::Form::kPredefined)
        origin.rank = TokenOrigin::Rank::kPredefined;
    }
    return kinds;
  }

  void add_kinds(const Term& symbol, Expr& expr) {
    if (reading_.is_exhausted()) return;
    const std::vector<KindId> kinds =
        symbol.op == Term::Op::kToken
            ? resolve_token({symbol.text, symbol.place})
            : tokens_.resolve_literal({symbol.text, symbol.ignore_case, symbol.place});
    reading_.afford(kinds.size() * sizeof(KindId), symbol.place);
    expr.kinds.insert(expr.kinds.end(), kinds.begin(), kinds.end());
    if (has_lines_ && symbol.op == Term::Op::kLiteral && symbol.text == "\n") {
      reading_.warning(symbol.place, "this takes the line ends that %newlines needs; write NEWLINE",
                       "NEWLINE");
    }
  }

  void warn_if_hidden(const Term& symbol, const std::vector<KindId>& kinds) {
    const auto is_skipped = [&](KindId kind) {
      return tokens_.rule(kind).channel != Channel::kSyntax;
    };
    if (kinds.empty() || !reading_.conventions(symbol.place).warns_of_dead_parts ||
        !std::ranges::all_of(kinds, is_skipped))
      return;
    reading_.warning(symbol.place,
                     in_quotes(symbol.text) + " is skipped, so syntax rules never see it");
  }

  Reading& reading_;
  TokenTable& tokens_;
  bool has_lines_;
  std::unordered_map<std::string_view, RuleId> ids_;
  std::vector<std::string_view> names_;
  std::vector<Place> places_;
  std::vector<std::uint32_t> meant_;
};

}  // namespace

void resolve_syntax(Draft& draft, const std::optional<std::string>& start_rule) {
  Reading& reading = draft.reading;
  Grammar& grammar = draft.grammar;
  const Declarations& declared = draft.declared;
  SyntaxResolver resolver(reading, draft.tokens, declared.layout != Layout::kFree);
  grammar.rules = resolver.resolve(declared.rules);
  const std::optional<RuleId> own_start =
      declared.start ? resolver.resolve_rule(*declared.start) : RuleId{0};
  const std::optional<RuleId> start = start_rule ? resolver.resolve_rule({*start_rule}) : own_start;
  std::vector<std::uint32_t> used = resolver.resolve_rules_in_conditions();
  if (grammar.rules.empty()) return;
  grammar.start_rule = start.value_or(0);
  grammar.start_covers_input =
      reading.conventions(grammar.rules[grammar.start_rule].place).start_covers_input;
  check_syntax(reading, grammar.rules);
  if (!own_start) return;
  for (const std::uint32_t meant : resolver.take_meant()) used.push_back(meant);
  used.push_back(grammar.start_rule);
  warn_of_unreachable_rules(reading, grammar.rules, *own_start, std::move(used));
}

}  // namespace inkling
