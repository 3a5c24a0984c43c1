// After any edits, a document equals a fresh open, and its changes cover every difference.
#include "tests/support/random_edits.h"

#include <gtest/gtest.h>

#include <numeric>

#include "tests/support/document_oracle.h"
#include "tests/support/documents.h"

namespace inkling::documents {
namespace {

LanguagePtr language_for_label(const std::string& label) {
  static const LanguagePtr fun = bundled("fun");
  static const LanguagePtr json = bundled("json");
  return label == "fun" ? fun : label == "json" ? json : nullptr;
}

// Edits come in bursts, with work abandoned and colours taken halfway.
void check_random_edits(const Sample& sample, std::size_t size, int rounds, std::uint32_t seed) {
  SCOPED_TRACE(sample.language->grammar().name + ", seed " + std::to_string(seed));
  const Deadline passed = Deadline::after(std::chrono::seconds(-1));
  RandomEdits edits(seed);
  std::string text = times(1 + size / sample.text.size(), sample.text);
  Document document(text, sample.language);
  document.set_inner_languages({language_for_label});
  EditorCopy copy;
  for (int round = 0; round < rounds; ++round) {
    const std::string before = text;
    for (Offset left = 1 + edits.below(3); left > 0; --left) {
      const TextEdit edit = edits.next(text);
      edit.apply_to(text);
      document.edit(edit.range, edit.replacement);
      if (edits.below(2) == 0) document.advance(passed);
      if (edits.below(4) == 0 && document.snapshot()) {
        ASSERT_EQ(copy.follow(document), "") << "halfway through round " << round;
        find_folds_in_slices (*document.snapshot())(passed);
        find_outline_in_slices (*document.snapshot())(passed);
      }
    }
    // Undoing keeps the text near to valid, where there is most to reuse.
    if (edits.below(3) == 0) {
      document.advance(Deadline::never());
      document.replace_text(text = before);
    }
    if (edits.below(8) == 0) document.report_caret(0);
    document.advance(Deadline::never());
    ASSERT_EQ(document.text().str(), text) << "round " << round;
    ASSERT_EQ(difference_from_fresh(document, {language_for_label}), "") << "round " << round;
    ASSERT_EQ(copy.follow(document), "") << "round " << round;
  }
}

// `--gtest_shuffle --gtest_repeat=N` tries other seeds.
void check_small_and_large(const Sample& sample) {
  const std::uint32_t seed =
      GTEST_FLAG_GET(shuffle) ? testing::UnitTest::GetInstance()->random_seed() : 1;
  check_random_edits(sample, 0, 60, seed);
  check_random_edits(sample, 10'000, 15, seed);
}

TEST(EditedDocuments, EqualAFreshOpenInEveryShippedGrammar) {
  const std::vector<Sample> samples = shipped_samples();
  EXPECT_GE(samples.size(), 9U);
  for (const Sample& sample : samples) check_small_and_large(sample);
}

TEST(EditedDocuments, EqualAFreshOpenInMarkdownFences) {
  const LanguagePtr markdown = bundled("hosts/markdown");
  check_small_and_large(
      {markdown,
       "# é\n```fun\nlet x = 1 in\n  (f x)\n```\n- a\n\n  ```json\n  [1,\n   2]\n  ```\n"
       "> ~~~fun\r\n> let 🦊 =\r\n>  y in le\r\n> ~~~\r\n"});
  for (const std::string margin : {"", "> "}) {
    std::string text;
    for (const char* line : {"```json\n", "[\n"}) text += margin + line;
    text += times(400, margin + "{\"a\": [1, true]},\n");
    for (const char* line : {"2]\n", "```\nend\n"}) text += margin + line;
    check_random_edits({markdown, text}, 0, 30, 1);
  }
}

TEST(EditedDocuments, EqualAFreshOpenWhereStringsEmbed) {
  const LanguagePtr language = language_of(R"g(%language "self"
RAW: /r(#*)"/ ... /"\1/
TEXT: "\"" ... "\"" -> escape("\\")
NOTE: "/*" ... "*/" -> skip, embed("fun")
file: item*
item: "json" (RAW | TEXT)[embed "json"] | "part" TEXT[embed "json", joined]
    | "self" RAW[embed "self"] | "as" NAME[language] RAW[embed]+ | "var" NAME[def variable]
)g");
  check_small_and_large(
      {language, R"t(json r#"{"a": [1, tr]}"# var x part "[1, \"a\"," /* let y = 1 in y */
json "{\"é\":\n 2}" self r##"var y json r#"[null]"#"## part "2]"
as fun r"let f = 1 in f" r"(g"
)t"});
}

TEST(EditedDocuments, EqualAFreshOpenWhereRolesDependOnPlace) {
  const LanguagePtr language = language_of(R"g(
%soft "at"
file: (NAME@function NAME@type NAME | "at" NUMBER | "(" pair@macro ")")*
pair: pair@property "-" NAME | NAME
)g");
  check_small_and_large({language, "a t le at 1 at at a (a - t - a) t a a\n"});
}

TEST(EditedDocuments, EqualAFreshOpenWhereSpacingCounts) {
  const LanguagePtr language = language_of(R"g(
COMMENT: "/*" ... "*/" -> skip
file: statement*
statement: "let" (%sameline value@type)? end | !("a" %sameline "-" NAME) value end
end: ";" | %nextline
value: value %tight "(" ")" | value "-" %tight ">" value@macro | value "-" value -> warn("minus")
     | NAME | "a" | NUMBER -> error("number")
)g");
  const Sample sample{language, "let a()\nlet\nb -> c; a\n- b /* c\n*/ t - 1 ; let /**/ le\n"};
  check_small_and_large(sample);

  // Here no token ever changes.
  const std::vector<std::string> blanks = {"", " ", "\n", "\r\n", "/**/", "/*\n*/"};
  std::vector<std::string> pieces;
  for (int i = 0; i < 40; ++i) {
    for (const char* token : {"let", "(", ")", "-", ">", "b", "(", ")", ";"}) {
      pieces.insert(pieces.end(), {token == std::string("let") ? "\nlet b" : token, ""});
    }
  }
  const auto joined = [&](std::size_t count) {
    return std::accumulate(pieces.data(), pieces.data() + count, std::string());
  };
  RandomEdits random(1);
  Document document = open(language, joined(pieces.size()));
  for (int round = 0; round < 100; ++round) {
    const std::size_t blank = 2 * random.below(static_cast<Offset>(pieces.size() / 2)) + 1;
    const Range old{static_cast<Offset>(joined(blank).size()),
                    static_cast<Offset>(joined(blank + 1).size())};
    document.edit(old, pieces[blank] = blanks[random.below(static_cast<Offset>(blanks.size()))]);
    document.advance(Deadline::never());
    ASSERT_EQ(difference_from_fresh(document), "") << "round " << round;
  }
}

TEST(EditedDocuments, EqualAFreshOpenInAnAntlrGrammar) {
  const LanguagePtr language = language_of(R"g(
grammar Lets;
file: statement* EOF;
statement: 'let' NAME '=' value ';' | '{' statement* '}' | value ';';
value: <assoc=right> value '->' value | value ('-' | '*') value | NAME | TEXT | INT | '(' value ')';
NAME: [\p{L}_]+;
INT: [0-9]+;
TEXT: '"' .*? '"';
COMMENT: '/*' (COMMENT | .)*? '*/' -> channel(HIDDEN);
SPACE: [ \t\r\n]+ -> skip;
)g",
                                           "Lets.g4");
  check_small_and_large(
      {language, "let é = (1 - a) * \"t\"; /* a /* b */ */\n{ a -> le -> 2; }\n"});
}

}  // namespace
}  // namespace inkling::documents
