// The input is a .inkling file. After a form feed comes a second file, which any include reads.
// Whatever loads must then serve a document: the input itself.
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <nlohmann/json.hpp>
#include <string>

#include "core/analysis/completion.h"
#include "core/analysis/hints.h"
#include "core/analysis/problems.h"
#include "core/analysis/unfinished.h"
#include "core/document/document.h"
#include "core/format/format.h"
#include "core/grammar/complete_grammar.h"
#include "core/language/dead_alternatives.h"
#include "core/language/language.h"
#include "core/typing/snippets.h"
#include "server/diagrams/rule_tracks.h"
#include "server/export/textmate/textmate.h"

namespace inkling {
namespace {

void require(bool holds, const char* promise) {
  if (holds) return;
  std::fprintf(stderr, "broken promise: %s\n", promise);
  std::abort();
}

bool is_inside(const GrammarSources& sources, Place place) {
  return place.file < sources.files.size() && place.range.start <= place.range.end &&
         place.range.end <= sources.files[place.file].text.size();
}

void type_in_the_middle(Document document) {
  const Offset size = document.text().size();
  const Offset caret = size / 2;
  document.edit({caret, caret}, "");
  document.advance(Deadline::never());
  const Snapshot snapshot = *document.snapshot();
  for (const Problem& problem : find_problems(snapshot)) {
    require(problem.range.end <= size, "a problem is inside its document");
  }
  for (const Completion& completion : find_completions(snapshot, caret)) {
    require(completion.range.end == caret, "a completion ends at the caret");
  }
  Snippets(document.language()).find(snapshot, find_completions(snapshot, caret));
  for (const FormatEdit& edit : format_document(snapshot).edits) {
    require(edit.range.end <= size, "a formatting edit is inside its document");
  }
  if (const auto hint = hint_at_caret(snapshot)) {
    require(hint->range.end == caret, "a hint ends at the caret");
  }
  if (const auto unfinished = find_unfinished(snapshot, caret)) {
    require(unfinished->contains(caret - 1), "unfinished text reaches the caret");
  }
}

void load_and_use(const std::string& input) {
  const SourceFile file{"fuzz.inkling", input.substr(0, input.find('\f'))};
  const ReadFile read_file = [&](const std::string&) {
    return FileContents{input.substr(file.text.size())};
  };
  LoadResult loaded = load_language(file, read_file);
  warn_of_dead_alternatives(loaded, [](std::uint32_t) { return true; });
  const GrammarSources& sources = loaded.sources;
  require((loaded.language == nullptr) == sources.has_errors(), "a refusal has an error");
  for (const GrammarProblem& problem : sources.problems) {
    require(is_inside(sources, problem.place), "a problem is inside its file");
    require(
        !problem.message.empty() && problem.message.find_first_of("\r\n\x1B") == std::string::npos,
        "a message is one plain line");
  }
  for (const NameUse& use : sources.uses) {
    require(is_inside(sources, use.use) && is_inside(sources, use.definition),
            "a use is inside its file");
  }
  const Range word =
      complete_grammar(file, static_cast<Offset>(file.text.size() / 2), read_file).replaced;
  require(is_inside(sources, {0, word}), "a completion is inside its file");
  for (const RuleTrack& rule : read_rule_tracks(file).rules) {
    require(draw_railroad(rule.track, rule.name, 600).starts_with("<svg"), "a rule is drawn");
  }
  if (!loaded.language) return;
  type_in_the_middle(Document(input, loaded.language));
  require(nlohmann::json::accept(to_textmate(loaded.language->grammar(), "source.fuzz").json),
          "a TextMate grammar is JSON");
}

}  // namespace
}  // namespace inkling

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  inkling::load_and_use(std::string(data, data + size));
  return 0;
}
