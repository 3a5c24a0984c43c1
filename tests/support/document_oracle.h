// Holds an edited document to two promises: its results equal those of a fresh open, and its
// changes are enough to keep a copy of its text and colours current.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "core/analysis/completion.h"
#include "core/analysis/folding.h"
#include "core/analysis/highlights.h"
#include "core/analysis/hints.h"
#include "core/analysis/hover.h"
#include "core/analysis/inner_texts.h"
#include "core/analysis/names.h"
#include "core/analysis/outline.h"
#include "core/analysis/problems.h"
#include "core/analysis/selection.h"
#include "core/document/document.h"
#include "core/parser/parser.h"

namespace inkling::documents {

inline std::vector<Highlight> all_highlights(const Snapshot& snapshot) {
  return find_highlights(snapshot, {0, snapshot.text.size()});
}

// What an editor knows of a document, kept by `take_changes` alone.
class EditorCopy {
 public:
  // Returns the broken promise, or an empty string. The document must have a snapshot.
  std::string follow(Document& document) {
    const Snapshot snapshot = *document.snapshot();
    Offset done = 0;
    for (const Change change : document.take_changes()) {
      if (change.start < done || change.old_end > text_.size()) return "a change is out of place";
      done = change.new_end;
      const std::vector<Highlight> added = find_highlights(snapshot, {change.start, done});
      if (!splice(change, added)) return "a highlight crosses the edge of a change";
      text_.replace(change.start, change.old_end - change.start,
                    snapshot.text.slice({change.start, done}));
    }
    if (text_ != snapshot.text.str()) return "the changes miss some text";
    return highlights_ == all_highlights(snapshot) ? "" : "the changes miss a highlight";
  }

 private:
  bool splice(Change change, const std::vector<Highlight>& added) {
    std::vector<Highlight> spliced;
    std::vector<Highlight> after;
    const Offset shift = change.new_end - change.old_end;
    for (const auto& [range, token_class] : highlights_) {
      if (range.end <= change.start) {
        spliced.push_back({range, token_class});
      } else if (range.start >= change.old_end) {
        after.push_back({{range.start + shift, range.end + shift}, token_class});
      } else if (range.start < change.start || range.end > change.old_end) {
        return false;
      }
    }
    spliced.insert(spliced.end(), added.begin(), added.end());
    spliced.insert(spliced.end(), after.begin(), after.end());
    highlights_ = std::move(spliced);
    return added.empty() ||
           (added.front().range.start >= change.start && added.back().range.end <= change.new_end);
  }

  std::string text_;
  std::vector<Highlight> highlights_;
};

inline std::vector<Token> all_tokens(const Snapshot& snapshot) {
  std::vector<Token> tokens;
  snapshot.tokens.read(0, snapshot.tokens.size(), tokens);
  return tokens;
}

// Names the first result that differs. Results about one place are asked for at `offset`.
inline std::string first_difference(const Snapshot& left, const Snapshot& right, Offset offset) {
  const Range whole{0, left.text.size()};
  if (all_tokens(left) != all_tokens(right)) return "tokens";
  if ((left.parser == nullptr) != (right.parser == nullptr)) return "whether there is a tree";
  if (left.parser != nullptr) {
    if (left.parser->tree().nodes() != right.parser->tree().nodes()) return "nodes";
    if (left.parser->tree().errors(1000) != right.parser->tree().errors(1000)) return "errors";
  }
  if (find_names_in(left) != find_names_in(right)) return "names";
  if (find_inner_names(left) != find_inner_names(right)) return "embedded names";
  if (all_highlights(left) != all_highlights(right)) return "highlights";
  if (find_problems(left) != find_problems(right)) return "problems";
  if (find_hints(left, whole) != find_hints(right, whole)) return "hints";
  if (find_folds(left) != find_folds(right)) return "folds";
  if (find_outline(left) != find_outline(right)) return "the outline";
  if (find_completions(left, offset) != find_completions(right, offset)) return "completions";
  if (find_hover(left, offset) != find_hover(right, offset)) return "hover";
  if (find_selection_ranges(left, offset) != find_selection_ranges(right, offset)) {
    return "selection ranges";
  }
  return "";
}

// The document must be current. The fresh one gets the same caret.
inline std::string difference_from_fresh(Document& document, const InnerLanguages& inner = {}) {
  Document fresh(document.text().str(), document.language());
  fresh.set_inner_languages(inner);
  if (const auto caret = document.caret()) fresh.edit({*caret, *caret}, "");
  fresh.advance(Deadline::never());
  return first_difference(*document.snapshot(), *fresh.snapshot(),
                          document.caret().value_or(document.text().size() / 2));
}

}  // namespace inkling::documents
