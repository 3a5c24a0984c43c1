// A libuv loop may be used by one thread at a time. A thread of its own holds it while waiting for
// events. Any other thread interrupts that wait and borrows the loop, so a watch is in force before
// its caller reads the folder.
#include "server/native/folder_events.h"

#include <uv.h>

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <map>
#include <mutex>
#include <thread>
#include <utility>

#include "server/system/path.h"

namespace inkling {
namespace {

// Between two waits. It gathers a storm of events, and lets a scan borrow the loop many times.
constexpr auto kRest = std::chrono::milliseconds(2);

class LibuvEvents final : public FolderEvents {
 public:
  explicit LibuvEvents(Wake wake) : inbox_(std::move(wake)) {
    if (uv_loop_init(&loop_) != 0) return;
    loop_.data = this;
    if (uv_async_init(&loop_, &interruption_, nullptr) != 0) {
      uv_loop_close(&loop_);
      return;
    }
    thread_ = std::thread([this] { wait_for_events(); });
  }

  ~LibuvEvents() override {
    if (!thread_.joinable()) return;
    borrow_loop([this] { is_stopping_ = true; });
    thread_.join();
    for (auto& [path, folder] : folders_) close(std::move(folder));
    uv_close(reinterpret_cast<uv_handle_t*>(&interruption_), nullptr);
    uv_run(&loop_, UV_RUN_DEFAULT);
    uv_loop_close(&loop_);
  }

  bool watch(const std::string& path) override {
    bool is_watched = false;
    borrow_loop([&] { is_watched = folders_.contains(path) || open(path); });
    return is_watched;
  }

  void unwatch(const std::string& path) override {
    borrow_loop([&] {
      if (auto node = folders_.extract(path)) close(std::move(node.mapped()));
    });
  }

  std::vector<FileEvent> take() override { return inbox_.take(); }

 private:
  struct Folder {
    // libuv remembers only one of the paths that links give a folder.
    std::string path;
    uv_fs_event_t handle;
  };

  void wait_for_events() {
    std::unique_lock lock(loop_mutex_);
    while (!is_stopping_) {
      uv_run(&loop_, UV_RUN_ONCE);
      returned_.wait_for(lock, kRest, [this] { return is_stopping_; });
      returned_.wait(lock, [this] { return borrowers_ == 0; });
    }
  }

  // Without a loop, as when the process is out of descriptors, it does nothing.
  void borrow_loop(const std::function<void()>& use) {
    if (!thread_.joinable()) return;
    ++borrowers_;
    uv_async_send(&interruption_);
    const std::lock_guard lock(loop_mutex_);
    --borrowers_;
    returned_.notify_one();
    use();
  }

  bool open(const std::string& path) {
    auto folder = std::make_unique<Folder>();
    folder->path = path;
    uv_fs_event_init(&loop_, &folder->handle);
    folder->handle.data = folder.get();
    if (uv_fs_event_start(&folder->handle, on_event, path.c_str(), 0) != 0) {
      close(std::move(folder));
      return false;
    }
    folders_[path] = std::move(folder);
    return true;
  }

  // The watch ends at once, but libuv needs the handle until the loop's next turn.
  static void close(std::unique_ptr<Folder> folder) {
    uv_close(reinterpret_cast<uv_handle_t*>(&folder.release()->handle),
             [](uv_handle_t* handle) { delete static_cast<Folder*>(handle->data); });
  }

  static void on_event(uv_fs_event_t* handle, const char* name, int kinds, int status) {
    if (status != 0 || name == nullptr) return;
    const std::string& folder = static_cast<Folder*>(handle->data)->path;
    static_cast<LibuvEvents*>(handle->loop->data)
        ->inbox_.add({path_in(folder, name), (kinds & UV_RENAME) != 0});
  }

  EventInbox inbox_;

  std::atomic<int> borrowers_ = 0;
  std::condition_variable returned_;
  // Guards the members below.
  std::mutex loop_mutex_;
  uv_loop_t loop_{};
  uv_async_t interruption_{};
  std::map<std::string, std::unique_ptr<Folder>> folders_;
  bool is_stopping_ = false;
  std::thread thread_;
};

}  // namespace

std::unique_ptr<FolderEvents> open_native_events(Wake wake) {
  return std::make_unique<LibuvEvents>(std::move(wake));
}

}  // namespace inkling
