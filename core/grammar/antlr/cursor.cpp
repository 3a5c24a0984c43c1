#include "core/grammar/antlr/cursor.h"

#include <algorithm>
#include <array>
#include <utility>

#include "core/text/unicode.h"
#include "core/text/utf8.h"

namespace inkling::antlr {
namespace {

constexpr std::string_view kBlanks = " \t\r\n\f";
constexpr std::array<std::string_view, 4> kLongPunctuation = {"->", "..", "+=", "::"};

std::size_t end_of_name(std::string_view text, std::size_t at) {
  while (at < text.size()) {
    const Decoded character = decode_utf8(text, at);
    if (!word_characters().contains(character.code_point)) break;
    at += character.size;
  }
  return at;
}

std::size_t end_of_line(std::string_view text, std::size_t at) {
  while (at < text.size() && text[at] != '\n' && text[at] != '\r') ++at;
  return at;
}

std::string_view trimmed(std::string_view text, std::string_view characters) {
  text.remove_prefix(std::min(text.size(), text.find_first_not_of(characters)));
  return text.substr(0, text.find_last_not_of(characters) + 1);
}

}  // namespace

bool Word::is_token_name() const {
  static const CharSet upper_case = *unicode_property("Uppercase");
  return kind == Kind::kName && upper_case.contains(decode_utf8(text).code_point);
}

Cursor::Cursor(Reading& reading, std::uint32_t file)
    : reading_(reading), file_(file), text_(reading.sources.files[file].text) {
  next_ = scan(text_.starts_with(kByteOrderMark) ? kByteOrderMark.size() : 0);
}

Place Cursor::place_of(std::size_t start, std::size_t end) const {
  return {file_, {static_cast<Offset>(start), static_cast<Offset>(end)}};
}

// `at` itself if no comment starts there. As in ANTLR, the end of the file closes a comment.
std::size_t Cursor::end_of_comment(std::size_t at) const {
  const std::string_view opener = text_.substr(at, 2);
  if (opener == "//") return end_of_line(text_, at);
  if (opener != "/*") return at;
  const std::size_t close = text_.find("*/", at + 2);
  return close == std::string_view::npos ? text_.size() : close + 2;
}

// Nothing if the line ends first.
std::optional<std::size_t> Cursor::end_of_quoted(std::size_t at, char close) const {
  bool is_escaped = false;
  for (++at; at < text_.size() && text_[at] != '\n' && text_[at] != '\r'; ++at) {
    if (text_[at] == close && !is_escaped) return at + 1;
    is_escaped = text_[at] == '\\' && !is_escaped;
  }
  return std::nullopt;
}

std::size_t Cursor::skip_blanks(std::size_t at, std::string_view& documentation) const {
  while (true) {
    at = std::min(text_.size(), text_.find_first_not_of(kBlanks, at));
    const std::string_view comment = text_.substr(at, end_of_comment(at) - at);
    if (comment.empty()) return at;
    if (comment.starts_with("///") && documentation.starts_with("///")) {
      documentation = std::string_view(documentation.begin(), comment.end());
    } else {
      documentation = comment.starts_with("///") || comment.starts_with("/**") ? comment : "";
    }
    at += comment.size();
  }
}

Word Cursor::scan(std::size_t from) const {
  Word word;
  const std::size_t start = skip_blanks(from, word.documentation);
  std::size_t end = end_of_name(text_, start);
  if (end > start) {
    const bool is_digit = text_[start] >= '0' && text_[start] <= '9';
    word.kind = is_digit ? Word::Kind::kNumber : Word::Kind::kName;
  } else if (start < text_.size() && text_[start] == '\'') {
    const std::optional<std::size_t> closed = end_of_quoted(start, '\'');
    word.kind = closed ? Word::Kind::kLiteral : Word::Kind::kPunctuation;
    end = closed ? *closed : end_of_line(text_, start);
  } else if (start < text_.size()) {
    const bool is_long = std::ranges::count(kLongPunctuation, text_.substr(start, 2)) > 0;
    word.kind = Word::Kind::kPunctuation;
    end = start + (is_long ? 2 : decode_utf8(text_, start).size);
  }
  word.text = text_.substr(start, end - start);
  word.place = place_of(start, end);
  return word;
}

Word Cursor::peek_second() const {
  return has_failed_ ? end_ : scan(next_.place.range.end);
}

bool Cursor::at_rule_start() const {
  if (!at(Word::Kind::kName)) return false;
  const Word second = peek_second();
  return second.text == ":" || (second.kind == Word::Kind::kName && (at("fragment") || at("mode")));
}

bool Cursor::at_alternative_end() const {
  return at("|") || at(")") || at(";") || at(Word::Kind::kEnd) || at_rule_start();
}

// Takes the text from the next word's start to `end` as one word.
Word Cursor::move_past(std::size_t end) {
  Word taken = std::exchange(next_, scan(end));
  taken.place.range.end = taken_end_ = static_cast<Offset>(end);
  taken.text = reading_.text_at(taken.place);
  return taken;
}

Word Cursor::take() {
  return has_failed_ ? end_ : move_past(next_.place.range.end);
}

bool Cursor::accept(std::string_view text) {
  if (!at(text)) return false;
  take();
  return true;
}

void Cursor::expect(std::string_view text) {
  if (!accept(text)) fail_expecting(in_quotes(text));
}

Word Cursor::expect_name(std::string_view what) {
  if (!at(Word::Kind::kName)) fail_expecting(what);
  return take();
}

Place Cursor::since(Place start) const {
  return place_of(start.range.start, std::max(start.range.start, taken_end_));
}

Word Cursor::take_set() {
  const std::size_t start = next_.place.range.start;
  if (const auto end = end_of_quoted(start, ']')) return move_past(*end);
  fail(move_past(end_of_line(text_, start)).place, "unterminated set: it needs ']' on its line");
  return end_;
}

Place Cursor::skip_code() {
  const Place opener = next_.place;
  const char open = next_.text.front();
  const char close = open == '{' ? '}' : ']';
  std::size_t depth = 0;
  // A quote that its line does not close is an apostrophe, and so are those after it.
  std::size_t quotes_from = 0;
  for (std::size_t at = opener.range.start; at < text_.size();) {
    const char byte = text_[at];
    std::size_t after = std::max(end_of_comment(at), at + (byte == '\\' ? 2 : 1));
    if ((byte == '"' || byte == '\'') && at >= quotes_from) {
      const std::optional<std::size_t> closed = end_of_quoted(at, byte);
      after = closed.value_or(after);
      if (!closed) quotes_from = end_of_line(text_, at);
    }
    if (byte == open) ++depth;
    if (byte == close && --depth == 0) return move_past(after).place;
    at = after;
  }
  move_past(text_.size());
  fail(opener, std::string("this '") + open + "' is never closed");
  return opener;
}

void Cursor::enter_group() {
  if (++depth_ <= kMaxGrammarDepth || has_failed_) return;
  reading_.too_deep(next_.place);
  has_failed_ = true;
}

void Cursor::spend(std::size_t bytes) {
  if (!reading_.afford(bytes, next_.place)) has_failed_ = true;
}

void Cursor::fail(Place place, std::string message) {
  if (!std::exchange(has_failed_, true)) reading_.error(place, std::move(message));
  end_.place = {file_, {taken_end_, taken_end_}};
}

void Cursor::fail_expecting(std::string_view what) {
  if (at(Word::Kind::kPunctuation) && next_.text.starts_with('\'')) {
    fail(next_.place, "unterminated literal: it needs ' on its line");
  } else if (at("\"")) {
    fail(next_.place, "a .g4 file writes literals in single quotes");
  } else {
    fail(next_.place, "expected " + std::string(what) + ", found " +
                          (at(Word::Kind::kEnd) ? "the end of the file" : in_quotes(next_.text)));
  }
}

void Cursor::end_statement() {
  if (accept(";")) return;
  if (!has_failed_ && (at_rule_start() || at(Word::Kind::kEnd))) {
    reading_.error(place_of(taken_end_, taken_end_), "expected ';'", ";");
    return;
  }
  fail_expecting("';'");
  recover();
}

void Cursor::recover() {
  if (reading_.is_exhausted() || reading_.has_too_many_problems()) return;
  has_failed_ = false;
  const auto starts_line = [this] {
    const Offset start = next_.place.range.start;
    return start == 0 || text_[start - 1] == '\n' || text_[start - 1] == '\r';
  };
  while (!at(Word::Kind::kEnd) && !accept(";") && !(starts_line() && at_rule_start())) {
    const std::size_t start = next_.place.range.start;
    if (at("[")) {
      move_past(end_of_quoted(start, ']').value_or(end_of_line(text_, start)));
    } else {
      take();
    }
  }
}

std::string plain_documentation(std::string_view comment) {
  std::string text;
  if (comment.ends_with("*/")) comment.remove_suffix(2);
  const std::string_view marks = comment.starts_with("///") ? "/ \t" : "* \t";
  comment.remove_prefix(std::min<std::size_t>(comment.size(), 1));
  for (std::size_t at = 0; at < comment.size();) {
    std::string_view line = comment.substr(at, end_of_line(comment, at) - at);
    at += line.size();
    at += comment.substr(at).starts_with("\r\n") ? 2 : 1;
    line.remove_prefix(std::min(line.size(), line.find_first_not_of(marks)));
    text.append(trimmed(line, kBlanks)).append("\n");
  }
  return std::string(trimmed(text, kBlanks));
}

}  // namespace inkling::antlr
