// Reads and summarizes files on all cores. Each worker takes file after file, so that it keeps what
// prediction has learnt about the language.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "core/project/summarize.h"
#include "server/workspace/background.h"
#include "server/workspace/watcher.h"

namespace inkling {

// As an editor would show it, so without a byte order mark. It refuses a binary file, and one that
// is too large to parse.
FileContents read_source_file(const FileSystem& files, const std::string& path);

class FileReader {
 public:
  struct Reading {
    std::string path;
    std::uint64_t ticket = 0;
    // Null if it is missing or was skipped.
    std::shared_ptr<const FileSummary> summary;
    bool is_missing = false;
    std::string why_skipped;
    Watch watch;
  };

  FileReader(const System& system, Watcher& watcher) : system_(system), watcher_(watcher) {}
  FileReader(const FileReader&) = delete;
  FileReader& operator=(const FileReader&) = delete;
  ~FileReader() { cancel_all(); }

  // It replaces an earlier order for the path. `text` stands in for the file.
  void order(const std::string& path, std::shared_ptr<const Language> language,
             std::optional<std::string> text = std::nullopt);
  // It is read before the others, and even during a pause. False if it is not on order.
  bool hurry(const std::string& path);
  void cancel(const std::string& path);
  void cancel_all();
  void set_paused(bool is_paused);

  // Starts the workers that are needed.
  void advance();
  // Never waits.
  std::optional<Reading> take();
  // How many orders have not been taken.
  std::size_t backlog() const { return tickets_.size(); }

 private:
  struct Order {
    std::uint64_t ticket = 0;
    std::shared_ptr<const Language> language;
    std::optional<std::string> text;
  };
  using Orders = std::map<std::string, Order>;

  // These three run on the workers.
  void work();
  Orders::node_type next_order();
  Reading read(const std::string& path, Order order) const;

  const System& system_;
  Watcher& watcher_;
  // Of each path's latest order. Any other reading of it is out of date.
  std::map<std::string, std::uint64_t> tickets_;
  std::uint64_t last_ticket_ = 0;

  // Guards the five members below.
  std::mutex mutex_;
  Orders orders_;
  std::deque<std::string> urgent_;
  // Files that are still being fetched. Nothing is read until all have come.
  std::deque<std::string> awaited_;
  std::deque<Reading> readings_;
  bool is_paused_ = false;

  std::vector<std::unique_ptr<Background<bool>>> workers_;
};

}  // namespace inkling
