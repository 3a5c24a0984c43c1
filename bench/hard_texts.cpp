// Texts that are hard on the parser: full of errors, in the wrong language, or deeply nested. Each
// is set against an easy text, or against a tenth of itself.
#include <functional>
#include <numeric>
#include <stdexcept>
#include <string>
#include <vector>

#include "bench/inputs.h"
#include "bench/report.h"
#include "bench/sections.h"
#include "bench/typist.h"
#include "core/analysis/problems.h"

namespace inkling::bench {
namespace {

using SharedLanguage = std::shared_ptr<const Language>;
// Makes a text of about this many bytes.
using TextOfSize = std::function<std::string(std::size_t)>;

std::string copies(const std::string& part, std::size_t size) {
  std::string text;
  while (text.size() < size) text += part;
  return text;
}

std::string without(std::string text, char byte) {
  std::erase(text, byte);
  return text;
}

double seconds_to_open(const SharedLanguage& language, const std::string& text) {
  return best_of(3, [&] {
    Document document = opened(language, text);
    if (document.snapshot()->parser == nullptr) throw std::runtime_error("a text was not parsed");
    find_problems(*document.snapshot());
  });
}

void compare_opening_errors(const std::string& title, const SharedLanguage& language,
                            const std::string& valid, char dropped) {
  print_row("Open " + title + " with every `" + dropped + "` dropped",
            duration(seconds_to_open(language, without(valid, dropped))),
            duration(seconds_to_open(language, valid)).of("the valid text"), at_most(10));
}

// The mean, since some keys change no token. They are typed at the start of the middle line.
Figure mean_key(const SharedLanguage& language, const std::string& text, const std::string& typed) {
  Document document = opened(language, text);
  document.defer_retries();
  const auto place =
      static_cast<Offset>(text.find('\n', text.find_first_not_of('\n', text.size() / 2)) + 1);
  std::vector<double> best;
  for (int pass = 0; pass < 3; ++pass) keep_least(best, type_and_delete(document, place, typed));
  return duration(std::reduce(best.begin(), best.end()) / static_cast<double>(best.size()));
}

void compare_key_with_tenth(const std::string& title, const SharedLanguage& language,
                            const TextOfSize& make, std::size_t size, const std::string& typed) {
  print_row("A key in " + title, mean_key(language, make(size), typed),
            mean_key(language, make(size / 10), typed).of("a tenth"), at_most(2));
}

void compare_opening_with_tenth(const std::string& title, const SharedLanguage& language,
                                const TextOfSize& make, std::size_t size) {
  print_row("Open " + title, duration(seconds_to_open(language, make(size))),
            duration(seconds_to_open(language, make(size / 10))).of("a tenth"), at_most(15));
}

void compare_else_if(const std::string& title, const SharedLanguage& language,
                     const std::string& head, const std::string& tail) {
  const std::string link = "if (a == 1) { f(); } else\n";
  const auto make = [&](std::size_t size) { return head + copies(link, size) + "{}" + tail; };
  compare_opening_with_tenth("40,000 `else if` in " + title, language, make, 40'000 * link.size());
}

std::string json_lines(std::size_t size) {
  return copies("{\"id\": 12, \"name\": \"Ada\", \"tags\": [\"a\", \"b\"], \"open\": true}\n",
                size);
}

std::string java_below_open_comment(std::size_t size) {
  const std::string method =
      "  int total(int[] items) {\n    int sum = 0;\n"
      "    for (int item : items) sum += item;\n    return sum;\n  }\n";
  return "class Totals {\n  /* Adds up the items, and then\n" + copies(method, size) + "}\n";
}

}  // namespace

void compare_hard_texts() {
  const SharedLanguage zig = load(in_project("grammars/zig.inkling"));
  const SharedLanguage json = load(in_project("grammars/json.inkling"));
  compare_opening_errors("1 MB of Zig", zig, zig_program(kMegabyte), ';');
  compare_opening_errors("1 MB of JSON", json, json_records(kMegabyte, "\n  "), ':');
  const auto unended = [](std::size_t size) { return copies("const a = 1\n\n", size); };
  const std::string title = "120 KB of `const a = 1` with no `;`";
  compare_key_with_tenth(title, zig, unended, 120'000, "var b = f(2);");
  // A stray word is read as a field, and the declarations below a field are parsed anew.
  compare_key_with_tenth(
      title + ", which makes a field", zig,
      [](std::size_t size) { return copies("const a = 1\n", size); }, 120'000, "var b = f(2);");
  compare_key_with_tenth("1 MB of JSON Lines, read as JSON", json, json_lines, kMegabyte,
                         R"({"id": [13]})");
  compare_else_if("Zig", zig, "test {\n", "}\n");

  const SharedLanguage calls = load(in_project("bench/grammars/ambiguous.inkling"));
  compare_opening_with_tenth(
      "100 KB with an ambiguous grammar", calls,
      [](std::size_t size) { return copies("f a (b c) d\n", size); }, kMegabyte / 10);
}

void compare_hard_texts_in_g4() {
  const SharedLanguage java = load("grammars-v4/java/java/JavaParser.g4", "compilationUnit");
  const std::string mysql = "grammars-v4/sql/mysql/Positive-Technologies/";
  compare_opening_errors("100 KB of MySQL", load(mysql + "MySqlParser.g4", "root"),
                         repeated(mysql + "examples", "bitrix_queries_cut.sql", kMegabyte / 10),
                         ',');
  compare_key_with_tenth("1 MB of Java, below an unclosed `/*`", java, java_below_open_comment,
                         kMegabyte, "int n = f(2);");
  const std::string zig = zig_program(3 * kMegabyte);
  const SharedLanguage lexer = load("grammars-v4/java/java/JavaLexer.g4");
  print_row("A key in 3 MB of Zig, read as Java", mean_key(java, zig, "n; "),
            mean_key(lexer, zig, "n; ").of("no syntax rules"), at_most(5));
  const std::string hopeless = "class A {\n" + copies("int a = 1\n", 2 * kMegabyte);
  print_row("A key in Java with more errors than the budget allows",
            mean_key(java, hopeless, "n; "), mean_key(lexer, hopeless, "n; ").of("no syntax rules"),
            at_most(5));
  compare_else_if("Java", java, "class A { void f() {\n", "}}\n");
  compare_else_if("C++", load("grammars-v4/cpp/CPP14Parser.g4", "translationUnit"), "void f() {\n",
                  "}\n");
}

}  // namespace inkling::bench
