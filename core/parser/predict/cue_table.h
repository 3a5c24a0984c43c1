// A *cue* is all that the parser sees of a token: its kind, and which guards hold before it. With
//
//   end: ";" | %nextline
//
// a NAME that starts its line and a NAME in mid-line are two cues. Guards are judged once, as
// tokens are read, so each tier of prediction stays a table by state and cue. In a grammar with no
// guards a cue is just the kind.
//
// A kind's own number is the cue of a token that is only imagined, as by a repair: a guard holds
// before it unless the kind alone rules that out.
#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <span>
#include <vector>

#include "core/grammar/guards.h"
#include "core/parser/predict/flat_map.h"
#include "core/parser/tables/syntax_tables.h"

namespace inkling {

using CueId = KindId;

// One way for all the guards to turn out.
struct Verdicts {
  // By `SyntaxState::index`.
  std::vector<bool> holds;
  // By state: its rule can end with no token, and with none but EOF.
  std::vector<bool> can_end;
  std::vector<bool> can_end_input;

  bool bars(const SyntaxState& state) const {
    return state.op == SyntaxState::Op::kGuard && !holds[state.index];
  }
};

// Cues are numbered as they are met, and keep their numbers. No parse result holds one.
class CueTable {
 public:
  explicit CueTable(const SyntaxTables& tables);

  const SyntaxTables& tables() const { return tables_; }
  KindId kind(CueId cue) const { return cues_[cue].kind; }
  bool is_end(CueId cue) const { return tables_.is_end(kind(cue)); }
  const Verdicts& verdicts(CueId cue) const { return verdicts_[cues_[cue].verdicts]; }
  // Every guard holds.
  const Verdicts& lenient() const { return verdicts_.front(); }
  // The cue of another kind, with the same verdicts.
  CueId with_kind(CueId cue, KindId kind) { return intern(kind, cues_[cue].verdicts); }

  // There must be tokens for all of `out`, and for as far beyond as guards look.
  void of_written(std::span<const TokenAhead> tokens, std::span<CueId> out);
  // For the first of `tokens`, where nothing is known of what follows them.
  CueId of_written(std::span<const TokenAhead> tokens);
  CueId of_imagined(KindId kind, Spacing spacing);

 private:
  struct Cue {
    KindId kind = kEndOfInputKind;
    std::uint32_t verdicts = 0;
  };
  // What one written token settles by itself.
  struct FirstLook {
    bool is_made = false;
    CueId cue = 0;
    std::vector<std::uint32_t> open_guards;
    // By which of those hold.
    std::map<std::vector<bool>, CueId> cues;
  };

  std::uint32_t judge(std::span<const TokenAhead> tokens, bool is_written);
  std::uint32_t intern(const std::vector<bool>& holds);
  CueId intern(KindId kind, std::uint32_t verdicts);
  FirstLook& first_look(TokenAhead token);
  CueId look_further(FirstLook& look, std::span<const TokenAhead> tokens);

  const SyntaxTables& tables_;
  std::vector<Cue> cues_;
  FlatMap<CueId> cue_ids_;
  std::deque<Verdicts> verdicts_;
  std::map<std::vector<bool>, std::uint32_t> verdict_ids_;
  // By kind and spacing.
  std::vector<FirstLook> first_looks_;
  FlatMap<CueId> imagined_;
  std::vector<bool> outcomes_;
};

}  // namespace inkling
