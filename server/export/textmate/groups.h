// The rules of a mode that have the same effect form a group, and a group becomes one pattern.
//
// A pattern matches only where its group beats the groups after it. It need not heed those before
// it, which would have matched first. So keywords come early, and NAME stays as short as it was.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/grammar/grammar.h"
#include "core/grammar/source.h"
#include "server/export/textmate/regex.h"
#include "server/export/textmate/wins.h"

namespace inkling::textmate {

// What a rule's mode changes come to. `mode(M)` is a pop and a push.
struct StackEffect {
  std::size_t pops = 0;
  std::vector<ModeId> pushes;

  bool operator==(const StackEffect&) const = default;
};

struct Group {
  // They are alike in all but their patterns.
  std::vector<KindId> kinds;
  TokenClass token_class;
  StackEffect effect;
  Wins wins;

  bool leaves() const { return effect.pops > 0; }
};

struct ModeGroups {
  // In the order in which they must be tried. Those that leave the mode are first.
  std::vector<Group> groups;
  // A run of %text, if no group matches.
  Regex text;
};

// By mode.
std::vector<ModeGroups> find_groups(const Grammar& grammar, std::vector<GrammarProblem>& warnings);

// "TextMate ...", at the rule, unless that has been said there.
void warn(std::vector<GrammarProblem>& warnings, const TokenRule& rule, const char* message);

}  // namespace inkling::textmate
