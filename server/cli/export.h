// `inkling export`: files that give a language to people who have no Inkling.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "server/cli/commands.h"

namespace inkling::cli {

enum class ExportKind : std::uint8_t { kTextMate, kVsCode, kWeb };

struct ExportOptions {
  std::optional<ExportKind> kind;
  std::string grammar;
  std::optional<std::string> start_rule;
  // In place of the grammar's %files.
  std::vector<std::string> file_patterns;
  std::optional<std::string> output;
  bool force = false;
  // Default: the language's name.
  std::optional<std::string> title;

  std::optional<std::string> name;
  std::string publisher = "local";
  std::string version = "0.1.0";
  std::optional<std::string> description;

  std::vector<std::string> examples;
};

Exit export_language(const ExportOptions& options);

}  // namespace inkling::cli
