#include "core/grammar/antlr/ignored.h"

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
constexpr std::array<CodeName, 5> kCodeNames = {{{"action", "actions"},
                                                 {"predicate", "predicates"},
                                                 {"@ block", "@ blocks"},
                                                 {"argument list", "argument lists"},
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

}  // namespace

void Ignored::note(Code code, Place place) {
  const bool is_first = counts_[static_cast<std::size_t>(code)]++ == 0;
  if (!place_ || (is_first && code == Code::kPredicate)) place_ = place;
}

void Ignored::report(Reading& reading) const {
  if (!place_) return;
  std::vector<std::string> parts;
  for (std::size_t code = 0; code < counts_.size(); ++code) {
    if (counts_[code] == 0) continue;
    const CodeName& name = kCodeNames[code];
    parts.push_back(std::to_string(counts_[code]) + " " +
                    std::string(counts_[code] == 1 ? name.one : name.several));
  }
  std::string message = "embedded code never runs: ignored " + parts.front();
  for (std::size_t i = 1; i < parts.size(); ++i) {
    message.append(i + 1 == parts.size() ? " and " : ", ").append(parts[i]);
  }
  if (counts_[static_cast<std::size_t>(Code::kPredicate)] > 0) {
    message += ". Predicates count as true";
  }
  reading.warning(*place_, message);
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

bool accept_action(Cursor& cursor, Ignored& ignored) {
  if (!cursor.at("{")) return false;
  const Place code = cursor.skip_code();
  const bool is_predicate = cursor.accept("?");
  ignored.note(is_predicate ? Ignored::Code::kPredicate : Ignored::Code::kAction, code);
  accept_element_options(cursor);
  return true;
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
