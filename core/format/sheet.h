// A text as the formatter sees it: *atoms*, which it never changes, and a *gap* of blanks and line
// ends before each. The atoms that syntax rules see are *words*. The last word is the end of input.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "core/text/utf8.h"
#include "core/tokenizer/token.h"

namespace inkling::formatting {

using AtomId = std::uint32_t;
using WordId = std::uint32_t;
inline constexpr std::uint32_t kNone = UINT32_MAX;

struct Atom {
  enum class Form : std::uint8_t {
    kWord,
    kTrivia,
    kBlank,  // A token of whitespace that syntax rules see.
    kScrap,  // Text that the tokenizer drops, and that is no whitespace.
  };

  Offset start = 0;
  Offset end = 0;
  // The line ends in its gap.
  std::uint32_t breaks = 0;
  // An index into `Sheet::lines`.
  std::uint32_t line = 0;
  // For a word: counts of the NEWLINE, INDENT and DEDENT tokens since the last one.
  std::uint32_t layout = 0;
  KindId kind = kInvalidKind;
  ModeId mode = 0;
  Form form = Form::kWord;
  bool is_valid = true;
  bool starts_line = false;
  bool holds_line_end = false;
  // Each byte is one column.
  bool is_plain = true;
};

// A line that starts inside a token counts as part of the line above.
struct SheetLine {
  AtomId first = 0;
  // Where its margin starts.
  Offset start = 0;
};

// A token that syntax rules see.
enum class Seen : std::uint8_t { kWord, kBlank, kNewline, kIndent, kDedent };

class Sheet {
 public:
  explicit Sheet(std::string whole);

  // Call it for each token in turn, and then `finish`.
  void add(const Token& token);
  void finish();

  std::string_view text_of(AtomId atom) const { return slice(atoms[atom].start, atoms[atom].end); }
  std::string_view text_of_word(WordId word) const { return text_of(words[word]); }
  Range gap_before(AtomId atom) const {
    return {atom == 0 ? start_ : atoms[atom - 1].end, atoms[atom].start};
  }
  std::string_view slice(Offset start, Offset end) const {
    return {text.data() + start, end - start};
  }
  std::string_view gap_text(AtomId atom) const {
    return slice(gap_before(atom).start, atoms[atom].start);
  }
  std::string_view margin_of(std::uint32_t line) const {
    return slice(lines[line].start, atoms[lines[line].first].start);
  }
  // The first atom after the word before this one.
  AtomId first_atom_before(WordId word) const { return word == 0 ? 0 : words[word - 1] + 1; }
  bool word_starts_line(WordId word) const {
    return word == 0 || atoms[words[word]].line != atoms[words[word - 1]].line;
  }
  // The line end before it is the last byte of a token, or it is the first of the text.
  bool line_starts_before_gap(AtomId id) const {
    return id == 0 || (atoms[id - 1].holds_line_end && is_line_end(text[atoms[id - 1].end - 1]));
  }
  bool follows_empty_line(AtomId id) const {
    return atoms[id].breaks > (line_starts_before_gap(id) ? 0 : 1);
  }
  AtomId end_of_line(std::uint32_t line) const {
    return line + 1 < lines.size() ? lines[line + 1].first : static_cast<AtomId>(atoms.size());
  }
  // The first atom that ends after `offset`, or the last one.
  AtomId atom_after(Offset offset) const;
  // The first word that is this atom or comes after it.
  WordId word_from(AtomId atom) const;
  WordId last_word() const { return static_cast<WordId>(words.size() - 1); }
  // The kind of the first one, or LF.
  std::string_view line_end() const;

  std::string text;
  std::vector<Atom> atoms;
  std::vector<AtomId> words;
  std::vector<SheetLine> lines;
  // By syntax index.
  std::vector<Seen> seen;
  // Where invalid tokens start, the empty ones too.
  std::vector<Offset> faults;

 private:
  void add_scraps(Offset end, ModeId mode);
  void push(Offset end, KindId kind, ModeId mode, Atom::Form form, bool is_valid);
  void read_line_ends(Atom& atom);

  // After any byte order mark.
  Offset start_ = 0;
  Offset position_ = 0;
  Offset next_odd_byte_ = 0;
  std::uint32_t breaks_ = 0;
  std::uint32_t layout_ = 0;
  // `kNone` once the line holds more than blanks.
  Offset line_start_ = 0;
};

// The column after `text`, if that starts at `column`.
inline std::uint32_t column_after(std::string_view text, std::uint32_t column,
                                  std::uint32_t tab_width) {
  for (const char byte : text) {
    if (static_cast<signed char>(byte) >= ' ') {
      ++column;
    } else if (is_line_end(byte)) {
      column = 0;
    } else if (byte == '\t') {
      column += tab_width - column % tab_width;
    } else {
      column += is_continuation_byte(byte) ? 0 : 1;
    }
  }
  return column;
}

}  // namespace inkling::formatting
