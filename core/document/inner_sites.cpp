#include "core/document/inner_sites.h"

#include <algorithm>
#include <iterator>
#include <utility>

#include "core/text/position.h"

namespace inkling {
namespace {

std::uint32_t count_errors(const std::vector<Problem>& problems) {
  std::size_t count = 0;
  for (const Problem& problem : problems) count += problem.error_count();
  return static_cast<std::uint32_t>(count);
}

// What is left of each embedding token is its opener and its close.
void cut_out_contents(const std::vector<PlacedSite>& sites, std::vector<Highlight>& highlights) {
  auto site = sites.begin();
  for (const auto& [range, token_class] : std::exchange(highlights, {})) {
    while (site != sites.end() && site->token.start < range.start) ++site;
    if (site == sites.end() || site->token != range) {
      highlights.push_back({range, token_class});
      continue;
    }
    const Range content = site->content();
    for (const Range edge : {Range{range.start, content.start}, Range{content.end, range.end}}) {
      if (!edge.empty()) highlights.push_back({edge, token_class});
    }
  }
}

// A highlight is cut wherever the inner text is.
void add_inner_highlights(const InnerDocument& inner, Offset start, Range range,
                          std::vector<Highlight>& highlights) {
  const Range asked{range.start - std::min(range.start, start),
                    range.end - std::min(range.end, start)};
  const std::vector<TextMap::Part> parts = inner.map().parts_in(asked);
  if (parts.empty()) return;
  // An escape that holds the end counts whole.
  const Range wanted{inner.map().to_inner(asked.start), inner.map().to_inner(asked.end) + 1};
  auto first = parts.begin();
  for (const Highlight& highlight : inner.highlights(wanted)) {
    while (first != parts.end() && first->inner.end <= highlight.range.start) ++first;
    for (auto part = first; part != parts.end() && part->inner.start < highlight.range.end;
         ++part) {
      const Range shown = part->to_host(highlight.range);
      highlights.push_back({{start + shown.start, start + shown.end}, highlight.token_class});
    }
  }
}

}  // namespace

Site::Sum Site::sum() const {
  Sum sum{.bytes = gap + size, .large = size >= kLargeInnerBytes ? 1U : 0U};
  if (is_joined) return sum;
  sum.stale = inner->is_current() ? 0 : 1;
  sum.problems = static_cast<std::uint32_t>(inner->problems().size());
  sum.errors = count_errors(inner->problems());
  return sum;
}

Range InnerSites::PlacedDocument::to_host(Range range) const {
  range = inner->map().to_host(range);
  return {start + range.start, start + range.end};
}

Range InnerSites::PlacedDocument::to_inner(Range range) const {
  return {inner->map().to_inner(range.start - std::min(range.start, start)),
          inner->map().to_inner(range.end - std::min(range.end, start))};
}

std::optional<PlacedSite> InnerSites::placed(const SumList<Site>::Entry& entry) {
  if (entry.item == nullptr) return std::nullopt;
  const Offset start = entry.before.bytes + entry.item->gap;
  return PlacedSite{*entry.item, entry.index, {start, start + entry.item->size}};
}

std::optional<PlacedSite> InnerSites::site_after(Offset offset) const {
  return placed(sites_.find([offset](const Site::Sum& sum) { return sum.bytes > offset; }));
}

std::optional<PlacedSite> InnerSites::next_site_with(std::uint32_t Site::Sum::* count,
                                                     std::size_t index) const {
  const std::uint32_t before = sites_.at(index).before.*count;
  return placed(sites_.find([=](const Site::Sum& sum) { return sum.*count > before; }));
}

std::vector<PlacedSite> InnerSites::sites_in(Range range) const {
  std::vector<PlacedSite> sites;
  for (auto site = site_after(range.start); site && site->token.start < range.end;
       site = placed(sites_.at(sites.back().index + 1))) {
    sites.push_back(std::move(*site));
  }
  return sites;
}

std::optional<PlacedSite> InnerSites::site_open_at(Offset offset) const {
  for (const Offset byte : {offset, offset - std::min(offset, 1U)}) {
    std::optional<PlacedSite> site = site_after(byte);
    if (site && site->content().start <= offset && offset <= site->content().end &&
        site->inner->map().is_open_at(offset - site->map_start())) {
      return site;
    }
  }
  return std::nullopt;
}

std::vector<InnerSites::PlacedDocument> InnerSites::documents_of(
    const std::vector<PlacedSite>& sites) const {
  std::vector<PlacedDocument> documents;
  for (const PlacedSite& site : sites) {
    if (!site.is_joined) documents.push_back({site.inner.get(), site.map_start()});
  }
  for (const std::shared_ptr<InnerDocument>& inner : joined_) {
    if (std::ranges::count(sites, inner, &Site::inner) > 0) documents.push_back({inner.get(), 0});
  }
  return documents;
}

InnerText InnerSites::text_of(PlacedDocument document, std::optional<Offset> asked) const {
  const std::shared_ptr<Document> opened = document.inner->open({host_, document.start});
  return {*opened->snapshot(),
          {{this, &document.inner->map(), document.start, asked, opened}},
          opened->language()};
}

std::optional<InnerText> InnerSites::at(Offset offset) const {
  const std::optional<PlacedSite> site = site_open_at(offset);
  if (!site) return std::nullopt;
  return text_of({site->inner.get(), site->map_start()}, offset);
}

void InnerSites::for_each(const std::function<void(const InnerText&)>& visit) const {
  for (const PlacedDocument document : documents_of(sites_in(kWholeDocument))) {
    visit(text_of(document, std::nullopt));
  }
}

bool InnerSites::is_joined_at(Offset offset) const {
  const std::optional<PlacedSite> site = site_after(offset);
  return site && site->is_joined && site->token.contains(offset);
}

bool InnerSites::can_write(Range range, std::string_view text) const {
  const std::optional<PlacedSite> site = site_open_at(range.start);
  return site && range.end <= site->content().end &&
         can_write_in_token(host_, *tokens_, *site->wrapping, range, text, site->token);
}

void InnerSites::merge_highlights(Range range, std::vector<Highlight>& highlights) const {
  const std::vector<PlacedSite> sites = sites_in(range);
  if (sites.empty()) return;
  cut_out_contents(sites, highlights);
  std::vector<Highlight> added;
  for (const auto [inner, start] : documents_of(sites)) {
    add_inner_highlights(*inner, start, range, added);
  }
  const auto start_of = [](const Highlight& highlight) { return highlight.range.start; };
  if (!joined_.empty()) std::ranges::sort(added, {}, start_of);
  const std::vector<Highlight> own = std::exchange(highlights, {});
  highlights.reserve(own.size() + added.size());
  std::ranges::merge(own, added, std::back_inserter(highlights), {}, start_of, start_of);
  std::erase_if(highlights, [&](const Highlight& found) { return !found.range.overlaps(range); });
}

Problem InnerSites::to_host(Problem problem, PlacedDocument document) const {
  problem.range = document.to_host(problem.range);
  if (problem.related) problem.related->range = document.to_host(problem.related->range);
  std::erase_if(problem.fixes,
                [&](const std::string& fix) { return !can_write(problem.range, fix); });
  if (auto& insertion = problem.insertion) {
    const Range place = document.to_host({insertion->offset, insertion->offset});
    insertion->offset = place.start;
    if (!can_write(place, insertion->text)) insertion.reset();
  }
  return problem;
}

std::vector<Problem> InnerSites::problems() const {
  std::vector<Problem> all;
  std::uint32_t errors_left = sites_.total().errors;
  // Warnings must not keep errors out.
  for (auto site = next_site_with(&Site::Sum::problems, 0);
       site && sites_.total().errors - errors_left <= kMaxProblems;
       site = next_site_with(all.size() > kMaxProblems ? &Site::Sum::errors : &Site::Sum::problems,
                             site->index + 1)) {
    errors_left -= count_errors(site->inner->problems());
    for (const Problem& problem : site->inner->problems()) {
      all.push_back(to_host(problem, {site->inner.get(), site->map_start()}));
    }
  }
  if (errors_left > 0) {
    const auto last =
        std::ranges::find(all.rbegin(), all.rend(), Severity::kError, &Problem::severity);
    last->unshown = last->error_count() + errors_left;
  }
  for (const std::shared_ptr<InnerDocument>& inner : joined_) {
    for (const Problem& problem : inner->problems())
      all.push_back(to_host(problem, {inner.get(), 0}));
  }
  return all;
}

std::vector<Hint> InnerSites::hints(Range range) const {
  std::vector<Hint> all;
  const Range touched{range.start - std::min(range.start, 1U), std::max(range.end, range.end + 1)};
  for (const PlacedDocument document : documents_of(sites_in(touched))) {
    for (Hint& hint : document.inner->hints(document.to_inner(range))) {
      hint.range = document.to_host(hint.range);
      if (hint.range.end < range.start || hint.range.start > range.end) continue;
      std::erase_if(hint.candidates,
                    [&](const std::string& text) { return !can_write(hint.range, text); });
      if (!hint.candidates.empty()) all.push_back(std::move(hint));
    }
  }
  return all;
}

// `add` is called for each document until it returns true.
template <typename Item, typename Add>
Sliced<std::vector<Item>> InnerSites::gather(Add add) const {
  return [add, documents = documents_of(sites_in(kWholeDocument)), next = std::size_t{0},
          items = std::vector<Item>()](Deadline deadline) mutable {
    while (next < documents.size() && add(documents[next], deadline, items)) {
      if (++next < documents.size() && deadline.has_passed()) break;
    }
    return next < documents.size() ? std::nullopt : std::optional(std::move(items));
  };
}

Sliced<std::vector<Fold>> InnerSites::folds() const {
  return gather<Fold>([this](PlacedDocument document, Deadline deadline, std::vector<Fold>& all) {
    const std::vector<InnerFold>* found = document.inner->folds({host_, document.start}, deadline);
    if (found == nullptr) return false;
    for (const auto& [range, is_comment] : *found) {
      const Range shown = document.to_host(range);
      all.push_back({line_of(host_, shown.start), line_of(host_, shown.end), is_comment});
    }
    return true;
  });
}

Sliced<std::vector<OutlineEntry>> InnerSites::outline() const {
  return gather<OutlineEntry>(
      [this](PlacedDocument document, Deadline deadline, std::vector<OutlineEntry>& all) {
        const auto* found = document.inner->outline({host_, document.start}, deadline);
        if (found == nullptr) return false;
        for (OutlineEntry entry : *found) {
          entry.range = document.to_host(entry.range);
          const Range name = document.to_host(entry.name_range);
          entry.name_range = {std::clamp(name.start, entry.range.start, entry.range.end),
                              std::clamp(name.end, entry.range.start, entry.range.end)};
          all.push_back(std::move(entry));
        }
        return true;
      });
}

}  // namespace inkling
