// Problems as CI services read them: SARIF 2.1.0, and the annotations of GitHub Actions.
#pragma once

#include <string>
#include <string_view>

#include "core/analysis/problems.h"
#include "core/text/text.h"

namespace inkling::cli {

// One element of `results`, after a comma.
void append_sarif_result(std::string& out, std::string_view file, const Text& text,
                         const Problem& problem);
// The whole log. `is_complete` says that every file could be checked.
std::string sarif_log(std::string_view results, bool is_complete);

void append_github_annotation(std::string& out, std::string_view file, const Text& text,
                              const Problem& problem);

}  // namespace inkling::cli
