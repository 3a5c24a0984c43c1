// Marks and the directives for names, as they are written.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "core/grammar/marks.h"
#include "core/grammar/source.h"

namespace inkling {

struct Name {
  std::string text;
  Place place;
};

// `ref entity | type`
struct MarkDeclaration {
  MarkId id = MarkId::kNone;
  Name word;
  std::vector<Name> kinds;
  std::string text;
  Place text_place;
  std::string other_text;
  // `space before` has only the first, and `space after` only the second.
  bool is_before = true;
  bool is_after = true;

  bool is_style() const { return kStyleMarks.has(id); }
};

inline bool has_name_marks(const std::vector<MarkDeclaration>& marks) {
  return !std::ranges::all_of(marks, &MarkDeclaration::is_style);
}

// `%mark RULE#Label/SYMBOL [marks] @class`
struct OutsideMarks {
  Name rule;
  std::optional<Name> alternative;
  std::optional<Name> symbol;
  bool symbol_is_literal = false;
  std::vector<MarkDeclaration> marks;
  std::optional<TokenClass> role;
};

struct KindDeclaration {
  Name name;
  std::optional<TokenClass> token_class;
  bool ignores_case = false;
  bool fades_unused = false;
  bool only_warns = false;
};

struct BuiltinDeclaration {
  Name kind;
  std::vector<std::string> names;
  std::string documentation;
};

struct QuotedDeclaration {
  Name token;
  std::string open;
  std::string close;
};

struct ShareDeclaration {
  Sharing sharing;
  Place place;
};

struct PreludeDeclaration {
  Name path;
  std::vector<std::string> stands_for;
};

struct NameDeclarations {
  std::vector<KindDeclaration> kinds;
  std::vector<BuiltinDeclaration> builtins;
  std::vector<Name> separators;
  std::vector<QuotedDeclaration> quoted;
  std::vector<Name> import_patterns;
  std::optional<ShareDeclaration> share;
  std::vector<PreludeDeclaration> preludes;
};

}  // namespace inkling
