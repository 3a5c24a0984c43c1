#include "core/names/name_table.h"

#include <algorithm>
#include <functional>

#include "core/text/unicode.h"
#include "core/text/utf8.h"

namespace inkling {

NameTable::NameTable(bool folds_case)
    : folds_case_(folds_case),
      ends_(kFirstSpeltName),
      keys_{kMissingName, kOpenRegions, kMembersRegions, kImportRegions, kPackageRegions},
      initials_(kFirstSpeltName, '\0'),
      slots_(128) {}

std::size_t NameTable::slot_of(std::string_view spelling) const {
  const std::size_t mask = slots_.size() - 1;
  std::size_t slot = std::hash<std::string_view>()(spelling) & mask;
  while (slots_[slot] != kMissingName && text(slots_[slot]) != spelling) slot = (slot + 1) & mask;
  return slot;
}

std::optional<NameId> NameTable::find(std::string_view text) const {
  const NameId name = slots_[slot_of(text)];
  return name == kMissingName ? std::nullopt : std::optional(name);
}

NameId NameTable::intern(std::string_view text) {
  NameId& slot = slots_[slot_of(text)];
  if (slot != kMissingName) return slot;
  const NameId name = slot = size();
  texts_ += text;
  initials_ += to_ascii_lower(text.front());
  ends_.push_back(static_cast<std::uint32_t>(texts_.size()));
  if (2 * ends_.size() > slots_.size()) grow();
  if (folds_case_) {
    keys_.push_back(name);
    const NameId key = intern(folded(text));
    keys_[name] = key;
  }
  return name;
}

NameId NameTable::next_starting_with(char initial, NameId from) const {
  return static_cast<NameId>(
      std::min(initials_.find(to_ascii_lower(initial), from), initials_.size()));
}

void NameTable::grow() {
  slots_.assign(2 * slots_.size(), kMissingName);
  for (NameId name = kFirstSpeltName; name < size(); ++name) slots_[slot_of(text(name))] = name;
}

}  // namespace inkling
