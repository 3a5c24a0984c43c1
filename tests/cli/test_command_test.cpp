#include "tests/cli/shell.h"

namespace inkling {
namespace {

using testing::HasSubstr;
using testing::Not;

class TestCommand : public Shell {
 protected:
  TestCommand() {
    write("l.inkling", R"g(%comment "#" "(*" "*)"
COMMENT: /#.*/ -> skip
BLOCK: "(*" ... "*)" -> skip
file: item*
item: "use" STRING[import] | "def" NAME[def function] | "call" NAME[ref function] ("a" | "b" | "c")?
)g");
  }
};

TEST_F(TestCommand, InitWritesATestThatPasses) {
  output("mkdir new; cd new; inkling init todo");
  EXPECT_EQ(output("inkling test new"), "3 passed\n");
}

TEST_F(TestCommand, AFailureShowsADiffAndChangesNothing) {
  const std::string corpus = "=== One\ndef f\n--- tokens\ndef NAME:\"g\"\n=== Two\ncall \x1B\n";
  write("l.corpus", corpus);
  const Outcome outcome = run("inkling test");
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_THAT(outcome.out, HasSubstr("l.corpus:1: failed: One (tokens)\n"
                                     "  - def NAME:\"g\"\n  + def NAME:\"f\"\n"
                                     "l.corpus:5: failed: Two (errors)\n  + 1:"));
  EXPECT_THAT(outcome.out, testing::EndsWith("0 passed, 2 failed\n"));
  EXPECT_THAT(outcome.out, Not(HasSubstr("\x1B")));
  EXPECT_EQ(read("l.corpus"), corpus);
}

TEST_F(TestCommand, UpdateKeepsTheRestOfTheFile) {
  write(
      "é d/x.corpus",
      "\xEF\xBB\xBF%grammar ../l.inkling\r\n// Kept.\r\n==== A\r\ndef  f\r\n---- format\r\n\r\n\r\n"
      "==== B\r\ncall g\r\n---- outline");
  EXPECT_THAT(output("inkling test --update"), testing::EndsWith("0 passed, 2 updated\n"));
  EXPECT_EQ(
      read("é d/x.corpus"),
      "\xEF\xBB\xBF%grammar ../l.inkling\r\n// Kept.\r\n==== A\r\ndef  f\r\n---- format\r\ndef "
      "f\r\n\r\n\r\n==== B\r\ncall g\r\n---- outline\r\n---- errors\r\n1:6: error: unknown "
      "function 'g'\r\n");
  EXPECT_EQ(output("inkling test"), "2 passed\n");
}

TEST_F(TestCommand, CountsNoUpdateThatWasNotWritten) {
  write("l.corpus", "=== A\ndef f\n--- tree\n");
  write("a.l", "def f\n#   ^ @\n");
  const Outcome outcome = run("chmod 444 l.corpus; inkling test --update");
  EXPECT_EQ(outcome.exit_code, 2);
  EXPECT_EQ(outcome.err, "inkling: cannot write l.corpus: it is read-only\n");
  EXPECT_THAT(outcome.out, testing::EndsWith("0 passed, 1 updated, 1 failed\n"));
}

TEST_F(TestCommand, SpacesAtALinesEndCountOnlyInFormattedTextAndAreShownThere) {
  write("l.corpus", "=== A\ncall g\n--- errors\n1:6: error: unknown function 'g' \n");
  EXPECT_EQ(output("inkling test"), "1 passed\n");
  write("l.corpus", "=== A\ndef f\n--- format\ndef f \n");
  EXPECT_THAT(run("inkling test").out, HasSubstr("  - def f <- the line ends in a space\n"));
}

TEST_F(TestCommand, CaretsAssertColoursAndDefinitionsAcrossFiles) {
  write("lib/b.l", "\n def far");
  write("a.l",
        "\xEF\xBB\xBF"
        "def near\n#   ^^^^ @function.definition\n# <- @keyword\nuse \"lib/b\"\n"
        "call far call near\n#    ^ -> lib/b.l:2:6\n#             ^ -> 1\n(*   ^ @ -> *)\n"
        "#^^^^ @keyword is wrong at the space\n# A ^ @ in prose says nothing.\n");
  EXPECT_THAT(run("inkling test").out, testing::EndsWith("4 passed, 2 failed\n"));
  output("inkling test --update a.l");
  EXPECT_THAT(read("a.l"), HasSubstr("(*   ^ @function -> lib/b.l:2:6 *)\n#^^^^ @none is wrong"));
}

TEST_F(TestCommand, CoverageTellsNeighbouringKeywordsApart) {
  write("l.corpus", "=== A\ndef f call f b\n");
  EXPECT_EQ(output("inkling test --coverage"),
            "l.inkling:5:7: not reached: \"use\" STRING[import]\n"
            "l.inkling:5:84: not reached: \"a\"\nl.inkling:5:96: not reached: \"c\"\n"
            "l.inkling: 4 of 7 alternatives reached\n1 passed\n");
}

TEST_F(TestCommand, RefusesWhatTestsNothing) {
  EXPECT_THAT(refusal("inkling test"), HasSubstr("there is no test here"));
  for (const auto& [text, reason] : {
           std::pair{"", "l.corpus:1: it has no case"},
           {"def f\n=== A\n", "l.corpus:1: expected `%grammar G`"},
           {"===\n", "l.corpus:1: a case needs a name"},
           {"=== A\n--- tre\n", "l.corpus:2: expected tree"},
           {"=== A\n---tree\n", "l.corpus:2: a fence needs a space after it: `--- tree`"},
           {"=== A\n--- tree\n(file)\n===B\ndef f\n", "l.corpus:4: a fence needs a space"},
           {"=== A\n--- quoted\nx\n", "l.corpus:3: expected one JSON string"},
           {"%grammar none\n=== A\n", "there is no language none"},
           {"%start none\n=== A\n", "none"},
       }) {
    write("l.corpus", text);
    const Outcome outcome = run("inkling test");
    EXPECT_EQ(outcome.exit_code, 2) << text;
    EXPECT_THAT(outcome.err, HasSubstr(reason));
  }
  write("a.l", "def f");
  EXPECT_THAT(run("inkling test a.l").err, HasSubstr("has no caret comment"));
}

}  // namespace
}  // namespace inkling
