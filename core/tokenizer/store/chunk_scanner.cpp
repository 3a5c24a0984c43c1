#include "core/tokenizer/store/chunk_scanner.h"

#include <algorithm>
#include <utility>

#include "core/text/text.h"

namespace inkling {
namespace {

// A scan takes more text at a time the longer it runs.
constexpr Offset kMinFeedBytes = 2048;
constexpr Offset kMaxFeedBytes = 64 << 10;
// A new waypoint lies at the end of a piece of the text, and not right before an old one.
constexpr Offset kWaypointGap = 2048;
constexpr Offset kLongestWaypointGap = 4 * kWaypointGap;

}  // namespace

ChunkScanner::ChunkScanner(Chain chain) : chain_(std::move(chain)) {
  chain_.offer_cuts(&cuts_);
}

void ChunkScanner::start(const ChainState& state, Offset position, std::optional<Ending> ending) {
  state_ = state;
  position_ = position;
  ending_ = ending;
  may_cut_ = true;
  restart_chain();
}

std::optional<TokenChunk> ChunkScanner::step(const Text& text, std::uint64_t stop) {
  if (!chain_.scan(batch_, stop)) {
    feed(text);
    if (!chain_.scan(batch_, stop)) return std::nullopt;
  }
  return finish_chunk();
}

void ChunkScanner::restart_chain() {
  chain_.restore(state_, position_);
  restored_at_ = fed_ = position_;
  cut_bytes_ = 0;
  cuts_ = {};
  passed_.reset();
}

void ChunkScanner::feed(const Text& text) {
  const Offset text_end = ending_ ? ending_->offset : text.size();
  if (const auto pause = std::exchange(cuts_.pause, std::nullopt)) pass_waypoint(*pause, text_end);

  const auto done = static_cast<Offset>(chain_.position() - restored_at_);
  Offset enough = fed_ + std::min(kMinFeedBytes + done, kMaxFeedBytes);
  Offset limit = text_end;
  if (chain_.is_slow()) {
    enough = fed_ + 1;
  } else if (fed_ - cut_bytes_ > chain_.position() + kUncutBytes) {
    enough = fed_ + kWaypointGap;
    const std::optional<Offset> next = waypoints_.first_after(fed_);
    if (next && *next <= fed_ + kLongestWaypointGap) enough = limit = std::min(*next, text_end);
  }
  do {
    if (fed_ == text_end) return chain_.push(ending_ ? ending_->text : "", true);
    const std::string_view piece = text.piece_at(fed_).substr(0, limit - fed_);
    chain_.push(piece, false);
    fed_ += static_cast<Offset>(piece.size());
    bytes_pushed_ += piece.size();
  } while (fed_ < enough);
}

void ChunkScanner::pass_waypoint(const Pause& pause, Offset text_end) {
  const bool is_same_walk = passed_ && passed_->walk == pause.walk;
  waypoints_.pass(is_same_walk ? std::optional(passed_->offset) : std::nullopt, fed_, pause.state);
  const Offset next = may_cut_ ? waypoints_.furthest_alike(fed_, text_end) : fed_;
  if (next > fed_) cuts_.add(fed_ - cut_bytes_, next - fed_, pause);
  cut_bytes_ += next - fed_;
  fed_ = next;
  passed_ = {pause.walk, fed_};
}

std::optional<TokenChunk> ChunkScanner::finish_chunk() {
  cuts_.pause.reset();
  if (!cuts_.hold(chain_.reach())) {
    may_cut_ = false;
    restart_chain();
    return std::nullopt;
  }
  const auto moved = [&](std::uint64_t position) {
    return static_cast<Offset>(cuts_.in_whole_text(position) - position_);
  };
  if (!cuts_.empty()) {
    for (Token& token : batch_.tokens()) {
      token.start = moved(batch_.start + token.start);
      token.end = moved(batch_.start + token.end);
    }
  }
  TokenChunk chunk =
      TokenChunk::of(std::exchange(state_, chain_.save()), batch_.tokens(),
                     moved(chain_.position()), moved(std::max(chain_.reach(), cuts_.reach())));
  position_ += chunk.counts.bytes;
  if (!cuts_.empty()) {
    // Reading that much again for every chunk would take quadratic time.
    if (fed_ - cut_bytes_ > chain_.position() + kMaxFeedBytes) may_cut_ = false;
    restart_chain();
  }
  return chunk;
}

}  // namespace inkling
