// The files below a folder, as Git would see them: without `.git` and what `.gitignore` files
// leave out. Links to folders are not followed.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "server/system/file_system.h"

namespace inkling {

struct FolderContents {
  // Both are in order. The folders include the one that was asked for.
  std::vector<std::string> files;
  std::vector<std::string> folders;
};

// The `.gitignore` files above the folder count too, up to the top of its repository. The folder
// itself is walked even if they leave it out.
FolderContents walk_folder(const FileSystem& files, const std::string& folder);
// What a walk of `top` finds at and below `folder`, passing over the folders that `enters` refuses.
FolderContents walk_part(const FileSystem& files, const std::string& top, const std::string& folder,
                         const std::function<bool(const std::string&)>& enters);

// Whether a walk of `folder` would pass over this file or folder below it.
bool is_ignored(const FileSystem& files, const std::string& folder, const std::string& path);

}  // namespace inkling
