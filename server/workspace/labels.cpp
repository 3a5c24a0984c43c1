#include "server/workspace/labels.h"

#include <algorithm>
#include <utility>

#include "server/grammars/fences.h"
#include "server/system/path.h"

namespace inkling {

Labels::Labels(Workspace& workspace, const std::string& document_path, bool are_fences)
    : workspace_(workspace), folder_(folder_of(document_path)), are_fences_(are_fences) {}

std::shared_ptr<const Language> Labels::find(const std::string& label) {
  if (generation_ == 0) {
    generation_ = workspace_.catalog.generation();
    known_ = workspace_.catalog.known(folder_);
  }
  const std::optional<std::string> grammar = grammar_for_label(label, known_, are_fences_);
  if (!grammar) return nullptr;
  return given_.try_emplace(*grammar, workspace_.library.language(*grammar)).first->second;
}

bool Labels::is_loading() const {
  return std::ranges::any_of(given_, [this](const auto& given) {
    const Library& library = workspace_.library;
    return library.loaded(given.first) == nullptr || library.is_loading(given.first);
  });
}

bool Labels::refresh() {
  bool has_changed = false;
  if (generation_ != 0 && generation_ != workspace_.catalog.generation()) {
    generation_ = workspace_.catalog.generation();
    has_changed = std::exchange(known_, workspace_.catalog.known(folder_)) != known_;
  }
  for (auto& [grammar, language] : given_) {
    has_changed |= std::exchange(language, workspace_.library.language(grammar)) != language;
  }
  return has_changed;
}

}  // namespace inkling
