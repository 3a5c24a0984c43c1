// The content of `inkling/languages`.
#pragma once

#include <vector>

#include "protocol/extensions.h"
#include "server/client/open_document.h"
#include "server/workspace/workspace.h"

namespace inkling {

lsp::LanguagesParams list_languages(Workspace& workspace,
                                    const std::vector<const OpenDocument*>& documents);

// A grammar's path or bundled name, as clients see it.
std::string public_name_of(const std::string& grammar);

}  // namespace inkling
