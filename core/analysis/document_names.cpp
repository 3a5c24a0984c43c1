#include "core/analysis/document_names.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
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

// The tokens of a range, nearest to a place first. It reads only as far as it is asked.
class TokensOutward {
 public:
  TokensOutward(const TokenStore& store, Range range, Offset place)
      : store_(store),
        place_(place),
        first_(store.index_after(range.start)),
        last_(store.index_after(range.end)),
        read_start_(store.index_after(place)),
        read_end_(read_start_) {}

  std::optional<Token> next() {
    if (before_.empty()) {
      const std::uint32_t count = std::min(kTokensAtOnce, read_start_ - first_);
      store_.read(read_start_ - count, read_start_, before_);
      read_start_ -= count;
    }
    if (after_.empty()) {
      const std::uint32_t count = std::min(kTokensAtOnce, last_ - read_end_);
      store_.read(read_end_, read_end_ + count, after_);
      read_end_ += count;
      std::ranges::reverse(after_);
    }
    const bool goes_back =
        after_.empty() || (!before_.empty() && distance(before_) <= distance(after_));
    std::vector<Token>& side = goes_back ? before_ : after_;
    if (side.empty()) return std::nullopt;
    const Token token = side.back();
    side.pop_back();
    return token;
  }

 private:
  static constexpr std::uint32_t kTokensAtOnce = 256;

  Offset distance(const std::vector<Token>& side) const {
    return std::max(side.back().start, place_) - std::min(side.back().start, place_);
  }

  const TokenStore& store_;
  Offset place_;
  // By index: all the tokens, and those that have been read.
  std::uint32_t first_;
  std::uint32_t last_;
  std::uint32_t read_start_;
  std::uint32_t read_end_;
  // Each has its nearest token last.
  std::vector<Token> before_;
  std::vector<Token> after_;
};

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
  const std::string_view start = text_of(typed);

  std::vector<DocumentName> names;
  std::unordered_set<std::string_view> seen;
  TokensOutward tokens(snapshot.tokens, searched, typed.start);
  while (names.size() < kMaxOfferedNames) {
    const std::optional<Token> token = tokens.next();
    if (!token) break;
    if (token->start < searched.start || token->start == typed.start || !token->is_valid() ||
        std::ranges::find(kinds, token->kind) == kinds.end()) {
      continue;
    }
    const std::string_view name = text_of(token->range());
    if (starts_with_any_case(name, start) && seen.insert(name).second && looks_like_name(name)) {
      names.push_back({std::string(name), token->kind});
    }
  }
  return names;
}

}  // namespace inkling
