#include "core/tokenizer/sweep.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <utility>

#include "core/text/utf8.h"

#if defined(__SSE2__)
#include <emmintrin.h>
#endif

namespace inkling {
namespace {

constexpr std::size_t kStreams = 8;
// No power of two, so that the streams do not fight over cache sets.
constexpr std::size_t kLongStride = 1088;
constexpr std::size_t kShortStride = 128;
constexpr std::size_t kShortFills = 3;
constexpr std::size_t kWindowBytes = kStreams * kLongStride;
constexpr std::size_t kMinSweptBytes = 128;

constexpr std::size_t kMaskBytes = 64;
// Events are found this far ahead. The work is lost if one of them bails.
constexpr std::size_t kBlockBytes = 8 * kMaskBytes;

// A bit for each of the next 64 events that is one.
std::uint64_t event_mask(const SweepTable::Event* events) {
  std::uint64_t mask = 0;
#if defined(__SSE2__)
  const auto* lanes = reinterpret_cast<const __m128i*>(events);
  for (std::size_t i = 0; i < 4; ++i) {
    // Saturation keeps every event that is not 0 from becoming 0.
    const __m128i packed =
        _mm_packs_epi16(_mm_loadu_si128(lanes + 2 * i), _mm_loadu_si128(lanes + 2 * i + 1));
    const int zeros = _mm_movemask_epi8(_mm_cmpeq_epi8(packed, _mm_setzero_si128()));
    mask |= static_cast<std::uint64_t>(zeros) << (16 * i);
  }
  return ~mask;
#else
  for (std::size_t i = 0; i < kMaskBytes; ++i) mask |= std::uint64_t{events[i] != 0} << i;
  return mask;
#endif
}

// For each byte of a mask, the places of its bits and their number.
struct BitPlaces {
  std::array<std::array<std::uint16_t, 8>, 256> places{};
  std::array<std::uint8_t, 256> counts{};

  constexpr BitPlaces() {
    for (unsigned byte = 0; byte < 256; ++byte) {
      for (std::uint16_t bit = 0; bit < 8; ++bit) {
        if (((byte >> bit) & 1U) != 0) places[byte][counts[byte]++] = bit;
      }
    }
  }
};
constexpr BitPlaces kBitPlaces;

// Writes eight places, of which those of the byte's bits come first.
void write_places(std::uint8_t byte, std::size_t base, std::uint16_t* out) {
#if defined(__SSE2__)
  const __m128i places =
      _mm_loadu_si128(reinterpret_cast<const __m128i*>(kBitPlaces.places[byte].data()));
  _mm_storeu_si128(reinterpret_cast<__m128i*>(out),
                   _mm_add_epi16(places, _mm_set1_epi16(static_cast<std::int16_t>(base))));
#else
  for (std::size_t i = 0; i < 8; ++i) {
    out[i] = static_cast<std::uint16_t>(kBitPlaces.places[byte][i] + base);
  }
#endif
}

}  // namespace

struct Sweep::Window {
  std::array<const SweepTable::Cell*, 256> columns;
  std::array<unsigned char, kWindowBytes> bytes;
  std::array<SweepTable::Event, kWindowBytes + kMaskBytes> events;
  std::array<std::uint16_t, kBlockBytes + 8> places;
  // Each stream's state at its end.
  std::array<SweepTable::State, kStreams> ends;

  // The fold expression unrolls the streams, so that their states stay in registers.
  template <std::size_t kStride, std::size_t... kStream>
  [[gnu::noinline]] void run_streams(std::size_t start, std::index_sequence<kStream...>) {
    std::array<std::size_t, kStreams> states = {(static_cast<void>(kStream), start)...};
    for (std::size_t at = 0; at < kStride; ++at) {
      ((states[kStream] = step(states[kStream], kStream * kStride + at)), ...);
    }
    ends = {static_cast<SweepTable::State>(states[kStream])...};
    for (std::size_t seam = kStride; seam < kStreams * kStride; seam += kStride) {
      events[seam] = SweepTable::kSeam;
    }
  }

  SweepTable::State step(std::size_t state, std::size_t at) {
    const SweepTable::Cell cell = columns[bytes[at]][state];
    events[at] = static_cast<SweepTable::Event>(cell >> 16);
    return static_cast<SweepTable::State>(cell);
  }
};

Sweep::Sweep(const Lexicon& lexicon)
    : alphabet_(lexicon.automaton().alphabet), table_(lexicon.sweep_table()) {}

Sweep::~Sweep() = default;

void Sweep::run(Cursor& cursor, ModeStack& modes) {
  if (cursor.position() < start_ + size_) {
    repair(cursor.position() - start_, start_state(cursor, modes));
  } else if (!fill(cursor, modes)) {
    return;
  }
  // A token that fills a whole window is the matcher's.
  while (harvest(cursor, modes) && cursor.position() > start_ && fill(cursor, modes)) continue;
}

void Sweep::forget() {
  start_ = size_ = fill_count_ = 0;
}

bool Sweep::fill(const Cursor& cursor, const ModeStack& modes) {
  const std::string_view text = cursor.rest();
  if (text.size() < kMinSweptBytes) return false;
  if (!window_) {
    window_ = std::make_unique<Window>();
    window_->columns = table_.columns();
  }
  const bool is_long = ++fill_count_ > kShortFills && text.size() > kWindowBytes * 3 / 4;
  stride_ = is_long ? kLongStride : kShortStride;
  start_ = cursor.position();
  size_ = std::min(text.size(), kStreams * stride_);
  translate(text);
  const SweepTable::State state = start_state(cursor, modes);
  if (is_long) {
    window_->run_streams<kLongStride>(state, std::make_index_sequence<kStreams>());
  } else {
    window_->run_streams<kShortStride>(state, std::make_index_sequence<kStreams>());
  }
  return true;
}

void Sweep::translate(std::string_view text) {
  unsigned char* const bytes = window_->bytes.data();
  std::memcpy(bytes, text.data(), size_);
  for (std::size_t at = 0; at < size_;) {
    at = skip_ascii(text.substr(0, size_), at);
    for (; at < size_ && bytes[at] >= 0x80;) {
      const Decoded decoded = decode_utf8(text, at);
      bytes[at] = decoded.truncated ? SweepTable::kBailByte
                                    : table_.byte_for(alphabet_.letter_of(decoded.code_point));
      const std::size_t end = std::min(at + decoded.size, size_);
      while (++at < end) bytes[at] = SweepTable::kContinuationByte;
    }
  }
}

// Equal events leave equal states, so the record is right from there on. Nothing past a bail is
// read before the next repair.
void Sweep::repair(std::size_t at, SweepTable::State state) {
  Window& window = *window_;
  for (const std::size_t size = size_; at < size; ++at) {
    const SweepTable::Event recorded = window.events[at];
    state = window.step(state, at);
    const SweepTable::Event event = window.events[at];
    // One test for both, as a branch on the event alone would be mispredicted at each token.
    const bool agrees = (event | 0x10000U * (event == 0 ? 1U : 0U)) == recorded;
    if (agrees || event == SweepTable::kBail) return;
  }
}

bool Sweep::harvest(Cursor& cursor, ModeStack& modes) {
  Window& window = *window_;
  Batch& batch = cursor.batch();
  const Token* const blanks = table_.tokens();
  const std::size_t first = cursor.position() - start_;
  const std::size_t limit = first + std::min(cursor.room() + 1, size_ - first);
  // Adding this to a place gives its offset in the batch.
  const auto shift = static_cast<Offset>(start_ - batch.start);

  Token* const first_token = batch.make_room(limit - first + 1);
  Token* out = first_token;
  Offset boundary = static_cast<Offset>(first) + shift;
  bool has_bailed = false;
  for (std::size_t at = first; at < limit && !has_bailed;) {
    const std::size_t next_seam = (at / stride_ + 1) * stride_;
    if (window.events[at] == SweepTable::kSeam) repair(at, window.ends[at / stride_ - 1]);
    const std::size_t block_end = std::min({limit, next_seam, at + kBlockBytes});
    const std::uint16_t* const last = window.places.data() + gather(at, block_end);
    at = block_end;
    for (const std::uint16_t* place = window.places.data(); place != last; ++place) {
      const SweepTable::Event event = window.events[*place];
      const Offset end = *place + shift;
      *out = blanks[event >> SweepTable::kFlagBits];
      out->start = boundary;
      out->end = end;
      if ((event & SweepTable::kNeedsAttention) != 0) [[unlikely]] {
        const SweepTable::Ending& ending = table_.ending(event);
        has_bailed = event == SweepTable::kBail || !modes.has_room_for(ending.mode_changes);
        if (has_bailed) break;
        modes.apply(ending.mode_changes);
        if (modes.mode() != ending.next_mode) {
          const char before = cursor.rest()[*place - first - 1];
          out += event & SweepTable::kGivesToken;
          boundary = end;
          at = *place;
          repair(at, table_.start(modes.modes(), previous_of(static_cast<unsigned char>(before))));
          break;
        }
      }
      out += event & SweepTable::kGivesToken;
      boundary = end;
    }
  }

  // %text goes on if the token after it fails, and that is not known yet.
  if (out != first_token && out[-1].end == boundary && table_.is_text(out[-1])) {
    boundary = (--out)->start;
  }
  batch.resize(batch.tokens().size() + (out - first_token));
  cursor.skip(boundary - shift - first);
  cursor.looked_at(kLongestCharacter);
  return !has_bailed && limit == size_;
}

// Lists the places in [first, last) that have an event, and returns their number.
std::size_t Sweep::gather(std::size_t first, std::size_t last) {
  std::uint16_t* const places = window_->places.data();
  std::uint16_t* out = places;
  for (std::size_t at = first; at < last; at += kMaskBytes) {
    std::uint64_t mask = event_mask(window_->events.data() + at);
    if (last - at < kMaskBytes) mask &= (std::uint64_t{1} << (last - at)) - 1;
#pragma GCC unroll 8
    for (std::size_t bit = 0; bit < kMaskBytes; bit += 8) {
      const auto byte = static_cast<std::uint8_t>(mask >> bit);
      write_places(byte, at + bit, out);
      out += kBitPlaces.counts[byte];
    }
  }
  return out - places;
}

SweepTable::State Sweep::start_state(const Cursor& cursor, const ModeStack& modes) const {
  return table_.start(modes.modes(), previous_of(static_cast<unsigned char>(cursor.previous())));
}

}  // namespace inkling
