// Makes the summary that stands for a file in a `FileIndex`. Any thread may call these.
#pragma once

#include <memory>
#include <string_view>

#include "core/analysis/snapshot.h"
#include "core/names/file_summary.h"

namespace inkling {

// It parses the text, but looks no name up.
std::shared_ptr<const FileSummary> summarize(std::string_view text,
                                             std::shared_ptr<const Language> language);
// For an open document whose names are indexed, or never will be. It reads every name once.
std::shared_ptr<const FileSummary> summarize(const Snapshot& snapshot,
                                             std::shared_ptr<const Language> language);

}  // namespace inkling
