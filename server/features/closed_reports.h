// The errors of the indexed files that are not open. Most have none, which their summaries show.
// Only the others are parsed again, one at a time and in slices.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "core/project/closed_file_check.h"
#include "server/features/features.h"
#include "server/system/progress.h"

namespace inkling {

class ClosedReports {
 public:
  ClosedReports(Client& client, const Library& library, WorkspaceIndex& index)
      : client_(client), library_(library), index_(index) {}

  // Its errors may have changed.
  void note(const std::string& path) { unchecked_.insert(path); }
  // Before an open document takes the file over, perhaps by another spelling of its URI.
  void withdraw(const std::string& path) { publish(path, {}); }
  Progress work(Deadline deadline);
  // Frees what was kept from one file to the next. Returns whether that may be much.
  bool end_run();

 private:
  // Checks in a row, against one index.
  struct Run {
    explicit Run(std::shared_ptr<const FileIndex> index) : files(std::move(index)) {}

    std::shared_ptr<const FileIndex> files;
    ClosedFileCheck check{*files};
    std::size_t count = 0;
  };

  bool is_suspect(const std::string& path);
  void start(const std::string& path);
  bool finish(Deadline deadline);
  void publish(const std::string& path, std::vector<lsp::Diagnostic> diagnostics);

  Client& client_;
  const Library& library_;
  WorkspaceIndex& index_;
  std::set<std::string> unchecked_;
  std::unique_ptr<Run> run_;
  std::unique_ptr<OpenDocument> checked_;
  // The index's, when that was opened.
  std::uint64_t version_ = 0;
  std::map<std::string, std::vector<lsp::Diagnostic>> published_;
};

}  // namespace inkling
