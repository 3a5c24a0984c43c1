#include "core/project/import_texts.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "core/project/import_paths.h"
#include "core/text/utf8.h"

namespace inkling {

std::string root_of_import(std::string_view path, std::string_view relative) {
  if (!path.ends_with("/" + std::string(relative))) return "";
  path.remove_suffix(relative.size());
  return std::string(parent_folder(path));
}

ImportStyle style_of_import(const Resolver& file, Spot open, const std::string& target) {
  const std::string text = text_of_import(file.near(), file.table(), file.events(), open);
  const std::string near = joined_path(parent_folder(file.path()), text);
  std::string root;
  for (const std::string& relative : paths_for_import(file.grammar().names, text)) {
    if (root.empty()) root = root_of_import(target, relative);
  }
  return {.is_quoted = !file.near().marks_of(open).has(MarkId::kHasPath),
          .is_relative = is_relative_import(text),
          .is_whole = target.ends_with(std::string_view(text).substr(text.rfind('/') + 1)),
          .is_near = target.starts_with(near),
          .root = std::move(root)};
}

ImportStyle usual_import_style(const Resolver& file) {
  const std::vector<Spot> imports = file.events().regions_listed_as(kImportRegions);
  const OtherFiles* others = file.links().others();
  for (auto open = imports.rbegin(); open != imports.rend() && others != nullptr; ++open) {
    const std::string text = text_of_import(file.near(), file.table(), file.events(), *open);
    const auto target = others->find_import({file.path(), file.grammar()}, text);
    if (target && std::ranges::count(file.grammar().names.preludes, *target, &Prelude::path) == 0) {
      return style_of_import(file, *open, *target);
    }
  }
  return {};
}

bool can_write_import(std::string_view text, bool is_quoted) {
  return !text.empty() && std::ranges::all_of(text, [&](char byte) {
    const auto code = static_cast<unsigned char>(byte);
    const char lower = to_ascii_lower(byte);
    if (is_quoted)
      return code >= ' ' && std::string_view("\"'`\\<>").find(byte) == std::string_view::npos;
    return code >= 0x80 || (lower >= 'a' && lower <= 'z') || (byte >= '0' && byte <= '9') ||
           byte == '_' || byte == '/';
  });
}

std::optional<std::string> write_import_path(const FileIndex& index, const Viewer& from,
                                             const std::string& target, const ImportStyle& style) {
  const NameRules& rules = from.grammar.names;
  std::vector<std::string> paths;
  for (const std::string& folder : index.import_folders(from.path)) {
    if (is_below(target, folder)) paths.push_back(path_from(folder, target));
  }
  if (!style.is_near) std::ranges::reverse(paths);
  if (!style.root.empty() && is_below(target, style.root)) {
    paths.insert(paths.begin(), path_from(style.root, target));
  }
  const std::string relative = path_from(parent_folder(from.path), target);
  paths.insert(style.is_relative ? paths.begin() : paths.end(),
               is_relative_import(relative) ? relative : "./" + relative);
  for (const std::string& path : paths) {
    std::vector<std::string> texts = imports_for_path(rules, path);
    if (style.is_whole && style.is_quoted) std::ranges::reverse(texts);
    for (const std::string& text : texts) {
      if (!can_write_import(text, style.is_quoted) || index.find_import(from, text) != target)
        continue;
      std::string written;
      for (const char byte : text) {
        written += byte == '/' && !style.is_quoted ? rules.separator : std::string(1, byte);
      }
      return written;
    }
  }
  return std::nullopt;
}

}  // namespace inkling
