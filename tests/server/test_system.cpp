#include "tests/server/test_system.h"

#include <utility>

#include "core/text/path.h"
#include "protocol/uri.h"
#include "server/system/path.h"

namespace inkling::test {

class MemoryFiles::Events final : public FolderEvents {
 public:
  explicit Events(const MemoryFiles& files) : files_(files) {}
  ~Events() override { files_.watched.clear(); }

  bool watch(const std::string& folder) override {
    if (files_.status(folder).kind != FileKind::kFolder) return false;
    files_.watched.insert(folder);
    return true;
  }
  void unwatch(const std::string& folder) override { files_.watched.erase(folder); }
  std::vector<FileEvent> take() override { return std::exchange(files_.events_, {}); }

 private:
  const MemoryFiles& files_;
};

void MemoryFiles::note(const std::string& path, bool is_entry) {
  const auto changed = nodes_.find(is_entry ? folder_of(path) : path);
  if (changed != nodes_.end()) changed->second.version = ++last_number_;
  if (sends_events && watched.contains(folder_of(path))) events_.push_back({path, is_entry});
}

void MemoryFiles::add(const std::string& path, Node node) {
  if (path != root_of(path)) make_folder(folder_of(path));
  node.identity = ++last_number_;
  nodes_[path] = std::move(node);
  note(path, true);
}

void MemoryFiles::write(const std::string& path, std::string_view text) {
  if (!nodes_.contains(path)) add(path, {});
  nodes_[path].text = text;
  note(path, false);
}

void MemoryFiles::make_folder(const std::string& path) {
  if (!nodes_.contains(path)) add(path, {.kind = FileKind::kFolder});
}

void MemoryFiles::make_link(const std::string& path, const std::string& target) {
  add(path, {.target = target});
}

void MemoryFiles::remove(const std::string& path) {
  std::erase_if(nodes_, [&](const auto& node) { return is_at_or_below(node.first, path); });
  note(path, true);
}

void MemoryFiles::rename(const std::string& from, const std::string& to) {
  for (const auto& [path, node] : std::map(nodes_)) {
    if (is_at_or_below(path, from)) nodes_[to + path.substr(from.size())] = node;
  }
  remove(from);
  note(to, true);
}

void MemoryFiles::set_readable(const std::string& path, bool is_readable) {
  nodes_.at(path).is_readable = is_readable;
  note(path, false);
}

FileStatus MemoryFiles::status(const std::string& path) const {
  const bool is_link = nodes_.contains(path) && nodes_.at(path).target;
  const auto found = nodes_.find(real_path(path));
  if (found == nodes_.end() || found->second.target) return {.is_link = is_link};
  const Node& node = found->second;
  return {node.kind, is_link, node.text.size(), node.identity, node.version};
}

FileContents MemoryFiles::read(const std::string& path, std::size_t most_bytes) const {
  ++reads;
  if (status(path).kind != FileKind::kFile) return {.error = "no such file"};
  const Node& node = nodes_.at(real_path(path));
  if (!fetch(path)) return {.error = "it is still being fetched"};
  if (!node.is_readable) return {.error = "permission denied"};
  return {.text = node.text.substr(0, most_bytes)};
}

std::vector<FolderEntry> MemoryFiles::list(const std::string& folder) const {
  ++listings;
  std::vector<FolderEntry> entries;
  auto node = nodes_.upper_bound(path_in(folder, ""));
  for (; node != nodes_.end() && is_at_or_below(node->first, folder); ++node) {
    if (folder_of(node->first) != folder) continue;
    const FileStatus found = status(node->first);
    entries.push_back({node->first, found.kind, found.is_link});
  }
  return entries;
}

// As on a disk, a link that leads nowhere is its own real path.
std::string MemoryFiles::real_path(const std::string& path) const {
  constexpr int kLongestChain = 8;
  auto node = nodes_.find(path);
  for (int links = 0; links < kLongestChain && node != nodes_.end(); ++links) {
    if (!node->second.target) return node->first;
    node = nodes_.find(*node->second.target);
  }
  return path;
}

std::unique_ptr<FolderEvents> MemoryFiles::open_events(Wake) const {
  return std::make_unique<Events>(*this);
}

std::string MemoryFiles::resolve(const std::string& written, const std::string& folder) const {
  const std::string whole = written.starts_with("c:/") ? written : path_in(folder, written);
  return normal_path(whole);
}

std::optional<std::string> MemoryFiles::path_of(std::string_view uri) const {
  const std::optional<std::string> path = uri_to_path(uri);
  if (!path) return std::nullopt;
  return path->starts_with("/c:/") ? path->substr(1) : "c:" + *path;
}

std::unique_ptr<Executor::Task> TestExecutor::start(std::function<void()> work) {
  struct Queued final : Task {
    std::shared_ptr<std::function<void()>> work;
  };
  auto task = std::make_unique<Queued>();
  task->work = std::make_shared<std::function<void()>>(std::move(work));
  queue_.emplace_back(task->work);
  return task;
}

bool TestExecutor::run_one() {
  if (is_stalled || queue_.empty()) return false;
  const auto work = queue_.front().lock();
  queue_.pop_front();
  if (work) (*work)();
  return true;
}

}  // namespace inkling::test
