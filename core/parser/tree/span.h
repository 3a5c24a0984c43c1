// A parse is stored as a list of spans. A span is a run of about a hundred tokens, with the choices
// that the parser made there, a few bits a token. The choices and the grammar give back the nodes.
//
// A span knows nothing of its place. It records what it depends on: the state that it starts in,
// the frames at the top of the stack that it consulted, and the tokens that it looked at. Wherever
// those are the same, parsing would give the same span, so it is reused.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "core/parser/tables/syntax_tables.h"
#include "core/parser/tree/margin.h"
#include "core/parser/tree/syntax_error.h"
#include "core/text/range.h"
#include "core/text/sum_list.h"

namespace inkling {

struct RemarkCounts {
  std::uint32_t errors = 0;
  std::uint32_t warnings = 0;

  std::uint32_t of(Severity severity) const {
    return severity == Severity::kError ? errors : warnings;
  }
};

// What is known of one span or a run of them. Positions and heights count from its start.
struct SpanSum {
  std::uint32_t spans = 0;
  std::uint32_t tokens = 0;
  // The end of the tokens that prediction looked at, and of those that anything looked at. The end
  // of input counts as a token.
  std::uint32_t predicted = 0;
  std::uint32_t looked = 0;
  // It takes `pops` frames off the stack and leaves `pushes` in their place.
  std::uint32_t pops = 0;
  std::uint32_t pushes = 0;
  // How many frames of the stack it depends on, and how far it makes the stack grow.
  std::uint32_t consulted = 0;
  std::uint32_t peak = 0;
  // All of them, and those of two kinds of `Repair::Effort`.
  std::uint32_t repairs = 0;
  std::uint32_t careful = 0;
  std::uint32_t hasty = 0;
  std::uint32_t errors = 0;
  RemarkCounts remarks;
  std::uint64_t nodes = 0;

  SpanSum operator+(const SpanSum& next) const {
    const auto minus = [](std::uint32_t a, std::uint32_t b) { return a - std::min(a, b); };
    return {
        .spans = spans + next.spans,
        .tokens = tokens + next.tokens,
        .predicted = std::max(predicted, tokens + next.predicted),
        .looked = std::max(looked, tokens + next.looked),
        .pops = pops + minus(next.pops, pushes),
        .pushes = next.pushes + minus(pushes, next.pops),
        .consulted = std::max(consulted, minus(next.consulted + pops, pushes)),
        .peak = std::max(peak, minus(next.peak + pushes, pops)),
        .repairs = repairs + next.repairs,
        .careful = careful + next.careful,
        .hasty = hasty + next.hasty,
        .errors = errors + next.errors,
        .remarks = {remarks.errors + next.remarks.errors, remarks.warnings + next.remarks.warnings},
        .nodes = nodes + next.nodes};
  }
};

// What recovery saw of a token besides its kind. Most tokens have none: they stand in mid-line,
// and are spelt like no keyword.
struct Clue {
  std::int64_t token = 0;
  Margin margin = kMidLine;
  bool is_near_keyword = false;

  bool operator==(const Clue&) const = default;
};

// How a span gets past an error. It ends its span, and no later repair reaches back beyond it.
struct Repair {
  enum class Effort : std::uint8_t {
    kCareful,
    kHasty,    // Its error is one of too many.
    kMisread,  // Hasty too, for its error lies among misread tokens.
    kSequel,   // It has no error of its own, and follows one that `skips_on`.
  };

  // After the real tokens, these are matched though they are not there; then tokens are skipped;
  // then nodes are closed unfinished, and the parse goes on at `resume`.
  std::vector<KindId> inserted;
  std::uint32_t skipped = 0;
  std::uint32_t abandoned = 0;
  SyntaxStateId resume = kNoSyntaxState;
  // Instead, the start rule ends here, as it may in a grammar that need not cover its input.
  bool stops = false;
  // It found no place to go on yet. A long stretch is skipped in many spans, so that an edit in it
  // costs one of them.
  bool skips_on = false;
  Effort effort = Effort::kCareful;

  // These count from the span's start. The choice of the repair depends on the layout and the
  // spelling of the tokens [text_start, text_end), which may reach back into earlier spans.
  SyntaxError error;
  std::int64_t text_start = 0;
  std::int64_t text_end = 0;
  // In the order of their tokens.
  std::vector<Clue> clues;

  bool is_sequel() const { return effort == Effort::kSequel; }
  // The lexer has already complained of an invalid token.
  bool is_reported() const { return !stops && !is_sequel() && error.found != kInvalidKind; }

  bool operator==(const Repair&) const = default;
};

struct Span {
  SpanSum totals;
  SyntaxStateId entry = 0;
  SyntaxStateId exit = 0;
  bool accepts = false;
  // The frames popped and the frames pushed, each from the bottom up, and then the trace (trace.h).
  std::vector<std::uint32_t> words;
  std::unique_ptr<const Repair> repair;

  SpanSum sum() const { return totals; }
  std::span<const SyntaxStateId> popped() const { return {words.data(), totals.pops}; }
  std::span<const SyntaxStateId> pushed() const {
    return {words.data() + totals.pops, totals.pushes};
  }
  const std::uint32_t* trace() const { return words.data() + totals.pops + totals.pushes; }

  bool is_sequel() const { return repair && repair->is_sequel(); }
  bool skips_on() const { return repair && repair->skips_on; }
  bool has_same_nodes(const Span& other) const;
};

class SpanList : public SumList<Span> {
 public:
  // Past the last token, `item` is null.
  Entry holding(std::uint32_t token) const {
    return find([token](const SpanSum& sum) { return sum.tokens > token; });
  }
  // The first span that starts at or after `token`.
  Entry starting_from(std::uint32_t token) const;
  SpanSum sum_of_run(std::size_t first, std::size_t last) const;

  // Visits the spans that pushed the top `count` frames of the stack before span `index`, from the
  // top down. Each comes with how many of its frames are still there.
  void for_each_pusher(std::size_t index, std::uint32_t count,
                       const std::function<void(const Entry&, std::uint32_t)>& visit) const;
  // The top `count` frames of the stack before span `index`, from the bottom up.
  std::vector<SyntaxStateId> frames_before(std::size_t index, std::uint32_t count) const;

  // The first span from `first` on that ends in a repair.
  Entry next_repair(std::size_t first) const {
    return find_from(first, [](const SpanSum& sum) { return sum.repairs > 0; });
  }
  Entry last_repair(std::size_t last) const {
    return find_back(last, [](const SpanSum& sum) { return sum.repairs > 0; });
  }
  // Whether a repair has seen one of these tokens otherwise than `clue_now` gives it.
  bool has_outdated_repair(SyntaxRange tokens,
                           const std::function<Clue(std::uint32_t)>& clue_now) const;

  // Adds the errors of the spans [first, last), which start at the token `start`.
  void collect_errors(std::size_t first, std::size_t last, std::uint32_t start, std::size_t limit,
                      SyntaxErrors& errors) const;
};

// Adds the error of one span, if it has one.
void collect_error(const Span& span, std::uint32_t start, std::size_t limit, SyntaxErrors& errors);

}  // namespace inkling
