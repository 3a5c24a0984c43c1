#include "server/features/markup.h"

#include <algorithm>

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

}  // namespace

Markup& Markup::text(std::string_view text) {
  while (true) {
    const std::string_view line = text.substr(0, text.find('\n'));
    for (std::size_t at = 0; at < line.size(); ++at) {
      if (content_.is_markdown && is_markdown_syntax(line, at)) content_.value += '\\';
      append_visibly(content_.value, line[at] == '\t' ? ' ' : line[at]);
    }
    if (line.size() == text.size()) return *this;
    content_.value += '\n';
    text.remove_prefix(line.size() + 1);
  }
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
