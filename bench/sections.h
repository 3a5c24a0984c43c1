// The benchmark's sections. Each prints rows of the table, and runs in the folder that bench/run
// has put the peers in.
#pragma once

#include <string>
#include <vector>

namespace inkling::bench {

void compare_tokenizing();
void compare_processes();
void compare_parsing();
void compare_antlr();
void compare_generated_parsers();
void compare_slowest_keys();
void compare_hard_texts();
void compare_hard_texts_in_g4();
void compare_keystrokes();
void compare_reach();
void compare_opening();
void compare_starting();
void compare_playground();
void compare_workspaces();
void compare_errors();
void compare_wasm();
void compare_formatting();
void compare_embedding();
void compare_editor_keys();
void compare_names();
// The last part of that.
void compare_files();

// Runs Inkling alone on the mistakes of `compare_errors`, and prints each one that it handles badly
// and the figures by kind. `only` may name a language, and then a kind.
void list_missed_mistakes(const std::vector<std::string>& only);

}  // namespace inkling::bench
