// What it costs a server to start, to open a large file and to take up a changed grammar.
#include <algorithm>
#include <filesystem>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

#include "bench/editor.h"
#include "bench/inputs.h"
#include "bench/report.h"
#include "bench/sections.h"

namespace inkling::bench {
namespace {

struct Opening {
  double seconds = kNever;
  // Over what the server holds with an empty document of the language.
  double held = 0;
  double peak = 0;
};

Opening open_in_inkling(const std::string& grammar, const std::string& text) {
  Opening opening;
  for (int round = 0; round < 3; ++round) {
    Editor editor(inkling_serving(grammar));
    editor.open("empty.zig", "");
    const double before = editor.server().memory("VmRSS");
    opening.seconds = std::min(opening.seconds, editor.open("opened.zig", text));
    // One more reply shows that the server is done with the large one.
    editor.edit({}, {}, " ");
    opening.held = editor.server().memory("VmRSS") - before;
    opening.peak = editor.server().memory("VmHWM") - before;
  }
  return opening;
}

Figure with_peak(const Opening& opening) {
  Figure figure = megabytes(opening.held);
  figure.text += " (peak " + megabytes(opening.peak).text + ")";
  return figure;
}

// It uses `nil` as a name, which the edit makes a keyword.
constexpr const char* kFunProgram = "let pick = λx:Int. if x then 1 else nil in pick true\n";

std::string with_nil(std::string grammar) {
  return grammar.insert(grammar.find(R"("true")"), R"("nil" | )");
}

struct Starting {
  double to_first_tokens = kNever;
  double to_new_tokens = kNever;
};

void start_inkling(Starting& best) {
  const std::string grammar = read_input(in_project("bench/grammars/fun.inkling"));
  const std::string path = std::filesystem::absolute(write_input("fun.inkling", grammar));
  std::optional<Editor> editor;
  const auto start = [&] {
    editor.emplace(inkling_serving(path));
    editor->open("a.fun", kFunProgram);
  };
  best.to_first_tokens = std::min(best.to_first_tokens, seconds_of(start));
  const std::string old_tokens = editor->tokens();
  const auto change = [&] {
    write_input(path, with_nil(grammar));
    for (int tries = 0; editor->tokens() == old_tokens; ++tries) {
      if (tries == 10'000) throw std::runtime_error("Inkling did not take up the new grammar");
      std::this_thread::sleep_for(std::chrono::microseconds(500));
    }
  };
  best.to_new_tokens = std::min(best.to_new_tokens, seconds_of(change));
}

void start_langium(Starting& best) {
  const std::string grammar = read_input(in_project("bench/peers/langium/fun.langium"));
  std::string tokens;
  const auto build = [](const std::string& text) {
    write_input("langium/fun.langium", text);
    run({"langium/build"});
  };
  const auto start = [&] {
    Editor editor({"node", "langium/server.cjs", "--stdio"});
    editor.open("a.fun", kFunProgram);
    tokens = editor.tokens();
  };
  build(grammar);
  best.to_first_tokens = std::min({best.to_first_tokens, seconds_of(start), seconds_of(start)});
  const std::string old_tokens = tokens;
  const auto change = [&] {
    build(with_nil(grammar));
    start();
  };
  best.to_new_tokens = std::min(best.to_new_tokens, seconds_of(change));
  if (tokens == old_tokens) throw std::runtime_error("Langium did not take up the new grammar");
}

}  // namespace

void compare_opening() {
  const std::string text = zig_program(10 * kMegabyte);
  const Opening large = open_in_inkling("zig", text);
  const Opening small = open_in_inkling("zig", zig_program(kMegabyte));
  const Opening lexical = open_in_inkling(in_project("bench/grammars/zig_lexical.inkling"), text);
  const double theirs =
      run({"./tree_sitter", "parse", "zig", write_input("parsed.zig", text)}).at(1);
  const Figure source = megabytes(static_cast<double>(text.size())).of("the source");
  print_row("Memory for 10 MB of Zig", with_peak(large), source, at_most(12));
  print_row("Memory for 10 MB of Zig", megabytes(large.held), megabytes(theirs).of("tree-sitter"));
  print_row("The same with no syntax rules", with_peak(lexical), source, at_most(5));
  print_row("Open 10 MB: time", duration(large.seconds), duration(small.seconds).of("1 MB"),
            at_most(12));
  print_row("Open 10 MB: memory", megabytes(large.held), megabytes(small.held).of("1 MB"),
            at_most(12));
}

void compare_starting() {
  Starting ours;
  Starting theirs;
  for (int round = 0; round < 3; ++round) {
    start_inkling(ours);
    start_langium(theirs);
  }
  print_row("Start to first tokens", duration(ours.to_first_tokens),
            duration(theirs.to_first_tokens).of("Langium"), at_most(0.1));
  print_row("Grammar saved to new tokens", duration(ours.to_new_tokens),
            duration(theirs.to_new_tokens).of("Langium"), at_most(0.05));
}

void compare_playground() {
  Starting theirs;
  for (int round = 0; round < 3; ++round) start_langium(theirs);
  const std::vector<double> ours =
      run({in_project("node_modules/.bin/tsx"), in_project("bench/playground.ts"), "playground",
           in_project("bench/grammars/fun.inkling"), kFunProgram});
  print_row("Grammar edited to new colours in the playground", duration(percentile(ours, 0.5)),
            duration(theirs.to_new_tokens).of("Langium"), at_most(0.05));
}

}  // namespace inkling::bench
