// One parse of the input, given the spans from before an edit. The new parse is a list of *pieces*:
// each is a span that was just built, or a run of old spans that is taken over as it is.
//
//   old spans   [ A ][ B ][ C ][ D ][ E ][ F ]      An edit falls in C, and a decision near the end
//   edit                    ^                       of B has looked that far ahead.
//   pieces      [ A ][ B'][ C' ][ D   E   F ]
//
// A looked at no edited token, so it is taken over. B and C are built again. Where D started, the
// machine is in D's entry state with the frames that D consulted, so one search through the sums of
// the old list finds the longest run that is still right: D, E and F.
//
// A repair can change decisions that were already made. So at an error, pieces are taken back until
// no decision in them has looked at the tokens that recovery may change: see `rewind`.
//
// The old list is left alone until `commit`, so a parse can be dropped at any point.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "core/parser/parser.h"
#include "core/parser/recover/footholds.h"
#include "core/parser/recover/next_token.h"
#include "core/parser/recover/recovery.h"
#include "core/parser/run/parse_machine.h"
#include "core/parser/tree/span.h"

namespace inkling {

// The first token before which a guard can look at `token`.
std::uint32_t first_to_look_at(const SyntaxTables& tables, std::uint32_t token);

// Any member may throw `ParseLimitHit`, after which the object is of no more use.
class Reparse {
 public:
  // `edit` leads from the tokens of `old` to the `token_count` new ones. No span that holds one of
  // the `incomplete` new tokens is reused.
  Reparse(PredictionCache& cache, const SpanList& old, Change edit,
          std::vector<SyntaxRange> incomplete, std::uint32_t token_count,
          const ParseOptions& options);
  Reparse(const Reparse&) = delete;
  Reparse& operator=(const Reparse&) = delete;

  // Makes `advance` finish at this token, with the errors before it.
  void stop_at(std::uint32_t token) { stop_ = token; }
  // Whether it has finished.
  bool advance(const KindSource& kinds, Deadline deadline);
  // These need it finished. `spans` is the old list.
  SyntaxErrors errors(std::size_t limit) const;
  ParseReport commit(SpanList& spans);

  // Instead of `advance`, with no edit: see `Parser::expected_at`. The repairs of errors before the
  // token `repaired_end` count.
  std::optional<std::vector<KindId>> expected_at(const KindSource& kinds, const NextToken& next,
                                                 std::uint32_t repaired_end);

 private:
  // A new span, or else the old ones [first, last).
  struct Piece {
    std::optional<Span> built;
    std::size_t first = 0;
    std::size_t last = 0;
    std::uint32_t start = 0;
    // The end of the tokens that decisions have looked at since the last repair, up to the end of
    // this piece. It is 0 just after a repair.
    std::uint32_t reach = 0;
    // The old spans now lie in nodes that may give them another class.
    bool is_recoloured = false;
  };

  // An error whose repair is being searched for.
  struct Unmended {
    std::uint32_t token = 0;
    int pauses = 0;
  };

  std::uint32_t reach() const { return pieces_.empty() ? 0 : pieces_.back().reach; }
  std::optional<std::uint32_t> old_position(std::uint32_t position) const;
  std::uint32_t choose_limit() const;
  bool reuse();
  bool reuse_from(const SpanList::Entry& first);
  std::uint32_t tokens_before_change() const;
  std::uint32_t tokens_before_incomplete() const;
  bool first_repair_holds(const SpanList::Entry& first, const SpanList::Entry& repaired) const;
  void add_run(std::size_t first, std::size_t last, bool is_recoloured);
  void set_reach_of_last_run();
  void end_span(bool accepts);
  void rewind(std::uint32_t token);
  EarlierSpans earlier_spans() const;
  void recover();
  void recover_with_care(Deadline deadline);
  std::vector<SyntaxRange> changed_pieces() const;

  PredictionCache& cache_;
  const SpanList& old_;
  const Change edit_;
  const std::vector<SyntaxRange> incomplete_;
  const std::uint32_t token_count_;
  const std::uint32_t span_tokens_;
  const std::uint32_t careful_repairs_;
  const std::uint32_t first_misread_;
  WorkBudget work_;
  KindWindow window_;
  ParseMachine machine_;
  Footholds footholds_;

  std::vector<Piece> pieces_;
  // Sequels and those among misread tokens aside.
  std::uint32_t repair_count_ = 0;
  // The last piece ends in a repair that skips on.
  bool is_skipping_ = false;
  // Where the span under way ends, if there is one, and the repair that it ends with.
  std::optional<std::uint32_t> limit_;
  std::optional<ChosenRepair> repair_;
  std::optional<Unmended> unmended_;
  std::uint32_t stop_ = UINT32_MAX;
  bool is_done_ = false;
};

}  // namespace inkling
