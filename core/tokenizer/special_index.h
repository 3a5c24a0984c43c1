// Compares text with a grammar's specials, without the automaton. It answers the two questions
// that a DFA over all rules cannot: which specials some text could become, and which start here.
#pragma once

#include <cstddef>
#include <span>
#include <string_view>
#include <vector>

#include "core/grammar/grammar.h"

namespace inkling {

class SpecialIndex {
 public:
  struct Comparison {
    // The longest special that the text starts with. Its length is 0 if there is none.
    KindId kind = kInvalidKind;
    std::size_t length = 0;
    // The whole text is a strict prefix of a special.
    bool is_prefix = false;
    // How much was read. The end of the text counts as a byte.
    std::size_t looked = 0;
  };

  explicit SpecialIndex(const Grammar& grammar);

  // `text` is not empty.
  Comparison compare(ModeId mode, std::string_view text) const;
  // The specials that `typed` is a strict prefix of, in the mode's order.
  std::vector<KindId> candidates(ModeId mode, std::string_view typed) const;
  // Longer text is never taken for a prefix, so marks need only this much of the input's end.
  std::size_t longest_prefix() const { return longest_prefix_; }

 private:
  struct Entry {
    char32_t folded_initial = 0;
    // Its place in the mode.
    std::size_t rank = 0;
    KindId kind = 0;
  };

  std::span<const Entry> starting_like(ModeId mode, std::string_view text) const;
  Comparison compare_one(ModeId mode, KindId kind, std::string_view text) const;

  const Grammar& grammar_;
  // By mode, sorted by initial.
  std::vector<std::vector<Entry>> entries_;
  std::size_t longest_prefix_ = 0;
};

}  // namespace inkling
