// The specials and the names that can be written at a place.
#pragma once

#include <string>
#include <vector>

#include "core/analysis/snapshot.h"
#include "core/grammar/token_class.h"

namespace inkling {

struct Completion {
  // What was typed, which `text` replaces. It ends at the offset asked about.
  Range range;
  std::string text;
  TokenClass token_class;
  std::string documentation;
  // Where the token that is being completed ends: in `tr▸ue`, after `ue`.
  Offset token_end = 0;
  // It comes from the document, not from the grammar.
  bool is_name = false;
  // For a name that marks make visible there: its kind, and the comment above its definition.
  std::string name_kind;
  std::string comment;
  // The name itself, if `text` has it in the quotes that it needs there.
  std::string unquoted;

  bool operator==(const Completion&) const = default;
};

struct CompletionList {
  std::vector<Completion> items;
  // There may be more names, so ask again when more is typed.
  bool is_cut = false;
};

// First what the text typed up to `offset` could become. Then, if that is nothing or a whole token,
// what can start at `offset`. There are none inside comments and strings. It does not depend on the
// document's caret.
std::vector<Completion> find_completions(const Snapshot& snapshot, Offset offset);
CompletionList find_completion_list(const Snapshot& snapshot, Offset offset);

}  // namespace inkling
