// `inkling parse`: the tree on standard output, and any errors on standard error.
#include <string>
#include <vector>

#include "core/analysis/problems.h"
#include "server/cli/analysed_file.h"
#include "server/cli/choose_language.h"
#include "server/cli/commands.h"
#include "server/cli/diagnostics.h"
#include "server/cli/tree_printer.h"

namespace inkling::cli {

Exit parse(const Options& options) {
  return for_each_file(options, [&](const std::string& path, const auto& language, Report& report) {
    if (!language->syntax()) {
      throw Refusal("the grammar of " + input_name(path) +
                    " has no syntax rules. Try `inkling tokenize`");
    }
    Document document = analyse_file(path, language, report);
    Snapshot snapshot = *document.snapshot();
    // An unknown name spoils no tree.
    snapshot.names = nullptr;
    if (snapshot.parser == nullptr) throw Refusal("there is no tree for " + input_name(path));
    print_tree(options, path, snapshot, report);
    const std::vector<Problem> problems = find_problems(snapshot);
    append_problems(report.err, input_name(path), document.text(), problems,
                    {.colour = uses_colour(options, Stream::kErr)});
    return problems.empty() ? Exit::kFine : Exit::kInputHasErrors;
  });
}

}  // namespace inkling::cli
