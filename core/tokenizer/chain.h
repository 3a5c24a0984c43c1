// A chain of links that turns pushed input into tokens. Where the input is cut into pieces never
// changes the tokens, and the chain keeps only the bytes that it still needs.
//
//   chain.push(piece, is_final);
//   while (chain.pull(batch)) use(batch.tokens());
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/tokenizer/batch.h"
#include "core/tokenizer/link.h"

namespace inkling {

class Lexicon;

// Everything that decides the tokens from some position on, apart from the text there.
struct ChainState {
  bool at_input_start = true;
  // LF, CR, or a space for any other byte.
  char previous = '\n';
  // Empty if no link has a state.
  std::vector<LinkState> links;

  bool operator==(const ChainState&) const = default;
};

class Chain {
 public:
  Chain(std::shared_ptr<const Lexicon> lexicon, std::vector<std::unique_ptr<Link>> links);

  // Copies the piece. The last one, which may be empty, is marked final.
  void push(std::string_view piece, bool is_final);

  // Fills the batch with the next tokens, marked where the end of input makes them incomplete.
  // False if there are none until more input comes, or none left.
  bool pull(Batch& batch);

  // The rest is for token stores, and is not to be mixed with `pull`.

  // Fills the batch with unmarked tokens, up to the first boundary at or after `stop` or to the end
  // of input. False if it needs more input: push some, and call again with the same batch.
  bool scan(Batch& batch, std::uint64_t stop);
  // Where the last batch ended.
  std::uint64_t position() const { return cursor_.position(); }
  // The end of what was looked at for the last batch. The end of input counts as one byte.
  std::uint64_t reach() const { return cursor_.reach_; }
  // The automaton outgrew its budget, so a byte can cost far more than usual.
  bool is_slow() const;
  // The links get them, if all allow that.
  void offer_cuts(Cuts* cuts);
  // The state after the last batch.
  ChainState save();
  // Drops all input. The next piece pushed is the text at `position`.
  void restore(const ChainState& state, std::uint64_t position);

 private:
  enum class Progress : std::uint8_t { kStopped, kStarved, kFinished };

  void open(Batch& batch);
  Progress run();
  bool skip_byte_order_mark();
  bool offer_position();
  bool close(Batch& batch, bool is_last);
  void start_earlier(Batch& batch, std::uint64_t start) const;
  void hold_back(Batch& batch);
  void release_held(Batch& batch);
  std::string_view buffered_from(std::uint64_t position) const;

  std::shared_ptr<const Lexicon> lexicon_;
  std::vector<std::unique_ptr<Link>> links_;
  std::vector<Link*> turns_;
  Cursor cursor_;
  // The link that is suspended, by its index in `turns_`.
  std::optional<std::size_t> suspended_;
  // For each link that is waiting, where its batch starts.
  std::vector<std::optional<std::uint64_t>> waiting_from_;
  bool is_waiting_ = false;
  // The input from `buffer_start_` on. Bytes before `keep_from_` are no longer needed.
  std::string buffer_;
  std::uint64_t buffer_start_ = 0;
  std::uint64_t keep_from_ = 0;
  // Tokens that the end of input may yet mark, counted from `keep_from_`.
  std::vector<Token> held_;
  bool at_input_start_ = true;
  bool batch_is_open_ = false;
  bool finished_ = false;
};

using LinkFactory = std::function<std::unique_ptr<Link>(const std::shared_ptr<const Lexicon>&)>;

// A recipe for chains. It is immutable: each `then` returns a longer one.
class ChainBuilder {
 public:
  // A link that each chain gets a copy of.
  template <std::derived_from<Link> Tokenizer>
  [[nodiscard]] ChainBuilder then(Tokenizer tokenizer) const {
    return then_factory([tokenizer = std::move(tokenizer)](const std::shared_ptr<const Lexicon>&) {
      return std::make_unique<Tokenizer>(tokenizer);
    });
  }
  // A link made from the grammar, which is `lexicon->grammar()`. The factory may return null.
  [[nodiscard]] ChainBuilder then_factory(LinkFactory factory) const;
  // The links of another chain.
  [[nodiscard]] ChainBuilder then(const ChainBuilder& other) const;
  // The grammar's default: indentation if it asks for it, then its tokenizer.
  [[nodiscard]] ChainBuilder then_default() const;

  Chain build(const std::shared_ptr<const Lexicon>& lexicon) const;

 private:
  std::vector<LinkFactory> factories_;
};

}  // namespace inkling
