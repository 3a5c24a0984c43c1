// The two containers that prediction is built on. Both are open hash tables in flat arrays: a hit
// costs one multiplication and usually one cache line, and nothing is allocated per entry.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace inkling {

inline constexpr std::uint64_t pair_key(std::uint32_t high, std::uint32_t low) {
  return std::uint64_t{high} << 32 | low;
}

// Keys are anything but `UINT64_MAX`. Inserting invalidates pointers.
template <typename Value>
class FlatMap {
 public:
  const Value* find(std::uint64_t key) const {
    for (std::size_t i = home(key);; i = (i + 1) & (slots_.size() - 1)) {
      if (slots_[i].key == key) [[likely]] {
        return &slots_[i].value;
      }
      if (slots_[i].key == kFree) return nullptr;
    }
  }

  // The key must be new.
  const Value& insert(std::uint64_t key, const Value& value) {
    if (++count_ * 5 > slots_.size() * 2) {
      const std::vector<Slot> old = std::exchange(slots_, std::vector<Slot>(slots_.size() * 2));
      --shift_;
      for (const Slot& slot : old) {
        if (slot.key != kFree) place(slot);
      }
    }
    return place({key, value});
  }

  std::size_t bytes() const { return slots_.size() * sizeof(Slot); }

 private:
  static constexpr std::uint64_t kFree = UINT64_MAX;
  static constexpr int kFirstBits = 6;

  struct alignas(std::bit_ceil(sizeof(std::uint64_t) + sizeof(Value))) Slot {
    std::uint64_t key = kFree;
    Value value{};
  };

  std::size_t home(std::uint64_t key) const { return key * 0x9E3779B97F4A7C15U >> shift_; }

  const Value& place(const Slot& slot) {
    std::size_t i = home(slot.key);
    while (slots_[i].key != kFree) i = (i + 1) & (slots_.size() - 1);
    slots_[i] = slot;
    return slots_[i].value;
  }

  std::vector<Slot> slots_ = std::vector<Slot>(std::size_t{1} << kFirstBits);
  std::size_t count_ = 0;
  int shift_ = 64 - kFirstBits;
};

// Gives equal lists the same number, counting from 0. An `Item` has `==` and `hash()`.
template <typename Item>
class ListPool {
 public:
  // `items` must not point into the pool.
  std::uint32_t intern(std::span<const Item> items) {
    std::uint64_t key = 0;
    for (const Item& item : items) key = (std::rotl(key, 23) ^ item.hash()) * 0xD6E8FEB86659FD93U;
    key >>= 1;
    // Lists with one hash take the keys that follow it.
    for (; const std::uint32_t* id = ids_.find(key); ++key) {
      if (std::ranges::equal((*this)[*id], items)) return *id;
    }
    const std::uint32_t id = size();
    items_.insert(items_.end(), items.begin(), items.end());
    starts_.push_back(static_cast<std::uint32_t>(items_.size()));
    return ids_.insert(key, id);
  }

  // Valid until the next `intern`.
  std::span<const Item> operator[](std::uint32_t id) const {
    return {items_.data() + starts_[id], items_.data() + starts_[id + 1]};
  }

  std::uint32_t size() const { return static_cast<std::uint32_t>(starts_.size() - 1); }
  std::size_t bytes() const {
    return items_.capacity() * sizeof(Item) + starts_.capacity() * sizeof(starts_[0]) +
           ids_.bytes();
  }

 private:
  std::vector<Item> items_;
  std::vector<std::uint32_t> starts_ = {0};
  FlatMap<std::uint32_t> ids_;
};

}  // namespace inkling
