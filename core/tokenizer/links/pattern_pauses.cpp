// The part of `PatternLink` that lets a scan leave out the middle of a long token: see cuts.h.
#include <algorithm>
#include <array>

#include "core/tokenizer/links/pattern_link.h"

namespace inkling {

std::optional<Pause> PatternLink::pause(const Cursor& cursor) const {
  const bool is_search = length_ == cursor.rest().size();
  const std::string_view text = cursor.rest().substr(is_search ? 0 : length_);
  // Blank text may be a margin, and a diagnosis counts the backslashes at a token's end.
  if (text.size() < 2 * kUncutBytes || text.back() == '\\' ||
      text.substr(0, kUncutBytes).find_first_not_of(" \t\f\r\n") == std::string_view::npos) {
    return std::nullopt;
  }
  if (is_search) {
    if (phase_ == Phase::kMatch || phase_ == Phase::kUnknown) return std::nullopt;
    return Pause{search_, state_of_search(cursor), true};
  }
  const bool is_matching = !attempt_.is_done && attempt_.position == cursor.position() + length_;
  const auto state = is_matching ? matcher_.state_after(text.size()) : std::nullopt;
  if (!state) return std::nullopt;
  // Between two pauses with no long match yet, there is none to back up to.
  const bool has_long_match = matcher_.match().length >= kUncutBytes;
  return Pause{attempt_.walk, (std::uint64_t{*state} << 1) | (has_long_match ? 1 : 0)};
}

// It is a hash, as the states in the matcher's memo are.
std::uint64_t PatternLink::state_of_search(const Cursor& cursor) const {
  const bool is_body = phase_ == Phase::kBody;
  const std::array<std::uint64_t, 6> numbers = {
      static_cast<std::uint64_t>(phase_),
      static_cast<std::uint64_t>(previous_at(cursor, length_)),
      token_.kind,
      contest(),
      is_body ? open_count_ : 0,
      phase_ == Phase::kToQuote ? static_cast<unsigned char>(quote_) : 0U};
  std::uint64_t state = 0;
  const auto add = [&](std::uint64_t number) {
    state = (state ^ (state >> 29) ^ number) * 0x9E3779B97F4A7C15U + 1;
  };
  std::ranges::for_each(numbers, add);
  for (const std::string_view capture :
       {is_body ? capture_ : std::string_view(), modes_.capture()}) {
    add(capture.size());
    for (const unsigned char byte : capture) add(byte);
  }
  return state;
}

// The stepper tells more apart than the table, and the longest match may have been in a cut.
bool PatternLink::stands_with_cuts(const Cuts& cuts) const {
  const std::optional<std::uint64_t> last_cut = cuts.last_of(attempt_.walk);
  const std::size_t length = matcher_.match().length;
  return last_cut && !matcher_.has_left_table() &&
         (length < kUncutBytes || attempt_.position + length > *last_cut);
}

}  // namespace inkling
