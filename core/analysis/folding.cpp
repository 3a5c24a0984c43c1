#include "core/analysis/folding.h"

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>

#include "core/analysis/fold_reader.h"
#include "core/analysis/inner_texts.h"
#include "core/analysis/mended_copy.h"
#include "core/text/position.h"

namespace inkling {
namespace {

using Origin = FoldReader::Origin;

// Chooses one fold for each line, among all that are offered.
class FoldChooser {
 public:
  explicit FoldChooser(const Snapshot& snapshot)
      : snapshot_(snapshot), lines_(snapshot.text.extent().line_ends + 1) {}

  // The longest wins. A node only fills a gap, the innermost first.
  void offer(const FoldReader::Find& find) {
    const std::uint32_t last = find.lines.last - (find.ends_before_last ? 1 : 0);
    if (last <= find.lines.first || is_piece_of_joined_text(find)) return;
    Line& line = lines_[find.lines.first];
    const bool wins =
        find.origin != Origin::kNode && (line.origin == Origin::kNode || last > line.last_line);
    if (wins || !line.origin) line = {last, find.origin};
  }

  // A fold that another would stick out of, as in `} else {`, ends before that one.
  std::vector<Fold> nested_folds() const {
    std::vector<Fold> folds;
    std::vector<std::size_t> open;
    for (std::uint32_t number = 0; number < lines_.size(); ++number) {
      const Line& line = lines_[number];
      if (!line.origin) continue;
      for (; !open.empty() && folds[open.back()].last_line < line.last_line; open.pop_back()) {
        folds[open.back()].last_line = std::min(folds[open.back()].last_line, number - 1);
      }
      open.push_back(folds.size());
      folds.push_back({number, line.last_line, line.origin == Origin::kComment});
    }
    std::erase_if(folds, [](const Fold& fold) { return fold.last_line == fold.first_line; });
    return folds;
  }

 private:
  // The fold that starts on a line.
  struct Line {
    std::uint32_t last_line = 0;
    std::optional<Origin> origin;
  };

  // It would cut the folds of that text.
  bool is_piece_of_joined_text(const FoldReader::Find& find) const {
    return find.origin == Origin::kLongToken && snapshot_.inner != nullptr &&
           snapshot_.inner->is_joined_at(line_range(snapshot_.text, find.lines.first).end);
  }

  const Snapshot& snapshot_;
  std::vector<Line> lines_;
};

Sliced<std::vector<Fold>> read_folds(const Snapshot& snapshot) {
  using Folds = std::optional<std::vector<Fold>>;
  if (snapshot.text.extent().line_ends == 0) return [](Deadline) { return std::vector<Fold>(); };
  return [snapshot, find_own = run_survey<FoldReader>(snapshot),
          find_inner = snapshot.inner != nullptr ? snapshot.inner->folds() : nullptr,
          inner = Folds()](Deadline deadline) mutable -> Folds {
    if (!inner) inner = find_inner ? find_inner(deadline) : std::vector<Fold>();
    const auto own = inner ? find_own(deadline) : std::nullopt;
    if (!own) return std::nullopt;
    FoldChooser chooser(snapshot);
    for (const FoldReader::Find& find : *own) chooser.offer(find);
    for (const auto [first, last, is_comment] : *inner) {
      chooser.offer({{first, last}, is_comment ? Origin::kComment : Origin::kBlock});
    }
    return chooser.nested_folds();
  };
}

}  // namespace

std::vector<Fold> find_folds(const Snapshot& snapshot) {
  return run_to_end(find_folds_in_slices(snapshot));
}

Sliced<std::vector<Fold>> find_folds_in_slices(const Snapshot& snapshot) {
  const std::shared_ptr<MendedCopy> copy = MendedCopy::of(snapshot);
  return copy ? MendedCopy::read<std::vector<Fold>>(copy, read_folds) : read_folds(snapshot);
}

}  // namespace inkling
