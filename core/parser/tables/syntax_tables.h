// A grammar's syntax rules as one graph of states, which the parser runs and the tree replays.
// It is immutable, and building it is linear in the grammar: whatever depends on a kind of token is
// left to the lazy `PredictionCache`.
//
// A left-recursive rule becomes `operand (operator)*`, as in ANTLR. Each operator starts by
// wrapping the node so far, and a call in last place passes a precedence that limits the loop.
#pragma once

#include <bit>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "core/grammar/grammar.h"
#include "core/parser/tables/keywords.h"

namespace inkling {

using SyntaxStateId = std::uint32_t;
inline constexpr SyntaxStateId kNoSyntaxState = UINT32_MAX;

struct SyntaxBranch {
  SyntaxStateId target = 0;
  // It runs a loop's body again. Every path through it consumes a token.
  bool repeats = false;
  // For an operator: it is open to calls of this precedence or less.
  std::uint32_t precedence = UINT32_MAX;
  // It passes by a repeat or an optional part.
  bool skips = false;
};

struct KindSet {
  // Both are sorted. `as_names` are the %soft specials that match only by being read as names.
  std::vector<KindId> kinds;
  std::vector<KindId> as_names;
  // It matches what is not in `kinds`, the end of input aside.
  bool negated = false;

  bool holds_end() const { return !negated && !kinds.empty() && kinds[0] == kEndOfInputKind; }
};

// What a kind is to recovery. An earlier one is likelier to be what was left out, and less likely
// to unbalance what follows.
enum class Punctuation : std::uint8_t {
  kSeparator,
  kCloser,  // A closing bracket, or a word such as `end`.
  kNone,
  kShortSpecial,
  kLongSpecial,
  kOpener
};

struct SyntaxState {
  enum class Op : std::uint8_t {
    kMatch,      // Consume a token of `set`.
    kCall,       // Push `next`, which is a kResume, and go to `entry`.
    kResume,     // Where a call returns to. The parser's stack holds these.
    kChoice,     // Take one of the branches, as `precedence` allows.
    kOperators,  // The loop of a left-recursive rule: its operators, then the exit.
    kWrap,       // The node so far is one of `callee`, and becomes the first child of a new one.
    kGuard,      // Go on only if the guard `index` holds.
    kRemark,     // The node so far gets the remark `index`.
    kReturn,
    kAccept,
  };

  Op op = Op::kReturn;
  // The end of the rule can be reached from here without a token: if guards allow, and whatever
  // they say.
  bool nullable = false;
  bool always_nullable = false;
  // kCall, kResume: the last operand of an operator, a call of the rule to itself.
  bool is_operand = false;
  // kMatch, kCall: as in `Expr`.
  bool stands_for_name = false;
  // The rule that it belongs to.
  RuleId rule = 0;
  // kCall, kResume, kWrap
  RuleId callee = 0;
  // kMatch, kResume, kWrap (for the left operand)
  std::optional<TokenClass> role;
  SyntaxStateId next = kNoSyntaxState;
  // kCall
  SyntaxStateId entry = kNoSyntaxState;
  // Higher than the rank of every state that this one reaches without a token or a return.
  std::uint32_t rank = 0;
  // kMatch
  std::uint32_t set = 0;
  // kGuard, kRemark
  std::uint32_t index = 0;
  // kChoice, kOperators
  std::uint32_t first_branch = 0;
  std::uint32_t branch_count = 0;
  std::uint32_t precedence = 0;
  // kResume: the kChoice that stands for the callee's kOperators under this call's precedence.
  // That kChoice: the kOperators.
  SyntaxStateId loop = kNoSyntaxState;
  // The innermost one of its rule that it lies in.
  RegionId region = kNoRegion;
  // What it was made from: a symbol, a choice or a repeat. Null for the rule as a whole. A kMatch
  // for neighbouring alternatives has the token of the first.
  const Expr* part = nullptr;

  // How many bits it takes to say which branch was taken.
  int choice_bits() const { return static_cast<int>(std::bit_width(branch_count - 1)); }
  bool defines() const { return role && (role->modifiers & kDefinitionModifier) != 0; }
};

class SyntaxTables {
 public:
  struct Rule {
    SyntaxStateId entry = 0;
    SyntaxStateId exit = 0;
    // Its kOperators, if it is left-recursive.
    SyntaxStateId operators = kNoSyntaxState;
    // One of its operators gives the left operand a class.
    bool has_left_role = false;
    // The kResume states of the calls that it makes.
    std::vector<SyntaxStateId> resumes;
  };

  explicit SyntaxTables(std::shared_ptr<const Grammar> grammar);

  const Grammar& grammar() const { return *grammar_; }

  // The root calls the start rule and accepts. It belongs to an extra rule after the grammar's.
  SyntaxStateId root() const { return rules_.back().entry; }
  SyntaxStateId accept() const { return rules_.back().exit; }
  std::size_t state_count() const { return states_.size(); }
  const SyntaxState& state(SyntaxStateId id) const { return states_[id]; }
  SyntaxStateId id_of(const SyntaxState& state) const {
    return static_cast<SyntaxStateId>(&state - states_.data());
  }
  // Where the parse goes on after this kResume, or `kNoSyntaxState` if its rule just ends.
  SyntaxStateId rest_after(SyntaxStateId resume) const { return rests_[resume]; }
  std::span<const Rule> rules() const { return rules_; }
  std::span<const SyntaxBranch> branches(const SyntaxState& choice) const {
    return {branches_.data() + choice.first_branch, choice.branch_count};
  }
  // The states that lead straight to this one. A call leads to its entry and its kResume.
  std::span<const SyntaxStateId> predecessors(SyntaxStateId id) const {
    return {predecessors_.data() + first_predecessor_[id],
            predecessors_.data() + first_predecessor_[id + 1]};
  }
  // Whether any token can have a `Role`.
  bool has_roles() const { return has_roles_; }
  bool has_regions() const { return grammar_->regions.size() > 1; }
  bool has_left_roles() const { return has_left_roles_; }
  bool has_definitions() const { return has_definitions_; }
  // For each state, whether its rule can end with no token, or with EOF alone if `through_end`.
  // `holds` says which guards do.
  std::vector<bool> states_that_can_end(const std::vector<bool>& holds, bool through_end) const;

  // Those that some state tests.
  std::span<const std::uint32_t> guards() const { return guards_; }
  bool has_guards() const { return !guards_.empty(); }
  // One past the grammar's guards. It holds before a token that is in the text, and starts each
  // alternative that is an error, so that no completion or repair leads into one.
  std::uint32_t written_guard() const {
    return static_cast<std::uint32_t>(grammar_->guards.size());
  }
  // The most tokens that a guard looks at, and whether any looks between them.
  std::uint32_t guard_reach() const { return guard_reach_; }
  bool sees_spacing() const { return sees_spacing_; }

  // One past the grammar's kinds. It matches no token, and stands for "the parse ends here".
  KindId stop_kind() const { return static_cast<KindId>(grammar_->tokens.size()); }
  bool is_end(KindId kind) const { return kind == kEndOfInputKind || kind == stop_kind(); }
  const KindSet& set(const SyntaxState& match) const { return sets_[match.set]; }
  bool matches(const SyntaxState& match, KindId kind) const;
  // Every kMatch for which `matches` holds.
  std::vector<SyntaxStateId> matchers(KindId kind) const;
  // The first kind that the syntax rules cannot tell from this one.
  KindId twin(KindId kind) const { return twins_[kind]; }
  Punctuation punctuation(KindId kind) const { return punctuation_[kind]; }
  // All kinds, in the order of their punctuation.
  std::span<const KindId> likeliest_kinds() const { return likeliest_kinds_; }
  bool ends_item(KindId kind) const { return punctuation(kind) <= Punctuation::kCloser; }
  // 1 for an opening bracket, -1 for a closer, else 0.
  int nesting(KindId kind) const {
    if (punctuation(kind) == Punctuation::kOpener) return 1;
    return punctuation(kind) == Punctuation::kCloser ? -1 : 0;
  }
  const Keywords& keywords() const { return keywords_; }

 private:
  friend class SyntaxCompiler;
  friend class EmptyLoopRemover;

  // These two are in syntax_compiler.cpp. The second says whether it changed the graph.
  void compile_rules();
  bool remove_empty_loops();

  void list_guards();
  void link_predecessors();
  void mark_nullable();
  void rank_states();
  void list_rests();
  void index_matchers();
  void find_twins();
  bool closes_a_body(SyntaxStateId match) const;
  void classify_punctuation();

  std::shared_ptr<const Grammar> grammar_;
  Keywords keywords_;
  std::vector<SyntaxState> states_;
  std::vector<SyntaxStateId> rests_;
  std::vector<SyntaxBranch> branches_;
  std::vector<KindSet> sets_;
  std::vector<Rule> rules_;
  std::vector<SyntaxStateId> predecessors_;
  std::vector<std::uint32_t> first_predecessor_;
  std::vector<std::vector<SyntaxStateId>> matchers_;
  std::vector<SyntaxStateId> negated_matchers_;
  std::vector<KindId> twins_;
  std::vector<Punctuation> punctuation_;
  std::vector<KindId> likeliest_kinds_;
  std::vector<std::uint32_t> guards_;
  std::uint32_t guard_reach_ = 1;
  bool sees_spacing_ = false;
  bool has_roles_ = false;
  bool has_left_roles_ = false;
  bool has_definitions_ = false;
};

}  // namespace inkling
