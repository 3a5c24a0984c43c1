// A file taken through the same `Document` that the server uses.
#pragma once

#include <memory>
#include <string>

#include "core/document/document.h"
#include "server/cli/escape.h"
#include "server/cli/inner_languages.h"
#include "server/cli/input.h"
#include "server/cli/jobs.h"

namespace inkling::cli {

// Makes it current. If it is lexical only, the report gets a warning that says why.
inline void finish_analysis(Document& document, const std::string& path, Report& report) {
  report.note_bytes_read(document.text().size());
  if (const Language& language = *document.language(); !language.grammar().embeddings.empty()) {
    document.set_inner_languages(inner_languages_for(language, path, report));
  }
  document.advance(Deadline::never());
  if (const std::optional<std::string> notice = document.take_notice()) {
    report.err += printable(input_name(path) + ": warning: " + *notice) + "\n";
  }
}

inline Document analyse_file(const std::string& path,
                             const std::shared_ptr<const Language>& language, Report& report) {
  Document document(read_document(path), language);
  finish_analysis(document, path, report);
  return document;
}

}  // namespace inkling::cli
