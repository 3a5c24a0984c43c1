#include "core/grammar/inkling/lexemes.h"

#include <algorithm>
#include <span>
#include <utility>

#include "core/grammar/declare/escapes.h"
#include "core/grammar/inkling/vocabulary.h"
#include "core/text/unicode.h"
#include "core/text/utf8.h"

namespace inkling {
namespace {

// What a lexeme, and each character of a literal, will take once it is part of the model.
constexpr std::size_t kBytesPerLexeme = 256;
constexpr std::size_t kBytesPerLiteralByte = 96;

// Every token declaration holds a copy of its mode's name.
constexpr std::size_t kMaxNameBytes = 1000;

bool is_utf8(std::string_view text) {
  for (std::size_t at = 0; at < text.size();) {
    const Decoded next = decode_utf8(text, at);
    if (is_stray_byte(next)) return false;
    at += next.size;
  }
  return true;
}

class LexemeScanner {
 public:
  LexemeScanner(Reading& reading, std::uint32_t file)
      : reading_(reading), file_(file), text_(reading.sources.files[file].text) {
    accept(kByteOrderMark);
  }

  std::vector<Lexeme> scan_all() {
    std::vector<Lexeme> lexemes;
    while (skip_noise(), at_ < text_.size()) {
      start_ = at_;
      Lexeme lexeme = scan_lexeme();
      if (lexeme.kind != Lexeme::Kind::kBroken && !is_utf8(text_.substr(start_, at_ - start_))) {
        lexeme = broken("this is not UTF-8; save the grammar as UTF-8");
      }
      lexeme.place = from(start_);
      const bool is_literal = lexeme.kind == Lexeme::Kind::kLiteral;
      if (!is_literal) lexeme.text = text_.substr(start_, at_ - start_);
      lexeme.starts_line = std::exchange(at_line_start_, false);
      lexeme.documentation = std::exchange(documentation_, {});
      const std::size_t cost = is_literal ? kBytesPerLiteralByte * lexeme.text.size() : 0;
      if (!reading_.afford(kBytesPerLexeme + cost, lexeme.place)) break;
      const bool follows_mark = !lexemes.empty() && lexemes.back().text == "%mark" &&
                                lexemes.back().kind == Lexeme::Kind::kDirective;
      if (follows_mark || start_ == mark_path_end_) mark_path_end_ = at_;
      lexemes.push_back(std::move(lexeme));
    }
    return lexemes;
  }

 private:
  Place from(std::size_t start) const {
    return {file_, {static_cast<Offset>(start), static_cast<Offset>(at_)}};
  }
  bool at_line_end() const {
    return at_ == text_.size() || text_[at_] == '\n' || text_[at_] == '\r';
  }
  bool sees(std::string_view text) const { return text_.substr(at_).starts_with(text); }
  bool accept(std::string_view text) {
    if (!sees(text)) return false;
    at_ += text.size();
    return true;
  }
  bool accept_one_of(const CharSet& characters) {
    if (at_ == text_.size()) return false;
    const Decoded next = decode_utf8(text_, at_);
    if (!characters.contains(next.code_point)) return false;
    at_ += next.size;
    return true;
  }
  bool accept_word() {
    const std::size_t start = at_;
    while (accept_one_of(word_characters())) {
    }
    return at_ > start;
  }
  std::string_view rest_of_line() {
    const std::size_t start = at_;
    while (!at_line_end()) ++at_;
    return text_.substr(start, at_ - start);
  }

  void skip_noise() {
    while (at_ < text_.size()) {
      const std::size_t start = at_;
      if (at_line_end()) {
        at_line_start_ = true;
        ++at_;
      } else if (at_line_start_ && !sees("////") && accept("///")) {
        accept(" ");
        if (!documentation_.empty()) documentation_ += '\n';
        documentation_ += rest_of_line();
      } else if (sees("//")) {
        rest_of_line();
      } else if (at_ != mark_path_end_ && accept("#")) {
        reading_.error(from(start), "a comment starts with //", "//");
        rest_of_line();
      } else if (accept("/*")) {
        reading_.error(from(start), "a comment starts with // and ends with its line");
        at_ = std::min(text_.find("*/", at_), text_.size() - 2) + 2;
      } else if (accept(";")) {
        reading_.error(from(start), "a definition needs no ';' at its end", "");
      } else if (!accept_one_of(space_characters())) {
        return;
      }
    }
  }

  Lexeme scan_lexeme() {
    if (accept_word()) {
      return at_ - start_ <= kMaxNameBytes
                 ? Lexeme{Lexeme::Kind::kName}
                 : broken("this name is too long: the limit is 1,000 bytes");
    }
    if (sees("\"") || sees("'")) return scan_literal();
    if (at_ != mark_path_end_ && accept("/")) return scan_regex();
    if (accept("%")) {
      accept_word();
      return {Lexeme::Kind::kDirective};
    }
    if (accept("@")) {
      while (accept_word() && accept(".")) {
      }
      return {Lexeme::Kind::kClass};
    }
    if (!accept("...") && !accept("->") && !accept("::=") && !accept(":=")) {
      at_ += decode_utf8(text_, at_).size;
    }
    return {Lexeme::Kind::kPunctuation};
  }

  Lexeme broken(std::string message) {
    reading_.error(from(start_), std::move(message));
    return {Lexeme::Kind::kBroken};
  }

  Lexeme scan_literal() {
    const std::string_view quote = text_.substr(at_++, 1);
    Lexeme literal{Lexeme::Kind::kLiteral};
    while (!accept(quote)) {
      if (at_line_end()) return broken("this literal has no closing quote on its line");
      if (accept("\\")) {
        scan_escape(literal.text);
      } else {
        literal.text += text_[at_++];
      }
    }
    if (literal.text.empty()) return broken("a literal cannot be empty");
    if (quote == "'") {
      const std::string inside(text_.substr(start_ + 1, at_ - start_ - 2));
      const bool is_plain = inside.find('"') == std::string::npos;
      reading_.error(from(start_), "a literal is written in double quotes",
                     is_plain ? std::optional('"' + inside + '"') : std::nullopt);
    }
    const std::size_t end = at_;
    literal.ignore_case = accept("i") && !accept_word();
    if (!literal.ignore_case) at_ = end;
    return literal;
  }

  void scan_escape(std::string& value) {
    constexpr std::string_view kLetters = "\"'\\/bfnrt";
    constexpr std::string_view kMeanings = "\"'\\/\b\f\n\r\t";
    if (at_line_end()) return;
    const std::size_t start = at_ - 1;
    if (const std::size_t index = kLetters.find(text_[at_]); index != std::string_view::npos) {
      value += kMeanings[index];
      ++at_;
    } else if (accept("u")) {
      const auto code_point = read_unicode_escape(text_, at_);
      if (!code_point) reading_.error(from(start), std::string(kUnicodeEscapeHelp));
      append_utf8(value, code_point.value_or(kReplacementCharacter));
    } else {
      at_ += decode_utf8(text_, at_).size;
      const std::string escape(text_.substr(start, at_ - start));
      reading_.error(from(start),
                     "unknown escape " + in_quotes(escape) + " in a literal; a backslash is \\\\",
                     "\\" + escape);
      value += escape;
    }
  }

  Lexeme scan_regex() {
    // A slash inside [...] is plain. If that never closes, the regex parser should say so.
    std::optional<std::size_t> after_slash_in_set;
    bool in_set = false;
    while (!at_line_end()) {
      const char next = text_[at_++];
      if (next == '\\' && !at_line_end()) ++at_;
      if (next == '[' || next == ']') in_set = next == '[';
      if (next != '/') continue;
      if (!in_set) return accept_word(), Lexeme{Lexeme::Kind::kRegex};
      after_slash_in_set = at_;
    }
    if (!after_slash_in_set) return broken("this pattern has no closing / on its line");
    at_ = *after_slash_in_set;
    return {Lexeme::Kind::kRegex};
  }

  Reading& reading_;
  std::uint32_t file_;
  std::string_view text_;
  std::size_t start_ = 0;
  std::size_t at_ = 0;
  // In `%mark rule#Label/symbol`, `#` and `/` are punctuation. This is how far that has been read.
  std::size_t mark_path_end_ = SIZE_MAX;
  bool at_line_start_ = true;
  std::string documentation_;
};

// Whether a colon comes next, after any parameters.
bool ends_a_head(std::span<const Lexeme> rest) {
  auto next = rest.begin();
  if (next != rest.end() && next->is("<")) {
    next = std::find_if(next + 1, rest.end(), [](const Lexeme& lexeme) {
      return lexeme.starts_line || (lexeme.kind != Lexeme::Kind::kName && !lexeme.is(","));
    });
    if (next == rest.end() || !next->is(">")) return false;
    ++next;
  }
  return next != rest.end() && next->is(":");
}

// A line that can only be a definition is one even if indented, and a line that cannot be one
// continues the last even if it is not.
bool starts_definition(const Lexeme& lexeme, std::span<const Lexeme> rest,
                       std::string_view file_text) {
  if (!lexeme.starts_line) return false;
  if (lexeme.kind == Lexeme::Kind::kDirective) {
    return std::ranges::none_of(kDirectives, [&](const auto& directive) {
      return stands_in_a_rule(directive.id) && directive.name == lexeme.text;
    });
  }
  if (lexeme.kind != Lexeme::Kind::kName) return false;
  const char before = file_text[lexeme.place.range.start - 1];
  return before == '\n' || before == '\r' || ends_a_head(rest);
}

}  // namespace

std::vector<DefinitionLexemes> split_definitions(Reading& reading, std::uint32_t file) {
  std::vector<Lexeme> lexemes = LexemeScanner(reading, file).scan_all();
  std::vector<DefinitionLexemes> definitions;
  for (std::size_t at = 0; at < lexemes.size(); ++at) {
    const auto rest = std::span(lexemes).subspan(at + 1);
    if (at == 0 || starts_definition(lexemes[at], rest, reading.sources.files[file].text)) {
      definitions.emplace_back();
    }
    definitions.back().push_back(std::move(lexemes[at]));
  }
  return definitions;
}

bool is_token_name(std::string_view name) {
  const std::size_t first = name.find_first_not_of('_');
  if (first == std::string_view::npos) return false;
  const char32_t letter = decode_utf8(name, first).code_point;
  return fold_case(letter) != letter;
}

}  // namespace inkling
