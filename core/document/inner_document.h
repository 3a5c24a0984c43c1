// One embedded text with its results. Its ranges count in that text.
//
// A document costs some kilobytes however short it is, and a host may embed thousands. So a short
// text is *closed* while the caret is elsewhere: it keeps its colours, problems and hints, and is
// opened again for any other question.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "core/analysis/inner_texts.h"
#include "core/document/document.h"
#include "core/text/text_map.h"

namespace inkling {

// A text of this size stays open.
inline constexpr Offset kLargeInnerBytes = 4096;

// The text that a map was made from, and where the map starts in it.
struct HostPlace {
  const Text& text;
  Offset start = 0;
};

// From the end of its first line to the end of its last.
struct InnerFold {
  Range range;
  bool is_comment = false;
};

class InnerDocument {
 public:
  // `languages` must outlive it.
  InnerDocument(std::shared_ptr<const Language> language, const InnerLanguages& languages)
      : language_(std::move(language)), languages_(languages) {}

  const std::shared_ptr<const Language>& language() const { return language_; }
  const TextMap& map() const { return map_; }

  // `runs` take the place of a range of the map, as in `TextMap::replace`.
  void rewrite(HostPlace host, Range old, std::vector<Run> runs);
  void place_caret(std::optional<Offset> caret);

  bool is_current() const { return is_current_; }
  // Works until it is current, and gives the ranges whose colours have changed.
  std::optional<std::vector<Range>> advance(HostPlace host, Deadline deadline);

  // The rest needs it current.

  std::shared_ptr<Document> open(HostPlace host) const;
  std::vector<Highlight> highlights(Range range) const;
  const std::vector<Problem>& problems() const { return problems_; }
  std::vector<Hint> hints(Range range) const;
  // Null until they are found, which takes a call for each slice.
  const std::vector<InnerFold>* folds(HostPlace host, Deadline deadline);
  const std::vector<OutlineEntry>* outline(HostPlace host, Deadline deadline);

 private:
  // Few editors ask for it, and then again after each edit of the host.
  struct Structure {
    std::shared_ptr<Document> document;
    Sliced<std::vector<Fold>> find_folds;
    Sliced<std::vector<OutlineEntry>> find_outline;
    std::optional<std::vector<InnerFold>> folds;
    std::optional<std::vector<OutlineEntry>> outline;
  };

  std::shared_ptr<Document> make_document(HostPlace host) const;
  const Structure* structure(HostPlace host, Deadline deadline);

  std::shared_ptr<const Language> language_;
  const InnerLanguages& languages_;
  TextMap map_;
  std::optional<Offset> caret_;
  bool is_current_ = false;
  // Null while it is closed.
  std::shared_ptr<Document> document_;
  std::vector<Problem> problems_;
  // These two are empty while it is open.
  std::vector<Highlight> highlights_;
  std::vector<Hint> hints_;
  std::unique_ptr<Structure> structure_;
};

}  // namespace inkling
