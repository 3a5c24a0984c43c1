// A grammar on its way from declarations to the model, and the steps that take it there.
// `read_grammar` runs them in the order of this file. Each reports its mistakes and leaves a
// stand-in, so that the later ones still run.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "core/grammar/declare/reading.h"
#include "core/grammar/resolve/mode_table.h"
#include "core/grammar/resolve/pattern_facts.h"
#include "core/grammar/resolve/token_table.h"

namespace inkling {

struct Draft {
  Draft(Reading& source, Declarations merged) : reading(source), declared(std::move(merged)) {}

  Reading& reading;
  Declarations declared;
  Grammar grammar;
  ModeTable modes{reading, declared, grammar};
  TokenTable tokens{reading, declared, grammar};
  // By kind. `resolve_patterns` and `measure_late_tokens` fill it.
  std::vector<PatternFacts> facts;
  // The arguments of every use of a rule with parameters. Their names are checked, though uses may
  // share a rule, and a rule may ignore an argument.
  std::vector<Term> arguments;
};

// embeddings.cpp. It is no step: tokens and marks call it.
EmbeddingId add_embedding(Draft& draft, const Name& language, bool is_joined);

// drop_rules.cpp
void drop_rules(Draft& draft);
// line_ends.cpp
void give_way_to_layout(Draft& draft);
// add_tokens.cpp
void add_named_tokens(Draft& draft);
// resolve_patterns.cpp
void resolve_patterns(Draft& draft);
// add_tokens.cpp. It comes after the patterns, since a rule may turn out to be one of these.
void add_unnamed_specials(Draft& draft);
// outside_marks.cpp
void apply_outside_marks(Draft& draft);
// expand_parameters.cpp. It names each new rule as its source, with `<` and more after that.
void expand_parameters(Draft& draft);
// expand_left_recursion.cpp
void expand_left_recursion(Draft& draft);
// resolve_syntax.cpp. `start_rule` overrides the grammar's own.
void resolve_syntax(Draft& draft, const std::optional<std::string>& start_rule);
// add_tokens.cpp
void settle_predefined_tokens(Draft& draft);
// resolve_patterns.cpp
void measure_late_tokens(Draft& draft);
// fill_modes.cpp
void fill_modes(Draft& draft);
// classes.cpp
void settle_classes(Draft& draft);
// judge_roles.cpp
void judge_roles(Draft& draft);
// line_ends.cpp
void settle_line_ends(Draft& draft);
// specials.cpp
void settle_soft_specials(Draft& draft);
void settle_brackets(Draft& draft);
void warn_of_rules_beside_segments(Draft& draft);
// conditions.cpp
void resolve_conditions(Draft& draft);
// regions.cpp
void resolve_marks(Draft& draft);
// check_guards.cpp
void check_guards(Draft& draft);
// file_links.cpp
void settle_file_links(Draft& draft, const ReadFile& read_file);
// editor_settings.cpp
void settle_editor_settings(Draft& draft);
// check_modes.cpp
void check_modes(Draft& draft);
// invariants.cpp
void assert_invariants(const Draft& draft);

}  // namespace inkling
