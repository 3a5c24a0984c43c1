// The operating system's word of changed files, through libuv.
#pragma once

#include <memory>

#include "server/system/file_system.h"

namespace inkling {

std::unique_ptr<FolderEvents> open_native_events(Wake wake);

}  // namespace inkling
