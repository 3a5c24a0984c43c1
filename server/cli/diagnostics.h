// Errors as a compiler prints them: `file:line:col: error: message`, the source line and a caret.
// Lines and columns count from 1, and a column counts characters.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "core/analysis/problems.h"
#include "core/grammar/read_grammar.h"
#include "core/text/position.h"
#include "core/text/text.h"
#include "server/cli/commands.h"
#include "server/system/process.h"

namespace inkling::cli {

// By --color; for `auto`, a terminal that is not dumb, unless NO_COLOR is set.
bool uses_colour(const Options& options, Stream stream);

// An absolute path as users would type it: from the current folder, if it lies below.
std::string short_path(const std::string& path);

// From 1, in characters.
Position shown_position(const Text& text, Offset offset);

struct DiagnosticStyle {
  bool colour = false;
  ProblemFormat format = ProblemFormat::kText;
  // False: the first line alone.
  bool shows_source = true;
};

void append_problems(std::string& out, std::string_view file, const Text& text,
                     const std::vector<Problem>& problems, DiagnosticStyle style);
void append_grammar_problems(std::string& out, const GrammarSources& sources,
                             DiagnosticStyle style);

}  // namespace inkling::cli
