// The mistakes in documents, and in grammar files whether they are open or not.
#pragma once

#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "server/features/features.h"
#include "server/workspace/workspace.h"

namespace inkling {

inline constexpr std::string_view kPublishDiagnostics = "textDocument/publishDiagnostics";

// In order of place. A grammar file has those of its reader, which knows more than its syntax.
std::vector<Finding> findings_in(const FeatureContext& context);
std::vector<lsp::Diagnostic> diagnostics_of(std::vector<Finding> findings);

// Unless they were published for this version already.
void publish_diagnostics(const FeatureContext& context);
void clear_diagnostics(Client& client, const std::string& uri);

// Reports on the grammar files that are not open.
class GrammarReports {
 public:
  GrammarReports(Client& client, const Workspace& workspace)
      : client_(client), workspace_(workspace) {}

  // Publishes what has changed.
  void publish();
  // Before an open document takes the file over, perhaps by another spelling of its URI.
  void withdraw(const std::string& path);
  // Says why a grammar gives no language, once, since its diagnostics may be out of sight.
  void explain_failure(const std::string& grammar);

 private:
  Client& client_;
  const Workspace& workspace_;
  std::map<std::string, std::vector<lsp::Diagnostic>> published_;
  std::set<std::string> explained_;
};

}  // namespace inkling
