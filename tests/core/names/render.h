// Names as text. Each definition gets a number, and each use that of its target:
// `let n1 = 1 in n>1`. A use that has none is `n!` if unknown, `n?` if unsure, `n$` if built in and
// `n~` if free.
#pragma once

#include <map>
#include <ranges>
#include <string>
#include <vector>

#include "core/analysis/names.h"
#include "core/analysis/problems.h"
#include "core/document/rename.h"
#include "tests/support/documents.h"

namespace inkling::names_test {

using documents::LanguagePtr;

inline const LanguagePtr& lambda() {
  static const LanguagePtr language = documents::language_of(R"g(
%brackets "(" ")"
%kind variable parameter unused
/// The ratio of a circle.
%builtin variable "pi"
program: expr?
expr: expr atom
    | ("let" (NAME[def variable, after] "=" expr) "in" expr)[scope]
    | ("λ" NAME[def parameter] "." expr)[scope]
    | atom
atom: NAME[ref variable | parameter] | NUMBER | "(" expr ")"
)g");
  return language;
}

inline const LanguagePtr& model() {
  static const LanguagePtr language = documents::language_of(R"g(
%brackets "{" "}" "(" ")"
%kind entity @class
%builtin type "Text" "Int"
COMMENT: /#.*/ -> skip
file: item*
item: "package" path[def namespace, merge] ("{" item* "}")[members]
    | "import" path[ref namespace, open] "." "*"
    | "import" path[ref entity | type, use] ("as" NAME[def entity, alias])?
    | "datatype" NAME[def type]
    | "entity" NAME[def entity] ("extends" path[ref entity, extends])? ("{" feature* "}")[members]
    | "extend" NAME[ref entity] ("{" feature* "}")[members]
    | "show" path[ref property]
    | "var" NAME[def variable] (":" path[ref entity | type, type])?
    | "fn" NAME[def function] ("(" (NAME[def parameter] ":" path[ref entity | type, type])* ")")[members]
      (":" path[ref entity | type, type])?
    | "do" expr ";"
feature: NAME[def property] ":" path[ref entity | type, type]
path: "."? NAME ("." NAME)*
expr: expr "." NAME[member property]
    | expr "(" (argument ("," argument)*)[within]? ")"
    | expr "+" expr
    | NAME[ref variable | function] | NUMBER | "(" expr ")"
argument: NAME[member parameter] "=" expr
)g");
  return language;
}

inline std::string resolved(const LanguagePtr& language, const std::string& text) {
  Document document = documents::open(language, text);
  const std::vector<NameInfo> names = find_names_in(*document.snapshot());
  std::map<Offset, std::size_t> numbers;
  for (const NameInfo& name : names) {
    if (name.target == name.range) numbers.emplace(name.range.start, numbers.size() + 1);
  }
  std::string out;
  Offset copied = 0;
  for (const NameInfo& name : names) {
    out += document.text().slice({std::exchange(copied, name.range.end), name.range.end});
    if (name.target) {
      out += (name.is_definition ? "" : ">") + std::to_string(numbers.at(name.target->start));
    } else {
      out += " $~!?"[static_cast<int>(name.status)];
    }
  }
  return out + document.text().slice({copied, document.text().size()});
}

inline std::vector<std::string> messages(const LanguagePtr& language, const std::string& text) {
  Document document = documents::open(language, text);
  std::vector<std::string> all;
  for (const Problem& problem : find_problems_and_warnings(*document.snapshot())) {
    all.push_back((problem.severity == Severity::kWarning ? "warning: " : "") + problem.message);
  }
  return all;
}

inline std::string with_renaming(std::string text, const Renaming& renaming,
                                 const std::string& new_name) {
  for (const auto& place : std::views::reverse(renaming.places)) {
    text.replace(place.start, place.size(), new_name);
  }
  return text;
}

// The text after renaming what is at `▸`, or the refusal.
inline std::string renamed(const LanguagePtr& language, const std::string& text,
                           const std::string& new_name) {
  Document document = documents::open(language, text);
  const Renaming renaming = rename_symbol(*document.snapshot(), *document.caret(), new_name);
  return renaming.refusal.value_or(with_renaming(document.text().str(), renaming, new_name));
}

}  // namespace inkling::names_test
