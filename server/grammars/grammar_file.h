// Grammar files in a file system, or bundled.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/grammar/read_grammar.h"
#include "core/language/language.h"
#include "server/system/file_system.h"

namespace inkling {

// What a user in `folder` means: a file if there is one, else a bundled name, else the missing
// file.
std::string grammar_path_for(const FileSystem& files, const std::string& path_or_name,
                             const std::string& folder);

// It refuses, without waiting, anything but a regular file within the size limit.
FileContents read_grammar_file(const FileSystem& files, const std::string& path);
FileContents grammar_too_large();

// `load_language`, but an include that is missing beside a symbolic link is looked for beside the
// link's target. So a link to one file of a grammar brings all of it.
LoadResult load_through_links(const FileSystem& files, SourceFile root, const ReadFile& read_file,
                              const std::optional<std::string>& start_rule,
                              const FindGrammar& find_grammar);

// The *.inkling files among a folder's entries, in order of name.
std::vector<std::string> grammars_among(const std::vector<FolderEntry>& entries);

// Whether a scan leaves out this folder, such as .git, and all below it.
bool is_skipped_folder(std::string_view path);

// The *.inkling files in and below a folder, shallowest first, then by name. It follows no link to
// a folder. To end the scan early, `list` returns no more entries.
std::vector<std::string> grammars_below(
    const std::string& root,
    const std::function<std::vector<FolderEntry>(const std::string&)>& list);

// Such as ~/.config/inkling.
std::optional<std::string> user_grammar_folder(const FileSystem& files);

}  // namespace inkling
