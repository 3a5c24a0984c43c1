// The benchmark's sections. Each prints rows of the table, and runs in the folder that bench/run
// has put the peers in.
#pragma once

namespace inkling::bench {

void compare_tokenizing();
void compare_processes();
void compare_parsing();
void compare_antlr();
void compare_keystrokes();
void compare_opening();
void compare_starting();

}  // namespace inkling::bench
