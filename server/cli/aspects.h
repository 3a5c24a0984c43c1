// What a case can expect of its input, each as text that a person can read and compare.
#pragma once

#include <string>

#include "core/analysis/snapshot.h"
#include "server/cli/corpus_file.h"

namespace inkling::cli {

// As an expectation holds it.
std::string describe(const Snapshot& snapshot, Aspect aspect);

// A tree, tokens and colours may be laid out over lines in any way.
bool say_the_same(Aspect aspect, const std::string& one, const std::string& other);

}  // namespace inkling::cli
