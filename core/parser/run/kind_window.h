// The kinds around the parser's position, in one array that grows as far as lookahead needs. A
// repair is tried on the input by splicing it in here.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "core/parser/run/kind_source.h"

namespace inkling {

class KindWindow {
 public:
  // The source must give the same kinds each time.
  void bind(const KindSource& source) { source_ = &source; }
  const KindSource& source() const { return *source_; }

  // Undoes any splice, and lets go of what lies before `position`.
  void start_at(std::uint32_t position) {
    if (is_spliced_ || position < first_ || position - first_ > kinds_.size()) {
      kinds_.clear();
      first_ = next_read_ = position;
      end_kind_ = kEndOfInputKind;
      is_spliced_ = false;
      block_ = kFirstBlock;
    } else if (position - first_ > kLargestBlock && position - first_ > kinds_.size() / 2) {
      kinds_.erase(kinds_.begin(), kinds_.begin() + (position - first_));
      first_ = position;
    }
  }

  // Past the end of input, it gives `kEndOfInputKind` or the kind that `stop` was given.
  KindId at(std::uint32_t position) {
    while (position - first_ >= kinds_.size()) read_block();
    return kinds_[position - first_];
  }
  // The kinds [position, last]. It is valid until the window is next used.
  const KindId* run(std::uint32_t position, std::uint32_t last) {
    at(last);
    return kinds_.data() + (position - first_);
  }

  void splice(std::uint32_t position, std::uint32_t removed, std::span<const KindId> inserted) {
    at(position + removed);
    const auto start = kinds_.begin() + (position - first_);
    kinds_.insert(kinds_.erase(start, start + removed), inserted.begin(), inserted.end());
    is_spliced_ = true;
  }

  void stop(std::uint32_t position, KindId stop_kind) {
    at(position);
    kinds_.resize(position - first_);
    next_read_ = source_->size();
    end_kind_ = stop_kind;
    is_spliced_ = true;
  }

 private:
  static constexpr std::uint32_t kFirstBlock = 256;
  static constexpr std::uint32_t kLargestBlock = 4096;

  void read_block() {
    const std::size_t known = kinds_.size();
    kinds_.resize(known + block_, end_kind_);
    if (next_read_ < source_->size()) source_->read(next_read_, std::span(kinds_).subspan(known));
    next_read_ += block_;
    block_ = std::min(2 * block_, kLargestBlock);
  }

  const KindSource* source_ = nullptr;
  std::vector<KindId> kinds_;
  std::uint32_t first_ = 0;
  std::uint32_t next_read_ = 0;
  std::uint32_t block_ = kFirstBlock;
  KindId end_kind_ = kEndOfInputKind;
  bool is_spliced_ = false;
};

}  // namespace inkling
