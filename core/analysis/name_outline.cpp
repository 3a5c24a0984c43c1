#include "core/analysis/name_outline.h"

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <memory>
#include <tuple>
#include <utility>

#include "core/analysis/name_lookup.h"
#include "core/analysis/token_lookup.h"
#include "core/parser/parser.h"
#include "core/parser/tree/tree_walk.h"

namespace inkling {
namespace {

// An entry covers its rule's node. Where one node has several in a scope, each covers its own name
// and members.
class NameOutliner : public TreeVisitor {
 public:
  explicit NameOutliner(const Snapshot& snapshot)
      : snapshot_(snapshot),
        events_(snapshot.names->events()),
        near_(snapshot.names->near()),
        walk_(snapshot.parser->tree().tables(), snapshot.parser->tree().spans(), 0) {}

  std::optional<std::vector<OutlineEntry>> run(Deadline deadline) {
    if (!walk_.play_until(deadline, *this)) return std::nullopt;
    return std::move(entries_);
  }

  void token(const OpenNode& /*node*/, std::uint32_t token, const SyntaxState& match,
             bool /*as_name*/) {
    for (; next_ != events_.end() && events_.token_of(next_) <= token;
         next_ = events_.next(next_)) {
      if (is_listed(next_)) add(next_, match);
    }
  }

  void close(const OpenNode& node, std::uint32_t end, const SyntaxState* wrap) {
    const std::size_t depth = walk_.open_nodes().size() + (wrap == nullptr ? 1 : 0);
    auto first = waiting_.end();
    while (first != waiting_.begin() && std::prev(first)->depth >= depth) --first;
    if (first == waiting_.end()) return;
    if (std::ranges::count(first, waiting_.end(), first->container, &Waiting::container) == 1) {
      entries_[first->entry].range = visible_bytes_of(snapshot_.tokens, {node.start, end});
    }
    waiting_.erase(first, waiting_.end());
  }

 private:
  // An entry whose node is still open.
  struct Waiting {
    std::size_t entry = 0;
    std::size_t depth = 0;
    Spot container = kTopScope;
  };

  bool is_listed(Spot name) const {
    if (!near_.is_definition(name) || !is_written_name(events_[name])) return false;
    if (is_implicit_name(snapshot_, name) || near_.next_in_path(name) != kNoSpot) return false;
    return near_.marks_of(name).has(MarkId::kGlobal) ||
           near_.enclosing(name, {MarkId::kScope}) == kTopScope;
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

  void add(Spot name, const SyntaxState& match) {
    Spot first = name;
    while (events_[first].is_joined) first = near_.previous_in_path(first);
    const Range name_range{range_of_name(snapshot_, first).start,
                           range_of_name(snapshot_, name).end};
    Range range = name_range;
    // The body of a `package` is the whole file, and its entry covers only its own line.
    const std::vector<Spot> bodies = near_.ties_of(name).bodies;
    if (!bodies.empty() && bodies.back() != kTopScope) {
      const SyntaxRange tokens{events_.token_of(name),
                               events_.token_of(events_.close_of(bodies.back()))};
      range.end = std::max(range.end, visible_bytes_of(snapshot_.tokens, tokens).end);
    }
    const NameKind& kind = snapshot_.language.grammar().names.kinds[near_.kind_of(name)];
    waiting_.push_back({entries_.size(), depth_of_mark(name, match), near_.container_of(first)});
    entries_.push_back({.name = as_outline_name(snapshot_.text.slice(name_range)),
                        .type = kind.token_class.type,
                        .range = range,
                        .name_range = name_range});
  }

  Snapshot snapshot_;
  const EventList& events_;
  const Neighbours& near_;
  TreeWalk walk_;
  Spot next_ = 0;
  std::vector<Waiting> waiting_;
  std::vector<OutlineEntry> entries_;
};

}  // namespace

Sliced<std::vector<OutlineEntry>> find_name_outline(const Snapshot& snapshot) {
  return [outliner = std::make_shared<NameOutliner>(snapshot)](Deadline deadline) {
    return outliner->run(deadline);
  };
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
