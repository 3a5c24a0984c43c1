// Walks a .g4 file a word at a time. What `[` and `{` open depends on where they stand, so the
// parser sees them as punctuation and then asks for the rest.
//
// After a mistake the cursor shows only the end of input, so that a parse unwinds by itself, until
// `end_statement` moves on to the next rule.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "core/grammar/declare/declarations.h"
#include "core/grammar/declare/reading.h"

namespace inkling::antlr {

struct Word {
  enum class Kind : std::uint8_t { kName, kNumber, kLiteral, kPunctuation, kEnd };

  Kind kind = Kind::kEnd;
  // As it is written, a literal's quotes included.
  std::string_view text;
  Place place;
  // The `/** */` comment or the `///` lines before it, as written.
  std::string_view documentation;

  Name name() const { return {std::string(text), place}; }
  // A name that does not start in upper case is a parser rule's.
  bool is_token_name() const;
};

class Cursor {
 public:
  Cursor(Reading& reading, std::uint32_t file);

  Reading& reading() const { return reading_; }

  const Word& peek() const { return has_failed_ ? end_ : next_; }
  bool at(Word::Kind kind) const { return peek().kind == kind; }
  bool at(std::string_view text) const { return peek().text == text; }
  // The word after the next one.
  Word peek_second() const;
  // The next words are `name :`, `fragment NAME` or the like.
  bool at_rule_start() const;
  bool at_alternative_end() const;

  Word take();
  bool accept(std::string_view text);
  void expect(std::string_view text);
  // `what` is what a message calls it.
  Word expect_name(std::string_view what);
  // From `start` to the end of the last word taken.
  Place since(Place start) const;

  // At `[` in a lexer rule: takes the set, brackets included.
  Word take_set();
  // At `{`, or at `[` outside a lexer rule: moves past its partner.
  Place skip_code();

  // Counts a group against `kMaxGrammarDepth`.
  void enter_group();
  void leave_group() { --depth_; }
  // Counts an element of a rule against the grammar's memory.
  void spend(std::size_t bytes);

  void fail(Place place, std::string message);
  // "expected `what`, found ..."
  void fail_expecting(std::string_view what);
  // Takes the `;` that ends a statement. After a mistake, it skips to there or to the next rule.
  void end_statement();
  bool has_failed() const { return has_failed_; }

 private:
  Word scan(std::size_t from) const;
  std::size_t skip_blanks(std::size_t at, std::string_view& documentation) const;
  std::size_t end_of_comment(std::size_t at) const;
  std::optional<std::size_t> end_of_quoted(std::size_t at, char close) const;
  Place place_of(std::size_t start, std::size_t end) const;
  Word move_past(std::size_t end);
  void recover();

  Reading& reading_;
  std::uint32_t file_;
  std::string_view text_;
  Word next_;
  Word end_;
  Offset taken_end_ = 0;
  std::size_t depth_ = 0;
  bool has_failed_ = false;
};

// A word's documentation without its comment marks.
std::string plain_documentation(std::string_view comment);

}  // namespace inkling::antlr
