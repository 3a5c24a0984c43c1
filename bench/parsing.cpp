// Parsing a whole text, tokenizing included, against tree-sitter and ANTLR's interpreter.
#include <algorithm>
#include <stdexcept>
#include <string>

#include "bench/inputs.h"
#include "bench/process.h"
#include "bench/report.h"
#include "bench/sections.h"
#include "core/analysis/problems.h"
#include "core/document/document.h"

namespace inkling::bench {
namespace {

void parse_valid(const std::shared_ptr<const Language>& language, const std::string& text) {
  Document document(text, language);
  document.advance(Deadline::never());
  const Snapshot snapshot = *document.snapshot();
  if (snapshot.parser == nullptr) throw std::runtime_error("the input was not parsed");
  for (const Problem& problem : find_problems(snapshot)) {
    throw std::runtime_error("at byte " + std::to_string(problem.range.start) +
                             " of the input: " + problem.message);
  }
}

void compare_with_tree_sitter(const std::string& title, const std::string& name,
                              const std::string& text) {
  const auto language = load(in_project("grammars/" + name + ".inkling"));
  const std::string path = write_input("parsed." + name, text);
  double ours = kNever;
  double theirs = kNever;
  for (int round = 0; round < 3; ++round) {
    ours = best_of(2, [&] { parse_valid(language, text); }, ours);
    theirs = std::min(theirs, run({"./tree_sitter", "parse", name, path}).at(0));
  }
  print_row("Parse " + title, rate(text.size(), ours), rate(text.size(), theirs).of("tree-sitter"),
            at_least(3));
}

// `grammars` is a combined grammar, or a parser grammar and its lexer grammar.
void compare_with_antlr(const std::string& title, const Command& grammars,
                        const std::string& start_rule, const std::string& text) {
  Command command = {"java",       "-cp",      "antlr.jar:.",
                     "AntlrTimer", start_rule, write_input("antlr_input.txt", text)};
  command.insert(command.end(), grammars.begin(), grammars.end());
  const std::vector<double> theirs = run(command);

  std::shared_ptr<const Language> language;
  const auto load_it = [&] { language = load(grammars.front(), start_rule); };
  const double first_load = best_of(1, load_it);
  const double best_load = best_of(8, load_it);
  const double best_parse = best_of(12, [&] { parse_valid(language, text); });
  print_row("Parse with " + title, rate(text.size(), best_parse),
            rate(text.size(), theirs.at(2)).of("ANTLR"), at_least(5));
  print_row("Load " + title, duration(first_load), duration(theirs.at(0)).of("ANTLR"),
            at_most(0.2));
  print_row("Load " + title + " again", duration(best_load), duration(theirs.at(1)).of("ANTLR"));
}

}  // namespace

void compare_parsing() {
  compare_with_tree_sitter("Zig", "zig", zig_program(10 * kMegabyte));
  compare_with_tree_sitter("JSON", "json", json_records(10 * kMegabyte, "\n  "));
}

void compare_antlr() {
  compare_with_antlr("JSON.g4", {"grammars-v4/json/JSON.g4"}, "json",
                     json_records(2 * kMegabyte, "\n  "));
  const std::string sqlite = "grammars-v4/sql/sqlite/";
  compare_with_antlr("SQLiteParser.g4", {sqlite + "SQLiteParser.g4", sqlite + "SQLiteLexer.g4"},
                     "parse", repeated(sqlite + "examples", ".sql", kMegabyte / 5, "\n;\n"));
}

}  // namespace inkling::bench
