#include "core/parser/tree/syntax_error.h"

#include <algorithm>

#include "core/text/quote.h"

namespace inkling {
namespace {

const std::string& describe_rule(const SyntaxRule& rule) {
  return rule.label.empty() ? rule.name : rule.label;
}

std::string describe_spacing(Spacing wanted) {
  if (wanted == kLineBreak) return "expected a line break";
  if (wanted == kTouching) return "unexpected space";
  if (wanted == (kTouching | kSpaced)) return "unexpected line break";
  return (wanted & kSpaced) != 0 ? "expected a space" : "unexpected space";
}

}  // namespace

std::string describe_kind(const Grammar& grammar, KindId kind, std::string_view text) {
  const TokenRule& token = grammar.tokens[kind];
  const bool shows_text = !text.empty() && !token.special && kind >= kFirstDeclaredKind;
  if (!token.label.empty()) return shows_text ? token.label + " " + in_quotes(text) : token.label;
  if (kind == kEndOfInputKind) return "the end of input";
  if (kind == kNewlineKind) return "the end of the line";
  if (kind == kIndentKind) return "an indented block";
  if (kind == kDedentKind) return "the end of the block";
  if (token.special) return in_quotes(token.special->text);
  return text.empty() ? token.name : token.name + " " + in_quotes(text);
}

std::string describe_expected(const Grammar& grammar, const SyntaxError& error) {
  std::vector<std::string> names;
  for (const ExpectedSymbol symbol : error.expected) {
    std::string name = symbol.is_rule ? describe_rule(grammar.rules[symbol.id])
                                      : describe_kind(grammar, symbol.id);
    // Kinds of several modes can share a name.
    if (std::ranges::count(names, name) == 0) names.push_back(std::move(name));
  }
  if (names.empty())
    return error.expects_more ? "expected something else" : "nothing can stand here";

  std::string message = "expected ";
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (i > 0) message += i + 1 == names.size() ? " or " : ", ";
    message += names[i];
  }
  return message + (error.expects_more ? " (among others)" : "");
}

std::string describe_error(const Grammar& grammar, const SyntaxError& error,
                           std::string_view found_text) {
  if (error.mend && error.mend->spacing != 0) {
    return describe_spacing(error.mend->spacing) + " before " +
           describe_kind(grammar, error.found, found_text);
  }
  return describe_expected(grammar, error) + ", found " +
         describe_kind(grammar, error.found, found_text);
}

}  // namespace inkling
