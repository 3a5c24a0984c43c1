// A link is one tokenizer in a chain. The chain offers each position to its links in order, until
// one of them consumes something.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>
#include <utility>

#include "core/tokenizer/batch.h"
#include "core/tokenizer/token.h"

namespace inkling {

class Cuts;

// Where a suspended link wants to go on. Both numbers mean what the link likes.
struct Resumption {
  std::uint32_t point = 0;
  std::uint64_t argument = 0;
};

// A link's view of the input. Lengths and distances count bytes from the current position.
class Cursor {
 public:
  // The byte `distance` ahead, or nothing if the input so far ends before it. A document scans
  // again when a byte that was peeked at changes.
  std::optional<char> peek(std::size_t distance = 0) {
    looked_at(distance + 1);
    return distance < rest_.size() ? std::optional(rest_[distance]) : std::nullopt;
  }
  // All the input so far. A link that reads this must say how far, with `looked_at`.
  std::string_view rest() const { return rest_; }
  // One more than the size of `rest()` says that the link saw the end of input.
  void looked_at(std::size_t length) { reach_ = std::max(reach_, position_ + length); }

  // No more input will come: `rest()` is all there is.
  bool is_final() const { return final_; }
  bool at_line_start() const {
    return previous_ == '\n' || (previous_ == '\r' && !rest_.starts_with('\n'));
  }
  // The byte before the one `distance` ahead; LF at the start of the input.
  unsigned char before(std::size_t distance = 0) const {
    return static_cast<unsigned char>(distance == 0 ? previous_ : rest_[distance - 1]);
  }
  // Nothing comes before, or only a byte order mark.
  bool at_input_start() const { return position_ == input_start_; }
  // From the start of the whole input.
  std::uint64_t position() const { return position_; }

  // No other link takes turns, so this one may run on instead of yielding after a token or noise.
  bool is_alone() const { return alone_; }
  // How far a link may run on: it yields once this is 0.
  std::size_t room() const { return alone_ && stop_ > position_ ? stop_ - position_ : 0; }

  // Consumes `length` bytes as a token. Its other fields can be set through the result.
  Token& give(KindId kind, std::size_t length) {
    const auto start = static_cast<Offset>(position_ - batch_->start);
    skip(length);
    return batch_->add(
        Token{.start = start, .end = static_cast<Offset>(start + length), .kind = kind});
  }
  // Consumes `length` bytes as noise.
  void skip(std::size_t length) {
    if (length == 0) return;
    previous_ = rest_[length - 1];
    rest_.remove_prefix(length);
    position_ += length;
  }
  // For a link that writes many tokens at once, and then skips their text.
  Batch& batch() { return *batch_; }

  // Call it, then return. Before the link has consumed or given anything, it asks for more input;
  // after, it asks for another turn at once. No other link runs in between.
  void suspend(Resumption resumption = {}) { suspension_ = resumption; }
  // What the link suspended with, when this turn resumes it.
  const std::optional<Resumption>& resumption() const { return resumption_; }

  // For the built-in links. Null unless a token store may cut stretches out of long tokens.
  Cuts* cuts() const { return cuts_; }

 private:
  friend class Chain;

  std::string_view rest_;
  std::uint64_t position_ = 0;
  std::uint64_t input_start_ = UINT64_MAX;
  std::uint64_t stop_ = 0;
  std::uint64_t reach_ = 0;
  Batch* batch_ = nullptr;
  Cuts* cuts_ = nullptr;
  std::optional<Resumption> suspension_;
  std::optional<Resumption> resumption_;
  char previous_ = '\n';
  bool final_ = false;
  bool alone_ = false;
};

// What a link remembers between tokens, as any value that has `==`. It must not hold positions.
class LinkState {
 public:
  LinkState() = default;

  template <typename Value>
  static LinkState of(Value value) {
    LinkState state;
    state.value_ = std::make_shared<const Value>(std::move(value));
    state.equal_ = [](const void* left, const void* right) {
      return *static_cast<const Value*>(left) == *static_cast<const Value*>(right);
    };
    return state;
  }

  // The value given to `of`, which had this type; or a default one for an empty state.
  template <typename Value>
  Value get() const {
    return value_ ? *static_cast<const Value*>(value_.get()) : Value{};
  }

  bool operator==(const LinkState& other) const {
    return value_ == other.value_ ||
           (value_ && other.value_ && equal_(value_.get(), other.value_.get()));
  }

 private:
  std::shared_ptr<const void> value_;
  bool (*equal_)(const void*, const void*) = nullptr;
};

class Link {
 public:
  virtual ~Link() = default;

  // One turn: give a token, skip noise, suspend, or do nothing and let the next link try. At the
  // end of input `rest()` is empty, and links have turns until none gives a token.
  virtual void scan(Cursor& cursor) = 0;
  // False for a link that only revises.
  virtual bool takes_turns() const { return true; }

  // For a link whose tokens depend on those of the links after it, as indentation does. It may
  // change the batch's tokens, keeping them in order and within the batch's text.
  virtual void revise(Batch& /*batch*/) {}
  // True after `revise` if the link has kept the tokens, to see a few more first. The next batch
  // that it gets starts where that one did, and holds only the new tokens. It cannot keep the last.
  virtual bool is_waiting() const { return false; }

  // True if it would do the same with the middle of another link's long token left out. An edit
  // inside such a token scans all of it, unless every link of the chain says so.
  virtual bool allows_cuts() const { return false; }

  // Called only while the link is neither suspended nor waiting.
  virtual LinkState save() { return {}; }
  // Also abandons a suspended scan: the input may now be another.
  virtual void restore(const LinkState& /*state*/) {}
};

}  // namespace inkling
