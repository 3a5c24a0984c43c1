// Where line ends count, NEWLINE must get them, whatever else the skipped rules could match. With
//
//   SKIP: /\s+|#.*/ -> skip
//   BAD: /./s
//
// `\s+` stops short of a line end, and NEWLINE has its turn before BAD, as SKIP would have had.
#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "core/grammar/resolve/draft.h"

namespace inkling {
namespace {

bool holds_line_end(const CoarseSet& characters) {
  return characters['\n'] || characters['\r'];
}

// It needs a line end and more after it, as /\n +/ does.
bool joins_lines(const PatternFacts& space) {
  return !space.may_lack_line_end && (space.has_lookahead || !space.may_end_line);
}

// Such as /./s or /[^a-z]/: it matches a line end only because it matches nearly anything.
bool is_catch_all(const PatternFacts& facts) {
  return 2 * facts.first.count() > facts.first.size();
}

// Marks the alternatives that are only whitespace. True if there is one.
bool keep_space_on_line(Pattern& pattern, std::span<const PatternFacts> facts) {
  const PatternFacts own = measure_pattern(pattern, facts);
  if (own.is_blank) return pattern.stays_on_line = !joins_lines(own);
  if (pattern.op != Pattern::Op::kChoice && pattern.parts.size() != 1) return false;
  bool has_space = false;
  for (Pattern& part : pattern.parts) has_space |= keep_space_on_line(part, facts);
  return has_space;
}

// True if the rule skips whitespace and leaves the line ends in it to NEWLINE.
bool settle_line_end_use(TokenRule& rule, const PatternFacts& own, bool has_conditions,
                         std::span<const PatternFacts> facts) {
  const bool is_skipped = rule.channel == Channel::kTrivia || rule.channel == Channel::kDropped;
  if (!is_skipped || rule.enclosure || !rule.error.empty()) return false;
  if (rule.channel == Channel::kDropped && own.is_blank) {
    // A condition on a skipped line end is there to join lines, as after an operator.
    if (joins_lines(own) ||
        (has_conditions && rule.mode_changes.empty() && holds_line_end(own.all))) {
      rule.line_end_use = LineEndUse::kJoins;
    } else if (!rule.mode_changes.empty() && holds_line_end(own.all)) {
      rule.line_end_use = LineEndUse::kEnds;
      // The indentation link must see it, and drops it.
      rule.channel = Channel::kTrivia;
    }
    return rule.pattern.stays_on_line = rule.line_end_use == LineEndUse::kLeaves;
  }
  return rule.mode_changes.empty() && keep_space_on_line(rule.pattern, facts);
}

bool takes_newline(const Expr& expr) {
  const bool is_listed = std::ranges::count(expr.kinds, kNewlineKind) > 0;
  if (expr.op == Expr::Op::kToken) return is_listed;
  if (expr.op == Expr::Op::kNotToken) return !is_listed;
  return std::ranges::any_of(expr.parts, takes_newline);
}

void warn_if_no_rule_takes_newline(Draft& draft) {
  const Grammar& grammar = draft.grammar;
  // Another mistake may be the reason.
  if (grammar.rules.empty() || !draft.reading.sources.problems.empty()) return;
  for (const SyntaxRule& rule : grammar.rules) {
    if (std::ranges::any_of(rule.alternatives, takes_newline, &Alternative::body)) return;
  }
  draft.reading.warning(grammar.rules[grammar.start_rule].place,
                        "no rule takes the NEWLINE that ends each line; write it where a line may "
                        "end, as in (item NEWLINE)*");
}

}  // namespace

// Another tool's grammar has rules of its own for the tokens that the layout gives. They stay only
// as parts of other rules, and NEWLINE takes the turn of the one for line ends.
void give_way_to_layout(Draft& draft) {
  if (draft.declared.layout == Layout::kFree) return;
  std::vector<TokenDeclaration> tokens;
  for (TokenDeclaration& token : draft.declared.tokens) {
    const Place place = token.name.place;
    const std::span<const KindId> given = draft.tokens.named_in_syntax(token.name.text);
    if (given.empty() || token.form != TokenDeclaration::Form::kRule ||
        draft.reading.conventions(place).reserves_built_in_names) {
      tokens.push_back(std::move(token));
      continue;
    }
    if (given.front() == kNewlineKind) {
      tokens.push_back({.name = {token.name.text + " skipped", place},
                        .mode = token.mode,
                        .pattern = chars_pattern(CharSet::of("\r\n"), place),
                        .channel = Channel::kTrivia});
    }
    tokens.push_back({.form = TokenDeclaration::Form::kFragment,
                      .name = std::move(token.name),
                      .mode = std::move(token.mode),
                      .pattern = std::move(token.pattern)});
  }
  draft.declared.tokens = std::move(tokens);
}

void settle_line_ends(Draft& draft) {
  Grammar& grammar = draft.grammar;
  const std::vector<PatternFacts>& facts = draft.facts;
  if (grammar.layout == Layout::kFree) return;
  warn_if_no_rule_takes_newline(draft);
  std::vector<bool> skips_space(grammar.tokens.size());
  for (std::size_t kind = kFirstDeclaredKind; kind < grammar.tokens.size(); ++kind) {
    skips_space[kind] = settle_line_end_use(grammar.tokens[kind], facts[kind],
                                            !draft.tokens.origin(kind).conditions.empty(), facts);
  }
  for (Mode& mode : grammar.modes) {
    // In a string's or a heredoc's mode, a line end is part of the text.
    const bool is_code =
        &mode == &grammar.modes.front() ||
        std::ranges::any_of(mode.rules, [&](KindId kind) { return skips_space[kind]; });
    if (!mode.delimiters.contains('\n') && (mode.text || !is_code)) continue;
    const auto leaver = std::ranges::find_if(mode.rules, [&](KindId kind) {
      return skips_space[kind] && holds_line_end(facts[kind].first);
    });
    const auto catch_all = std::find_if(leaver, mode.rules.end(), [&](KindId kind) {
      return is_catch_all(facts[kind]) && holds_line_end(facts[kind].first);
    });
    mode.newline_turn = catch_all - mode.rules.begin();
  }
}

}  // namespace inkling
