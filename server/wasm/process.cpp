// The command line's process and streams, and the export that runs it.
#include "server/system/process.h"

#include <malloc.h>

#include <algorithm>
#include <cstdio>
#include <cstring>
#include <stdexcept>
#include <vector>

#include "server/wasm/host.h"
#include "server/wasm/task_queue.h"

// The name that `main` has in WebAssembly.
extern "C" int __main_argc_argv(int argc, char** argv);  // NOLINT(readability-identifier-naming)

namespace inkling {
namespace {

// dlmalloc's number for the least that it asks the system for.
constexpr int kGranularityOption = -2;
// Each growth of the memory costs the host a new view of it, and often a garbage collection.
constexpr int kGrowthBytes = 16 << 20;

// As `host::take`, but the error says what was tried: "cannot read a.txt: it is a folder".
std::string take_or_refuse(host::Answer answer, const char* action, const std::string& path) {
  if (answer >= 0) return host::take(answer);
  throw std::runtime_error(std::string("cannot ") + action + " " + path + ": " +
                           host::take(~answer));
}

}  // namespace

// Returns the exit code, which means nothing if the command was to serve.
int INKLING_EXPORT(run_command)() {
  mallopt(kGranularityOption, kGrowthBytes);
  std::vector<std::string> words = host::take_list(host::command_arguments());
  words.insert(words.begin(), "inkling");
  std::vector<char*> argv(words.size() + 1);
  std::ranges::transform(words, argv.begin(), [](std::string& word) { return word.data(); });
  const int exit_code = __main_argc_argv(static_cast<int>(words.size()), argv.data());
  std::fflush(nullptr);
  return exit_code;
}

// Nothing runs these tasks: a command does all the work that they have not taken.
Executor& local_executor() {
  static TaskQueue tasks;
  return tasks;
}

void keep_freed_memory() {}

// The host says where the export kit is, by its variable.
std::string program_path() {
  return "";
}

std::optional<std::string> environment_variable(const char* name) {
  std::string value = host::take(host::environment_variable(name, std::strlen(name)));
  if (value.empty()) return std::nullopt;
  return value;
}

bool is_terminal(Stream stream) {
  return host::is_terminal(static_cast<int>(stream));
}

void write_to(Stream stream, std::string_view text) {
  host::write_stream(static_cast<int>(stream), text.data(), text.size());
}

void create_file(const std::string& path, std::string_view text) {
  take_or_refuse(host::create_file(path.data(), path.size(), text.data(), text.size()), "create",
                 path);
}

void replace_file(const std::string& path, std::string_view text) {
  take_or_refuse(host::replace_file(path.data(), path.size(), text.data(), text.size()), "write",
                 path);
}

InputFile::InputFile(const std::string& path)
    : path_(path),
      descriptor_(
          std::stoi(take_or_refuse(host::open_input(path.data(), path.size()), "read", path))) {}

InputFile::~InputFile() {
  host::close_input(descriptor_);
}

std::size_t InputFile::read(std::span<char> buffer) {
  const host::Answer answer = host::read_input(descriptor_, buffer.size());
  if (answer < 0) take_or_refuse(answer, "read", path_);
  host::copy_answer(buffer.data());
  return static_cast<std::size_t>(answer);
}

bool InputFile::is_regular() const {
  return host::is_regular_input(descriptor_);
}

}  // namespace inkling
