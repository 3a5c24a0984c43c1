// The parts of LSP 3.17 that the server uses, as plain structs. They hold only the fields that are
// read or written, and flatten the wrappers around them.
#pragma once

#include <compare>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace inkling::lsp {

struct Position {
  std::uint32_t line = 0;
  std::uint32_t character = 0;

  auto operator<=>(const Position&) const = default;
};

struct Range {
  Position start;
  Position end;

  auto operator<=>(const Range&) const = default;
};

struct Location {
  std::string uri;
  Range range;

  auto operator<=>(const Location&) const = default;
};

struct TextEdit {
  Range range;
  std::string new_text;

  auto operator<=>(const TextEdit&) const = default;
};

struct MarkupContent {
  bool is_markdown = false;
  std::string value;
};

// Lifecycle

struct NoParams {};

struct CancelParams {
  // As JSON text.
  std::string id;
};

struct ClientCapabilities {
  std::vector<std::string> position_encodings;
  bool multiline_tokens = false;
  bool semantic_tokens_refresh = false;
  bool inlay_hint_refresh = false;
  bool folding_range_refresh = false;
  bool diagnostic_versions = false;
  bool related_information = false;
  bool unnecessary_tag = false;
  bool markdown_hover = false;
  bool markdown_documentation = false;
  bool insert_replace_edits = false;
  bool snippets = false;
  // Without it, a client knows only the first 18 kinds.
  bool all_completion_kinds = false;
  bool all_symbol_kinds = false;
  bool hierarchical_symbols = false;
  bool code_action_literals = false;
  bool preferred_code_actions = false;
  bool prepare_rename = false;
  bool document_changes = false;
  bool parameter_offsets = false;
  bool work_done_progress = false;
  bool all_workspace_symbol_kinds = false;
  std::optional<std::uint32_t> folding_range_limit;
};

// Inkling's own: see docs/reference/protocol.md.
struct InitializationOptions {
  std::vector<std::string> grammars;
  std::vector<std::string> import_roots;
  // A document whose language id is "markdown" is that, whichever grammar claims it.
  bool fences = false;
  bool fence_errors = false;
  bool hints = true;
  bool workspace_grammars = true;
  bool refresh_on_change = false;
  bool hint_notifications = false;
  bool languages_notifications = false;
};

struct InitializeParams {
  std::optional<int> process_id;
  // URIs, from `workspaceFolders` or else `rootUri` or `rootPath`.
  std::vector<std::string> workspace_folders;
  ClientCapabilities capabilities;
  InitializationOptions options;
};

// What varies in the server's capabilities. The rest is in encode.cpp.
struct InitializeResult {
  std::string name;
  std::string version;
  std::string position_encoding;
  std::vector<std::string> token_types;
  std::vector<std::string> token_modifiers;
  std::vector<std::string> trigger_characters;
  bool code_action_literals = false;
  bool prepare_rename = false;
};

enum class MessageType : std::uint8_t { kError = 1, kWarning = 2 };

struct ShowMessageParams {
  MessageType type = MessageType::kError;
  std::string message;
};

// The server writes a token as a string, and reads one as JSON text.
struct ProgressTokenParams {
  std::string token;
};

struct ProgressParams {
  std::string token;
  // "begin", "report" or "end".
  std::string kind;
  std::string title;
  std::string message;
  std::uint32_t percentage = 0;
};

// Workspace

struct DidChangeConfigurationParams {
  std::optional<bool> hints;
  std::optional<std::vector<std::string>> import_roots;
  std::optional<bool> fence_errors;
};

struct WorkspaceSymbolParams {
  std::string query;
};

struct FileRename {
  std::string old_uri;
  std::string new_uri;
};

struct RenameFilesParams {
  std::vector<FileRename> files;
};

struct DidChangeWorkspaceFoldersParams {
  std::vector<std::string> added;
  std::vector<std::string> removed;
};

// Synchronisation

struct DocumentParams {
  std::string uri;
};

struct PositionParams : DocumentParams {
  Position position;
};

struct RangeParams : DocumentParams {
  Range range;
};

struct DidOpenParams : DocumentParams {
  std::string language_id;
  std::int64_t version = 0;
  std::string text;
};

struct ContentChange {
  // Without one, `text` is the whole document.
  std::optional<Range> range;
  std::string text;
};

struct DidChangeParams : DocumentParams {
  std::optional<std::int64_t> version;
  std::vector<ContentChange> changes;
};

// Features

struct SemanticTokensDeltaParams : DocumentParams {
  std::string previous_result_id;
};

enum class Severity : std::uint8_t { kError = 1, kWarning = 2, kHint = 4 };

struct RelatedInformation {
  Location location;
  std::string message;

  auto operator<=>(const RelatedInformation&) const = default;
};

struct Diagnostic {
  Range range;
  Severity severity = Severity::kError;
  std::string message;
  std::vector<RelatedInformation> related;
  // Editors fade its text.
  bool is_unnecessary = false;

  auto operator<=>(const Diagnostic&) const = default;
};

struct PublishDiagnosticsParams {
  std::string uri;
  std::optional<std::int64_t> version;
  std::vector<Diagnostic> diagnostics;
};

struct InlayHint {
  Position position;
  std::string label;
  // What accepting the hint does.
  std::optional<TextEdit> edit;
};

struct CompletionParams : PositionParams {
  // Set if typing this character asked, not the user.
  std::optional<std::string> trigger_character;
};

enum class CompletionKind : std::uint8_t {
  kMethod = 2,
  kFunction = 3,
  kVariable = 6,
  kClass = 7,
  kInterface = 8,
  kModule = 9,
  kProperty = 10,
  kEnum = 13,
  kKeyword = 14,
  // Its edit is in the syntax of snippets.
  kSnippet = 15,
  kFile = 17,
  kFolder = 19,
  kOperator = 24,
};

struct CompletionItem {
  std::string label;
  CompletionKind kind = CompletionKind::kKeyword;
  std::string detail;
  std::string sort_text;
  std::optional<MarkupContent> documentation;
  TextEdit edit;
  // Where the edit ends for a user who chooses to replace the whole token.
  std::optional<Position> replace_end;
  // Elsewhere in the document, such as an import.
  std::optional<TextEdit> other_edit;
  // What typed text is matched against, if not the label.
  std::string filter_text;
};

struct CompletionList {
  std::vector<CompletionItem> items;
  // The client should ask again as more is typed.
  bool is_incomplete = false;
};

struct Hover {
  MarkupContent contents;
  Range range;
};

struct CodeActionParams : RangeParams {
  bool wants_quick_fixes = true;
};

// Always a quick fix.
struct CodeAction {
  std::string title;
  Diagnostic diagnostic;
  bool is_preferred = false;
  std::string uri;
  TextEdit edit;
};

struct FormattingParams : DocumentParams {
  std::uint32_t tab_size = 4;
  bool insert_spaces = true;
};

struct RangeFormattingParams : FormattingParams {
  Range range;
};

struct OnTypeFormattingParams : FormattingParams {
  // After the character that was typed, or after what the editor added to it.
  Position position;
  std::string character;
};

struct FoldingRange {
  std::uint32_t start_line = 0;
  std::uint32_t end_line = 0;
  bool is_comment = false;
};

struct SelectionRangeParams : DocumentParams {
  std::vector<Position> positions;
};

struct SelectionRange {
  // Innermost first, and never empty.
  std::vector<Range> ranges;
};

enum class SymbolKind : std::uint8_t {
  kNamespace = 3,
  kClass = 5,
  kMethod = 6,
  kProperty = 7,
  kEnum = 10,
  kInterface = 11,
  kFunction = 12,
  kVariable = 13,
  kConstant = 14,
  kString = 15,
  kNumber = 16,
  kKey = 20,
  kEnumMember = 22,
  kStruct = 23,
  kEvent = 24,
  kOperator = 25,
  kTypeParameter = 26,
};

struct DocumentSymbol {
  std::string name;
  SymbolKind kind = SymbolKind::kVariable;
  Range range;
  Range selection_range;
  std::vector<DocumentSymbol> children;
};

struct SymbolInformation {
  std::string name;
  SymbolKind kind = SymbolKind::kVariable;
  Location location;
  std::string container_name;
};

// Names

// It travels as null, as one location, or as a list of several.
struct Definitions {
  std::vector<Location> locations;
};

struct ReferenceParams : PositionParams {
  bool include_declaration = true;
};

struct DocumentLink {
  Range range;
  std::string target;
};

struct DocumentHighlight {
  Range range;
  bool is_write = false;
};

struct RenameParams : PositionParams {
  std::string new_name;
};

struct DocumentEdits {
  std::optional<std::int64_t> version;
  std::vector<TextEdit> edits;
};

struct WorkspaceEdit {
  // By URI.
  std::map<std::string, DocumentEdits> documents;
  // It travels as `documentChanges`, not as `changes`.
  bool has_versions = false;
};

struct TypeHierarchyItem {
  std::string name;
  SymbolKind kind = SymbolKind::kClass;
  std::string detail;
  Location location;
};

// Of the item that is asked about.
struct TypeHierarchyParams {
  std::string uri;
  Position position;
  std::string name;
};

struct ParameterInformation {
  std::string text;
  // Its start and end in the signature's label. If given, they travel instead of the text.
  std::vector<std::uint32_t> offsets;
};

struct SignatureInformation {
  std::string label;
  // Plain text.
  std::string documentation;
  std::vector<ParameterInformation> parameters;
};

struct SignatureHelp {
  SignatureInformation signature;
  std::uint32_t active_parameter = 0;
};

}  // namespace inkling::lsp
