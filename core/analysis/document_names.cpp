#include "core/analysis/document_names.h"

#include <algorithm>
#include <cstddef>
#include <string_view>
#include <unordered_set>

#include "core/analysis/words.h"
#include "core/text/utf8.h"

namespace inkling {
namespace {

// Either way from the caret.
constexpr Offset kNameSearchBytes = 64 << 10;
constexpr std::size_t kMaxOfferedNames = 200;

bool starts_with_any_case(std::string_view text, std::string_view start) {
  return std::ranges::equal(text.substr(0, start.size()), start, {}, to_ascii_lower,
                            to_ascii_lower);
}

// A name may hold signs, as `$x` and `max-width` do, but no spaces.
bool looks_like_name(std::string_view text) {
  const auto is_blank = [](unsigned char byte) { return byte <= ' '; };
  return (leading_word_size(text) > 0 || ends_in_word_character(text)) &&
         std::ranges::none_of(text, is_blank);
}

}  // namespace

bool is_name_kind(const Grammar& grammar, KindId kind) {
  const TokenRule& rule = grammar.tokens[kind];
  if (rule.special || rule.channel != Channel::kSyntax || !rule.error.empty()) return false;
  switch (rule.token_class.type) {
    case ClassType::kComment:
    case ClassType::kString:
    case ClassType::kRegexp:
    case ClassType::kNumber:
    case ClassType::kOperator:
    case ClassType::kNone:
      return false;
    default:
      return true;
  }
}

std::vector<DocumentName> find_names(const Snapshot& snapshot, Range typed,
                                     const std::vector<KindId>& kinds) {
  if (kinds.empty()) return {};
  const Range searched{typed.start - std::min(typed.start, kNameSearchBytes),
                       typed.end + kNameSearchBytes};
  const std::string text = snapshot.text.slice(searched);
  const auto text_of = [&](Range range) {
    return std::string_view(text).substr(range.start - searched.start, range.size());
  };

  std::vector<Token> tokens;
  snapshot.tokens.read(snapshot.tokens.index_after(searched.start),
                       snapshot.tokens.index_after(searched.end), tokens);
  std::erase_if(tokens, [&](const Token& token) {
    return token.start < searched.start || token.start == typed.start || !token.is_valid() ||
           std::ranges::find(kinds, token.kind) == kinds.end() ||
           !starts_with_any_case(text_of(token.range()), text_of(typed));
  });
  std::ranges::sort(tokens, {}, [&](const Token& token) {
    return std::max(token.start, typed.start) - std::min(token.start, typed.start);
  });

  std::vector<DocumentName> names;
  std::unordered_set<std::string_view> seen;
  for (const Token& token : tokens) {
    const std::string_view name = text_of(token.range());
    if (!seen.insert(name).second || !looks_like_name(name)) continue;
    names.push_back({std::string(name), token.kind});
    if (names.size() == kMaxOfferedNames) break;
  }
  return names;
}

}  // namespace inkling
