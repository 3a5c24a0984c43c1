// Windows will not rename or remove a folder while anything below it is open, and to watch a folder
// is to hold it open. So libuv's way, a watch on each folder, would lock the user's project. This
// watches the top of each drive instead, and passes on only the events of the wanted folders.
// Network shares are left to the poll.
#include "server/native/folder_events.h"

#include <array>
#include <cstddef>
#include <future>
#include <map>
#include <thread>

#include "core/text/path.h"
#include "server/native/windows/api.h"
#include "server/system/path.h"
#include "server/system/process.h"

namespace inkling::windows {
namespace {

// Tells of each change on a drive, from a thread of its own.
class DriveWatch {
 public:
  using Listener = std::function<void(const FileEvent&)>;

  DriveWatch(std::string root, Listener listener)
      : root_(std::move(root)), listener_(std::move(listener)) {
    std::promise<bool> started;
    std::future<bool> outcome = started.get_future();
    thread_ = std::thread([this, started = std::move(started)]() mutable { run(started); });
    has_started_ = outcome.get();
  }

  ~DriveWatch() {
    ::SetEvent(stop_.get());
    thread_.join();
  }

  bool has_started() const { return has_started_; }

 private:
  // A request ends with the thread that made it, so this thread makes them all.
  void run(std::promise<bool>& started) {
    const Handle drive =
        open_file(root_, FILE_LIST_DIRECTORY, FILE_FLAG_BACKUP_SEMANTICS | FILE_FLAG_OVERLAPPED);
    const Handle done(::CreateEventW(nullptr, TRUE, FALSE, nullptr));
    OVERLAPPED request = {};
    request.hEvent = done.get();
    bool is_pending = drive && done && stop_ && ask(drive.get(), request);
    started.set_value(is_pending);

    const std::array<HANDLE, 2> signals = {stop_.get(), done.get()};
    while (is_pending) {
      const bool stops =
          ::WaitForMultipleObjects(2, signals.data(), FALSE, INFINITE) != WAIT_OBJECT_0 + 1;
      if (stops) ::CancelIo(drive.get());
      DWORD size = 0;
      const bool is_read = ::GetOverlappedResult(drive.get(), &request, &size, TRUE) != 0;
      // With too many changes at once it gives that error or no bytes, and the poll finds them.
      if (stops || (!is_read && ::GetLastError() != ERROR_NOTIFY_ENUM_DIR)) return;
      if (is_read && size > 0) report();
      is_pending = ask(drive.get(), request);
    }
  }

  bool ask(HANDLE drive, OVERLAPPED& request) {
    constexpr DWORD kChanges = FILE_NOTIFY_CHANGE_FILE_NAME | FILE_NOTIFY_CHANGE_DIR_NAME |
                               FILE_NOTIFY_CHANGE_LAST_WRITE | FILE_NOTIFY_CHANGE_SIZE |
                               FILE_NOTIFY_CHANGE_SECURITY;
    return ::ReadDirectoryChangesW(drive, buffer_.data(), sizeof buffer_, TRUE, kChanges, nullptr,
                                   &request, nullptr) != 0;
  }

  void report() const {
    for (const std::byte* at = buffer_.data();;) {
      const auto* change = reinterpret_cast<const FILE_NOTIFY_INFORMATION*>(at);
      const std::wstring_view name(change->FileName, change->FileNameLength / sizeof(wchar_t));
      listener_({joined_path(root_, to_utf8(name)), change->Action != FILE_ACTION_MODIFIED});
      if (change->NextEntryOffset == 0) return;
      at += change->NextEntryOffset;
    }
  }

  std::string root_;
  Listener listener_;
  alignas(DWORD) std::array<std::byte, 256 << 10> buffer_;
  Handle stop_{::CreateEventW(nullptr, TRUE, FALSE, nullptr)};
  bool has_started_ = false;
  std::thread thread_;
};

class DriveEvents final : public FolderEvents {
 public:
  explicit DriveEvents(Wake wake) : inbox_(std::move(wake)) {}

  bool watch(const std::string& folder) override {
    if (local_files().status(folder).kind != FileKind::kFolder) return false;
    const std::string real = local_files().real_path(folder);
    const std::lock_guard lock(mutex_);
    if (watched_.contains(folder)) return true;
    std::shared_ptr<DriveWatch> drive = watch_on(std::string(root_of(real)));
    if (!drive) return false;
    visit_from_the_top(real);
    const Watched& watched = watched_[folder] = {path_key(real), std::move(drive)};
    const std::lock_guard names_lock(names_mutex_);
    names_[watched.key].insert(folder);
    return true;
  }

  void unwatch(const std::string& folder) override {
    const std::lock_guard lock(mutex_);
    // It may be the last on its drive, whose thread must then get `names_mutex_` before it can end.
    const auto node = watched_.extract(folder);
    if (!node) return;
    const std::lock_guard names_lock(names_mutex_);
    const auto names = names_.find(node.mapped().key);
    names->second.erase(folder);
    if (names->second.empty()) names_.erase(names);
  }

  std::vector<FileEvent> take() override { return inbox_.take(); }

 private:
  struct Watched {
    std::string key;
    std::shared_ptr<DriveWatch> drive;
  };

  // Null if it cannot be watched.
  std::shared_ptr<DriveWatch> watch_on(const std::string& root) {
    if (root.starts_with("//")) return nullptr;
    if (std::shared_ptr<DriveWatch> known = drives_[root].lock()) return known;
    auto drive = std::make_shared<DriveWatch>(root, [this](const FileEvent& at) { pass_on(at); });
    if (!drive->has_started()) return nullptr;
    drives_[root] = drive;
    return drive;
  }

  // Wine reports only on the folders that were opened since the watch began, parents first.
  void visit_from_the_top(const std::string& folder) const {
    if (folder == root_of(folder) || names_.contains(path_key(folder))) return;
    visit_from_the_top(folder_of(folder));
    local_files().status(folder);
  }

  void pass_on(const FileEvent& event) {
    const std::lock_guard lock(names_mutex_);
    const auto names = names_.find(path_key(folder_of(event.path)));
    if (names == names_.end()) return;
    for (const std::string& folder : names->second) {
      inbox_.add({path_in(folder, file_name_of(event.path)), event.is_entry});
    }
  }

  EventInbox inbox_;
  // By the key of a folder's real path: the paths that it is watched under. To write it takes both
  // mutexes, and to read it either.
  std::map<std::string, std::set<std::string>> names_;
  std::mutex names_mutex_;

  // Guards the members below. The drives' threads never take it.
  std::mutex mutex_;
  std::map<std::string, std::weak_ptr<DriveWatch>> drives_;
  std::map<std::string, Watched> watched_;
};

}  // namespace
}  // namespace inkling::windows

std::unique_ptr<inkling::FolderEvents> inkling::open_native_events(Wake wake) {
  return std::make_unique<windows::DriveEvents>(std::move(wake));
}
