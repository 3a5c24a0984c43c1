// All that the formatter knows of a language: its marks and the defaults, by parser state and by
// kind of token. Making it is linear in the grammar, and each thread keeps the latest few.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <unordered_map>
#include <utility>
#include <vector>

#include "core/format/roles.h"
#include "core/language/language.h"
#include "core/parser/tables/syntax_tables.h"

namespace inkling::formatting {

// What one side of a token wants within a line. Of two that meet, the later in this list wins.
enum class Pad : std::uint8_t {
  kAny,
  kClose,     // None, for a prefix, a suffix or a path.
  kBalanced,  // One, unless the token touches both its neighbours.
  kSpace,
  kMarkedSpace,
  kTight,  // None, inside brackets and before a separator.
  kMarkedTight,
};

inline bool is_marked(Pad pad) {
  return pad == Pad::kMarkedSpace || pad == Pad::kMarkedTight;
}

inline bool is_tight(Pad pad) {
  return pad == Pad::kClose || pad >= Pad::kTight;
}

using PartId = std::uint32_t;
inline constexpr PartId kNoPart = 0;

// A part of a rule that has a mark or a role. Its id is greater than its parent's.
struct Part {
  PartId parent = kNoPart;
  Roles roles = 0;
  StyleMarks marks;
  bool has_marks = false;
  // It is one token, and speaks only of spaces.
  bool is_simple = false;
};

struct KindStyle {
  Pad before = Pad::kAny;
  Pad after = Pad::kAny;
  // Brackets that pair up have the same number, which is not 0.
  std::uint16_t opens = 0;
  std::uint16_t closes = 0;
  bool is_separator = false;
  bool is_keyword = false;
  bool is_sign = false;
  bool is_comment = false;
  // The roles for spaces that its spelling allows. A token that is no special goes by its text.
  std::optional<Roles> sign_roles;
};

struct ModeStyle {
  bool drops_spaces = false;
  bool drops_line_ends = false;
};

class Style {
 public:
  static std::shared_ptr<const Style> of(const Language& language);

  explicit Style(const Language& language);

  const Grammar& grammar() const { return grammar_; }
  const KindStyle& kind(KindId kind) const { return kinds_[kind]; }
  const ModeStyle& mode(ModeId mode) const { return modes_[mode]; }
  const Part& part(PartId id) const { return parts_[id]; }
  // The innermost part that holds it.
  PartId part_at(SyntaxStateId state) const { return by_state_[state]; }
  PartId part_holding(const Expr& expr) const { return by_expr_.at(&expr); }
  // One state can match the tokens of several alternatives, each with marks of its own.
  PartId part_of_token(SyntaxStateId match, KindId kind) const {
    if (by_token_.empty()) return by_state_[match];
    const auto found = by_token_.find({match, kind});
    return found == by_token_.end() ? by_state_[match] : found->second;
  }

  bool has_fit() const { return has_fit_; }
  // The grammar has no %format and no mark for it, so nobody has vouched for the defaults.
  bool is_guessed() const { return is_guessed_; }
  // It has no braces and no keyword blocks, so indentation may be all that shows its structure.
  bool is_flat() const { return is_flat_; }

 private:
  using RoleMap = std::unordered_map<const Expr*, Roles>;

  void read_kinds();
  void read_modes();
  PartId add_part(PartId parent, Roles roles, const StyleMarks& marks);
  void add_parts(const Expr& expr, PartId parent, const RoleMap& roles);
  void link_tokens(const Parts& alternatives);
  void read_states(const SyntaxTables& tables, const std::vector<PartId>& by_rule);

  const Grammar& grammar_;
  std::vector<KindStyle> kinds_;
  std::vector<ModeStyle> modes_;
  std::vector<Part> parts_{1};
  std::vector<PartId> by_state_;
  std::unordered_map<const Expr*, PartId> by_expr_;
  std::map<std::pair<SyntaxStateId, KindId>, PartId> by_token_;
  // From an alternative that is one token to the next, if that is one too.
  std::unordered_map<const Expr*, const Expr*> next_token_;
  bool has_fit_ = false;
  bool is_guessed_ = true;
  bool is_flat_ = true;
};

}  // namespace inkling::formatting
