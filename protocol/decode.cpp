#include <algorithm>
#include <cmath>
#include <limits>
#include <nlohmann/json.hpp>
#include <string_view>

#include "protocol/codec.h"
#include "protocol/extensions.h"
#include "protocol/lsp.h"
#include "protocol/uri.h"

namespace inkling {
namespace {

// A place in the parameters, which may hold nothing. It knows its name, for errors.
class Field {
 public:
  Field(Json* json, std::string name) : json_(json), name_(std::move(name)) {}

  // Anything but an object has no fields, so the error names the innermost one that is needed.
  Field operator[](std::string_view key) const {
    const std::string name = name_ + "." + std::string(key);
    if (json_ == nullptr) return {nullptr, name};
    const auto found = json_->find(key);
    return {found == json_->end() ? nullptr : &*found, name};
  }
  explicit operator bool() const { return json_ != nullptr && !json_->is_null(); }
  // For capabilities, where whatever is not understood is not declared.
  bool is(const Json& value) const { return json_ != nullptr && *json_ == value; }
  bool is_array() const { return json_ != nullptr && json_->is_array(); }
  bool lists(const Json& value) const {
    return is_array() && std::find(json_->begin(), json_->end(), value) != json_->end();
  }
  bool is_number() const { return json_ != nullptr && json_->is_number(); }

  std::string string() const {
    require(json_ != nullptr && json_->is_string(), "a string");
    return std::move(json_->get_ref<std::string&>());
  }
  bool boolean() const {
    require(json_ != nullptr && json_->is_boolean(), "true or false");
    return json_->get<bool>();
  }
  std::int64_t integer() const {
    constexpr double kLargestExact = 9'007'199'254'740'991;
    return static_cast<std::int64_t>(whole_number(-kLargestExact, kLargestExact, "an integer"));
  }
  // Editors say "the end" with any huge number, so this one saturates.
  std::uint32_t count() const {
    const double value = whole_number(0, std::numeric_limits<double>::max(), "an integer from 0");
    return static_cast<std::uint32_t>(std::min<double>(value, UINT32_MAX));
  }
  std::string id() const {
    require(json_ != nullptr && (json_->is_number() || json_->is_string()), "a number or a string");
    return json_->dump(-1, ' ', false, Json::error_handler_t::replace);
  }

  template <typename Read>
  auto each(Read read) const {
    require(is_array(), "an array");
    std::vector<std::invoke_result_t<Read, Field>> items;
    for (Json& item : *json_) {
      items.push_back(
          std::invoke(read, Field(&item, name_ + "[" + std::to_string(items.size()) + "]")));
    }
    return items;
  }
  template <typename Read>
  auto if_given(Read read) const {
    return *this ? std::optional(std::invoke(read, *this)) : std::nullopt;
  }

 private:
  void require(bool holds, std::string_view what) const {
    if (!holds) throw RpcError(ErrorCode::kInvalidParams, name_ + " must be " + std::string(what));
  }
  double whole_number(double least, double most, std::string_view what) const {
    require(is_number(), what);
    const auto value = json_->get<double>();
    require(value >= least && value <= most && value == std::floor(value), what);
    return value;
  }

  Json* json_;
  std::string name_;
};

lsp::Position read_position(const Field& field) {
  return {field["line"].count(), field["character"].count()};
}

lsp::Range read_range(const Field& field) {
  const lsp::Position start = read_position(field["start"]);
  const lsp::Position end = read_position(field["end"]);
  return {std::min(start, end), std::max(start, end)};
}

std::vector<std::string> read_folders(const Field& field) {
  return field.each([](const Field& folder) { return folder["uri"].string(); });
}

// The list is in order of preference.
bool prefers_markdown(const Field& formats) {
  if (!formats.is_array()) return false;
  const auto names = formats.each(&Field::string);
  return std::ranges::find(names, "markdown") < std::ranges::find(names, "plaintext");
}

lsp::ClientCapabilities read_capabilities(const Field& field) {
  const Field workspace = field["workspace"];
  const Field document = field["textDocument"];
  const Field encodings = field["general"]["positionEncodings"];
  const Field fold_limit = document["foldingRange"]["rangeLimit"];
  const Field signature = document["signatureHelp"]["signatureInformation"];
  const Field completion = document["completion"];
  return {
      .position_encodings =
          encodings.is_array() ? encodings.each(&Field::string) : std::vector<std::string>(),
      .multiline_tokens = document["semanticTokens"]["multilineTokenSupport"].is(true),
      .semantic_tokens_refresh = workspace["semanticTokens"]["refreshSupport"].is(true),
      .inlay_hint_refresh = workspace["inlayHint"]["refreshSupport"].is(true),
      .folding_range_refresh = workspace["foldingRange"]["refreshSupport"].is(true),
      .diagnostic_versions = document["publishDiagnostics"]["versionSupport"].is(true),
      .related_information = document["publishDiagnostics"]["relatedInformation"].is(true),
      .unnecessary_tag = document["publishDiagnostics"]["tagSupport"]["valueSet"].lists(1),
      .markdown_hover = prefers_markdown(document["hover"]["contentFormat"]),
      .markdown_documentation =
          prefers_markdown(completion["completionItem"]["documentationFormat"]),
      .insert_replace_edits = completion["completionItem"]["insertReplaceSupport"].is(true),
      .snippets = completion["completionItem"]["snippetSupport"].is(true),
      .all_completion_kinds = completion["completionItemKind"]["valueSet"].is_array(),
      .all_symbol_kinds = document["documentSymbol"]["symbolKind"]["valueSet"].is_array(),
      .hierarchical_symbols =
          document["documentSymbol"]["hierarchicalDocumentSymbolSupport"].is(true),
      .code_action_literals = static_cast<bool>(document["codeAction"]["codeActionLiteralSupport"]),
      .preferred_code_actions = document["codeAction"]["isPreferredSupport"].is(true),
      .prepare_rename = document["rename"]["prepareSupport"].is(true),
      .document_changes = workspace["workspaceEdit"]["documentChanges"].is(true),
      .parameter_offsets = signature["parameterInformation"]["labelOffsetSupport"].is(true),
      .work_done_progress = field["window"]["workDoneProgress"].is(true),
      .all_workspace_symbol_kinds = workspace["symbol"]["symbolKind"]["valueSet"].is_array(),
      .folding_range_limit = fold_limit.if_given(&Field::count),
  };
}

lsp::InitializationOptions read_options(const Field& field) {
  const auto flag = [](const Field& option) { return option.if_given(&Field::boolean); };
  lsp::InitializationOptions options{
      .hints = flag(field["hints"]).value_or(true),
      .workspace_grammars = flag(field["workspaceGrammars"]).value_or(true),
      .refresh_on_change = flag(field["refreshOnChange"]).value_or(false),
      .hint_notifications = flag(field["notifications"]["hint"]).value_or(false),
      .languages_notifications = flag(field["notifications"]["languages"]).value_or(false),
  };
  options.fences = flag(field["fences"]).value_or(false);
  options.fence_errors = flag(field["fenceErrors"]).value_or(false);
  if (field["grammars"]) options.grammars = field["grammars"].each(&Field::string);
  if (field["importRoots"]) options.import_roots = field["importRoots"].each(&Field::string);
  return options;
}

void read_params(const Field& /*field*/, lsp::NoParams& /*params*/) {}

void read_params(const Field& field, lsp::CancelParams& params) {
  params.id = field["id"].id();
}

void read_params(const Field& field, lsp::InitializeParams& params) {
  const std::int64_t process_id = field["processId"].if_given(&Field::integer).value_or(0);
  if (process_id > 0 && process_id <= INT32_MAX) params.process_id = static_cast<int>(process_id);
  if (field["workspaceFolders"]) params.workspace_folders = read_folders(field["workspaceFolders"]);
  if (params.workspace_folders.empty() && field["rootUri"]) {
    params.workspace_folders = {field["rootUri"].string()};
  } else if (params.workspace_folders.empty() && field["rootPath"]) {
    params.workspace_folders = {path_to_uri(field["rootPath"].string())};
  }
  params.capabilities = read_capabilities(field["capabilities"]);
  // Neovim takes a CRLF inside a token for one character, so the token's colour would run on.
  if (field["clientInfo"]["name"].is("Neovim")) params.capabilities.multiline_tokens = false;
  params.options = read_options(field["initializationOptions"]);
}

void read_params(const Field& field, lsp::DidChangeConfigurationParams& params) {
  const Field settings = field["settings"];
  const Field own = settings["inkling"] ? settings["inkling"] : settings;
  params.hints = own["hints"].if_given(&Field::boolean);
  params.fence_errors = own["fenceErrors"].if_given(&Field::boolean);
  if (own["importRoots"]) params.import_roots = own["importRoots"].each(&Field::string);
}

void read_params(const Field& field, lsp::ProgressTokenParams& params) {
  params.token = field["token"].id();
}

void read_params(const Field& field, lsp::WorkspaceSymbolParams& params) {
  params.query = field["query"].string();
}

void read_params(const Field& field, lsp::RenameFilesParams& params) {
  params.files = field["files"].each([](const Field& file) {
    return lsp::FileRename{file["oldUri"].string(), file["newUri"].string()};
  });
}

void read_params(const Field& field, lsp::DidChangeWorkspaceFoldersParams& params) {
  params = {read_folders(field["event"]["added"]), read_folders(field["event"]["removed"])};
}

// What follows `textDocument.uri`, which `decode` reads.

void read_params(const Field& /*field*/, lsp::DocumentParams& /*params*/) {}

void read_params(const Field& field, lsp::PositionParams& params) {
  params.position = read_position(field["position"]);
}

void read_params(const Field& field, lsp::RangeParams& params) {
  params.range = read_range(field["range"]);
}

std::optional<std::int64_t> read_version(const Field& field) {
  return field["textDocument"]["version"].if_given(&Field::integer);
}

void read_params(const Field& field, lsp::DidOpenParams& params) {
  params.language_id = field["textDocument"]["languageId"].if_given(&Field::string).value_or("");
  params.version = read_version(field).value_or(0);
  params.text = field["textDocument"]["text"].string();
}

void read_params(const Field& field, lsp::DidChangeParams& params) {
  params.version = read_version(field);
  params.changes = field["contentChanges"].each([](const Field& change) {
    return lsp::ContentChange{change["range"].if_given(read_range), change["text"].string()};
  });
}

void read_params(const Field& field, lsp::SemanticTokensDeltaParams& params) {
  params.previous_result_id = field["previousResultId"].string();
}

void read_params(const Field& field, lsp::CompletionParams& params) {
  constexpr int kTriggeredByCharacter = 2;
  params.position = read_position(field["position"]);
  if (field["context"]["triggerKind"].is(kTriggeredByCharacter)) {
    params.trigger_character = field["context"]["triggerCharacter"].if_given(&Field::string);
  }
}

void read_params(const Field& field, lsp::CodeActionParams& params) {
  params.range = read_range(field["range"]);
  if (const Field only = field["context"]["only"]) {
    params.wants_quick_fixes = std::ranges::any_of(only.each(&Field::string), [](const auto& kind) {
      return kind.empty() || kind == "quickfix";
    });
  }
}

void read_params(const Field& field, lsp::FormattingParams& params) {
  params.tab_size = field["options"]["tabSize"].count();
  params.insert_spaces = field["options"]["insertSpaces"].boolean();
}

void read_params(const Field& field, lsp::RangeFormattingParams& params) {
  read_params(field, static_cast<lsp::FormattingParams&>(params));
  params.range = read_range(field["range"]);
}

void read_params(const Field& field, lsp::OnTypeFormattingParams& params) {
  read_params(field, static_cast<lsp::FormattingParams&>(params));
  params.position = read_position(field["position"]);
  params.character = field["ch"].string();
}

void read_params(const Field& field, lsp::SelectionRangeParams& params) {
  params.positions = field["positions"].each(read_position);
}

void read_params(const Field& field, lsp::ReferenceParams& params) {
  params.position = read_position(field["position"]);
  params.include_declaration = !field["context"]["includeDeclaration"].is(false);
}

void read_params(const Field& field, lsp::RenameParams& params) {
  params.position = read_position(field["position"]);
  params.new_name = field["newName"].string();
}

void read_params(const Field& field, lsp::TypeHierarchyParams& params) {
  const Field item = field["item"];
  params = {item["uri"].string(), read_range(item["selectionRange"]).start, item["name"].string()};
}

void read_params(const Field& field, lsp::CaretParams& params) {
  params.version = read_version(field);
  params.position = field["position"].if_given(read_position);
}

void read_params(const Field& field, lsp::DiagramsParams& params) {
  params.position = read_position(field["position"]);
  params.width = field["width"].if_given(&Field::count).value_or(params.width);
}

void read_params(const Field& field, lsp::TreeParams& params) {
  if (field["token"]) {
    params.token = field["token"].count();
    params.depth = field["depth"].count();
  } else {
    params.position = read_position(field["position"]);
  }
}

void read_params(const Field& field, lsp::TypingParams& params) {
  constexpr std::size_t kLongestList = 100;
  params.position = read_position(field["position"]);
  params.openers = field["openers"].each(read_position);
  params.lines = field["lines"].each(&Field::count);
  params.indent = field["indent"].string();
  if (std::max({params.openers.size(), params.lines.size(), params.indent.size()}) > kLongestList) {
    throw RpcError(ErrorCode::kInvalidParams,
                   "params.openers, params.lines and params.indent may each have a length of " +
                       std::to_string(kLongestList));
  }
}

void read_params(const Field& field, lsp::SetLanguageParams& params) {
  params.language = field["language"].if_given(&Field::string);
}

}  // namespace

template <typename Params>
Params decode(Json& json) {
  const Field field(&json, "params");
  Params params;
  if constexpr (std::is_base_of_v<lsp::DocumentParams, Params>) {
    params.uri = field["textDocument"]["uri"].string();
  }
  read_params(field, params);
  return params;
}

template lsp::NoParams decode(Json&);
template lsp::CancelParams decode(Json&);
template lsp::InitializeParams decode(Json&);
template lsp::DidChangeConfigurationParams decode(Json&);
template lsp::DidChangeWorkspaceFoldersParams decode(Json&);
template lsp::ProgressTokenParams decode(Json&);
template lsp::WorkspaceSymbolParams decode(Json&);
template lsp::RenameFilesParams decode(Json&);
template lsp::DocumentParams decode(Json&);
template lsp::PositionParams decode(Json&);
template lsp::RangeParams decode(Json&);
template lsp::DidOpenParams decode(Json&);
template lsp::DidChangeParams decode(Json&);
template lsp::SemanticTokensDeltaParams decode(Json&);
template lsp::CompletionParams decode(Json&);
template lsp::CodeActionParams decode(Json&);
template lsp::FormattingParams decode(Json&);
template lsp::RangeFormattingParams decode(Json&);
template lsp::OnTypeFormattingParams decode(Json&);
template lsp::SelectionRangeParams decode(Json&);
template lsp::ReferenceParams decode(Json&);
template lsp::RenameParams decode(Json&);
template lsp::TypeHierarchyParams decode(Json&);
template lsp::CaretParams decode(Json&);
template lsp::DiagramsParams decode(Json&);
template lsp::TreeParams decode(Json&);
template lsp::TypingParams decode(Json&);
template lsp::SetLanguageParams decode(Json&);

}  // namespace inkling
