#include "core/project/unpacked_files.h"

#include <utility>

namespace inkling {
namespace {

// A few files are kept however large they are.
constexpr std::size_t kMostUnpackedBytes = std::size_t{8} << 20;
constexpr std::size_t kFewestUnpackedFiles = 8;

}  // namespace

std::shared_ptr<const FileNames> UnpackedFiles::get(
    const std::shared_ptr<const FileSummary>& summary) {
  std::unique_lock lock(mutex_);
  if (std::shared_ptr<const FileNames> known = known_[summary.get()].lock()) return known;
  lock.unlock();
  std::shared_ptr<const FileNames> names(summary->unpack().release(),
                                         [alive = summary](const FileNames* unused) mutable {
                                           std::default_delete<const FileNames>()(unused);
                                           alive.reset();
                                         });
  lock.lock();
  known_[summary.get()] = names;
  keep(names);
  return names;
}

void UnpackedFiles::keep(std::shared_ptr<const FileNames> names) {
  kept_bytes_ += names->rough_size();
  kept_.push_back(std::move(names));
  while (kept_bytes_ > kMostUnpackedBytes && kept_.size() > kFewestUnpackedFiles) {
    kept_bytes_ -= kept_.front()->rough_size();
    kept_.pop_front();
  }
  if (known_.size() < next_sweep_) return;
  std::erase_if(known_, [](const auto& entry) { return entry.second.expired(); });
  next_sweep_ = 2 * known_.size() + kFewestUnpackedFiles;
}

}  // namespace inkling
