#include "core/grammar/token_class.h"

#include <algorithm>
#include <span>

namespace inkling {
namespace {

// The size of `names` if it is not there.
std::size_t index_in(std::span<const std::string_view> names, std::string_view name) {
  return static_cast<std::size_t>(std::ranges::find(names, name) - names.begin());
}

}  // namespace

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
  const std::size_t type = index_in(kClassTypeNames, name.substr(0, dot));
  if (type == kClassTypeNames.size()) return std::nullopt;
  TokenClass token_class{static_cast<ClassType>(type)};
  while (dot != std::string_view::npos) {
    name.remove_prefix(dot + 1);
    dot = name.find('.');
    const std::size_t modifier = index_in(kClassModifierNames, name.substr(0, dot));
    const auto bit = static_cast<std::uint16_t>(1U << modifier);
    if (bit >= kIncompleteModifier) return std::nullopt;
    token_class.modifiers |= bit;
  }
  return token_class;
}

}  // namespace inkling
