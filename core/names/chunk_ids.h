// The chunks that hold one name. Most names are in a single chunk, which costs no allocation.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

namespace inkling {

class ChunkIds {
 public:
  std::span<const std::uint32_t> all() const {
    if (many_) return *many_;
    return {&one_, has_one_ ? 1U : 0U};
  }

  void insert(std::ptrdiff_t place, std::uint32_t id) {
    if (!many_ && !has_one_) {
      one_ = id;
      has_one_ = true;
      return;
    }
    if (!many_) many_ = std::make_unique<std::vector<std::uint32_t>>(1, one_);
    many_->insert(many_->begin() + place, id);
  }

  void erase(std::ptrdiff_t place) {
    if (many_) many_->erase(many_->begin() + place);
    has_one_ = false;
  }

 private:
  // Once it is there, the other two mean nothing.
  std::unique_ptr<std::vector<std::uint32_t>> many_;
  std::uint32_t one_ = 0;
  bool has_one_ = false;
};

}  // namespace inkling
