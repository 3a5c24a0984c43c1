#include "core/parser/tree/syntax_error.h"

#include <algorithm>

#include "core/text/quote.h"

namespace inkling {
namespace {

std::string describe_kind(const Grammar& grammar, KindId kind) {
  if (kind == kEndOfInputKind) return "the end of input";
  if (kind == kNewlineKind) return "the end of the line";
  if (kind == kIndentKind) return "an indented block";
  if (kind == kDedentKind) return "the end of the block";
  const TokenRule& token = grammar.tokens[kind];
  return token.special ? in_quotes(token.special->text) : token.name;
}

std::string describe_found(const Grammar& grammar, KindId kind, std::string_view text) {
  const bool shows_text =
      kind >= kFirstDeclaredKind && !grammar.tokens[kind].special && !text.empty();
  return describe_kind(grammar, kind) + (shows_text ? " " + in_quotes(text) : "");
}

}  // namespace

std::string describe_error(const Grammar& grammar, const SyntaxError& error,
                           std::string_view found_text) {
  std::vector<std::string> names;
  for (const ExpectedSymbol symbol : error.expected) {
    std::string name =
        symbol.is_rule ? grammar.rules[symbol.id].name : describe_kind(grammar, symbol.id);
    // Kinds of several modes can share a name.
    if (std::ranges::count(names, name) == 0) names.push_back(std::move(name));
  }
  const std::string found = describe_found(grammar, error.found, found_text);
  if (names.empty()) return "nothing can stand here, found " + found;

  std::string message = "expected ";
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (i > 0) message += i + 1 == names.size() ? " or " : ", ";
    message += names[i];
  }
  return message + (error.expects_more ? " (among others)" : "") + ", found " + found;
}

}  // namespace inkling
