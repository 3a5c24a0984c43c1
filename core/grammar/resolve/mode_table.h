// A grammar's modes by name, with their parents and delimiters.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/grammar/declare/declarations.h"
#include "core/grammar/declare/reading.h"

namespace inkling {

class ModeTable {
 public:
  // Fills `grammar.modes`, but for their rules.
  ModeTable(Reading& reading, const Declarations& declared, Grammar& grammar);

  // These give the first mode for a name that is not known. `resolve` also reports it.
  ModeId id_of(std::string_view name) const;
  ModeId resolve(const Name& name);

  // The mode, then those that it inherits from, nearest first.
  std::vector<ModeId> lineage(ModeId mode) const;

 private:
  void declare(const Name& name);
  void set_parent(ModeId mode, const Name& parent);
  void set_delimiters(const Declarations& declared);

  Reading& reading_;
  std::vector<Mode>& modes_;
  std::map<std::string, ModeId, std::less<>> ids_;
  std::vector<std::optional<ModeId>> parents_;
};

}  // namespace inkling
