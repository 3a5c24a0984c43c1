// The kinds of name that a grammar has: those of %kind, and those that are named like a class.
#pragma once

#include <optional>
#include <vector>

#include "core/grammar/resolve/draft.h"

namespace inkling {

class NameKindTable {
 public:
  // It reads %kind and %builtin into the draft's `NameRules`.
  explicit NameKindTable(Draft& draft);

  // Each unknown one is reported.
  NameKinds resolve(const std::vector<Name>& names);

 private:
  std::optional<NameKindId> resolve(const Name& name);
  std::optional<NameKindId> add(NameKind kind, Place place);

  Reading& reading_;
  NameRules& rules_;
  // Where each is declared, if it is.
  std::vector<Place> places_;
};

// Fills `NameRules::tokens`, from the tokens' own rules, %separator and %quoted.
void settle_name_tokens(Draft& draft);

}  // namespace inkling
