#include "tests/cli/shell.h"

namespace inkling {
namespace {

using testing::HasSubstr;
using Tokenize = Shell;

TEST_F(Tokenize, Table) {
  write_list_grammar();
  write("a.list", "add é § #c\nad");
  EXPECT_EQ(output("inkling tokenize a.list"), R"(INDEX  START  END    KIND     CLASS     TEXT
0      0      3      add      keyword   "add"
1      4      6      NAME     variable  "é"
2      7      9      INVALID  none      "§"  error: unexpected character '§'
3      10     12     COMMENT  comment   "#c"  trivia
4      13     15     NAME     variable  "ad"  partial
)");
}

TEST_F(Tokenize, Objects) {
  write_list_grammar();
  EXPECT_EQ(
      output(R"(printf '"a\\"" #\033\377' | inkling tokenize -g list.inkling --format jsonl -)"),
      R"({"index":0,"start":0,"end":5,"kind":"STRING","text":"\"a\\\"\"","class":"string",)"
      R"("partial":false,"trivia":false})"
      "\n"
      R"({"index":1,"start":6,"end":9,"kind":"COMMENT","text":"#\u001B\uFFFD",)"
      R"("class":"comment","partial":false,"trivia":true})"
      "\n");
}

TEST_F(Tokenize, Modes) {
  write("t.inkling", "IN: \"<\" -> push(inside)\n%mode inside\n%text PROSE\n");
  write("a.t", "<a");
  EXPECT_THAT(output("inkling tokenize --modes a.t"),
              testing::ContainsRegex("MODE    TEXT\n.* main    \"<\"\n.* inside  \"a\"\n"));
  EXPECT_THAT(output("inkling tokenize --modes --format jsonl a.t"),
              testing::EndsWith("\"trivia\":false,\"mode\":\"inside\"}\n"));
}

TEST_F(Tokenize, CountsOverPiecesAndFiles) {
  output("yes 'let größe = 12' | head -n 30000 > a.fun; echo x > b.fun");
  EXPECT_EQ(output("inkling tokenize --count a.fun b.fun"), "120001\n");
  EXPECT_EQ(output("cat a.fun | inkling tokenize --count -g fun -"), "120000\n");
  EXPECT_EQ(output("inkling tokenize --count -g fun -"), "0\n");
  EXPECT_THAT(refusal("inkling tokenize --count a.fun gone.fun"), HasSubstr("gone.fun"));
}

TEST_F(Tokenize, AnswersBeforeItsInputEnds) {
  // The writer goes on only once the reader has seen a token.
  EXPECT_THAT(output("mkfifo seen; (echo 'first second third fourth fifth'; cat seen) | "
                     "timeout 20 inkling tokenize -g fun --format jsonl - | "
                     "(read -r line; echo \"$line\"; : > seen; cat > /dev/null)"),
              HasSubstr(R"("text":"first")"));
}

TEST_F(Tokenize, ManyFilesKeepTheirOrder) {
  output("yes x | head -n 20000 > 0.fun; for i in 1 2 3 4 5 6 7; do echo y$i > $i.fun; done");
  const std::string one_by_one = output("inkling tokenize --format jsonl -j 1 *.fun");
  EXPECT_THAT(one_by_one, testing::StartsWith(R"({"file":"0.fun","index":0,)"));
  EXPECT_TRUE(output("inkling tokenize --format jsonl -j 4 *.fun") == one_by_one);
}

TEST_F(Tokenize, OtherFilesGoOnAfterAMissingOne) {
  write("b.fun", "x");
  const Outcome outcome = run("inkling tokenize a.fun b.fun");
  EXPECT_EQ(outcome.exit_code, 2);
  EXPECT_EQ(outcome.err, "inkling: cannot read a.fun: no such file or folder\n");
  EXPECT_THAT(outcome.out, HasSubstr("==> b.fun <=="));
}

TEST_F(Tokenize, StopsWhenItsReaderLeaves) {
  EXPECT_THAT(output("yes x 2>/dev/null | timeout 20 inkling tokenize -g fun - | head -n 1"),
              testing::StartsWith("INDEX"));
}

TEST_F(Tokenize, SaysWhenOutputIsLost) {
  EXPECT_THAT(refusal("echo x | inkling tokenize -g fun - > /dev/full"),
              HasSubstr("cannot write the output"));
}

}  // namespace
}  // namespace inkling
