#include "core/tokenizer/special_index.h"

#include <algorithm>
#include <utility>

#include "core/text/unicode.h"
#include "core/text/utf8.h"

namespace inkling {
namespace {

// Room for the runs of delimiters between a special's words.
constexpr std::size_t kSpacingBytes = 128;

}  // namespace

SpecialIndex::SpecialIndex(const Grammar& grammar) : grammar_(grammar) {
  for (const Mode& mode : grammar.modes) {
    std::vector<Entry>& entries = entries_.emplace_back();
    for (const KindId kind : mode.rules) {
      const std::optional<Special>& special = grammar.tokens[kind].special;
      if (!special || special->text.empty()) continue;
      entries.push_back({fold_case(decode_utf8(special->text).code_point), entries.size(), kind});
      // A letter's other case can take up to three times its bytes.
      const std::size_t bytes = special->text.size() * (special->ignore_case ? 3 : 1);
      longest_prefix_ = std::max(longest_prefix_, bytes + (special->spaced ? kSpacingBytes : 0));
    }
    std::ranges::sort(entries, {}, [](const Entry& entry) {
      return std::pair(entry.folded_initial, entry.rank);
    });
  }
}

SpecialIndex::Comparison SpecialIndex::compare(ModeId mode, std::string_view text) const {
  Comparison best{.looked = kLongestCharacter};
  for (const Entry& entry : starting_like(mode, text)) {
    const Comparison one = compare_one(mode, entry.kind, text);
    if (one.length > best.length) {
      best.kind = one.kind;
      best.length = one.length;
    }
    best.is_prefix |= one.is_prefix;
    best.looked = std::max(best.looked, one.looked);
  }
  return best;
}

std::vector<KindId> SpecialIndex::candidates(ModeId mode, std::string_view typed) const {
  std::vector<KindId> kinds;
  if (typed.empty()) return kinds;
  for (const Entry& entry : starting_like(mode, typed)) {
    if (compare_one(mode, entry.kind, typed).is_prefix) kinds.push_back(entry.kind);
  }
  return kinds;
}

std::span<const SpecialIndex::Entry> SpecialIndex::starting_like(ModeId mode,
                                                                 std::string_view text) const {
  const auto found = std::ranges::equal_range(
      entries_[mode], fold_case(decode_utf8(text).code_point), {}, &Entry::folded_initial);
  return {found.begin(), found.end()};
}

SpecialIndex::Comparison SpecialIndex::compare_one(ModeId mode, KindId kind,
                                                   std::string_view text) const {
  const Special& special = *grammar_.tokens[kind].special;
  const CharSet& delimiters = grammar_.modes[mode].delimiters;
  text = text.substr(0, longest_prefix_ + kLongestCharacter);
  std::size_t at = 0;
  const auto take_if = [&](auto is_wanted) {
    if (at == text.size()) return false;
    const Decoded decoded = decode_utf8(text, at);
    if (!is_wanted(decoded.code_point)) return false;
    at += decoded.size;
    return true;
  };
  const auto is_spacing = [&](char32_t c) { return c == ' ' || delimiters.contains(c); };

  char32_t wanted = 0;
  for (std::size_t index = 0; index < special.text.size();) {
    const Decoded decoded = decode_utf8(special.text, index);
    index += decoded.size;
    const bool is_space = special.spaced && decoded.code_point == ' ';
    if (is_space && wanted == ' ') continue;
    wanted = decoded.code_point;
    const bool fits = is_space ? take_if(is_spacing) : take_if([&](char32_t c) {
      return c == wanted || (special.ignore_case && fold_case(c) == fold_case(wanted));
    });
    if (!fits) {
      return {.is_prefix = at == text.size() && at <= longest_prefix_,
              .looked = at + kLongestCharacter};
    }
    while (is_space && take_if(is_spacing)) continue;
  }
  if (!special.spaced) return {.kind = kind, .length = at, .looked = at};
  const std::size_t length = at;
  const auto is_word = [](char32_t c) { return word_characters().contains(c); };
  const bool is_whole = !is_word(wanted) || !take_if(is_word);
  return {.kind = kind,
          .length = is_whole && length <= longest_prefix_ ? length : 0,
          .looked = length + kLongestCharacter};
}

}  // namespace inkling
