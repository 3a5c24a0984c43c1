#include "core/analysis/mended_copy.h"

#include <vector>

#include "core/analysis/lost_quote.h"
#include "core/analysis/problems.h"
#include "core/parser/stored_kinds.h"

namespace inkling {
namespace {

// The copy is read afresh after each edit.
constexpr Offset kLargestMendedBytes = 1 << 20;

const std::optional<Mark>& no_mark() {
  static const std::optional<Mark> kNone;
  return kNone;
}

}  // namespace

std::shared_ptr<MendedCopy> MendedCopy::of(const Snapshot& snapshot) {
  if (snapshot.parser == nullptr || snapshot.text.size() > kLargestMendedBytes) return nullptr;
  // A copy would lack the embedded texts.
  if (!snapshot.language.grammar().embeddings.empty()) return nullptr;
  const std::optional<Token> left_over = find_string_left_over(snapshot);
  if (!left_over) return nullptr;
  // The syntax errors are enough, wherever the caret is.
  const std::vector<Problem> problems =
      find_problems({snapshot.language, snapshot.text, snapshot.tokens, snapshot.parser,
                     std::nullopt, no_mark(), no_mark()});
  for (const Problem& problem : problems) {
    if (problem.related && problem.related->range.start == left_over->start &&
        problem.fixes.size() == 1 && problem.fixes.front().size() == problem.range.size() + 1) {
      return std::make_shared<MendedCopy>(snapshot, problem.range.end,
                                          problem.fixes.front().back());
    }
  }
  return nullptr;
}

MendedCopy::MendedCopy(const Snapshot& snapshot, Offset place, char quote)
    : language_(snapshot.language),
      place_(place),
      text_(snapshot.text.str().insert(place, 1, quote)),
      tokens_(language_.make_chain()),
      parser_(snapshot.parser->sibling()) {
  if (snapshot.names != nullptr) names_.emplace(language_.grammar());
}

bool MendedCopy::advance(Deadline deadline) {
  if (!tokens_.is_current() && !tokens_.advance(text_, deadline)) return false;
  if (!parser_.is_current() && !parser_.advance(StoredKinds(tokens_, text_), deadline))
    return false;
  return !names_ || !has_tree() || names_->update(parser_.tree(), tokens_, text_, deadline);
}

Snapshot MendedCopy::snapshot() const {
  return {.language = language_,
          .text = text_,
          .tokens = tokens_,
          .parser = has_tree() ? &parser_ : nullptr,
          .caret_mark = no_mark(),
          .end_mark = no_mark(),
          .names = names_ && has_tree() ? &*names_ : nullptr};
}

}  // namespace inkling
