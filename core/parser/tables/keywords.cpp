#include "core/parser/tables/keywords.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "core/text/spelling.h"

namespace inkling {
namespace {

constexpr std::size_t kMostSlips = 2;
constexpr std::size_t kShortestWithTwoSlips = 8;

std::uint32_t letters_of(std::string_view word) {
  std::uint32_t letters = 0;
  // An ASCII letter has the same low five bits in either case.
  for (const char byte : word) letters |= 1U << (static_cast<unsigned char>(byte) % 32);
  return letters;
}

}  // namespace

Keywords::Keywords(const Grammar& grammar) {
  for (std::size_t kind = 0; kind < grammar.tokens.size(); ++kind) {
    const TokenRule& rule = grammar.tokens[kind];
    if (!rule.special || rule.channel != Channel::kSyntax || !rule.error.empty()) continue;
    const std::string_view text = rule.special->text;
    if (text.size() < 2 || !starts_with_word_character(text)) continue;
    keywords_.push_back({text, letters_of(text), static_cast<KindId>(kind)});
  }
  std::ranges::sort(keywords_, {}, [](const Keyword& one) { return one.text.size(); });
}

std::vector<KindId> Keywords::near(std::string_view word) const {
  if (!starts_with_word_character(word)) return {};
  const std::uint32_t letters = letters_of(word);
  std::vector<std::pair<std::size_t, KindId>> found;
  auto keyword = std::ranges::partition_point(
      keywords_, [&](const Keyword& one) { return one.text.size() + kMostSlips < word.size(); });
  for (; keyword != keywords_.end() && keyword->text.size() <= word.size() + kMostSlips;
       ++keyword) {
    const std::size_t allowed = keyword->text.size() >= kShortestWithTwoSlips ? kMostSlips : 1;
    // A slip brings in at most one letter, and takes away at most one.
    const auto changed = static_cast<std::size_t>(std::max(
        std::popcount(letters & ~keyword->letters), std::popcount(keyword->letters & ~letters)));
    if (changed > allowed) continue;
    const std::size_t slips = typing_distance(word, keyword->text);
    if (slips <= allowed) found.emplace_back(slips, keyword->kind);
  }
  std::ranges::sort(found);
  std::vector<KindId> kinds;
  kinds.reserve(found.size());
  for (const auto& [slips, kind] : found) kinds.push_back(kind);
  return kinds;
}

}  // namespace inkling
