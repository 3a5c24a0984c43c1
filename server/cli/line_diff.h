// Shows how a result differs from what was expected.
#pragma once

#include <string>

namespace inkling::cli {

// The lines that differ, after `-` or `+`, with a few around them. They are safe for a terminal.
void append_line_diff(std::string& out, const std::string& expected, const std::string& actual,
                      bool colour);

}  // namespace inkling::cli
