// Many marks speak of a neighbour: `type` of the definition beside it, `member` of the use before
// it. This finds the part of the rule in which a document must be searched for that neighbour.
#include <algorithm>
#include <string>

#include "core/grammar/resolve/marked_parts.h"

namespace inkling {
namespace {

class MarkLinker {
 public:
  MarkLinker(Draft& draft, MarkedParts& parts)
      : reading_(draft.reading),
        rules_(draft.grammar.names),
        parts_(parts),
        trusts_rules_(reading_.has_every_rule() && !reading_.sources.has_errors()),
        sees_other_languages_(
            !draft.declared.names.import_patterns.empty() ||
            (draft.declared.names.share && !draft.declared.names.share->sharing.languages.empty())),
        before_(parts.size()) {}

  void link() {
    for (const BuiltinName& builtin : rules_.builtins) defined_ |= only_kind(builtin.kind);
    for (RegionId id = 1; id < parts_.size(); ++id) {
      const Region& region = parts_[id].region;
      all_.add(region.marks);
      if (region.marks.has(MarkId::kDef)) defined_ |= region.kinds;
      note_what_precedes_children(id);
    }
    // Another language may define any kind.
    if (sees_other_languages_) defined_ = kAllNameKinds;
    for (RegionId id = 1; id < parts_.size(); ++id) {
      if (parts_[id].written == nullptr) continue;
      for (const MarkDeclaration& mark : *parts_[id].written) link(id, mark);
    }
    if (all_.has_any({MarkId::kMember, MarkId::kWithin, MarkId::kMembers})) set_asides();
  }

 private:
  RegionId parent_of(RegionId id) const { return parts_[id].region.parent; }

  void report(const MarkDeclaration& mark, const std::string& complaint) {
    if (trusts_rules_) reading_.error(mark.word.place, in_quotes(mark.word.text) + complaint);
  }

  void note_what_precedes_children(RegionId id) {
    if (!parts_[id].is_sequence()) return;
    Before before;
    for (const RegionId child : parts_[id].children) {
      before_[child] = before;
      before.yield.add(parts_[child].yield);
      before.sibling = child;
    }
  }

  // The innermost sequence around `id` for which `holds` is true of the child that leads to `id`.
  template <typename Predicate>
  RegionId innermost_sequence(RegionId id, Predicate holds) const {
    for (; !parts_[id].is_rule(); id = parent_of(id)) {
      if (parts_[parent_of(id)].is_sequence() && holds(id)) return parent_of(id);
    }
    return kNoRegion;
  }

  RegionId alternative_of(RegionId id) const {
    while (!parts_[id].is_rule() && !parts_[parent_of(id)].is_rule()) id = parent_of(id);
    return id;
  }

  bool is_left_operand(RegionId id) const {
    const MarkedPart& part = parts_[id];
    return part.is(Expr::Op::kRule) && part.expr->rule == part.rule &&
           parts_[alternative_of(id)].children.front() == id;
  }

  bool has_left_operand(RegionId id) const {
    return !parts_[id].children.empty() && is_left_operand(parts_[id].children.front());
  }

  // A left operand has been read by the time that its alternative is chosen.
  RegionId anchor(RegionId id, MarkId as) {
    if (has_left_operand(id)) id = parent_of(id);
    parts_[id].region.marks.add(as);
    return id;
  }

  void link(RegionId id, const MarkDeclaration& mark) {
    if (mark.is_style()) return;
    if (is_left_operand(id) || has_left_operand(id)) {
      return report(mark, " cannot cover a left operand; mark what follows it, or its own rule");
    }
    // clang-format off
    switch (mark.id) {
      case MarkId::kDef: link_definition(id, mark); break;
      case MarkId::kRef: check_use(id, mark); break;
      case MarkId::kMember: check_use(id, mark); link_member(id); break;
      case MarkId::kWithin: link_within(id, mark); break;
      case MarkId::kMembers: link_members(id, mark); break;
      case MarkId::kType: case MarkId::kExtends: link_to_definition(id, mark); break;
      case MarkId::kOpen: expect_use(id, mark); break;
      case MarkId::kAfter: link_after(id); break;
      case MarkId::kAlias: link_alias(id, mark); break;
      case MarkId::kImport: link_import(id, mark); break;
      case MarkId::kFrom: link_from(id, mark); break;
      case MarkId::kPackage: link_package(id, mark); break;
      case MarkId::kExport: case MarkId::kPrivate: link_visibility(id, mark); break;
      default: break;
    }
    // clang-format on
  }

  void expect_name(RegionId id, const MarkDeclaration& mark) {
    if (!parts_[id].yield.has_name) report(mark, " is on something that holds no name");
  }

  void expect_use(RegionId id, const MarkDeclaration& mark) {
    if (!parts_[id].yield.has_use) report(mark, " is on something that holds no 'ref'");
  }

  void link_definition(RegionId id, const MarkDeclaration& mark) {
    expect_name(id, mark);
    const Region& region = parts_[id].region;
    if (!mark.text.empty() && !parts_[id].is(Expr::Op::kToken)) {
      report(mark, " with a fixed name stands on one token");
    }
    const bool is_ordered = region.marks.has_any({MarkId::kAfter, MarkId::kOrdered});
    (is_ordered ? rules_.ordered_kinds : rules_.whole_scope_kinds) |= region.kinds;
  }

  void link_package(RegionId id, const MarkDeclaration& mark) {
    link_definition(id, mark);
    rules_.owner_kinds |= parts_[id].region.kinds;
  }

  void link_import(RegionId id, const MarkDeclaration& mark) {
    expect_name(id, mark);
    const Expr* expr = parts_[id].expr;
    const bool is_bare =
        parts_[id].is(Expr::Op::kToken) && std::ranges::none_of(expr->kinds, [&](KindId kind) {
          return rules_.tokens[kind].is_string || !rules_.tokens[kind].open.empty();
        });
    if (is_bare || parts_[id].yield.has_separator) parts_[id].region.marks.add(MarkId::kHasPath);
  }

  void link_from(RegionId id, const MarkDeclaration& mark) {
    link_import(id, mark);
    const RegionId alternative = alternative_of(id);
    if (!parts_[alternative].yield.has_use || !all_.has(MarkId::kUse)) {
      return report(mark,
                    " needs a 'use' in its alternative; to bring in every name, write 'import'");
    }
    anchor(alternative, MarkId::kSource);
  }

  void link_visibility(RegionId id, const MarkDeclaration& mark) {
    const Yield& yield = parts_[id].yield;
    const MarkSet marks = parts_[id].region.marks;
    if (!yield.has_marked_name) {
      parts_[id].region.marks.add(MarkId::kModifier);
    } else if (mark.id == MarkId::kPrivate && marks.has_any(kNamingMarks) &&
               !marks.has(MarkId::kDef)) {
      report(mark, " is for definitions; what is imported stays in the file without it");
    } else if (marks.has_any(kUseMarks) && !marks.has_any({MarkId::kUse, MarkId::kOpen})) {
      report(mark, " needs 'use' or 'open' beside a use");
    }
  }

  void check_use(RegionId id, const MarkDeclaration& mark) {
    expect_name(id, mark);
    Region& region = parts_[id].region;
    if (parts_[id].yield.has_separator) region.marks.add(MarkId::kHasPath);
    const Expr* expr = parts_[id].expr;
    if (expr != nullptr && expr->role && (expr->role->modifiers & kDefinitionModifier) != 0) {
      region.marks.add(MarkId::kDefinesFree);
    }
    for (std::size_t kind = 0; kind < rules_.kinds.size(); ++kind) {
      if ((region.kinds & only_kind(kind)) != 0) rules_.kinds[kind].rivals |= region.kinds;
    }
    if ((region.kinds & defined_) != 0 || region.marks.has(MarkId::kOptional)) return;
    report(mark, " can never be satisfied: no 'def' or %builtin has the kind " +
                     in_quotes(mark.kinds.front().text));
  }

  void link_after(RegionId id) {
    RegionId holder = id;
    while (!parts_[holder].is_rule()) {
      holder = parent_of(holder);
      if (parts_[holder].is(Expr::Op::kSequence) || parts_[holder].is(Expr::Op::kChoice)) break;
    }
    parts_[holder].region.marks.add(MarkId::kHolder);
    parts_[id].region.holder = holder;
  }

  bool follows_use(RegionId id) const {
    return innermost_sequence(id, [&](RegionId at) { return before_[at].yield.has_use; }) != 0;
  }

  bool follows_separator(RegionId id) const {
    const MarkedPart& previous = parts_[before_[id].sibling];
    return previous.is(Expr::Op::kToken) && !previous.expr->kinds.empty() &&
           rules_.tokens[previous.expr->kinds.front()].is_separator;
  }

  // In `NAME[member] "=" expr ("," NAME[member] "=" expr)*`, the second is like the first.
  void link_member(RegionId id) {
    bool is_listed = last_within_taker_ == alternative_of(id);
    for (RegionId at = id; at != kNoRegion; at = parent_of(at)) {
      is_listed |= parts_[at].region.marks.has(MarkId::kWithin);
    }
    if (follows_separator(id)) parts_[id].region.marks.add(MarkId::kAfterSeparator);
    if (follows_use(id) && (!is_listed || follows_separator(id))) {
      parts_[id].region.chain = anchor(alternative_of(id), MarkId::kChain);
      return;
    }
    parts_[id].region.marks.add(MarkId::kTakesWithin);
    last_within_taker_ = alternative_of(id);
  }

  void link_within(RegionId id, const MarkDeclaration& mark) {
    if (!mark.text.empty()) return;
    if (!follows_use(id)) return report(mark, " needs a use before it, or a name in quotes");
    parts_[id].region.chain = anchor(alternative_of(id), MarkId::kChain);
  }

  void tie(RegionId id, RegionId sequence, MarkId mark) {
    const RegionId anchored = anchor(sequence, MarkId::kTie);
    parts_[id].region.tie = anchored;
    parts_[anchored].region.tied.add(mark);
    for (const RegionId child : parts_[sequence].children) {
      rules_.owner_kinds |= parts_[child].yield.defines;
    }
  }

  void link_members(RegionId id, const MarkDeclaration& mark) {
    RegionId sequence =
        innermost_sequence(id, [&](RegionId at) { return before_[at].yield.defines != 0; });
    if (sequence == kNoRegion) {
      sequence = innermost_sequence(id, [&](RegionId at) { return before_[at].yield.has_use; });
      rules_.has_extensions = true;
    }
    if (sequence == kNoRegion) return report(mark, " needs a definition or a use before it");
    tie(id, sequence, mark.id);
  }

  void link_to_definition(RegionId id, const MarkDeclaration& mark) {
    expect_use(id, mark);
    const RegionId sequence = innermost_sequence(id, [&](RegionId at) {
      return std::ranges::any_of(parts_[parent_of(at)].children, [&](RegionId other) {
        return other != at && parts_[other].yield.defines != 0;
      });
    });
    if (sequence == kNoRegion) return report(mark, " needs a definition in its alternative");
    tie(id, sequence, mark.id);
  }

  // The parts inside one have the ids that follow its own.
  RegionId find_inside(RegionId id, MarkId mark) const {
    for (RegionId at = id + 1; at < parts_.size() && parent_of(at) >= id; ++at) {
      if (parts_[at].region.marks.has(mark)) return at;
    }
    return kNoRegion;
  }

  void link_alias(RegionId id, const MarkDeclaration& mark) {
    const auto aliased_in = [&](RegionId part) {
      const RegionId use = find_inside(part, MarkId::kUse);
      return use != kNoRegion ? use : find_inside(part, MarkId::kImport);
    };
    const RegionId sequence =
        innermost_sequence(id, [&](RegionId at) { return aliased_in(parent_of(at)) != kNoRegion; });
    if (sequence == kNoRegion) {
      return report(mark, " needs a 'use' or an 'import' in its alternative");
    }
    tie(aliased_in(sequence), sequence, MarkId::kUse);
  }

  // Asides are what stands in brackets, and what other rules add after an alternative's own use.
  void set_asides() {
    std::vector<bool> follows_own_use(parts_.size());
    for (RegionId id = 1; id < parts_.size(); ++id) {
      MarkedPart& part = parts_[id];
      const RegionId sibling = before_[id].sibling;
      follows_own_use[id] = follows_own_use[parent_of(id)] || follows_own_use[sibling] ||
                            parts_[sibling].region.marks.has_any(kUseMarks);
      const bool is_bracketed = part.expr == nullptr && !part.is_rule();
      const bool is_added = follows_own_use[id] && part.is(Expr::Op::kRule) &&
                            part.region.kinds == 0 && part.yield.defines == 0;
      if (part.yield.has_marked_name && (is_bracketed || is_added)) {
        part.region.marks.add(MarkId::kAside);
      }
    }
  }

  // What precedes a part in its own sequence.
  struct Before {
    Yield yield;
    RegionId sibling = kNoRegion;
  };

  Reading& reading_;
  NameRules& rules_;
  MarkedParts& parts_;
  // After another mistake, what seems to be missing may only be misspelt.
  const bool trusts_rules_;
  const bool sees_other_languages_;
  std::vector<Before> before_;
  MarkSet all_;
  NameKinds defined_ = 0;
  RegionId last_within_taker_ = kNoRegion;
};

}  // namespace

void link_marks(Draft& draft, MarkedParts& parts) {
  MarkLinker(draft, parts).link();
}

}  // namespace inkling
