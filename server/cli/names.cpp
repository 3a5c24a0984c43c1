// `inkling names`: each definition and use, and what it resolves to.
#include "core/analysis/names.h"

#include <algorithm>
#include <iterator>
#include <map>

#include "core/analysis/inner_texts.h"
#include "core/text/position.h"
#include "server/cli/commands.h"
#include "server/cli/diagnostics.h"
#include "server/cli/escape.h"
#include "server/cli/input.h"
#include "server/cli/linked_files.h"
#include "server/grammars/bundled.h"
#include "server/system/process.h"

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
    append_name_place(out, name.target_file.empty() ? file : short_path(name.target_file),
                      *name.target);
    out += "}}\n";
  } else {
    out += "null}\n";
  }
}

std::string line_and_column(const Text& text, Offset offset) {
  const Position position = position_of(text, offset, Encoding::kUtf32);
  return std::to_string(position.line + 1) + ":" + std::to_string(position.column + 1);
}

// The texts of the files that one file's names lead to.
class TargetTexts {
 public:
  const Text& of(const std::string& path) {
    const auto [known, is_new] = texts_.try_emplace(path);
    if (!is_new) return known->second;
    const std::optional<std::string_view> bundled = bundled_text(path);
    known->second = bundled ? Text(*bundled)
                            : Text(local_files().read(path, kMaxParsedBytes).text.value_or(""));
    return known->second;
  }

 private:
  std::map<std::string, Text> texts_;
};

std::string target_in_words(const Text& text, const NameInfo& name, TargetTexts& others) {
  if (!name.target_file.empty()) {
    return "-> " + printable(short_path(name.target_file)) + ":" +
           line_and_column(others.of(name.target_file), name.target->start);
  }
  if (name.target) {
    return name.target == name.range ? "" : "-> " + line_and_column(text, name.target->start);
  }
  if (name.status == NameInfo::Status::kBuiltin) return "built in";
  return name.status == NameInfo::Status::kUnknown ? "unknown" : "not defined here";
}

void append_name_row(std::string& out, const Text& text, const NameInfo& name,
                     TargetTexts& others) {
  append_cell(out, line_and_column(text, name.range.start), 7);
  append_cell(out, name.is_definition ? "definition" : "use", 10);
  append_cell(out, printable(name.kind), 10);
  if (const std::string target = target_in_words(text, name, others); target.empty()) {
    out += printable(name.text);
  } else {
    append_cell(out, printable(name.text), 16);
    out += target;
  }
  out += '\n';
}

// The document's own, with those of its embedded texts among them.
std::vector<NameInfo> names_starting_in(const Snapshot& snapshot,
                                        const std::vector<NameInfo>& inner, Range window) {
  const auto start_of = [](const NameInfo& name) { return name.range.start; };
  const std::vector<NameInfo> own = find_names_in(snapshot, window);
  std::vector<NameInfo> names;
  std::ranges::merge(own.begin(), own.end(),
                     std::ranges::lower_bound(inner, window.start, {}, start_of),
                     std::ranges::lower_bound(inner, window.end, {}, start_of),
                     std::back_inserter(names), {}, start_of, start_of);
  return names;
}

}  // namespace

Exit names(const Options& options) {
  const auto has_names = [](const Language& language) {
    return !language.grammar().names.kinds.empty() || !language.grammar().embeddings.empty();
  };
  return for_each_linked_file(
      options, {.is_wanted = has_names}, [&](const LinkedFile& file, Report& report) {
        const std::string& path = file.name;
        if (!has_names(*file.language)) {
          throw Refusal("the grammar of " + input_name(path) +
                        " marks no names. Mark one, as in NAME[def variable]");
        }
        Document document = file.analyse(report);
        const Snapshot snapshot = *document.snapshot();
        if (snapshot.names == nullptr && !file.language->grammar().names.kinds.empty()) {
          throw Refusal("there is no tree for " + input_name(path));
        }
        TargetTexts others;
        const std::vector<NameInfo> inner = find_inner_names(snapshot);
        if (!options.jsonl) report.out += file_heading(file.options, path);
        for (Offset start = 0; start < snapshot.text.size(); start += kNamesWindowBytes) {
          for (const NameInfo& name :
               names_starting_in(snapshot, inner, {start, start + kNamesWindowBytes})) {
            if (options.jsonl) {
              append_name_object(report.out, path, name);
            } else {
              append_name_row(report.out, snapshot.text, name, others);
            }
          }
          report.flush_if_full();
        }
        return Exit::kFine;
      });
}

}  // namespace inkling::cli
