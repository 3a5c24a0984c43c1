// Formats a text in one line of test code.
#pragma once

#include <string>

#include "core/format/format.h"
#include "tests/support/documents.h"

namespace inkling::documents {

inline FormatResult format_result(const LanguagePtr& language, const std::string& text,
                                  const FormatOptions& options = {}) {
  Document document(text, language);
  document.advance(Deadline::never());
  return format_document(*document.snapshot(), options);
}

// The text, or else the refusal.
inline std::string formatted(const LanguagePtr& language, const std::string& text,
                             const FormatOptions& options = {}) {
  const FormatResult result = format_result(language, text, options);
  if (!result.refusal) return apply_edits(text, result.edits);
  return "refused at " + std::to_string(result.refusal->offset) + ": " + result.refusal->reason;
}

}  // namespace inkling::documents
