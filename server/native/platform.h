// server/native is the system with a disk, threads and sockets. Its own files are portable, through
// the standard library and Asio. The rest is in a subfolder for each family of operating systems,
// which defines this header, folder_events.h, and the files and streams of system/process.h.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <span>
#include <string_view>

#include "server/system/system.h"

namespace inkling {

// A closed pipe becomes an error instead of a signal, and large blocks go back when freed.
void prepare_process();
// Gives freed memory back to the system.
void release_free_memory();
bool is_process_alive(int process_id);
// The cores that this process may use.
unsigned usable_cores();
// With the megabytes of stack that loading a deeply nested grammar takes.
std::unique_ptr<Executor::Task> start_thread(std::function<void()> work);

// Both block, and return how many bytes they moved: 0 at the end, or on an error.
std::size_t read_standard_input(std::span<char> buffer);
std::size_t write_standard_output(std::string_view bytes);

}  // namespace inkling
