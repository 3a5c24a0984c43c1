// Steps through the lexemes of one definition. The first mistake is reported and ends it, so the
// parsers need no recovery of their own, and the next definition is read afresh.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/grammar/declare/reading.h"
#include "core/grammar/inkling/lexemes.h"

namespace inkling {

class DefinitionCursor {
 public:
  DefinitionCursor(Reading& reading, const DefinitionLexemes& definition);

  Reading& reading() { return reading_; }
  const DefinitionLexemes& definition() const { return definition_; }
  bool has_failed() const { return failed_; }

  const Lexeme& peek() const { return at_ < definition_.size() ? definition_[at_] : end_; }
  const Lexeme& peek_second() const {
    return at_ + 1 < definition_.size() ? definition_[at_ + 1] : end_;
  }
  bool sees(Lexeme::Kind kind) const { return peek().kind == kind; }
  const Lexeme& take();
  bool accept(std::string_view punctuation);
  // From `start` to the end of the last lexeme taken.
  Place since(Place start) const;

  void fail(Place place, std::string message, std::optional<std::string> fix = std::nullopt);
  // For a mistake that has been reported.
  void give_up();
  // "expected `what`, found ..."
  void fail_expecting(std::string_view what);
  void expect(std::string_view punctuation);
  void expect_end(std::string_view what);
  std::optional<Name> expect_name(std::string_view what);
  std::optional<Literal> expect_literal(std::string_view what);

  std::vector<Literal> take_literals();
  // An unknown class is reported, and the definition goes on.
  std::optional<TokenClass> accept_class();

  // Call them around a group in parentheses. Past the depth limit the definition fails.
  void enter_group();
  void leave_group(Place opener, std::string_view closer = ")");

 private:
  Reading& reading_;
  const DefinitionLexemes& definition_;
  Lexeme end_;
  std::size_t at_ = 0;
  std::size_t depth_ = 0;
  bool failed_ = false;
};

// The entry of a vocabulary table that `word` names. Any other word is reported.
template <typename Table>
const typename Table::value_type* look_up_word(Reading& reading, const Table& table,
                                               std::string_view what, const Lexeme& word,
                                               std::string_view advice = {}) {
  std::vector<std::string_view> known;
  for (const auto& entry : table) {
    if (entry.name == word.text) return &entry;
    known.push_back(entry.name);
  }
  reading.unknown(what, {word.text, word.place}, known, advice);
  return nullptr;
}

}  // namespace inkling
