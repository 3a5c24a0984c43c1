#include "core/document/embedded_texts.h"

#include <algorithm>
#include <iterator>
#include <utility>

#include "core/text/position.h"
#include "core/text/utf8.h"

namespace inkling {
namespace {

Range hull_of(Range one, Range other) {
  return {std::min(one.start, other.start), std::max(one.end, other.end)};
}

// The range after the edit, with all of the edit if that touches it.
Range moved_through(Range range, Change edit) {
  const Offset shift = edit.new_end - edit.old_end;
  if (range.end < edit.start) return range;
  if (range.start > edit.old_end) return {range.start + shift, range.end + shift};
  return {std::min(range.start, edit.start), std::max(range.end, edit.old_end) + shift};
}

// For a range that covers the edit: where it was before.
Range before_edit(Range range, Change edit) {
  return {range.start, range.end - edit.new_end + edit.old_end};
}

}  // namespace

EmbeddedTexts::EmbeddedTexts(const Text& host, InnerLanguages languages)
    : InnerSites(host),
      languages_(std::move(languages)),
      deeper_{languages_.find, languages_.depth + 1},
      edit_{0, 0, host.size()},
      changed_(Range{0, host.size()}) {}

void EmbeddedTexts::note_edit(Change edit) {
  edit_ = edit_.then(edit);
  if (changed_) changed_ = moved_through(*changed_, edit);
  note_change({edit.start, edit.new_end});
  changes_.add(edit);
}

void EmbeddedTexts::note_change(Range range) {
  changed_ = hull_of(changed_.value_or(range), range);
  search_ = nullptr;
}

bool EmbeddedTexts::is_current() const {
  return !changed_ && !has_new_caret_ && sites_.total().stale == 0 &&
         std::ranges::all_of(joined_, &InnerDocument::is_current);
}

bool EmbeddedTexts::advance(const Snapshot& host, Deadline deadline) {
  tokens_ = &host.tokens;
  const bool has_tree = host.parser != nullptr;
  if (std::exchange(had_tree_, has_tree) != has_tree) note_change({0, host_.size()});
  if (changed_) {
    if (!search_) search_ = find_embedding_tokens(host, *changed_);
    std::optional<EmbeddingTokens> found = search_(deadline);
    if (!found) return false;
    take_caret_away();
    replace_sites(host, std::move(*found));
    search_ = nullptr;
    changed_.reset();
    edit_ = {};
    has_new_caret_ = true;
  }
  if (std::exchange(has_new_caret_, false)) {
    take_caret_away();
    place_caret(host.caret);
  }
  while (const std::optional<PlacedSite> site = next_site_with(&Site::Sum::stale, 0)) {
    if (!advance_document(*site->inner, site->map_start(), deadline)) return false;
    update_sum(*site);
    if (sites_.total().stale > 0 && deadline.has_passed()) return false;
  }
  return std::ranges::all_of(joined_, [&](const std::shared_ptr<InnerDocument>& inner) {
    return inner->is_current() || advance_document(*inner, 0, deadline);
  });
}

bool EmbeddedTexts::advance_document(InnerDocument& inner, Offset start, Deadline deadline) {
  const std::optional<std::vector<Range>> changed = inner.advance({host_, start}, deadline);
  if (!changed) return false;
  for (const Range range : *changed) {
    const Range shown = inner.map().to_host(range);
    changes_.touch({start + shown.start, start + shown.end});
  }
  return true;
}

void EmbeddedTexts::update_sum(const PlacedSite& site) {
  if (!site.is_joined) sites_.replace(site.index, site.index + 1, {site});
}

void EmbeddedTexts::take_caret_away() {
  if (!caret_) return;
  const PlacedSite site = *site_open_at(*std::exchange(caret_, std::nullopt));
  site.inner->place_caret(std::nullopt);
  update_sum(site);
}

void EmbeddedTexts::place_caret(std::optional<Offset> caret) {
  const std::optional<PlacedSite> site = caret ? site_open_at(*caret) : std::nullopt;
  if (!site) return;
  caret_ = caret;
  site->inner->place_caret(site->inner->map().to_inner(*caret - site->map_start()));
  update_sum(*site);
}

// Unless it is joined, its inner document is new and empty.
std::optional<PlacedSite> EmbeddedTexts::site_for(const Language& host, EmbeddingToken token) {
  const Embedding& embedding = host.grammar().embeddings[token.embedding];
  std::shared_ptr<const Language> language = host.embedded(token.embedding);
  if (embedding.language.empty() && !token.label.empty() && languages_.find) {
    language = languages_.find(token.label);
  }
  if (!language || languages_.depth >= kMaxEmbeddingDepth) return std::nullopt;
  if (embedding.is_joined && token.wrapping.content_of(token.range).empty()) return std::nullopt;
  if (!last_wrapping_ || *last_wrapping_ != token.wrapping) {
    last_wrapping_ = std::make_shared<const Wrapping>(std::move(token.wrapping));
  }
  PlacedSite site{
      {.size = token.range.size(), .is_joined = embedding.is_joined, .wrapping = last_wrapping_}};
  site.token = token.range;
  const auto known = std::ranges::find(joined_, language, &InnerDocument::language);
  if (site.is_joined && known != joined_.end()) {
    site.inner = *known;
    return site;
  }
  site.inner = std::make_shared<InnerDocument>(std::move(language), deeper_);
  if (site.is_joined) {
    // It starts as one hole, in the text as the other sites count it.
    site.inner->rewrite({host_}, {},
                        {{Run::Kind::kHole, before_edit({0, host_.size()}, edit_).end}});
    joined_.push_back(site.inner);
  }
  return site;
}

// True if the site is the old one, which the edit has left alone or changed only inside.
bool EmbeddedTexts::take_over(PlacedSite& site, const PlacedSite& old) {
  if (site.is_joined != old.is_joined || site.inner->language() != old.inner->language() ||
      *site.wrapping != *old.wrapping) {
    return false;
  }
  const Offset shift = edit_.new_end - edit_.old_end;
  const bool is_before = old.token.end <= edit_.start && site.token == old.token;
  const bool is_after = old.token.start >= edit_.old_end &&
                        site.token == Range{old.token.start + shift, old.token.end + shift};
  // What follows a joined text depends on its last byte.
  const bool is_around = old.content().start <= edit_.start &&
                         edit_.old_end + (site.is_joined ? 1 : 0) <= old.content().end &&
                         site.token == Range{old.token.start, old.token.end + shift};
  // Whether a margin starts the text depends on what is before it.
  const bool follows_edit = !edit_.empty() && site.token.start == edit_.new_end && is_after;
  if ((!is_before && !is_after && !is_around) || (follows_edit && !site.wrapping->is_plain())) {
    return false;
  }
  site.inner = old.inner;
  return true;
}

void EmbeddedTexts::pass_edit_on(const PlacedSite& site) {
  Range range{edit_.start, edit_.new_end};
  if (!site.wrapping->is_plain()) {
    const std::uint32_t last_line = line_of(host_, range.end);
    range = {std::max(site.content().start, line_range(host_, line_of(host_, range.start)).start),
             std::min(site.content().end, line_range(host_, last_line + 1).start)};
  }
  const Offset start = site.map_start();
  const Range old = before_edit(range, edit_);
  site.inner->rewrite({host_, start}, {old.start - start, old.end - start},
                      runs_of(host_, range, *site.wrapping));
  changes_.touch(range);
}

void EmbeddedTexts::replace_sites(const Snapshot& host, EmbeddingTokens found) {
  const Range searched = before_edit(found.range, edit_);
  std::vector<PlacedSite> old = sites_in(searched);
  std::optional<PlacedSite> next = site_after(searched.end);
  const std::size_t last = next ? next->index : sites_.size();
  const std::size_t first = last - old.size();

  // All that differs for joined texts, and the site that holds the whole edit.
  std::optional<Range> differing;
  if (!edit_.empty()) differing = Range{edit_.start, edit_.new_end};
  const auto note_difference = [&](const Site& site, Range token) {
    changes_.touch(token);
    if (site.is_joined) differing = hull_of(differing.value_or(token), token);
  };
  std::optional<PlacedSite> edited;

  std::vector<Site> sites;
  Offset previous_end = sites_.at(first).before.bytes;
  const auto append = [&](PlacedSite& site) {
    site.gap = site.token.start - std::exchange(previous_end, site.token.end);
    sites.push_back(std::move(site));
  };
  for (EmbeddingToken& token : found.tokens) {
    std::optional<PlacedSite> site = site_for(host.language, std::move(token));
    if (!site) continue;
    const Offset old_end = site->token.end >= edit_.new_end && site->token.end > edit_.start
                               ? before_edit(site->token, edit_).end
                               : site->token.end;
    const auto same = std::ranges::lower_bound(
        old, old_end, {}, [](const PlacedSite& other) { return other.token.end; });
    if (same != old.end() && same->inner && take_over(*site, *same)) {
      same->inner = nullptr;
      if (same->size != site->size || site->token.overlaps({edit_.start, edit_.new_end})) {
        if (!site->is_joined) pass_edit_on(*site);
        edited = site;
      }
    } else {
      note_difference(*site, site->token);
      if (!site->is_joined) {
        site->inner->rewrite({host_, site->map_start()}, {},
                             runs_of(host_, site->content(), *site->wrapping));
      }
    }
    append(*site);
  }
  for (const PlacedSite& gone : old) {
    if (gone.inner) note_difference(gone, moved_through(gone.token, edit_));
  }
  if (next) {
    const Offset shift = edit_.new_end - edit_.old_end;
    next->token = {next->token.start + shift, next->token.end + shift};
    append(*next);
  }
  sites_.replace(first, last + (next ? 1 : 0), std::move(sites));

  if (!differing) return;
  const bool is_only_edited = edited && differing == Range{edit_.start, edit_.new_end};
  for (const std::shared_ptr<InnerDocument>& inner : joined_) {
    if (is_only_edited && edited->inner == inner) {
      pass_edit_on(*edited);
    } else {
      rejoin(*inner, *differing);
    }
  }
  std::erase_if(joined_, [](const auto& inner) { return inner->map().inner_size() == 0; });
}

// Takes a part of a joined text from the sites again. The range covers the edit.
void EmbeddedTexts::rejoin(InnerDocument& inner, Range range) {
  for (const PlacedSite& site : sites_in(range)) {
    if (site.inner.get() == &inner) range = hull_of(range, site.token);
  }
  const Range old = inner.map().with_holes(before_edit(range, edit_));
  range = {old.start, old.end + edit_.new_end - edit_.old_end};

  std::vector<Run> runs;
  Offset done = range.start;
  // A space keeps the words on both sides of a hole apart.
  const auto add_hole = [&](Offset end) {
    const bool is_apart =
        done == 0 || static_cast<std::uint8_t>(host_.piece_at(done - 1)[0]) <= ' ';
    runs.push_back({Run::Kind::kHole, end - done, is_apart ? 0U : 1U});
  };
  for (const PlacedSite& site : sites_in(range)) {
    const Range content = site.content();
    if (site.inner.get() != &inner || !content.overlaps(range)) continue;
    add_hole(content.start);
    std::ranges::copy(runs_of(host_, content, *site.wrapping), std::back_inserter(runs));
    done = content.end;
  }
  add_hole(range.end);
  inner.rewrite({host_}, old, std::move(runs));
}

std::vector<Change> EmbeddedTexts::take_changes(const Snapshot& host,
                                                const std::vector<Change>& own) {
  for (const Change change : own) {
    Offset start = change.start;
    const std::optional<PlacedSite> first = site_after(start);
    for (auto site = first ? next_site_with(&Site::Sum::large, first->index) : std::nullopt;
         site && site->content().start < change.new_end;
         site = next_site_with(&Site::Sum::large, site->index + 1)) {
      if (start < site->content().start) changes_.touch({start, site->content().start});
      start = std::max(start, site->content().end);
    }
    if (start < change.new_end) changes_.touch({start, change.new_end});
  }
  // A margin or a hole that came or went has cut the highlights beside it anew.
  ChangeList widened;
  const std::vector<Change> changes = changes_.take();
  for (const Change change : changes) widened.add(change);
  for (const Change change : changes) {
    for (const Offset edge : {change.start, change.new_end}) {
      const Range around{edge - std::min(edge, 1U), edge + 1};
      for (const Highlight& highlight : find_highlights(host, around))
        widened.touch(highlight.range);
    }
  }
  return widened.take();
}

}  // namespace inkling
