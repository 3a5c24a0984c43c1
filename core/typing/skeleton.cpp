#include "core/typing/skeleton.h"

#include <algorithm>
#include <cstddef>
#include <span>
#include <string_view>
#include <utility>

#include "core/analysis/keyword_blocks.h"
#include "core/analysis/words.h"
#include "core/text/utf8.h"
#include "core/tokenizer/token.h"

namespace inkling {
namespace {

constexpr std::size_t kMostBones = 32;
constexpr int kMostSkeletonSteps = 2000;
// How many rules deep a construct is spelled out.
constexpr int kDeepestInlining = 3;

using Bones = std::vector<Bone>;

bool is_layout_bone(const Bone& bone) {
  return bone.is == Bone::Is::kToken && is_layout_kind(bone.kind);
}
bool is_written_bone(const Bone& bone) {
  return bone.is == Bone::Is::kToken && !is_layout_kind(bone.kind);
}

class SkeletonBuilder {
 public:
  SkeletonBuilder(const SyntaxTables& tables, const Constructs& constructs, RuleId rule)
      : tables_(tables), grammar_(tables.grammar()), constructs_(constructs), rule_(rule) {}

  Bones build(KindId keyword, const std::vector<const Expr*>& parts) {
    bones_ = {{.kind = keyword}};
    add_all(parts, 0, true);
    if (steps_left_ < 0) return {};
    drop_needless_stops();
    if (bones_.size() > kMostBones) return {};
    for (std::size_t at = 1; at < bones_.size(); ++at) settle_stop(at);
    return is_worth_offering() ? std::move(bones_) : Bones();
  }

 private:
  // Spelling out. `is_last` says that the construct can end after the part.

  void add_all(const std::vector<const Expr*>& parts, int depth, bool is_last) {
    std::size_t needed = parts.size();
    while (needed > 0 && constructs_.can_be_empty(*parts[needed - 1])) --needed;
    for (std::size_t at = 0; at < parts.size(); ++at) {
      add(*parts[at], depth, is_last && at + 1 >= needed);
    }
  }

  void add(const Expr& expr, int depth, bool is_last) {
    if (--steps_left_ < 0) return;
    std::vector<const Expr*> parts;
    parts.reserve(expr.parts.size());
    for (const Expr& part : expr.parts) parts.push_back(&part);
    if (expr.op == Expr::Op::kSequence) return add_all(parts, depth, is_last);
    if (const Expr& lone = innermost(expr); lone.op == Expr::Op::kToken && !lone.kinds.empty()) {
      const KindId kind = lone.kinds.front();
      const bool is_needed = !constructs_.can_be_empty(expr);
      if (kind == kEndOfInputKind || (is_layout_kind(kind) && !is_needed)) return;
      if (is_layout_kind(kind) || (grammar_.tokens[kind].special && lone.kinds.size() == 1)) {
        if (is_needed) bones_.push_back({.kind = kind});
        return;
      }
    }
    const bool is_spelled_out = !expr.stands_for_name && !constructs_.can_be_empty(expr) &&
                                (expr.op == Expr::Op::kChoice ? add_choice(parts, depth, is_last)
                                                              : expr.op == Expr::Op::kRule &&
                                                                    add_rule(expr, depth, is_last));
    if (!is_spelled_out) bones_.push_back({.is = Bone::Is::kStop, .expr = &expr});
  }

  bool add_choice(const std::vector<const Expr*>& choices, int depth, bool is_last) {
    const auto adds_block = [&](const Expr* choice) { return add_block(*choice, depth, true); };
    if (std::ranges::any_of(choices, adds_block)) return true;
    // One of several words or signs is for the user to choose.
    return add_if(*choices.front(), depth, is_last, [&](std::span<const Bone> added) {
      return added.size() > 1 ||
             std::ranges::any_of(added, [&](const Bone& bone) { return is_separator(bone); });
    });
  }

  bool add_rule(const Expr& call, int depth, bool is_last) {
    const std::vector<Alternative>& alternatives = grammar_.rules[call.rule].alternatives;
    if (depth == kDeepestInlining || tables_.rules()[call.rule].operators != kNoSyntaxState) {
      return false;
    }
    if (alternatives.size() == 1) {
      return add_if(alternatives[0].body, depth + 1, is_last, [](std::span<const Bone> added) {
        return !std::ranges::all_of(added, [](const Bone& bone) { return bone.expr != nullptr; });
      });
    }
    // In `while (x) statement`, the statement is most often a block.
    const bool takes_braces = is_last && text_of(last_needed()) == ")";
    return std::ranges::any_of(alternatives, [&](const Alternative& alternative) {
      return add_block(alternative.body, depth + 1, takes_braces);
    });
  }

  bool add_block(const Expr& expr, int depth, bool takes_braces) {
    const bool may_indent = grammar_.layout == Layout::kIndent && is_written_bone(last_needed());
    if (!takes_braces && !may_indent) return false;
    return add_if(expr, depth, false, [&](std::span<const Bone> added) {
      const auto first = std::ranges::find_if(
          added, [&](const Bone& bone) { return !is_optional(bone) && bone.kind != kNewlineKind; });
      if (added.end() - first < 3) return false;
      return first->kind == kIndentKind || (takes_braces && text_of(*first) == "{");
    });
  }

  template <typename Test>
  bool add_if(const Expr& expr, int depth, bool is_last, Test test) {
    const std::size_t size = bones_.size();
    add(expr, depth, is_last);
    if (test(std::span<const Bone>(bones_).subspan(size))) return true;
    bones_.resize(size);
    return false;
  }

  // Choosing the stops.

  // An optional part gets a stop only where there would be none: in brackets, or as a body.
  void drop_needless_stops() {
    Bones kept;
    for (std::size_t at = 0; at < bones_.size();) {
      std::size_t end = at;
      while (end < bones_.size() && is_optional(bones_[end])) ++end;
      if (end == at) {
        kept.push_back(bones_[at++]);
        continue;
      }
      const auto run = std::span(bones_).subspan(at, end - at);
      auto stop = std::ranges::find_if(run, [&](const Bone& bone) { return is_list(*bone.expr); });
      if (stop == run.end()) stop = run.begin();
      const auto index = static_cast<std::size_t>(&*stop - bones_.data());
      if (is_enclosed(at, end) || is_body(index, at, end)) kept.push_back(*stop);
      at = end;
    }
    bones_ = std::move(kept);
  }

  void settle_stop(std::size_t at) {
    Bone& bone = bones_[at];
    if (bone.is != Bone::Is::kStop) return;
    if (is_body(at, at, at + 1)) {
      bone.is = Bone::Is::kBody;
    } else if (!is_optional(bone)) {
      bone.placeholder = name_of(*bone.expr);
    }
  }

  // These two ask about the bones around [first, end).
  bool is_enclosed(std::size_t first, std::size_t end) const {
    const Bone* next = shown_from(end);
    if (next == nullptr) return false;
    // The clauses of `for (;;)` each get one.
    const std::string_view before = text_of(shown_before(first));
    const std::string_view after = text_of(*next);
    return std::ranges::any_of(grammar_.brackets, [&](const BracketPair& pair) {
      return (before == pair.open || before == ";") && (after == pair.close || after == ";");
    });
  }

  bool is_body(std::size_t stop, std::size_t first, std::size_t end) const {
    if (bones_[first - 1].kind == kIndentKind) return true;
    const Bone* next = shown_from(end);
    const Expr& expr = *bones_[stop].expr;
    const Bone& previous = shown_before(first);
    // As in `"elseif" expr "then" statement*`.
    if (next == nullptr)
      return first > 1 && is_word(previous) && is_list(expr) && holds_construct(expr);
    if (text_of(*next) != "}" && !is_word(*next)) return false;
    const bool ends_construct =
        std::all_of(next + 1, bones_.data() + bones_.size(), [&](auto& bone) {
          return is_optional(bone) || is_layout_bone(bone) || is_separator(bone);
        });
    if (is_list(expr)) return ends_construct || holds_construct(expr);
    if (text_of(previous) == "{") return ends_construct;
    return next == &bones_.back() && is_word(previous) && holds_construct(expr);
  }

  bool is_worth_offering() const {
    const auto adds_structure = [&](const Bone& bone) {
      return bone.is == Bone::Is::kBody || (is_written_bone(bone) && !is_separator(bone));
    };
    return std::any_of(bones_.begin() + 1, bones_.end(), adds_structure) &&
           std::ranges::any_of(bones_, [](const Bone& bone) { return bone.expr != nullptr; });
  }

  // Facts about bones and parts.

  const Bone& last_needed() const {
    return *std::find_if(bones_.rbegin(), bones_.rend(),
                         [&](const Bone& bone) { return !is_optional(bone); });
  }
  const Bone& shown_before(std::size_t at) const {
    while (is_layout_bone(bones_[at - 1])) --at;
    return bones_[at - 1];
  }
  const Bone* shown_from(std::size_t at) const {
    while (at < bones_.size() && is_layout_bone(bones_[at])) ++at;
    return at < bones_.size() ? &bones_[at] : nullptr;
  }

  std::string_view text_of(const Bone& bone) const {
    return is_written_bone(bone) ? grammar_.tokens[bone.kind].special->text : std::string_view();
  }
  bool is_optional(const Bone& bone) const {
    return bone.expr != nullptr && constructs_.can_be_empty(*bone.expr);
  }
  bool is_word(const Bone& bone) const {
    return is_written_bone(bone) && is_keyword(grammar_, bone.kind);
  }
  bool is_separator(const Bone& bone) const { return text_of(bone) == ";" || text_of(bone) == ","; }

  static const Expr& innermost(const Expr& expr) {
    const Expr* inner = &expr;
    while (inner->parts.size() == 1) inner = inner->parts.data();
    return *inner;
  }

  // It starts with a repeat, as `statement* last_statement?` does.
  bool is_list(const Expr& expr, int depth = 0) const {
    if (expr.op == Expr::Op::kStar || expr.op == Expr::Op::kPlus) return true;
    if (expr.op != Expr::Op::kRule) return !expr.parts.empty() && is_list(expr.parts[0], depth);
    const std::vector<Alternative>& alternatives = grammar_.rules[expr.rule].alternatives;
    return constructs_.can_be_empty(expr) ||
           (depth < kDeepestInlining && alternatives.size() == 1 &&
            is_list(alternatives[0].body, depth + 1));
  }

  // Whether the construct can nest in it.
  bool holds_construct(const Expr& expr) const {
    std::vector<bool> is_seen(grammar_.rules.size());
    for (std::vector<const Expr*> pending = {&expr}; !pending.empty() && !is_seen[rule_];) {
      const Expr& next = *pending.back();
      pending.pop_back();
      for (const Expr& part : next.parts) pending.push_back(&part);
      if (next.op != Expr::Op::kRule || is_seen[next.rule]) continue;
      is_seen[next.rule] = true;
      for (const Alternative& alternative : grammar_.rules[next.rule].alternatives) {
        pending.push_back(&alternative.body);
      }
    }
    return is_seen[rule_];
  }

  std::string name_of(const Expr& expr) const {
    if (expr.op == Expr::Op::kRule) return grammar_.rules[expr.rule].name;
    if (expr.op == Expr::Op::kToken && !expr.kinds.empty()) {
      const TokenRule& token = grammar_.tokens[expr.kinds.front()];
      if (token.special) return token.special->text;
      std::string name = token.name;
      std::ranges::transform(name, name.begin(), to_ascii_lower);
      return name;
    }
    // A word says more than a sign.
    std::string name;
    for (const Expr& part : expr.parts) {
      if (constructs_.can_be_empty(part)) continue;
      std::string other = name_of(part);
      if (leading_word_size(other) > 0) return other;
      if (name.empty()) name = std::move(other);
    }
    return name;
  }

  const SyntaxTables& tables_;
  const Grammar& grammar_;
  const Constructs& constructs_;
  const RuleId rule_;
  int steps_left_ = kMostSkeletonSteps;
  Bones bones_;
};

}  // namespace

std::vector<Bone> skeleton_of(const SyntaxTables& tables, const Constructs& constructs,
                              KindId keyword, const Construct& construct) {
  return SkeletonBuilder(tables, constructs, construct.rule).build(keyword, construct.parts);
}

}  // namespace inkling
