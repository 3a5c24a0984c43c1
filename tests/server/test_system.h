// A system with no disk and no threads. Its time passes, and its tasks run, when a test says so.
#pragma once

#include <cstdint>
#include <list>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "server/system/system.h"

namespace inkling::test {

// Its paths start with a drive, so every test shows that the server does not count on a `/` there.
// Only the last name of a path can be a link.
class MemoryFiles final : public FileSystem {
 public:
  static constexpr std::string_view kWorkFolder = "c:/home/my wörk";

  MemoryFiles() { make_folder(std::string(kWorkFolder)); }

  // Each makes the folders that it needs.
  void write(const std::string& path, std::string_view text);
  void make_folder(const std::string& path);
  void make_link(const std::string& path, const std::string& target);
  // These two take folders as well.
  void remove(const std::string& path);
  void rename(const std::string& from, const std::string& to);
  void set_readable(const std::string& path, bool is_readable);

  FileStatus status(const std::string& path) const override;
  bool fetch(const std::string& path) const override { return !unfetched.contains(path); }
  FileContents read(const std::string& path, std::size_t most_bytes) const override;
  std::vector<FolderEntry> list(const std::string& folder) const override;
  std::string real_path(const std::string& path) const override;
  std::unique_ptr<FolderEvents> open_events(Wake wake) const override;
  std::string resolve(const std::string& written, const std::string& folder) const override;
  std::optional<std::string> path_of(std::string_view uri) const override;
  std::string current_folder() const override { return std::string(kWorkFolder); }
  std::optional<std::string> settings_folder() const override { return "c:/home/config"; }

  // False: like a network drive, it accepts watches and sends no event.
  bool sends_events = true;
  // As in a browser, these are listed but cannot be read yet.
  std::set<std::string> unfetched;
  mutable std::set<std::string> watched;
  mutable int reads = 0;
  mutable int listings = 0;

 private:
  class Events;
  struct Node {
    FileKind kind = FileKind::kFile;
    std::string text;
    std::optional<std::string> target;
    bool is_readable = true;
    std::uint64_t identity = 0;
    std::uint64_t version = 0;
  };

  void add(const std::string& path, Node node);
  void note(const std::string& path, bool is_entry);

  std::map<std::string, Node> nodes_;
  mutable std::vector<FileEvent> events_;
  std::uint64_t last_number_ = 0;
};

class TestClock final : public Clock {
 public:
  Time now() const override { return time; }
  // The smallest slices, so that nothing depends on the machine's speed.
  Deadline deadline_after(Duration) const override { return Deadline::after(Duration::zero()); }

  Time time = Time(std::chrono::hours(1));
};

class TestExecutor final : public Executor {
 public:
  std::unique_ptr<Task> start(std::function<void()> work) override;
  unsigned cores() const override { return 1; }

  // Runs the oldest task. False if there is none, or it is stalled.
  bool run_one();

  bool is_stalled = false;

 private:
  std::list<std::weak_ptr<std::function<void()>>> queue_;
};

}  // namespace inkling::test
