#include "core/grammar/token_class.h"

#include <algorithm>

namespace inkling {

std::string class_name(TokenClass token_class) {
  if (token_class.type == ClassType::kNone) return "none";
  std::string name(kClassTypeNames[static_cast<std::size_t>(token_class.type)]);
  for (std::size_t bit = 0; bit < kClassModifierNames.size(); ++bit) {
    if ((token_class.modifiers & (1U << bit)) != 0)
      name.append(".").append(kClassModifierNames[bit]);
  }
  return name;
}

std::optional<TokenClass> parse_class(std::string_view name) {
  if (name == "none") return TokenClass{};
  std::size_t dot = name.find('.');
  const auto* type = std::ranges::find(kClassTypeNames, name.substr(0, dot));
  if (type == kClassTypeNames.end()) return std::nullopt;
  TokenClass token_class{static_cast<ClassType>(type - kClassTypeNames.begin())};
  while (dot != std::string_view::npos) {
    name.remove_prefix(dot + 1);
    dot = name.find('.');
    const auto* modifier = std::ranges::find(kClassModifierNames, name.substr(0, dot));
    const auto bit = static_cast<std::uint16_t>(1U << (modifier - kClassModifierNames.begin()));
    if (bit >= kIncompleteModifier) return std::nullopt;
    token_class.modifiers |= bit;
  }
  return token_class;
}

}  // namespace inkling
