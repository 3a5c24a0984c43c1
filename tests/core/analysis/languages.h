// The small languages that the analysis tests share.
#pragma once

#include "tests/support/documents.h"

namespace inkling::documents {

inline LanguagePtr fun() {
  static const LanguagePtr language = bundled("fun");
  return language;
}

// No syntax rules.
inline LanguagePtr lexical() {
  static const LanguagePtr language = language_of(R"g(
%specials "let" "in" "int" "=" "=>" "end-if" "(" ")" "{" "}"
%brackets "(" ")" "{" "}"
/// Joins two types.
ARROW: "->"
COMMENT: /#.*/ -> skip
BLOCK_COMMENT: "/*" ... "*/" -> skip
)g");
  return language;
}

// Roles, definitions and a soft keyword.
inline LanguagePtr modules() {
  static const LanguagePtr language = language_of(R"g(
%soft "show"
%brackets "(" ")"
file: item*
item: module | call | "show" NUMBER ";" | "set" NAME@variable.definition NAME@variable.definition? ";"
/// Groups items.
module: "module" NAME@namespace.definition item* "end"
call: NAME@function "(" (NAME | STRING)* ")" ";"
COMMENT: /#.*/ -> skip
)g");
  return language;
}

// Blocks that end in keywords.
inline LanguagePtr script() {
  static const LanguagePtr language = language_of(R"g(
%brackets "(" ")"
file: block
block: statement*
statement: "if" expr "then" block ("elseif" expr "then" block)* ("else" block)? "end"
         | "while" expr "do" block "end"
         | "repeat" block "until" expr
         | NAME "=" expr
         | NAME "(" expr* ")"
expr: NAME | NUMBER | "function" function_body
function_body: "(" NAME* ")" block "end"
COMMENT: /#.*/ -> skip
)g");
  return language;
}

inline LanguagePtr blocks() {
  static const LanguagePtr language = language_of(R"g(
%indent
file: line*
line: NAME NEWLINE | "pass" NEWLINE | NAME@function.definition block ("else" block)?
block: ":" NEWLINE INDENT line+ DEDENT
COMMENT: /#.*/ -> skip
)g");
  return language;
}

}  // namespace inkling::documents
