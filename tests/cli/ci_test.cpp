// What check gives to CI services and to hooks.
#include <string>

#include "tests/cli/shell.h"

namespace inkling {
namespace {

using testing::EndsWith;
using testing::HasSubstr;

class InCi : public Shell {
 protected:
  InCi() {
    write("é, 5%.json", "\xEF\xBB\xBF{\"😀\": tru}");
    write("open.json", "{\r\n\"a\": 1");
    write("unknown.fun", "x");
  }
};

TEST_F(InCi, SarifHasPlacesAndFixesInTheOrderOfTheFiles) {
  const Outcome outcome = run("inkling check --format sarif -j 3 ./é*.json unknown.fun open.json");
  EXPECT_EQ(outcome.exit_code, 1);
  const std::string place = R"("artifactLocation":{"uri":"%C3%A9%2C%205%25.json"})";
  const std::string region = R"({"startLine":1,"startColumn":7,"endLine":1,"endColumn":10})";
  EXPECT_THAT(outcome.out, HasSubstr(R"("executionSuccessful":true}],"results":[)"
                                     "\n"
                                     R"({"ruleId":"document","level":"error","message":)"));
  EXPECT_THAT(outcome.out, HasSubstr(place + R"(,"region":)" + region));
  EXPECT_THAT(outcome.out, HasSubstr(place + R"(,"replacements":[{"deletedRegion":)" + region +
                                     R"(,"insertedContent":{"text":"true"}}])"));
  EXPECT_THAT(outcome.out, HasSubstr("'}}'"));
  EXPECT_LT(outcome.out.find(R"("level":"warning")"), outcome.out.find("open.json"));
  write("log", outcome.out);
  EXPECT_EQ(output("inkling check -g json log"), "");
}

TEST_F(InCi, SarifIsWholeWithNoResultsOrAnUnreadableFile) {
  write("good.json", "1");
  write("bad.inkling", "a: b\n");
  EXPECT_THAT(output("inkling check --format sarif good.json"), EndsWith("\"results\":[\n]}]}\n"));
  const Outcome outcome = run("inkling check --format sarif bad.inkling missing.json");
  EXPECT_EQ(outcome.exit_code, 2);
  EXPECT_THAT(outcome.out, HasSubstr(R"("executionSuccessful":false)"));
  EXPECT_THAT(outcome.out, HasSubstr(R"("ruleId":"grammar")"));
}

TEST_F(InCi, GithubGetsOneEscapedLineForEachProblem) {
  EXPECT_THAT(
      run("inkling check --format github é*.json").out,
      testing::StartsWith("::error file=é%2C 5%25.json,line=1,endLine=1,col=7,endColumn=10::"));
  EXPECT_THAT(output("inkling check --format github unknown.fun"),
              testing::StartsWith("::warning file=unknown.fun,line=1,"));
  EXPECT_EQ(run("printf '[%%\\n' >'a\n::b.json'; inkling check --format github a*.json open.json | "
                "grep -cv '^::error file=[a-z]'")
                .out,
            "0\n");
}

TEST_F(InCi, WarningsCanBeErrors) {
  write("spare.inkling", "file: NAME\n_SPARE: /x/\n");
  for (const std::string file : {"unknown.fun", "spare.inkling"}) {
    EXPECT_THAT(output("inkling check " + file), HasSubstr(": warning: "));
    const Outcome outcome = run("inkling check --warnings-as-errors " + file);
    EXPECT_EQ(outcome.exit_code, 1);
    EXPECT_THAT(outcome.out, HasSubstr(": error: "));
  }
}

TEST_F(InCi, OnlyATerminalGetsASummary) {
  EXPECT_EQ(run("inkling check .").err, "");
  EXPECT_THAT(run("script -qc 'inkling check .' /dev/null").out,
              EndsWith("3 files checked: 2 errors, 1 warning\r\n"));
}

TEST_F(InCi, TheHooksPassOverFilesThatNoGrammarClaims) {
  write("notes.txt", "[");
  write("Other.g4", "grammar Other; a: 'a';");
  write("list.json", "[1 ,2]\n");
  const std::string hooks =
      "sed -n 's/^  entry: //p' '" INKLING_SOURCE_DIR "/.pre-commit-hooks.yaml'";
  const auto run_hooks = [&](const std::string& files) {
    return run(hooks + " | while read -r hook; do $hook " + files + " >/dev/null; echo $?; done")
        .out;
  };
  EXPECT_EQ(run_hooks("notes.txt"), "0\n0\n");
  EXPECT_EQ(run_hooks("notes.txt Other.g4 list.json"), "0\n0\n");
  EXPECT_EQ(read("list.json"), "[1, 2]\n");
  EXPECT_EQ(run_hooks("notes.txt open.json"), "1\n1\n");
  EXPECT_EQ(run_hooks("-g fun open.json Other.g4"), "0\n0\n");
  EXPECT_EQ(run_hooks("missing.txt"), "2\n2\n");
}

}  // namespace
}  // namespace inkling
