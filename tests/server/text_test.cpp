// Positions, encodings and edits: the inputs that language servers most often get wrong.
#include "tests/server/editor.h"

namespace inkling::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::StartsWith;

class Texts : public Editor {
 protected:
  Texts() { write("t.inkling", kLetGrammar); }

  std::string text_at(const std::string& at) {
    return ask_at("inkling/inspect", "a.t", at)["text"];
  }
};

TEST_F(Texts, CountsLengthsInTheAgreedEncoding) {
  start_in("utf-16");
  open("a.t", "let größe = 1");
  EXPECT_THAT(tokens("a.t"),
              ElementsAre("0:0+3 keyword", "0:4+5 variable", "0:10+1 operator", "0:12+1 number"));
  stop();
  start_in("utf-8");
  open("a.t", "let größe = 1");
  EXPECT_THAT(tokens("a.t"),
              ElementsAre("0:0+3 keyword", "0:4+7 variable", "0:12+1 operator", "0:14+1 number"));
}

TEST_F(Texts, PlacesAnErrorInEachEncoding) {
  for (const auto& [encoding, place] : std::map<std::string, std::string>{
           {"utf-16", "0:13-0:14 "}, {"utf-8", "0:15-0:17 "}, {"utf-32", "0:12-0:13 "}}) {
    start_in(encoding);
    open("a.t", "let s = \"🦊\" §");
    EXPECT_THAT(diagnostics("a.t"), ElementsAre(StartsWith(place)));
    stop();
  }
}

TEST_F(Texts, SplitsATokenThatSpansLinesUnlessTheClientTakesIt) {
  // Neovim says that it does, yet it miscounts a CRLF inside one.
  for (const char* client : {"vscode", "neovim"}) {
    start(client);
    open("a.t", "/* p\r\n\r\nq */ x");
    EXPECT_THAT(tokens("a.t"), ElementsAre("0:0+4 comment", "2:0+4 comment", "2:5+1 variable"));
    stop();
  }
  start_in("utf-16", /*multiline=*/true);
  open("a.t", "/* p\r\n\r\nq */ x");
  EXPECT_THAT(tokens("a.t"), ElementsAre("0:0+12 comment", "2:5+1 variable"));
}

TEST_F(Texts, EndsLinesAtLfCrlfAndCrOnly) {
  start();
  open("a.t", "a\rb\r\nc\n/*\u2028\u0085\f\v*/d");
  EXPECT_THAT(tokens("a.t"), ElementsAre("0:0+1 variable", "1:0+1 variable", "2:0+1 variable",
                                         "3:0+8 comment", "3:8+1 variable"));
}

TEST_F(Texts, GivesADeltaAmongEqualLines) {
  start();
  open("a.t", "k\nk\nk\nk\n");
  TokenArray array;
  update("a.t", array);
  edit("a.t", "1:0-2:0", "");
  const Json delta =
      ask("semanticTokens/full/delta", "a.t", {{"previousResultId", array.result_id}});
  ASSERT_TRUE(delta.contains("edits"));
  array.apply(delta);
  EXPECT_THAT(decoded({{"data", array.data}}),
              ElementsAre("0:0+1 variable", "1:0+1 variable", "2:0+1 variable"));
}

TEST_F(Texts, AnswersAnUnknownOrOldResultIdInFull) {
  start();
  open("a.t", "let");
  const Json old = ask("semanticTokens/full", "a.t")["resultId"];
  close("a.t");
  open("a.t", "1");
  tokens("a.t");
  for (const Json& id : {old, Json(""), Json("unknown")}) {
    EXPECT_THAT(decoded(ask("semanticTokens/full/delta", "a.t", {{"previousResultId", id}})),
                ElementsAre("0:0+1 number"));
  }
}

TEST_F(Texts, IncludesTheTokensAtARangesEdges) {
  start();
  open("a.t", "x\nlet /* a\nb\nc */ name 1");
  const auto in = [&](const std::string& where) {
    return decoded(ask("semanticTokens/range", "a.t", {{"range", range(where)}}));
  };
  EXPECT_THAT(in("1:2-1:5"), ElementsAre("1:0+3 keyword", "1:4+4 comment"));
  EXPECT_THAT(in("2:1-3:6"), ElementsAre("3:0+4 comment", "3:5+4 variable"));
  EXPECT_THAT(in("9:0-99:0"), IsEmpty());
}

TEST_F(Texts, ClampsPositionsAndAppliesChangesInTurn) {
  start();
  open("a.t", "ab\r\ncd");
  change("a.t", Json::array({{{"range", range("0:1-0:500")}, {"text", ""}},
                             {{"range", range("1:1-70:0")}, {"text", "!"}}}));
  EXPECT_THAT(diagnostics("a.t"), ElementsAre(StartsWith("1:1-1:2 ")));
  edit("a.t", "1:2-1:2", "*/");
  edit("a.t", "0:0-0:0", "/*");
  EXPECT_EQ(text_at("0:0"), "/*a\r\nc!*/");
}

TEST_F(Texts, KeepsASurrogatePairWhole) {
  start();
  open("a.t", "\"🦊\"");
  edit("a.t", "0:2-0:2", "x");
  EXPECT_EQ(text_at("0:0"), "\"x🦊\"");
}

TEST_F(Texts, OpensALoneSurrogateAndBytesThatAreNotUtf8) {
  start();
  for (const std::string odd : {"\\ud83e", "\xE9", "\\u0000"}) {
    std::string message = R"({"method":"textDocument/didOpen","params":{"textDocument":{"uri":")";
    message.append(uri("a.t")).append(R"(","version":1,"text":"/*)").append(odd);
    server->write(framed(message.append("*/ x ").append(odd).append("\"}}}")));
    EXPECT_THAT(tokens("a.t"), Contains("0:6+1 variable")) << odd;
    EXPECT_THAT(diagnostics("a.t"), ElementsAre(StartsWith("0:8-0:9 ")));
  }
}

TEST_F(Texts, SkipsAByteOrderMark) {
  start();
  open("a.t", "\uFEFFlet a = 1");
  EXPECT_EQ(tokens("a.t").at(0), "0:1+3 keyword");
  EXPECT_THAT(diagnostics("a.t"), IsEmpty());
}

TEST_F(Texts, TakesTwoSpellingsOfAUriForOneFile) {
  const std::string opened = "file:///e%3A/my%20lang/a.fun";
  const std::string other = "file:///E:/my%20lang/a.fun";
  start();
  open(opened, "1");
  edit(other, "0:0-0:1", "§");
  EXPECT_EQ(await_diagnostics(opened, true).size(), 1);
  close(other);
  await_diagnostics(opened, false);
  EXPECT_FALSE(published.contains(other));
}

TEST_F(Texts, FindsNoKeywordInsideAName) {
  start();
  open("a.t", "let letté = inøy in print");
  EXPECT_THAT(tokens("a.t"), ElementsAre("0:0+3 keyword", "0:4+5 variable", "0:10+1 operator",
                                         "0:12+4 variable", "0:17+2 keyword", "0:20+5 variable"));
}

TEST_F(Texts, LetsBlankAndCommentLinesPassInAnIndentedBlock) {
  write("p.inkling", R"(%indent
COMMENT: /#.*/ -> skip
block: NAME ":" NEWLINE INDENT (NAME NEWLINE)+ DEDENT
)");
  start();
  open("a.p", "p:\n    q\n  # note\n\n\t\n    r\n");
  EXPECT_THAT(diagnostics("a.p"), IsEmpty());
  EXPECT_EQ(tokens("a.p").size(), 5);
}

TEST_F(Texts, RescansFromATokenThatLookedAtTheEdit) {
  write("tag.inkling", "%specials \"<\"\nTAG: /<[a-z]+>/ @type\n");
  start();
  open("a.tag", "<abc d");
  TokenArray array;
  update("a.tag", array);
  edit("a.tag", "0:4-0:5", ">");
  update("a.tag", array);
  EXPECT_THAT(decoded({{"data", array.data}}), ElementsAre("0:0+5 type", "0:5+1 variable"));
}

TEST_F(Texts, MarksTheLastNameOfAValidFile) {
  start();
  open("a.fun", "λt:Int.t");
  EXPECT_EQ(tokens("a.fun").back(), "0:7+1 parameter.incomplete");
  EXPECT_THAT(diagnostics("a.fun"), IsEmpty());
}

TEST_F(Texts, ServesNothingAfterALostChangeUntilTheWholeTextComes) {
  start();
  open("b.t", "1");
  const std::string start = R"({"method":"textDocument/didChange","params":{"textDocument":)"
                            R"({"uri":")" +
                            uri("a.t") + R"("},"contentChanges":)";
  for (const std::string& rest :
       {std::string(R"([{"text":3}]}})"), std::string("[{"), std::string(300, '[')}) {
    open("a.t", "let");
    server->write(framed(start + rest));
    edit("a.t", "0:0-0:0", "in ");
    EXPECT_THAT(tokens("a.t"), IsEmpty());
    EXPECT_THAT(diagnostics("a.t"), ElementsAre(HasSubstr("its text was lost")));
    EXPECT_THAT(take("window/showMessage").dump(), HasSubstr("a.t is not served"));
    EXPECT_EQ(first_class("b.t"), "number");
    replace("a.t", "in");
    EXPECT_EQ(first_class("a.t"), "keyword");
    EXPECT_THAT(diagnostics("a.t"), IsEmpty());
  }
}

}  // namespace
}  // namespace inkling::test
