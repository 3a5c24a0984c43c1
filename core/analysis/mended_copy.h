// A lost quote turns the code below it into strings (lost_quote.h). The folds and the outline are
// then read from a copy of the document that has the quote, so that they stay as they were.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <utility>

#include "core/analysis/snapshot.h"
#include "core/names/name_index.h"
#include "core/parser/parser.h"
#include "core/text/deadline.h"

namespace inkling {

class MendedCopy {
 public:
  // Null unless a quote is lost at a known place, in a document that is small enough to copy.
  static std::shared_ptr<MendedCopy> of(const Snapshot& snapshot);
  MendedCopy(const Snapshot& snapshot, Offset place, char quote);

  // Gives `find` the copy's snapshot, once that is ready. The copy has the same lines.
  template <typename Result>
  static Sliced<Result> read(std::shared_ptr<MendedCopy> copy,
                             std::function<Sliced<Result>(const Snapshot&)> find) {
    return [copy = std::move(copy), find = std::move(find),
            work = Sliced<Result>()](Deadline deadline) mutable {
      if (!work && copy->advance(deadline)) work = find(copy->snapshot());
      return work ? work(deadline) : std::nullopt;
    };
  }

  Range to_original(Range range) const {
    return {range.start - (range.start > place_ ? 1 : 0), range.end - (range.end > place_ ? 1 : 0)};
  }

 private:
  bool advance(Deadline deadline);
  bool has_tree() const { return parser_.status() == ParseStatus::kParsed; }
  Snapshot snapshot() const;

  const Language& language_;
  Offset place_;
  Text text_;
  TokenStore tokens_;
  Parser parser_;
  std::optional<NameIndex> names_;
};

}  // namespace inkling
