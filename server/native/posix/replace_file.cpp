// A finished copy is renamed over the file, so that a reader, a crash or a full disk meets either
// the old text or the new. Where the copy could not be all that the file is (it has other hard
// links, an access list, or an owner that only root may give), the file itself is written, and the
// old text is put back on failure.
#include <uv.h>

#include <algorithm>
#include <csignal>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

#include "server/system/process.h"

#ifdef __linux__
#include <sys/xattr.h>
#endif

namespace inkling {
namespace {

constexpr std::uint64_t kPermissionBits = 07777;
constexpr std::uint64_t kWriteBits = 0222;
constexpr std::size_t kMostMovedAtOnce = std::size_t{1} << 20;

// One blocking call of libuv. A result below zero is an error.
struct FileCall {
  template <typename Function, typename... Arguments>
  explicit FileCall(Function function, Arguments... arguments)
      : result(function(nullptr, &request, arguments..., nullptr)) {}
  FileCall(const FileCall&) = delete;
  FileCall& operator=(const FileCall&) = delete;
  ~FileCall() { uv_fs_req_cleanup(&request); }

  uv_fs_t request = {};
  int result;
};

// Its functions return 0, or libuv's code for an error.
class OpenedFile {
 public:
  explicit OpenedFile(uv_file descriptor) : descriptor_(descriptor) {}
  OpenedFile(const OpenedFile&) = delete;
  OpenedFile& operator=(const OpenedFile&) = delete;
  ~OpenedFile() { close(); }

  uv_file descriptor() const { return descriptor_; }

  int close() {
    return descriptor_ < 0 ? 0 : FileCall(uv_fs_close, std::exchange(descriptor_, -1)).result;
  }
  int flush() const { return FileCall(uv_fs_fsync, descriptor_).result; }
  int cut_to(std::size_t size) const {
    return FileCall(uv_fs_ftruncate, descriptor_, static_cast<std::int64_t>(size)).result;
  }

  // Fills `text`.
  int read(std::string& text) const {
    for (std::size_t done = 0; done < text.size();) {
      const int count = move(uv_fs_read, text, done);
      if (count <= 0) return count < 0 ? count : UV_EOF;
      done += static_cast<std::size_t>(count);
    }
    return 0;
  }

  // Writes `text` from `done` on, at the same offsets, and leaves `done` where it got to.
  int write(std::string_view text, std::size_t& done) const {
    while (done < text.size()) {
      const int count = move(uv_fs_write, text, done);
      if (count <= 0) return count < 0 ? count : UV_EIO;
      done += static_cast<std::size_t>(count);
    }
    return 0;
  }

 private:
  int move(decltype(uv_fs_read) function, std::string_view text, std::size_t offset) const {
    const uv_buf_t piece =
        uv_buf_init(const_cast<char*>(text.data()) + offset,
                    static_cast<unsigned>(std::min(text.size() - offset, kMostMovedAtOnce)));
    return FileCall(function, descriptor_, &piece, 1U, static_cast<std::int64_t>(offset)).result;
  }

  uv_file descriptor_;
};

bool has_access_list([[maybe_unused]] const std::string& path) {
#ifdef __linux__
  return ::getxattr(path.c_str(), "system.posix_acl_access", nullptr, 0) > 0;
#else
  return false;
#endif
}

class FileReplacement {
 public:
  FileReplacement(const std::string& name, std::string_view text) : name_(name), text_(text) {}

  void run() {
    const FileCall real(uv_fs_realpath, name_.c_str());
    require(real.result);
    path_ = static_cast<const char*>(real.request.ptr);
    const FileCall status(uv_fs_stat, path_.c_str());
    require(status.result);
    old_ = status.request.statbuf;
    if ((old_.st_mode & S_IFMT) != S_IFREG) fail("it is not a regular file");
    // A rename would get past both of these.
    if ((old_.st_mode & kWriteBits) == 0) fail("it is read-only");
    require(OpenedFile(open_for_writing()).close());

    if (old_.st_nlink > 1 || has_access_list(path_) || !swap_in_copy()) overwrite();
  }

 private:
  [[noreturn]] void fail(const std::string& reason) const {
    throw std::runtime_error("cannot write " + name_ + ": " + reason);
  }
  void require(int result) const {
    if (result < 0) fail(describe(result));
  }
  static std::string describe(int error) {
#ifdef EDQUOT
    if (error == -EDQUOT) return "the disk quota is used up";
#endif
    return error == UV_ENOENT ? "no such file or folder" : uv_strerror(error);
  }

  uv_file open_for_writing() const {
    const int descriptor = FileCall(uv_fs_open, path_.c_str(), UV_FS_O_RDWR, 0).result;
    require(descriptor);
    return descriptor;
  }

  // False if no copy can take the file's place.
  bool swap_in_copy() const {
    const std::string pattern = path_.substr(0, path_.rfind('/') + 1) + ".inkling-XXXXXX";
    const FileCall made(uv_fs_mkstemp, pattern.c_str());
    if (made.result == UV_EACCES || made.result == UV_EPERM || made.result == UV_EROFS)
      return false;
    require(made.result);
    const std::string copy_path = made.request.path;
    OpenedFile copy(made.result);

    const bool is_alike = !has_access_list(copy_path) && take_on_permissions(copy);
    std::size_t done = 0;
    int error = is_alike ? copy.write(text_, done) : 0;
    if (is_alike && error == 0) error = copy.flush();
    if (const int closing = copy.close(); error == 0) error = closing;
    // A file that is mounted by itself, as in a container, cannot be renamed over.
    if (is_alike && error == 0 &&
        FileCall(uv_fs_rename, copy_path.c_str(), path_.c_str()).result == 0) {
      return true;
    }
    const FileCall removal(uv_fs_unlink, copy_path.c_str());
    require(error);
    return false;
  }

  bool take_on_permissions(const OpenedFile& copy) const {
    const FileCall status(uv_fs_fstat, copy.descriptor());
    const uv_stat_t& made = status.request.statbuf;
    const bool has_owner =
        (made.st_uid == old_.st_uid && made.st_gid == old_.st_gid) ||
        FileCall(uv_fs_fchown, copy.descriptor(), static_cast<uv_uid_t>(old_.st_uid),
                 static_cast<uv_gid_t>(old_.st_gid))
                .result == 0;
    const int permissions = static_cast<int>(old_.st_mode & kPermissionBits);
    return has_owner && FileCall(uv_fs_fchmod, copy.descriptor(), permissions).result == 0;
  }

  // What the file grows by goes first, so a full disk shows before any old byte is touched.
  void overwrite() const {
    const OpenedFile file(open_for_writing());
    std::string old_text(static_cast<std::size_t>(old_.st_size), '\0');
    require(file.read(old_text));

    std::size_t grown_to = old_text.size();
    std::size_t overwritten = 0;
    int error = file.write(text_, grown_to);
    if (error == 0) error = file.flush();
    if (error == 0) error = file.write(text_.substr(0, old_text.size()), overwritten);
    if (error == 0) error = file.flush();
    if (error == 0) error = file.cut_to(text_.size());
    if (error == 0) return;

    std::size_t restored = 0;
    const bool is_whole =
        file.write(std::string_view(old_text).substr(0, overwritten), restored) == 0 &&
        (grown_to == old_text.size() || file.cut_to(old_text.size()) == 0);
    fail(describe(error) + (is_whole ? "" : ". Its old text could not be put back either"));
  }

  const std::string& name_;
  std::string_view text_;
  // With symbolic links followed.
  std::string path_;
  uv_stat_t old_ = {};
};

}  // namespace

void replace_file(const std::string& path, std::string_view text) {
#ifdef SIGXFSZ
  // A limit on the size of files becomes an error, and not the end of the process in mid-write.
  std::signal(SIGXFSZ, SIG_IGN);
#endif
  FileReplacement(path, text).run();
}

}  // namespace inkling
