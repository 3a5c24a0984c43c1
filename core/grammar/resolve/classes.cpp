// A token's class is the one that is written, or else is judged from its name: HEX_STRING is a
// string. In a format that cannot write classes, its shape counts too: what starts with a digit is
// a number.
#include "core/grammar/resolve/classes.h"

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/grammar/resolve/draft.h"
#include "core/text/unicode.h"
#include "core/text/utf8.h"

namespace inkling {
namespace {

constexpr std::string_view kQuoteCharacters = "\"'`";

struct NameClue {
  ClassType type;
  // Each stands between spaces. One that does so in the token's name decides.
  std::string_view words;
};

// The earlier wins: STRING_COMMENT is a comment, and HEX_STRING a string.
constexpr auto kNameClues = std::to_array<NameClue>({
    {ClassType::kComment, " COMMENT COMMENTS REMARK SHEBANG "},
    {ClassType::kVariable, " ID IDENT IDENTIFIER NAME "},
    {ClassType::kRegexp, " REGEX REGEXP "},
    {ClassType::kString, " STRING STRINGS STR DOCSTRING CHAR CHARACTER HEREDOC QUOTED "},
    {ClassType::kNumber,
     " NUMBER NUM NUMERIC NUMERAL INT INTEGER FLOAT FLOATING REAL DECIMAL HEX OCTAL DIGIT DIGITS "},
    {ClassType::kKeyword, " KEYWORD BOOL BOOLEAN "},
    {ClassType::kOperator, " OP OPERATOR "},
});

bool shares_word(std::string_view words, std::string_view others) {
  for (std::size_t start = 0; start + 1 < words.size();) {
    const std::size_t end = words.find(' ', start + 1);
    if (others.find(words.substr(start, end + 1 - start)) != std::string_view::npos) return true;
    start = end;
  }
  return false;
}

std::optional<TokenClass> class_by_name(std::string_view name) {
  const std::string words = words_of_name(name);
  const auto holds = [&](std::string_view part) { return words.find(part) != std::string::npos; };
  if (holds("COMMENT")) {
    return TokenClass{ClassType::kComment,
                      holds(" DOC") ? kDocumentationModifier : std::uint16_t{0}};
  }
  for (const NameClue& clue : kNameClues) {
    if (shares_word(words, clue.words)) return TokenClass{clue.type};
  }
  // Names that run their words together, such as STRINGLITERAL.
  if (holds("STRING")) return TokenClass{ClassType::kString};
  if (holds("REGULAR EXPRESSION")) return TokenClass{ClassType::kRegexp};
  if (holds("NUMBER") || holds(" INTLIT")) return TokenClass{ClassType::kNumber};
  return std::nullopt;
}

bool is_word_like(std::string_view text) {
  for (std::size_t at = 0; at < text.size(); at += decode_utf8(text, at).size) {
    if (word_characters().contains(decode_utf8(text, at).code_point)) return true;
  }
  return false;
}

// Judges a rule that is not a special.
class ShapeJudge {
 public:
  ShapeJudge(const TokenRule& rule, const PatternFacts& facts) : rule_(rule), facts_(facts) {}

  TokenClass judge() const {
    const std::optional<TokenClass> named = class_by_name(rule_.name);
    if (named && named->type == ClassType::kComment && !is_word_list()) return *named;
    // Skipped text with no body is a line continuation or a separator.
    const bool is_any_character = facts_.longest == 1 && facts_.all.count() > kMostOfAscii;
    if (rule_.channel == Channel::kTrivia) {
      return {is_word_list() || is_any_character ? ClassType::kNone : ClassType::kComment};
    }
    // The name of such a rule says little: KW_INT is a keyword.
    if (is_word_list()) return {by_words()};
    if (is_any_character) return {};
    return named.value_or(TokenClass{by_characters()});
  }

 private:
  static constexpr std::size_t kMostOfAscii = 120;

  static bool within(const CoarseSet& set, const CharSet& chars) {
    return set.any() && (set & ~coarse_set(chars)).none();
  }
  static bool meets(const CoarseSet& set, const CharSet& chars) {
    return (set & coarse_set(chars)).any();
  }
  static CharSet digits() { return {'0', '9'}; }
  static CharSet letters() { return CharSet('a', 'z') | CharSet('A', 'Z'); }

  // One that changes mode opens or closes something, and belongs to that.
  bool is_word_list() const { return facts_.is_word_list && rule_.mode_changes.empty(); }

  bool is_quoted() const {
    return within(facts_.first, CharSet::of(kQuoteCharacters)) ||
           (!facts_.suffix.empty() && is_quote_character(facts_.suffix.back()));
  }

  bool starts_like_number() const {
    return within(facts_.first, digits() | CharSet::of("+-.")) && meets(facts_.first, digits());
  }

  ClassType by_words() const {
    if (is_quoted()) return ClassType::kString;
    if (starts_like_number()) return ClassType::kNumber;
    if (!meets(facts_.all, letters())) return ClassType::kOperator;
    return facts_.longest > 1 ? ClassType::kKeyword : ClassType::kVariable;
  }

  ClassType by_characters() const {
    if (is_quoted() || starts_like_number() || facts_.is_word_list) return by_words();
    if (within(facts_.all, CharSet('!', '~') - letters() - digits())) return ClassType::kOperator;
    const bool is_prose = facts_.first.test(' ') && facts_.first.test('e');
    if (is_prose) return ClassType::kNone;
    // Such as [Tt] 'rue' | 'nil' [sz].
    const bool is_few_words = facts_.longest > 1 && facts_.longest != kUnbounded &&
                              within(facts_.all, letters() | CharSet::of("_- "));
    return is_few_words ? ClassType::kKeyword : ClassType::kVariable;
  }

  const TokenRule& rule_;
  const PatternFacts& facts_;
};

TokenClass default_class(const TokenRule& rule, const PatternFacts& facts, bool judges_shape) {
  if (facts.is_blank && !rule.enclosure) return {};
  if (!rule.special) {
    if (judges_shape) return ShapeJudge(rule, facts).judge();
    return class_by_name(rule.name).value_or(TokenClass{ClassType::kVariable});
  }
  const std::string& text = rule.special->text;
  if (judges_shape && !rule.mode_changes.empty()) {
    // The ends of a string or a comment that is written with a mode.
    if (is_quote_character(text.back())) return {ClassType::kString};
    const auto named = class_by_name(rule.name);
    if (named && named->type == ClassType::kComment && !is_word_like(text)) return *named;
  }
  return {is_word_like(text) ? ClassType::kKeyword : ClassType::kOperator};
}

// The strongest file's come first, and in one file the later line wins.
void apply_highlights(Draft& draft) {
  std::vector<std::optional<std::uint32_t>> set_by(draft.tokens.size());
  for (const auto& [symbol, token_class] : draft.declared.highlights) {
    const Place place = symbol.place;
    std::vector<KindId> kinds;
    if (symbol.op == Term::Op::kRule) {
      draft.reading.error(
          place,
          "%highlight takes tokens and specials; colour a rule where it is used, with @class");
    } else if (symbol.op == Term::Op::kToken) {
      kinds = draft.tokens.resolve_token({symbol.text, place});
    } else {
      kinds = draft.tokens.resolve_literal({symbol.text, symbol.ignore_case, place});
      if (kinds.empty() && draft.reading.trusts_names()) {
        draft.reading.error(place,
                            in_quotes(symbol.text) +
                                " is not a special; %specials declares one and gives its class");
      }
    }
    for (const KindId kind : kinds) {
      if (set_by[kind].value_or(place.file) != place.file) continue;
      set_by[kind] = place.file;
      draft.tokens.origin(kind).written_class = token_class;
    }
  }
}

// In a mode that only the openers of strings enter, plain text is the string's body.
void colour_string_bodies(Draft& draft) {
  const std::vector<Mode>& modes = draft.grammar.modes;
  std::vector<std::optional<bool>> is_string(modes.size());
  for (const TokenRule& rule : draft.grammar.tokens) {
    for (const ModeChange change : rule.mode_changes) {
      if (change.op == ModeChange::Op::kPop) continue;
      is_string[change.mode] =
          is_string[change.mode].value_or(true) && rule.token_class.type == ClassType::kString;
    }
  }
  for (std::size_t mode = 1; mode < modes.size(); ++mode) {
    if (is_string[mode] != true) continue;
    for (const KindId kind : modes[mode].rules) {
      TokenRule& rule = draft.tokens.rule(kind);
      if (rule.token_class == TokenClass{} && rule.channel == Channel::kSyntax &&
          !draft.tokens.origin(kind).written_class &&
          draft.reading.conventions(rule.place).judges_shapes) {
        rule.token_class = {ClassType::kString};
      }
    }
  }
}

}  // namespace

std::string words_of_name(std::string_view name) {
  std::string words = " ";
  bool after_lower = false;
  for (const char character : name) {
    const bool is_lower = character >= 'a' && character <= 'z';
    const bool is_upper = character >= 'A' && character <= 'Z';
    if (!is_lower && (!is_upper || after_lower) && words.back() != ' ') words += ' ';
    if (is_lower || is_upper)
      words += static_cast<char>(is_lower ? character - 'a' + 'A' : character);
    after_lower = is_lower;
  }
  return words.back() == ' ' ? words : words + ' ';
}

bool is_quote_character(char character) {
  return kQuoteCharacters.find(character) != std::string_view::npos;
}

bool is_named_as_comment(std::string_view name) {
  return words_of_name(name).find("COMMENT") != std::string::npos;
}

void settle_classes(Draft& draft) {
  apply_highlights(draft);
  for (std::size_t kind = kFirstDeclaredKind; kind < draft.tokens.size(); ++kind) {
    TokenRule& rule = draft.tokens.rule(kind);
    const TokenOrigin& origin = draft.tokens.origin(kind);
    if (origin.written_class) {
      rule.token_class = *origin.written_class;
    } else if (origin.form != TokenDeclaration::Form::kText) {
      rule.token_class = default_class(rule, draft.facts[kind],
                                       draft.reading.conventions(rule.place).judges_shapes);
    }
    // Writing @none makes any skipped text count as whitespace, such as a line continuation.
    const bool is_whitespace =
        rule.token_class == TokenClass{} && (draft.facts[kind].is_blank || origin.written_class);
    if (rule.channel == Channel::kTrivia && is_whitespace && !rule.enclosure &&
        rule.error.empty()) {
      rule.channel = Channel::kDropped;
    }
  }
  colour_string_bodies(draft);
}

}  // namespace inkling
