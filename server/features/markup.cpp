#include "server/features/markup.h"

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

namespace inkling {
namespace {

// As Unicode's picture of it, which no terminal acts on.
void append_visibly(std::string& out, char byte) {
  if (byte == '\x7F') {
    out += "␡";
  } else if (static_cast<unsigned char>(byte) < ' ') {
    out += {'\xE2', '\x90', static_cast<char>(0x80 + byte)};
  } else {
    out += byte;
  }
}

// Escaping all punctuation would be simpler, but some editors show the backslashes.
bool is_markdown_syntax(std::string_view line, std::size_t at) {
  const auto is_one_of = [&](std::string_view set) { return set.find(line[at]) != set.npos; };
  if (is_one_of("\\`*_[]<>&#|~$@")) return true;
  if (line[at] == ':') return line.substr(at).starts_with("://");
  if (line[at] == '.' && line.substr(0, at).ends_with("www")) return true;
  return is_one_of("-+=.)") && line.find_first_not_of(" 0123456789") == at;
}

void append_line_visibly(std::string& out, std::string_view line) {
  for (const char byte : line) append_visibly(out, byte == '\t' ? ' ' : byte);
}

std::vector<std::string_view> lines_of(std::string_view text) {
  std::vector<std::string_view> lines;
  for (std::size_t start = 0; start <= text.size(); start += lines.back().size() + 1) {
    lines.push_back(text.substr(start, text.find('\n', start) - start));
  }
  return lines;
}

std::size_t backticks_at(std::string_view line, std::size_t at) {
  return std::min(line.find_first_not_of('`', at), line.size()) - at;
}

// The size of the code span at `at`, or 0 unless every renderer is sure to see one. A table's `|`
// or a bare address just before it could break it up, and lay its text open.
std::size_t code_span_size(std::string_view line, std::size_t at) {
  constexpr std::size_t kLongestSpan = 500;
  const std::string_view rest = line.substr(at, kLongestSpan);
  const std::size_t fence = backticks_at(rest, 0);
  std::size_t close = rest.find('`', fence);
  while (close != rest.npos && backticks_at(line, at + close) != fence) {
    close = rest.find('`', close + backticks_at(rest, close));
  }
  if (close == rest.npos) return 0;
  const std::string_view code = rest.substr(0, close);
  const std::string_view word = line.substr(0, at).substr(line.find_last_of(' ', at) + 1);
  const bool could_break = code.find('|') != code.npos && code.find_first_of("<]") != code.npos;
  const bool follows_address = word.find("://") != word.npos || word.find("www.") != word.npos;
  return could_break || follows_address ? 0 : close + fence;
}

// Whether `rest` starts with a plain `](https://…)`.
bool is_web_destination(std::string_view rest) {
  const std::size_t end = rest.find_first_of(" \t()<>[]`\\\"", 2);
  return (rest.starts_with("](https://") || rest.starts_with("](http://")) && end != rest.npos &&
         rest[end] == ')';
}

// Whether `rest` starts HTML, an image, a link that is not to the web, or code that is not closed.
bool is_unsafe_markdown(std::string_view rest) {
  if (rest.starts_with("](")) return !is_web_destination(rest);
  return rest.starts_with('<') || rest.starts_with('`') || rest.starts_with("![") ||
         rest.starts_with("]:") || rest.starts_with("~~~");
}

void append_safe_markdown(std::string& out, std::string_view line) {
  for (std::size_t at = 0, size = 0; at < line.size(); at += size) {
    const std::string_view rest = line.substr(at);
    size = rest.starts_with('`') ? code_span_size(line, at) : 0;
    if (size == 0) {
      size = rest.starts_with('\\') ? 2 : 1;
      if (is_unsafe_markdown(rest)) out += '\\';
    }
    append_line_visibly(out, rest.substr(0, size));
    // Some renderers take `[a\]: b` for a link's definition all the same.
    if (rest.starts_with("]:") || rest.starts_with("\\]:")) out += '\\';
  }
}

}  // namespace

Markup& Markup::markdown(std::string_view source) {
  if (!content_.is_markdown) return text(source);
  std::string& out = content_.value;
  // A fence counts only at the very start of a line, where no list or quote can hold it.
  std::size_t open_fence = 0;
  for (const std::string_view line : lines_of(source)) {
    const std::size_t margin = std::min(line.find_first_not_of(" \t"), line.size());
    const std::size_t fence = backticks_at(line, margin);
    if (open_fence > 0 && fence >= open_fence) {
      out.append(std::exchange(open_fence, 0), '`');
    } else if (open_fence > 0) {
      append_line_visibly(out, line);
    } else if (margin == 0 && fence >= 3 && line.find('`', fence) == line.npos) {
      open_fence = fence;
      append_line_visibly(out, line);
    } else {
      append_safe_markdown(out, line);
    }
    out += '\n';
  }
  if (open_fence == 0) out.pop_back();
  out.append(open_fence, '`');
  return *this;
}

Markup& Markup::text(std::string_view text) {
  for (const std::string_view line : lines_of(text)) {
    for (std::size_t at = 0; at < line.size(); ++at) {
      if (content_.is_markdown && is_markdown_syntax(line, at)) content_.value += '\\';
      append_visibly(content_.value, line[at] == '\t' ? ' ' : line[at]);
    }
    content_.value += '\n';
  }
  content_.value.pop_back();
  return *this;
}

Markup& Markup::code(std::string_view code) {
  std::string fence;
  if (content_.is_markdown) {
    std::size_t longest = 0;
    std::size_t run = 0;
    for (const char byte : code) longest = std::max(longest, run = byte == '`' ? run + 1 : 0);
    fence.assign(longest + 1, '`');
  }
  const std::string_view padding = fence.size() > 1 ? " " : "";
  content_.value.append(fence).append(padding);
  for (const char byte : code) append_visibly(content_.value, byte);
  content_.value.append(padding).append(fence);
  return *this;
}

Markup& Markup::paragraph() {
  if (!content_.value.empty()) content_.value += "\n\n";
  return *this;
}

}  // namespace inkling
