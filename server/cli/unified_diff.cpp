#include "server/cli/unified_diff.h"

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <span>
#include <utility>

#include "server/cli/escape.h"

namespace inkling::cli {
namespace {

constexpr std::size_t kContextLines = 3;

// Each has its LF, if it has one. To `patch`, a CR is a part of the line.
std::vector<std::string_view> split_after_line_feeds(std::string_view text) {
  std::vector<std::string_view> lines;
  while (!text.empty()) {
    lines.push_back(text.substr(0, std::min(text.find('\n'), text.size() - 1) + 1));
    text.remove_prefix(lines.back().size());
  }
  return lines;
}

// The old lines [first, end) become `added`.
struct ChangedLines {
  std::size_t first = 0;
  std::size_t end = 0;
  std::vector<std::string> added;
};

class DiffWriter {
 public:
  DiffWriter(std::string& out, std::string_view text, DiffStyle style)
      : out_(out), text_(text), lines_(split_after_line_feeds(text)), style_(style) {}

  void write(std::string_view file, std::span<const FormatEdit> edits) {
    while (!edits.empty()) edits = edits.subspan(take_touching(edits));
    if (changes_.empty()) return;
    write_name("--- ", "a/" + std::string(file));
    write_name("+++ ", "b/" + std::string(file));
    for (std::span<const ChangedLines> rest = changes_; !rest.empty();) {
      std::size_t count = 1;
      while (count < rest.size() && rest[count].first - rest[count - 1].end <= 2 * kContextLines) {
        ++count;
      }
      write_hunk(rest.first(count));
      rest = rest.subspan(count);
    }
  }

 private:
  std::size_t start_of(std::size_t line) const {
    return line < lines_.size() ? static_cast<std::size_t>(lines_[line].data() - text_.data())
                                : text_.size();
  }

  // The end of the text counts as a part of the last line.
  std::size_t move_to_line_of(std::size_t offset) {
    while (line_ + 1 < lines_.size() && start_of(line_ + 1) <= offset) ++line_;
    return line_;
  }

  // Applies the first edit and those that share a line with it, and returns their number.
  std::size_t take_touching(std::span<const FormatEdit> edits) {
    const std::size_t first = move_to_line_of(edits[0].range.start);
    std::string written;
    std::size_t copied = start_of(first);
    std::size_t count = 0;
    do {
      const FormatEdit& edit = edits[count++];
      written.append(text_.substr(copied, edit.range.start - copied)).append(edit.text);
      copied = edit.range.end;
      move_to_line_of(copied);
    } while (count < edits.size() &&
             (edits[count].range.start < start_of(line_ + 1) || line_ + 1 >= lines_.size()));
    const std::size_t end = std::min(line_ + 1, lines_.size());
    written.append(text_.substr(copied, start_of(end) - copied));
    compare(first, end, split_after_line_feeds(written));
    return count;
  }

  void compare(std::size_t first, std::size_t end, std::span<const std::string_view> now) {
    for (; first < end && !now.empty() && lines_[end - 1] == now.back(); --end) {
      now = now.first(now.size() - 1);
    }
    for (; first < end && !now.empty(); ++first, now = now.subspan(1)) {
      if (lines_[first] != now.front()) add_change(first, first + 1, now.first(1));
    }
    if (first < end || !now.empty()) add_change(first, end, now);
  }

  void add_change(std::size_t first, std::size_t end, std::span<const std::string_view> added) {
    if (changes_.empty() || changes_.back().end < first) changes_.push_back({.first = first});
    changes_.back().end = end;
    changes_.back().added.insert(changes_.back().added.end(), added.begin(), added.end());
  }

  void write_hunk(std::span<const ChangedLines> changes) {
    const std::size_t first =
        changes.front().first - std::min(changes.front().first, kContextLines);
    const std::size_t end = std::min(lines_.size(), changes.back().end + kContextLines);
    std::size_t new_count = end - first;
    for (const ChangedLines& change : changes) {
      new_count = new_count + change.added.size() - (change.end - change.first);
    }
    const std::size_t new_first = first + new_lines_ - old_lines_;
    old_lines_ += end - first;
    new_lines_ += new_count;
    write_line("@@ -" + span_of(first, end - first) + " +" + span_of(new_first, new_count), " @@\n",
               "36");

    std::size_t line = first;
    for (const ChangedLines& change : changes) {
      for (; line < change.first; ++line) write_line(" ", lines_[line], "");
      for (; line < change.end; ++line) write_line("-", lines_[line], "31");
      for (const std::string& added : change.added) write_line("+", added, "32");
    }
    for (; line < end; ++line) write_line(" ", lines_[line], "");
  }

  // An empty span is known by the line before it.
  static std::string span_of(std::size_t first, std::size_t count) {
    return std::to_string(count == 0 ? first : first + 1) + "," + std::to_string(count);
  }

  // As Git writes it: in C's quotes if it must be, and with a tab after a name that has a space.
  void write_name(std::string_view sign, const std::string& name) {
    if (printable(name) == name && name.find_first_of("\"\\") == std::string::npos) {
      return write_line(sign, name + (name.find(' ') == std::string::npos ? "\n" : "\t\n"), "1");
    }
    std::string quoted = "\"";
    for (const char byte : name) {
      const auto code = static_cast<unsigned char>(byte);
      if (code >= ' ' && code <= '~' && byte != '"' && byte != '\\') {
        quoted += byte;
        continue;
      }
      quoted += '\\';
      for (const int shift : {6, 3, 0}) quoted += static_cast<char>('0' + ((code >> shift) & 7));
    }
    write_line(sign, quoted + "\"\n", "1");
  }

  void write_line(std::string_view sign, std::string_view line, std::string_view colour) {
    const bool is_ended = line.ends_with('\n');
    if (is_ended) line.remove_suffix(style_.is_for_terminal && line.ends_with("\r\n") ? 2 : 1);
    const bool is_painted = style_.colour && !colour.empty();
    if (is_painted) out_.append("\x1B[").append(colour).append("m");
    out_ += sign;
    if (style_.is_for_terminal) {
      append_lines(out_, line);
    } else {
      out_ += line;
    }
    out_ += is_painted ? "\x1B[0m\n" : "\n";
    if (!is_ended) out_ += "\\ No newline at end of file\n";
  }

  std::string& out_;
  std::string_view text_;
  std::vector<std::string_view> lines_;
  DiffStyle style_;
  std::size_t line_ = 0;
  std::vector<ChangedLines> changes_;
  // In the hunks so far.
  std::size_t old_lines_ = 0;
  std::size_t new_lines_ = 0;
};

}  // namespace

void append_unified_diff(std::string& out, std::string_view file, std::string_view text,
                         const std::vector<FormatEdit>& edits, DiffStyle style) {
  DiffWriter(out, text, style).write(file, edits);
}

}  // namespace inkling::cli
