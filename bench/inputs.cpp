#include "bench/inputs.h"

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <random>
#include <set>
#include <sstream>
#include <stdexcept>
#include <vector>

namespace inkling::bench {
namespace {

std::vector<std::string> lines_of(const std::string& path) {
  std::istringstream text(read_input(path));
  std::vector<std::string> lines;
  for (std::string line; std::getline(text, line);) lines.push_back(line);
  return lines;
}

bool is_top_level_field(const std::string& line) {
  return !line.starts_with('/') && line.substr(0, line.find(' ')).ends_with(':');
}

}  // namespace

std::string read_input(const std::string& path) {
  const std::ifstream file(path, std::ios::binary);
  if (!file) throw std::runtime_error("cannot read " + path);
  return (std::ostringstream() << file.rdbuf()).str();
}

std::string write_input(const std::string& path, const std::string& text) {
  if (!(std::ofstream(path, std::ios::binary) << text << std::flush)) {
    throw std::runtime_error("cannot write " + path);
  }
  return path;
}

std::string in_project(const std::string& path) {
  return INKLING_SOURCE_DIR "/" + path;
}

std::shared_ptr<const Language> load(const std::string& path,
                                     const std::optional<std::string>& start_rule) {
  const auto read = [](const std::string& included) { return FileContents{read_input(included)}; };
  const LoadResult result = load_language({path, read_input(path)}, read, start_rule);
  if (!result.language) throw std::runtime_error(path + " has errors");
  return result.language;
}

std::string concatenated(const std::string& list_path) {
  std::string text;
  for (const std::string& path : lines_of(list_path)) text += read_input(path);
  return text;
}

std::string repeated(const std::string& folder, const std::string& ending, std::size_t size,
                     const std::string& separator) {
  std::set<std::string> paths;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    if (entry.path().string().ends_with(ending)) paths.insert(entry.path());
  }
  if (paths.empty()) throw std::runtime_error(folder + " has no " + ending + " file");
  std::string once;
  for (const std::string& path : paths) once += read_input(path) + separator;
  std::string text;
  while (text.size() < size) text += once;
  return text;
}

std::string zig_program(std::size_t size) {
  const std::vector<std::string> paths = lines_of("parsed_zig_files.txt");
  std::string text;
  // The list is used twice, because once it comes to less than the largest size.
  for (std::size_t i = 0; i < 2 * paths.size(); ++i) {
    const std::string& path = paths[i % paths.size()];
    if (text.size() + std::filesystem::file_size(path) > size) continue;
    const std::vector<std::string> lines = lines_of(path);
    // A file may have only one run of fields, and its `//!` comments only at the top.
    if (std::ranges::any_of(lines, is_top_level_field)) continue;
    for (const std::string& line : lines) {
      if (!line.starts_with("//!")) text += line + '\n';
    }
  }
  return text;
}

std::string json_records(std::size_t size, const std::string& gap) {
  std::mt19937 random(1);
  std::ostringstream text;
  for (int id = 0; static_cast<std::size_t>(text.tellp()) < size; ++id) {
    text << (id == 0 ? "[{" : ",{") << gap << R"("id": )" << id << ','                          //
         << gap << R"("name": "Café number )" << random() % 100'000 << R"(",)"                  //
         << gap << R"("open": )" << (random() % 2 == 0 ? "true" : "false") << ','               //
         << gap << R"("place": {"x": -)" << random() % 1000 << R"(.25, "y": 3e2, "z": null},)"  //
         << gap << R"("scores": [)" << random() % 10;
    for (auto left = random() % 8; left > 0; --left) text << ", " << random() % 1000;
    text << "]," << gap << R"("note": "Says \"hello\" to each guest\n"})";
  }
  return text.str() + "]\n";
}

}  // namespace inkling::bench
