// Every call that the server makes to the operating system beyond the standard library and asio.
// A port to another system replaces platform.cpp.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <mutex>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace inkling {

// A closed pipe becomes an error instead of a signal, and large blocks go back when freed.
void prepare_process();
// Gives freed memory back to the system.
void release_free_memory();
bool is_process_alive(int process_id);

// Both block, and return how many bytes they moved: 0 at the end, or on an error.
std::size_t read_standard_input(std::span<char> buffer);
std::size_t write_standard_output(std::string_view bytes);

struct FileEvent {
  enum class Kind : std::uint8_t {
    kWritten,  // The file is there and whole.
    kChanged,  // It was made, removed or moved away, perhaps as one step of saving it.
    kFolder,   // A folder was made, removed or moved.
    kLost,     // Events were dropped, so anything may have changed.
  };

  Kind kind = Kind::kChanged;
  std::string path;
};

// Reports changes to the entries of folders, not of their subfolders. Any thread may call it.
class FolderWatcher {
 public:
  FolderWatcher();
  FolderWatcher(const FolderWatcher&) = delete;
  FolderWatcher& operator=(const FolderWatcher&) = delete;
  ~FolderWatcher();

  // False if the folder is not there, or the system will not watch it.
  bool watch(const std::string& folder);
  // Stops watching a folder and those below it. Their paths may now name others.
  void forget(const std::string& folder);
  std::size_t size() const;

  // Never blocks.
  std::vector<FileEvent> take_events();
  // It becomes readable when there are events.
  std::optional<int> descriptor() const;

 private:
  int descriptor_ = -1;
  mutable std::mutex mutex_;
  std::map<std::string, int> handles_;
  // Links give one folder several paths.
  std::map<int, std::set<std::string>> folders_;
};

}  // namespace inkling
