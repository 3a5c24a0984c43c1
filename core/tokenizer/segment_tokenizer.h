// Cuts text into specials and the words between them. Delimiters give nothing. At any other
// position, the first of these applies:
//
// 1. A special starts here: the longest is a segment.
// 2. All that is left of the input is a strict prefix of a special: it is a partial segment.
// 3. A word runs up to a delimiter or a complete special. It also ends where the rest of the input
//    is a strict prefix of a special, if a word character meets another kind there.
//
// It is a link too, and the default one of a grammar with %segments.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "core/tokenizer/link.h"

namespace inkling {

class Lexicon;

struct Segment {
  // A view of the input.
  std::string_view bytes;
  std::size_t start = 0;
  std::size_t end = 0;
  std::size_t index = 0;
  bool is_partial_special = false;

  bool operator==(const Segment&) const = default;
};

class SegmentTokenizer final : public Link {
 public:
  // Each character of `delimiters` is one. As a link, it gives words `kFirstDeclaredKind`, and the
  // distinct specials the kinds after that, in order.
  explicit SegmentTokenizer(const std::vector<std::string>& specials,
                            std::string_view delimiters = " \t\n");
  // For a grammar with %segments.
  explicit SegmentTokenizer(std::shared_ptr<const Lexicon> lexicon);

  std::vector<Segment> split(std::string_view input) const;

  void scan(Cursor& cursor) override;

 private:
  // These return false when they have suspended.
  bool scan_start(Cursor& cursor);
  bool scan_word(Cursor& cursor, std::size_t length);

  std::shared_ptr<const Lexicon> lexicon_;
};

}  // namespace inkling
