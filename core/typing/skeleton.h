// What a snippet shows of a construct: the tokens that must be written, and a stop for each part
// that the user has to choose. Optional clauses are left out.
//
//   "if" expr "then" statement* ("else" statement*)? "end"     if ‹expr› then ‹a body› end
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "core/typing/constructs.h"

namespace inkling {

struct Bone {
  enum class Is : std::uint8_t {
    kToken,  // A special or a layout token.
    kStop,
    kBody,  // A stop on lines of its own.
  };

  Is is = Is::kToken;
  KindId kind = kInvalidKind;
  // What a stop stands for, and the text that it starts with.
  const Expr* expr = nullptr;
  std::string placeholder;
};

// Empty if it would spare the user next to nothing, as `return ‹value›;` would.
std::vector<Bone> skeleton_of(const SyntaxTables& tables, const Constructs& constructs,
                              KindId keyword, const Construct& construct);

}  // namespace inkling
