// Every link leads to a file and a heading that exist, and the index leads to every page.
#include <gtest/gtest.h>

#include <cctype>
#include <cstddef>
#include <filesystem>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "tests/docs/pages.h"

namespace inkling::manual {
namespace {

struct Target {
  std::filesystem::path file;
  std::string anchor;
};

// As GitHub makes it.
std::string anchor_of(std::string_view heading) {
  std::string anchor;
  for (const unsigned char byte : heading) {
    if (byte == ' ') anchor += '-';
    if (std::isalnum(byte) != 0 || byte == '-' || byte == '_') {
      anchor += static_cast<char>(std::tolower(byte));
    }
  }
  return anchor;
}

std::set<std::string> anchors_in(const std::filesystem::path& page) {
  std::set<std::string> anchors;
  for (const std::string& line : read_page(page).prose_lines) {
    if (line.starts_with('#')) anchors.insert(anchor_of(line.substr(line.find(' ') + 1)));
  }
  return anchors;
}

std::string without_code(std::string_view line) {
  std::string prose;
  bool is_in_code = false;
  for (const char byte : line) {
    if (byte == '`') is_in_code = !is_in_code;
    if (!is_in_code) prose += byte;
  }
  return prose;
}

std::vector<std::string> texts_between(const std::string& line, std::string_view open, char close) {
  std::vector<std::string> texts;
  for (std::size_t at = line.find(open); at != std::string::npos; at = line.find(open, at)) {
    at += open.size();
    texts.push_back(line.substr(at, line.find(close, at) - at));
  }
  return texts;
}

// Those of links and pictures, unless they are on the web.
std::vector<Target> targets_in(const std::filesystem::path& page) {
  std::vector<Target> targets;
  const auto add = [&](const std::string& link) {
    if (link.starts_with("https://")) return;
    const std::size_t hash = link.find('#');
    const std::string file = link.substr(0, hash);
    targets.push_back({file.empty() ? page : (page.parent_path() / file).lexically_normal(),
                       hash == std::string::npos ? "" : link.substr(hash + 1)});
  };
  for (const std::string& line : read_page(page).prose_lines) {
    const std::string prose = without_code(line);
    for (const std::string& link : texts_between(prose, "](", ')')) add(link);
    for (const std::string& link : texts_between(prose, "src=\"", '"')) add(link);
  }
  return targets;
}

TEST(Links, LeadToFilesAndHeadingsThatExist) {
  for (const std::string& page : page_paths()) {
    for (const auto& [file, anchor] : targets_in(kRoot / page)) {
      EXPECT_TRUE(std::filesystem::exists(file)) << page << " links to " << file;
      EXPECT_TRUE(anchor.empty() || anchors_in(file).contains(anchor))
          << page << " links to #" << anchor << " in " << file;
    }
  }
}

TEST(Links, OfTheIndexLeadToEveryPage) {
  std::set<std::filesystem::path> listed = {kRoot / "docs/README.md"};
  for (const Target& target : targets_in(kRoot / "docs/README.md")) listed.insert(target.file);
  for (const std::string& page : page_paths()) {
    EXPECT_TRUE(!page.starts_with("docs/") || listed.contains(kRoot / page)) << page;
  }
}

}  // namespace
}  // namespace inkling::manual
