// Turns highlights into the JSON of LSP's relative integers, a window of text at a time.
//
// Line ends are never at a token's edge. For a client without multi-line tokens, a highlight gives
// one token for each line on which it has text.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "core/analysis/highlights.h"
#include "core/text/deadline.h"
#include "core/text/position.h"
#include "protocol/message.h"
#include "server/client/token_ledger.h"

namespace inkling {

struct TokenFormat {
  Encoding encoding = Encoding::kUtf16;
  bool multiline = false;
};

class TokenEncoder {
 public:
  // The tokens that overlap `range`, counted from the start of the text.
  static TokenEncoder overlapping(Range range, TokenFormat format);
  // The tokens of a ledger's block, counted from the token before them.
  static TokenEncoder of_block(Range bytes, TokenFormat format);

  // Appends integers and commas to `out`, which is not empty. True once all are there. Each call
  // must see the same snapshot.
  bool advance(const Snapshot& snapshot, Deadline deadline, Body& out);
  // For the ledger, once all is encoded.
  std::vector<TokenBlock> take_blocks();

 private:
  struct Piece {
    Range bytes;
    Position start;
    std::uint32_t length = 0;
  };

  TokenEncoder(Range range, TokenFormat format) : rest_(range), format_(format) {}

  Range next_window(const TokenStore& tokens) const;
  void encode_window(const Snapshot& snapshot, std::string& out);
  void encode_whole(const Text& text, const Highlight& highlight, Range window,
                    PositionWalker& walker, std::string& out);
  void encode_lines(const Text& text, const Highlight& highlight, Range window,
                    PositionWalker& walker, std::string& out);
  void encode(const Piece& piece, TokenClass token_class, std::string& out);

  Range rest_;
  // How much before that has had no highlight.
  Offset plain_bytes_ = 0;
  TokenFormat format_;
  bool skips_first_ = false;
  bool needs_comma_ = false;
  Position previous_;
  std::vector<TokenBlock> blocks_;
  Offset block_start_ = 0;
  std::uint32_t block_tokens_ = 0;
};

}  // namespace inkling
