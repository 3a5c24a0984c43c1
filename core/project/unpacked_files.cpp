#include "core/project/unpacked_files.h"

#include <iterator>

namespace inkling {
namespace {

// A few files are kept however large they are.
constexpr std::size_t kMostUnpackedBytes = std::size_t{8} << 20;
constexpr std::size_t kMostUnpackedBytesIfRoomy = std::size_t{128} << 20;
constexpr std::size_t kFewestUnpackedFiles = 8;

std::size_t rough_size_of(const FileNames& names) {
  return sizeof(names) + 32 * names.events.event_count() + 128 * std::size_t{names.table.size()};
}

}  // namespace

std::shared_ptr<const FileNames> UnpackedFiles::get(
    const std::shared_ptr<const FileSummary>& summary) {
  std::unique_lock lock(mutex_);
  if (const auto known = places_.find(summary.get()); known != places_.end()) {
    entries_.splice(entries_.begin(), entries_, known->second);
    return entries_.front().names;
  }
  lock.unlock();
  std::shared_ptr<const FileNames> names = summary->unpack();
  lock.lock();
  if (places_.contains(summary.get())) return names;
  entries_.push_front({summary, names, rough_size_of(*names)});
  places_[summary.get()] = entries_.begin();
  bytes_ += entries_.front().bytes;
  trim();
  return names;
}

bool UnpackedFiles::set_roomy(bool is_roomy) {
  const std::lock_guard lock(mutex_);
  const std::size_t before = bytes_;
  is_roomy_ = is_roomy;
  trim();
  return bytes_ < before;
}

void UnpackedFiles::trim() {
  const std::size_t most = is_roomy_ ? kMostUnpackedBytesIfRoomy : kMostUnpackedBytes;
  while (bytes_ > most && entries_.size() > kFewestUnpackedFiles) erase(std::prev(entries_.end()));
}

void UnpackedFiles::drop(const FileSummary* summary) {
  const std::lock_guard lock(mutex_);
  if (const auto known = places_.find(summary); known != places_.end()) erase(known->second);
}

void UnpackedFiles::erase(std::list<Entry>::iterator entry) {
  bytes_ -= entry->bytes;
  places_.erase(entry->summary.get());
  entries_.erase(entry);
}

}  // namespace inkling
