// The summaries that were unpacked last, since the next look-up likely needs the same. Any thread
// may use it.
#pragma once

#include <cstddef>
#include <list>
#include <memory>
#include <mutex>
#include <unordered_map>

#include "core/names/file_summary.h"

namespace inkling {

class UnpackedFiles {
 public:
  std::shared_ptr<const FileNames> get(const std::shared_ptr<const FileSummary>& summary);
  void drop(const FileSummary* summary);
  // Returns whether that freed any.
  bool set_roomy(bool is_roomy);

 private:
  struct Entry {
    std::shared_ptr<const FileSummary> summary;
    std::shared_ptr<const FileNames> names;
    std::size_t bytes = 0;
  };

  void trim();
  void erase(std::list<Entry>::iterator entry);

  std::mutex mutex_;
  // The latest first.
  std::list<Entry> entries_;
  std::unordered_map<const FileSummary*, std::list<Entry>::iterator> places_;
  std::size_t bytes_ = 0;
  bool is_roomy_ = false;
};

}  // namespace inkling
