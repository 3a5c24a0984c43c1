#include "server/cli/editor_config.h"

#include <algorithm>
#include <charconv>
#include <cstddef>
#include <string_view>

#include "core/text/utf8.h"
#include "server/grammars/glob.h"
#include "server/system/path.h"

namespace inkling::cli {
namespace {

constexpr std::size_t kMostConfigBytes = std::size_t{1} << 20;
constexpr std::size_t kLongestSectionName = 1024;
constexpr std::uint32_t kWidestConfiguredLevel = 64;

std::string_view without_blanks(std::string_view text) {
  text.remove_prefix(std::min(text.size(), text.find_first_not_of(" \t\r")));
  return text.substr(0, text.find_last_not_of(" \t\r") + 1);
}

std::string config_word(std::string_view text) {
  std::string word(without_blanks(text));
  std::ranges::transform(word, word.begin(), to_ascii_lower);
  return word;
}

std::optional<std::int64_t> whole_number_in(std::string_view text) {
  std::int64_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  return error == std::errc() && end == text.data() + text.size() ? std::optional(number)
                                                                  : std::nullopt;
}

std::optional<std::uint32_t> columns_in(std::string_view text) {
  const std::int64_t columns = whole_number_in(text).value_or(0);
  if (columns < 1 || columns > kWidestConfiguredLevel) return std::nullopt;
  return static_cast<std::uint32_t>(columns);
}

// Rewrites a section's name as a pattern of glob.h, for one path.
class SectionPattern {
 public:
  explicit SectionPattern(std::string_view path) : path_(path) {}

  std::string translate(std::string_view name) && {
    while (!name.empty()) name.remove_prefix(step(name));
    return std::move(glob_);
  }

 private:
  // Translates the first element, and returns its length.
  std::size_t step(std::string_view rest) {
    if (rest.size() > 1 && rest[0] == '\\') return add_plain(rest[1]) + 1;
    if (rest.starts_with("**/") && (glob_.empty() || glob_.ends_with('/'))) return add("**/", 3);
    if (rest.starts_with("**")) return add("{*,*/**/*}", 2);
    if (rest[0] == '[') {
      const std::size_t close = rest.find_first_of("]/", 2);
      if (close == std::string_view::npos || rest[close] == '/') return add_plain('[');
      return add(rest.substr(0, close + 1), close + 1);
    }
    if (rest[0] == '{') return open_braces(rest);
    if (rest[0] == '}' && !is_choice_.empty()) {
      const bool closes_choice = is_choice_.back();
      is_choice_.pop_back();
      if (!closes_choice) return add_plain('}');
    }
    return add(rest.substr(0, 1), 1);
  }

  // Braces are plain text unless they hold a comma or a range of numbers.
  std::size_t open_braces(std::string_view rest) {
    bool has_comma = false;
    std::size_t close = 1;
    for (int depth = 1; close < rest.size(); ++close) {
      depth += rest[close] == '{' ? 1 : rest[close] == '}' ? -1 : 0;
      if (depth == 0) break;
      has_comma |= depth == 1 && rest[close] == ',';
      if (rest[close] == '\\') ++close;
    }
    if (close >= rest.size()) return add_plain('{');
    const std::string_view inside = rest.substr(1, close - 1);
    if (const std::size_t dots = inside.find(".."); dots != std::string_view::npos) {
      const auto least = whole_number_in(inside.substr(0, dots));
      const auto most = whole_number_in(inside.substr(dots + 2));
      if (least && most) return add(numbers_in_path(*least, *most), close + 1);
    }
    is_choice_.push_back(has_comma);
    return has_comma ? add("{", 1) : add_plain('{');
  }

  // Only these can match, however wide the range is. `[/]` matches nothing.
  std::string numbers_in_path(std::int64_t least, std::int64_t most) const {
    std::string choice = "{[/]";
    for (std::size_t start = 0; start < path_.size(); ++start) {
      for (std::size_t size = path_[start] == '-' ? 2 : 1; start + size <= path_.size(); ++size) {
        const std::optional<std::int64_t> number = whole_number_in(path_.substr(start, size));
        if (!number || std::to_string(*number).size() != size) break;
        if (least <= *number && *number <= most) choice += "," + std::to_string(*number);
      }
    }
    return choice + "}";
  }

  std::size_t add(std::string_view text, std::size_t length) {
    glob_ += text;
    return length;
  }
  std::size_t add_plain(char byte) {
    const bool is_sign = std::string_view("*?[{},").find(byte) != std::string_view::npos;
    return add(is_sign ? std::string{'[', byte, ']'} : std::string{byte}, 1);
  }

  std::string_view path_;
  std::string glob_;
  // For each open brace.
  std::vector<bool> is_choice_;
};

// `below` leads from the folder of the .editorconfig to the file.
bool section_covers(std::string_view name, const std::string& below) {
  if (name.size() > kLongestSectionName) return false;
  const bool is_anchored = name.find('/') != std::string_view::npos;
  if (name.starts_with('/')) name.remove_prefix(1);
  return glob_matches((is_anchored ? "/" : "") + SectionPattern(below).translate(name),
                      "/" + below);
}

}  // namespace

const EditorConfigs::File& EditorConfigs::file_in(const std::string& folder) {
  const std::lock_guard lock(mutex_);
  const auto [known, is_new] = by_folder_.try_emplace(folder);
  File& file = known->second;
  if (!is_new) return file;
  const std::string text =
      files_.read(path_in(folder, ".editorconfig"), kMostConfigBytes).text.value_or("");
  std::string_view rest = text;
  if (rest.starts_with(kByteOrderMark)) rest.remove_prefix(kByteOrderMark.size());
  while (!rest.empty()) {
    const std::size_t size = std::min(rest.find('\n'), rest.size());
    const std::string_view line = without_blanks(rest.substr(0, size));
    rest.remove_prefix(std::min(size + 1, rest.size()));
    if (line.starts_with('#') || line.starts_with(';')) continue;
    if (line.starts_with('[') && line.ends_with(']')) {
      file.sections.push_back({std::string(line.substr(1, line.size() - 2))});
    } else if (const std::size_t equals = line.find('='); equals != std::string_view::npos) {
      const std::string key = config_word(line.substr(0, equals));
      const std::string value = config_word(line.substr(equals + 1));
      if (!file.sections.empty()) {
        file.sections.back().properties[key] = value;
      } else if (key == "root") {
        file.is_root = value == "true";
      }
    }
  }
  std::ranges::reverse(file.sections);
  return file;
}

ConfiguredIndent EditorConfigs::indent_of(const std::string& path) {
  // The nearest file and the last section win. `unset` wins too, and is no valid value.
  Properties found;
  for (std::string folder = folder_of(path);; folder = folder_of(folder)) {
    const File& file = file_in(folder);
    for (const Section& section : file.sections) {
      if (!section_covers(section.pattern, relative_path(path, folder))) continue;
      found.insert(section.properties.begin(), section.properties.end());
    }
    if (file.is_root || folder == folder_of(folder)) break;
  }

  ConfiguredIndent indent = {.size = columns_in(found["indent_size"]),
                             .tab_width = columns_in(found["tab_width"])};
  const std::string& style = found["indent_style"];
  if (style == "tab" || style == "space") indent.uses_tabs = style == "tab";
  if (!indent.size && (found["indent_size"] == "tab" || style == "tab")) {
    indent.size = indent.tab_width;
  }
  if (!indent.tab_width) indent.tab_width = indent.size;
  return indent;
}

}  // namespace inkling::cli
