#include "core/document/inner_document.h"

#include <algorithm>
#include <iterator>
#include <string>
#include <utility>

#include "core/embed/holes.h"
#include "core/text/position.h"

namespace inkling {
namespace {

// An edit of the part of the range that differs.
void edit_difference(Document& document, Range range, std::string_view text) {
  const std::string old = document.text().slice(range);
  const auto same_start = std::ranges::mismatch(old, text).in1 - old.begin();
  text.remove_prefix(same_start);
  const auto same_end =
      std::mismatch(text.rbegin(), text.rend(), old.rbegin(), old.rend() - same_start).first -
      text.rbegin();
  text.remove_suffix(same_end);
  document.edit(
      {range.start + static_cast<Offset>(same_start), range.end - static_cast<Offset>(same_end)},
      text);
}

}  // namespace

void InnerDocument::rewrite(HostPlace host, Range old, std::vector<Run> runs) {
  const std::string text = document_ ? inner_text_of(runs, host.text, host.start + old.start) : "";
  const Range replaced = map_.replace(old, runs);
  if (document_) edit_difference(*document_, replaced, text);
  structure_.reset();
  is_current_ = false;
}

void InnerDocument::place_caret(std::optional<Offset> caret) {
  caret_ = caret;
  // A search that was given up halfway would see the document change.
  if (structure_ && structure_->document) structure_.reset();
  is_current_ = false;
}

std::shared_ptr<Document> InnerDocument::make_document(HostPlace host) const {
  auto document =
      std::make_shared<Document>(inner_text_of(map_.runs(), host.text, host.start), language_);
  document->set_inner_languages(languages_);
  return document;
}

std::optional<std::vector<Range>> InnerDocument::advance(HostPlace host, Deadline deadline) {
  if (!document_) document_ = make_document(host);
  if (!caret_) {
    document_->report_caret(map_.inner_size() + 1);
  } else if (document_->caret() != caret_) {
    document_->edit({*caret_, *caret_}, "");
  }
  if (!document_->advance(deadline)) return std::nullopt;
  is_current_ = true;
  const Snapshot snapshot = *document_->snapshot();
  problems_ = find_problems_despite_holes(snapshot, map_);
  const Range whole{0, map_.inner_size()};
  if (!caret_ && whole.size() < kLargeInnerBytes) {
    highlights_ = find_highlights(snapshot, whole);
    hints_ = find_hints(snapshot, whole);
    document_.reset();
    return std::vector{whole};
  }
  highlights_ = {};
  hints_ = {};
  std::vector<Range> changed;
  for (const Change change : document_->take_changes()) {
    changed.push_back({change.start, change.new_end});
  }
  return changed;
}

std::shared_ptr<Document> InnerDocument::open(HostPlace host) const {
  if (document_) return document_;
  std::shared_ptr<Document> document = make_document(host);
  document->advance(Deadline::never());
  return document;
}

std::vector<Highlight> InnerDocument::highlights(Range range) const {
  if (document_) return find_highlights(*document_->snapshot(), range);
  std::vector<Highlight> found;
  found.reserve(highlights_.size());
  std::ranges::copy_if(highlights_, std::back_inserter(found),
                       [&](const Highlight& highlight) { return highlight.range.overlaps(range); });
  return found;
}

std::vector<Hint> InnerDocument::hints(Range range) const {
  std::vector<Hint> found = document_ ? find_hints(*document_->snapshot(), range) : hints_;
  // A hole may hold the rest of the word.
  std::erase_if(found, [&](const Hint& hint) {
    return hint.range.end < range.start || hint.range.start > range.end ||
           (hint.range.end != caret_ && map_.has_hole_in(hint.range));
  });
  return found;
}

const InnerDocument::Structure* InnerDocument::structure(HostPlace host, Deadline deadline) {
  if (!structure_) {
    const std::shared_ptr<Document> document = open(host);
    structure_ =
        std::make_unique<Structure>(Structure{document, find_folds_in_slices(*document->snapshot()),
                                              find_outline_in_slices(*document->snapshot())});
  }
  Structure& found = *structure_;
  if (!found.folds) {
    const std::optional<std::vector<Fold>> folds = found.find_folds(deadline);
    if (!folds) return nullptr;
    const Text& text = found.document->text();
    found.folds.emplace();
    for (const auto [first, last, is_comment] : *folds) {
      found.folds->push_back(
          {{line_range(text, first).end, line_range(text, last).end}, is_comment});
    }
  }
  if (!found.outline) found.outline = found.find_outline(deadline);
  if (!found.outline) return nullptr;
  found.find_folds = nullptr;
  found.find_outline = nullptr;
  found.document.reset();
  return &found;
}

const std::vector<InnerFold>* InnerDocument::folds(HostPlace host, Deadline deadline) {
  const Structure* found = structure(host, deadline);
  return found != nullptr ? &*found->folds : nullptr;
}

const std::vector<OutlineEntry>* InnerDocument::outline(HostPlace host, Deadline deadline) {
  const Structure* found = structure(host, deadline);
  return found != nullptr ? &*found->outline : nullptr;
}

}  // namespace inkling
