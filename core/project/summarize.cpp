#include "core/project/summarize.h"

#include <utility>

#include "core/analysis/name_lookup.h"
#include "core/analysis/problems.h"
#include "core/document/document.h"
#include "core/parser/parser.h"
#include "core/tokenizer/store/syntax_token_window.h"

namespace inkling {

std::shared_ptr<const FileSummary> summarize(std::string_view text,
                                             std::shared_ptr<const Language> language) {
  Document document(text, language);
  document.index_names();
  return summarize(*document.snapshot(), std::move(language));
}

std::shared_ptr<const FileSummary> summarize(const Snapshot& snapshot,
                                             std::shared_ptr<const Language> language) {
  const bool has_errors = snapshot.tokens.fault_count() > 0 ||
                          (snapshot.parser != nullptr ? snapshot.parser->tree().errors(0).total > 0
                                                      : snapshot.language.syntax() != nullptr);
  using Health = FileSummary::Health;
  Snapshot syntax = snapshot;
  syntax.names = nullptr;
  // Its embedded texts have not been read.
  const bool is_clean = !has_errors && snapshot.language.grammar().embeddings.empty() &&
                        find_problems_and_warnings(syntax).empty();
  const Health health = has_errors ? Health::kHasErrors
                        : is_clean ? Health::kClean
                                   : Health::kHasRemarks;
  const NameIndex* names = snapshot.names;
  const std::uint32_t end = snapshot.tokens.syntax_size();
  SyntaxTokenWindow tokens(snapshot.tokens, end);
  const auto range_of = [&](Spot name) {
    const std::uint32_t token = names->events().token_of(name);
    return token < end ? range_of_name_in(snapshot, tokens.at(token))
                       : range_of_name(snapshot, name);
  };
  return std::make_shared<const FileSummary>(
      std::move(language), snapshot.text, health, names != nullptr ? &names->table() : nullptr,
      names != nullptr ? &names->events() : nullptr, range_of);
}

}  // namespace inkling
