// The spellings of one document's names, each stored once.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/text/unicode.h"

namespace inkling {

using NameId = std::uint32_t;

// No text has these. The first is that of a name which the parser had to make up. The others list
// the regions with those marks, as if they were definitions.
inline constexpr NameId kMissingName = 0;
inline constexpr NameId kOpenRegions = 1;
inline constexpr NameId kMembersRegions = 2;
inline constexpr NameId kImportRegions = 3;
inline constexpr NameId kPackageRegions = 4;
inline constexpr NameId kFirstSpeltName = 5;

class NameTable {
 public:
  explicit NameTable(bool folds_case);

  // The text is not empty.
  NameId intern(std::string_view text);
  std::optional<NameId> find(std::string_view text) const;

  NameId size() const { return static_cast<NameId>(ends_.size()); }
  // It is valid until the next name is added.
  std::string_view text(NameId name) const {
    const std::uint32_t start = name == 0 ? 0 : ends_[name - 1];
    return std::string_view(texts_).substr(start, ends_[name] - start);
  }
  // What names are filed under. If any kind ignores case, it is the same in every case.
  NameId key(NameId name) const { return folds_case_ ? keys_[name] : name; }
  // The first name from this one on that starts with the byte, ASCII case aside; or `size()`.
  NameId next_starting_with(char initial, NameId from) const;

 private:
  std::size_t slot_of(std::string_view spelling) const;
  void grow();

  bool folds_case_;
  std::string texts_;
  std::vector<std::uint32_t> ends_;
  std::vector<NameId> keys_;
  // By name, in lower case.
  std::string initials_;
  // Open addressing. `kMissingName` is a free slot.
  std::vector<NameId> slots_;
};

}  // namespace inkling
