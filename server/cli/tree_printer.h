// A syntax tree as `inkling parse` prints it. The snapshot must have one.
#pragma once

#include <string>

#include "core/analysis/snapshot.h"
#include "server/cli/commands.h"
#include "server/cli/jobs.h"

namespace inkling::cli {

void print_tree(const Options& options, const std::string& path, const Snapshot& snapshot,
                Report& report);
// With no options.
std::string tree_as_text(const Snapshot& snapshot);

}  // namespace inkling::cli
