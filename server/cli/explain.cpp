// `inkling explain`: why the text at one place was tokenized and parsed as it was.
#include <charconv>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/analysis/explanation.h"
#include "core/analysis/token_lookup.h"
#include "core/text/position.h"
#include "core/text/utf8.h"
#include "core/tokenizer/describe_fault.h"
#include "server/cli/analysed_file.h"
#include "server/cli/choose_language.h"
#include "server/cli/commands.h"

namespace inkling::cli {
namespace {

// Takes `:NUMBER` off the end. The file's own name may hold colons, as `C:\a.zig` does.
std::optional<std::uint32_t> take_last_number(std::string& place) {
  const std::size_t colon = place.rfind(':');
  if (colon == std::string::npos) return std::nullopt;
  std::uint32_t number = 0;
  const char* const end = place.data() + place.size();
  const auto [stop, error] = std::from_chars(place.data() + colon + 1, end, number);
  if (error != std::errc() || stop != end) return std::nullopt;
  place.resize(colon);
  return number;
}

// Both count from 1. The column after a line's last character is its line end.
Offset offset_at_place(const Text& text, const std::string& file, std::uint32_t line,
                       std::uint32_t column) {
  const std::uint32_t lines = text.extent().line_ends + 1;
  if (line > lines) {
    throw Refusal(file + " has no line " + std::to_string(line) + ": it ends on line " +
                  std::to_string(lines));
  }
  const std::uint32_t hidden = line == 1 && text.piece_at(0).starts_with(kByteOrderMark) ? 1 : 0;
  const std::uint32_t last =
      position_of(text, line_range(text, line - 1).end, Encoding::kUtf32).column + 1 - hidden;
  if (column > last) {
    throw Refusal("line " + std::to_string(line) + " of " + file + " has no column " +
                  std::to_string(column) + ": it ends at column " + std::to_string(last));
  }
  return offset_of(text, {line - 1, column - 1 + hidden}, Encoding::kUtf32);
}

template <typename Item>
void append_array(std::string& out, const std::vector<Item>& items, const auto& append_item) {
  out += '[';
  for (const Item& item : items) {
    if (&item != items.data()) out += ',';
    append_item(item);
  }
  out += ']';
}

void append_explanation_object(std::string& out, const Snapshot& snapshot,
                               const Explanation& explanation) {
  const auto open_object = [&](std::string_view key, std::string_view name, Range range) {
    out.append(R"({")").append(key).append(R"(":)");
    append_json(out, name);
    out += R"(,"start":)" + std::to_string(range.start) + R"(,"end":)" + std::to_string(range.end);
  };
  const auto add_string = [&](std::string_view key, std::string_view value) {
    out.append(R"(,")").append(key).append(R"(":)");
    append_json(out, value);
  };
  const auto add_strings = [&](std::string_view key, const std::vector<std::string>& values) {
    out.append(R"(,")").append(key).append(R"(":)");
    append_array(out, values, [&](const std::string& value) { append_json(out, value); });
  };

  out += R"({"token":)";
  if (const std::optional<Token>& token = explanation.token) {
    open_object("kind", snapshot.language.grammar().tokens[token->kind].name, token->range());
    add_string("text", snapshot.text.slice(token->range()));
    out += token->trivia ? R"(,"trivia":true)" : R"(,"trivia":false)";
    if (!token->is_valid()) {
      add_string("error", describe_fault(snapshot.language.lexicon(), *token,
                                         described_text(snapshot, *token)));
    }
    out += '}';
  } else {
    out += "null";
  }
  out += R"(,"tokenRules":)";
  append_array(out, explanation.token_rules, [&](const Explanation::TokenRuleResult& rule) {
    open_object("kind", rule.kind, rule.range);
    add_string("fate", name_of(rule.fate));
    add_string("reason", rule.reason);
    out += '}';
  });
  add_strings("modes", explanation.modes);
  out += R"(,"rules":)";
  append_array(out, explanation.rules, [&](const Explanation::OpenRule& rule) {
    open_object("rule", rule.name, rule.range);
    out += '}';
  });
  if (explanation.instead) add_strings("instead", *explanation.instead);
  if (explanation.next) add_strings("next", *explanation.next);
  out += "}\n";
}

}  // namespace

Exit explain(const Options& options) {
  Options for_file = options;
  std::string& file = for_file.files.front();
  // As `check` prints a place.
  if (file.ends_with(':')) file.pop_back();
  const std::optional<std::uint32_t> column = take_last_number(file);
  const std::optional<std::uint32_t> line = take_last_number(file);
  if (!line || !column || file.empty()) {
    throw Refusal(options.files.front() + " is not FILE:LINE:COLUMN, such as main.zig:3:14");
  }
  if (*line == 0 || *column == 0) throw Refusal("lines and columns count from 1");

  return for_each_file(
      for_file, [&](const std::string& path, const auto& language, Report& report) {
        Document document = analyse_file(path, language, report);
        const Snapshot snapshot = *document.snapshot();
        const Explanation explanation = explain_place(
            snapshot, offset_at_place(snapshot.text, input_name(path), *line, *column));
        if (options.jsonl) {
          append_explanation_object(report.out, snapshot, explanation);
        } else {
          for (const std::string& text : explanation.lines) report.out += printable(text) + "\n";
        }
        return Exit::kFine;
      });
}

}  // namespace inkling::cli
