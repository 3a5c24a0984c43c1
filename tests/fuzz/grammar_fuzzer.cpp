// The input is a .inkling file. After a form feed comes a second file, which any include reads.
// Whatever loads must then serve a document: the input itself.
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string>

#include "core/analysis/problems.h"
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
  if (!loaded.language) return;
  Document document(input, loaded.language);
  document.advance(Deadline::never());
  for (const Problem& problem : find_problems(*document.snapshot())) {
    require(problem.range.end <= input.size(), "a problem is inside its document");
  }
}

}  // namespace
}  // namespace inkling

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  inkling::load_and_use(std::string(data, data + size));
  return 0;
}
