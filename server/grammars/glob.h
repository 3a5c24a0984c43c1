// The patterns of %files. Matching carries the set of path offsets reached so far through the
// pattern once, so it costs the product of their lengths and never backtracks.
#pragma once

#include <string_view>

namespace inkling {

// Whether the pattern matches the last parts of `path`; all but its drive, if it starts with `/`.
// `*` is any run within a name, `**/` any folders, `?` one character, `[a-z]` and `[!a-z]` one of
// a set, and `{a,b}` either text. The case of letters does not count in a path of Windows.
bool glob_matches(std::string_view pattern, std::string_view path);
bool glob_matches(std::string_view pattern, std::string_view path, bool ignores_case);

}  // namespace inkling
