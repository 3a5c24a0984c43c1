#include "server/index/file_reader.h"

#include <algorithm>
#include <exception>
#include <string_view>
#include <utility>

#include "core/document/document.h"
#include "core/text/utf8.h"

namespace inkling {
namespace {

// A system with no threads gets back to its messages after this many.
constexpr int kFilesPerWorker = 1024;
constexpr std::size_t kBytesThatShowBinary = 8192;
// The server looks every 10 ms anyway, so waking it for each file would only take a core.
constexpr std::size_t kReadingsPerWake = 64;

FileContents source_too_large() {
  return {.error = "it is larger than the limit of " + std::to_string(kMaxParsedBytes >> 20) +
                   " MiB for parsing"};
}

}  // namespace

FileContents read_source_file(const FileSystem& files, const std::string& path) {
  const FileStatus status = files.status(path);
  if (status.kind != FileKind::kFile) return {.error = "it is not a regular file"};
  if (status.size > kMaxParsedBytes) return source_too_large();
  FileContents contents = files.read(path, kMaxParsedBytes + 1);
  if (!contents.text) return contents;
  std::string& text = *contents.text;
  if (text.size() > kMaxParsedBytes) return source_too_large();
  if (std::string_view(text).substr(0, kBytesThatShowBinary).find('\0') != std::string::npos) {
    return {.error = "it is binary, or not UTF-8"};
  }
  if (text.starts_with(kByteOrderMark)) text.erase(0, kByteOrderMark.size());
  return contents;
}

void FileReader::order(const std::string& path, std::shared_ptr<const Language> language,
                       std::optional<std::string> text) {
  tickets_[path] = ++last_ticket_;
  const std::lock_guard lock(mutex_);
  if (!text && !system_.files.fetch(path)) awaited_.push_back(path);
  orders_[path] = {last_ticket_, std::move(language), std::move(text)};
}

bool FileReader::hurry(const std::string& path) {
  if (!tickets_.contains(path)) return false;
  const std::lock_guard lock(mutex_);
  urgent_.push_back(path);
  return true;
}

void FileReader::cancel(const std::string& path) {
  if (tickets_.erase(path) == 0) return;
  const std::lock_guard lock(mutex_);
  orders_.erase(path);
}

void FileReader::cancel_all() {
  tickets_.clear();
  const std::lock_guard lock(mutex_);
  orders_.clear();
  urgent_.clear();
  awaited_.clear();
}

void FileReader::set_paused(bool is_paused) {
  const std::lock_guard lock(mutex_);
  is_paused_ = is_paused;
}

void FileReader::advance() {
  std::erase_if(workers_, [](const auto& worker) { return worker->is_done(); });
  std::unique_lock lock(mutex_);
  while (!awaited_.empty() && system_.files.fetch(awaited_.front())) awaited_.pop_front();
  if (!awaited_.empty()) return;
  const std::size_t due = is_paused_ ? urgent_.size() : orders_.size();
  lock.unlock();
  while (workers_.size() < std::min<std::size_t>(due, system_.executor.cores())) {
    workers_.push_back(std::make_unique<Background<bool>>(system_, [this] {
      work();
      return true;
    }));
  }
}

std::optional<FileReader::Reading> FileReader::take() {
  const std::lock_guard lock(mutex_);
  while (!readings_.empty()) {
    Reading reading = std::move(readings_.front());
    readings_.pop_front();
    const auto latest = tickets_.find(reading.path);
    if (latest == tickets_.end() || latest->second != reading.ticket) continue;
    tickets_.erase(latest);
    return reading;
  }
  return std::nullopt;
}

void FileReader::work() {
  for (int count = 0; count < kFilesPerWorker; ++count) {
    Orders::node_type next = next_order();
    if (!next) return;
    Reading reading = read(next.key(), std::move(next.mapped()));
    std::unique_lock lock(mutex_);
    readings_.push_back(std::move(reading));
    const bool wakes = readings_.size() == kReadingsPerWake;
    lock.unlock();
    if (wakes) system_.wake();
    if (system_.executor.should_yield()) return;
  }
}

FileReader::Orders::node_type FileReader::next_order() {
  const std::lock_guard lock(mutex_);
  if (!awaited_.empty()) return {};
  while (!urgent_.empty()) {
    Orders::node_type next = orders_.extract(urgent_.front());
    urgent_.pop_front();
    if (next) return next;
  }
  if (is_paused_ || orders_.empty()) return {};
  return orders_.extract(orders_.begin());
}

FileReader::Reading FileReader::read(const std::string& path, Order order) const {
  Reading reading{.path = path, .ticket = order.ticket};
  try {
    if (!order.text) watcher_.watch_document(path, reading.watch);
    FileContents contents = order.text ? FileContents{.text = std::move(order.text)}
                                       : read_source_file(system_.files, path);
    if (contents.text) {
      reading.summary = summarize(*contents.text, std::move(order.language));
    } else {
      reading.is_missing = system_.files.status(path).kind != FileKind::kFile;
      reading.why_skipped = std::move(contents.error);
    }
  } catch (const std::exception& error) {
    reading.why_skipped = std::string("the server failed on it: ") + error.what();
  }
  return reading;
}

}  // namespace inkling
