// A trace is what a parse decided, as bits in words from the low end up: the branch of each choice;
// for a match that could be EOF, whether it was; and for one that could be a %soft special read as
// a name, whether it was.
#pragma once

#include <cstdint>

namespace inkling {

// It has no branches. There must be room for two words at `next_word`.
struct TraceWriter {
  // `count` is at most 32.
  void write(std::uint32_t bits, int count) {
    loose_bits |= std::uint64_t{bits} << loose_count;
    loose_count += count;
    *next_word = static_cast<std::uint32_t>(loose_bits);
    next_word += loose_count / 32;
    loose_bits >>= loose_count & 32;
    loose_count %= 32;
  }

  // Gives the end of the words.
  std::uint32_t* finish() const {
    *next_word = static_cast<std::uint32_t>(loose_bits);
    return next_word + (loose_count > 0 ? 1 : 0);
  }

  std::uint32_t* next_word = nullptr;
  std::uint64_t loose_bits = 0;
  std::uint64_t loose_count = 0;
};

class TraceReader {
 public:
  explicit TraceReader(const std::uint32_t* words) : words_(words) {}

  std::uint32_t read(int count) {
    if (count_ < count) {
      bits_ |= std::uint64_t{*words_++} << count_;
      count_ += 32;
    }
    const auto value = static_cast<std::uint32_t>(bits_ & ((std::uint64_t{1} << count) - 1));
    bits_ >>= count;
    count_ -= count;
    return value;
  }

 private:
  const std::uint32_t* words_;
  std::uint64_t bits_ = 0;
  int count_ = 0;
};

}  // namespace inkling
