// All that prediction learns about a language as it runs. Nothing that a parse keeps refers to it,
// so it can be emptied whenever no prediction is under way.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <utility>

#include "core/parser/predict/kind_reach.h"
#include "core/parser/predict/lookahead_dfa.h"
#include "core/parser/predict/step_table.h"

namespace inkling {

class PredictionCache {
 public:
  PredictionCache(std::shared_ptr<const SyntaxTables> tables, std::size_t max_bytes)
      : tables_(std::move(tables)),
        max_bytes_(max_bytes),
        cues_(*tables_),
        tiers_(std::in_place, *tables_, cues_) {}
  PredictionCache(const PredictionCache&) = delete;
  PredictionCache& operator=(const PredictionCache&) = delete;

  const SyntaxTables& tables() const { return *tables_; }
  CueTable& cues() { return cues_; }
  KindReaches& reaches() { return tiers_->reaches; }
  LookaheadDfa& dfa() { return tiers_->dfa; }
  StepTable& steps() { return tiers_->steps; }

  std::size_t bytes() const {
    return tiers_->reaches.bytes() + tiers_->first_kinds.bytes() + tiers_->dfa.bytes() +
           tiers_->steps.bytes();
  }
  // How often it has been emptied. Ids from an earlier generation are void.
  std::uint64_t generation() const { return generation_; }
  void keep_within_budget() {
    if (bytes() <= max_bytes_) return;
    tiers_.emplace(*tables_, cues_);
    ++generation_;
  }

 private:
  struct Tiers {
    Tiers(const SyntaxTables& tables, CueTable& cues)
        : reaches(tables, cues),
          first_kinds(tables),
          dfa(tables, reaches, first_kinds),
          steps(tables, reaches, dfa) {}

    KindReaches reaches;
    FirstKinds first_kinds;
    LookaheadDfa dfa;
    StepTable steps;
  };

  std::shared_ptr<const SyntaxTables> tables_;
  std::size_t max_bytes_;
  // It is never emptied, since a parse that is under way holds cues.
  CueTable cues_;
  std::optional<Tiers> tiers_;
  std::uint64_t generation_ = 0;
};

}  // namespace inkling
