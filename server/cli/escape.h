// Users' text stays text. Characters that would steer a terminal or reorder a line, and bytes that
// are not UTF-8, are shown as escapes: `\x1B`, `\u{202E}`.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace inkling::cli {

// On one line: tabs and line ends are escaped too.
std::string printable(std::string_view text);
// In double quotes, on one line.
void append_quoted(std::string& out, std::string_view text);
// With its tabs and line ends. A lone CR becomes LF, so `text` must not end inside a CRLF.
void append_lines(std::string& out, std::string_view text);
// The same, with `&`, `<`, `>` and `"` as entities.
void append_html(std::string& out, std::string_view text);
// A JSON string. A byte that is not UTF-8 becomes U+FFFD.
void append_json(std::string& out, std::string_view text);

void append_number(std::string& out, std::uint64_t number);

// The columns that printable text takes in a terminal.
std::size_t width_of(std::string_view text);
// The text, then spaces up to `width`, and a gap of two.
void append_cell(std::string& out, std::string_view text, std::size_t width);

}  // namespace inkling::cli
