// Five large grammars of antlr/grammars-v4 on their own examples: the first parse, a warm one, and
// the slowest key. The peer is the Java parser that ANTLR generates.
#include <algorithm>
#include <filesystem>
#include <set>
#include <stdexcept>
#include <string>
#include <vector>

#include "bench/inputs.h"
#include "bench/process.h"
#include "bench/report.h"
#include "bench/sections.h"
#include "bench/typist.h"

namespace inkling::bench {
namespace {

// ANTLR takes many seconds for this much.
constexpr std::size_t kMostExampleBytes = 100'000;
constexpr int kColdPasses = 3;
constexpr std::size_t kTypingPlaces = 4;

struct BigGrammar {
  std::string title;
  std::string folder;
  // Without `Parser.g4`.
  std::string name;
  std::string start_rule;
  // The example that is typed into, and the first line that the statement may follow.
  std::string example;
  std::size_t line = 0;
  std::string statement;

  std::string path(const std::string& file) const { return "grammars-v4/" + folder + "/" + file; }
  // Each one has learnt nothing yet.
  std::shared_ptr<const Language> fresh_language() const {
    return load(path(name + "Parser.g4"), start_rule);
  }
};

// The valid files beside the example, in the order of their names, as far as they fit.
std::vector<std::string> example_paths(const BigGrammar& grammar) {
  const auto folder = std::filesystem::path(grammar.path(grammar.example)).parent_path();
  std::set<std::filesystem::path> all;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    const std::filesystem::path ending = entry.path().extension();
    if (entry.is_regular_file() && ending != ".tree" && ending != ".errors") all.insert(entry);
  }
  std::vector<std::string> paths;
  std::size_t bytes = 0;
  for (const std::string path : all) {
    const std::size_t size = std::filesystem::file_size(path);
    if (std::filesystem::exists(path + ".errors") || bytes + size > kMostExampleBytes) continue;
    paths.push_back(path);
    bytes += size;
  }
  return paths;
}

void compare_first_and_warm(const BigGrammar& grammar) {
  Command command = {"java",           "-cp",        "antlr.jar:.:generated/" + grammar.name,
                     "GeneratedTimer", grammar.name, grammar.start_rule};
  std::vector<std::string> texts;
  std::size_t bytes = 0;
  for (const std::string& path : example_paths(grammar)) {
    command.push_back(path);
    bytes += texts.emplace_back(read_input(path)).size();
  }
  std::shared_ptr<const Language> language;
  const auto parse_all = [&] {
    for (const std::string& text : texts) {
      Document document = opened(language, text);
      if (!is_valid(document)) throw std::runtime_error(grammar.title + " refuses an example");
    }
  };
  double first = kNever;
  for (int pass = 0; pass < kColdPasses; ++pass) {
    language = grammar.fresh_language();
    // It lets go of the last language, which is not this one's cost.
    opened(language, "");
    first = best_of(1, parse_all, first);
  }
  const double warm = best_of(20, parse_all);
  const std::vector<double> theirs = run(command);

  const std::string first_title = "The first parse with " + grammar.title;
  print_row(first_title, rate(bytes, first), rate(bytes, warm).of("warm"), at_least(0.33));
  print_row(first_title, rate(bytes, first), rate(bytes, theirs.at(0)).of("ANTLR's first"),
            at_least(20));
  print_row("A warm parse with " + grammar.title, rate(bytes, warm),
            rate(bytes, theirs.at(1)).of("ANTLR, warm"), at_least(10));
}

// Line ends, spread over the text, after which the statement is valid.
std::vector<Offset> typing_places(const BigGrammar& grammar, const std::string& text) {
  std::vector<Offset> ends;
  for (auto at = text.find('\n'); at != std::string::npos; at = text.find('\n', at + 1)) {
    ends.push_back(static_cast<Offset>(at > 0 && text[at - 1] == '\r' ? at - 1 : at));
  }
  std::ranges::rotate(ends, ends.begin() + static_cast<std::ptrdiff_t>(grammar.line - 1));
  const auto language = grammar.fresh_language();
  const auto is_valid_with = [&](Offset place, const std::string& line) {
    Document document = opened(language, std::string(text).insert(place, "\n" + line));
    return is_valid(document);
  };
  std::vector<Offset> places;
  for (std::size_t line = 0; line < ends.size(); ++line) {
    if (line < places.size() * ends.size() / kTypingPlaces) continue;
    // Anything is valid in a comment.
    if (is_valid_with(ends[line], grammar.statement) && !is_valid_with(ends[line], ")")) {
      places.push_back(ends[line]);
    }
  }
  if (places.empty()) throw std::runtime_error("there is no place to type " + grammar.statement);
  return places;
}

void compare_slowest_key(const BigGrammar& grammar) {
  const std::string text = read_input(grammar.path(grammar.example));
  const std::vector<Offset> places = typing_places(grammar, text);
  std::vector<double> best;
  for (int pass = 0; pass < kColdPasses; ++pass) {
    Document document = opened(grammar.fresh_language(), text);
    std::vector<double> seconds;
    for (const Offset place : places) {
      const std::vector<double> keys = type_and_delete(document, place, "\n" + grammar.statement);
      seconds.insert(seconds.end(), keys.begin(), keys.end());
    }
    keep_least(best, seconds);
  }
  print_row("The slowest key in " + grammar.title, duration(std::ranges::max(best)),
            duration(percentile(best, 0.5)).of("the median"), at_most(20));
}

std::vector<BigGrammar> big_grammars() {
  return {{"Kotlin", "kotlin/kotlin", "Kotlin", "kotlinFile", "examples/Test.kt", 601,
           R"(for (item in items) { if (item.size > 1) log("big", item[0]) })"},
          {"PL/SQL", "sql/plsql", "PlSql", "sql_script", "more-examples/analytic_query.sql", 1,
           "select a, count(*) from items i where i.n in (1, 2) group by a;"},
          {"T-SQL", "sql/tsql", "TSql", "tsql_file", "examples/dml_select.sql", 1,
           "select a, count(*) from items i where i.n in (1, 2) group by a;"},
          {"C++", "cpp", "CPP14", "translationUnit", "examples/avrc_api.cc", 1,
           R"(for (int i = 0; i < n; ++i) { log("big", items[i]); })"},
          {"Java", "java/java", "Java", "compilationUnit", "examples/AllInOne7.java", 1,
           R"(for (int i = 0; i < n; ++i) { log("big", items[i]); })"}};
}

}  // namespace

void compare_generated_parsers() {
  for (const BigGrammar& grammar : big_grammars()) compare_first_and_warm(grammar);
}

void compare_slowest_keys() {
  for (const BigGrammar& grammar : big_grammars()) compare_slowest_key(grammar);
}

}  // namespace inkling::bench
