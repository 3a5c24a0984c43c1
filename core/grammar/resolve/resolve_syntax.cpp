// Links the names in syntax rules, picks the start rule, and checks that the rules can be parsed
// with.
#include <algorithm>
#include <map>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "core/grammar/resolve/check_syntax.h"
#include "core/grammar/resolve/draft.h"

namespace inkling {
namespace {

// Two parts of a guard with one signature match the same tokens.
std::string signature_of(const Expr& expr) {
  std::string signature = {'(', static_cast<char>(expr.op), static_cast<char>(expr.point)};
  signature += std::to_string(expr.index) + ' ' + std::to_string(expr.rule);
  for (const KindId kind : expr.kinds) signature += ' ' + std::to_string(kind);
  for (const Expr& part : expr.parts) signature += signature_of(part);
  return signature + ')';
}

// Of two that disagree, the later wins: that of a %mark.
StyleMarks style_of(const std::vector<MarkDeclaration>& marks) {
  StyleMarks style;
  for (const MarkDeclaration& mark : marks) {
    for (StyleMarks::Side* side : {&style.before, &style.after}) {
      if (!(side == &style.before ? mark.is_before : mark.is_after)) continue;
      if (mark.id == MarkId::kLine) side->line = StyleMarks::Break::kLine;
      if (mark.id == MarkId::kBlank) side->line = StyleMarks::Break::kBlank;
      if (mark.id == MarkId::kSpace) side->space = StyleMarks::Space::kOne;
      if (mark.id == MarkId::kTight) side->space = StyleMarks::Space::kTight;
    }
    if (mark.id == MarkId::kIndent) {
      style.indent = mark.is_after ? StyleMarks::Indent::kAlways : StyleMarks::Indent::kIfFirst;
    }
    style.fits |= mark.id == MarkId::kFit;
    style.is_verbatim |= mark.id == MarkId::kVerbatim;
  }
  return style;
}

class SyntaxResolver {
 public:
  explicit SyntaxResolver(Draft& draft)
      : reading_(draft.reading),
        tokens_(draft.tokens),
        grammar_(draft.grammar),
        has_lines_(draft.declared.layout != Layout::kFree) {}

  std::vector<SyntaxRule> resolve(const std::vector<RuleDeclaration>& declared) {
    std::vector<SyntaxRule> rules;
    for (const RuleDeclaration& rule : declared) {
      if (names_.size() == kMaxRules) {
        reading_.too_large(rule.name.place, "too many syntax rules: the limit is 30,000");
        return {};
      }
      if (ids_.try_emplace(rule.name.text, static_cast<RuleId>(names_.size())).second) {
        const std::string_view name = rule.name.text;
        names_.push_back(name.substr(0, name.find('<')));
        const bool is_instance = names_.back() != name;
        if (is_instance) instances_[names_.back()].push_back(static_cast<RuleId>(rules.size()));
        places_.push_back(rule.name.place);
        rules.push_back({.name = std::string(names_.back()),
                         .documentation = rule.documentation,
                         .place = rule.name.place,
                         .is_instance = is_instance,
                         .style = style_of(rule.marks)});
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
    if (instances_.contains(name.text)) {
      reading_.error(name.place,
                     in_quotes(name.text) + " has parameters; name a rule that uses it");
      return std::nullopt;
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

  void check_names(const std::vector<Term>& terms) {
    for (const Term& term : terms) resolve(term);
  }

  // The strongest file's come first, and in one file the later line wins.
  void apply_labels(const std::vector<LabelDeclaration>& labels) {
    std::map<const std::string*, std::uint32_t> set_by;
    for (const LabelDeclaration& label : labels) {
      const Place place = label.symbol.place;
      for (std::string* words : labels_of(label.symbol)) {
        if (set_by.try_emplace(words, place.file).first->second == place.file &&
            reading_.afford(label.words.size(), place)) {
          *words = label.words;
        }
      }
    }
  }

  // The rules that misspelt names were taken to mean. They are not reported as unused too.
  std::vector<std::uint32_t> take_meant() { return std::move(meant_); }

 private:
  std::vector<std::string*> labels_of(const Term& symbol) {
    std::vector<std::string*> labels;
    if (symbol.op == Term::Op::kRule) {
      if (const auto found = instances_.find(symbol.text);
          found != instances_.end() && !grammar_.rules.empty()) {
        reading_.note_use(symbol.place, places_[found->second.front()]);
        for (const RuleId rule : found->second) labels.push_back(&grammar_.rules[rule].label);
        return labels;
      }
      const std::optional<RuleId> rule = resolve_rule({symbol.text, symbol.place});
      if (rule && *rule < grammar_.rules.size()) labels.push_back(&grammar_.rules[*rule].label);
      return labels;
    }
    const std::vector<KindId> kinds =
        symbol.op == Term::Op::kToken
            ? tokens_.resolve_token({symbol.text, symbol.place})
            : tokens_.resolve_literal({symbol.text, symbol.ignore_case, symbol.place});
    if (kinds.empty() && symbol.op == Term::Op::kLiteral && reading_.trusts_names()) {
      reading_.error(symbol.place, in_quotes(symbol.text) + " is not a special");
    }
    for (const KindId kind : kinds) labels.push_back(&grammar_.tokens[kind].label);
    return labels;
  }

  Expr add_guard(Guard guard, Place place) {
    guard.place = place;
    const std::string flags = {static_cast<char>(guard.spacing), guard.negated ? '!' : '&'};
    const auto [entry, is_new] = guard_ids_.try_emplace(
        flags + signature_of(guard.ahead), static_cast<std::uint32_t>(grammar_.guards.size()));
    if (is_new) grammar_.guards.push_back(std::move(guard));
    return {.point = Expr::Point::kGuard, .index = entry->second, .place = place};
  }

  Expr add_remark(Severity severity, const Term& term) {
    const auto index = static_cast<std::uint32_t>(grammar_.remarks.size());
    grammar_.remarks.push_back({severity, term.text});
    return {.point = Expr::Point::kRemark, .index = index, .place = term.place};
  }

  Expr resolve(const Term& term) {
    Expr expr{
        .lazy = term.lazy, .role = term.role, .place = term.place, .style = style_of(term.marks)};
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
      case Term::Op::kAhead:
      case Term::Op::kNotAhead:
        return add_guard(
            {.negated = term.op == Term::Op::kNotAhead, .ahead = resolve(term.parts.front())},
            term.place);
      case Term::Op::kNodeEnd:
        expr.point = Expr::Point::kNodeEnd;
        expr.rule = resolve_rule({term.text, term.place}).value_or(0);
        return expr;
        // clang-format off
      case Term::Op::kSameLine: return add_guard({kTouching | kSpaced}, term.place);
      case Term::Op::kNextLine: return add_guard({kLineBreak}, term.place);
      case Term::Op::kTight: return add_guard({kTouching}, term.place);
      case Term::Op::kError: return add_remark(Severity::kError, term);
      case Term::Op::kWarn: return add_remark(Severity::kWarning, term);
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
  Grammar& grammar_;
  bool has_lines_;
  std::map<std::string, std::uint32_t> guard_ids_;
  std::unordered_map<std::string_view, RuleId> ids_;
  std::unordered_map<std::string_view, std::vector<RuleId>> instances_;
  std::vector<std::string_view> names_;
  std::vector<Place> places_;
  std::vector<std::uint32_t> meant_;
};

}  // namespace

void resolve_syntax(Draft& draft, const std::optional<std::string>& start_rule) {
  Reading& reading = draft.reading;
  Grammar& grammar = draft.grammar;
  const Declarations& declared = draft.declared;
  SyntaxResolver resolver(draft);
  grammar.rules = resolver.resolve(declared.rules);
  if (!grammar.rules.empty()) resolver.check_names(draft.arguments);
  resolver.apply_labels(declared.labels);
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
  warn_of_unreachable_rules(reading, grammar, *own_start, std::move(used));
}

}  // namespace inkling
