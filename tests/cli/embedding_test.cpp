// Embedded texts and Markdown's fences in check, highlight and names
#include "tests/cli/shell.h"

namespace inkling {
namespace {

using testing::HasSubstr;
using testing::Not;

class Embedding : public Shell {
 protected:
  Embedding() {
    write("lib/vars.inkling", R"(file: ("var" NAME[def variable] | NAME[ref variable])*)");
    write("host.inkling", R"(file: STRING[embed "vars"]*)");
  }
};

TEST_F(Embedding, IsCheckedColouredAndNamed) {
  write("a.host", "\"var x\"\r\n\"var é é y\"");
  const Outcome outcome = run("inkling check .");
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_THAT(outcome.out, HasSubstr("a.host:2:10: error: unknown variable 'y'"));
  EXPECT_THAT(output("inkling names a.host"), HasSubstr("-> 2:6"));
  EXPECT_THAT(output("inkling highlight --html a.host"), HasSubstr("keyword\">var<"));
}

TEST_F(Embedding, InMarkdownIsCheckedOnlyInAFileThatIsNamed) {
  write("a.host", "");
  write("é a.md",
        "\xEF\xBB\xBF```vars\r\nvar x\r\n```\r\n> ```Vars\r\n> x\r\n> ```\r\n```json\r\n]");
  EXPECT_EQ(output("inkling check ."), "");
  EXPECT_EQ(output("inkling check --skip-unclaimed 'é a.md'"), "");
  const Outcome outcome = run("inkling check 'é a.md'");
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_THAT(outcome.out, HasSubstr("a.md:5:3: error: unknown variable 'x'"));
  EXPECT_THAT(outcome.out, Not(HasSubstr("a.md:8")));
  EXPECT_THAT(refusal("inkling format 'é a.md'"), HasSubstr("leaves Markdown"));
}

TEST_F(Embedding, SaysWhenTheGrammarOfAFenceIsBroken) {
  write("bad.inkling", "a: b");
  write("a.md", "```bad\nx\n```\n");
  EXPECT_THAT(run("inkling check a.md").err, HasSubstr("the grammar bad.inkling has errors"));
}

}  // namespace
}  // namespace inkling
