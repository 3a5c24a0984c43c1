// Embedded texts and Markdown's fences, as an editor sees them.
#include <chrono>

#include "tests/server/editor.h"

namespace inkling::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class Embedded : public Editor {
 protected:
  void settle() { pass(std::chrono::milliseconds(2500)); }
  Json rename(const std::string& name, const std::string& at, const std::string& new_name) {
    return exchange("textDocument/rename",
                    about(name, {{"position", position(at)}, {"newName", new_name}}));
  }
};

TEST_F(Embedded, TextAnswersAtTheHostsPositions) {
  write("h.inkling", "CODE: \"<\" ... \"'\" -> embed(\"vars\")\n");
  write("vars.inkling", R"g(NAME: /[a-z']+/
file: ("var" NAME[def variable] | NAME[ref variable])*)g");
  start();
  open("a.h", "\"🦊\" <var total\n total totl'");
  EXPECT_THAT(diagnostics("a.h"), ElementsAre(testing::StartsWith("1:7-1:11 unknown variable")));
  const Json fixes =
      ask("codeAction", "a.h",
          {{"range", range("1:8-1:8")}, {"context", {{"diagnostics", Json::array()}}}});
  EXPECT_THAT(fixes.dump(), HasSubstr("Change to 'total'"));
  EXPECT_THAT(ask_at("definition", "a.h", "1:2").dump(), HasSubstr(range("0:10-0:15").dump()));
  EXPECT_EQ(range_text(ask_at("hover", "a.h", "1:2")["range"]), "1:1-1:6");
  EXPECT_EQ(ask_at("documentHighlight", "a.h", "1:2").size(), 2);
  EXPECT_THAT(completions("a.h", "1:6"), Contains("1:1-1:6 total"));
  const Json edits = rename("a.h", "1:2", "sum")["result"]["documentChanges"][0]["edits"];
  ASSERT_EQ(edits.size(), 2);
  EXPECT_EQ(range_text(edits[1]["range"]), "1:1-1:6");
  EXPECT_THAT(rename("a.h", "1:2", "it's").dump(), HasSubstr("would break the token"));
}

TEST_F(Embedded, NameThatTouchesAHoleIsNotRenamed) {
  write("h.inkling", "%strict\n%delimiters\n%text PROSE -> embed(\"fun\"), joined\nTAG: \"<>\"\n");
  start();
  open("a.h", "let ab = 1 in ab<>");
  EXPECT_THAT(rename("a.h", "0:5", "z").dump(), HasSubstr("touches a part"));
  replace("a.h", "let ab = <> in ab");
  EXPECT_THAT(rename("a.h", "0:5", "z").dump(), HasSubstr("Parts of this text"));
  replace("a.h", "let ab = 1 in <> ab");
  EXPECT_TRUE(rename("a.h", "0:5", "z").contains("result"));
}

TEST_F(Embedded, FenceThatIsNotClosedEndsWithItsItemOrQuote) {
  write("t.inkling", kLetGrammar);
  start();
  open("a.md",
       "---\na: |\n  ~~~\n  ```t\n  let\n---\n- ```t\n  let\n# let\n- ```t\nlet\n> ```t\nlet\n"
       "\n    ```\nlet\n```t\nin\n```\n");
  EXPECT_THAT(tokens("a.md"), ElementsAre("7:2+3 keyword", "17:0+2 keyword"));
}

TEST_F(Embedded, GrammarIsFollowedByItsHostWhereverItIs) {
  write("h.inkling", "file: STRING[embed \"deep\"]*\n");
  write("far/away/other.inkling", "%language deep\n" + colouring("class"));
  start();
  open("a.h", "\"x\"");
  EXPECT_THAT(tokens("a.h"), Contains("0:1+1 class"));
  write("far/away/other.inkling", "%language deep\n" + colouring("enum"));
  settle();
  EXPECT_THAT(tokens("a.h"), Contains("0:1+1 enum"));
  for (const auto& [file, found] : published) EXPECT_THAT(found, IsEmpty()) << file;
  open("far/away/other.inkling", "%language deep\n" + colouring("macro"));
  EXPECT_THAT(tokens("a.h"), Contains("0:1+1 macro"));
  replace("far/away/other.inkling", "%language renamed\n");
  settle();
  EXPECT_THAT(published[uri("h.inkling")], ElementsAre(HasSubstr("no language has that name")));
}

TEST_F(Embedded, FencesAreAllThatMarkdownGets) {
  write("t.inkling", kLetGrammar);
  start();
  open("a.md",
       "# let\n```t\nlet\n```\n1. a\n   ~~~T x\n   in\n   ~~~\n> ```t\n> let l\n\nlet\n"
       "````md\n```t\nlet\n```\n````\n```json\n1\n```\n<!--\n```t\nlet\n```\n-->\n```t``` "
       "let\nlet\n");
  EXPECT_THAT(tokens("a.md"),
              ElementsAre("2:0+3 keyword", "6:3+2 keyword", "9:2+3 keyword", "9:6+1 variable"));
  EXPECT_TRUE(ask_at("hover", "a.md", "0:3").is_null());
  EXPECT_THAT(completions("a.md", "0:4"), IsEmpty());
  EXPECT_THAT(completions("a.md", "9:7"), Contains("9:6-9:7 let"));
  EXPECT_TRUE(ask("foldingRange", "a.md").empty());
  EXPECT_TRUE(
      ask("formatting", "a.md", {{"options", {{"tabSize", 2}, {"insertSpaces", true}}}}).empty());
}

TEST_F(Embedded, FencesHintAndShowErrorsOnlyWhenAsked) {
  start("neovim");
  open("a.md", "```fun\nle▸ x = 1 in x\n```\n\n```fun\n)\n```\n");
  EXPECT_THAT(inlay_hints("a.md"), ElementsAre(HasSubstr("let")));
  settle();
  EXPECT_THAT(published[uri("a.md")], IsEmpty());
  notify("workspace/didChangeConfiguration", {{"settings", {{"fenceErrors", true}}}});
  EXPECT_THAT(await_diagnostics("a.md", true), ElementsAre(testing::StartsWith("5:0-5:1")));
}

TEST_F(Embedded, FencesFollowALanguageThatComesAndChanges) {
  start("vscode", {{"notifications", {{"languages", true}}}});
  open("a.md", "```t\nx\n```\n");
  EXPECT_THAT(tokens("a.md"), IsEmpty());
  write("lib/t.inkling", colouring("class"));
  await_first_class("a.md", "class");
  write("lib/t.inkling", colouring("enum"));
  await_first_class("a.md", "enum");
  settle();
  EXPECT_EQ(inbox["inkling/languages"].back()["documents"],
            Json::array({{{"uri", uri("a.md")}, {"grammar", nullptr}, {"fences", true}}}));
}

TEST_F(Embedded, MarkdownGoesToTheUsersGrammarUnlessTheClientKeepsIt) {
  write("t.inkling", colouring("class", "*.md"));
  start("vscode", {{"fences", true}});
  open("own.md", "x", "plaintext");
  open("kept.md", "x", "markdown");
  EXPECT_EQ(first_class("own.md"), "class");
  EXPECT_EQ(first_class("kept.md"), "");
}

}  // namespace
}  // namespace inkling::test
