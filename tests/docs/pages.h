// The project's Markdown pages, split into prose and fenced blocks.
#pragma once

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>
#include <vector>

namespace inkling::manual {

inline const std::filesystem::path kRoot = INKLING_SOURCE_DIR;

// It opens with a fence, its language, and perhaps the name of the file that it shows.
struct Block {
  std::string language;
  std::string file;
  std::string text;
};

struct Page {
  std::vector<std::string> prose_lines;
  std::vector<Block> blocks;
};

inline Page read_page(const std::filesystem::path& path) {
  Page page;
  std::ifstream input(path);
  bool is_in_block = false;
  for (std::string line; std::getline(input, line);) {
    if (line.starts_with("```")) {
      is_in_block = !is_in_block;
      if (!is_in_block) continue;
      Block& block = page.blocks.emplace_back();
      std::istringstream(line.substr(3)) >> block.language >> block.file;
    } else if (is_in_block) {
      page.blocks.back().text += line + "\n";
    } else {
      page.prose_lines.push_back(line);
    }
  }
  return page;
}

// Relative to the root.
inline std::vector<std::string> page_paths() {
  std::vector<std::string> paths = {"README.md", "vscode-extension/README.md"};
  for (const auto& entry : std::filesystem::recursive_directory_iterator(kRoot / "docs")) {
    if (entry.path().extension() != ".md") continue;
    paths.push_back(entry.path().lexically_relative(kRoot).generic_string());
  }
  std::ranges::sort(paths);
  return paths;
}

}  // namespace inkling::manual
