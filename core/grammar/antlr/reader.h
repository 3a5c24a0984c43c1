// Reads ANTLR 4 grammars into declarations: each .g4 file by itself, and then, once the files are
// merged, what takes all of them to decide.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <utility>

#include "core/grammar/antlr/ignored.h"
#include "core/grammar/antlr/rules.h"
#include "core/grammar/declare/declarations.h"
#include "core/grammar/declare/reading.h"

namespace inkling::antlr {

class Reader {
 public:
  explicit Reader(Reading& reading) : reading_(reading) {}

  // `included_at` is the place of the `import`, `tokenVocab` or `%include` that named the file.
  Declarations parse(std::uint32_t file, std::optional<Place> included_at);
  void finish(Declarations& merged);

 private:
  Reading& reading_;
  Ignored ignored_;
  // By the file and offset of each import.
  std::map<std::pair<std::uint32_t, Offset>, WholeGrammar> imports_;
  bool has_separate_lexer_ = false;
};

}  // namespace inkling::antlr
