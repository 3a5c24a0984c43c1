// The summaries that are unpacked now. One that anybody still holds is shared, and the latest are
// kept, since the next look-up likely needs the same. Any thread may use it.
#pragma once

#include <cstddef>
#include <deque>
#include <memory>
#include <mutex>
#include <unordered_map>

#include "core/names/file_summary.h"

namespace inkling {

class UnpackedFiles {
 public:
  std::shared_ptr<const FileNames> get(const std::shared_ptr<const FileSummary>& summary);

 private:
  void keep(std::shared_ptr<const FileNames> names);

  std::mutex mutex_;
  // Unpacked names keep their summary alive, so no other takes its address meanwhile.
  std::unordered_map<const FileSummary*, std::weak_ptr<const FileNames>> known_;
  // At this size, `known_` is cleared of those that nobody holds.
  std::size_t next_sweep_ = 0;
  // The oldest first.
  std::deque<std::shared_ptr<const FileNames>> kept_;
  std::size_t kept_bytes_ = 0;
};

}  // namespace inkling
