// Opens a text and types into it, in this process and by processor time.
#pragma once

#include <memory>
#include <string_view>
#include <vector>

#include "core/document/document.h"

namespace inkling::bench {

// A current document.
Document opened(const std::shared_ptr<const Language>& language, std::string_view text);
// Whether it has a tree and no error.
bool is_valid(Document& document);

// Types `typed` at `place` a key at a time, and deletes it a key at a time. It gives the seconds
// from each key to the errors, and to the colours that changed on the screen around it.
std::vector<double> type_and_delete(Document& document, Offset place, std::string_view typed);

// Lowers each of `best` to its partner in `pass`. An empty `best` becomes `pass`.
void keep_least(std::vector<double>& best, const std::vector<double>& pass);

}  // namespace inkling::bench
