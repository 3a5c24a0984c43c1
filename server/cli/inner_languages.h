// The languages that a document names in its text, as a Markdown fence does with its label.
#pragma once

#include <string>

#include "core/document/document.h"
#include "server/cli/jobs.h"

namespace inkling::cli {

// For the document of that name. The report is warned of a grammar that has errors, and must
// outlive the document's last `advance`. Each grammar is loaded once, and any job may call this.
InnerLanguages inner_languages_for(const Language& host, const std::string& name, Report& report);

}  // namespace inkling::cli
