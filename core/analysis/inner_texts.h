// The texts in other languages that a document embeds, as an analysis sees them. Each is a document
// of its own, and the one that embeds it is its *host*.
//
// Colours, problems, hints, folds and the outline of a snapshot include those of its inner texts. A
// question about one place is put to the text that holds it:
//
//   if (const auto inner = find_inner_text(snapshot, offset)) {
//     const auto name = name_at(inner->snapshot, inner->to_inner(offset));
//     if (name) show(inner->to_host(name->range));
//   }
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "core/analysis/folding.h"
#include "core/analysis/highlights.h"
#include "core/analysis/hints.h"
#include "core/analysis/names.h"
#include "core/analysis/outline.h"
#include "core/analysis/problems.h"
#include "core/analysis/snapshot.h"
#include "core/text/text_map.h"

namespace inkling {

// It is valid as long as its host's snapshot is.
struct InnerText {
  struct Layer {
    const InnerTexts* texts = nullptr;
    const TextMap* map = nullptr;
    // Where the map starts in the text around it.
    Offset start = 0;
    // The place there that was asked about, if any. At a hole, it says which side is meant.
    std::optional<Offset> asked;
    // It keeps the text's document open.
    std::shared_ptr<const void> document;
  };

  Snapshot snapshot;
  // From the host inward.
  std::vector<Layer> layers;
  std::shared_ptr<const Language> language;

  Offset to_inner(Offset host) const;
  Range to_host(Range inner) const;
  Offset to_host(Offset inner) const { return to_host({inner, inner}).start; }
  // Whether the text can be put there as it is, and leave the tokens around it whole.
  bool can_write(Range inner, std::string_view text) const;
  // Whether a hole lies in the range or at an edge of it.
  bool has_hole_in(Range inner) const;
};

// Its ranges count in the host.
class InnerTexts {
 public:
  virtual ~InnerTexts() = default;

  // The one that holds the offset or ends there. It does not look into that one's own.
  virtual std::optional<InnerText> at(Offset offset) const = 0;
  virtual void for_each(const std::function<void(const InnerText&)>& visit) const = 0;
  virtual bool is_joined_at(Offset offset) const = 0;
  virtual bool can_write(Range range, std::string_view text) const = 0;

  // `highlights` are the host's own that overlap the range.
  virtual void merge_highlights(Range range, std::vector<Highlight>& highlights) const = 0;
  // In no order. With more than `kMaxProblems` errors, the last stands for the rest too.
  virtual std::vector<Problem> problems() const = 0;
  virtual std::vector<Hint> hints(Range range) const = 0;
  // These two are in no order either.
  virtual Sliced<std::vector<Fold>> folds() const = 0;
  virtual Sliced<std::vector<OutlineEntry>> outline() const = 0;
};

// The innermost one.
std::optional<InnerText> find_inner_text(const Snapshot& snapshot, Offset offset);

// The definitions and uses in all inner texts, in order.
std::vector<NameInfo> find_inner_names(const Snapshot& snapshot);

}  // namespace inkling
