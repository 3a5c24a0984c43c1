// What editors ask for after each key never holds the next key up.
#include "tests/server/editor.h"
#include "tests/support/documents.h"

namespace inkling::test {
namespace {

using documents::times;
using std::chrono::milliseconds;

class Chores : public Editor {
 protected:
  // A line of spaces makes it large, and costs little.
  void open_large(const std::string& text) {
    start();
    open("a.json", text + std::string(300'000, ' '));
    first_class("a.json");
  }
};

TEST_F(Chores, GiveWayToAnEditOfALargeDocument) {
  open_large("{\"a\": [\n1,\n2]}");
  edit("a.json", "1:0-1:0", "\n");
  const Json folds = send("textDocument/foldingRange", about("a.json"));
  const Json outline = send("textDocument/documentSymbol", about("a.json"));
  EXPECT_EQ(first_class("a.json"), "operator");
  pass(milliseconds(200));
  EXPECT_TRUE(unanswered.contains(folds));
  edit("a.json", "1:0-1:0", "\n");
  EXPECT_EQ(await(folds)["error"]["code"], -32801);
  EXPECT_EQ(await(outline)["error"]["code"], -32801);
  EXPECT_EQ(ask("foldingRange", "a.json").at(0)["endLine"], 4);
}

TEST_F(Chores, AreAboutTheEditsThatCameBeforeThem) {
  open_large("{}");
  send("textDocument/hover", about("a.json", {{"position", position("0:0")}}));
  edit("a.json", "0:1-0:1", "\"new\": 1");
  EXPECT_EQ(ask("documentSymbol", "a.json").at(0)["name"], "\"new\"");
}

TEST_F(Chores, SurviveAMovedCaretAndAreAnsweredAtAClose) {
  open_large("[" + times(3000, "[\n1],") + "1]");
  edit("a.json", "0:1-0:1", "tr");
  const Json folds = send("textDocument/foldingRange", about("a.json"));
  notify("inkling/caret", about("a.json", {{"position", nullptr}}));
  close("a.json");
  EXPECT_FALSE(await(folds)["result"].empty());
}

TEST_F(Chores, KeepTheirTurnInASmallDocument) {
  start();
  open("a.json", "[\n1]");
  const Json folds = send("textDocument/foldingRange", about("a.json"));
  replace("a.json", "1");
  EXPECT_EQ(await(folds)["result"].size(), 1);
}

TEST_F(Chores, AnOutlineLosesItsDeepestLevelsFirst) {
  start();
  const auto object_of = [](std::size_t count, const std::string& value) {
    return "{" + times(count - 1, "\"a\":" + value + ",") + "\"a\":" + value + "}";
  };
  open("a.json", object_of(10, object_of(10, object_of(200, "1"))));
  const Json outline = ask("documentSymbol", "a.json");
  ASSERT_EQ(outline.size(), 10);
  ASSERT_EQ(outline[9]["children"].size(), 10);
  EXPECT_TRUE(outline[9]["children"][0].value("children", Json::array()).empty());
  replace("a.json", object_of(20'001, "1"));
  EXPECT_EQ(ask("documentSymbol", "a.json").size(), 20'000);
}

}  // namespace
}  // namespace inkling::test
