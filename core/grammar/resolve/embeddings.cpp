// Puts each `embed` into the model. Whether its language exists is found out when that is loaded.
#include <algorithm>
#include <string>
#include <vector>

#include "core/grammar/resolve/marked_parts.h"

namespace inkling {
namespace {

const MarkDeclaration* find_written(const MarkedPart& part, MarkId id) {
  if (part.written == nullptr) return nullptr;
  const auto mark = std::ranges::find(*part.written, id, &MarkDeclaration::id);
  return mark == part.written->end() ? nullptr : &*mark;
}

}  // namespace

EmbeddingId add_embedding(Draft& draft, const Name& language, bool is_joined) {
  Embedding embedding{.language = language.text, .is_joined = is_joined, .place = language.place};
  const std::size_t slash = language.text.rfind('/');
  if (slash != std::string::npos && slash > 0 && !is_grammar_path(language.text)) {
    embedding.language = language.text.substr(0, slash);
    embedding.start_rule = language.text.substr(slash + 1);
  }
  // The branches of a token rule, and the uses of a rule with parameters, share one.
  std::vector<Embedding>& all = draft.grammar.embeddings;
  if (all.empty() || all.back().place != embedding.place) all.push_back(std::move(embedding));
  return static_cast<EmbeddingId>(all.size() - 1);
}

void link_embeddings(Draft& draft, MarkedParts& parts) {
  // By part, its alternative or else its rule; and by that, the marks inside.
  std::vector<RegionId> alternatives(parts.size());
  std::vector<MarkSet> inside(parts.size());
  for (RegionId id = 1; id < parts.size(); ++id) {
    const RegionId parent = parts[id].region.parent;
    alternatives[id] = parts[id].is_rule() || parts[parent].is_rule() ? id : alternatives[parent];
    inside[alternatives[id]].add(parts[id].region.marks);
  }
  const bool trusts_rules = draft.reading.has_every_rule() && !draft.reading.sources.has_errors();
  for (RegionId id = 1; id < parts.size(); ++id) {
    Region& region = parts[id].region;
    const auto require = [&](MarkId mark, MarkId other, const std::string& message) {
      const MarkDeclaration* written = find_written(parts[id], mark);
      if (written == nullptr || !trusts_rules || inside[alternatives[id]].has(other)) return;
      draft.reading.error(written->word.place, in_quotes(written->word.text) + message);
    };
    for (const MarkId mark : {MarkId::kLanguage, MarkId::kMargin}) {
      require(mark, MarkId::kEmbed, " needs an [embed] in the same alternative");
    }
    draft.grammar.rules[parts[id].rule].speaks_of_embeddings |=
        region.marks.has_any({MarkId::kLanguage, MarkId::kMargin});
    const MarkDeclaration* embed = find_written(parts[id], MarkId::kEmbed);
    if (embed == nullptr) continue;
    if (embed->text.empty()) {
      require(MarkId::kEmbed, MarkId::kLanguage,
              R"( needs a name, as in [embed "json"], or a [language] in the same alternative)");
    }
    const Place place = embed->text.empty() ? embed->word.place : embed->text_place;
    region.embedding =
        add_embedding(draft, {embed->text, place}, region.marks.has(MarkId::kJoined));
  }
}

}  // namespace inkling
