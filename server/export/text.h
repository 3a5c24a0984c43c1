// A grammar's text, made safe for where it goes. A byte that is not UTF-8 becomes U+FFFD.
#pragma once

#include <string>
#include <string_view>

namespace inkling {

// For XML and HTML, in an element or in a quoted attribute. A character that XML forbids becomes
// U+FFFD too.
std::string markup_text(std::string_view text);

// In double quotes: a string of JSON, of JavaScript and of a grammar file alike.
std::string string_literal(std::string_view text);

// Every `old` is replaced, and what replaces it is not searched.
std::string replaced(std::string_view text, std::string_view old, std::string_view with);

}  // namespace inkling
