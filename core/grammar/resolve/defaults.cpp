#include "core/grammar/resolve/defaults.h"

#include <algorithm>
#include <array>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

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

// "BlockComment2" and "BLOCK_COMMENT" both give " BLOCK COMMENT ".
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

bool is_quote(char character) {
  return kQuoteCharacters.find(character) != std::string_view::npos;
}

// Judges a .g4 rule that is not a special.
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
           (!facts_.suffix.empty() && is_quote(facts_.suffix.back()));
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

struct SettingsFinder {
  void add_rule(const TokenRule& rule) {
    close_facts.reset();
    if (rule.enclosure) close_facts = measure_pattern(rule.enclosure->close, facts);
    add_alternatives(rule.pattern, rule.token_class.type, 0);
  }

  void add_alternatives(const Pattern& pattern, ClassType type, std::size_t references) {
    if (pattern.op == Pattern::Op::kReference && references < 4 &&
        followed.insert(pattern.target).second) {
      return add_alternatives(grammar.tokens[pattern.target].pattern, type, references + 1);
    }
    if (pattern.op == Pattern::Op::kChoice ||
        (pattern.op == Pattern::Op::kSequence && pattern.parts.size() == 1)) {
      for (const Pattern& part : pattern.parts) add_alternatives(part, type, references);
      return;
    }
    const PatternFacts own = measure_pattern(pattern, facts);
    const std::string& close = close_facts ? close_facts->suffix : own.suffix;
    if (type == ClassType::kString) {
      add_quote(own.prefix.empty() ? close : own.prefix);
    } else if (!own.prefix.empty() && (close_facts || !own.is_fixed)) {
      add_comment(own.prefix, close);
    }
  }

  void add_quote(std::string_view text) {
    if (text.empty() || !is_quote(text.back())) return;
    const std::string quote(1, text.back());
    if (std::ranges::find(found.quotes, quote) == found.quotes.end()) found.quotes.push_back(quote);
  }

  // The shortest opener is the plain comment's: // and not ///.
  void add_comment(const std::string& open, const std::string& close) {
    const bool is_line = close.find_first_not_of("\r\n") == std::string::npos;
    std::string& best = is_line ? found.line_comment : found.block_comment_open;
    if (!best.empty() && best.size() <= open.size()) return;
    best = open;
    if (!is_line) found.block_comment_close = close;
  }

  const Grammar& grammar;
  std::span<const PatternFacts> facts;
  EditorSettings found;
  std::optional<PatternFacts> close_facts;
  // Each reference is followed once, which keeps the search linear.
  std::set<KindId> followed;
};

}  // namespace

TokenClass default_class(const TokenRule& rule, const PatternFacts& facts, bool judges_shape) {
  if (facts.is_blank && !rule.enclosure) return {};
  if (!rule.special) {
    if (judges_shape) return ShapeJudge(rule, facts).judge();
    return class_by_name(rule.name).value_or(TokenClass{ClassType::kVariable});
  }
  const std::string& text = rule.special->text;
  if (judges_shape && !rule.mode_changes.empty()) {
    // The ends of a string or a comment that is written with a mode.
    if (is_quote(text.back())) return {ClassType::kString};
    const auto named = class_by_name(rule.name);
    if (named && named->type == ClassType::kComment && !is_word_like(text)) return *named;
  }
  return {is_word_like(text) ? ClassType::kKeyword : ClassType::kOperator};
}

EditorSettings infer_editor_settings(const Grammar& grammar, std::span<const PatternFacts> facts) {
  SettingsFinder finder{grammar, facts};
  std::vector<KindId> kinds = grammar.modes.front().rules;
  // Where some rules are named as comments, others of that colour are directives and the like.
  const auto is_named_comment = [&](KindId kind) {
    return words_of_name(grammar.tokens[kind].name).find("COMMENT") != std::string::npos;
  };
  std::erase_if(kinds, [&](KindId kind) {
    const ClassType type = grammar.tokens[kind].token_class.type;
    return type != ClassType::kComment && type != ClassType::kString;
  });
  const bool names_comments = std::ranges::any_of(kinds, is_named_comment);
  for (const KindId kind : kinds) {
    const TokenRule& rule = grammar.tokens[kind];
    const bool is_aside =
        rule.token_class.type == ClassType::kComment && names_comments && !is_named_comment(kind);
    if (rule.error.empty() && !is_aside) finder.add_rule(rule);
  }
  return finder.found;
}

}  // namespace inkling
