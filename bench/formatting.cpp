// Formatting against `zig fmt`, and how its time grows with the size of a text. All is by processor
// time, tokenizing and parsing included.
#include <functional>
#include <sstream>
#include <stdexcept>
#include <string>

#include "bench/inputs.h"
#include "bench/process.h"
#include "bench/report.h"
#include "bench/sections.h"
#include "core/document/document.h"
#include "core/format/format.h"

namespace inkling::bench {
namespace {

// Both only check, and exit with 1 if a file would change.
void compare_with_zig_fmt() {
  const auto time_of = [](const std::string& command) {
    const std::string line =
        "xargs -d '\\n' sh -c '" + command + " \"$@\" >/dev/null; [ $? -le 1 ]' - <zig_files.txt";
    return best_of(5, [&] { run({"sh", "-c", line}); });
  };
  print_row("Format Zig's standard library", duration(time_of("./inkling format --check")),
            duration(time_of("./zig fmt --check")).of("zig fmt"), at_most(1));
}

void compare_format_growth(const std::string& title, const std::string& grammar, std::size_t size,
                           const std::function<std::string(std::size_t)>& text_of_size) {
  const auto language = load(in_project("grammars/" + grammar + ".inkling"));
  const auto time_of = [&](const std::string& text) {
    return best_of(7, [&] {
      Document document(text, language);
      document.advance(Deadline::never());
      const FormatResult result = format_document(*document.snapshot());
      if (result.refusal || result.first_error || result.edits.empty()) {
        throw std::runtime_error("the input of '" + title + "' was not formatted");
      }
    });
  };
  print_row("Format ten times as much " + title, duration(time_of(text_of_size(10 * size))),
            duration(time_of(text_of_size(size))).of("a tenth"), at_most(12));
}

std::string unindented_zig(std::size_t size) {
  std::istringstream lines(repeated(in_project("examples"), ".zig", size));
  std::string text;
  for (std::string line; std::getline(lines >> std::ws, line);) {
    // These may stand only at the top of a file.
    if (!line.starts_with("//!")) text += line + '\n';
  }
  return text;
}

std::string nested_arrays(std::size_t depth) {
  std::string text;
  for (std::size_t level = 0; level < depth; ++level) text += "[1,";
  return text + '1' + std::string(depth, ']');
}

}  // namespace

void compare_formatting() {
  compare_with_zig_fmt();
  compare_format_growth("Zig", "zig", kMegabyte, unindented_zig);
  compare_format_growth("JSON in one line", "json", kMegabyte,
                        [](std::size_t size) { return json_records(size, ""); });
  compare_format_growth("nesting under `fit`", "json", 4000, nested_arrays);
}

}  // namespace inkling::bench
