// Loads a .g4 grammar, and holds a document of it to a fresh open under edits.
//
// An input is T.g4, then after a form feed a document, then after another the text of L.g4.
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <string_view>

#include "tests/support/document_oracle.h"
#include "tests/support/documents.h"
#include "tests/support/random_edits.h"

namespace inkling {
namespace {

void require(bool holds, const std::string& promise) {
  if (holds) return;
  std::fprintf(stderr, "broken: %s\n", promise.c_str());
  std::abort();
}

std::string take_part(std::string_view& input) {
  const std::string_view part = input.substr(0, input.find('\f'));
  input.remove_prefix(std::min(input.size(), part.size() + 1));
  return std::string(part);
}

void fuzz_antlr(std::string_view input) {
  const std::string grammar = take_part(input);
  const std::string text = take_part(input).substr(0, 200);
  const LoadResult loaded = load_language({"T.g4", grammar}, [&](const std::string& path) {
    return path == "L.g4" ? FileContents{std::string(input)}
                          : FileContents{.error = "no such file"};
  });
  require((loaded.language == nullptr) == loaded.sources.has_errors(), "a refusal has an error");
  for (const GrammarProblem& problem : loaded.sources.problems) {
    const Range range = problem.place.range;
    require(range.start <= range.end &&
                range.end <= loaded.sources.files.at(problem.place.file).text.size(),
            "the place of: " + problem.message);
  }
  if (!loaded.language) return;

  Document document(text, loaded.language);
  document.advance(Deadline::never());
  RandomEdits edits(static_cast<std::uint32_t>(text.size()));
  for (int step = 0; step < 2; ++step) {
    const TextEdit edit = edits.next(document.text().str());
    document.edit(edit.range, edit.replacement);
    document.advance(Deadline::never());
  }
  const std::string difference = documents::difference_from_fresh(document);
  require(difference.empty(), "edits equal a fresh open: " + difference);
}

}  // namespace
}  // namespace inkling

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  inkling::fuzz_antlr({reinterpret_cast<const char*>(data), size});
  return 0;
}
