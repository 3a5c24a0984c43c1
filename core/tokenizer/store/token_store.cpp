#include "core/tokenizer/store/token_store.h"

#include <algorithm>
#include <cassert>
#include <utility>

#include "core/text/sum_list.h"
#include "core/text/text.h"
#include "core/tokenizer/store/chunk_scanner.h"
#include "core/tokenizer/store/token_chunk.h"

namespace inkling {
namespace {

// An edit scans a chunk or two, and a lookup walks through one.
constexpr Offset kTokenChunkBytes = 2048;
constexpr Offset kMinTokenChunkBytes = kTokenChunkBytes / 4;
constexpr Offset kMaxTokenChunkBytes = kTokenChunkBytes * 3 / 2;

using Chunks = SumList<TokenChunk>;

// The chunk in which `unit` comes to exceed `count`.
Chunks::Entry find_chunk(const Chunks& chunks, std::uint32_t TokenCounts::* unit,
                         std::uint32_t count) {
  return chunks.find([=](const TokenCounts& sum) { return sum.*unit > count; });
}

// Scans from the first chunk that an edit touched, until an old chunk can be kept.
class Rescan {
 public:
  Rescan(const Chunks& old, ChunkScanner& scanner, Change edit)
      : old_(old),
        scanner_(scanner),
        edit_(edit),
        first_(find_chunk(old, &TokenCounts::reach, edit.start)) {
    scanner_.start(first_.item != nullptr ? first_.item->state : ChainState(), first_.before.bytes);
    plan_chunk();
  }

  // True once it is done.
  bool run(const Text& text, Deadline deadline) {
    do {
      std::optional<TokenChunk> chunk = scanner_.step(text, stop_);
      if (!chunk) continue;
      // Only the last chunk may be empty, so every scan ends.
      assert(scanner_.is_at_end() || chunk->counts.bytes > 0);
      tokens_scanned_ += chunk->tokens.size();
      fresh_.push_back(std::move(*chunk));
      if (scanner_.is_at_end()) {
        last_ = old_.size();
        return true;
      }
      if (meets_old_chunk()) return true;
      if (has_only_looked_ahead()) skip_to_next_that_looked();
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
    for (auto& [index, chunk] : renewed_) chunks.replace(index, index + 1, {std::move(chunk)});
    return change;
  }

 private:
  // The end of the first old chunk, if it is yet to be passed and lies before the edit.
  std::optional<Offset> end_before_edit() const {
    if (first_.item == nullptr) return std::nullopt;
    const Offset end = first_.before.bytes + first_.item->counts.bytes;
    return end < edit_.start && end >= scanner_.position() ? std::optional(end) : std::nullopt;
  }

  // As a `/*` does that is never closed. The edit has changed at most how far it looks.
  bool has_only_looked_ahead() const {
    return fresh_.size() == 1 && end_before_edit() == scanner_.position() &&
           fresh_.front().tokens == first_.item->tokens &&
           old_.at(first_.index + 1).item->state == scanner_.state();
  }

  void skip_to_next_that_looked() {
    renewed_.emplace_back(first_.index, std::move(fresh_.front()));
    fresh_.clear();
    const Offset distance = edit_.start - scanner_.position();
    const auto has_looked = [&](const TokenCounts& sum) { return sum.reach > distance; };
    const Chunks::Entry next = old_.find_from(first_.index + 1, has_looked);
    // A skip that loses more than it saves could make the scan quadratic.
    const bool is_worth_it = next.before.bytes > scanner_.bytes_ahead();
    first_ = old_.at(is_worth_it ? next.index : first_.index + 1);
    if (is_worth_it) scanner_.start(first_.item->state, first_.before.bytes);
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
    if (const std::optional<Offset> end = end_before_edit(); end && fresh_.empty()) {
      stop_ = *end;
      return;
    }
    const std::uint64_t position = scanner_.position();
    const Chunks::Entry next = old_chunk_from(position + kMinTokenChunkBytes);
    const bool is_near =
        next.item != nullptr && new_start_of(next) <= position + kMaxTokenChunkBytes;
    stop_ = is_near ? new_start_of(next) : position + kTokenChunkBytes;
  }

  bool meets_old_chunk() {
    const Chunks::Entry next = old_chunk_from(scanner_.position());
    last_ = next.index;
    return next.item != nullptr && new_start_of(next) == scanner_.position() &&
           next.item->state == scanner_.state();
  }

  const Chunks& old_;
  ChunkScanner& scanner_;
  Change edit_;
  // The old chunks [first_, last_) give way to `fresh_`.
  Chunks::Entry first_;
  std::size_t last_ = 0;
  std::vector<TokenChunk> fresh_;
  // Earlier chunks with the same tokens and a new reach, by index.
  std::vector<std::pair<std::size_t, TokenChunk>> renewed_;

  // Where the chunk under way should end.
  std::uint64_t stop_ = 0;
  std::uint64_t tokens_scanned_ = 0;
};

}  // namespace

struct TokenStore::State {
  ChunkScanner scanner;
  Chunks chunks;
  // All edits since the store was last current.
  std::optional<Change> edit = Change{};
  std::optional<Rescan> rescan;
  std::uint64_t tokens_scanned = 0;
};

TokenStore::TokenStore(Chain chain) : state_(new State{ChunkScanner(std::move(chain))}) {}
TokenStore::TokenStore(TokenStore&&) noexcept = default;
TokenStore& TokenStore::operator=(TokenStore&&) noexcept = default;
TokenStore::~TokenStore() = default;

void TokenStore::note_edit(Change edit) {
  if (edit.empty()) return;
  state_->rescan.reset();
  state_->scanner.note_edit(edit);
  // Before the first scan there is nothing for an edit to be relative to.
  if (!state_->chunks.empty()) state_->edit = state_->edit.value_or(Change{}).then(edit);
}

bool TokenStore::is_current() const {
  return !state_->edit;
}

std::optional<TokenChange> TokenStore::advance(const Text& text, Deadline deadline) {
  State& state = *state_;
  if (is_current()) return TokenChange{};
  if (!state.rescan) state.rescan.emplace(state.chunks, state.scanner, *state.edit);
  const bool is_done = state.rescan->run(text, deadline);
  state.tokens_scanned += state.rescan->take_tokens_scanned();
  if (!is_done) return std::nullopt;

  const TokenChange change = std::move(*state.rescan).commit(state.chunks, text.size());
  assert(state.chunks.total().bytes == text.size());
  state.rescan.reset();
  state.edit.reset();
  // An idle document keeps no copy of its text.
  state.scanner.start({}, 0);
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
  // The scanner is idle, and each scan starts it afresh.
  ChunkScanner& scanner = state_->scanner;
  scanner.start(first.item->state, start, ChunkScanner::Ending{offset, typed});
  std::optional<TokenChunk> chunk;
  while (!chunk) chunk = scanner.step(text, UINT64_MAX);
  std::vector<Token> tokens;
  for (const Token& token : chunk->tokens) {
    const bool is_before = start + token.end <= offset && start + token.start < offset;
    if (!is_before) tokens.push_back(moved_by(token, start));
  }
  scanner.start({}, 0);
  return tokens;
}

std::uint64_t TokenStore::tokens_scanned() const {
  return state_->tokens_scanned;
}

std::uint64_t TokenStore::bytes_scanned() const {
  return state_->scanner.bytes_pushed();
}

}  // namespace inkling
