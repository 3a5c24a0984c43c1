// The requests that the server answers, each in the file of its name. They run on a document that
// is ready for them, and give empty results for one that has no language.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "core/analysis/snapshot.h"
#include "core/text/deadline.h"
#include "protocol/endpoint.h"
#include "protocol/extensions.h"
#include "protocol/lsp.h"
#include "server/client/client.h"
#include "server/client/open_document.h"
#include "server/workspace/library.h"

namespace inkling {

struct FeatureContext {
  OpenDocument& open;
  Client& client;
  const Library& library;
  std::optional<Snapshot> snapshot = open.document.snapshot();
};

// Works towards a reply until the deadline, and returns true once it has sent one. The document
// does not change between calls.
using Job = std::function<bool(const FeatureContext&, const Reply&, Deadline)>;

// semantic_tokens.cpp
Job all_tokens(const lsp::DocumentParams& params);
Job changed_tokens(const lsp::SemanticTokensDeltaParams& params);
Job tokens_in_range(const lsp::RangeParams& params);

// hints.cpp
std::vector<lsp::InlayHint> inlay_hints(const FeatureContext& context,
                                        const lsp::RangeParams& params);
// Sends `inkling/hint`, if there is anything to say.
void push_hint(const FeatureContext& context);

// completion.cpp
std::vector<std::string> completion_triggers();
lsp::CompletionList completions(const FeatureContext& context, const lsp::CompletionParams& params);

// grammar_completion.cpp
lsp::CompletionList grammar_completions(const FeatureContext& context,
                                        const lsp::CompletionParams& params);

// definition.cpp
std::optional<lsp::Location> definition(const FeatureContext& context,
                                        const lsp::PositionParams& params);
// In a grammar file, the `///` text of what a name there refers to.
std::string documentation_of_name(const FeatureContext& context, lsp::Position position);

// typing.cpp
std::vector<lsp::Range> matching_brackets(const FeatureContext& context,
                                          const lsp::PositionParams& params);
std::optional<lsp::TypingResult> typing(const FeatureContext& context,
                                        const lsp::TypingParams& params);

std::optional<lsp::Hover> hover(const FeatureContext& context, const lsp::PositionParams& params);
std::optional<lsp::InspectResult> inspect(const FeatureContext& context,
                                          const lsp::PositionParams& params);
std::vector<lsp::CodeAction> code_actions(const FeatureContext& context,
                                          const lsp::CodeActionParams& params);
Job folding_ranges(const lsp::DocumentParams& params);
Job selection_ranges(const lsp::SelectionRangeParams& params);
Job document_symbols(const lsp::DocumentParams& params);

}  // namespace inkling
