// `inkling format`: lays out files in place, or says what would change.
#include "core/format/format.h"

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "core/analysis/problems.h"
#include "core/grammar/read_grammar.h"
#include "server/cli/analysed_file.h"
#include "server/cli/commands.h"
#include "server/cli/diagnostics.h"
#include "server/cli/editor_config.h"
#include "server/cli/escape.h"
#include "server/cli/input.h"
#include "server/cli/linked_files.h"
#include "server/cli/unified_diff.h"
#include "server/grammars/fences.h"
#include "server/system/path.h"

namespace inkling::cli {
namespace {

bool is_mostly_tabbed(std::string_view text) {
  std::ptrdiff_t lead = 0;
  for (std::size_t at = 1; at < text.size(); ++at) {
    if (is_line_end(text[at - 1])) lead += text[at] == '\t' ? 1 : text[at] == ' ' ? -1 : 0;
  }
  return lead > 0;
}

// What .editorconfig leaves unsaid stays as the text has it.
std::optional<Indentation> indentation_for(const ConfiguredIndent& configured,
                                           std::string_view text) {
  if (!configured.uses_tabs && !configured.size) return std::nullopt;
  const bool has_tabs = is_mostly_tabbed(text);
  const bool uses_tabs = configured.uses_tabs.value_or(has_tabs);
  const std::optional<std::uint32_t> width = uses_tabs ? configured.tab_width : configured.size;
  if (!width && uses_tabs == has_tabs) return std::nullopt;
  return Indentation{width.value_or(Indentation().width), uses_tabs};
}

class FormatRun {
 public:
  explicit FormatRun(const Options& options) : options_(options), configs_(local_files()) {}

  Exit format_file(const LinkedFile& file, Report& report) {
    const std::string& name = file.name;
    if (!options_.grammar && is_foreign_grammar_path(name)) {
      if (options_.skips_unclaimed) return Exit::kFine;
      throw Refusal("cannot format " + name + ": Inkling knows no style for .g4 files");
    }
    if (finds_fences(*file.language)) {
      throw Refusal("cannot format " + name + ": Inkling leaves Markdown and its fences alone");
    }
    const std::string text = file.read();
    Document document(text, file.language);
    finish_analysis(document, name, report);
    FormatOptions wishes;
    if (name != "-")
      wishes.indentation = indentation_for(configs_.indent_of(absolute_path(name)), text);
    const FormatResult result = format_document(*document.snapshot(), wishes);

    const Exit exit = explain(name, *document.snapshot(), result, report);
    if (options_.diff) {
      show_diff(name, text, result, report);
    } else if (options_.check) {
      if (!result.edits.empty()) report.out += printable(input_name(name)) + "\n";
    } else {
      write(name, text, result, report);
      return exit;
    }
    return result.edits.empty() ? exit : std::max(exit, Exit::kInputHasErrors);
  }

 private:
  // Says what was left as it is, and why.
  Exit explain(const std::string& name, Snapshot snapshot, const FormatResult& result,
               Report& report) const {
    const DiagnosticStyle style = {.colour = uses_colour(options_, Stream::kErr)};
    if (result.refusal) {
      const Offset offset = result.refusal->offset;
      const Problem problem = {{offset, offset}, "not formatted: " + result.refusal->reason};
      append_problems(report.err, input_name(name), snapshot.text, {problem}, style);
      return Exit::kCannotRun;
    }
    if (!result.first_error) return Exit::kFine;
    // An unknown name does not stand in the way.
    snapshot.names = nullptr;
    append_problems(report.err, input_name(name), snapshot.text, find_problems(snapshot), style);
    report.err +=
        message_line("the text around the errors in " + input_name(name) + " is not formatted");
    return Exit::kInputHasErrors;
  }

  // A patch names the file behind a link, since that is what changes.
  void show_diff(const std::string& name, const std::string& text, const FormatResult& result,
                 Report& report) const {
    const std::string here = local_files().real_path(local_files().current_folder());
    std::string path =
        name == "-" ? input_name(name) : local_files().real_path(absolute_path(name));
    if (name != "-") path = relative_path(path, is_at_or_below(path, here) ? here : root_of(path));
    const bool colour = uses_colour(options_, Stream::kOut);
    append_unified_diff(report.out, path, text, result.edits,
                        {colour || is_terminal(Stream::kOut), colour});
  }

  static void write(const std::string& name, const std::string& text, const FormatResult& result,
                    Report& report) {
    if (name != "-" && result.edits.empty()) return;
    const std::string formatted = apply_edits(text, result.edits);
    // Even a text that was refused comes out, since an editor may put the output in its place.
    if (name == "-" && is_terminal(Stream::kOut)) return append_lines(report.out, formatted);
    if (name == "-") {
      report.out += formatted;
      return;
    }
    const std::string path = absolute_path(name);
    if (local_files().status(path).kind == FileKind::kFile &&
        local_files().read(path, text.size() + 1).text != text) {
      throw Refusal("cannot write " + name + ": it has changed since it was read");
    }
    replace_file(name, formatted);
  }

  const Options& options_;
  EditorConfigs configs_;
};

}  // namespace

Exit format(const Options& options) {
  FormatRun run(options);
  return for_each_linked_file(
      options, {.is_for_rewriting = true},
      [&](const LinkedFile& file, Report& report) { return run.format_file(file, report); });
}

}  // namespace inkling::cli
