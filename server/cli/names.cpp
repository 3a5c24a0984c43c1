// `inkling names`: each definition and use, and what it resolves to.
#include "core/analysis/names.h"

#include "core/text/position.h"
#include "server/cli/analysed_file.h"
#include "server/cli/choose_language.h"
#include "server/cli/commands.h"

namespace inkling::cli {
namespace {

// Names are read this many bytes at a time, to keep memory flat.
constexpr Offset kNamesWindowBytes = 64 << 10;

// The fields of a place, without braces.
void append_name_place(std::string& out, const std::string& file, Range range) {
  out += R"("file":)";
  append_json(out, file);
  out += R"(,"start":)";
  append_number(out, range.start);
  out += R"(,"end":)";
  append_number(out, range.end);
}

void append_name_object(std::string& out, const std::string& file, const NameInfo& name) {
  out += '{';
  append_name_place(out, file, name.range);
  out += R"(,"name":)";
  append_json(out, name.text);
  out += R"(,"kind":)";
  append_json(out, name.kind);
  out += name.is_definition ? R"(,"role":"definition","target":)" : R"(,"role":"use","target":)";
  if (name.target) {
    out += '{';
    append_name_place(out, file, *name.target);
    out += "}}\n";
  } else {
    out += "null}\n";
  }
}

std::string line_and_column(const Text& text, Offset offset) {
  const Position position = position_of(text, offset, Encoding::kUtf32);
  return std::to_string(position.line + 1) + ":" + std::to_string(position.column + 1);
}

std::string target_in_words(const Text& text, const NameInfo& name) {
  if (name.target) {
    return name.target == name.range ? "" : "-> " + line_and_column(text, name.target->start);
  }
  if (name.status == NameInfo::Status::kBuiltin) return "built in";
  return name.status == NameInfo::Status::kUnknown ? "unknown" : "not defined here";
}

void append_name_row(std::string& out, const Text& text, const NameInfo& name) {
  append_cell(out, line_and_column(text, name.range.start), 7);
  append_cell(out, name.is_definition ? "definition" : "use", 10);
  append_cell(out, printable(name.kind), 10);
  if (const std::string target = target_in_words(text, name); target.empty()) {
    out += printable(name.text);
  } else {
    append_cell(out, printable(name.text), 16);
    out += target;
  }
  out += '\n';
}

}  // namespace

Exit names(const Options& options) {
  return for_each_file(options, [&](const std::string& path, const auto& language, Report& report) {
    if (language->grammar().names.kinds.empty()) {
      throw Refusal("the grammar of " + input_name(path) +
                    " marks no names. Mark one, as in NAME[def variable]");
    }
    Document document = analyse_file(path, language, report);
    const Snapshot snapshot = *document.snapshot();
    if (snapshot.names == nullptr) throw Refusal("there is no tree for " + input_name(path));
    if (!options.jsonl) report.out += file_heading(options, path);
    for (Offset start = 0; start < snapshot.text.size(); start += kNamesWindowBytes) {
      for (const NameInfo& name : find_names_in(snapshot, {start, start + kNamesWindowBytes})) {
        if (options.jsonl) {
          append_name_object(report.out, path, name);
        } else {
          append_name_row(report.out, snapshot.text, name);
        }
      }
      report.flush_if_full();
    }
    return Exit::kFine;
  });
}

}  // namespace inkling::cli
