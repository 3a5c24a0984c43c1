#include "server/cli/diagnostics.h"

#include <algorithm>
#include <map>

#include "core/text/position.h"
#include "core/text/utf8.h"
#include "server/cli/ci_formats.h"
#include "server/cli/escape.h"
#include "server/system/path.h"

namespace inkling::cli {
namespace {

// A long line is cut to this many characters before the caret, and this many from it on.
constexpr std::uint32_t kShownBefore = 80;
constexpr std::uint32_t kShownAfter = 80;

// How a message is labelled, and the terminal's code for its colour.
struct Label {
  std::string_view name;
  std::string_view colour;
};
constexpr Label kNoteLabel = {"note", "1;36"};

Label label_of(Severity severity) {
  return severity == Severity::kError ? Label{"error", "1;31"} : Label{"warning", "1;33"};
}

// A message about a stretch of a file.
struct Remark {
  std::string_view file;
  const Text& text;
  Range range;
  Label label;
  std::string_view message;
};

// No editor shows a byte order mark, so it takes no column.
std::uint32_t hidden_columns(const Text& text, std::uint32_t line) {
  return line == 0 && text.piece_at(0).starts_with(kByteOrderMark) ? 1 : 0;
}

// Tabs become spaces, so that the caret's line agrees with this one in any terminal.
void append_source(std::string& line, std::string_view source) {
  for (std::size_t tab = source.find('\t'); tab != std::string_view::npos;
       tab = source.find('\t')) {
    line += printable(source.substr(0, tab));
    line.append(4 - width_of(line) % 4, ' ');
    source.remove_prefix(tab + 1);
  }
  line += printable(source);
}

std::string painted(std::string_view text, std::string_view code, DiagnosticStyle style) {
  if (!style.colour) return std::string(text);
  return std::string("\x1B[").append(code).append("m").append(text).append("\x1B[0m");
}

void append_excerpt(std::string& out, const Remark& remark, DiagnosticStyle style) {
  const Text& text = remark.text;
  const Position at = position_of(text, remark.range.start, Encoding::kUtf32);
  const auto offset_at = [&](std::uint32_t column) {
    return offset_of(text, {at.line, column}, Encoding::kUtf32);
  };
  const std::uint32_t hidden = hidden_columns(text, at.line);
  const std::uint32_t first_column =
      std::max(hidden, at.column - std::min(at.column, kShownBefore));
  const Range shown = {offset_at(first_column), offset_at(at.column + kShownAfter)};
  const Offset start = std::clamp(remark.range.start, shown.start, shown.end);
  const Offset end = std::clamp(remark.range.end, start, shown.end);

  std::string line = first_column > hidden ? "..." : "";
  append_source(line, text.slice({shown.start, start}));
  const std::size_t indent = width_of(line);
  append_source(line, text.slice({start, end}));
  const std::size_t marked = std::max<std::size_t>(1, width_of(line) - indent);
  append_source(line, text.slice({end, shown.end}));
  if (shown.end < line_range(text, at.line).end) line += "...";

  out += "  " + line + "\n  " + std::string(indent, ' ');
  out += painted("^" + std::string(marked - 1, '~'), remark.label.colour, style) + "\n";
}

void append_remark(std::string& out, const Remark& remark, DiagnosticStyle style) {
  const Position at = shown_position(remark.text, remark.range.start);
  const std::string place = printable(remark.file) + ":" + std::to_string(at.line) + ":" +
                            std::to_string(at.column) + ":";
  out += painted(place, "1", style) + " ";
  out += painted(std::string(remark.label.name) + ":", remark.label.colour, style);
  out += " " + printable(remark.message) + "\n";
  if (style.shows_source) append_excerpt(out, remark, style);
}

void append_place_fields(std::string& out, const Text& text, Range range) {
  const Position at = shown_position(text, range.start);
  out += R"("line":)" + std::to_string(at.line) + R"(,"column":)" + std::to_string(at.column);
  out += R"(,"start":)" + std::to_string(range.start) + R"(,"end":)" + std::to_string(range.end);
}

void append_as_json(std::string& out, std::string_view file, const Text& text,
                    const Problem& problem) {
  out += R"({"file":)";
  append_json(out, file);
  out += ',';
  append_place_fields(out, text, problem.range);
  out += R"(,"severity":)";
  append_json(out, label_of(problem.severity).name);
  out += R"(,"message":)";
  append_json(out, problem.message);
  out += R"(,"fixes":[)";
  for (const std::string& fix : problem.fixes) {
    if (&fix != problem.fixes.data()) out += ',';
    append_json(out, fix);
  }
  out += ']';
  if (problem.related) {
    out += R"(,"related":{)";
    append_place_fields(out, text, problem.related->range);
    out += R"(,"message":)";
    append_json(out, problem.related->message);
    out += '}';
  }
  if (problem.insertion) {
    out += R"(,"insertion":{"offset":)" + std::to_string(problem.insertion->offset) + R"(,"text":)";
    append_json(out, problem.insertion->text);
    out += '}';
  }
  out += "}\n";
}

void append_problem(std::string& out, std::string_view file, const Text& text,
                    const Problem& problem, DiagnosticStyle style) {
  if (style.format == ProblemFormat::kJsonl) return append_as_json(out, file, text, problem);
  if (style.format == ProblemFormat::kSarif) return append_sarif_result(out, file, text, problem);
  if (style.format == ProblemFormat::kGithub) {
    return append_github_annotation(out, file, text, problem);
  }
  append_remark(out, {file, text, problem.range, label_of(problem.severity), problem.message},
                style);
  if (problem.related && style.shows_source) {
    append_remark(out, {file, text, problem.related->range, kNoteLabel, problem.related->message},
                  style);
  }
}

}  // namespace

Position shown_position(const Text& text, Offset offset) {
  const Position at = position_of(text, offset, Encoding::kUtf32);
  return {at.line + 1, at.column + 1 - std::min(at.column, hidden_columns(text, at.line))};
}

bool uses_colour(const Options& options, Stream stream) {
  if (options.colour != Colour::kAuto) return options.colour == Colour::kAlways;
  return is_terminal(stream) && !environment_variable("NO_COLOR") &&
         environment_variable("TERM") != "dumb";
}

std::string short_path(const std::string& path) {
  const std::string folder = local_files().current_folder();
  if (folder.empty() || !is_at_or_below(path, folder)) return path;
  const std::string below = path == folder ? "" : relative_path(path, folder);
  return below.empty() ? path : below;
}

void append_problems(std::string& out, std::string_view file, const Text& text,
                     const std::vector<Problem>& problems, DiagnosticStyle style) {
  for (const Problem& problem : problems) append_problem(out, file, text, problem, style);
}

void append_grammar_problems(std::string& out, const GrammarSources& sources,
                             DiagnosticStyle style) {
  std::map<std::uint32_t, Text> texts;
  for (const GrammarProblem& problem : sources.problems) {
    const SourceFile& file = sources.files[problem.place.file];
    const Text& text = texts.try_emplace(problem.place.file, file.text).first->second;
    Problem shown{
        .range = problem.place.range, .message = problem.message, .severity = problem.severity};
    if (problem.fix) shown.fixes = {*problem.fix};
    append_problem(out, short_path(file.path), text, shown, style);
  }
}

}  // namespace inkling::cli
