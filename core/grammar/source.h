// The files that a grammar was read from, and the mistakes found in them.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "core/text/range.h"
#include "core/text/utf8.h"

namespace inkling {

// In any case. `extension` is in lower case, with its dot.
inline bool has_extension(std::string_view path, std::string_view extension) {
  return path.size() >= extension.size() &&
         std::ranges::equal(path.substr(path.size() - extension.size()), extension, {},
                            to_ascii_lower);
}

// The paths of files that are compiled in start with this.
inline constexpr std::string_view kBundledFolder = "<bundled>/";

struct SourceFile {
  std::string path;
  std::string text;
};

// A range of one of a grammar's files. File 0 is the one that was asked for.
struct Place {
  std::uint32_t file = 0;
  Range range;

  bool operator==(const Place&) const = default;
};

enum class Severity : std::uint8_t { kError, kWarning };

struct GrammarProblem {
  Severity severity = Severity::kError;
  Place place;
  std::string message;
  // Text that mends the mistake when it replaces `place`.
  std::optional<std::string> fix;
};

// A file's text, or why there is none: "no such file", "it is a folder".
struct FileContents {
  std::optional<std::string> text;
  std::string error;
};

// How the engine gets included files. `path` is joined to the including file's folder and has no
// `.` or inner `..` parts.
using ReadFile = std::function<FileContents(const std::string& path)>;

}  // namespace inkling
