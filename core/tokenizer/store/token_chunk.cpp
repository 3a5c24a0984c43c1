#include "core/tokenizer/store/token_chunk.h"

#include <cassert>
#include <utility>

namespace inkling {
namespace {

// The tokens of some chunks, with their offsets in the document. It shrinks from either end.
class TokenRun {
 public:
  TokenRun(std::span<const TokenChunk* const> chunks, Offset start) : front_base_(start) {
    TokenCounts total;
    for (const TokenChunk* chunk : chunks) total = total + chunk->counts;
    front_ = chunks.data();
    back_ = chunks.data() + chunks.size();
    back_base_ = start + total.bytes;
    size_ = total.tokens;
    syntax_size_ = total.syntax;
  }

  bool empty() const { return size_ == 0; }
  std::uint32_t size() const { return size_; }
  std::uint32_t syntax_size() const { return syntax_size_; }

  Token front() {
    for (; front_index_ == (*front_)->tokens.size(); front_index_ = 0) {
      front_base_ += (*front_++)->counts.bytes;
    }
    return moved_by((*front_)->tokens[front_index_], front_base_);
  }
  Token back() {
    for (; back_index_ == 0; back_index_ = (*back_)->tokens.size()) {
      back_base_ -= (*--back_)->counts.bytes;
    }
    return moved_by((*back_)->tokens[back_index_ - 1], back_base_);
  }
  void drop_front() {
    drop(front());
    ++front_index_;
  }
  void drop_back() {
    drop(back());
    --back_index_;
  }

  // These need a token that is not trivia to be left.
  KindId front_kind() {
    while (front().trivia) drop_front();
    return front().kind;
  }
  KindId back_kind() {
    while (back().trivia) drop_back();
    return back().kind;
  }

 private:
  void drop(const Token& token) {
    assert(!empty());
    --size_;
    syntax_size_ -= token.trivia ? 0 : 1;
  }

  const TokenChunk* const* front_ = nullptr;
  const TokenChunk* const* back_ = nullptr;
  std::size_t front_index_ = 0;
  std::size_t back_index_ = 0;
  Offset front_base_ = 0;
  Offset back_base_ = 0;
  std::uint32_t size_ = 0;
  std::uint32_t syntax_size_ = 0;
};

Change changed_bytes(TokenRun& before, TokenRun& after, Change edit) {
  Change bytes = edit;
  Offset past_edit = 0;
  for (auto [run, edit_end] : {std::pair(&before, edit.old_end), std::pair(&after, edit.new_end)}) {
    if (run->empty()) continue;
    bytes.start = std::min(bytes.start, run->front().start);
    past_edit = std::max(past_edit, std::max(run->back().end, edit_end) - edit_end);
  }
  bytes.old_end += past_edit;
  bytes.new_end += past_edit;
  return bytes;
}

bool is_inside_token(TokenRun& before, TokenRun& after, Change edit) {
  if (before.size() != 1 || after.size() != 1) return false;
  const Token old = before.front();
  const Token now = after.front();
  return !old.trivia && !now.trivia && old.start == now.start && old.start <= edit.start &&
         old.end >= edit.old_end && old.end - edit.old_end == now.end - edit.new_end;
}

Change changed_kinds(TokenRun& before, TokenRun& after, std::uint32_t start) {
  const auto both_have_kinds = [&] { return before.syntax_size() > 0 && after.syntax_size() > 0; };
  for (; both_have_kinds() && before.front_kind() == after.front_kind(); ++start) {
    before.drop_front();
    after.drop_front();
  }
  while (both_have_kinds() && before.back_kind() == after.back_kind()) {
    before.drop_back();
    after.drop_back();
  }
  return {start, start + before.syntax_size(), start + after.syntax_size()};
}

}  // namespace

TokenChunk TokenChunk::of(ChainState state, std::span<const Token> tokens, Offset bytes,
                          Offset reach) {
  // Lookups search by end, and an edit is found by reach.
  assert(std::ranges::is_sorted(tokens, {}, &Token::end));
  assert(tokens.empty() || tokens.back().end <= bytes);
  assert(reach >= bytes);
  TokenCounts counts{
      .bytes = bytes, .tokens = static_cast<std::uint32_t>(tokens.size()), .reach = reach};
  for (const Token& token : tokens) {
    counts.syntax += token.trivia ? 0 : 1;
    counts.faults += token.is_valid() ? 0 : 1;
  }
  return {std::move(state), {tokens.begin(), tokens.end()}, counts};
}

std::uint32_t TokenChunk::syntax_before(std::uint32_t index) const {
  if (counts.syntax == counts.tokens) return index;
  return static_cast<std::uint32_t>(std::count_if(
      tokens.begin(), tokens.begin() + index, [](const Token& token) { return !token.trivia; }));
}

std::uint32_t TokenChunk::index_of_syntax(std::uint32_t syntax_index) const {
  assert(syntax_index < counts.syntax);
  if (counts.syntax == counts.tokens) return syntax_index;
  std::uint32_t index = 0;
  for (std::uint32_t seen = 0; seen <= syntax_index; ++index) seen += tokens[index].trivia ? 0 : 1;
  return index - 1;
}

TokenChange compare_chunks(std::span<const TokenChunk* const> before,
                           std::span<const TokenChunk* const> after, TokenCounts start,
                           Change edit) {
  TokenRun old_run(before, start.bytes);
  TokenRun new_run(after, start.bytes);
  const auto both_have_tokens = [&] { return !old_run.empty() && !new_run.empty(); };
  const std::uint32_t syntax_end = start.syntax + old_run.syntax_size();
  while (both_have_tokens() && old_run.front().end <= edit.start &&
         old_run.front() == new_run.front()) {
    old_run.drop_front();
    new_run.drop_front();
  }
  const std::uint32_t syntax_start = syntax_end - old_run.syntax_size();
  while (both_have_tokens() && old_run.back().start >= edit.old_end &&
         moved_by(old_run.back(), edit.new_end - edit.old_end) == new_run.back()) {
    old_run.drop_back();
    new_run.drop_back();
  }
  const Change bytes = changed_bytes(old_run, new_run, edit);
  const bool is_inside = is_inside_token(old_run, new_run, edit);
  return {bytes, changed_kinds(old_run, new_run, syntax_start), is_inside};
}

}  // namespace inkling
