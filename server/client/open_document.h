// A document that the editor has open: its text, and what the editor was last told about it.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/analysis/names.h"
#include "core/document/document.h"
#include "core/project/file_index.h"
#include "protocol/lsp.h"
#include "server/client/long_highlights.h"
#include "server/client/positions.h"
#include "server/client/token_ledger.h"
#include "server/grammars/fences.h"
#include "server/system/file_system.h"

namespace inkling {

class Snippets;

struct OpenDocument {
  OpenDocument(const std::string& uri, Encoding encoding, const FileSystem& files);

  void open(std::int64_t new_version, const std::string& text);
  void change(const lsp::DidChangeParams& params);
  // The text is no longer the editor's, so nothing is served until the editor sends all of it.
  void refuse(const std::string& reason);
  // Without a position, the caret is elsewhere. True if that took a caret away.
  bool move_caret(const std::optional<lsp::Position>& position);
  // Lets its names mean those of other files, or with null no longer.
  void link(std::shared_ptr<FileIndex> files);

  // It is untitled or has no extension, so its name says little of its language.
  bool is_nameless() const;
  // Only the text in its fences is served.
  bool is_markdown() const { return grammar == kFenceGrammar; }
  Positions positions() const { return {document.text(), encoding}; }
  // For a grammar file, what stands in for the file on disk.
  FileContents as_grammar() const;

  // As the client spelled it.
  std::string uri;
  // What %files patterns are matched against. Only a `file:` URI makes it a place on disk.
  std::string path;
  bool is_file = false;
  bool is_grammar = false;
  // The editor's name for its language, such as "json".
  std::string language_id;
  Encoding encoding;
  std::int64_t version = 0;
  // The editor has sent these, and they wait behind a request.
  int queued_edits = 0;
  // What `document` is linked to, or null.
  std::shared_ptr<FileIndex> index;
  Document document{""};
  std::optional<std::string> refusal;

  // The path of its grammar.
  std::optional<std::string> grammar;
  // Those of the grammars that its text has named, as the label of a fence does.
  std::vector<std::string> labelled_grammars;

  // Those of its language, once one has been asked for.
  std::shared_ptr<Snippets> snippets;

  TokenLedger sent_tokens;
  LongHighlights long_highlights;
  std::vector<lsp::Diagnostic> published;
  std::optional<std::int64_t> published_version;
  // The definitions to fade. Nothing until they have been looked for in this text.
  std::optional<std::vector<NameInfo>> unused_names;
  bool shows_hint = false;
  // The client has sent `inkling/caret` for it.
  bool reports_caret = false;
};

}  // namespace inkling
