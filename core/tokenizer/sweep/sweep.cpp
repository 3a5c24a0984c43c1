#include "core/tokenizer/sweep/sweep.h"

#include <algorithm>
#include <array>
#include <cassert>
#include <cstring>
#include <optional>
#include <span>
#include <utility>

#include "core/text/utf8.h"
#include "core/tokenizer/sweep/lanes.h"

namespace inkling {
namespace {

using SweepState = SweepTable::State;

// What `lanes::mask_below` takes at once.
constexpr std::size_t kMaskBytes = 64;
// The record is checked and read a block at a time. Seams lie between blocks.
constexpr std::size_t kSweptBlockBytes = 6 * kMaskBytes;
constexpr std::size_t kStreams = 8;
// No power of two, so that the streams do not fight over cache sets.
constexpr std::size_t kLongStride = 3 * kSweptBlockBytes;
constexpr std::size_t kShortStride = kSweptBlockBytes;
constexpr std::size_t kShortFills = 2;
constexpr std::size_t kWindowBytes = kStreams * kLongStride;
// The streams always run a whole window, so less text than this is quicker in a short one, and
// less than that in the matcher.
constexpr std::size_t kMinBytesForLongWindow = kWindowBytes * 2 / 3;
constexpr std::size_t kMinSweptBytes = 192;
static_assert(kWindowBytes <= UINT16_MAX, "a place in the window has 16 bits");

// Byte `i` of the result counts the bits in bytes 0 to `i` of the mask.
std::uint64_t running_counts(std::uint64_t mask) {
  mask -= (mask >> 1) & 0x5555555555555555U;
  mask = (mask & 0x3333333333333333U) + ((mask >> 2) & 0x3333333333333333U);
  return ((mask + (mask >> 4)) & 0x0F0F0F0F0F0F0F0FU) * 0x0101010101010101U;
}

// For each byte, the places of its bits.
constexpr auto kBitPlaces = [] {
  std::array<std::array<std::uint16_t, 8>, 256> places{};
  for (unsigned byte = 0; byte < 256; ++byte) {
    for (std::uint16_t bit = 0, count = 0; bit < 8; ++bit) {
      if (((byte >> bit) & 1U) != 0) places[byte][count++] = bit;
    }
  }
  return places;
}();

// Writes eight places, of which those of the byte's bits come first.
void write_places(std::uint8_t byte, std::size_t base, std::size_t bit, std::uint16_t* out) {
  lanes::add_to_eight(kBitPlaces[byte].data(), static_cast<std::uint16_t>(base),
                      static_cast<std::uint16_t>(bit), out);
}

// A token that changes the mode or the open brackets, by where it ends.
struct NotedSwitch {
  std::uint16_t place;
  std::uint16_t detail;
};

}  // namespace

struct Sweep::Window {
  std::array<const SweepState*, 256> columns;
  std::array<unsigned char, kWindowBytes> bytes;
  // The state after the byte `at` is at `at + 1`, so the one before it is at `at`.
  std::array<SweepState, 1 + kWindowBytes + kMaskBytes> states;
  std::array<std::uint16_t, kSweptBlockBytes + 8> places;
  std::array<NotedSwitch, kSweptBlockBytes + 1> switches;

  SweepState step(std::size_t state, std::size_t at) {
    return states[at + 1] = columns[bytes[at]][state];
  }

  // Two stores to one cache line cost little more than one.
  SweepState step_twice(std::size_t state, std::size_t at) {
    const SweepState first = columns[bytes[at]][state];
    const SweepState second = columns[bytes[at + 1]][first];
    states[at + 1] = first;
    return states[at + 2] = second;
  }

  // The fold expression unrolls the streams, so that their states stay in registers.
  template <std::size_t kStride, std::size_t... kStream>
  [[gnu::noinline]] void run_streams(std::size_t start, std::index_sequence<kStream...>) {
    std::array<std::size_t, kStreams> now = {(static_cast<void>(kStream), start)...};
    for (std::size_t at = 0; at < kStride; at += 2) {
      ((now[kStream] = step_twice(now[kStream], kStream * kStride + at)), ...);
    }
  }

  // Makes the record of [at, end) follow from the state before it.
  void repair(std::size_t at, std::size_t end) {
    for (SweepState state = states[at]; at < end; ++at) {
      const SweepState recorded = states[at + 1];
      state = step(state, at);
      if (state == recorded) return;
    }
  }

  // The places of the boundaries in [at, end).
  std::span<const std::uint16_t> find_boundaries(std::size_t at, std::size_t end,
                                                 SweepState limit) {
    std::uint16_t* out = places.data();
    for (; at < end; at += kMaskBytes) {
      std::uint64_t mask = lanes::mask_below(states.data() + at + 1, limit);
      if (end - at < kMaskBytes) mask &= (std::uint64_t{1} << (end - at)) - 1;
      // Each byte of the mask writes its places after those of the bytes before it.
      const std::uint64_t counts = running_counts(mask);
      const std::uint64_t counts_before = counts << 8;
#pragma GCC unroll 8
      for (std::size_t bit = 0; bit < kMaskBytes; bit += 8) {
        write_places(static_cast<std::uint8_t>(mask >> bit), at, bit,
                     out + static_cast<std::uint8_t>(counts_before >> bit));
      }
      out += counts >> (kMaskBytes - 8);
    }
    return {places.data(), out};
  }
};

// Turns boundaries into tokens. It trusts the table's guess at each switch, and notes the
// change to be checked afterwards: stopping for each would cost more than the tokens between.
class Sweep::Writer {
 public:
  // Adding `shift` to a place gives its offset in the batch.
  Writer(Token* out, NotedSwitch* notes, Offset shift, std::size_t first)
      : first_out_(out),
        out_(out),
        unfollowed_(out),
        first_note_(notes),
        note_(notes),
        shift_(shift),
        boundary_(static_cast<Offset>(first) + shift) {}

  template <bool kHasSwitches = true>
  void write(SweepTable::Ending ending, std::size_t place) {
    out_->start = boundary_;
    out_->end = boundary_ = static_cast<Offset>(place) + shift_;
    out_ = ending.finish(out_);
    if constexpr (kHasSwitches) {
      *note_ = {static_cast<std::uint16_t>(place), ending.detail()};
      note_ += ending.switch_count();
    }
  }

  // The hot loop. It stops at the first place whose ending is not settled.
  template <bool kHasSwitches>
  [[gnu::noinline]] const std::uint16_t* write_settled(const std::uint16_t* place,
                                                       const std::uint16_t* last,
                                                       const SweepState* states,
                                                       const SweepTable::Ending* endings) {
    Writer writer = *this;
    // Four are read before any is written. Where a token goes depends on the one before, and some
    // processors hold a load back until they know where each earlier store goes.
    for (; last - place >= 4; place += 4) {
      const std::array<std::size_t, 4> at = {place[0], place[1], place[2], place[3]};
      const std::array<SweepTable::Ending, 4> four = {
          endings[states[at[0]]], endings[states[at[1]]], endings[states[at[2]]],
          endings[states[at[3]]]};
      if (!(four[0] | four[1] | four[2] | four[3]).is_settled()) break;
#pragma GCC unroll 4
      for (std::size_t i = 0; i < 4; ++i) writer.write<kHasSwitches>(four[i], at[i]);
    }
    for (; place != last; ++place) {
      const SweepTable::Ending ending = endings[states[*place]];
      if (!ending.is_settled()) break;
      writer.write<kHasSwitches>(ending, *place);
    }
    out_ = writer.out_;
    note_ = writer.note_;
    boundary_ = writer.boundary_;
    return place;
  }

  // Makes the noted changes. At the first that was guessed wrong, it takes back the tokens after
  // it and gives its place.
  std::optional<std::size_t> follow_switches(const SweepTable& table, ModeStack& modes,
                                             Surroundings& surroundings) {
    for (const NotedSwitch noted : std::span(first_note_, std::exchange(note_, first_note_))) {
      const SweepTable::Switch& change = table.switch_of(noted.detail);
      modes.apply(change.changes);
      if (change.bracket) surroundings.follow_bracket(*change.bracket);
      if (modes.mode() == change.mode && surroundings.situation().inside == change.inside) continue;
      boundary_ = noted.place + shift_;
      while (out_ != first_out_ && out_[-1].end > boundary_) --out_;
      return noted.place;
    }
    return std::nullopt;
  }

  // %text goes on if the token after it fails, so a run of it cannot be the last token written.
  void take_back_text(const SweepTable& table) {
    if (out_ != first_out_ && out_[-1].end == boundary_ && table.is_text(out_[-1])) {
      boundary_ = (--out_)->start;
    }
  }

  // The tokens written since the last call.
  std::span<const Token> take_unfollowed() {
    assert(unfollowed_ <= out_);
    return {std::exchange(unfollowed_, out_), out_};
  }

  std::size_t count() const { return out_ - first_out_; }
  // Where the last token or noise ended, in the batch.
  Offset boundary() const { return boundary_; }

 private:
  Token* first_out_;
  Token* out_;
  Token* unfollowed_;
  NotedSwitch* first_note_;
  NotedSwitch* note_;
  Offset shift_;
  Offset boundary_;
};

// Takes the tokens of a filled window, from the cursor on. Its places count from the window's
// start.
class Sweep::Harvest {
 public:
  Harvest(Sweep& sweep, Cursor& cursor, ModeStack& modes, Surroundings& surroundings)
      : table_(sweep.table_),
        window_(*sweep.window_),
        cursor_(cursor),
        modes_(modes),
        surroundings_(surroundings),
        first_(cursor.position() - sweep.start_),
        // A token that ends with the room shows that only at the byte after it.
        limit_(first_ + std::min(cursor.room() + 1, sweep.size_ - first_)),
        reaches_window_end_(limit_ == sweep.size_),
        writer_(cursor.batch().make_room(limit_ - first_ + 1), window_.switches.data(),
                static_cast<Offset>(sweep.start_ - cursor.batch().start), first_) {
    assert(sweep.start_ <= cursor.position() && first_ < sweep.size_);
  }

  // True if it stopped only because the window ended.
  bool run() {
    const Offset start = writer_.boundary();
    std::size_t at = restart_at(first_);
    while (at < limit_) at = take_block(at);
    writer_.take_back_text(table_);
    surroundings_.follow_last_of(writer_.take_unfollowed());

    Batch& batch = cursor_.batch();
    batch.resize(batch.tokens().size() + writer_.count());
    cursor_.skip(writer_.boundary() - start);
    cursor_.looked_at(kLongestCharacter);
    return at != kBailed && reaches_window_end_;
  }

 private:
  // In the place of a place: the next token is the matcher's.
  static constexpr std::size_t kBailed = SIZE_MAX;

  // Records that a token starts at `at`, in the true mode and situation. The repair spreads that.
  std::size_t restart_at(std::size_t at) {
    surroundings_.follow_last_of(writer_.take_unfollowed());
    window_.states[at] =
        table_.start(modes_.modes(), surroundings_.situation(), previous_at(cursor_, at - first_));
    return at;
  }

  // Writes the tokens that end in the rest of the block, and returns where to go on.
  std::size_t take_block(std::size_t at) {
    const std::size_t block_end = (at / kSweptBlockBytes + 1) * kSweptBlockBytes;
    window_.repair(at, block_end);
    const std::span<const std::uint16_t> boundaries =
        window_.find_boundaries(at, std::min(block_end, limit_), table_.boundary_count());
    const std::uint16_t* const last = boundaries.data() + boundaries.size();
    for (const std::uint16_t* next = boundaries.data();; ++next) {
      next = write_settled(next, last);
      if (const auto misled = writer_.follow_switches(table_, modes_, surroundings_))
        return restart_at(*misled);
      if (next == last) return block_end;
      if (!write_unsettled(*next)) return kBailed;
    }
  }

  const std::uint16_t* write_settled(const std::uint16_t* next, const std::uint16_t* last) {
    const SweepState* const states = window_.states.data();
    return table_.has_switches()
               ? writer_.write_settled<true>(next, last, states, table_.endings())
               : writer_.write_settled<false>(next, last, states, table_.endings());
  }

  // The byte after a token settles a lookahead of one character. False if it takes more than that.
  bool write_unsettled(std::size_t boundary) {
    SweepTable::Ending ending = table_.endings()[window_.states[boundary]];
    if (ending.care() == SweepTable::Care::kDependsOnNextByte) {
      ending = table_.ending_before(ending, window_.bytes[boundary]);
    }
    if (ending.is_settled()) writer_.write(ending, boundary);
    return ending.is_settled();
  }

  const SweepTable& table_;
  Window& window_;
  Cursor& cursor_;
  ModeStack& modes_;
  Surroundings& surroundings_;
  // Boundaries count in [first_, limit_).
  const std::size_t first_;
  const std::size_t limit_;
  const bool reaches_window_end_;
  Writer writer_;
};

Sweep::Sweep(const Lexicon& lexicon)
    : alphabet_(lexicon.automaton().alphabet), table_(lexicon.sweep_table()) {}

Sweep::~Sweep() = default;

void Sweep::run(Cursor& cursor, ModeStack& modes, Surroundings& surroundings) {
  // The table does not know that line ends before the first token do not count.
  if (surroundings.matter() && !surroundings.has_token()) return;
  if (cursor.position() >= start_ + size_ && !fill(cursor, modes, surroundings.situation())) return;
  do {
    // Only the matcher checks the limit on depth.
    if (modes.depth() + kWindowBytes * SweepTable::kMaxModeChanges > kMaxDocumentDepth) return;
    if (!Harvest(*this, cursor, modes, surroundings).run()) return;
    // A token that fills a whole window is the matcher's.
  } while (cursor.position() > start_ && fill(cursor, modes, surroundings.situation()));
}

void Sweep::forget() {
  start_ = size_ = fill_count_ = 0;
}

bool Sweep::fill(const Cursor& cursor, const ModeStack& modes, Situation situation) {
  const std::string_view text = cursor.rest();
  if (text.size() < kMinSweptBytes) return false;
  if (!window_) {
    window_ = std::make_unique<Window>();
    window_->columns = table_.columns();
  }
  const bool is_long = ++fill_count_ > kShortFills && text.size() > kMinBytesForLongWindow;
  start_ = cursor.position();
  size_ = std::min(text.size(), kStreams * (is_long ? kLongStride : kShortStride));
  translate(text);
  // Most text is in the outer mode, so that is the best guess for the later streams.
  const ModeId outer = modes.modes().under == 0 ? 0 : modes.mode();
  const SweepState guess =
      table_.start({outer, outer}, outer == 0 ? Situation{} : situation, Previous::kOther);
  if (is_long) {
    window_->run_streams<kLongStride>(guess, std::make_index_sequence<kStreams>());
  } else {
    window_->run_streams<kShortStride>(guess, std::make_index_sequence<kStreams>());
  }
  return true;
}

// The table reads a byte for each byte. A character past ASCII becomes one byte for its letter, and
// then bytes that change no state.
void Sweep::translate(std::string_view text) {
  unsigned char* const bytes = window_->bytes.data();
  std::memcpy(bytes, text.data(), size_);
  for (std::size_t at = 0; at < size_;) {
    at = skip_ascii(text.substr(0, size_), at);
    while (at < size_ && bytes[at] >= SweepTable::kFirstNonAscii) {
      const Decoded decoded = decode_utf8(text, at);
      bytes[at] = decoded.truncated ? SweepTable::kBailByte
                                    : table_.byte_for(alphabet_.letter_of(decoded.code_point));
      const std::size_t end = std::min(at + decoded.size, size_);
      while (++at < end) bytes[at] = SweepTable::kContinuationByte;
    }
  }
}

}  // namespace inkling
