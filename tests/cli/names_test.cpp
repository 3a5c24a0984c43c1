// names, and errors in names
#include "tests/cli/shell.h"

namespace inkling {
namespace {

using testing::HasSubstr;

class Names : public Shell {
 protected:
  Names() { write("vars.inkling", R"(file: ("var" NAME[def variable] | NAME[ref variable])*)"); }
};

TEST_F(Names, ListsTargetsAsJson) {
  write("é a.vars", "var x\r\nx y");
  EXPECT_EQ(
      output("inkling names --format jsonl 'é a.vars'"),
      R"({"file":"é a.vars","start":4,"end":5,"name":"x","kind":"variable","role":"definition",)"
      R"("target":{"file":"é a.vars","start":4,"end":5}})"
      "\n"
      R"({"file":"é a.vars","start":7,"end":8,"name":"x","kind":"variable","role":"use",)"
      R"("target":{"file":"é a.vars","start":4,"end":5}})"
      "\n"
      R"({"file":"é a.vars","start":9,"end":10,"name":"y","kind":"variable","role":"use",)"
      R"("target":null})"
      "\n");
}

TEST_F(Names, NeedsAGrammarWithMarks) {
  const Outcome outcome = run("echo 1 | inkling names -g json -");
  EXPECT_EQ(outcome.exit_code, 2);
  EXPECT_THAT(outcome.err, HasSubstr("marks no names"));
}

TEST_F(Names, AnUnknownOneFailsCheckButNotParse) {
  write("a.vars", "var total totl");
  const Outcome outcome = run("inkling check a.vars");
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_THAT(outcome.out,
              HasSubstr("1:11: error: unknown variable 'totl'; did you mean 'total'?"));
  EXPECT_EQ(run("inkling parse a.vars").exit_code, 0);
}

}  // namespace
}  // namespace inkling
