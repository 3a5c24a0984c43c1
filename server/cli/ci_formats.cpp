#include "server/cli/ci_formats.h"

#include <cctype>

#include "protocol/uri.h"
#include "server/cli/diagnostics.h"
#include "server/cli/escape.h"
#include "server/cli/input.h"
#include "server/grammars/grammar_file.h"

namespace inkling::cli {
namespace {

// A service knows a file by its path in the checkout, which is where it runs the command.
std::string path_for_service(std::string_view file) {
  return file == input_name("-") ? std::string(file) : short_path(absolute_path(std::string(file)));
}

template <typename Test>
std::string percent_encoded(std::string_view text, Test needs_it) {
  std::string encoded;
  for (const char byte : text) {
    const auto code = static_cast<unsigned char>(byte);
    if (needs_it(code)) {
      encoded += {'%', "0123456789ABCDEF"[code >> 4], "0123456789ABCDEF"[code & 15]};
    } else {
      encoded += byte;
    }
  }
  return encoded;
}

std::string_view level_of(const Problem& problem) {
  return problem.severity == Severity::kError ? "error" : "warning";
}

class SarifWriter {
 public:
  SarifWriter(std::string& out, std::string_view file, const Text& text)
      : out_(out), text_(text), path_(path_for_service(file)) {}

  void write(const Problem& problem) {
    out_ += ",\n";
    out_ += is_grammar_path(path_) ? R"({"ruleId":"grammar")" : R"({"ruleId":"document")";
    out_.append(R"(,"level":")").append(level_of(problem)).append(R"(","message":)");
    write_message(problem.message);
    out_ += R"(,"locations":[{)";
    write_location(problem.range);
    out_ += "}]";
    if (problem.related) {
      out_ += R"(,"relatedLocations":[{"message":)";
      write_message(problem.related->message);
      out_ += ',';
      write_location(problem.related->range);
      out_ += "}]";
    }
    out_ += R"(,"fixes":[)";
    for (const std::string& fix : problem.fixes) write_fix(problem.range, fix);
    if (const auto& insertion = problem.insertion) {
      write_fix({insertion->offset, insertion->offset}, insertion->text);
    }
    out_ += "]}";
  }

 private:
  // A single brace would start a placeholder.
  void write_message(std::string_view message) {
    std::string doubled;
    for (const char byte : message) doubled.append(byte == '{' || byte == '}' ? 2 : 1, byte);
    out_ += R"({"text":)";
    append_json(out_, doubled);
    out_ += '}';
  }

  void write_artifact() {
    const auto is_reserved = [](unsigned char code) {
      return code >= 0x80 ||
             (std::isalnum(code) == 0 &&
              std::string_view("/-._~").find(static_cast<char>(code)) == std::string_view::npos);
    };
    const bool is_absolute = absolute_path(path_) == path_;
    out_ += R"("artifactLocation":{"uri":)";
    append_json(out_, is_absolute ? path_to_uri(path_) : percent_encoded(path_, is_reserved));
    out_ += '}';
  }

  void write_region(Range range) {
    const Position start = shown_position(text_, range.start);
    const Position end = shown_position(text_, range.end);
    out_ += R"({"startLine":)" + std::to_string(start.line) + R"(,"startColumn":)" +
            std::to_string(start.column) + R"(,"endLine":)" + std::to_string(end.line) +
            R"(,"endColumn":)" + std::to_string(end.column) + "}";
  }

  void write_location(Range range) {
    out_ += R"("physicalLocation":{)";
    write_artifact();
    out_ += R"(,"region":)";
    write_region(range);
    out_ += '}';
  }

  void write_fix(Range range, const std::string& replacement) {
    if (!out_.ends_with('[')) out_ += ',';
    out_ += R"({"description":)";
    write_message(replacement.empty() ? "Remove it"
                                      : (range.empty() ? "Insert '" : "Change to '") +
                                            printable(replacement) + "'");
    out_ += R"(,"artifactChanges":[{)";
    write_artifact();
    out_ += R"(,"replacements":[{"deletedRegion":)";
    write_region(range);
    out_ += R"(,"insertedContent":{"text":)";
    append_json(out_, replacement);
    out_ += "}}]}]}";
  }

  std::string& out_;
  const Text& text_;
  std::string path_;
};

}  // namespace

void append_sarif_result(std::string& out, std::string_view file, const Text& text,
                         const Problem& problem) {
  SarifWriter(out, file, text).write(problem);
}

std::string sarif_log(std::string_view results, bool is_complete) {
  std::string log =
      R"({"$schema":"https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/)"
      R"(sarif-schema-2.1.0.json","version":"2.1.0","runs":[{"tool":{"driver":{"name":"Inkling",)"
      R"("version":")" INKLING_VERSION
      R"(","rules":[{"id":"document","shortDescription":{"text":"A mistake in a document"}},)"
      R"({"id":"grammar","shortDescription":{"text":"A mistake in a grammar"}}]}},)"
      R"("columnKind":"unicodeCodePoints","newlineSequences":["\r\n","\n","\r"],)"
      R"("invocations":[{"executionSuccessful":)";
  log.append(is_complete ? "true" : "false").append(R"(}],"results":[)");
  return log.append(results.substr(results.empty() ? 0 : 1)).append("\n]}]}\n");
}

void append_github_annotation(std::string& out, std::string_view file, const Text& text,
                              const Problem& problem) {
  const Position start = shown_position(text, problem.range.start);
  const Position end = shown_position(text, problem.range.end);
  out.append("::").append(level_of(problem)).append(" file=");
  out += percent_encoded(printable(path_for_service(file)), [](unsigned char code) {
    return code == '%' || code == ':' || code == ',';
  });
  out += ",line=" + std::to_string(start.line) + ",endLine=" + std::to_string(end.line);
  // It takes columns only for a range within a line.
  if (start.line == end.line) {
    out += ",col=" + std::to_string(start.column) + ",endColumn=" + std::to_string(end.column);
  }
  std::string message = printable(problem.message);
  if (problem.related) {
    message += "\nline " + std::to_string(shown_position(text, problem.related->range.start).line) +
               ": " + printable(problem.related->message);
  }
  out += "::" +
         percent_encoded(message, [](unsigned char code) { return code == '%' || code == '\n'; });
  out += '\n';
}

}  // namespace inkling::cli
