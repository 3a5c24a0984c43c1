// Writes the path of an import that leads to a file, in the style of those that are there.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/names/resolver.h"
#include "core/project/file_index.h"

namespace inkling {

struct ImportStyle {
  bool is_quoted = true;
  // It starts with `./` or `../`.
  bool is_relative = false;
  // It has the file's extension.
  bool is_whole = true;
  // It starts at the importing file's folder, and not at the outermost one that would do.
  bool is_near = false;
  // The folder that it starts at, if that is known. Other tools know only the project's own root,
  // so a path from there is tried first.
  std::string root;
};

ImportStyle style_of_import(const Resolver& file, Spot open, const std::string& target);
// The folder in which `path` is `relative`, or else nothing.
std::string root_of_import(std::string_view path, std::string_view relative);
// That of the file's last import that leads somewhere.
ImportStyle usual_import_style(const Resolver& file);

// Whether it can stand in quotes with no escape, or else as names.
bool can_write_import(std::string_view text, bool is_quoted);
// Without quotes. Nothing if no path would find that file.
std::optional<std::string> write_import_path(const FileIndex& index, const Viewer& from,
                                             const std::string& target, const ImportStyle& style);

}  // namespace inkling
