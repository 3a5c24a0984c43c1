#include "server/cli/diagnostics.h"

#include <algorithm>
#include <cstdlib>
#include <map>
#include <span>

#include "core/text/position.h"
#include "core/text/utf8.h"
#include "server/cli/escape.h"

namespace inkling::cli {
namespace {

// A long line is cut to this many characters before the caret, and this many from it on.
constexpr std::uint32_t kShownBefore = 80;
constexpr std::uint32_t kShownAfter = 80;

struct Diagnostic {
  std::string_view file;
  const Text& text;
  Range range;
  Severity severity = Severity::kError;
  std::string_view message;
  std::span<const std::string> fixes;

  std::string_view severity_name() const {
    return severity == Severity::kError ? "error" : "warning";
  }
};

// No editor shows a byte order mark, so it takes no column.
std::uint32_t hidden_columns(const Text& text, std::uint32_t line) {
  return line == 0 && text.piece_at(0).starts_with(kByteOrderMark) ? 1 : 0;
}

Position shown_position(const Text& text, Offset offset) {
  const Position at = position_of(text, offset, Encoding::kUtf32);
  return {at.line + 1, at.column + 1 - std::min(at.column, hidden_columns(text, at.line))};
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

std::string_view colour_of(Severity severity) {
  return severity == Severity::kError ? "1;31" : "1;33";
}

void append_excerpt(std::string& out, const Diagnostic& diagnostic, DiagnosticStyle style) {
  const Text& text = diagnostic.text;
  const Position at = position_of(text, diagnostic.range.start, Encoding::kUtf32);
  const auto offset_at = [&](std::uint32_t column) {
    return offset_of(text, {at.line, column}, Encoding::kUtf32);
  };
  const std::uint32_t hidden = hidden_columns(text, at.line);
  const std::uint32_t first_column =
      std::max(hidden, at.column - std::min(at.column, kShownBefore));
  const Range shown = {offset_at(first_column), offset_at(at.column + kShownAfter)};
  const Offset start = std::clamp(diagnostic.range.start, shown.start, shown.end);
  const Offset end = std::clamp(diagnostic.range.end, start, shown.end);

  std::string line = first_column > hidden ? "..." : "";
  append_source(line, text.slice({shown.start, start}));
  const std::size_t indent = width_of(line);
  append_source(line, text.slice({start, end}));
  const std::size_t marked = std::max<std::size_t>(1, width_of(line) - indent);
  append_source(line, text.slice({end, shown.end}));
  if (shown.end < line_range(text, at.line).end) line += "...";

  out += "  " + line + "\n  " + std::string(indent, ' ');
  out += painted("^" + std::string(marked - 1, '~'), colour_of(diagnostic.severity), style) + "\n";
}

void append_as_json(std::string& out, const Diagnostic& diagnostic) {
  const Position at = shown_position(diagnostic.text, diagnostic.range.start);
  out += R"({"file":)";
  append_json(out, diagnostic.file);
  out += R"(,"line":)" + std::to_string(at.line) + R"(,"column":)" + std::to_string(at.column);
  out += R"(,"start":)" + std::to_string(diagnostic.range.start);
  out += R"(,"end":)" + std::to_string(diagnostic.range.end) + R"(,"severity":)";
  append_json(out, diagnostic.severity_name());
  out += R"(,"message":)";
  append_json(out, diagnostic.message);
  out += R"(,"fixes":[)";
  for (const std::string& fix : diagnostic.fixes) {
    if (&fix != diagnostic.fixes.data()) out += ',';
    append_json(out, fix);
  }
  out += "]}\n";
}

void append_diagnostic(std::string& out, const Diagnostic& diagnostic, DiagnosticStyle style) {
  if (style.jsonl) {
    append_as_json(out, diagnostic);
    return;
  }
  const Position at = shown_position(diagnostic.text, diagnostic.range.start);
  const std::string place = printable(diagnostic.file) + ":" + std::to_string(at.line) + ":" +
                            std::to_string(at.column) + ":";
  const std::string label = std::string(diagnostic.severity_name()) + ":";
  out += painted(place, "1", style) + " " + painted(label, colour_of(diagnostic.severity), style);
  out += " " + printable(diagnostic.message) + "\n";
  if (style.shows_source) append_excerpt(out, diagnostic, style);
}

}  // namespace

bool uses_colour(const Options& options, Stream stream) {
  if (options.colour != Colour::kAuto) return options.colour == Colour::kAlways;
  const char* no_colour = std::getenv("NO_COLOR");
  const char* terminal = std::getenv("TERM");
  return is_terminal(stream) && (no_colour == nullptr || *no_colour == '\0') &&
         (terminal == nullptr || std::string_view(terminal) != "dumb");
}

std::string short_path(const std::string& path) {
  const std::string folder = current_folder() + "/";
  return folder != "/" && path.starts_with(folder) ? path.substr(folder.size()) : path;
}

void append_problems(std::string& out, std::string_view file, const Text& text,
                     const std::vector<Problem>& problems, DiagnosticStyle style) {
  for (const Problem& problem : problems) {
    append_diagnostic(
        out, {file, text, problem.range, Severity::kError, problem.message, problem.fixes}, style);
  }
}

void append_grammar_problems(std::string& out, const GrammarSources& sources,
                             DiagnosticStyle style) {
  std::map<std::uint32_t, Text> texts;
  for (const GrammarProblem& problem : sources.problems) {
    const SourceFile& file = sources.files[problem.place.file];
    const Text& text = texts.try_emplace(problem.place.file, file.text).first->second;
    const std::span<const std::string> fixes(problem.fix ? &*problem.fix : nullptr,
                                             problem.fix ? 1 : 0);
    append_diagnostic(out,
                      {short_path(file.path), text, problem.place.range, problem.severity,
                       problem.message, fixes},
                      style);
  }
}

}  // namespace inkling::cli
