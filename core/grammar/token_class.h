// A class is how a token is coloured: one of LSP's standard token types, with standard modifiers.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace inkling {

// In the order of `kClassTypeNames`. `kNone` has no colour.
// clang-format off
enum class ClassType : std::uint8_t {
  kNamespace, kType, kClass, kEnum, kInterface, kStruct, kTypeParameter, kParameter, kVariable,
  kProperty, kEnumMember, kEvent, kFunction, kMethod, kMacro, kKeyword, kModifier, kComment,
  kString, kNumber, kRegexp, kOperator, kDecorator, kNone,
};

inline constexpr std::array<std::string_view, 23> kClassTypeNames = {
  "namespace", "type", "class", "enum", "interface", "struct", "typeParameter", "parameter",
  "variable", "property", "enumMember", "event", "function", "method", "macro", "keyword",
  "modifier", "comment", "string", "number", "regexp", "operator", "decorator",
};

// A modifier's bit is its index here. A grammar cannot write `incomplete`: marks add it.
inline constexpr std::array<std::string_view, 11> kClassModifierNames = {
  "declaration", "definition", "readonly", "static", "deprecated", "abstract", "async",
  "modification", "documentation", "defaultLibrary", "incomplete",
};
// clang-format on

inline constexpr std::uint16_t kDefinitionModifier = 1U << 1;
inline constexpr std::uint16_t kDocumentationModifier = 1U << 8;
inline constexpr std::uint16_t kDefaultLibraryModifier = 1U << 9;
inline constexpr std::uint16_t kIncompleteModifier = 1U << 10;

struct TokenClass {
  ClassType type = ClassType::kNone;
  std::uint16_t modifiers = 0;

  bool operator==(const TokenClass&) const = default;
};

// As a grammar writes it, without the `@`: "function.definition", "none".
std::string class_name(TokenClass token_class);
std::optional<TokenClass> parse_class(std::string_view name);

}  // namespace inkling
