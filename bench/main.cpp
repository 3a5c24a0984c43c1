// Usage: inkling_bench SECTION...   bench/run prepares what it needs and starts it.
//        inkling_bench misses [LANGUAGE [KIND]]   looks into the section `errors`, after it has
//        run.
#include <csignal>
#include <exception>
#include <iostream>
#include <map>
#include <string>

#include "bench/report.h"
#include "bench/sections.h"

int main(int count, char** arguments) try {
  using namespace inkling::bench;
  const std::map<std::string, void (*)()> sections = {
      {"tokenize", compare_tokenizing},   {"process", compare_processes},
      {"parse", compare_parsing},         {"keystroke", compare_keystrokes},
      {"open", compare_opening},          {"start", compare_starting},
      {"antlr", compare_antlr},           {"errors", compare_errors},
      {"workspace", compare_workspaces},  {"names", compare_names},
      {"formatting", compare_formatting}, {"wasm", compare_wasm},
      {"embedding", compare_embedding},   {"vscode", compare_editor_keys},
      {"playground", compare_playground}, {"reach", compare_reach},
      {"hard", compare_hard_texts},       {"hard-g4", compare_hard_texts_in_g4},
      {"keys-g4", compare_slowest_keys},  {"generated", compare_generated_parsers}};
  std::signal(SIGPIPE, SIG_IGN);
  if (count > 1 && arguments[1] == std::string("misses")) {
    list_missed_mistakes({arguments + 2, arguments + count});
    return 0;
  }
  print_heading();
  for (int i = 1; i < count; ++i) sections.at(arguments[i])();
  return 0;
} catch (const std::exception& error) {
  std::cerr << "bench: " << error.what() << '\n';
  return 1;
}
