// The texts and grammars that are measured. Each is the same on every run.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>

#include "core/language/language.h"

namespace inkling::bench {

inline constexpr std::size_t kMegabyte = 1'000'000;

std::string read_input(const std::string& path);
// Writes a file for a peer to read, and returns its path.
std::string write_input(const std::string& path, const std::string& text);
// A path in the source tree.
std::string in_project(const std::string& path);

std::shared_ptr<const Language> load(const std::string& path,
                                     const std::optional<std::string>& start_rule = std::nullopt);

// The files that a list names, one after the other.
std::string concatenated(const std::string& list_path);
// The files of a folder whose names end so, again and again, to at least `size` bytes.
std::string repeated(const std::string& folder, const std::string& ending, std::size_t size,
                     const std::string& separator = "\n");
// One valid Zig file of almost `size` bytes, joined from those of the standard library.
std::string zig_program(std::size_t size);
// An array of records, of about `size` bytes. `gap` comes before each field.
std::string json_records(std::size_t size, const std::string& gap);

}  // namespace inkling::bench
