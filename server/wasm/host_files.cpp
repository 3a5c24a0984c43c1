// The host's files: a disk under Node, and files in memory in a browser.
#include <array>
#include <cstring>
#include <filesystem>

#include "core/text/path.h"
#include "protocol/uri.h"
#include "server/system/path.h"
#include "server/system/process.h"
#include "server/wasm/host.h"

namespace inkling {
namespace {

// The host calls `work` when it has events, so nothing here needs a `Wake`.
class HostEvents final : public FolderEvents {
 public:
  bool watch(const std::string& folder) override {
    return host::watch_folder(folder.data(), folder.size());
  }
  void unwatch(const std::string& folder) override {
    host::unwatch_folder(folder.data(), folder.size());
  }
  std::vector<FileEvent> take() override {
    std::vector<FileEvent> events;
    for (const std::string& item : host::take_list(host::take_file_events())) {
      events.push_back({item.substr(1), item[0] == '1'});
    }
    return events;
  }
};

class HostFiles final : public FileSystem {
 public:
  FileStatus status(const std::string& path) const override {
    const std::string bytes = host::take(host::file_status(path.data(), path.size()));
    std::array<std::uint64_t, 5> fields{};
    if (bytes.size() == sizeof fields) std::memcpy(fields.data(), bytes.data(), sizeof fields);
    const auto [kind, is_link, size, identity, version] = fields;
    return {static_cast<FileKind>(kind), is_link != 0, size, identity, version};
  }

  bool fetch(const std::string& path) const override {
    return host::fetch_file(path.data(), path.size());
  }

  FileContents read(const std::string& path, std::size_t most_bytes) const override {
    const host::Answer answer = host::read_file(path.data(), path.size(), most_bytes);
    // Most reads that fail are of a missing .gitignore, and an exception is slow.
    if (answer < 0) return {.error = host::take(~answer)};
    return {.text = host::take(answer)};
  }

  std::vector<FolderEntry> list(const std::string& folder) const override {
    std::vector<FolderEntry> entries;
    for (const std::string& item :
         host::take_list(host::list_folder(folder.data(), folder.size()))) {
      entries.push_back({path_in(folder, std::string_view(item).substr(2)),
                         static_cast<FileKind>(item[0] - '0'), item[1] == '1'});
    }
    return entries;
  }

  std::string real_path(const std::string& path) const override {
    return host::take(host::real_path(path.data(), path.size()));
  }

  std::unique_ptr<FolderEvents> open_events(Wake) const override {
    return std::make_unique<HostEvents>();
  }

  std::string resolve(const std::string& written, const std::string& folder) const override {
    if (!has_drives_) return (std::filesystem::path(folder) / written).lexically_normal().string();
    const std::string path =
        is_windows_path(written) ? normal_path(written) : joined_path(folder, written);
    return host::take(host::spelled_path(path.data(), path.size()));
  }

  std::optional<std::string> path_of(std::string_view uri) const override {
    if (!has_drives_) return uri_to_path(uri);
    const std::optional<std::string> path = uri_to_windows_path(uri);
    if (!path) return std::nullopt;
    return resolve(*path, current_folder());
  }

  std::string current_folder() const override { return host::take(host::current_folder()); }

  std::optional<std::string> settings_folder() const override {
    std::string folder = host::take(host::settings_folder());
    if (folder.empty()) return std::nullopt;
    return folder;
  }

 private:
  bool has_drives_ = host::has_drives();
};

}  // namespace

const FileSystem& local_files() {
  static const HostFiles files;
  return files;
}

}  // namespace inkling
