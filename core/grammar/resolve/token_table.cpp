#include "core/grammar/resolve/token_table.h"

#include <algorithm>
#include <iterator>
#include <set>
#include <tuple>
#include <utility>

#include "core/grammar/antlr/characters.h"
#include "core/grammar/inkling/regex_parser.h"
#include "core/grammar/inkling/vocabulary.h"
#include "core/grammar/pattern_builders.h"

namespace inkling {
namespace {

using TokenForm = TokenDeclaration::Form;
using TieRank = TokenOrigin::Rank;

std::string folded_text(std::string_view text) {
  std::string folded;
  for (std::size_t at = 0; at < text.size();) {
    const Decoded next = decode_utf8(text, at);
    append_utf8(folded, fold_case(next.code_point));
    at += next.size;
  }
  return folded;
}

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

void collect_literals(const Term& term, std::vector<Literal>& literals) {
  if (term.op == Term::Op::kLiteral) literals.push_back({term.text, term.ignore_case, term.place});
  for (const Term& part : term.parts) collect_literals(part, literals);
}

void leave_out_characters(Pattern& pattern, const CharSet& characters) {
  pattern.chars = pattern.chars - characters;
  for (Pattern& part : pattern.parts) leave_out_characters(part, characters);
}

bool is_predefined_name(std::string_view name) {
  return std::ranges::find(kPredefinedTokens, name, &PredefinedToken::name) !=
         kPredefinedTokens.end();
}

}  // namespace

TokenTable::TokenTable(Reading& reading, Declarations& declared, ModeTable& modes, Grammar& grammar)
    : reading_(reading),
      declared_(declared),
      modes_(modes),
      grammar_(grammar),
      origins_(kFirstDeclaredKind) {
  token_names_["EOF"] = {kEndOfInputKind};
  if (declared.layout != Layout::kFree) token_names_["NEWLINE"] = {kNewlineKind};
  if (declared.layout == Layout::kIndent) {
    token_names_["INDENT"] = {kIndentKind};
    token_names_["DEDENT"] = {kDedentKind};
  }
  for (std::size_t turn = 0; turn < declared.tokens.size(); ++turn) {
    if (!declared.tokens[turn].name.text.empty()) add_named(declared.tokens[turn], turn);
  }
  for (const Name& name : declared.bare_tokens) add_bare(name);
  add_predefined();
}

bool TokenTable::is_antlr(std::size_t kind) const {
  return reading_.is_antlr(grammar_.tokens[kind].place.file);
}

std::optional<KindId> TokenTable::add(TokenRule rule, TokenOrigin origin) {
  if (size() == kMaxKinds) {
    reading_.too_large(rule.place, "too many tokens: the limit is 30,000");
    return std::nullopt;
  }
  const auto kind = static_cast<KindId>(size());
  if (origin.literal) texts_[folded_text(origin.literal->text)].push_back(kind);
  grammar_.tokens.push_back(std::move(rule));
  origins_.push_back(std::move(origin));
  return kind;
}

void TokenTable::add_named(TokenDeclaration& token, std::size_t turn) {
  const ModeId mode = modes_.id_of(token.mode);
  if (reading_.is_exhausted() || !claim_name(token, mode)) return;
  TokenRule named{.name = token.renamed.value_or(token.name).text,
                  .pattern = std::move(token.pattern),
                  .enclosure = std::move(token.enclosure),
                  .ends_at_first_match = !reading_.is_antlr(token.name.place.file),
                  .channel = token.channel,
                  .error = std::move(token.error),
                  .documentation = std::move(token.documentation),
                  .place = token.name.place,
                  .hides_token = token.hides_token};
  for (const ModeAction& action : token.mode_actions) {
    const bool pops = action.op == ModeChange::Op::kPop;
    named.mode_changes.push_back({action.op, pops ? ModeId{0} : modes_.resolve(action.mode)});
  }
  TokenOrigin from{.rank = token.form == TokenForm::kRule ? TieRank::kRule : TieRank::kNever,
                   .turn = turn,
                   .form = token.form,
                   .mode = mode,
                   .name = token.name.text,
                   .written_class = token.token_class};
  if (token.form == TokenForm::kText) {
    named.pattern = impossible_pattern(named.place);
  } else if (token.literal && token.form != TokenForm::kFragment) {
    give_literal(named, from, *token.literal);
  }
  const auto kind = add(std::move(named), std::move(from));
  if (!kind) return;
  declared_names_[token.name.text].push_back(*kind);
  if (token.form == TokenForm::kFragment) return;
  token_names_[rule(*kind).name].push_back(*kind);
  has_token_rules_ = true;
}

// One name may have a rule in each mode.
bool TokenTable::claim_name(const TokenDeclaration& token, ModeId mode) {
  const Name& name = token.name;
  const auto built_in = token_names_.find(name.text);
  if (built_in != token_names_.end() && built_in->second.front() < kFirstDeclaredKind &&
      !reading_.is_antlr(name.place.file)) {
    const std::string_view giver = name.text == "EOF"                    ? "the end of input"
                                   : declared_.layout == Layout::kIndent ? "%indent"
                                                                         : "%newlines";
    reading_.error(name.place, in_quotes(name.text) + " comes from " + std::string(giver) +
                                   "; give this token another name");
    return false;
  }
  const auto others = declared_names_.find(name.text);
  // The branches of one rule are neighbours.
  if (others == declared_names_.end() || rule(others->second.back()).place == name.place)
    return true;
  const auto rival =
      std::ranges::find(others->second, mode, [&](KindId other) { return origins_[other].mode; });
  if (rival == others->second.end()) return true;
  const bool can_join = token.form != TokenForm::kText && origins_[*rival].form != TokenForm::kText;
  reading_.error(name.place,
                 in_quotes(name.text) + " is already defined" +
                     (can_join ? "; join the two with '|', or rename one"
                               : ", and %text takes no pattern; rename one of the two"));
  return false;
}

void TokenTable::add_bare(const Name& name) {
  if (token_names_.contains(name.text)) return;
  const auto kind = add({.name = name.text,
                         .pattern = impossible_pattern(name.place),
                         .implicit = true,
                         .place = name.place},
                        {.name = name.text});
  if (kind) token_names_[name.text] = {*kind};
}

// They compete only once something calls for them.
void TokenTable::add_predefined() {
  const bool has_none = declared_.strict || reading_.has_antlr_file();
  for (const PredefinedToken& token : kPredefinedTokens) {
    const std::string name(token.name);
    const bool is_wanted = declared_.segments ? name == "NAME" : !has_none;
    if (!is_wanted || declared_names_.contains(name)) continue;
    const auto kind =
        add({.name = name,
             .pattern = parse_regex(reading_, "/" + std::string(token.regex) + "/", {}),
             .documentation = std::string(token.help),
             .implicit = true},
            {.turn = size(), .name = name});
    if (!kind) return;
    predefined_.push_back(*kind);
    declared_names_[name] = token_names_[name] = {*kind};
  }
}

void TokenTable::give_literal(TokenRule& rule, TokenOrigin& origin, Literal literal) const {
  const bool from_antlr = reading_.is_antlr(literal.place.file);
  literal.ignore_case |= declared_.ignore_case;
  const bool spaced = !from_antlr && !declared_.segments && has_several_words(literal.text);
  if (spaced) {
    CharSet gap = grammar_.modes[origin.mode].delimiters | CharSet(' ');
    // Where line ends have a meaning, a special does not run over one.
    if (declared_.layout != Layout::kFree) gap = gap - CharSet::of("\r\n");
    const std::size_t bytes = word_characters().ranges().size_bytes() +
                              gap.ranges().size_bytes() * std::ranges::count(literal.text, ' ');
    if (reading_.afford(bytes, literal.place)) rule.pattern = spaced_pattern(literal, gap);
  } else {
    rule.pattern = text_pattern(literal.text, literal.ignore_case, literal.place,
                                from_antlr ? antlr::in_both_cases : folding_alike);
  }
  // What is skipped or wrong is never offered as something to type.
  if (rule.channel == Channel::kSyntax && rule.error.empty()) {
    rule.special = Special{literal.text, literal.ignore_case, spaced};
  }
  if (!from_antlr || origin.name.empty()) origin.rank = TieRank::kSpecial;
  origin.literal = std::move(literal);
}

void TokenTable::set_fixed_text(KindId kind, Literal text) {
  rule(kind).special = Special{text.text, text.ignore_case};
  texts_[folded_text(text.text)].push_back(kind);
  origins_[kind].literal = std::move(text);
  origins_[kind].literal_is_derived = true;
}

std::vector<KindId> TokenTable::resolve_reference(Place place, KindId user) {
  const Name name{std::string(reading_.text_at(place)), place};
  const auto found = declared_names_.find(name.text);
  if (found == declared_names_.end()) {
    report_unknown(name, declared_names_);
    return {};
  }
  const std::vector<KindId>& all = found->second;
  if (!reading_.afford((all.size() - 1) * sizeof(Pattern), place)) return {};
  const auto local =
      std::ranges::find(all, origins_[user].mode, [&](KindId kind) { return origins_[kind].mode; });
  const Place definition = rule(local == all.end() ? all.front() : *local).place;
  reading_.note_use(place, definition);
  std::vector<KindId> kinds;
  std::ranges::copy_if(all, std::back_inserter(kinds),
                       [&](KindId kind) { return rule(kind).place == definition; });
  for (const KindId kind : kinds) {
    if (!rule(kind).enclosure && origins_[kind].form != TokenForm::kText) continue;
    reading_.error(place, in_quotes(name.text) + " cannot be part of another token: it is " +
                              (rule(kind).enclosure ? "OPEN ... CLOSE" : "%text"));
    return {};
  }
  return kinds;
}

void TokenTable::report_unknown(const Name& name, const Index& known) {
  if (!reading_.trusts_names()) return;
  if (reading_.has_too_many_problems()) return reading_.error(name.place, "unknown token");
  const auto refuse = [&](std::string_view why) {
    reading_.error(name.place, in_quotes(name.text) + std::string(why));
  };
  const bool in_pattern = &known == &declared_names_;
  const bool from_antlr = reading_.is_antlr(name.place.file);
  if (!in_pattern && declared_names_.contains(name.text)) {
    reading_.note_use(name.place, rule(declared_names_[name.text].front()).place);
    return refuse(" is a fragment, which is never a token");
  }
  if (in_pattern && std::ranges::any_of(declared_.rules, [&](const RuleDeclaration& other) {
        return other.name.text == name.text;
      })) {
    return refuse(" is a syntax rule, which cannot be part of a token");
  }
  if (!in_pattern && name.text == "NEWLINE")
    return refuse(" needs %newlines or %indent, or a rule of that name");
  if (!in_pattern && (name.text == "INDENT" || name.text == "DEDENT"))
    return refuse(" needs %indent");
  if (!from_antlr && is_predefined_name(name.text)) {
    return refuse(" needs a rule: it is not predefined with %strict, %segments or a .g4 file");
  }
  std::vector<std::string_view> names;
  for (std::size_t kind = 0; kind < size() && reading_.can_suggest(); ++kind) {
    const std::string& other = kind < kFirstDeclaredKind ? rule(kind).name : origins_[kind].name;
    if (known.contains(other)) names.emplace_back(other);
  }
  reading_.unknown("token", name, names);
}

void TokenTable::add_unnamed_specials() {
  for (std::size_t turn = 0; turn < declared_.tokens.size(); ++turn) {
    if (declared_.tokens[turn].name.text.empty()) add_listed_special(declared_.tokens[turn], turn);
  }
  std::vector<Literal> literals;
  for (const RuleDeclaration& syntax : declared_.rules) {
    for (const AlternativeDeclaration& alternative : syntax.alternatives) {
      collect_literals(alternative.body, literals);
    }
  }
  for (const BracketDeclaration& pair : declared_.brackets) {
    literals.insert(literals.end(), {pair.open, pair.close});
  }
  // With both "a"i and "a" in the rules there is one special, whichever comes first.
  for (const bool ignore_case : {true, false}) {
    for (const Literal& literal : literals) {
      if (literal.ignore_case == ignore_case) add_literal(literal);
    }
  }
}

void TokenTable::add_listed_special(const TokenDeclaration& token, std::size_t turn) {
  if (reading_.is_exhausted()) return;
  const Literal& literal = *token.literal;
  const ModeId mode = modes_.id_of(token.mode);
  std::optional<KindId> kind;
  for (const KindId other : specials_like(literal)) {
    const TokenOrigin& from = origins_[other];
    if (!kind && from.mode == mode && (from.literal->ignore_case || !literal.ignore_case))
      kind = other;
  }
  if (!kind) {
    TokenRule special{.name = literal.text, .place = literal.place};
    TokenOrigin from{.turn = turn, .form = TokenForm::kSpecial, .mode = mode};
    give_literal(special, from, literal);
    kind = add(std::move(special), std::move(from));
    if (!kind) return;
  }
  TokenOrigin& from = origins_[*kind];
  if (token.token_class && (from.name.empty() || !from.written_class))
    from.written_class = token.token_class;
  if (token.form == TokenForm::kSoft) from.soft = literal.place;
  if (rule(*kind).documentation.empty()) rule(*kind).documentation = token.documentation;
}

void TokenTable::add_literal(const Literal& literal) {
  if (reading_.is_exhausted()) return;
  const bool from_antlr = reading_.is_antlr(literal.place.file);
  for (const KindId kind : specials_like(literal)) {
    if (from_antlr || !literal.ignore_case || origins_[kind].literal->ignore_case) return;
  }
  TokenRule special{.name = literal.text, .place = literal.place};
  TokenOrigin from{.turn = declared_.tokens.size() + size(), .form = TokenForm::kSpecial};
  give_literal(special, from, literal);
  add(std::move(special), std::move(from));
}

std::vector<KindId> TokenTable::specials_like(const Literal& literal) const {
  const auto found = texts_.find(folded_text(literal.text));
  if (found == texts_.end()) return {};
  const bool from_antlr = reading_.is_antlr(literal.place.file);
  std::vector<KindId> kinds;
  for (const KindId kind : found->second) {
    const TokenOrigin& from = origins_[kind];
    const bool is_same = from.literal->text == literal.text;
    if (from_antlr ? is_same && !from.literal_is_derived
                   : is_same || literal.ignore_case || from.literal->ignore_case) {
      kinds.push_back(kind);
    }
  }
  return kinds;
}

std::vector<KindId> TokenTable::resolve_token(const Name& name) {
  const auto found = token_names_.find(name.text);
  if (found == token_names_.end()) {
    report_unknown(name, token_names_);
    return {};
  }
  reading_.note_use(name.place, rule(found->second.front()).place);
  return found->second;
}

std::vector<KindId> TokenTable::resolve_symbol(const Term& symbol) {
  const bool from_antlr = reading_.is_antlr(symbol.place.file);
  if (symbol.op == Term::Op::kToken) {
    if (from_antlr && !token_names_.contains(symbol.text) && reading_.trusts_names()) {
      reading_.warning(symbol.place, "no lexer rule gives the token " + in_quotes(symbol.text) +
                                         ", so it never matches");
      add_bare({symbol.text, symbol.place});
    }
    std::vector<KindId> kinds = resolve_token({symbol.text, symbol.place});
    for (const KindId kind : predefined_) {
      if (rule(kind).name == symbol.text) origins_[kind].rank = TieRank::kPredefined;
    }
    return kinds;
  }
  std::vector<KindId> kinds = specials_like({symbol.text, symbol.ignore_case, symbol.place});
  if (kinds.empty()) return kinds;
  reading_.note_use(symbol.place, rule(kinds.front()).place);
  if (!from_antlr || origins_[kinds.front()].name.empty()) return kinds;
  // In ANTLR a literal is another name for a token, which `type(X)` lets other rules give too.
  const std::vector<KindId>& alike = token_names_[rule(kinds.front()).name];
  kinds.insert(kinds.end(), alike.begin(), alike.end());
  std::ranges::sort(kinds);
  kinds.erase(std::ranges::unique(kinds).begin(), kinds.end());
  return kinds;
}

// The strongest file's come first, and in one file the later line wins.
void TokenTable::apply_highlights() {
  std::vector<std::optional<std::uint32_t>> set_by(size());
  for (const auto& [symbol, token_class] : declared_.highlights) {
    std::vector<KindId> kinds;
    if (symbol.op == Term::Op::kRule) {
      reading_.error(
          symbol.place,
          "%highlight takes tokens and specials; colour a rule where it is used, with @class");
    } else if (symbol.op == Term::Op::kToken) {
      kinds = resolve_token({symbol.text, symbol.place});
    } else if (kinds = resolve_symbol(symbol); kinds.empty() && reading_.trusts_names()) {
      reading_.error(
          symbol.place,
          in_quotes(symbol.text) + " is not a special; %specials declares one and gives its class");
    }
    for (const KindId kind : kinds) {
      if (set_by[kind].value_or(symbol.place.file) != symbol.place.file) continue;
      set_by[kind] = symbol.place.file;
      origins_[kind].written_class = token_class;
    }
  }
}

void TokenTable::settle_predefined() {
  std::vector<CharRange> special_letters;
  for (const TokenOrigin& from : origins_) {
    if (!from.literal || from.mode != 0) continue;
    const Decoded first = decode_utf8(from.literal->text);
    if (first.size == 1 || first.size < from.literal->text.size()) continue;
    const CharSet letter(first.code_point);
    const CharSet cases = from.literal->ignore_case ? in_any_case(letter) : letter;
    std::ranges::copy_if(cases.ranges(), std::back_inserter(special_letters),
                         [](CharRange range) { return range.first >= 0x80; });
  }
  for (const KindId kind : predefined_) {
    if (declared_.rules.empty() || declared_.segments) origins_[kind].rank = TieRank::kPredefined;
    if (rule(kind).name == "NAME")
      leave_out_characters(rule(kind).pattern, CharSet(special_letters));
  }
  if (declared_.segments) {
    if (token_names_.contains("NAME")) grammar_.segment_word_kind = token_names_["NAME"].front();
  } else if (!has_token_rules_ && declared_.rules.empty()) {
    grammar_.plain_kind = add({.name = "TEXT", .pattern = impossible_pattern({}), .implicit = true},
                              {.written_class = TokenClass{}});
  }
}

void TokenTable::fill_modes() {
  settle_predefined();
  std::vector<std::vector<KindId>> own_kinds(grammar_.modes.size());
  for (std::size_t kind = kFirstDeclaredKind; kind < size(); ++kind) {
    const TokenOrigin& from = origins_[kind];
    if (from.rank != TieRank::kNever) own_kinds[from.mode].push_back(static_cast<KindId>(kind));
    if (from.form != TokenForm::kText) continue;
    std::optional<KindId>& text = grammar_.modes[from.mode].text;
    const Place place = rule(kind).place;
    if (text && rule(*text).place.file == place.file) {
      reading_.error(place, "this mode's %text is already " + in_quotes(rule(*text).name));
    } else if (!text || rule(*text).place.file > place.file) {
      text = static_cast<KindId>(kind);
    }
  }
  for (std::size_t mode = 0; mode < own_kinds.size(); ++mode) {
    fill_mode(static_cast<ModeId>(mode), own_kinds);
  }
}

// A mode's own rules come before those it inherits, and replace any of the same name or text.
void TokenTable::fill_mode(ModeId mode, const std::vector<std::vector<KindId>>& own_kinds) {
  std::vector<std::tuple<TieRank, std::size_t, std::size_t, KindId>> ranked;
  std::set<std::string_view> names;
  std::set<std::pair<std::string_view, bool>> texts;
  const auto text_of = [](const TokenOrigin& from) {
    return std::pair<std::string_view, bool>(from.literal->text, from.literal->ignore_case);
  };
  Mode& filled = grammar_.modes[mode];
  const std::vector<ModeId> lineage = modes_.lineage(mode);
  for (std::size_t level = 0; level < lineage.size(); ++level) {
    const std::vector<KindId>& kinds = own_kinds[lineage[level]];
    if (!filled.text) filled.text = grammar_.modes[lineage[level]].text;
    // The sets below cost far more than the list, and a long lineage repeats them.
    if (level > 0 && !reading_.afford(kinds.size() * 128, filled.place)) break;
    for (const KindId kind : kinds) {
      const TokenOrigin& from = origins_[kind];
      if (names.contains(from.name) || (from.literal && texts.contains(text_of(from)))) continue;
      ranked.emplace_back(from.rank, level, from.turn, kind);
    }
    if (level + 1 == lineage.size()) break;
    for (const KindId kind : kinds) {
      if (!origins_[kind].name.empty()) names.insert(origins_[kind].name);
      if (origins_[kind].literal) texts.insert(text_of(origins_[kind]));
    }
  }
  std::ranges::sort(ranked);
  for (const auto& entry : ranked) filled.rules.push_back(std::get<KindId>(entry));
}

}  // namespace inkling
