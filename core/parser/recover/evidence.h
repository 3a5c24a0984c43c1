// Recovery reads the input only through this, which notes how far it read. The repair is kept until
// an edit touches that stretch.
#pragma once

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <span>
#include <vector>

#include "core/parser/run/kind_window.h"
#include "core/parser/tables/syntax_tables.h"
#include "core/parser/tree/span.h"

namespace inkling {

// A token that is spelt nearly as a keyword.
struct NearKeyword {
  std::uint32_t token = 0;
  KindId keyword = kInvalidKind;
  // A word of one or two letters is near many keywords by chance.
  bool is_short = false;
};

class Evidence {
 public:
  // The window holds the tokens from `window_start` on.
  Evidence(KindWindow& window, std::uint32_t window_start, std::uint32_t error_token)
      : window_(window),
        window_start_(window_start),
        size_(window.source().size()),
        kinds_end_(error_token + 1),
        text_start_(error_token),
        text_end_(error_token) {}

  std::uint32_t size() const { return size_; }
  KindId kind(std::uint32_t token) { return window_.table().kind(cue(token)); }
  CueId cue(std::uint32_t token) {
    assert(token + earlier_cues_.size() >= window_start_);
    if (token < window_start_) return earlier_cues_[earlier_cues_.size() - (window_start_ - token)];
    kinds_end_ = std::max(kinds_end_, token + 1);
    return window_.at(token);
  }
  // Any edit that changes it counts as a change to the token's cue.
  Spacing spacing(const SyntaxTables& tables, std::uint32_t token) const {
    return read_tokens_ahead(tables, window_.source(), token, 1).front().spacing;
  }
  // Lets `kind` give the tokens from `first` on.
  void reach_back(std::uint32_t first);

  // For the tokens [first, last). The end of input counts as the start of a line.
  std::vector<Margin> margins(std::uint32_t first, std::uint32_t last);
  // Among the tokens [first, last), the latest first.
  std::vector<NearKeyword> near_keywords(const SyntaxTables& tables, std::uint32_t first,
                                         std::uint32_t last);

  // The end of the kinds that were read, and the tokens whose margin or spelling was.
  std::uint32_t kinds_end() const { return std::max(kinds_end_, text_end_); }
  std::uint32_t text_start() const { return text_start_; }
  std::uint32_t text_end() const { return text_end_; }
  std::vector<Clue> take_clues();

 private:
  void note_text(std::uint32_t first, std::uint32_t last);

  KindWindow& window_;
  const std::uint32_t window_start_;
  const std::uint32_t size_;
  std::vector<CueId> earlier_cues_;
  std::uint32_t kinds_end_;
  std::uint32_t text_start_;
  std::uint32_t text_end_;
  std::vector<Clue> clues_;
};

// What recovery would see of a token now.
Clue read_clue(const SyntaxTables& tables, const KindSource& source, std::uint32_t token);

}  // namespace inkling
