#include "core/language/language.h"

#include <algorithm>
#include <tuple>
#include <utility>

#include "core/language/embedded_languages.h"
#include "core/language/shadowing.h"
#include "core/parser/tables/syntax_tables.h"
#include "core/tokenizer/lexicon.h"

namespace inkling {
namespace {

void sort_grammar_problems(std::vector<GrammarProblem>& problems) {
  std::ranges::sort(problems, {}, [](const GrammarProblem& problem) {
    return std::tie(problem.place.file, problem.place.range.start, problem.message);
  });
}

LoadResult load_alone(SourceFile file, const ReadFile& read_file,
                      const std::optional<std::string>& start_rule) {
  ReadResult read = read_grammar(std::move(file), read_file, start_rule);
  LoadResult result{.sources = std::move(read.sources),
                    .name = read.grammar.name,
                    .file_patterns = read.grammar.file_patterns};
  std::vector<GrammarProblem>& problems = result.sources.problems;

  // Compiled even with errors, so that one run finds every mistake.
  const auto grammar = std::make_shared<const Grammar>(std::move(read.grammar));
  std::shared_ptr<const Lexicon> lexicon;
  if (!grammar->modes.empty()) lexicon = Lexicon::compile(grammar, problems);
  if (lexicon) warn_of_shadowed_tokens(*lexicon, problems);
  sort_grammar_problems(problems);

  if (lexicon && !result.sources.has_errors()) {
    auto syntax = grammar->rules.empty() ? nullptr : std::make_shared<const SyntaxTables>(grammar);
    result.language = std::make_shared<const Language>(std::move(lexicon), std::move(syntax));
  }
  return result;
}

}  // namespace

Language::Language(std::shared_ptr<const Lexicon> lexicon,
                   std::shared_ptr<const SyntaxTables> syntax)
    : lexicon_(std::move(lexicon)), syntax_(std::move(syntax)) {}

const Grammar& Language::grammar() const {
  return lexicon_->grammar();
}

Chain Language::make_chain() const {
  return make_chain(ChainBuilder().then_default());
}

Chain Language::make_chain(const ChainBuilder& builder) const {
  return builder.build(lexicon_);
}

std::shared_ptr<const Language> Language::embedded(EmbeddingId embedding) const {
  return embedding < embedded_.size() ? embedded_[embedding] : nullptr;
}

std::shared_ptr<const Language> Language::embedding(
    std::vector<std::shared_ptr<const Language>> inner) const {
  const auto language = std::make_shared<Language>(lexicon_, syntax_);
  language->embedded_ = std::move(inner);
  return language;
}

LoadResult load_language(SourceFile file, const ReadFile& read_file,
                         const std::optional<std::string>& start_rule,
                         const FindGrammar& find_grammar) {
  const ReadFile no_files = [](const std::string&) {
    return FileContents{.error = "includes cannot be read here"};
  };
  const ReadFile& read = read_file ? read_file : no_files;
  const LoadAlone load = [&](SourceFile source, const std::optional<std::string>& start) {
    return load_alone(std::move(source), read, start);
  };
  LoadResult result = load(std::move(file), start_rule);
  if (result.language && !result.language->grammar().embeddings.empty()) {
    load_embedded_languages(result, load, read, find_grammar);
    sort_grammar_problems(result.sources.problems);
  }
  return result;
}

}  // namespace inkling
