// From a keystroke to its token delta, over stdio.
#include <algorithm>
#include <random>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

#include "bench/editor.h"
#include "bench/inputs.h"
#include "bench/report.h"
#include "bench/sections.h"

namespace inkling::bench {
namespace {

constexpr std::size_t kKeystrokes = 1200;
// tree-sitter gets only the first of them, or it would take minutes.
constexpr std::size_t kPeerKeystrokes = 120;

// `typed` is typed a key at a time, then deleted a key at a time, after random matches of `after`.
struct Typing {
  std::string title;
  std::string after;
  std::string typed;
};

struct Keystroke {
  Offset offset = 0;
  // 0 deletes the byte at `offset`.
  char key = 0;
  Position in_utf16;
  Position in_utf8;
};

std::vector<Keystroke> plan(const std::string& text, const Typing& typing) {
  std::vector<Offset> places;
  for (auto at = text.find(typing.after); at != std::string::npos;
       at = text.find(typing.after, at + 1)) {
    places.push_back(static_cast<Offset>(at + typing.after.size()));
  }
  if (places.empty()) throw std::runtime_error("there is no place to type " + typing.typed);
  const Text rope(text);
  std::mt19937 random(1);
  std::vector<Keystroke> keys;
  while (keys.size() < kKeystrokes) {
    const Offset place = places[random() % places.size()];
    const auto add = [&](Offset step, char key) {
      keys.push_back({place + step, key, position_of(rope, place, Encoding::kUtf16),
                      position_of(rope, place, Encoding::kUtf8)});
      keys.back().in_utf16.column += step;
      keys.back().in_utf8.column += step;
    };
    const auto size = static_cast<Offset>(typing.typed.size());
    for (Offset step = 0; step < size; ++step) add(step, typing.typed[step]);
    for (Offset step = size; step > 0; --step) add(step - 1, 0);
  }
  return keys;
}

double press(Editor& editor, Position at, char key) {
  if (key != 0) return editor.edit(at, at, std::string(1, key));
  return editor.edit(at, {at.line, at.column + 1}, "");
}

Figure type_in_inkling(const std::string& language, const std::string& text, const Typing& typing) {
  Editor editor(inkling_serving(language));
  editor.open("typed." + language, text);
  std::vector<double> seconds;
  for (const Keystroke& key : plan(text, typing)) {
    seconds.push_back(press(editor, key.in_utf16, key.key));
  }
  return latency(seconds);
}

Figure type_in_tree_sitter(const std::string& text, const Typing& typing) {
  std::vector<Keystroke> keys = plan(text, typing);
  keys.resize(kPeerKeystrokes);
  std::ostringstream list;
  for (const Keystroke& key : keys) {
    list << key.offset << ' ' << key.in_utf8.line << ' ' << key.in_utf8.column << ' '
         << int{key.key} << '\n';
  }
  return latency(run({"./tree_sitter", "type", "zig", write_input("typed.zig", text),
                      write_input("keys.txt", list.str())}));
}

// Doubles the `=` of declarations, evenly through the text.
std::string with_errors(std::string text, std::size_t count) {
  std::vector<std::size_t> places;
  for (auto at = text.find(" const "); at != std::string::npos; at = text.find(" const ", at + 1)) {
    const std::size_t line = text.rfind('\n', at) + 1;
    const std::size_t sign = text.find_first_of("=:\n", at);
    if (text.find_first_not_of(' ', line) == at + 1 && text[sign] == '=') places.push_back(sign);
  }
  if (places.size() < count) throw std::runtime_error("there are too few places for errors");
  for (std::size_t i = 0; i < count; ++i) text[places[i * places.size() / count] + 1] = '=';
  return text;
}

void compare_block_comment(std::string text) {
  for (auto at = text.find("*/"); at != std::string::npos; at = text.find("*/", at)) text[at] = '+';
  Editor editor(inkling_serving(in_project("bench/grammars/zig_commented.inkling")));
  const Figure opening = duration(editor.open("typed.zig", "/\n" + text)).of("opening the file");
  double commenting = 0;
  double restoring = 0;
  for (int round = 0; round < 3; ++round) {
    commenting = std::max(commenting, press(editor, {0, 1}, '*'));
    restoring = std::max(restoring, press(editor, {0, 1}, 0));
  }
  print_row("Open a block comment atop 10 MB, worst", duration(commenting), opening);
  print_row("Take it away again, worst", duration(restoring), opening);
}

}  // namespace

void compare_keystrokes() {
  const std::string small = zig_program(kMegabyte / 10);
  const std::string large = zig_program(10 * kMegabyte);
  const std::string broken = with_errors(large, 5000);
  const std::string json = json_records(10 * kMegabyte, "");
  const std::vector<std::pair<Typing, Typing>> typings = {
      {{"Letters in a name", "\n        const ", "qz"}, {"", R"("name": "Caf)", "qz"}},
      {{"Typing code", ";\n        }\n", R"(if (n > 1) log("big", .{n}); )"},
       {"", R"("scores": [)", "12, true, [null], "}}};
  for (const auto& [in_zig, in_json] : typings) {
    const std::string& title = in_zig.title;
    const Figure at_small = type_in_inkling("zig", small, in_zig).of("100 KB of Zig");
    const Figure at_large = type_in_inkling("zig", large, in_zig);
    print_row(title + ", 10 MB of Zig", at_large,
              type_in_tree_sitter(large, in_zig).of("tree-sitter"), at_most(0.2));
    print_row(title + ", 10 MB of Zig", at_large, at_small, at_most(2));
    print_row(title + ", 10 MB of JSON in one line", type_in_inkling("json", json, in_json),
              at_small, at_most(5));
    print_row(title + ", 10 MB of Zig with 5,000 errors", type_in_inkling("zig", broken, in_zig),
              at_small, at_most(5));
  }
  compare_block_comment(large);
}

}  // namespace inkling::bench
