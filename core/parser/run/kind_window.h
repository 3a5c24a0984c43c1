// The cues around the parser's position, in one array that grows as far as lookahead needs. A
// repair is tried on the input by splicing it in here.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/parser/predict/cue_table.h"
#include "core/parser/run/kind_source.h"

namespace inkling {

// The tokens from `first` on. Past the last, they are the end of input.
std::vector<TokenAhead> read_tokens_ahead(const SyntaxTables& tables, const KindSource& source,
                                          std::uint32_t first, std::size_t count);

class KindWindow {
 public:
  explicit KindWindow(CueTable& table) : table_(table) {}

  CueTable& table() const { return table_; }
  // The source must give the same kinds each time.
  void bind(const KindSource& source) { source_ = &source; }
  const KindSource& source() const { return *source_; }
  // Fills all of `out` from the source, wherever the window is.
  void read(std::uint32_t first, std::span<CueId> out) const;

  // Undoes any splice, and lets go of what lies before `position`.
  void start_at(std::uint32_t position) {
    if (is_spliced_ || position < first_ || position - first_ > cues_.size()) {
      cues_.clear();
      first_ = next_read_ = position;
      stop_.reset();
      is_spliced_ = false;
      block_ = kFirstBlock;
    } else if (position - first_ > kLargestBlock && position - first_ > cues_.size() / 2) {
      cues_.erase(cues_.begin(), cues_.begin() + (position - first_));
      first_ = position;
    }
  }

  // Past the end of input, it gives the cue of that end, or that of a stop.
  CueId at(std::uint32_t position) {
    while (position - first_ >= cues_.size()) read_block();
    return cues_[position - first_];
  }
  // The cues [position, last]. It is valid until the window is next used.
  const CueId* run(std::uint32_t position, std::uint32_t last) {
    at(last);
    return cues_.data() + (position - first_);
  }

  void splice(std::uint32_t position, std::uint32_t removed, std::span<const KindId> inserted) {
    at(position + removed);
    const auto start = cues_.begin() + (position - first_);
    cues_.insert(cues_.erase(start, start + removed), inserted.begin(), inserted.end());
    is_spliced_ = true;
  }

  void stop(std::uint32_t position, KindId stop_kind) {
    stop_ = table_.with_kind(at(position), stop_kind);
    cues_.resize(position - first_);
    is_spliced_ = true;
  }

 private:
  static constexpr std::uint32_t kFirstBlock = 256;
  static constexpr std::uint32_t kLargestBlock = 4096;

  void read_block() {
    const std::size_t known = cues_.size();
    cues_.resize(known + block_, stop_.value_or(0));
    if (!stop_) read(next_read_, std::span(cues_).subspan(known));
    next_read_ += block_;
    block_ = std::min(2 * block_, kLargestBlock);
  }

  CueTable& table_;
  const KindSource* source_ = nullptr;
  std::vector<CueId> cues_;
  std::uint32_t first_ = 0;
  std::uint32_t next_read_ = 0;
  std::uint32_t block_ = kFirstBlock;
  std::optional<CueId> stop_;
  bool is_spliced_ = false;
};

}  // namespace inkling
