#include "server/index/index_plan.h"

#include <algorithm>

namespace inkling {

bool IndexPlan::may_read(const std::string& path) const {
  const std::string lowered = with_lower_case_extension(path);
  return std::ranges::any_of(their_claims, [&](const GrammarClaim& claim) {
    return claim.covers(path) || (lowered != path && claim.covers(lowered));
  });
}

bool links_files(const Language* language) {
  return language != nullptr && language->grammar().names.links_files();
}

IndexPlan plan_index(Workspace& workspace, const std::set<std::string>& used,
                     const std::vector<std::string>& import_roots) {
  Catalog& catalog = workspace.catalog;
  const Library& library = workspace.library;
  std::vector<std::string> due(used.begin(), used.end());
  due.insert(due.end(), catalog.given().begin(), catalog.given().end());
  due.insert(due.end(), catalog.in_workspace().begin(), catalog.in_workspace().end());
  std::erase_if(due, [&](const std::string& grammar) {
    return !links_files(library.language(grammar).get());
  });
  if (due.empty()) return {};

  IndexPlan plan{.all_claims = catalog.known(),
                 .folders = {{catalog.roots().begin(), catalog.roots().end()}, import_roots}};
  while (!due.empty()) {
    const auto [entry, is_new] = plan.languages.emplace(due.back(), library.language(due.back()));
    due.pop_back();
    if (!is_new || !entry->second) continue;
    for (const std::string& name : entry->second->grammar().names.sharing.languages) {
      for (const GrammarClaim& claim : plan.all_claims) {
        if (claim.name == name) due.push_back(claim.path);
      }
    }
  }
  for (const auto& [grammar, language] : plan.languages) {
    plan.their_claims.push_back(catalog.claim_of(grammar));
  }
  return plan;
}

}  // namespace inkling
