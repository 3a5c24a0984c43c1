#include "core/grammar/antlr/ignored.h"

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace inkling::antlr {
namespace {

struct CodeName {
  std::string_view one;
  std::string_view several;
};

// In the order of `Ignored::Code`.
constexpr std::array<CodeName, 6> kCodeNames = {{{"action", "actions"},
                                                 {"predicate", "predicates"},
                                                 {"@ block", "@ blocks"},
                                                 {"argument list", "argument lists"},
                                                 {"handler", "handlers"},
                                                 {"superClass", "superClasses"}}};

// A name with dots, a number, a literal or code. Of a literal, what lies inside its quotes.
Name take_option_value(Cursor& cursor) {
  const Place start = cursor.peek().place;
  if (cursor.at("{")) return {"", cursor.skip_code()};
  if (cursor.at(Word::Kind::kNumber)) return cursor.take().name();
  if (cursor.at(Word::Kind::kLiteral)) {
    const std::string_view quoted = cursor.take().text;
    return {std::string(quoted.substr(1, quoted.size() - 2)), start};
  }
  std::string text(cursor.expect_name("the option's value").text);
  while (cursor.accept(".")) text.append(".").append(cursor.expect_name("a name").text);
  return {text, cursor.since(start)};
}

constexpr std::size_t kMostTextsInWarning = 3;

bool is_blank_byte(char byte) {
  return static_cast<unsigned char>(byte) <= ' ';
}

std::string on_one_line(std::string_view code) {
  std::string line;
  for (const char byte : code) {
    if (!is_blank_byte(byte)) {
      line += byte;
    } else if (!line.empty() && line.back() != ' ') {
      line += ' ';
    }
  }
  if (line.ends_with(' ')) line.pop_back();
  return line;
}

std::string joined_with_and(const std::vector<std::string>& parts) {
  std::string text = parts.front();
  for (std::size_t i = 1; i < parts.size(); ++i) {
    text.append(i + 1 == parts.size() ? " and " : ", ").append(parts[i]);
  }
  return text;
}

std::string advice_on_code(const std::vector<std::string>& texts) {
  std::vector<std::string> shown;
  for (std::size_t i = 0; i < std::min(texts.size(), kMostTextsInWarning); ++i) {
    shown.push_back(in_quotes(texts[i]));
  }
  if (texts.size() > shown.size()) {
    shown.push_back(std::to_string(texts.size() - shown.size()) + " more");
  }
  return ". %code can give a meaning to " + joined_with_and(shown);
}

}  // namespace

std::string_view code_at(const Reading& reading, Place place) {
  const std::string_view braced = reading.text_at(place);
  return braced.size() < 2 ? "" : braced.substr(1, braced.size() - 2);
}

std::string code_key(std::string_view code) {
  std::string key(code);
  std::erase_if(key, is_blank_byte);
  if (key.ends_with(';')) key.pop_back();
  const std::size_t start = key.starts_with('!') ? 1 : 0;
  for (const std::string_view receiver : {"$", "this.", "this->", "self."}) {
    if (key.compare(start, receiver.size(), receiver) == 0) key.erase(start, receiver.size());
  }
  return key;
}

std::set<std::string, std::less<>> Ignored::signs(const Reading& reading) const {
  std::set<std::string, std::less<>> signs;
  for (const auto& [key, piece] : pieces_) {
    if (piece.can_be_bound()) signs.insert(code_key(code_at(reading, piece.place)));
    if (piece.code == Code::kSuperClass) signs.emplace(reading.text_at(piece.place));
  }
  return signs;
}

void Ignored::report(Reading& reading, bool is_explained) const {
  std::array<std::size_t, kCodeNames.size()> counts = {};
  std::optional<Place> place;
  std::vector<Piece> unbound;
  for (const auto& [key, piece] : pieces_) {
    if (piece.can_be_bound() ? !piece.is_unbound : is_explained) continue;
    const bool is_first = counts[static_cast<std::size_t>(piece.code)]++ == 0;
    if (!place || (is_first && piece.code == Code::kPredicate)) place = piece.place;
    if (piece.is_unbound) unbound.push_back(piece);
  }
  if (!place) return;

  std::vector<std::string>& texts = reading.sources.unbound_code;
  std::set<std::string> seen;
  for (const Code wanted : {Code::kPredicate, Code::kAction}) {
    for (const Piece& piece : unbound) {
      const std::string_view code = code_at(reading, piece.place);
      if (piece.code == wanted && seen.insert(code_key(code)).second) {
        texts.push_back(on_one_line(code));
      }
    }
  }
  std::vector<std::string> parts;
  for (std::size_t code = 0; code < counts.size(); ++code) {
    if (counts[code] == 0) continue;
    const CodeName& name = kCodeNames[code];
    parts.push_back(std::to_string(counts[code]) + " " +
                    std::string(counts[code] == 1 ? name.one : name.several));
  }
  std::string message = "embedded code never runs: ignored " + joined_with_and(parts);
  if (counts[static_cast<std::size_t>(Code::kPredicate)] > 0) {
    message += ". Predicates count as true";
  }
  if (!texts.empty()) message += advice_on_code(texts);
  reading.warning(*place, message);
}

bool accept_options(Cursor& cursor, Ignored& ignored, Options& options) {
  if (!cursor.at("options") || cursor.peek_second().text != "{") return false;
  cursor.take();
  cursor.take();
  while (cursor.at(Word::Kind::kName)) {
    const Word option = cursor.take();
    cursor.expect("=");
    const Name value = take_option_value(cursor);
    if (option.text == "tokenVocab") options.token_vocabulary = value;
    if (option.text == "superClass") ignored.note(Ignored::Code::kSuperClass, value.place);
    if (option.text == "caseInsensitive") {
      options.ignore_case = value.text == "true";
      if (value.text != "true" && value.text != "false") {
        cursor.fail(value.place, "caseInsensitive is true or false");
      }
    }
    if (cursor.at("}")) break;
    cursor.end_statement();
  }
  cursor.expect("}");
  return true;
}

std::optional<Place> accept_action(Cursor& cursor, Ignored& ignored) {
  if (!cursor.at("{")) return std::nullopt;
  const Place code = cursor.skip_code();
  const bool is_predicate = cursor.accept("?");
  ignored.note(is_predicate ? Ignored::Code::kPredicate : Ignored::Code::kAction, code);
  if (is_predicate) cursor.reading().sources.predicates.push_back(code);
  accept_element_options(cursor);
  return code;
}

bool accept_named_action(Cursor& cursor, Ignored& ignored) {
  if (!cursor.at("@")) return false;
  const Place start = cursor.take().place;
  cursor.expect_name("a name after '@'");
  if (cursor.accept("::")) cursor.expect_name("a name after '::'");
  ignored.note(Ignored::Code::kNamedAction, cursor.since(start));
  if (cursor.at("{")) {
    cursor.skip_code();
  } else {
    cursor.fail_expecting("'{'");
  }
  return true;
}

bool accept_arguments(Cursor& cursor, Ignored& ignored) {
  if (!cursor.at("[")) return false;
  ignored.note(Ignored::Code::kArguments, cursor.skip_code());
  return true;
}

bool accept_element_options(Cursor& cursor) {
  if (!cursor.accept("<")) return false;
  bool is_right_associative = false;
  while (cursor.at(Word::Kind::kName)) {
    const Name option = take_option_value(cursor);
    const Name value = cursor.accept("=") ? take_option_value(cursor) : option;
    if (option.text == "assoc") {
      is_right_associative = value.text == "right";
      if (value.text != "right" && value.text != "left") {
        cursor.fail(value.place, "assoc is left or right");
      }
    }
    if (!cursor.accept(",")) break;
  }
  cursor.expect(">");
  return is_right_associative;
}

bool accept_label(Cursor& cursor) {
  if (!cursor.at(Word::Kind::kName)) return false;
  const std::string_view after = cursor.peek_second().text;
  if (after != "=" && after != "+=") return false;
  cursor.take();
  cursor.take();
  return true;
}

}  // namespace inkling::antlr
