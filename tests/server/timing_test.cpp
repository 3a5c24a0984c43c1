// What the server waits for, and for how long, by a clock that the test moves.
#include "tests/server/editor.h"
#include "tests/support/documents.h"

namespace inkling::test {
namespace {

using std::chrono::milliseconds;

class Timing : public Editor {};

TEST_F(Timing, ANewDocumentWaitsOnlyBrieflyForTheScan) {
  write("deep/t.inkling", colouring("class"));
  launch_default();
  server->executor.is_stalled = true;
  start();
  open("a.t", "x");
  const Json id = send("textDocument/semanticTokens/full", about("a.t"));
  pass(milliseconds(190));
  EXPECT_TRUE(unanswered.contains(id));
  pass(milliseconds(20));
  EXPECT_EQ(decoded(responses.at(id).at("result")), Lines());
  server->executor.is_stalled = false;
  take("workspace/semanticTokens/refresh");
  EXPECT_EQ(first_class("a.t"), "class");
}

TEST_F(Timing, ARequestThatWaitsForItsGrammarSeesTheTextThatItWasAbout) {
  start();
  open("a.json", "1");
  first_class("a.json");
  server->executor.is_stalled = true;
  open("a.fun", "let");
  const Json id = send("textDocument/semanticTokens/full", about("a.fun"));
  replace("a.fun", "42");
  EXPECT_EQ(first_class("a.json"), "number");
  EXPECT_TRUE(unanswered.contains(id));
  server->executor.is_stalled = false;
  EXPECT_EQ(decoded(await(id).at("result")), Lines{"0:0+3 keyword"});
  EXPECT_EQ(first_class("a.fun"), "number");
}

// Where there are no threads, the load that they wait for runs only while the server rests.
TEST_F(Timing, TheServerRestsHoweverManyDocumentsWait) {
  start();
  for (int i = 0; i < 20; ++i) open(std::to_string(i) + ".fun", "let");
  EXPECT_EQ(first_class("19.fun"), "keyword");
}

TEST_F(Timing, ALongListOfDiagnosticsWaitsForAPauseInTyping) {
  write("t.inkling", "%strict\ntop: \"x\"*\n");
  start();
  open("a.t", documents::times(20, "?x"));
  EXPECT_EQ(diagnostics("a.t").size(), 20);
  replace("a.t", "x");
  pass(milliseconds(20));
  EXPECT_EQ(published[uri("a.t")].size(), 20);
  pass(milliseconds(20));
  EXPECT_EQ(published[uri("a.t")].size(), 0);
}

TEST_F(Timing, ADocumentPastTheBudgetIsParsedAgainOnlyAtAPause) {
  write("t.inkling", "top: (\"a\" \"b\" \"c\" \";\")*\n");
  start();
  open("a.t", documents::times(100'010, "a b c\n"));
  EXPECT_EQ(diagnostics("a.t").size(), 0);
  replace("a.t", "a b c");
  pass(milliseconds(900));
  EXPECT_EQ(published[uri("a.t")].size(), 0);
  pass(milliseconds(200));
  EXPECT_EQ(published[uri("a.t")].size(), 1);
}

}  // namespace
}  // namespace inkling::test
