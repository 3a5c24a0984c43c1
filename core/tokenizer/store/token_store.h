// A document's tokens, kept current across edits.
//
// Tokens lie in chunks with relative offsets. A chunk keeps the chain's state at its start and how
// far its scan looked. After an edit, scanning restarts at the first chunk that looked at the
// edited bytes, and stops at the first old chunk whose state is met again. It leaves out
// the middle of long tokens: see `ChunkScanner`.
//
// Tokens have two numberings: the index counts all of them, and the syntax index leaves out trivia.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "core/text/deadline.h"
#include "core/text/range.h"
#include "core/tokenizer/chain.h"
#include "core/tokenizer/token.h"

namespace inkling {

class Text;

struct TokenChange {
  // Covers the edited text and every token that differs from before.
  Change bytes;
  // By syntax index, the tokens whose kinds differ. Empty if the parser would see the same input.
  Change kinds;
  // Only the text of one token changed, so all that lies between tokens is as it was.
  bool is_inside_token = false;
};

class TokenStore {
 public:
  // The store starts out not current: the first `advance` scans the whole text.
  explicit TokenStore(Chain chain);
  TokenStore(TokenStore&&) noexcept;
  TokenStore& operator=(TokenStore&&) noexcept;
  ~TokenStore();

  // Call it after each edit to the text, in bytes. It abandons a scan that is under way.
  void note_edit(Change edit);
  bool is_current() const;
  // Scans until the store is current, and returns what changed since it last was; or until the
  // deadline, and returns nothing.
  std::optional<TokenChange> advance(const Text& text, Deadline deadline);

  // The rest describes the text as it was when the store was last current.

  std::uint32_t size() const;
  Token at(std::uint32_t index) const;
  // Appends the tokens [first, last), clamped to the store.
  void read(std::uint32_t first, std::uint32_t last, std::vector<Token>& out) const;
  // The first token that ends after `offset`, or `size()`.
  std::uint32_t index_after(Offset offset) const;

  std::uint32_t syntax_size() const;
  // How many of the tokens before `index` are not trivia.
  std::uint32_t syntax_index(std::uint32_t index) const;
  // The inverse. Past the last such token it gives `size()`.
  std::uint32_t index_of_syntax(std::uint32_t syntax_index) const;
  // Fills `out` with kinds from that syntax index on, and returns how many there were.
  std::size_t read_kinds(std::uint32_t syntax_index, std::span<KindId> out) const;

  std::uint32_t fault_count() const;
  // The first invalid token at or after `index`, or `size()`.
  std::uint32_t next_fault(std::uint32_t index) const;

  // The tokens from `offset` on, if the text from there were just `typed`. They
  // show the mode and the indentation at that place. It costs a chunk, and needs a current store.
  std::vector<Token> tokens_if_typed(const Text& text, Offset offset, std::string_view typed) const;

  // How many tokens have been scanned over the store's life: the measure of an edit's cost.
  std::uint64_t tokens_scanned() const;
  // The same in bytes of text, which tells more where tokens are long.
  std::uint64_t bytes_scanned() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace inkling
