#include "core/parser/reparse.h"

#include <algorithm>
#include <cassert>
#include <utility>

#include "core/parser/tree/tree_walk.h"

namespace inkling {
namespace {

// The most tokens that are parsed between two looks at the clock.
constexpr std::uint32_t kSliceTokens = 4096;
// How often the search for one repair may be paused. Each time it starts again.
constexpr int kMaxPausesOfRepair = 32;

// The region that says what the names on top of the stack are.
RegionId naming_region(const SyntaxTables& tables, std::span<const SyntaxStateId> stack) {
  const std::vector<Region>& regions = tables.grammar().regions;
  for (auto frame = stack.rbegin(); tables.has_regions() && frame != stack.rend(); ++frame) {
    for (RegionId id = tables.state(*frame).region; id != kNoRegion; id = regions[id].parent) {
      if (regions[id].marks.has_any(kNamingMarks)) return id;
    }
  }
  return kNoRegion;
}

// Whether tokens have the same roles and marks on top of either stack.
bool give_same_roles(const SyntaxTables& tables, std::span<const SyntaxStateId> one,
                     std::span<const SyntaxStateId> other) {
  if (naming_region(tables, one) != naming_region(tables, other)) return false;
  const auto has_role = [&](SyntaxStateId resume) {
    const SyntaxState& call = tables.state(resume);
    return call.role || tables.rules()[call.callee].has_left_role;
  };
  const auto in_one = std::ranges::find_if(one, has_role);
  const auto in_other = std::ranges::find_if(other, has_role);
  if (in_one == one.end() || in_other == other.end())
    return in_one == one.end() && in_other == other.end();
  // A left operand's class depends on what follows it.
  return tables.state(*in_one).role && tables.state(*in_one).role == tables.state(*in_other).role;
}

// An operator can give a class to its whole left operand. This gives the first token whose role
// can depend on the tokens from `token` on.
std::uint32_t start_of_left_operands(const SyntaxTables& tables, const SpanList& spans,
                                     std::uint32_t token) {
  if (!tables.has_left_roles() || token == 0) return token;
  TreeWalk walk(tables, spans, spans.holding(token - 1).index);
  walk.find_starts();
  for (const OpenNode& node : walk.open_nodes()) {
    if (tables.rules()[node.call->callee].has_left_role) return node.start;
  }
  return walk.position();
}

// Sorts the ranges, joins those that touch, and drops the empty ones.
void join_ranges(std::vector<SyntaxRange>& ranges) {
  std::ranges::sort(ranges, {}, &SyntaxRange::start);
  std::vector<SyntaxRange> joined;
  for (const SyntaxRange range : ranges) {
    if (!joined.empty() && range.start <= joined.back().end) {
      joined.back().end = std::max(joined.back().end, range.end);
    } else if (!range.empty()) {
      joined.push_back(range);
    }
  }
  ranges = std::move(joined);
}

}  // namespace

std::uint32_t first_to_look_at(const SyntaxTables& tables, std::uint32_t token) {
  return token - std::min(token, tables.guard_reach() - 1);
}

Reparse::Reparse(PredictionCache& cache, const SpanList& old, Change edit,
                 std::vector<SyntaxRange> incomplete, std::uint32_t token_count,
                 const ParseOptions& options)
    : cache_(cache),
      old_(old),
      edit_{first_to_look_at(cache.tables(), edit.start), edit.old_end, edit.new_end},
      incomplete_(std::move(incomplete)),
      token_count_(token_count),
      span_tokens_(std::clamp(options.span_tokens, 1U, kSliceTokens)),
      careful_repairs_(options.careful_repairs),
      first_misread_(options.first_misread),
      work_(options.base_work + options.work_per_token * token_count),
      window_(cache.cues()),
      machine_(cache, window_, work_),
      footholds_(machine_, cache, window_) {}

bool Reparse::advance(const KindSource& kinds, Deadline deadline) {
  window_.bind(kinds);
  do {
    if (unmended_) {
      recover_with_care(deadline);
      continue;
    }
    if (!limit_) {
      if (machine_.position() >= stop_) return true;
      if (reuse()) continue;
      limit_ = std::min(choose_limit(), stop_);
    }
    if (is_skipping_) {
      repair_ = footholds_.skip_on(*limit_);
      end_span(false);
      continue;
    }
    switch (machine_.run(std::min(*limit_, machine_.position() + kSliceTokens), deadline)) {
      case ParseMachine::Halt::kAtLimit:
        if (machine_.position() == *limit_) end_span(false);
        break;
      case ParseMachine::Halt::kAccepted:
        end_span(true);
        break;
      case ParseMachine::Halt::kStuck:
        recover();
        break;
      case ParseMachine::Halt::kPaused:
        return false;
    }
  } while (!is_done_ && !deadline.has_passed());
  return is_done_;
}

std::optional<std::uint32_t> Reparse::old_position(std::uint32_t position) const {
  if (position >= edit_.new_end) return position - edit_.new_end + edit_.old_end;
  if (position <= edit_.start) return position;
  return std::nullopt;
}

// A span ends where an old one starts if it can, but none is left very short or very long.
std::uint32_t Reparse::choose_limit() const {
  const std::uint32_t position = machine_.position();
  const std::uint32_t least = position + span_tokens_ / 4 + 1;
  std::uint32_t boundary = UINT32_MAX;
  if (least <= edit_.start) boundary = old_.starting_from(least).before.tokens;
  if (boundary > edit_.start) {
    const SpanList::Entry next = old_.starting_from(*old_position(std::max(least, edit_.new_end)));
    boundary =
        next.item != nullptr ? next.before.tokens - edit_.old_end + edit_.new_end : UINT32_MAX;
  }
  const bool is_near = boundary >= least && boundary <= position + span_tokens_ + span_tokens_ / 2;
  return is_near ? boundary : position + span_tokens_;
}

bool Reparse::reuse() {
  const std::optional<std::uint32_t> position = old_position(machine_.position());
  if (old_.empty() || !position) return false;
  // Several spans start at one token where a repair inserts before it. Each is used once.
  const auto last_run = std::ranges::find_if(pieces_.rbegin(), pieces_.rend(), [&](const Piece& p) {
    return !p.built || p.start < machine_.position();
  });
  const std::size_t unused = last_run != pieces_.rend() ? last_run->last : 0;
  for (SpanList::Entry span = old_.starting_from(*position);
       span.item != nullptr && span.before.tokens == *position; span = old_.at(span.index + 1)) {
    const bool starts_alike =
        span.item->entry == machine_.state() && span.item->is_sequel() == is_skipping_;
    if (span.index >= unused && starts_alike && reuse_from(span)) return true;
  }
  return false;
}

std::uint32_t Reparse::tokens_before_incomplete() const {
  const std::uint32_t position = machine_.position();
  std::uint32_t tokens = UINT32_MAX;
  for (const SyntaxRange marked : incomplete_) {
    if (marked.end <= position || marked.empty()) continue;
    tokens = std::min(tokens, std::max(marked.start, position) - position);
  }
  return tokens;
}

// How many tokens from here on a span may have looked at, and still be right.
std::uint32_t Reparse::tokens_before_change() const {
  const std::uint32_t position = machine_.position();
  return (position >= edit_.new_end ? stop_ : std::min(edit_.start, stop_)) - position;
}

// Recovery looks back, as far as the repair before it. So of the repairs in a run that starts at
// `first`, only the first one can depend on what came before the run.
bool Reparse::first_repair_holds(const SpanList::Entry& first,
                                 const SpanList::Entry& repaired) const {
  const Repair& repair = *repaired.item->repair;
  const bool stayed_in_run = repaired.before.tokens + repair.text_start >= 0;
  if (reach() == 0) {
    return stayed_in_run || (first.index > 0 && old_.at(first.index - 1).item->repair);
  }
  const std::uint32_t error_token =
      machine_.position() + repaired.before.tokens + repair.error.token;
  return stayed_in_run && reach() + kRepairWindow <= error_token;
}

bool Reparse::reuse_from(const SpanList::Entry& first) {
  const std::uint32_t unchanged = tokens_before_change();
  const std::uint32_t complete = tokens_before_incomplete();
  if (first.item->totals.looked > unchanged || first.item->totals.tokens > complete) return false;

  const std::span<const SyntaxStateId> stack = machine_.stack();
  const std::vector<SyntaxStateId> old_stack = old_.frames_before(first.index, first.before.pushes);
  work_.spend(old_stack.size() / 4);
  const auto same_frames = static_cast<std::size_t>(
      std::mismatch(stack.rbegin(), stack.rend(), old_stack.rbegin(), old_stack.rend()).first -
      stack.rbegin());
  const std::uint32_t careful_left = careful_repairs_ - std::min(careful_repairs_, repair_count_);
  const auto is_too_far = [&](const SpanSum& run) {
    const bool has_wrong_effort =
        run.careful > careful_left || (run.hasty > 0 && run.careful < careful_left);
    return run.looked > unchanged || run.tokens > complete || run.consulted > same_frames ||
           has_wrong_effort || stack.size() + run.peak > kMaxDocumentDepth;
  };
  std::size_t last = old_.find_from(first.index, is_too_far).index;
  const SpanList::Entry repaired = old_.next_repair(first.index);
  if (repaired.index < last && !first_repair_holds(first, repaired)) last = repaired.index;
  if (last == first.index) return false;

  add_run(first.index, last,
          !give_same_roles(cache_.tables(), stack.first(stack.size() - same_frames),
                           std::span(old_stack).first(old_stack.size() - same_frames)));
  return true;
}

void Reparse::add_run(std::size_t first, std::size_t last, bool is_recoloured) {
  const std::uint32_t start = machine_.position();
  const SpanSum run = old_.sum_of_run(first, last);
  const Span& last_span = *old_.at(last - 1).item;
  pieces_.push_back({.first = first, .last = last, .start = start, .is_recoloured = is_recoloured});
  set_reach_of_last_run();
  machine_.move_to(last_span.exit, start + run.tokens, run.pops,
                   old_.frames_before(last, run.pushes));
  is_done_ = last_span.accepts;
  is_skipping_ = last_span.skips_on();
  repair_count_ += run.careful + run.hasty;
  if (repair_count_ > kMaxRepairs) throw ParseLimitHit{};
}

void Reparse::set_reach_of_last_run() {
  Piece& piece = pieces_.back();
  const SpanSum run = old_.sum_of_run(piece.first, piece.last);
  if (run.repairs == 0) {
    const std::uint32_t before = pieces_.size() > 1 ? pieces_[pieces_.size() - 2].reach : 0;
    piece.reach = std::max(before, piece.start + run.predicted);
    return;
  }
  const SpanSum tail = old_.last_repair(piece.last).before;
  piece.reach = tail.spans == 0 ? 0 : piece.start + run.tokens - tail.tokens + tail.predicted;
}

void Reparse::end_span(bool accepts) {
  const std::uint32_t start = machine_.span_start();
  Span span =
      repair_ ? machine_.end_span(accepts, std::move(repair_->repair), std::move(repair_->basis))
              : machine_.end_span(accepts);
  const std::uint32_t new_reach = repair_ ? 0 : std::max(reach(), start + span.totals.predicted);
  is_skipping_ = span.skips_on();
  pieces_.push_back({.built = std::move(span), .start = start, .reach = new_reach});
  limit_.reset();
  repair_.reset();
  is_done_ = accepts;
}

// Takes spans back until no decision since the last repair has looked at `token`.
void Reparse::rewind(std::uint32_t token) {
  machine_.move_to(machine_.span_entry(), machine_.span_start(), 0, {});
  while (reach() > token) {
    Piece& piece = pieces_.back();
    const Span& span = piece.built ? *piece.built : *old_.at(--piece.last).item;
    machine_.move_to(span.entry, machine_.position() - span.totals.tokens, span.totals.pushes,
                     span.popped());
    if (piece.first == piece.last) {
      pieces_.pop_back();
    } else {
      set_reach_of_last_run();
    }
  }
}

EarlierSpans Reparse::earlier_spans() const {
  // How many spans of the current piece have been given.
  return [this, piece = pieces_.rbegin(), given = std::size_t{0}]() mutable -> const Span* {
    if (piece == pieces_.rend()) return nullptr;
    const Span* span = piece->built ? &*piece->built : old_.at(piece->last - 1 - given).item;
    if (span->repair) return nullptr;
    if (piece->built || ++given == piece->last - piece->first) {
      ++piece;
      given = 0;
    }
    return span;
  };
}

void Reparse::recover() {
  // A repair that does not get past its error could only be tried again and again.
  if (repair_) throw ParseLimitHit{};
  const std::uint32_t error_token = machine_.position();
  const bool is_misread = first_misread_ <= error_token && error_token < token_count_;
  if (!is_misread && ++repair_count_ > kMaxRepairs) throw ParseLimitHit{};
  if (!is_misread && repair_count_ <= careful_repairs_) {
    unmended_ = {.token = error_token};
    return;
  }
  // The machine may have left some nodes in search of a place for the token.
  machine_.restart_span();
  machine_.run(error_token);
  repair_ = footholds_.repair_in_haste();
  if (is_misread) repair_->repair.effort = Repair::Effort::kMisread;
  end_span(false);
}

// Chooses a repair, and parses again from the first decision that it could change.
void Reparse::recover_with_care(Deadline deadline) {
  const std::uint32_t error_token = unmended_->token;
  rewind(std::max(error_token, kRepairWindow) - kRepairWindow);
  work_.pause_after(unmended_->pauses < kMaxPausesOfRepair ? deadline : Deadline::never());
  try {
    repair_ = choose_repair(machine_, error_token, earlier_spans(), cache_, window_, work_);
  } catch (const SearchPaused&) {
    ++unmended_->pauses;
  }
  work_.pause_after(Deadline::never());
  if (!repair_) return;
  unmended_.reset();
  if (repair_->basis.has_whole_stack) rewind(repair_->position);
  assert(machine_.position() <= repair_->position && repair_->position <= error_token);
  const Repair& repair = repair_->repair;
  if (repair.stops) {
    window_.stop(repair_->position, cache_.tables().stop_kind());
    limit_ = repair_->position + 1;
    return;
  }
  if (repair.resume == kNoSyntaxState) {
    window_.splice(repair_->position, repair.skipped, repair.inserted);
  }
  limit_ = repair_->position + static_cast<std::uint32_t>(repair.inserted.size());
}

SyntaxErrors Reparse::errors(std::size_t limit) const {
  SyntaxErrors errors;
  for (const Piece& piece : pieces_) {
    if (piece.built) {
      collect_error(*piece.built, piece.start, limit, errors);
    } else {
      old_.collect_errors(piece.first, piece.last, piece.start, limit, errors);
    }
  }
  return errors;
}

// The edit, and each piece that does not stand for just what the old list had there. An empty range
// marks where old spans are gone.
std::vector<SyntaxRange> Reparse::changed_pieces() const {
  std::vector<SyntaxRange> changed = {SyntaxRange{edit_.start, edit_.new_end}};
  bool is_in_step = true;
  std::size_t next_old = 0;
  for (std::size_t i = 0; i < pieces_.size(); ++i) {
    const Piece& piece = pieces_[i];
    const std::uint32_t end = i + 1 < pieces_.size() ? pieces_[i + 1].start : token_count_;
    if (!piece.built) {
      is_in_step = !piece.is_recoloured;
      if (piece.first != next_old) changed.push_back({piece.start, piece.start});
    } else if (is_in_step) {
      // The span is as it was if it is the next old one, clear of the edit.
      const SpanList::Entry old = old_.at(next_old);
      is_in_step = (end <= edit_.start || piece.start >= edit_.new_end) && old.item != nullptr &&
                   old.before.tokens == old_position(piece.start) &&
                   old.item->has_same_nodes(*piece.built);
    }
    next_old = piece.built ? next_old + 1 : piece.last;
    if (is_in_step) continue;
    if (changed.back().end != piece.start) changed.push_back({piece.start, end});
    changed.back().end = end;
  }
  return changed;
}

ParseReport Reparse::commit(SpanList& spans) {
  ParseReport report{.changed_roles = changed_pieces()};
  report.changed_regions = {std::ranges::min(report.changed_roles, {}, &SyntaxRange::start).start,
                            std::ranges::max(report.changed_roles, {}, &SyntaxRange::end).end};
  if (!cache_.tables().has_roles() && !cache_.tables().has_regions()) {
    report.changed_roles = {SyntaxRange{edit_.start, edit_.new_end}};
  }
  std::size_t gap_end = spans.size();
  for (std::size_t end = pieces_.size();;) {
    std::size_t first = end;
    while (first > 0 && pieces_[first - 1].built) --first;
    std::vector<Span> built;
    built.reserve(end - first);
    for (Piece& piece : std::span(pieces_).subspan(first, end - first)) {
      report.nodes_built += piece.built->totals.nodes;
      built.push_back(std::move(*piece.built));
    }
    spans.replace(first == 0 ? 0 : pieces_[first - 1].last, gap_end, std::move(built));
    if (first == 0) break;
    end = first - 1;
    gap_end = pieces_[end].first;
  }
  assert(spans.total().tokens <= token_count_ && spans.at(spans.size() - 1).item->accepts);
  report.nodes_reused = spans.total().nodes - report.nodes_built;

  for (SyntaxRange& range : report.changed_roles)
    range.start = start_of_left_operands(cache_.tables(), spans, range.start);
  join_ranges(report.changed_roles);
  return report;
}

std::optional<std::vector<KindId>> Reparse::expected_at(const KindSource& kinds,
                                                        const NextToken& next,
                                                        std::uint32_t repaired_end) {
  const std::uint32_t token = next.position;
  window_.bind(kinds);
  const SpanList::Entry span = token == 0 ? old_.at(0) : old_.holding(token - 1);
  if (span.item == nullptr) return std::nullopt;
  // A repair counts only if its error lies before the token, wherever the repair itself lies.
  std::size_t kept = span.index + (span.item->repair ? 1 : 0);
  for (SpanList::Entry repaired = old_.last_repair(kept); repaired.item != nullptr;
       repaired = old_.last_repair(kept)) {
    const Repair& repair = *repaired.item->repair;
    if (repair.is_sequel() ||
        old_.at(repaired.index).before.tokens + repair.error.token < repaired_end)
      break;
    kept = repaired.index;
  }
  // Text that recovery gave up on says nothing about what could stand in it.
  const bool gives_up = span.item->skips_on() || span.item->exit == cache_.tables().accept();
  if (kept > span.index && gives_up) return std::nullopt;
  if (kept > 0) add_run(0, kept, false);
  const std::uint32_t settled = first_to_look_at(cache_.tables(), token);
  rewind(settled);
  machine_.approach(settled);

  CallStack calls = machine_.calls();
  Lookahead readings;
  readings.start(cache_.dfa(), cache_.dfa().start_recognizer(machine_.state(), 0));
  std::uint32_t position = machine_.position();
  for (; position < settled; ++position) {
    if (!readings.fits(window_.at(position), calls)) return std::nullopt;
  }
  return kinds_that_can_be(next, kinds, position, readings, calls);
}

}  // namespace inkling
