// server/wasm is the system inside WebAssembly. It has one thread, and asks its host for the rest:
// wasm/src/engine.ts defines these imports, for Node and for a Web Worker.
//
// Text goes out as an address and a size. To bring text in, an import returns an `Answer`, and
// `take` then copies it into the module's memory, so the host never allocates there.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#ifdef __wasm__
#define INKLING_IMPORT(name) __attribute__((import_module("host"), import_name(#name))) name
#define INKLING_EXPORT(name) __attribute__((export_name(#name))) name
#else
// A build with tests compiles this folder too.
#define INKLING_IMPORT(name) name
#define INKLING_EXPORT(name) name
#endif

namespace inkling::host {

// The size of a result, or the complement of the size of an error message.
using Answer = std::int32_t;

// These throw std::runtime_error with the host's message.
std::string take(Answer answer);
// A list is text with a NUL after each item.
std::vector<std::string> take_list(Answer answer);

void INKLING_IMPORT(copy_answer)(char* to);

// Files. Where a path may be absent, the answer is then empty.
// Five 64-bit numbers, in the order of `FileStatus`.
Answer INKLING_IMPORT(file_status)(const char* path, std::size_t size);
bool INKLING_IMPORT(fetch_file)(const char* path, std::size_t size);
Answer INKLING_IMPORT(read_file)(const char* path, std::size_t size, std::size_t most_bytes);
// Each item is a digit for the `FileKind`, a digit for whether it is a link, and the name.
Answer INKLING_IMPORT(list_folder)(const char* path, std::size_t size);
Answer INKLING_IMPORT(real_path)(const char* path, std::size_t size);
Answer INKLING_IMPORT(current_folder)();
Answer INKLING_IMPORT(settings_folder)();
// Paths start with a drive or a share, as on Windows.
bool INKLING_IMPORT(has_drives)();
// There, the path with its letters in the case that the disk has.
Answer INKLING_IMPORT(spelled_path)(const char* path, std::size_t size);
bool INKLING_IMPORT(watch_folder)(const char* path, std::size_t size);
void INKLING_IMPORT(unwatch_folder)(const char* path, std::size_t size);
// Each item is a digit for `FileEvent::is_entry`, and the path.
Answer INKLING_IMPORT(take_file_events)();

// The command line.
Answer INKLING_IMPORT(command_arguments)();
Answer INKLING_IMPORT(environment_variable)(const char* name, std::size_t size);
bool INKLING_IMPORT(is_terminal)(int stream);
void INKLING_IMPORT(write_stream)(int stream, const char* text, std::size_t size);
Answer INKLING_IMPORT(create_file)(const char* path, std::size_t size, const char* text,
                                   std::size_t text_size);
Answer INKLING_IMPORT(replace_file)(const char* path, std::size_t size, const char* text,
                                    std::size_t text_size);
// The answer is the descriptor, in decimal.
Answer INKLING_IMPORT(open_input)(const char* path, std::size_t size);
Answer INKLING_IMPORT(read_input)(int descriptor, std::size_t most_bytes);
bool INKLING_IMPORT(is_regular_input)(int descriptor);
void INKLING_IMPORT(close_input)(int descriptor);

// The server. After `start_serving`, the host calls the export `work` until that says it has ended.
// A port that is not given is -1.
// An empty path is for standard error.
Answer INKLING_IMPORT(open_log)(int threshold, const char* path, std::size_t size);
void INKLING_IMPORT(write_log)(int level, const char* line, std::size_t size);
Answer INKLING_IMPORT(start_serving)(int port, int listen, const char* pipe, std::size_t size);
// The next bytes from the client, framed and cut anywhere. Empty if there are none now.
Answer INKLING_IMPORT(receive_bytes)();
bool INKLING_IMPORT(has_input_ended)();
// One piece of a message, which is not framed.
void INKLING_IMPORT(send_piece)(const char* text, std::size_t size);
void INKLING_IMPORT(end_message)();
bool INKLING_IMPORT(is_process_alive)(int process_id);

}  // namespace inkling::host
