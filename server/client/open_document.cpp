#include "server/client/open_document.h"

#include <algorithm>
#include <utility>

#include "protocol/uri.h"
#include "server/grammars/grammar_file.h"
#include "server/system/path.h"

namespace inkling {
namespace {

std::string document_too_large() {
  return "it is larger than the limit of " + std::to_string(kMaxDocumentBytes >> 20) +
         " MiB for a document";
}

// Such as the name in `untitled:a.fun`, or the file that `git:/a.fun?HEAD` is a version of.
std::string path_in_other_scheme(const std::string& uri, const FileSystem& files) {
  const std::string normal = normalize_uri(uri.substr(0, uri.find_first_of("?#")));
  const std::string rest = normal.substr(normal.find(':') + 1);
  const std::string names = rest.substr(std::min(rest.find_first_not_of('/'), rest.size()));
  return files.path_of(path_to_uri(names)).value_or(files.current_folder());
}

}  // namespace

OpenDocument::OpenDocument(const std::string& uri, Encoding encoding, const FileSystem& files)
    : uri(uri), encoding(encoding) {
  const std::optional<std::string> on_disk = files.path_of(uri);
  path = on_disk ? *on_disk : path_in_other_scheme(uri, files);
  is_file = on_disk.has_value();
  is_grammar = is_file && is_grammar_path(path);
}

void OpenDocument::open(std::int64_t new_version, const std::string& text) {
  version = new_version;
  if (text.size() > kMaxDocumentBytes) return refuse(document_too_large());
  document = Document(text);
  index = nullptr;
  sent_tokens.forget();
  long_highlights.forget();
  refusal.reset();
}

void OpenDocument::change(const lsp::DidChangeParams& params) {
  version = params.version.value_or(version + 1);
  for (const auto& [range, text] : params.changes) {
    if (refusal) {
      if (!range) open(version, text);
      continue;
    }
    const Offset size = document.text().size();
    const Range replaced = range ? positions().to_bytes(*range) : Range{0, size};
    if (size - replaced.size() + text.size() > kMaxDocumentBytes) {
      refuse(document_too_large());
    } else if (range) {
      document.edit(replaced, text);
      long_highlights.note_edit(
          {replaced.start, replaced.end, replaced.start + static_cast<Offset>(text.size())});
    } else {
      long_highlights.note_edit(document.text().difference(text));
      document.replace_text(text);
    }
  }
}

void OpenDocument::refuse(const std::string& reason) {
  document = Document("");
  index = nullptr;
  sent_tokens.forget();
  long_highlights.forget();
  refusal = reason;
}

bool OpenDocument::move_caret(const std::optional<lsp::Position>& position) {
  reports_caret = true;
  const Offset nowhere = document.text().size() + 1;
  return document.report_caret(position ? positions().to_bytes(*position) : nowhere);
}

void OpenDocument::link(std::shared_ptr<FileIndex> files) {
  if (files == index) return;
  document.link(files.get(), path);
  index = std::move(files);
}

bool OpenDocument::is_nameless() const {
  return normalize_uri(uri).starts_with("untitled:") || extension_of(path).empty();
}

FileContents OpenDocument::as_grammar() const {
  if (refusal) return {.error = *refusal};
  if (document.text().size() > kMaxGrammarBytes) return grammar_too_large();
  return {.text = document.text().str()};
}

}  // namespace inkling
