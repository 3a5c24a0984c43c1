#include "tests/server/editor.h"
#include "tests/server/typist.h"
#include "tests/support/documents.h"

namespace inkling::test {
namespace {

using documents::times;

class Deltas : public Editor, public testing::WithParamInterface<std::tuple<const char*, bool>> {
 protected:
  Deltas() {
    write("t.inkling", kLetGrammar);
    // Its tokens start and end anywhere, even between a CR and its LF.
    write("odd.inkling", R"g(%strict
%specials "let" "->"
A: /[a-z]+\r?/ @string
B: /\n[ \n]*#?/ @comment
C: "(" ... ")" @number
%text REST @type
)g");
  }

  void type_at_random(Typist typist, std::uint32_t seed) {
    RandomEdits random(seed);
    const std::string fresh = "fresh-" + typist.name;
    open(typist.name, typist.text);
    for (int round = 0; round < 20 && !HasFailure(); ++round) {
      for (Offset messages = 1 + random.below(3); messages > 0; --messages) {
        Json changes = Json::array({typist.edit(random)});
        if (random.below(4) == 0) changes.push_back(typist.edit(random));
        change(typist.name, changes);
      }
      if (random.below(2) == 0) update(typist.name, typist.tokens);
      notify("inkling/caret", about(typist.name, {{"position", nullptr}}));
      update(typist.name, typist.tokens);

      open(fresh, typist.text);
      TokenArray expected;
      update(fresh, expected);
      EXPECT_EQ(typist.tokens.data, expected.data) << typist.name << ", round " << round;
    }
    receive_until([&] { return published[uri(typist.name)] == published[uri(fresh)]; });
  }
};

TEST_P(Deltas, KeepTheClientsArrayEqualToAFreshOpen) {
  const auto [encoding, multiline] = GetParam();
  start_in(encoding, multiline);
  std::uint32_t seed = testing::PrintToString(GetParam()).size() + encoding[4] * 16;
  const std::string lines = "let größe = \"🦊\" in x -> y\r\n/* a\r\n\r\nb */ (le\n\n #t)\r";
  type_at_random({"a.t", times(16, lines), encoding}, ++seed);
  type_at_random({"a.odd", times(16, lines), encoding}, ++seed);
  type_at_random({"a.fun", times(16, "let é = λx:Int->T. (f x) in\r\n") + "é", encoding}, ++seed);
}

TEST_P(Deltas, KeepItEqualAcrossTheBordersOfEmbeddedTexts) {
  const auto [encoding, multiline] = GetParam();
  write("host.inkling", R"g(%strict
%delimiters
%text PROSE -> embed("t"), joined
HOLE: "{" ... "}" @macro
QUOTED: "'" ... "'" @string -> escape("\\"), embed("fun")
)g");
  start_in(encoding, multiline);
  notify("workspace/didChangeConfiguration", {{"settings", {{"fenceErrors", true}}}});
  std::uint32_t seed = testing::PrintToString(GetParam()).size() + encoding[4] * 16;
  const std::string fences =
      "🦊\r\n```t\nlet größe = \"🦊\" /* a\n b */\n```\n> ```fun\n> let é = λx.\n> x in é\n> ```\n";
  type_at_random({"a.md", times(4, fences), encoding}, ++seed);
  type_at_random(
      {"a.host", times(6, "let é {🦊} = /* a {b}\r\n */ 'let \\' = λx. x' in\n"), encoding},
      ++seed);
}

TEST_P(Deltas, DoSoInLongTokens) {
  const auto [encoding, multiline] = GetParam();
  start_in(encoding, multiline);
  const std::string lines = times(300, "größe of some long line of words\r\n\n");
  const std::uint32_t seed = encoding[4] + (multiline ? 1 : 0);
  type_at_random({"a.t", "/*" + lines + lines + "*/ 1 /*" + lines, encoding}, seed);
  type_at_random({"a.odd", "(" + lines + lines + ")", encoding}, seed);
}

INSTANTIATE_TEST_SUITE_P(Encodings, Deltas,
                         testing::Combine(testing::Values("utf-8", "utf-16", "utf-32"),
                                          testing::Bool()));

class LargeDocument : public Editor {
 protected:
  LargeDocument() { write("t.inkling", kLetGrammar); }
};

TEST_F(LargeDocument, GetsADeltaOfTheTokensNearEachEdit) {
  start("bare");
  open("a.t", times(5000, "let x = 1\n"));
  TokenArray array;
  update("a.t", array);
  edit("a.t", "4000:0-4000:0", "in ");
  edit("a.t", "10:0-10:0", "in\n");
  const Json delta =
      ask("semanticTokens/full/delta", "a.t", {{"previousResultId", array.result_id}});
  EXPECT_EQ(delta.at("edits").size(), 2);
  EXPECT_LT(delta.dump().size(), 3000);
  array.apply(delta);
  const Json whole = ask("semanticTokens/full", "a.t");
  EXPECT_EQ(array.data, whole["data"].get<Integers>());
  EXPECT_EQ(
      ask("semanticTokens/full/delta", "a.t", {{"previousResultId", whole["resultId"]}})["edits"],
      Json::array());
}

TEST_F(LargeDocument, GetsADeltaOfTheLinesNearAnEditInALongComment) {
  start("bare");
  open("a.t", "/*" + times(20'000, "0123456789abcde\r\n") + "*/ 1");
  TokenArray array;
  update("a.t", array);
  for (const char* place : {"9000:3-9000:3", "0:2-0:2", "15000:0-15002:1", "9001:0-9001:0"}) {
    edit("a.t", place, "x\ny");
    const Json delta =
        ask("semanticTokens/full/delta", "a.t", {{"previousResultId", array.result_id}});
    EXPECT_LT(delta.dump().size(), 5000) << place;
    array.apply(delta);
  }
  EXPECT_EQ(array.data, ask("semanticTokens/full", "a.t")["data"].get<Integers>());
}

TEST_F(LargeDocument, FindsTheColoursAfterALongTokenWithNone) {
  write("prose.inkling", "%strict\n%delimiters\n%text PROSE @none\nNUMBER: /[0-9]+/\n");
  start("bare");
  open("a.prose", times(30'000, "some words\n") + "1 " + times(9000, "more words\n") + "2");
  EXPECT_EQ(tokens("a.prose"), (Lines{"30000:0+1 number", "39000:0+1 number"}));
}

TEST_F(LargeDocument, EncodesALongCommentOnce) {
  for (const bool multiline : {false, true}) {
    start_in("utf-16", multiline);
    open("a.t", "/*" + times(3000, "0123456789abcde\r\n") + std::string(50'000, 'x') + "*/ 1");
    const Lines all = tokens("a.t");
    ASSERT_EQ(all.size(), multiline ? 2 : 3002);
    EXPECT_EQ(all.end()[-2], multiline ? "0:0+101004 comment" : "3000:0+50002 comment");
    EXPECT_EQ(all.back(), "3000:50003+1 number");
    stop();
  }
}

}  // namespace
}  // namespace inkling::test
