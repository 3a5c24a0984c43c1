#include "core/tokenizer/chain.h"

#include <algorithm>
#include <cassert>
#include <utility>

#include "core/text/utf8.h"
#include "core/tokenizer/incomplete.h"
#include "core/tokenizer/lexicon.h"

namespace inkling {
namespace {

// A batch's tokens and text stay in the processor's cache.
constexpr std::size_t kBatchBytes = std::size_t{32} << 10;
constexpr std::size_t kMaxIdleBufferBytes = std::size_t{16} << 10;

}  // namespace

Chain::Chain(std::shared_ptr<const Lexicon> lexicon, std::vector<std::unique_ptr<Link>> links)
    : lexicon_(std::move(lexicon)), links_(std::move(links)), waiting_from_(links_.size()) {
  for (const std::unique_ptr<Link>& link : links_) {
    if (link->takes_turns()) turns_.push_back(link.get());
  }
  cursor_.alone_ = turns_.size() == 1;
}

void Chain::push(std::string_view piece, bool is_final) {
  // Moving no more than is dropped keeps the copying linear.
  const std::size_t unneeded = keep_from_ - buffer_start_;
  if (2 * unneeded >= buffer_.size()) {
    buffer_.erase(0, unneeded);
    buffer_start_ = keep_from_;
  }
  buffer_ += piece;
  cursor_.final_ = is_final;
}

bool Chain::pull(Batch& batch) {
  while (!finished_) {
    open(batch);
    // A waiting link gets a token at a time, so that the batch ends as soon as it can.
    cursor_.stop_ = position() + (is_waiting_ ? 1 : kBatchBytes);
    const Progress progress = run();
    if (close(batch, progress == Progress::kFinished)) {
      release_held(batch);
      hold_back(batch);
      if (!batch.tokens().empty()) return true;
    }
    if (progress == Progress::kStarved) break;
  }
  return false;
}

bool Chain::scan(Batch& batch, std::uint64_t stop) {
  Progress progress = Progress::kStopped;
  do {
    if (!batch_is_open_) open(batch);
    cursor_.batch_ = &batch;
    cursor_.stop_ = std::max(stop, batch.start + 1);
    progress = run();
    if (progress == Progress::kStarved) return false;
  } while (!close(batch, progress == Progress::kFinished));
  keep_from_ = position();
  return true;
}

bool Chain::is_slow() const {
  return lexicon_ && lexicon_->automaton().is_cut_short;
}

void Chain::offer_cuts(Cuts* cuts) {
  if (cursor_.alone_ && std::ranges::all_of(links_, &Link::allows_cuts)) cursor_.cuts_ = cuts;
}

ChainState Chain::save() {
  assert(!suspended_ && !is_waiting_);
  ChainState state{at_input_start_, is_line_end(cursor_.previous_) ? cursor_.previous_ : ' '};
  for (std::size_t i = 0; i < links_.size(); ++i) {
    LinkState saved = links_[i]->save();
    if (saved == LinkState()) continue;
    state.links.resize(links_.size());
    state.links[i] = std::move(saved);
  }
  return state;
}

void Chain::restore(const ChainState& state, std::uint64_t position) {
  for (std::size_t i = 0; i < links_.size(); ++i) {
    links_[i]->restore(state.links.empty() ? LinkState() : state.links[i]);
  }
  at_input_start_ = state.at_input_start;
  cursor_.previous_ = state.previous;
  cursor_.input_start_ = UINT64_MAX;
  cursor_.position_ = buffer_start_ = keep_from_ = position;
  cursor_.final_ = batch_is_open_ = finished_ = is_waiting_ = false;
  std::ranges::fill(waiting_from_, std::nullopt);
  cursor_.suspension_.reset();
  suspended_.reset();
  held_.clear();
  buffer_.clear();
  if (buffer_.capacity() > kMaxIdleBufferBytes) buffer_.shrink_to_fit();
}

void Chain::open(Batch& batch) {
  batch.resize(0);
  batch.start = position();
  if (!is_waiting_) cursor_.reach_ = position();
  cursor_.batch_ = &batch;
  batch_is_open_ = true;
}

Chain::Progress Chain::run() {
  cursor_.rest_ = buffered_from(position());
  if (at_input_start_ && !skip_byte_order_mark()) return Progress::kStarved;
  while (true) {
    if (!suspended_) {
      if (position() >= cursor_.stop_) return Progress::kStopped;
      if (cursor_.rest_.empty() && !cursor_.final_) return Progress::kStarved;
    }
    if (offer_position()) continue;
    if (suspended_) return Progress::kStarved;
    if (cursor_.rest_.empty()) return cursor_.final_ ? Progress::kFinished : Progress::kStarved;

    // No link wants this character.
    const Decoded decoded = decode_utf8(cursor_.rest_);
    if (decoded.truncated && !cursor_.final_) return Progress::kStarved;
    cursor_.looked_at(kLongestCharacter);
    cursor_.give(kInvalidKind, decoded.size).fault = Fault::kUnknown;
  }
}

bool Chain::skip_byte_order_mark() {
  cursor_.looked_at(kByteOrderMark.size());
  if (cursor_.rest_.starts_with(kByteOrderMark)) {
    cursor_.skip(kByteOrderMark.size());
    cursor_.previous_ = '\n';
  } else if (kByteOrderMark.starts_with(cursor_.rest_) && !cursor_.final_) {
    return false;
  }
  at_input_start_ = false;
  cursor_.input_start_ = position();
  return true;
}

// True if a link consumed or gave something.
bool Chain::offer_position() {
  const std::uint64_t start = position();
  const std::size_t count = cursor_.batch_->tokens().size();
  for (std::size_t turn = suspended_.value_or(0); turn < turns_.size(); ++turn) {
    cursor_.resumption_ = std::exchange(cursor_.suspension_, std::nullopt);
    turns_[turn]->scan(cursor_);
    suspended_ = cursor_.suspension_ ? std::optional(turn) : std::nullopt;
    if (position() != start || cursor_.batch_->tokens().size() != count) return true;
    if (suspended_ && !cursor_.final_) return false;
    // It may have asked for input that will never come.
    suspended_.reset();
    cursor_.suspension_.reset();
  }
  return false;
}

// False if a link has kept the tokens, and waits for more.
bool Chain::close(Batch& batch, bool is_last) {
  batch.text = buffered_from(batch.start).substr(0, position() - batch.start);
  batch.is_last = finished_ = is_last;
  batch_is_open_ = false;
  // Whether a CR ends a line, or the input ends, depends on the next byte.
  cursor_.looked_at(1);
  for (std::size_t i = links_.size(); i-- > 0;) {
    if (const auto start = std::exchange(waiting_from_[i], std::nullopt))
      start_earlier(batch, *start);
    links_[i]->revise(batch);
    is_waiting_ = links_[i]->is_waiting();
    if (!is_waiting_) continue;
    assert(!is_last);
    waiting_from_[i] = batch.start;
    batch.resize(0);
    return false;
  }
  return true;
}

void Chain::start_earlier(Batch& batch, std::uint64_t start) const {
  const auto shift = static_cast<Offset>(batch.start - start);
  for (Token& token : batch.tokens()) token = moved_by(token, shift);
  batch.start = start;
  batch.text = buffered_from(start).substr(0, position() - start);
}

void Chain::release_held(Batch& batch) {
  if (held_.empty()) return;
  start_earlier(batch, keep_from_);
  held_.insert(held_.end(), batch.tokens().begin(), batch.tokens().end());
  batch.resize(0);
  for (const Token& token : held_) batch.add(token);
  held_.clear();
}

// Tokens that the input so far would mark are marked if it has ended, and held back if not.
void Chain::hold_back(Batch& batch) {
  keep_from_ = position();
  if (!lexicon_) return;
  const std::span<Token> tokens = batch.tokens();
  const std::string_view text = buffered_from(batch.start);
  const std::span<Token> marked = tokens.subspan(
      first_marked(*lexicon_, tokens, cursor_.final_ ? text : whole_characters(text)));
  if (marked.empty()) return;
  if (batch.is_last) {
    for (Token& token : marked) token.partial = token.start != token.end;
    return;
  }
  const Offset start = marked.front().start;
  for (const Token& token : marked) held_.push_back(moved_by(token, -start));
  keep_from_ = batch.start + start;
  batch.resize(tokens.size() - marked.size());
  batch.text = batch.text.substr(0, start);
}

std::string_view Chain::buffered_from(std::uint64_t position) const {
  assert(position >= buffer_start_);
  return std::string_view(buffer_).substr(position - buffer_start_);
}

ChainBuilder ChainBuilder::then_factory(LinkFactory factory) const {
  ChainBuilder longer = *this;
  longer.factories_.push_back(std::move(factory));
  return longer;
}

ChainBuilder ChainBuilder::then(const ChainBuilder& other) const {
  ChainBuilder longer = *this;
  longer.factories_.insert(longer.factories_.end(), other.factories_.begin(),
                           other.factories_.end());
  return longer;
}

Chain ChainBuilder::build(const std::shared_ptr<const Lexicon>& lexicon) const {
  std::vector<std::unique_ptr<Link>> links;
  for (const LinkFactory& factory : factories_) {
    if (std::unique_ptr<Link> link = factory(lexicon)) links.push_back(std::move(link));
  }
  return {lexicon, std::move(links)};
}

}  // namespace inkling
