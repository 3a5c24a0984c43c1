// A web page of a grammar's rules, each with its `///` text and its railroad diagram. It has no
// script and loads nothing.
#pragma once

#include <string>

#include "core/language/language.h"

namespace inkling {

// `loaded` has no errors.
std::string reference_page(const LoadResult& loaded, const std::string& title);

}  // namespace inkling
