// A grammar, checked and compiled. It is immutable, so documents and threads share it freely.
#pragma once

#include <memory>
#include <optional>
#include <string>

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

  // A fresh chain at the start of an input: the grammar's default, or the links of `builder`.
  Chain make_chain() const;
  Chain make_chain(const ChainBuilder& builder) const;

 private:
  std::shared_ptr<const Lexicon> lexicon_;
  std::shared_ptr<const SyntaxTables> syntax_;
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

// Reads, checks and compiles a grammar. Without `read_file`, an include is an error.
LoadResult load_language(SourceFile file, const ReadFile& read_file = {},
                         const std::optional<std::string>& start_rule = std::nullopt);

}  // namespace inkling
