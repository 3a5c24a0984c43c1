// Making and replacing files on Windows. A finished copy takes a file's place, so that a reader, a
// crash or a full disk meets either the old text or the new. Where it cannot (the file has other
// hard links, or another program holds it), the file itself is written, and the old text is put
// back on failure.
#include <atomic>
#include <cstdint>
#include <stdexcept>

#include "server/native/windows/api.h"
#include "server/system/path.h"
#include "server/system/process.h"

namespace inkling::windows {
namespace {

std::string path_for(const std::string& name) {
  return local_files().resolve(name, local_files().current_folder());
}

void make_folders(const std::string& folder) {
  if (folder == root_of(folder) || local_files().status(folder).kind != FileKind::kMissing) return;
  make_folders(folder_of(folder));
  ::CreateDirectoryW(system_path(folder).c_str(), nullptr);
}

// Returns the error, if there is one, and the file is then gone.
DWORD fill_new_file(Handle file, const std::string& path, std::string_view text) {
  if (write_fully(file.get(), text) && ::FlushFileBuffers(file.get()) != 0) return ERROR_SUCCESS;
  const DWORD error = ::GetLastError();
  file.reset();
  ::DeleteFileW(system_path(path).c_str());
  return error;
}

bool move_to(HANDLE file, std::size_t offset) {
  LARGE_INTEGER place = {};
  place.QuadPart = static_cast<LONGLONG>(offset);
  return ::SetFilePointerEx(file, place, nullptr, FILE_BEGIN) != 0;
}

// The size is set first, so a full disk shows before any old byte is touched.
bool set_contents(HANDLE file, std::string_view text, std::size_t old_size) {
  const auto resize = [&] { return move_to(file, text.size()) && ::SetEndOfFile(file) != 0; };
  return (text.size() <= old_size || resize()) && move_to(file, 0) && write_fully(file, text) &&
         resize() && ::FlushFileBuffers(file) != 0;
}

class Replacement {
 public:
  Replacement(const std::string& name, std::string_view text)
      : name_(name), path_(local_files().real_path(path_for(name))), text_(text) {}

  void run() const {
    const FileKind kind = local_files().status(path_).kind;
    if (kind == FileKind::kFolder || kind == FileKind::kOther) fail("it is not a regular file");
    BY_HANDLE_FILE_INFORMATION found = {};
    ::GetFileInformationByHandle(open_file(path_, FILE_READ_ATTRIBUTES).get(), &found);
    // A rename would get past both of these.
    if ((found.dwFileAttributes & FILE_ATTRIBUTE_READONLY) != 0) fail("it is read-only");
    open_for_writing();
    const bool may_be_replaced = found.nNumberOfLinks == 1 && open_file(path_, DELETE) != nullptr;
    if (!may_be_replaced || !swap_in_copy()) overwrite();
  }

 private:
  [[noreturn]] void fail(const std::string& reason) const {
    throw std::runtime_error("cannot write " + name_ + ": " + reason);
  }

  Handle open_for_writing() const {
    Handle file = open_file(path_, GENERIC_READ | GENERIC_WRITE);
    if (!file) fail(describe(::GetLastError()));
    return file;
  }

  // False if no copy can take the file's place.
  bool swap_in_copy() const {
    static std::atomic<unsigned> count = 0;
    const std::string copy_path =
        path_in(folder_of(path_), ".inkling-" + std::to_string(::GetCurrentProcessId()) + "-" +
                                      std::to_string(++count));
    Handle file = open_file(copy_path, GENERIC_WRITE, 0, CREATE_NEW);
    if (!file) return false;
    if (const DWORD error = fill_new_file(std::move(file), copy_path, text_)) fail(describe(error));

    // The copy gets the file's access list, attributes and time of creation.
    const std::wstring target = system_path(path_);
    const std::wstring copy = system_path(copy_path);
    if (::ReplaceFileW(target.c_str(), copy.c_str(), nullptr, 0, nullptr, nullptr) != 0)
      return true;
    // It can fail when the old file has already given up its name.
    if (local_files().status(path_).kind == FileKind::kMissing) {
      if (::MoveFileExW(copy.c_str(), target.c_str(), 0) != 0) return true;
      fail(describe(::GetLastError()) + ". Its new text is in " + copy_path);
    }
    ::DeleteFileW(copy.c_str());
    return false;
  }

  void overwrite() const {
    const FileContents old = local_files().read(path_, SIZE_MAX);
    if (!old.text) fail(old.error);
    const Handle file = open_for_writing();
    if (set_contents(file.get(), text_, old.text->size())) return;
    const std::string reason = describe(::GetLastError());
    const bool is_whole = set_contents(file.get(), *old.text, old.text->size());
    fail(reason + (is_whole ? "" : ". Its old text could not be put back either"));
  }

  const std::string& name_;
  // With symbolic links followed.
  std::string path_;
  std::string_view text_;
};

}  // namespace
}  // namespace inkling::windows

namespace inkling {

void create_file(const std::string& path, std::string_view text) {
  const std::string whole = windows::path_for(path);
  windows::make_folders(folder_of(whole));
  windows::Handle file = windows::open_file(whole, GENERIC_WRITE, 0, CREATE_NEW);
  if (!file) {
    const DWORD error = ::GetLastError();
    throw std::runtime_error("cannot create " + path + ": " + windows::describe(error));
  }
  if (const DWORD error = windows::fill_new_file(std::move(file), whole, text)) {
    throw std::runtime_error("cannot write " + path + ": " + windows::describe(error));
  }
}

void replace_file(const std::string& path, std::string_view text) {
  windows::Replacement(path, text).run();
}

}  // namespace inkling
