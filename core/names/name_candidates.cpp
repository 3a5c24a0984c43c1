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
      : resolver_(index.resolver()), question_(question), accepts_(accepts), limit_(limit) {}

  NameCandidates run() && {
    if (question_.owner) {
      resolver_.search_members(*question_.owner, *this);
    } else if (question_.is_rooted) {
      resolver_.search_top(*this);
    } else {
      resolver_.search_outward(question_.point, *this);
    }
    for (const Resolver* file : skipped_) try_spellings(*file);
    if (!question_.owner) {
      for (const BuiltinName& builtin : resolver_.grammar().names.builtins) try_name(builtin.text);
    }
    return std::move(found_);
  }

  bool look_in(Resolver& file, Spot container, Spot point) override {
    if (container != kTopScope && file.near().is_definition(container)) {
      try_name(file.text_of(file.near().next_in_path(container)));
      return found_.is_cut;
    }
    for (const Spot binder : binders_near(file, container, point)) try_name(file.text_of(binder));
    // What was not read of this file is made up for by its spellings.
    found_.is_cut |=
        chunks_read_ > kCandidateChunksInAll && resolver_.grammar().names.links_files();
    return found_.is_cut || chunks_read_ > kCandidateChunksInAll;
  }

  bool wants(const FileSummary& summary) override { return summary.lists(accepts_); }

 private:
  // Those before the point, the nearest first, and then those after it.
  std::vector<Spot> binders_near(const Resolver& file, Spot container, Spot point) {
    const EventList& events = file.events();
    const Spot first = container == kTopScope ? 0 : container;
    const Spot last = events.close_of(container);
    const Spot middle = point == kNoSpot ? first : point;
    const std::uint32_t from =
        chunk_of(middle) - std::min(chunk_of(middle) - chunk_of(first), kCandidateChunksNearby);
    const std::uint32_t all = std::min(chunk_of(last) + 1, events.chunk_count());
    const std::uint32_t to = std::min(all, chunk_of(middle) + kCandidateChunksNearby + 1);
    chunks_read_ += to - from;
    const bool skips = from > chunk_of(first) || to < all || chunks_read_ > kCandidateChunksInAll;
    if (skips && std::ranges::count(skipped_, &file) == 0) skipped_.push_back(&file);
    std::vector<Spot> spots;
    for (std::uint32_t chunk = from; chunk < to; ++chunk) {
      for (const EventChunk::Binder& binder : events.chunk(chunk).binders) {
        const Spot spot = spot_at(chunk, binder.event);
        if (spot >= first && spot < last && binder.key >= kFirstSpeltName &&
            file.near().container_of(spot) == container) {
          spots.push_back(spot);
        }
      }
    }
    std::ranges::sort(spots);
    std::reverse(spots.begin(), std::ranges::lower_bound(spots, middle));
    return spots;
  }

  void try_spellings(const Resolver& file) {
    const NameTable& table = file.table();
    const EventList& events = file.events();
    std::size_t tried = 0;
    const auto goes_on_after = [&](NameId name) {
      if (accepts_(table.text(name)) && !events.chunks_with_binder(table.key(name)).empty()) {
        try_name(table.text(name));
        found_.is_cut |= ++tried == kMostSpellingsTried;
      }
      return !found_.is_cut;
    };
    const auto first_from = [&](NameId name) {
      return question_.initial ? table.next_starting_with(*question_.initial, name) : name;
    };
    NameId name = first_from(kFirstSpeltName);
    while (name < table.size() && goes_on_after(name)) name = first_from(name + 1);
  }

  void try_name(std::string_view text) {
    if (text.empty() || found_.names.size() == limit_) return;
    if (!accepts_(text) || !tried_.insert(text).second) return;
    const SoughtName sought = resolver_.sought(text, question_.kinds);
    const Meaning meaning = question_.owner       ? resolver_.find_member(*question_.owner, sought)
                            : question_.is_rooted ? resolver_.find_at_top(sought)
                                                  : resolver_.find_from(question_.point, sought);
    // In a kind that ignores case, only the definition's own spelling is offered.
    const Resolver& file = resolver_.file_of(meaning);
    const bool is_own_spelling =
        meaning.is == Meaning::Is::kDefined
            ? file.text_of(meaning.target) == text
            : meaning.is_found() && file.grammar().names.builtins[meaning.target].text == text;
    if (is_own_spelling) found_.names.push_back({std::string(text), meaning});
    found_.is_cut |= found_.names.size() == limit_;
  }

  Resolver& resolver_;
  const NameQuestion& question_;
  const std::function<bool(std::string_view)>& accepts_;
  const std::size_t limit_;

  std::unordered_set<std::string_view> tried_;
  std::uint32_t chunks_read_ = 0;
  // The files that were not read in full.
  std::vector<const Resolver*> skipped_;
  NameCandidates found_;
};

}  // namespace

NameCandidates find_name_candidates(const NameIndex& index, const NameQuestion& question,
                                    const std::function<bool(std::string_view)>& accepts,
                                    std::size_t limit) {
  return CandidateSearch(index, question, accepts, limit).run();
}

}  // namespace inkling
