#include "core/analysis/name_outline.h"

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <optional>
#include <tuple>
#include <utility>

#include "core/analysis/name_lookup.h"
#include "core/analysis/survey.h"
#include "core/analysis/token_lookup.h"
#include "core/parser/tree/definitions.h"

namespace inkling {
namespace {

bool is_listed(const Snapshot& snapshot, Spot name) {
  const Neighbours& near = snapshot.names->near();
  if (!near.is_definition(name) || !is_written_name(snapshot.names->events()[name])) return false;
  if (is_implicit_name(snapshot, name) || near.next_in_path(name) != kNoSpot) return false;
  return near.marks_of(name).has(MarkId::kGlobal) ||
         near.enclosing(name, {MarkId::kScope}) == kTopScope;
}

Spot start_of_path(const NameIndex& names, Spot name) {
  while (names.events()[name].is_joined) name = names.near().previous_in_path(name);
  return name;
}

// The reader of a survey (survey.h). An entry covers its rule's node. Where one node has several in
// a scope, each covers its own name and members.
class ListedNameReader : public TreeVisitor {
 public:
  struct Find {
    std::uint32_t token = 0;
    // Empty if the entry does not cover it.
    SyntaxRange node;
  };

  // A name whose node is still open.
  struct Waiting {
    std::uint32_t token = 0;
    std::size_t depth = 0;

    bool operator==(const Waiting&) const = default;
  };
  using Notes = std::vector<Waiting>;

  static void shift(Find& find, const Shifts& shifts) {
    shifts.tokens.apply(find.token);
    shifts.tokens.apply(find.node);
  }
  static void shift(Notes& notes, const Shifts& shifts) {
    for (Waiting& name : notes) shifts.tokens.apply(name.token);
  }

  ListedNameReader(const Snapshot& snapshot, const SurveyWalk& walk, Notes notes)
      : snapshot_(snapshot),
        events_(snapshot.names->events()),
        walk_(walk),
        next_(events_.first_from(walk.position())),
        waiting_(std::move(notes)) {}

  void token(const OpenNode& /*node*/, std::uint32_t token, const SyntaxState& match,
             bool /*as_name*/) {
    for (; next_ != events_.end() && events_.token_of(next_) <= token;
         next_ = events_.next(next_)) {
      if (is_listed(snapshot_, next_)) waiting_.push_back({token, depth_of_mark(next_, match)});
    }
  }

  void close(const OpenNode& node, std::uint32_t end, const SyntaxState* wrap) {
    const std::size_t depth = walk_.open_nodes().size() + (wrap == nullptr ? 1 : 0);
    auto first = waiting_.end();
    while (first != waiting_.begin() && std::prev(first)->depth >= depth) --first;
    if (first == waiting_.end()) return;
    const bool covers_node = std::none_of(first + 1, waiting_.end(), [&](const Waiting& other) {
      return container_of(other) == container_of(*first);
    });
    for (auto name = first + (covers_node ? 1 : 0); name != waiting_.end(); ++name) {
      finds.push_back({name->token});
    }
    if (covers_node) finds.push_back({first->token, {node.start, end}});
    waiting_.erase(first, waiting_.end());
  }

  const Notes& notes() const { return waiting_; }
  void finish() {}

  std::vector<Find> finds;

 private:
  Spot container_of(const Waiting& name) const {
    const NameIndex& names = *snapshot_.names;
    return names.near().container_of(start_of_path(names, name_at_token(snapshot_, name.token)));
  }

  // How many nodes are open down to the one whose rule has the mark.
  std::size_t depth_of_mark(Spot name, const SyntaxState& match) const {
    const std::vector<Region>& regions = snapshot_.language.grammar().regions;
    std::size_t depth = walk_.open_nodes().size();
    for (RegionId region = match.region; depth > 1;
         region = walk_.open_nodes()[--depth].call->region) {
      while (region > events_[name].region) region = regions[region].parent;
      if (region == events_[name].region) break;
    }
    return depth;
  }

  const Snapshot& snapshot_;
  const EventList& events_;
  const SurveyWalk& walk_;
  Spot next_;
  Notes waiting_;
};

OutlineEntry entry_of(const Snapshot& snapshot, const ListedNameReader::Find& find) {
  const NameIndex& names = *snapshot.names;
  const Spot name = name_at_token(snapshot, find.token);
  const Range name_range{range_of_name(snapshot, start_of_path(names, name)).start,
                         range_of_name(snapshot, name).end};
  Range range = name_range;
  if (!find.node.empty()) {
    range = visible_bytes_of(snapshot.tokens, find.node);
  } else if (const std::vector<Spot> bodies = names.near().ties_of(name).bodies;
             !bodies.empty() && bodies.back() != kTopScope) {
    // The body of a `package` is the whole file, and its entry covers only its own line.
    const SyntaxRange tokens{find.token,
                             names.events().token_of(names.events().close_of(bodies.back()))};
    range.end = std::max(range.end, visible_bytes_of(snapshot.tokens, tokens).end);
  }
  const NameKind& kind = snapshot.language.grammar().names.kinds[names.near().kind_of(name)];
  return {.name = as_outline_name(snapshot.text.slice(name_range)),
          .type = kind.token_class.type,
          .range = range,
          .name_range = name_range};
}

struct NameOutlineFinder {
  std::optional<std::vector<OutlineEntry>> operator()(Deadline deadline) {
    if (!names) {
      names = find_names(deadline);
      if (!names) return std::nullopt;
      std::vector<SyntaxRange> ranges;
      for (const auto& [token, node] : *names) {
        ranges.push_back(node.empty() ? SyntaxRange{token, token + 1} : node);
      }
      kept = nest_ranges(ranges, limit);
    }
    while (entries.size() < kept.size()) {
      entries.push_back(entry_of(snapshot, (*names)[kept[entries.size()].index]));
      if (deadline.has_passed()) return std::nullopt;
    }
    return std::move(entries);
  }

  Snapshot snapshot;
  std::size_t limit = 0;
  Sliced<std::vector<ListedNameReader::Find>> find_names;
  std::optional<std::vector<ListedNameReader::Find>> names;
  std::vector<Nested> kept;
  std::vector<OutlineEntry> entries;
};

}  // namespace

Sliced<std::vector<OutlineEntry>> find_name_outline(const Snapshot& snapshot, std::size_t limit) {
  return NameOutlineFinder{snapshot, limit, run_survey<ListedNameReader>(snapshot)};
}

std::vector<OutlineEntry> merge_outlines(std::vector<OutlineEntry> by_class,
                                         std::vector<OutlineEntry> by_name) {
  std::vector<Range> labels;
  labels.reserve(by_class.size());
  for (const OutlineEntry& entry : by_class) labels.push_back(entry.name_range);
  std::ranges::sort(labels, {}, &Range::end);
  std::vector<OutlineEntry> all = std::move(by_class);
  for (OutlineEntry& entry : by_name) {
    const auto label = std::ranges::upper_bound(labels, entry.name_range.start, {}, &Range::end);
    if (label == labels.end() || !label->overlaps(entry.name_range))
      all.push_back(std::move(entry));
  }
  std::ranges::sort(all, {}, [](const OutlineEntry& entry) {
    return std::tuple(entry.range.start, ~entry.range.end, entry.name_range.start);
  });
  std::vector<Offset> open_ends;
  for (OutlineEntry& entry : all) {
    while (!open_ends.empty() && open_ends.back() < entry.range.end) open_ends.pop_back();
    entry.depth = std::min(static_cast<std::uint32_t>(open_ends.size()), kMaxOutlineDepth);
    open_ends.push_back(entry.range.end);
  }
  return all;
}

}  // namespace inkling
