#include "core/names/name_candidates.h"

#include <algorithm>
#include <unordered_set>
#include <utility>

namespace inkling {
namespace {

// Either way from the point in one scope, and in all of them together.
constexpr std::uint32_t kCandidateChunksNearby = 4;
constexpr std::uint32_t kCandidateChunksInAll = 256;
// How many of the document's spellings are looked up.
constexpr std::size_t kMostSpellingsTried = 64;

class CandidateSearch final : public ScopeSearch {
 public:
  CandidateSearch(const NameIndex& index, const NameQuestion& question,
                  const std::function<bool(std::string_view)>& accepts, std::size_t limit)
      : index_(index),
        events_(index.events()),
        question_(question),
        accepts_(accepts),
        limit_(limit) {}

  NameCandidates run() && {
    Resolver& resolver = index_.resolver();
    if (question_.owner) {
      resolver.search_members(*question_.owner, *this);
    } else if (question_.is_rooted) {
      look_in(kTopScope, kNoSpot);
    } else {
      resolver.search_outward(question_.point, *this);
    }
    if (has_skipped_) try_spellings();
    if (!question_.owner) {
      for (const NameId name : resolver.builtin_names()) try_name(name);
    }
    return std::move(found_);
  }

  bool look_in(Spot container, Spot point) override {
    if (container != kTopScope && index_.near().is_definition(container)) {
      try_name(events_[index_.near().next_in_path(container)].name);
      return found_.is_cut;
    }
    for (const Spot binder : binders_near(container, point)) try_name(events_[binder].name);
    return found_.is_cut || chunks_read_ > kCandidateChunksInAll;
  }

 private:
  // Those before the point, the nearest first, and then those after it.
  std::vector<Spot> binders_near(Spot container, Spot point) {
    const Spot first = container == kTopScope ? 0 : container;
    const Spot last = events_.close_of(container);
    const Spot middle = point == kNoSpot ? first : point;
    const std::uint32_t from =
        chunk_of(middle) - std::min(chunk_of(middle) - chunk_of(first), kCandidateChunksNearby);
    const std::uint32_t all = std::min(chunk_of(last) + 1, events_.chunk_count());
    const std::uint32_t to = std::min(all, chunk_of(middle) + kCandidateChunksNearby + 1);
    chunks_read_ += to - from;
    has_skipped_ |= from > chunk_of(first) || to < all || chunks_read_ > kCandidateChunksInAll;
    std::vector<Spot> spots;
    for (std::uint32_t chunk = from; chunk < to; ++chunk) {
      for (const EventChunk::Binder& binder : events_.chunk(chunk).binders) {
        const Spot spot = spot_at(chunk, binder.event);
        if (spot >= first && spot < last && binder.key >= kFirstSpeltName &&
            index_.near().container_of(spot) == container) {
          spots.push_back(spot);
        }
      }
    }
    std::ranges::sort(spots);
    std::reverse(spots.begin(), std::ranges::lower_bound(spots, middle));
    return spots;
  }

  void try_spellings() {
    const NameTable& table = index_.table();
    std::size_t tried = 0;
    const auto goes_on_after = [&](NameId name) {
      if (accepts_(table.text(name)) && !events_.chunks_with_binder(table.key(name)).empty()) {
        try_name(name);
        found_.is_cut |= ++tried == kMostSpellingsTried;
      }
      return !found_.is_cut;
    };
    if (question_.initial) {
      for (const NameId name : table.starting_with(*question_.initial)) {
        if (!goes_on_after(name)) return;
      }
      return;
    }
    NameId name = kFirstSpeltName;
    while (name < table.size() && goes_on_after(name)) ++name;
  }

  void try_name(NameId name) {
    if (name < kFirstSpeltName || found_.names.size() == limit_) return;
    if (!accepts_(index_.table().text(name)) || !tried_.insert(name).second) return;
    Resolver& resolver = index_.resolver();
    const WantedName wanted{name, question_.kinds};
    const Meaning meaning = question_.owner       ? resolver.find_member(*question_.owner, wanted)
                            : question_.is_rooted ? resolver.find_at_top(wanted)
                                                  : resolver.find_from(question_.point, wanted);
    // In a kind that ignores case, only the definition's own spelling is offered.
    const bool is_own_spelling =
        meaning.is == Meaning::Is::kDefined
            ? events_[meaning.target].name == name
            : meaning.is_found() && resolver.builtin_names()[meaning.target] == name;
    if (is_own_spelling) found_.names.push_back({name, meaning});
    found_.is_cut |= found_.names.size() == limit_;
  }

  const NameIndex& index_;
  const EventList& events_;
  const NameQuestion& question_;
  const std::function<bool(std::string_view)>& accepts_;
  const std::size_t limit_;

  std::unordered_set<NameId> tried_;
  std::uint32_t chunks_read_ = 0;
  bool has_skipped_ = false;
  NameCandidates found_;
};

}  // namespace

NameCandidates find_name_candidates(const NameIndex& index, const NameQuestion& question,
                                    const std::function<bool(std::string_view)>& accepts,
                                    std::size_t limit) {
  return CandidateSearch(index, question, accepts, limit).run();
}

}  // namespace inkling
