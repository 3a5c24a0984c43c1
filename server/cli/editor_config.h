// What the .editorconfig files above a file say about its indentation. See editorconfig.org.
#pragma once

#include <cstdint>
#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "server/system/file_system.h"

namespace inkling::cli {

struct ConfiguredIndent {
  std::optional<bool> uses_tabs;
  // Columns to a level, and to a tab.
  std::optional<std::uint32_t> size;
  std::optional<std::uint32_t> tab_width;
};

// It reads each file once. Any thread may ask.
class EditorConfigs {
 public:
  explicit EditorConfigs(const FileSystem& files) : files_(files) {}

  // `path` is absolute.
  ConfiguredIndent indent_of(const std::string& path);

 private:
  using Properties = std::map<std::string, std::string>;
  struct Section {
    std::string pattern;
    Properties properties;
  };
  struct File {
    bool is_root = false;
    // The last first.
    std::vector<Section> sections;
  };

  const File& file_in(const std::string& folder);

  const FileSystem& files_;
  std::mutex mutex_;
  std::map<std::string, File> by_folder_;
};

}  // namespace inkling::cli
