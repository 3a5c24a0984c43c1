// The requests that the server answers, each in the file of its name. They run on a document that
// is ready for them, and give empty results for one that has no language.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "core/analysis/snapshot.h"
#include "core/grammar/token_class.h"
#include "core/text/deadline.h"
#include "protocol/endpoint.h"
#include "protocol/extensions.h"
#include "protocol/lsp.h"
#include "server/client/client.h"
#include "server/client/open_document.h"
#include "server/index/workspace_index.h"
#include "server/workspace/library.h"

namespace inkling {

struct FeatureContext {
  OpenDocument& open;
  Client& client;
  const Library& library;
  WorkspaceIndex& index;
  std::optional<Snapshot> snapshot = open.document.snapshot();
  // Not null if the request is about a place in an embedded text. `snapshot` is then that text's.
  const InnerText* inner = nullptr;

  // For the offsets of `snapshot`.
  Positions positions() const { return {open.document.text(), open.encoding, inner}; }
  // The other files whose names it sees, or null.
  FileIndex* files() const { return inner == nullptr ? open.index.get() : nullptr; }
  bool can_write(Range range, std::string_view text) const {
    return inner == nullptr || inner->can_write(range, text);
  }
};

// Works towards a reply until the deadline, and returns true once it has sent one. The document
// does not change between calls.
using Job = std::function<bool(const FeatureContext&, const Reply&, Deadline)>;

// The same for a request about no one document. The index does not change between calls.
struct WorkspaceContext {
  Client& client;
  const WorkspaceIndex& index;
};
using WorkspaceJob = std::function<bool(const WorkspaceContext&, const Reply&, Deadline)>;

// focus.cpp
// The job runs on the embedded text at that place, if there is one.
Job at_position(lsp::Position position, Job job);
// The job takes a Markdown file for one that has no language.
Job unless_markdown(Job job);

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

// formatting.cpp
Job document_formatting(const lsp::FormattingParams& params);
Job range_formatting(const lsp::RangeFormattingParams& params);
Job on_type_formatting(const lsp::OnTypeFormattingParams& params);

// definition.cpp
lsp::Definitions definition(const FeatureContext& context, const lsp::PositionParams& params);
lsp::Definitions type_definition(const FeatureContext& context, const lsp::PositionParams& params);

// references.cpp
Job references(const lsp::ReferenceParams& params);
Job document_highlights(const lsp::PositionParams& params);

// rename.cpp
Job range_to_rename(const lsp::PositionParams& params);
Job rename_edits(const lsp::RenameParams& params);

// type_hierarchy.cpp
std::optional<std::vector<lsp::TypeHierarchyItem>> type_hierarchy(
    const FeatureContext& context, const lsp::PositionParams& params);
std::vector<lsp::TypeHierarchyItem> supertypes(const FeatureContext& context,
                                               const lsp::TypeHierarchyParams& params);
Job subtypes(const lsp::TypeHierarchyParams& params);

// imports.cpp
std::vector<lsp::DocumentLink> document_links(const FeatureContext& context,
                                              const lsp::DocumentParams& params);
WorkspaceJob imports_after_moves(const lsp::RenameFilesParams& params);

// symbols.cpp
Job document_symbols(const lsp::DocumentParams& params);
WorkspaceJob workspace_symbols(const lsp::WorkspaceSymbolParams& params);
// A client that lists no kinds knows only those up to `Array`.
lsp::SymbolKind symbol_kind(ClassType type, bool knows_all);

// diagrams.cpp
std::optional<lsp::DiagramsResult> rule_diagrams(const FeatureContext& context,
                                                 const lsp::DiagramsParams& params);

// inspect.cpp
std::optional<lsp::InspectResult> inspect(const FeatureContext& context,
                                          const lsp::PositionParams& params);
std::optional<lsp::ExplainResult> explain(const FeatureContext& context,
                                          const lsp::PositionParams& params);
std::optional<lsp::TokensResult> tokens_around(const FeatureContext& context,
                                               const lsp::PositionParams& params);
std::optional<lsp::TreeResult> tree_excerpt(const FeatureContext& context,
                                            const lsp::TreeParams& params);

// typing.cpp
std::vector<lsp::Range> matching_brackets(const FeatureContext& context,
                                          const lsp::PositionParams& params);
std::optional<lsp::TypingResult> typing(const FeatureContext& context,
                                        const lsp::TypingParams& params);

std::optional<lsp::Hover> hover(const FeatureContext& context, const lsp::PositionParams& params);
std::vector<lsp::CodeAction> code_actions(const FeatureContext& context,
                                          const lsp::CodeActionParams& params);
Job folding_ranges(const lsp::DocumentParams& params);
Job selection_ranges(const lsp::SelectionRangeParams& params);
std::optional<lsp::SignatureHelp> signature_help(const FeatureContext& context,
                                                 const lsp::PositionParams& params);

}  // namespace inkling
