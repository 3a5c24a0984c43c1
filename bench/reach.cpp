// Edits and questions that could cost far more text than they touch. They go over stdio, and are
// timed by the server's processor time.
#include <algorithm>
#include <random>
#include <stdexcept>
#include <string>
#include <vector>

#include "bench/editor.h"
#include "bench/inputs.h"
#include "bench/report.h"
#include "bench/sections.h"

namespace inkling::bench {
namespace {

constexpr std::size_t kPlacesTried = 300;

// The ends of the matches of `needle`.
std::vector<Position> places_after(const std::string& text, const std::string& needle) {
  const Text rope(text);
  PositionWalker walker(rope, Encoding::kUtf16);
  std::vector<Position> places;
  for (auto at = text.find(needle); at != std::string::npos; at = text.find(needle, at + 1)) {
    places.push_back(walker.move_to(static_cast<Offset>(at + needle.size())));
  }
  if (places.empty()) throw std::runtime_error("the input has no '" + needle + "'");
  return places;
}

std::vector<Position> some_places_after(const std::string& text, const std::string& needle) {
  std::vector<Position> places = places_after(text, needle);
  std::shuffle(places.begin(), places.end(), std::mt19937(1));
  places.resize(std::min(places.size(), kPlacesTried));
  return places;
}

template <typename Exchange>
double server_seconds(const Editor& editor, Exchange exchange) {
  const double start = editor.server().processor_seconds();
  exchange();
  return editor.server().processor_seconds() - start;
}

// Types a letter and deletes it again.
Figure key_after(const std::string& grammar, const std::string& extension, const std::string& text,
                 const std::string& needle) {
  Editor editor(inkling_serving(grammar));
  editor.open("reach." + extension, text);
  if (!editor.is_served()) throw std::runtime_error(grammar + " does not serve ." + extension);
  std::vector<double> seconds;
  for (const Position at : some_places_after(text, needle)) {
    seconds.push_back(server_seconds(editor, [&] { editor.edit(at, at, "q"); }));
    seconds.push_back(
        server_seconds(editor, [&] { editor.edit(at, {at.line, at.column + 1}, ""); }));
  }
  return latency(seconds);
}

std::string prose(const std::string& line_end) {
  std::string text;
  while (text.size() < 10 * kMegabyte) text += "Some words of a café's menu go here" + line_end;
  return text;
}

void compare_long_tokens(const std::string& zig) {
  const Figure usual = key_after("zig", "zig", zig, "\n        const ").of("in a name");
  const auto row = [&](const std::string& what, const std::string& extension,
                       const std::string& text, const std::string& grammar_file = "") {
    const std::string grammar = grammar_file.empty() ? extension : in_project(grammar_file);
    print_row("A key in 10 MB of " + what, key_after(grammar, extension, text, "words"), usual,
              at_most(5));
  };
  const std::string lines = prose("\n");
  row("one JSON string", "json", "[\"" + prose("\\n") + "\"]");
  row("one line comment", "zig", "// " + prose(" ") + "\n");
  row("one Lua comment", "lua", "--[==[\n" + lines + "]==]\nlocal a = 1\n");
  row("one Python string", "py", "a = \"\"\"\n" + lines + "\"\"\"\n", "grammars/python.inkling");
  row("one heredoc", "config", "a = <<TEXT\n" + lines + "TEXT\n", "examples/config/config.inkling");
  row("one Markdown fence", "md", "```\n" + lines + "```\n", "grammars/hosts/markdown.inkling");
  row("one `%text` run", "template", lines, "examples/template/template.inkling");
}

// An editor sends the last replacement first.
double replace_all(Editor& editor, std::vector<Position> places) {
  std::ranges::reverse(places);
  double best = kNever;
  for (int round = 0; round < 3; ++round) {
    best = std::min(best, server_seconds(editor, [&] { editor.replace_all(places, 0, "pub "); }));
    editor.replace_all(places, 4, "");
  }
  return best;
}

void compare_replace_all(const std::string& zig) {
  Editor editor(inkling_serving("zig"));
  editor.open("reach.zig", zig);
  std::vector<Position> all = places_after(zig, "\nconst ");
  for (Position& place : all) place.column = 0;
  for (const std::size_t count : {30U, 300U}) {
    std::vector<Position> places;
    places.reserve(count);
    for (std::size_t i = 0; i < count; ++i) places.push_back(all[i * all.size() / count]);
    double one_by_one = 0;
    for (const Position place : places) one_by_one += replace_all(editor, {place});
    print_row("Replace " + std::to_string(count) + " places all over 10 MB of Zig",
              duration(replace_all(editor, places)), duration(one_by_one).of("one by one"),
              at_most(2));
  }
}

void compare_completion(const std::string& zig) {
  const auto complete_after = [](const std::string& text, const std::string& needle) {
    Editor editor(inkling_serving("zig"));
    editor.open("reach.zig", text);
    std::vector<double> seconds;
    for (const Position at : some_places_after(text, needle)) {
      seconds.push_back(server_seconds(editor, [&] { editor.complete(at); }));
    }
    return latency(seconds);
  };
  print_row("Completion at a line's start, 10 MB of Zig", complete_after(zig, ";\n        "),
            complete_after(zig_program(kMegabyte / 50), ";\n        ").of("20 KB"), at_most(2));
}

}  // namespace

void compare_reach() {
  const std::string zig = zig_program(10 * kMegabyte);
  compare_long_tokens(zig);
  compare_replace_all(zig);
  compare_completion(zig);
}

}  // namespace inkling::bench
