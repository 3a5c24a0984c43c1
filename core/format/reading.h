// Turns a document, or a text that was printed from one, into a sheet.
#pragma once

#include <string>

#include "core/analysis/snapshot.h"
#include "core/format/sheet.h"

namespace inkling::formatting {

// Both must outlive the job.
Sliced<Sheet> read_sheet(const Text& text, const TokenStore& tokens);
// It tokenizes the text afresh, and stores no tokens.
Sliced<Sheet> read_sheet(std::string text, const Language& language);

}  // namespace inkling::formatting
