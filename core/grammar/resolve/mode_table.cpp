#include "core/grammar/resolve/mode_table.h"

#include <algorithm>
#include <utility>

namespace inkling {

ModeTable::ModeTable(Reading& reading, const Declarations& declared, Grammar& grammar)
    : reading_(reading), modes_(grammar.modes) {
  declare({std::string(kMainMode)});
  for (const ModeDeclaration& mode : declared.modes) declare(mode.name);
  parents_.resize(modes_.size());
  for (const ModeDeclaration& mode : declared.modes) {
    if (mode.parent) set_parent(id_of(mode.name.text), *mode.parent);
  }
  set_delimiters(declared);
}

void ModeTable::declare(const Name& name) {
  if (ids_.contains(name.text)) return;
  if (modes_.size() == kMaxModes) {
    reading_.too_large(name.place, "too many modes: the limit is " + std::to_string(kMaxModes));
    return;
  }
  ids_.emplace(name.text, static_cast<ModeId>(modes_.size()));
  modes_.push_back({.name = name.text, .place = name.place});
}

ModeId ModeTable::id_of(std::string_view name) const {
  const auto found = ids_.find(name);
  return found == ids_.end() ? 0 : found->second;
}

ModeId ModeTable::resolve(const Name& name) {
  if (const auto found = ids_.find(name.text); found != ids_.end()) {
    reading_.note_use(name.place, modes_[found->second].place);
    return found->second;
  }
  if (!reading_.trusts_names()) return 0;
  std::vector<std::string_view> known;
  known.reserve(modes_.size());
  for (const Mode& mode : modes_) known.emplace_back(mode.name);
  const std::string_view advice = reading_.conventions(name.place).advice_on_modes;
  return id_of(reading_.unknown("mode", name, known, advice).value_or(kMainMode));
}

std::vector<ModeId> ModeTable::lineage(ModeId mode) const {
  std::vector<ModeId> line = {mode};
  while (const auto parent = parents_[line.back()]) line.push_back(*parent);
  return line;
}

void ModeTable::set_parent(ModeId mode, const Name& parent) {
  const ModeId id = resolve(parent);
  if (!ids_.contains(parent.text) && mode == id) return;
  const std::vector<ModeId> above = lineage(id);
  const std::string subject = "mode " + in_quotes(modes_[mode].name);
  if (std::ranges::find(above, mode) != above.end()) {
    reading_.error(parent.place, subject + " would inherit from itself");
  } else if (parents_[mode].value_or(id) != id) {
    reading_.error(parent.place,
                   subject + " already inherits from " + in_quotes(modes_[*parents_[mode]].name));
  } else {
    parents_[mode] = id;
  }
}

// Declarations come strongest file first. Those of one file add up.
void ModeTable::set_delimiters(const Declarations& declared) {
  struct Listed {
    std::uint32_t file = 0;
    std::vector<CharRange> ranges;
  };
  std::vector<std::optional<Listed>> listed(modes_.size());
  for (const ModeDeclaration& mode : declared.modes) {
    if (!mode.delimiters) continue;
    std::optional<Listed>& own = listed[id_of(mode.name.text)];
    if (!own) own = Listed{mode.name.place.file};
    if (own->file != mode.name.place.file) continue;
    const auto ranges = mode.delimiters->ranges();
    own->ranges.insert(own->ranges.end(), ranges.begin(), ranges.end());
  }
  for (std::size_t mode = 0; mode < modes_.size(); ++mode) {
    for (const ModeId source : lineage(static_cast<ModeId>(mode))) {
      if (listed[source]) {
        modes_[mode].delimiters = CharSet(listed[source]->ranges);
        break;
      }
      if (source == 0) modes_[mode].delimiters = declared.usual_delimiters;
    }
  }
}

}  // namespace inkling
