// A grammar, checked and compiled. It is immutable, so documents and threads share it freely.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/grammar/grammar.h"
#include "core/grammar/read_grammar.h"
#include "core/grammar/source.h"
#include "core/tokenizer/chain.h"

namespace inkling {

class Lexicon;
class SyntaxTables;

class Language : public std::enable_shared_from_this<Language> {
 public:
  Language(std::shared_ptr<const Lexicon> lexicon, std::shared_ptr<const SyntaxTables> syntax);

  const Grammar& grammar() const;
  const Lexicon& lexicon() const { return *lexicon_; }
  // Null if the grammar has no syntax rules.
  const std::shared_ptr<const SyntaxTables>& syntax() const { return syntax_; }

  // Null if the document names that one, or if it lies too deep.
  std::shared_ptr<const Language> embedded(EmbeddingId embedding) const;
  // The same language, with these by embedding.
  std::shared_ptr<const Language> embedding(
      std::vector<std::shared_ptr<const Language>> inner) const;

  // A fresh chain at the start of an input: the grammar's default, or the links of `builder`.
  Chain make_chain() const;
  Chain make_chain(const ChainBuilder& builder) const;

 private:
  std::shared_ptr<const Lexicon> lexicon_;
  std::shared_ptr<const SyntaxTables> syntax_;
  std::vector<std::shared_ptr<const Language>> embedded_;
};

struct LoadResult {
  // Null if the grammar has errors.
  std::shared_ptr<const Language> language;
  // Every problem, in order of place.
  GrammarSources sources;
  // Known even with errors, as far as the file could be read.
  std::string name;
  std::vector<std::string> file_patterns;
};

// The path of the grammar that has this name, for `embed`.
using FindGrammar = std::function<std::optional<std::string>(const std::string& name)>;

// Reads, checks and compiles a grammar, and those that it embeds. Without `read_file`, an include
// is an error.
LoadResult load_language(SourceFile file, const ReadFile& read_file = {},
                         const std::optional<std::string>& start_rule = std::nullopt,
                         const FindGrammar& find_grammar = {});

}  // namespace inkling
