// The rules of one grammar file, as they are written there, ready to be drawn.
#pragma once

#include <string>
#include <vector>

#include "core/grammar/source.h"
#include "core/text/range.h"
#include "server/diagrams/railroad.h"

namespace inkling {

struct RuleTrack {
  std::string name;
  Range name_range;
  // Its `///` text, in Markdown.
  std::string documentation;
  // What is past a few hundred boxes is left out, and a note stands for it.
  Track track;
};

struct RuleTracks {
  // Syntax rules, token rules and fragments, in the file's order.
  std::vector<RuleTrack> rules;
  // The file cannot be read whole, so some rules are missing or wrong. An unknown name is no error.
  bool has_errors = false;
};

RuleTracks read_rule_tracks(SourceFile file);

}  // namespace inkling
