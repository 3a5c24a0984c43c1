#include "core/tokenizer/store/token_store.h"

#include <algorithm>
#include <cassert>
#include <utility>

#include "core/text/sum_list.h"
#include "core/text/text.h"
#include "core/tokenizer/store/token_chunk.h"

namespace inkling {
namespace {

// An edit scans a chunk or two, and a lookup walks through one.
constexpr Offset kTokenChunkBytes = 2048;
constexpr Offset kMinTokenChunkBytes = kTokenChunkBytes / 4;
constexpr Offset kMaxTokenChunkBytes = kTokenChunkBytes * 3 / 2;
// A scan takes more text at a time the longer it runs.
constexpr std::size_t kMaxFeedBytes = std::size_t{64} << 10;

using Chunks = SumList<TokenChunk>;

// The chunk in which `unit` comes to exceed `count`.
Chunks::Entry find_chunk(const Chunks& chunks, std::uint32_t TokenCounts::* unit,
                         std::uint32_t count) {
  return chunks.find([=](const TokenCounts& sum) { return sum.*unit > count; });
}

// Scans from the first chunk that an edit touched, until an old chunk can be kept.
class Rescan {
 public:
  Rescan(const Chunks& old, Chain& chain, Change edit)
      : old_(old),
        chain_(chain),
        edit_(edit),
        first_(find_chunk(old, &TokenCounts::reach, edit.start)) {
    if (first_.item != nullptr) state_ = first_.item->state;
    fed_ = first_.before.bytes;
    chain_.restore(state_, fed_);
    plan_chunk();
  }

  // True once it is done.
  bool run(const Text& text, Batch& batch, Deadline deadline) {
    do {
      if (!chain_.scan(batch, stop_)) {
        feed(text);
        if (!chain_.scan(batch, stop_)) continue;
      }
      // Only the last chunk may be empty, so every scan ends.
      assert(batch.is_last || !batch.text.empty());
      tokens_scanned_ += batch.tokens().size();
      fresh_.push_back(TokenChunk::of(std::move(state_), batch, chain_.reach()));
      state_ = chain_.save();
      if (batch.is_last) {
        last_ = old_.size();
        return true;
      }
      if (meets_old_chunk()) return true;
      plan_chunk();
    } while (!deadline.has_passed());
    return false;
  }

  std::uint64_t take_tokens_scanned() { return std::exchange(tokens_scanned_, 0); }

  TokenChange commit(Chunks& chunks, Offset text_size) && {
    assert(first_.index <= last_ && last_ <= old_.size());
    std::vector<const TokenChunk*> before;
    std::vector<const TokenChunk*> after;
    before.reserve(last_ - first_.index);
    after.reserve(fresh_.size());
    for (std::size_t i = first_.index; i < last_; ++i) before.push_back(old_.at(i).item);
    for (const TokenChunk& chunk : fresh_) after.push_back(&chunk);
    const TokenChange change = compare_chunks(before, after, first_.before,
                                              old_.empty() ? Change{0, 0, text_size} : edit_);
    chunks.replace(first_.index, last_, std::move(fresh_));
    return change;
  }

 private:
  void feed(const Text& text) {
    const std::size_t done = chain_.position() - first_.before.bytes;
    const std::size_t wanted =
        chain_.is_slow() ? 1 : std::min(kTokenChunkBytes + done, kMaxFeedBytes);
    for (const std::size_t end = fed_ + wanted; fed_ < end;) {
      const std::string_view piece = text.piece_at(fed_);
      fed_ += static_cast<Offset>(piece.size());
      chain_.push(piece, piece.empty());
      if (piece.empty()) return;
    }
  }

  // The first old chunk that starts at or after `position` of the new text, and after the edit.
  Chunks::Entry old_chunk_from(std::uint64_t position) const {
    const Offset old_position =
        std::max(static_cast<Offset>(position), edit_.new_end) - edit_.new_end + edit_.old_end;
    const Chunks::Entry entry = find_chunk(old_, &TokenCounts::bytes, old_position);
    return entry.item == nullptr || entry.before.bytes == old_position ? entry
                                                                       : old_.at(entry.index + 1);
  }
  Offset new_start_of(const Chunks::Entry& entry) const {
    return entry.before.bytes - edit_.old_end + edit_.new_end;
  }

  void plan_chunk() {
    const std::uint64_t position = chain_.position();
    const Chunks::Entry next = old_chunk_from(position + kMinTokenChunkBytes);
    const bool is_near =
        next.item != nullptr && new_start_of(next) <= position + kMaxTokenChunkBytes;
    stop_ = is_near ? new_start_of(next) : position + kTokenChunkBytes;
  }

  bool meets_old_chunk() {
    const Chunks::Entry next = old_chunk_from(chain_.position());
    last_ = next.index;
    return next.item != nullptr && new_start_of(next) == chain_.position() &&
           next.item->state == state_;
  }

  const Chunks& old_;
  Chain& chain_;
  Change edit_;
  // The old chunks [first_, last_) give way to `fresh_`.
  Chunks::Entry first_;
  std::size_t last_ = 0;
  std::vector<TokenChunk> fresh_;

  // The chunk under way.
  ChainState state_;
  std::uint64_t stop_ = 0;
  Offset fed_ = 0;
  std::uint64_t tokens_scanned_ = 0;
};

}  // namespace

struct TokenStore::State {
  Chain chain;
  Chunks chunks;
  // All edits since the store was last current.
  std::optional<Change> edit = Change{};
  std::optional<Rescan> rescan;
  Batch batch;
  std::uint64_t tokens_scanned = 0;
};

TokenStore::TokenStore(Chain chain) : state_(new State{.chain = std::move(chain)}) {}
TokenStore::TokenStore(TokenStore&&) noexcept = default;
TokenStore& TokenStore::operator=(TokenStore&&) noexcept = default;
TokenStore::~TokenStore() = default;

void TokenStore::note_edit(Change edit) {
  if (edit.empty()) return;
  state_->rescan.reset();
  // Before the first scan there is nothing for an edit to be relative to.
  if (!state_->chunks.empty()) state_->edit = state_->edit.value_or(Change{}).then(edit);
}

bool TokenStore::is_current() const {
  return !state_->edit;
}

std::optional<TokenChange> TokenStore::advance(const Text& text, Deadline deadline) {
  State& state = *state_;
  if (is_current()) return TokenChange{};
  if (!state.rescan) state.rescan.emplace(state.chunks, state.chain, *state.edit);
  const bool is_done = state.rescan->run(text, state.batch, deadline);
  state.tokens_scanned += state.rescan->take_tokens_scanned();
  if (!is_done) return std::nullopt;

  const TokenChange change = std::move(*state.rescan).commit(state.chunks, text.size());
  assert(state.chunks.total().bytes == text.size());
  state.rescan.reset();
  state.edit.reset();
  // An idle document keeps no copy of its text.
  state.chain.restore({}, 0);
  return change;
}

std::uint32_t TokenStore::size() const {
  return state_->chunks.total().tokens;
}

Token TokenStore::at(std::uint32_t index) const {
  assert(index < size());
  const Chunks::Entry entry = find_chunk(state_->chunks, &TokenCounts::tokens, index);
  return moved_by(entry.item->tokens[index - entry.before.tokens], entry.before.bytes);
}

void TokenStore::read(std::uint32_t first, std::uint32_t last, std::vector<Token>& out) const {
  for (last = std::min(last, size()); first < last;) {
    const Chunks::Entry entry = find_chunk(state_->chunks, &TokenCounts::tokens, first);
    const auto from = std::span(entry.item->tokens).subspan(first - entry.before.tokens);
    const auto count = std::min<std::uint32_t>(from.size(), last - first);
    const auto added = out.insert(out.end(), from.begin(), from.begin() + count);
    std::for_each(added, out.end(),
                  [&](Token& token) { token = moved_by(token, entry.before.bytes); });
    first += count;
  }
}

std::uint32_t TokenStore::index_after(Offset offset) const {
  const Chunks::Entry entry = find_chunk(state_->chunks, &TokenCounts::bytes, offset);
  if (entry.item == nullptr) return entry.before.tokens;
  const std::vector<Token>& tokens = entry.item->tokens;
  const auto found = std::ranges::upper_bound(tokens, offset - entry.before.bytes, {}, &Token::end);
  return entry.before.tokens + static_cast<std::uint32_t>(found - tokens.begin());
}

std::uint32_t TokenStore::syntax_size() const {
  return state_->chunks.total().syntax;
}

std::uint32_t TokenStore::syntax_index(std::uint32_t index) const {
  const Chunks::Entry entry = find_chunk(state_->chunks, &TokenCounts::tokens, index);
  if (entry.item == nullptr) return entry.before.syntax;
  return entry.before.syntax + entry.item->syntax_before(index - entry.before.tokens);
}

std::uint32_t TokenStore::index_of_syntax(std::uint32_t syntax_index) const {
  const Chunks::Entry entry = find_chunk(state_->chunks, &TokenCounts::syntax, syntax_index);
  if (entry.item == nullptr) return entry.before.tokens;
  return entry.before.tokens + entry.item->index_of_syntax(syntax_index - entry.before.syntax);
}

std::size_t TokenStore::read_kinds(std::uint32_t syntax_index, std::span<KindId> out) const {
  std::uint32_t count = 0;
  while (count < out.size()) {
    const Chunks::Entry entry =
        find_chunk(state_->chunks, &TokenCounts::syntax, syntax_index + count);
    if (entry.item == nullptr) break;
    const std::vector<Token>& tokens = entry.item->tokens;
    std::size_t index = entry.item->index_of_syntax(syntax_index + count - entry.before.syntax);
    const std::size_t end = std::min<std::size_t>(
        out.size(), entry.before.syntax + entry.item->counts.syntax - syntax_index);
    for (; count < end; ++index) {
      out[count] = tokens[index].kind;
      count += tokens[index].trivia ? 0 : 1;
    }
  }
  return count;
}

std::uint32_t TokenStore::fault_count() const {
  return state_->chunks.total().faults;
}

std::uint32_t TokenStore::next_fault(std::uint32_t index) const {
  Chunks::Entry entry = find_chunk(state_->chunks, &TokenCounts::tokens, index);
  while (entry.item != nullptr) {
    const std::vector<Token>& tokens = entry.item->tokens;
    const auto found = std::find_if_not(
        tokens.begin() + (std::max(index, entry.before.tokens) - entry.before.tokens), tokens.end(),
        [](const Token& token) { return token.is_valid(); });
    if (found != tokens.end()) {
      return entry.before.tokens + static_cast<std::uint32_t>(found - tokens.begin());
    }
    entry = find_chunk(state_->chunks, &TokenCounts::faults,
                       entry.before.faults + entry.item->counts.faults);
  }
  return size();
}

std::vector<Token> TokenStore::tokens_if_typed(const Text& text, Offset offset,
                                               std::string_view typed) const {
  assert(is_current());
  const Chunks::Entry first = find_chunk(state_->chunks, &TokenCounts::reach, offset);
  assert(first.item != nullptr && "the last chunk has looked at the end of input");
  const Offset start = first.before.bytes;
  // The chain is idle, and each scan restores it first.
  Chain& chain = state_->chain;
  chain.restore(first.item->state, start);
  chain.push(text.slice({start, offset}).append(typed), true);
  Batch batch;
  chain.scan(batch, UINT64_MAX);
  std::vector<Token> tokens;
  for (const Token& token : batch.tokens()) {
    const bool is_before = start + token.end <= offset && start + token.start < offset;
    if (!is_before) tokens.push_back(moved_by(token, start));
  }
  chain.restore({}, 0);
  return tokens;
}

std::uint64_t TokenStore::tokens_scanned() const {
  return state_->tokens_scanned;
}

}  // namespace inkling
