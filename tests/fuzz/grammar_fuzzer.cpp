// The input is a .inkling file. After a form feed comes a second file, which any include reads.
// Whatever loads must then serve a document: the input itself.
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string>

#include "core/analysis/completion.h"
#include "core/analysis/hints.h"
#include "core/analysis/problems.h"
#include "core/analysis/unfinished.h"
#include "core/document/document.h"
#include "core/grammar/complete_grammar.h"
#include "core/language/language.h"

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
  const LoadResult loaded = load_language(file, read_file);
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
  if (loaded.language) type_in_the_middle(Document(input, loaded.language));
}

}  // namespace
}  // namespace inkling

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  inkling::load_and_use(std::string(data, data + size));
  return 0;
}
