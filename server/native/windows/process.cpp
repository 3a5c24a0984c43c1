// The process and its threads, on Windows.
#include "server/system/process.h"

#include <malloc.h>

#include <algorithm>
#include <thread>
#include <utility>

#include "server/native/platform.h"
#include "server/native/windows/api.h"

namespace inkling {
namespace {

// The size of its stack is set when the program is linked.
class ThreadTask final : public Executor::Task {
 public:
  explicit ThreadTask(std::function<void()> work) : thread_(std::move(work)) {}
  ~ThreadTask() override { thread_.join(); }

 private:
  std::thread thread_;
};

}  // namespace

// A drive with no disk in it becomes an error instead of a dialog.
void prepare_process() {
  ::SetErrorMode(::GetErrorMode() | SEM_FAILCRITICALERRORS);
}

void keep_freed_memory() {}

void release_free_memory() {
  ::_heapmin();
}

bool is_process_alive(int process_id) {
  const windows::Handle process(::OpenProcess(SYNCHRONIZE, FALSE, static_cast<DWORD>(process_id)));
  if (!process) return ::GetLastError() != ERROR_INVALID_PARAMETER;
  return ::WaitForSingleObject(process.get(), 0) != WAIT_OBJECT_0;
}

unsigned usable_cores() {
  return std::max(1U, std::thread::hardware_concurrency());
}

std::unique_ptr<Executor::Task> start_thread(std::function<void()> work) {
  return std::make_unique<ThreadTask>(std::move(work));
}

std::string program_path() {
  const std::wstring path = windows::filled_text([](wchar_t* buffer, DWORD size) {
    const DWORD written = ::GetModuleFileNameW(nullptr, buffer, size);
    // It cuts the path short, and does not say how long it is.
    return written < size ? written : 2 * size;
  });
  return path.empty() ? "" : windows::own_path(path);
}

std::optional<std::string> environment_variable(const char* name) {
  const std::wstring value = windows::filled_text([&](wchar_t* text, DWORD size) {
    return ::GetEnvironmentVariableW(windows::to_wide(name).c_str(), text, size);
  });
  if (value.empty()) return std::nullopt;
  return windows::to_utf8(value);
}

}  // namespace inkling
