#include "server/cli/corpus_file.h"

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>
#include <utility>

#include "core/analysis/words.h"
#include "core/text/utf8.h"
#include "server/cli/commands.h"

namespace inkling::cli {
namespace {

constexpr std::array<std::string_view, 6> kAspectNames = {"tree",   "errors",  "format",
                                                          "tokens", "colours", "outline"};
constexpr std::size_t kShortestFence = 3;

std::string_view without_blanks_around(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
  return text.substr(0, text.find_last_not_of(" \t") + 1);
}

}  // namespace

std::string_view name_of(Aspect aspect) {
  return kAspectNames[static_cast<std::size_t>(aspect)];
}

std::vector<std::string> lines_of(std::string_view text) {
  std::vector<std::string> lines;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find_first_of("\r\n"), text.size());
    lines.emplace_back(text.substr(0, end));
    text.remove_prefix(std::min(end + (text.substr(end, 2) == "\r\n" ? 2 : 1), text.size()));
  }
  return lines;
}

std::string as_block(std::string_view text) {
  std::vector<std::string> lines = lines_of(text);
  while (!lines.empty() && without_blanks_around(lines.back()).empty()) lines.pop_back();
  std::string block;
  for (const std::string& line : lines) block += line + '\n';
  return block;
}

CorpusFile::CorpusFile(std::string name, std::string_view text) : name_(std::move(name)) {
  if (text.starts_with(kByteOrderMark)) byte_order_mark_ = kByteOrderMark;
  text.remove_prefix(byte_order_mark_.size());
  if (text.find("\r\n") != std::string_view::npos) line_end_ = "\r\n";
  lines_ = lines_of(text);
  std::size_t line = 0;
  for (; line < lines_.size() && !lines_[line].starts_with("==="); ++line) read_setting(line);
  if (line == lines_.size()) refuse(0, "it has no case. Start one with a line `=== ITS NAME`");
  fence_ = std::max(kShortestFence, lines_[line].find_first_not_of('='));
  if (!after_fence(lines_[line], '=')) refuse(line, "a case needs a name: `=== ITS NAME`");
  while (line < lines_.size()) cases_.push_back(read_case(line));
}

void CorpusFile::refuse(std::size_t line, const std::string& reason) const {
  throw Refusal(name_ + ":" + std::to_string(line + 1) + ": " + reason);
}

void CorpusFile::read_setting(std::size_t line) {
  const std::string_view text = without_blanks_around(lines_[line]);
  if (text.empty() || text.starts_with("//")) return;
  const std::string_view word = text.substr(0, text.find_first_of(" \t"));
  const std::string_view value = without_blanks_around(text.substr(word.size()));
  if ((word != "%grammar" && word != "%start") || value.empty()) {
    refuse(line, "expected `%grammar G`, `%start RULE`, a `//` comment or `=== A CASE'S NAME`");
  }
  (word == "%grammar" ? grammar_ : start_rule_) = value;
}

std::optional<std::string_view> CorpusFile::after_fence(std::string_view line, char mark) const {
  if (line.size() <= fence_ || line.find_first_not_of(mark) != fence_ || line[fence_] != ' ') {
    return std::nullopt;
  }
  const std::string_view rest = without_blanks_around(line.substr(fence_));
  return rest.empty() ? std::nullopt : std::optional(rest);
}

// The lines after this one, up to the next fence. `end` comes after the last that is not blank.
std::string CorpusFile::read_block(std::size_t& line, std::size_t& end) const {
  const std::size_t first = ++line;
  std::string text;
  for (; line < lines_.size() && !after_fence(lines_[line], '=') && !after_fence(lines_[line], '-');
       ++line) {
    text += lines_[line] + '\n';
  }
  text = as_block(text);
  end = first + static_cast<std::size_t>(std::ranges::count(text, '\n'));
  return text;
}

// In an expectation, `===Name` would make a whole case a part of it, for --update to overwrite.
// A document may have such a line, though hardly `---tree`.
void CorpusFile::refuse_tight_fences(std::size_t first, std::size_t last, bool is_document) const {
  for (std::size_t line = first; line < last; ++line) {
    const std::string_view text = lines_[line];
    if (text.size() <= fence_ || text.find_first_not_of(text.front()) != fence_) continue;
    const std::string_view rest = without_blanks_around(text.substr(fence_));
    const bool is_case = text.front() == '=' && !is_document && leading_word_size(rest) > 0;
    if (is_case || (text.front() == '-' && std::ranges::count(kAspectNames, rest) > 0)) {
      refuse(line, "a fence needs a space after it: `" + std::string(text.substr(0, fence_)) + " " +
                       std::string(rest) + "`");
    }
  }
}

CorpusCase CorpusFile::read_case(std::size_t& line) const {
  CorpusCase found{.name = std::string(*after_fence(lines_[line], '=')), .first_line = line};
  found.input = read_block(line, found.end_line);
  refuse_tight_fences(found.first_line + 1, line, true);
  while (line < lines_.size() && !after_fence(lines_[line], '=')) {
    const std::size_t first = line;
    const std::string_view word = *after_fence(lines_[line], '-');
    std::string text = read_block(line, found.end_line);
    refuse_tight_fences(first + 1, line, word == name_of(Aspect::kFormat));
    const auto index =
        static_cast<std::size_t>(std::ranges::find(kAspectNames, word) - kAspectNames.begin());
    if (index < kAspectNames.size()) {
      found.expectations.push_back(
          {static_cast<Aspect>(index), std::move(text), first, found.end_line});
    } else if (word == "quoted") {
      const auto quoted = nlohmann::json::parse(text, nullptr, false);
      if (!quoted.is_string()) refuse(first + 1, "expected one JSON string");
      found.input += quoted.get<std::string>();
    } else {
      refuse(first,
             "expected tree, errors, format, tokens, colours, outline or quoted. If this line is "
             "input, write more `=` and `-` in every fence of the file");
    }
  }
  return found;
}

std::string CorpusFile::with(const std::vector<Expectation>& changed) const {
  std::string text = byte_order_mark_;
  std::size_t line = 0;
  const auto copy_until = [&](std::size_t end) {
    for (; line < end; ++line) text += lines_[line] + line_end_;
  };
  for (const Expectation& expectation : changed) {
    copy_until(expectation.first_line);
    text.append(fence_, '-').append(" ").append(name_of(expectation.aspect)).append(line_end_);
    for (const std::string& each : lines_of(expectation.text)) {
      if (after_fence(each, '=') || after_fence(each, '-')) {
        refuse(expectation.first_line,
               "a line of the result looks like a fence: write more `=` and `-` in every fence");
      }
      text += each + line_end_;
    }
    line = expectation.end_line;
  }
  copy_until(lines_.size());
  return text;
}

}  // namespace inkling::cli
