// Languages inside others: Markdown fences in a language of the user's, over stdio.
#include <algorithm>
#include <string>
#include <vector>

#include "bench/editor.h"
#include "bench/inputs.h"
#include "bench/report.h"
#include "bench/sections.h"

namespace inkling::bench {
namespace {

constexpr int kRoundsOfKeys = 300;

std::string function_number(std::size_t number) {
  const std::string name = "scale" + std::to_string(number);
  return "pub fn " + name + "(value: u32, limit: u32) u32 {\n const result = value * 3 + 1;\n" +
         "    if (result > limit) return limit;\n    return result;\n}\n";
}

std::string functions(std::size_t count, const std::string& before, const std::string& after) {
  std::string text;
  for (std::size_t number = 0; number < count; ++number) {
    text.append(before).append(function_number(number)).append(after);
  }
  return text;
}

// Given by its path, Zig counts as the user's own language.
Command serving_zig() {
  return inkling_serving(in_project("grammars/zig.inkling"));
}

// Types and deletes a letter in the middle one of `count` functions.
Figure type_in_function(const std::string& file, const std::string& text, std::size_t count) {
  Editor editor(serving_zig());
  editor.open(file, text);
  const std::size_t place = text.find(function_number(count / 2));
  const auto line = static_cast<std::uint32_t>(std::count(text.data(), text.data() + place, '\n'));
  const Position at{line + 1, 8};
  std::vector<double> seconds;
  for (int round = 0; round < kRoundsOfKeys; ++round) {
    seconds.push_back(editor.edit(at, at, "q"));
    seconds.push_back(editor.edit(at, {at.line, at.column + 1}, ""));
  }
  return latency(seconds);
}

struct OpeningCost {
  double seconds = kNever;
  double memory = 0;
};

OpeningCost cost_of_opening(const std::string& ending, const std::string& text) {
  OpeningCost cost;
  for (int round = 0; round < 5; ++round) {
    Editor editor(serving_zig());
    editor.open("first" + ending, "```zig\n```\n");
    const double before = editor.server().memory("VmRSS");
    cost.seconds = std::min(cost.seconds, editor.open("opened" + ending, text));
    editor.edit({}, {}, "\n");
    cost.memory = editor.server().memory("VmRSS") - before;
  }
  return cost;
}

}  // namespace

void compare_embedding() {
  const auto fenced = [](std::size_t count) { return functions(count, "```zig\n", "```\n\n"); };
  const auto one_fence = [](const std::string& text) { return "```zig\n" + text + "```\n"; };
  print_row("A key in one of 10,000 embedded texts",
            type_in_function("a.md", fenced(10'000), 10'000),
            type_in_function("a.md", fenced(10), 10).of("one of 10"), at_most(2));

  const std::size_t in_megabyte = kMegabyte / function_number(1000).size();
  const std::string large = functions(in_megabyte, "", "");
  print_row("A key in 1 MB of embedded text",
            type_in_function("a.md", one_fence(large), in_megabyte),
            type_in_function("a.zig", large, in_megabyte).of("as a file"), at_most(2));

  const OpeningCost many = cost_of_opening(".md", fenced(10'000));
  const OpeningCost one = cost_of_opening(".zig", functions(10'000, "", ""));
  print_row("Open 10,000 embedded texts: time", duration(many.seconds),
            duration(one.seconds).of("as one file"), at_most(3));
  print_row("Open 10,000 embedded texts: memory", megabytes(many.memory),
            megabytes(one.memory).of("as one file"), at_most(3));
}

}  // namespace inkling::bench
