// Which files are listed under a hash. It takes eight bytes for each pair.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/names/file_summary.h"

namespace inkling {

using FileId = std::uint32_t;

class FilePostings {
 public:
  struct Posting {
    NameHash key = 0;
    FileId file = 0;

    auto operator<=>(const Posting&) const = default;
  };

  // In order of id. It is valid until the next change.
  std::span<const Posting> files_under(NameHash key) const {
    return std::ranges::equal_range(buckets_[key % buckets_.size()], key, {}, &Posting::key);
  }

  void set(Posting posting, bool is_listed) {
    std::vector<Posting>& bucket = buckets_[posting.key % buckets_.size()];
    const auto place = std::ranges::lower_bound(bucket, posting);
    if (is_listed == (place != bucket.end() && *place == posting)) return;
    is_listed ? bucket.insert(place, posting) : bucket.erase(place);
    is_listed ? ++size_ : --size_;
    if (size_ > kUsualBucket * buckets_.size()) grow();
  }

 private:
  static constexpr std::size_t kUsualBucket = 32;

  void grow() {
    std::vector<std::vector<Posting>> buckets(2 * buckets_.size());
    for (const auto& bucket : buckets_) {
      for (const Posting posting : bucket) buckets[posting.key % buckets.size()].push_back(posting);
    }
    buckets_ = std::move(buckets);
  }

  // Each is sorted.
  std::vector<std::vector<Posting>> buckets_{1};
  std::size_t size_ = 0;
};

}  // namespace inkling
