// Gives a kind to each token rule, special and predefined token. A literal gets one only if no
// special has its text yet: beside `ARROW: "->"`, the "->" of a syntax rule is ARROW.
#include <algorithm>
#include <iterator>
#include <utility>

#include "core/grammar/resolve/draft.h"

namespace inkling {
namespace {

using TokenForm = TokenDeclaration::Form;
using TieRank = TokenOrigin::Rank;

bool has_several_words(std::string_view text) {
  return text.find(' ') != std::string_view::npos && text.front() != ' ' && text.back() != ' ';
}

// The words with a run of `gap` between them. The last word must be whole.
Pattern spaced_pattern(const Literal& literal, const CharSet& gap) {
  const std::string_view text = literal.text;
  const Place place = literal.place;
  std::vector<Pattern> parts;
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find(' ', start), text.size());
    if (start > 0)
      parts.push_back(repeated_pattern(chars_pattern(gap, place), 1, kUnbounded, place));
    parts.push_back(text_pattern(text.substr(start, end - start), literal.ignore_case, place));
    start = text.find_first_not_of(' ', end);
  }
  const CharSet& word = word_characters();
  if (word.contains(decode_utf8(text, previous_character(text, text.size())).code_point)) {
    parts.push_back(wrapped_pattern(Pattern::Op::kNotLookahead, chars_pattern(word, place), place));
  }
  return joined_pattern(Pattern::Op::kSequence, std::move(parts), place);
}

// Makes a token match one fixed text.
void give_literal(Draft& draft, TokenRule& rule, TokenOrigin& origin, Literal literal) {
  const Conventions& conventions = draft.reading.conventions(literal.place);
  literal.ignore_case |= draft.declared.ignore_case;
  const bool spaced = conventions.spaces_in_specials_stretch && !draft.declared.segments &&
                      has_several_words(literal.text);
  if (spaced) {
    CharSet gap = draft.grammar.modes[origin.mode].delimiters | CharSet(' ');
    // Where line ends have a meaning, a special does not run over one.
    if (draft.declared.layout != Layout::kFree) gap = gap - CharSet::of("\r\n");
    const std::size_t bytes = word_characters().ranges().size_bytes() +
                              gap.ranges().size_bytes() * std::ranges::count(literal.text, ' ');
    if (draft.reading.afford(bytes, literal.place)) rule.pattern = spaced_pattern(literal, gap);
  } else {
    rule.pattern =
        text_pattern(literal.text, literal.ignore_case, literal.place, conventions.cases_of);
  }
  // What is skipped or wrong is never offered as something to type.
  if (rule.channel == Channel::kSyntax && rule.error.empty()) {
    rule.special = Special{literal.text, literal.ignore_case, spaced};
  }
  if (conventions.named_specials_win_ties || origin.name.empty()) origin.rank = TieRank::kSpecial;
  origin.literal = std::move(literal);
}

// Empty if the name is free. One name may have a rule in each mode.
std::string why_name_is_taken(Draft& draft, const TokenDeclaration& token, ModeId mode) {
  TokenTable& tokens = draft.tokens;
  const Name& name = token.name;
  if (const auto kinds = tokens.named_in_syntax(name.text);
      !kinds.empty() && kinds.front() < kFirstDeclaredKind &&
      draft.reading.conventions(name.place).reserves_built_in_names) {
    const std::string giver = kinds.front() == kEndOfInputKind           ? "the end of input"
                              : draft.declared.layout == Layout::kIndent ? "%indent"
                                                                         : "%newlines";
    return "comes from " + giver + "; give this token another name";
  }
  const std::span<const KindId> others = tokens.named_in_patterns(name.text);
  const bool is_next_branch = !others.empty() && tokens.rule(others.back()).place == name.place;
  if (is_next_branch) return {};
  for (const KindId other : others) {
    if (tokens.origin(other).mode != mode) continue;
    return token.form == TokenForm::kText || tokens.origin(other).form == TokenForm::kText
               ? "is already defined, and %text takes no pattern; rename one of the two"
               : "is already defined; join the two with '|', or rename one";
  }
  return {};
}

void give_actions(Draft& draft, TokenRule& rule, TokenOrigin& origin,
                  const TokenDeclaration& token) {
  rule.channel = token.channel;
  rule.error = token.error;
  for (const ModeAction& action : token.mode_actions) {
    const bool pops = action.op == ModeChange::Op::kPop;
    rule.mode_changes.push_back({action.op, pops ? ModeId{0} : draft.modes.resolve(action.mode)});
  }
  origin.conditions = token.conditions;
  if (token.embedded) rule.embedding = add_embedding(draft, *token.embedded, token.is_joined);
}

void add_named_token(Draft& draft, TokenDeclaration& token, std::size_t turn) {
  const ModeId mode = draft.modes.id_of(token.mode);
  const Place place = token.name.place;
  if (const std::string why = why_name_is_taken(draft, token, mode); !why.empty()) {
    return draft.reading.error(place, in_quotes(token.name.text) + " " + why);
  }
  TokenRule rule{
      .name = token.renamed.value_or(token.name).text,
      .pattern =
          token.form == TokenForm::kText ? impossible_pattern(place) : std::move(token.pattern),
      .enclosure = std::move(token.enclosure),
      .ends_at_first_match = draft.reading.conventions(place).lazy_rules_end_at_first_match,
      .documentation = std::move(token.documentation),
      .implicit = token.form == TokenForm::kPredefined || draft.reading.is_overlay(place),
      .place = place,
      .hides_token = token.hides_token,
      .keeps_turn = draft.reading.conventions(place).rules_keep_their_turn};
  TokenOrigin origin{.form = token.form,
                     .rank = token.form == TokenForm::kRule ? TieRank::kRule : TieRank::kNever,
                     .turn = turn,
                     .mode = mode,
                     .name = token.name.text,
                     .written_class = token.token_class};
  give_actions(draft, rule, origin, token);
  if (token.literal && token.form == TokenForm::kRule) {
    Pattern written = std::move(rule.pattern);
    give_literal(draft, rule, origin, *token.literal);
    if (token.keeps_pattern) rule.pattern = std::move(written);
  }
  if (!token.competes) origin.rank = TieRank::kNever;
  draft.tokens.add(std::move(rule), std::move(origin));
}

// The special that serves for `literal`, which is added if there is none. With no `mode`, one of
// any mode will do, and a new one joins the first.
std::optional<KindId> find_or_add_special(Draft& draft, const Literal& literal,
                                          std::optional<ModeId> mode = {},
                                          std::size_t turn = SIZE_MAX) {
  if (draft.reading.is_exhausted()) return std::nullopt;
  // "a" does not serve for "a"i, unless a literal is only a name.
  const bool needs_any_case =
      literal.ignore_case && !draft.reading.conventions(literal.place).literals_name_rules;
  for (const KindId kind : draft.tokens.specials_like(literal)) {
    const TokenOrigin& known = draft.tokens.origin(kind);
    if (known.mode == mode.value_or(known.mode) && (known.literal->ignore_case || !needs_any_case))
      return kind;
  }
  TokenRule rule{.name = literal.text, .place = literal.place};
  TokenOrigin origin{.form = TokenForm::kSpecial, .turn = turn, .mode = mode.value_or(0)};
  give_literal(draft, rule, origin, literal);
  return draft.tokens.add(std::move(rule), std::move(origin));
}

void give_listed_actions(Draft& draft, KindId kind, const TokenDeclaration& listed) {
  if (listed.channel == Channel::kSyntax && listed.error.empty() && listed.mode_actions.empty() &&
      listed.conditions.empty()) {
    return;
  }
  TokenRule& rule = draft.tokens.rule(kind);
  TokenOrigin& origin = draft.tokens.origin(kind);
  if (!rule.special || !rule.mode_changes.empty() || !origin.conditions.empty()) {
    return draft.reading.error(
        listed.literal->place,
        in_quotes(listed.literal->text) +
            " already has actions; for a second meaning, write a token rule");
  }
  give_actions(draft, rule, origin, listed);
  if (rule.channel != Channel::kSyntax || !rule.error.empty()) rule.special.reset();
}

// %specials and %soft may also list a special that is already there, to say more about it.
void add_listed_special(Draft& draft, const TokenDeclaration& listed, std::size_t turn) {
  const auto kind =
      find_or_add_special(draft, *listed.literal, draft.modes.id_of(listed.mode), turn);
  if (!kind) return;
  TokenOrigin& origin = draft.tokens.origin(*kind);
  if (listed.token_class && (origin.name.empty() || !origin.written_class)) {
    origin.written_class = listed.token_class;
  }
  give_listed_actions(draft, *kind, listed);
  if (listed.form == TokenForm::kSoft) origin.soft = listed.literal->place;
  std::string& documentation = draft.tokens.rule(*kind).documentation;
  if (documentation.empty()) documentation = listed.documentation;
}

std::vector<Literal> literals_in_use(const Declarations& declared) {
  std::vector<Literal> literals;
  for (const RuleDeclaration& rule : declared.rules) {
    for_each_term(rule, [&](const Term& term) {
      if (term.op == Term::Op::kLiteral)
        literals.push_back({term.text, term.ignore_case, term.place});
    });
  }
  for (const auto& [open, close] : declared.brackets)
    literals.insert(literals.end(), {open, close});
  return literals;
}

// The specials of the first mode that are one character past ASCII, such as "λ".
CharSet special_letters(TokenTable& tokens) {
  std::vector<CharRange> letters;
  for (std::size_t kind = kFirstDeclaredKind; kind < tokens.size(); ++kind) {
    const std::optional<Literal>& literal = tokens.origin(kind).literal;
    if (!literal || tokens.origin(kind).mode != 0) continue;
    const Decoded first = decode_utf8(literal->text);
    if (first.size == 1 || first.size < literal->text.size()) continue;
    const CharSet letter(first.code_point);
    const CharSet cases = literal->ignore_case ? in_any_case(letter) : letter;
    std::ranges::copy(cases.ranges(), std::back_inserter(letters));
  }
  return CharSet(std::move(letters)) - CharSet(0, 0x7F);
}

void leave_out_characters(Pattern& pattern, const CharSet& characters) {
  pattern.chars = pattern.chars - characters;
  for (Pattern& part : pattern.parts) leave_out_characters(part, characters);
}

}  // namespace

void add_named_tokens(Draft& draft) {
  std::vector<TokenDeclaration>& declared = draft.declared.tokens;
  for (std::size_t turn = 0; turn < declared.size() && !draft.reading.is_exhausted(); ++turn) {
    if (!declared[turn].name.text.empty()) add_named_token(draft, declared[turn], turn);
  }
  for (TokenDeclaration& token : draft.declared.fallback_tokens) {
    if (token.form == TokenForm::kBare) {
      draft.tokens.add_bare(token.name);
    } else if (draft.tokens.named_in_patterns(token.name.text).empty()) {
      add_named_token(draft, token, SIZE_MAX);
    }
  }
  for (const TokenDeclaration& token : declared) {
    if (!token.renamed) continue;
    draft.reading.note_use(token.renamed->place, draft.tokens.definition_of(token.renamed->text));
  }
}

void add_unnamed_specials(Draft& draft) {
  const std::vector<TokenDeclaration>& declared = draft.declared.tokens;
  for (std::size_t turn = 0; turn < declared.size(); ++turn) {
    if (declared[turn].name.text.empty()) add_listed_special(draft, declared[turn], turn);
  }
  // "a"i goes first, so that it serves for "a" too.
  const std::vector<Literal> literals = literals_in_use(draft.declared);
  for (const bool ignore_case : {true, false}) {
    for (const Literal& literal : literals) {
      if (literal.ignore_case == ignore_case) find_or_add_special(draft, literal);
    }
  }
}

void settle_predefined_tokens(Draft& draft) {
  TokenTable& tokens = draft.tokens;
  const bool has_syntax_rules = !draft.declared.rules.empty();
  bool has_token_rules = false;
  for (std::size_t kind = kFirstDeclaredKind; kind < tokens.size(); ++kind) {
    TokenOrigin& origin = tokens.origin(kind);
    has_token_rules |= origin.form == TokenForm::kRule || origin.form == TokenForm::kText;
    if (origin.form != TokenForm::kPredefined) continue;
    // Otherwise only those compete that the syntax rules use.
    if (!has_syntax_rules || draft.declared.segments) origin.rank = TieRank::kPredefined;
    if (origin.name == kWordToken)
      leave_out_characters(tokens.rule(kind).pattern, special_letters(tokens));
  }
  if (draft.declared.segments) {
    const std::span<const KindId> words = tokens.named_in_syntax(std::string(kWordToken));
    if (!words.empty()) draft.grammar.segment_word_kind = words.front();
  } else if (!has_token_rules && !has_syntax_rules) {
    draft.grammar.plain_kind =
        tokens.add({.name = "TEXT", .pattern = impossible_pattern({}), .implicit = true},
                   {.written_class = TokenClass{}});
  }
}

}  // namespace inkling
