// The names that can be written at a place, by the grammar's marks. It works in half-typed code,
// and does not depend on the document's caret.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/analysis/snapshot.h"
#include "core/grammar/token_class.h"
#include "core/text/range.h"

namespace inkling {

struct VisibleName {
  std::string text;
  std::string kind;
  TokenClass token_class;
  // The name in its first definition, unless it is built in or free.
  std::optional<Range> target;
  // A built-in's `///` text.
  std::string documentation;
  // Where `target` is, if not in this document.
  std::string target_file;

  bool operator==(const VisibleName&) const = default;
};

struct VisibleNames {
  // What was typed of the name, without a quote. It ends at the offset asked about.
  Range typed;
  // Those of the wanted kinds that start with it in any case, the nearest first. After a separator,
  // they are members.
  std::vector<VisibleName> names;
  // There may be more, so ask again when more is typed.
  bool is_cut = false;
  // Whether a use can stand there at all, and whether a name can that is no use.
  bool expects_use = false;
  bool expects_other_name = false;
  // The names are members of what stands just before, as in `order.`.
  bool are_members = false;
};

VisibleNames find_visible_names(const Snapshot& snapshot, Offset offset, std::size_t limit = 200);

// How to write a name at one place: as it is, or in the quotes that it needs there. A name may need
// them for a space in it, for being a keyword, or because only a string can stand there.
class NameSpeller {
 public:
  // The name is to replace `typed`, which may be inside quotes already.
  NameSpeller(const Snapshot& snapshot, Range typed);

  std::string spell(std::string name) const;

 private:
  struct Quotes {
    KindId kind = 0;
    std::string open;
    std::string close;
  };

  bool fits(KindId kind) const;
  // If all of the text is one token.
  std::optional<KindId> kind_of(std::string_view text) const;

  const Snapshot& snapshot_;
  Token place_;
  std::optional<std::vector<KindId>> expected_;
  // Those that fit, the ones of %quoted first.
  std::vector<Quotes> quotes_;
};

}  // namespace inkling
