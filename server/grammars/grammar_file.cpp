#include "server/grammars/grammar_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdlib>
#include <deque>
#include <filesystem>
#include <system_error>

#include "core/grammar/grammar.h"
#include "server/grammars/bundled.h"

namespace inkling {
namespace {

FileContents failure_from_errno() {
  if (errno == ENOENT || errno == ENOTDIR) return {.error = "no such file"};
  if (errno == EACCES) return {.error = "permission denied"};
  if (errno == ELOOP) return {.error = "its symbolic links form a loop"};
  return {.error = std::generic_category().message(errno)};
}

FileContents grammar_too_large() {
  return {.error = "it is larger than the limit of " + std::to_string(kMaxGrammarBytes >> 20) +
                   " MiB for a grammar"};
}

std::optional<FileContents> refusal_of(const struct stat& status) {
  if (S_ISDIR(status.st_mode)) return FileContents{.error = "it is a folder"};
  if (!S_ISREG(status.st_mode)) return FileContents{.error = "it is not a regular file"};
  if (static_cast<std::size_t>(status.st_size) > kMaxGrammarBytes) return grammar_too_large();
  return std::nullopt;
}

// The size is checked again while reading: the file may grow, or report none.
FileContents read_open_grammar(int descriptor) {
  std::string text;
  std::array<char, 16384> piece;
  while (text.size() <= kMaxGrammarBytes) {
    const ssize_t count = ::read(descriptor, piece.data(), piece.size());
    if (count == 0) return {.text = std::move(text)};
    if (count < 0 && errno != EINTR) return failure_from_errno();
    if (count > 0) text.append(piece.data(), static_cast<std::size_t>(count));
  }
  return grammar_too_large();
}

FileContents read_bundled_grammar(const std::string& path) {
  for (const BundledGrammar& grammar : bundled_grammars()) {
    if (grammar.path() == path) return {.text = std::string(grammar.text)};
  }
  return {.error = "no such file"};
}

struct FolderListing {
  std::vector<std::string> grammars;
  std::vector<std::string> folders;
};

FolderListing list_grammar_folder(const std::string& folder) {
  FolderListing listing;
  std::error_code error;
  for (std::filesystem::directory_iterator entry(folder, error), end; !error && entry != end;
       entry.increment(error)) {
    const std::string& path = entry->path().native();
    std::error_code ignored;
    if (!entry->is_symlink(ignored) && entry->is_directory(ignored)) {
      if (!path.ends_with("/.git") && !path.ends_with("/node_modules")) {
        listing.folders.push_back(path);
      }
    } else if (has_extension(path, ".inkling") && entry->is_regular_file(ignored)) {
      listing.grammars.push_back(path);
    }
  }
  std::ranges::sort(listing.grammars);
  std::ranges::sort(listing.folders);
  return listing;
}

}  // namespace

std::string absolute_path(const std::string& path) {
  std::error_code error;
  const std::filesystem::path absolute = std::filesystem::absolute(path, error);
  return error ? path : absolute.lexically_normal().string();
}

std::string grammar_path_for(const std::string& path_or_name) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path_or_name, ignored)) {
    if (std::optional<std::string> path = bundled_path(path_or_name)) return *path;
  }
  return absolute_path(path_or_name);
}

FileContents read_grammar_file(const std::string& path) {
  if (is_bundled_path(path)) return read_bundled_grammar(path);
  if (path.find('\0') != std::string::npos) return {.error = "no such file"};
  // Opening a device can act on it, so look first. A pipe swapped in after that cannot block.
  struct stat status = {};
  if (::stat(path.c_str(), &status) != 0) return failure_from_errno();
  if (std::optional<FileContents> refusal = refusal_of(status)) return *refusal;
  const int descriptor = ::open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC | O_NOCTTY);
  if (descriptor < 0) return failure_from_errno();
  FileContents contents = read_open_grammar(descriptor);
  ::close(descriptor);
  return contents;
}

std::vector<std::string> grammars_in_folder(const std::string& folder) {
  return list_grammar_folder(folder).grammars;
}

std::vector<std::string> grammars_below(const std::string& root,
                                        const std::function<bool(const std::string&)>& enter) {
  std::vector<std::string> grammars;
  for (std::deque<std::string> folders = {root}; !folders.empty() && enter(folders.front());
       folders.pop_front()) {
    FolderListing listing = list_grammar_folder(folders.front());
    std::ranges::move(listing.grammars, std::back_inserter(grammars));
    std::ranges::move(listing.folders, std::back_inserter(folders));
  }
  return grammars;
}

std::optional<std::string> user_grammar_folder() {
  const char* config = std::getenv("XDG_CONFIG_HOME");
  if (config != nullptr && *config == '/') return absolute_path(std::string(config) + "/inkling");
  const char* home = std::getenv("HOME");
  if (home != nullptr && *home == '/') return absolute_path(std::string(home) + "/.config/inkling");
  return std::nullopt;
}

}  // namespace inkling
