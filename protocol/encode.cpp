#include <span>
#include <utility>

#include "protocol/codec.h"
#include "protocol/extensions.h"
#include "protocol/json_writer.h"
#include "protocol/lsp.h"

namespace inkling {

// They are static, not in an unnamed namespace, where `JsonWriter` would not find them.

static void write_fields(JsonWriter& out, const RpcError& error) {
  out.field("code", error.code());
  out.field("message", error.what());
}

namespace lsp {

static void write_fields(JsonWriter& out, const Position& position) {
  out.field("line", position.line);
  out.field("character", position.character);
}

static void write_fields(JsonWriter& out, const Range& range) {
  out.field("start", range.start);
  out.field("end", range.end);
}

static void write_fields(JsonWriter& out, const Location& location) {
  out.field("uri", location.uri);
  out.field("range", location.range);
}

static void write_fields(JsonWriter& out, const TextEdit& edit) {
  out.field("range", edit.range);
  out.field("newText", edit.new_text);
}

static void write_fields(JsonWriter& out, const MarkupContent& content) {
  out.field("kind", content.is_markdown ? "markdown" : "plaintext");
  out.field("value", content.value);
}

static void write_capabilities(JsonWriter& out, const InitializeResult& result) {
  out.field("positionEncoding", result.position_encoding);
  out.literal("textDocumentSync", R"({"openClose":true,"change":2})");
  out.object("semanticTokensProvider", [&] {
    out.object("legend", [&] {
      out.field("tokenTypes", result.token_types);
      out.field("tokenModifiers", result.token_modifiers);
    });
    out.field("range", true);
    out.literal("full", R"({"delta":true})");
  });
  out.object("completionProvider",
             [&] { out.field("triggerCharacters", result.trigger_characters); });
  if (result.code_action_literals) {
    out.literal("codeActionProvider", R"({"codeActionKinds":["quickfix"]})");
  }
  out.literal("renameProvider", result.prepare_rename ? R"({"prepareProvider":true})" : "true");
  out.literal("signatureHelpProvider", R"({"triggerCharacters":["(",","]})");
  for (const char* provider :
       {"inlayHintProvider", "hoverProvider", "foldingRangeProvider", "selectionRangeProvider",
        "documentSymbolProvider", "definitionProvider", "typeDefinitionProvider",
        "referencesProvider", "documentHighlightProvider", "typeHierarchyProvider",
        "workspaceSymbolProvider", "documentFormattingProvider",
        "documentRangeFormattingProvider"}) {
    out.field(provider, true);
  }
  out.literal("documentLinkProvider", "{}");
  out.literal("documentOnTypeFormattingProvider",
              R"json({"firstTriggerCharacter":"\n","moreTriggerCharacter":["}","]",")"]})json");
  out.object("workspace", [&] {
    out.literal("workspaceFolders", R"({"supported":true,"changeNotifications":true})");
    out.literal("fileOperations", R"({"willRename":{"filters":[{"pattern":{"glob":"**/*"}}]}})");
  });
}

static void write_fields(JsonWriter& out, const InitializeResult& result) {
  out.object("capabilities", [&] { write_capabilities(out, result); });
  out.object("serverInfo", [&] {
    out.field("name", result.name);
    out.field("version", result.version);
  });
}

static void write_fields(JsonWriter& out, const ShowMessageParams& params) {
  out.field("type", params.type);
  out.field("message", params.message);
}

static void write_fields(JsonWriter& out, const ProgressTokenParams& params) {
  out.field("token", params.token);
}

static void write_fields(JsonWriter& out, const ProgressParams& params) {
  out.field("token", params.token);
  out.object("value", [&] {
    out.field("kind", params.kind);
    if (params.kind == "end") return;
    if (!params.title.empty()) out.field("title", params.title);
    out.field("cancellable", true);
    out.field("message", params.message);
    out.field("percentage", params.percentage);
  });
}

static void write_fields(JsonWriter& out, const DocumentLink& link) {
  out.field("range", link.range);
  out.field("target", link.target);
}

static void write_fields(JsonWriter& out, const RelatedInformation& related) {
  out.field("location", related.location);
  out.field("message", related.message);
}

static void write_fields(JsonWriter& out, const Diagnostic& diagnostic) {
  out.field("range", diagnostic.range);
  out.field("severity", diagnostic.severity);
  out.field("source", "inkling");
  out.field("message", diagnostic.message);
  if (!diagnostic.related.empty()) out.field("relatedInformation", diagnostic.related);
  if (diagnostic.is_unnecessary) out.literal("tags", "[1]");
}

static void write_fields(JsonWriter& out, const PublishDiagnosticsParams& params) {
  out.field("uri", params.uri);
  out.field_if_given("version", params.version);
  out.field("diagnostics", params.diagnostics);
}

static void write_fields(JsonWriter& out, const InlayHint& hint) {
  out.field("position", hint.position);
  out.field("label", hint.label);
  out.field("paddingLeft", true);
  if (hint.edit) out.field("textEdits", std::vector{*hint.edit});
}

static void write_fields(JsonWriter& out, const CompletionItem& item) {
  out.field("label", item.label);
  out.field("kind", item.kind);
  if (!item.detail.empty()) out.field("detail", item.detail);
  out.field("sortText", item.sort_text);
  if (!item.filter_text.empty()) out.field("filterText", item.filter_text);
  if (item.kind == CompletionKind::kSnippet) out.literal("insertTextFormat", "2");
  // A bare string is plain text, and every client takes one.
  if (item.documentation && item.documentation->is_markdown) {
    out.field("documentation", *item.documentation);
  } else if (item.documentation) {
    out.field("documentation", item.documentation->value);
  }
  if (item.other_edit) out.field("additionalTextEdits", std::vector{*item.other_edit});
  if (!item.replace_end) return out.field("textEdit", item.edit);
  out.object("textEdit", [&] {
    out.field("insert", item.edit.range);
    out.field("replace", Range{item.edit.range.start, *item.replace_end});
    out.field("newText", item.edit.new_text);
  });
}

static void write_fields(JsonWriter& out, const CompletionList& list) {
  out.field("isIncomplete", list.is_incomplete);
  out.field("items", list.items);
}

static void write_fields(JsonWriter& out, const Hover& hover) {
  out.field("contents", hover.contents);
  out.field("range", hover.range);
}

static void write_fields(JsonWriter& out, const CodeAction& action) {
  out.field("title", action.title);
  out.field("kind", "quickfix");
  out.field("diagnostics", std::vector{action.diagnostic});
  if (action.is_preferred) out.field("isPreferred", true);
  out.object("edit", [&] {
    out.object("changes", [&] { out.field(action.uri, std::vector{action.edit}); });
  });
}

static void write_fields(JsonWriter& out, const FoldingRange& range) {
  out.field("startLine", range.start_line);
  out.field("endLine", range.end_line);
  if (range.is_comment) out.field("kind", "comment");
}

static void write_nested(JsonWriter& out, std::span<const Range> ranges) {
  out.field("range", ranges.front());
  if (ranges.size() > 1) out.object("parent", [&] { write_nested(out, ranges.subspan(1)); });
}

static void write_fields(JsonWriter& out, const SelectionRange& selection) {
  write_nested(out, selection.ranges);
}

static void write_fields(JsonWriter& out, const DocumentSymbol& symbol) {
  out.field("name", symbol.name);
  out.field("kind", symbol.kind);
  out.field("range", symbol.range);
  out.field("selectionRange", symbol.selection_range);
  if (!symbol.children.empty()) out.field("children", symbol.children);
}

static void write_fields(JsonWriter& out, const SymbolInformation& symbol) {
  out.field("name", symbol.name);
  out.field("kind", symbol.kind);
  out.field("location", symbol.location);
  if (!symbol.container_name.empty()) out.field("containerName", symbol.container_name);
}

static void write_fields(JsonWriter& out, const DocumentHighlight& highlight) {
  constexpr int kRead = 2;
  constexpr int kWrite = 3;
  out.field("range", highlight.range);
  out.field("kind", highlight.is_write ? kWrite : kRead);
}

static void write_fields(JsonWriter& out, const std::pair<std::string, DocumentEdits>& document) {
  out.object("textDocument", [&] {
    out.field("uri", document.first);
    out.field("version", document.second.version);
  });
  out.field("edits", document.second.edits);
}

static void write_fields(JsonWriter& out, const WorkspaceEdit& edit) {
  if (edit.has_versions) {
    using Documents = std::vector<std::pair<std::string, DocumentEdits>>;
    return out.field("documentChanges", Documents(edit.documents.begin(), edit.documents.end()));
  }
  out.object("changes", [&] {
    for (const auto& [uri, document] : edit.documents) out.field(uri, document.edits);
  });
}

static void write_fields(JsonWriter& out, const TypeHierarchyItem& item) {
  out.field("name", item.name);
  out.field("kind", item.kind);
  out.field("detail", item.detail);
  out.field("uri", item.location.uri);
  out.field("range", item.location.range);
  out.field("selectionRange", item.location.range);
}

static void write_fields(JsonWriter& out, const ParameterInformation& parameter) {
  if (parameter.offsets.empty()) return out.field("label", parameter.text);
  out.field("label", parameter.offsets);
}

static void write_fields(JsonWriter& out, const SignatureInformation& signature) {
  out.field("label", signature.label);
  if (!signature.documentation.empty()) out.field("documentation", signature.documentation);
  out.field("parameters", signature.parameters);
}

static void write_fields(JsonWriter& out, const SignatureHelp& help) {
  out.field("signatures", std::vector{help.signature});
  out.field("activeSignature", 0);
  out.field("activeParameter", help.active_parameter);
}

static void write_fields(JsonWriter& out, const LiveHint& hint) {
  out.field("range", hint.range);
  out.field("label", hint.label);
  out.field("candidates", hint.candidates);
}

static void write_fields(JsonWriter& out, const HintParams& params) {
  out.object("textDocument", [&] {
    out.field("uri", params.uri);
    out.field("version", params.version);
  });
  out.field("hint", params.hint);
}

static void write_fields(JsonWriter& out, const TextPair& pair) {
  out.field("open", pair.open);
  out.field("close", pair.close);
}

static void write_fields(JsonWriter& out, const LanguageSettings& settings) {
  if (!settings.line_comment.empty()) out.field("lineComment", settings.line_comment);
  out.field_if_given("blockComment", settings.block_comment);
  out.field("brackets", settings.brackets);
  out.field("quotes", settings.quotes);
  if (!settings.block_openers.empty()) out.field("blockOpeners", settings.block_openers);
}

static void write_fields(JsonWriter& out, const LanguageInfo& language) {
  out.field("name", language.name);
  out.field("grammar", language.grammar);
  out.field("files", language.files);
  out.field_if_given("editor", language.editor);
}

static void write_fields(JsonWriter& out, const DocumentLanguage& document) {
  out.field("uri", document.uri);
  out.field("grammar", document.grammar);
  if (document.fences) out.field("fences", true);
}

static void write_fields(JsonWriter& out, const LanguagesParams& params) {
  out.field("languages", params.languages);
  out.field("documents", params.documents);
}

static void write_fields(JsonWriter& out, const TypingResult& result) {
  out.field("version", result.version);
  out.field("stillOpen", result.still_open);
  out.field("margins", result.margins);
}

static void write_fields(JsonWriter& out, const InspectResult& token) {
  out.field("language", token.language);
  out.field("range", token.range);
  out.field("kind", token.kind);
  out.field("text", token.text);
  out.field("class", token.token_class);
  out.field("mode", token.mode);
  out.field("partial", token.partial);
  out.field("trivia", token.trivia);
  out.field("candidates", token.candidates);
  out.field_if_given("error", token.error);
}

static void write_fields(JsonWriter& out, const RuleDiagram& rule) {
  out.field("name", rule.name);
  out.field("range", rule.range);
  out.field_if_given("svg", rule.svg);
}

static void write_fields(JsonWriter& out, const DiagramsResult& result) {
  out.field("version", result.version);
  out.field("hasErrors", result.has_errors);
  out.field("current", result.current);
  out.field("rules", result.rules);
}

static void write_fields(JsonWriter& out, const TokenRuleResult& result) {
  out.field("kind", result.kind);
  out.field("range", result.range);
  out.field("fate", result.fate);
  out.field("reason", result.reason);
}

static void write_fields(JsonWriter& out, const OpenRule& rule) {
  out.field("rule", rule.rule);
  out.field("range", rule.range);
}

static void write_fields(JsonWriter& out, const ExplainResult& result) {
  out.field("text", result.text);
  out.field("token", result.token);
  out.field("tokenRules", result.token_rules);
  out.field("modes", result.modes);
  out.field("rules", result.rules);
  out.field_if_given("instead", result.instead);
  out.field_if_given("next", result.next);
}

static void write_fields(JsonWriter& out, const ListedToken& token) {
  out.field("range", token.range);
  out.field("kind", token.kind);
  out.field("text", token.text);
  out.field("class", token.token_class);
  out.field("mode", token.mode);
  out.field("trivia", token.trivia);
  out.field_if_given("error", token.error);
}

static void write_fields(JsonWriter& out, const TokensResult& result) {
  out.field("version", result.version);
  out.field("first", result.first);
  out.field("total", result.total);
  out.field("tokens", result.tokens);
}

static void write_fields(JsonWriter& out, const TreeNode& node) {
  out.field("name", node.name);
  out.field("range", node.range);
  out.field("depth", node.depth);
  out.field("firstToken", node.first_token);
  out.field("endToken", node.end_token);
  out.field_if_given("text", node.text);
  if (!node.children.empty()) out.field("children", node.children);
}

static void write_fields(JsonWriter& out, const TreeResult& result) {
  out.field("version", result.version);
  out.field("token", result.token);
  out.field("node", result.node);
}

}  // namespace lsp

template <typename Value>
std::string encode(const Value& value) {
  JsonWriter out;
  out.write(value);
  return std::move(out).take();
}

std::string encode(const lsp::Definitions& definitions) {
  const std::vector<lsp::Location>& locations = definitions.locations;
  if (locations.empty()) return "null";
  return locations.size() == 1 ? encode(locations.front()) : encode(locations);
}

template std::string encode(const std::string&);
template std::string encode(const RpcError&);
template std::string encode(const lsp::InitializeResult&);
template std::string encode(const lsp::ShowMessageParams&);
template std::string encode(const lsp::ProgressTokenParams&);
template std::string encode(const lsp::ProgressParams&);
template std::string encode(const std::vector<lsp::DocumentLink>&);
template std::string encode(const lsp::PublishDiagnosticsParams&);
template std::string encode(const lsp::CompletionList&);
template std::string encode(const lsp::Hover&);
template std::string encode(const lsp::Range&);
template std::string encode(const lsp::WorkspaceEdit&);
template std::string encode(const lsp::SignatureHelp&);
template std::string encode(const lsp::HintParams&);
template std::string encode(const lsp::LanguagesParams&);
template std::string encode(const lsp::InspectResult&);
template std::string encode(const lsp::DiagramsResult&);
template std::string encode(const lsp::ExplainResult&);
template std::string encode(const lsp::TokensResult&);
template std::string encode(const lsp::TreeResult&);
template std::string encode(const lsp::TypingResult&);
template std::string encode(const std::vector<lsp::Range>&);
template std::string encode(const std::vector<lsp::Location>&);
template std::string encode(const std::vector<lsp::TextEdit>&);
template std::string encode(const std::vector<lsp::DocumentHighlight>&);
template std::string encode(const std::vector<lsp::TypeHierarchyItem>&);
template std::string encode(const std::vector<lsp::InlayHint>&);
template std::string encode(const std::vector<lsp::CodeAction>&);
template std::string encode(const std::vector<lsp::FoldingRange>&);
template std::string encode(const std::vector<lsp::SelectionRange>&);
template std::string encode(const lsp::DocumentSymbol&);
template std::string encode(const lsp::SymbolInformation&);
template std::string encode(const std::vector<lsp::SymbolInformation>&);

}  // namespace inkling
