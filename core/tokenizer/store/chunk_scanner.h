// Feeds a document's text to a chain, and makes chunks of its tokens. In a long token it leaves
// waypoints, and cuts out what earlier ones cover.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "core/text/range.h"
#include "core/tokenizer/chain.h"
#include "core/tokenizer/cuts.h"
#include "core/tokenizer/store/token_chunk.h"
#include "core/tokenizer/store/waypoints.h"

namespace inkling {

class Text;

class ChunkScanner {
 public:
  // What stands in for the text from `offset` on.
  struct Ending {
    Offset offset = 0;
    std::string_view text;
  };

  explicit ChunkScanner(Chain chain);
  // The chain points into it.
  ChunkScanner(const ChunkScanner&) = delete;
  ChunkScanner& operator=(const ChunkScanner&) = delete;

  void note_edit(Change edit) { waypoints_.note_edit(edit); }

  void start(const ChainState& state, Offset position, std::optional<Ending> ending = {});
  // Works a little on the chunk that ends at the first boundary at or after `stop`.
  std::optional<TokenChunk> step(const Text& text, std::uint64_t stop);

  // Where the last chunk ended, and how.
  Offset position() const { return position_; }
  const ChainState& state() const { return state_; }
  bool is_at_end() const { return batch_.is_last; }
  // What has been pushed past that. A new `start` loses it, and what the links learnt from it.
  Offset bytes_ahead() const { return fed_ - position_; }

  std::uint64_t bytes_pushed() const { return bytes_pushed_; }

 private:
  struct Passed {
    std::uint64_t walk = 0;
    Offset offset = 0;
  };

  void restart_chain();
  void feed(const Text& text);
  void pass_waypoint(const Pause& pause, Offset text_end);
  std::optional<TokenChunk> finish_chunk();

  Chain chain_;
  Cuts cuts_;
  Waypoints waypoints_;
  Batch batch_;
  std::optional<Ending> ending_;
  bool may_cut_ = false;
  std::uint64_t bytes_pushed_ = 0;

  // The start of the chunk under way.
  ChainState state_;
  Offset position_ = 0;
  // The chain was last restored at the first, and has had the text up to the second, less the
  // third.
  Offset restored_at_ = 0;
  Offset fed_ = 0;
  Offset cut_bytes_ = 0;
  std::optional<Passed> passed_;
};

}  // namespace inkling
