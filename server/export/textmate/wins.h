// TextMate takes the first pattern that matches, and Inkling the longest. So rules are not exported
// as they were written. They are run as an automaton, and each gets a regular expression for the
// texts on which it *wins*: beside NAME, "if" becomes `if(?![a-z])`.
//
// TextMate sees one line at a time, with its LF. A token that is still open there, and could hold
// any words, is taken to be closed on some later line.
#pragma once

#include <cstdint>
#include <vector>

#include "core/automaton/alphabet.h"
#include "core/automaton/nfa.h"
#include "server/export/textmate/paths.h"
#include "server/export/textmate/regex.h"

namespace inkling::textmate {

// A token of several lines.
struct LongWin {
  // From its start to the end of that line.
  Regex first_line;
  // Each of these starts where a line does.
  Regex middle_line;
  Regex last_line;
  // False if a middle line can change what the last must look like.
  bool is_exact = true;
};

struct Wins {
  Regex on_one_line;
  std::vector<LongWin> on_several_lines;
  // A rule was inside itself more deeply than was followed.
  bool is_cut_off = false;
};

struct WinQuery {
  ContestId contest = 0;
  // By rank: whose wins are wanted.
  std::vector<bool> is_wanted;
  bool may_be_empty = false;
};

// Throws `TooIntricate`, also once `work_left`, which counts NFA nodes visited, is used up.
Wins find_wins(const Nfa& nfa, const Alphabet& alphabet, PathWriter& writer, const WinQuery& query,
               std::int64_t& work_left);

}  // namespace inkling::textmate
