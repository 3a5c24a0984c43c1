// A file format is a reader, and the conventions that say what its declarations mean. A new one is
// a folder beside `inkling/` that defines a `Format`, and a row in `resolve/formats.cpp`.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "core/grammar/complete_grammar.h"
#include "core/grammar/declare/declarations.h"
#include "core/grammar/pattern_builders.h"

namespace inkling {

class Reading;

// Each one that is left out promises and checks the least.
struct Conventions {
  // Dropped between tokens, where the grammar lists no delimiters of its own.
  std::string_view delimiters;
  CaseRule cases_of = folding_alike;

  // A rule that is one literal wins a tie against earlier rules.
  bool named_specials_win_ties = false;
  // As `TokenRule::keeps_turn`.
  bool rules_keep_their_turn = false;
  // "order by" matches with any run of delimiters between its words.
  bool spaces_in_specials_stretch = false;
  // As in `TokenRule`.
  bool lazy_rules_end_at_first_match = false;
  bool refuses_recursive_tokens = false;
  bool refuses_empty_tokens = false;
  // No rule may be called EOF, nor NEWLINE where the layout gives that token.
  bool reserves_built_in_names = false;
  // The format cannot write classes or specials, so both are judged from the shapes of its rules.
  bool judges_shapes = false;

  // A literal in a syntax rule is another name for the token rule that is written as just that
  // text. Otherwise it means every special that matches the text.
  bool literals_name_rules = false;
  // A syntax rule's token that no rule gives is a warning, not an error.
  bool declares_tokens_by_use = false;
  bool start_covers_input = false;
  // Rules that are unreachable or can never end, and the like.
  bool warns_of_dead_parts = false;

  // Of two included files that define one name, the later wins, as it may build on the first.
  bool later_include_wins = false;
  bool refuses_include_cycles = false;
  // If included rules use this file's first rule, that is no start rule, and theirs stays.
  bool keeps_included_start = false;

  // Added to the error for an unknown mode.
  std::string_view advice_on_modes;
  // Why a token that the format often has is missing here: "needs %indent". Empty for other names.
  std::string_view (*why_missing)(std::string_view token) = nullptr;
};

// Reads all the files of one format that one grammar has.
class FormatReader {
 public:
  virtual ~FormatReader() = default;

  // `included_at` is the place that named the file.
  virtual Declarations parse(std::uint32_t file, std::optional<Place> included_at) = 0;
  // The bundled files that say what the code in the parsed ones does. They are stronger than
  // those, and weaker than the user's own.
  virtual std::vector<SourceFile> overlays() const { return {}; }
  // Adds what takes all of the grammar's files to decide.
  virtual void finish(Declarations& merged) = 0;
};

struct Format {
  // In lower case, with its dot.
  std::string_view extension;
  Conventions conventions;
  std::unique_ptr<FormatReader> (*make_reader)(Reading& reading) = nullptr;
  // What can be typed in a file of this format. It may be null.
  GrammarCompletions (*complete)(std::string_view text, Offset caret,
                                 const Declarations& merged) = nullptr;
};

}  // namespace inkling
