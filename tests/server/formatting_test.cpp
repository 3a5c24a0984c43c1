// Formatting, snippets, and names that need quotes.
#include <algorithm>
#include <string>
#include <tuple>
#include <vector>

#include "core/text/position.h"
#include "core/text/text.h"
#include "tests/server/editor.h"

namespace inkling::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

constexpr std::string_view kJobGrammar = R"g(%files "*.job"
%brackets "(" ")" "{" "}"
COMMENT: /#.*/ -> skip
file: step*
step: "if" value "then" step* ("else" step*)? "end" | NAME "=" value
value: NAME | NUMBER | STRING | "(" value ("," value)* ")" | "{" step* "}"
)g";

class Formatting : public Editor {
 protected:
  Formatting() { write("job.inkling", kJobGrammar); }

  // Opens the text without its `▸`, and returns where that was.
  Json open_with_caret(const std::string& name, std::string& text) {
    const auto caret = static_cast<Offset>(text.find("▸"));
    if (caret <= text.size()) text.erase(caret, std::string_view("▸").size());
    open(name, text);
    const Position at = position_of(Text(text), caret, encoding);
    return {{"line", at.line}, {"character", at.column}};
  }

  // The text after the edits that a request gives, each of which must be of whitespace.
  std::string after(const std::string& method, std::string text, Json params = Json::object(),
                    const std::string& name = "a.job") {
    params["position"] = open_with_caret(name, text);
    params.emplace("options", Json{{"tabSize", 2}, {"insertSpaces", true}});
    const Json edits = ask(method, name, params);
    close(name);
    const Text old(text);
    const auto offset = [&](const Json& at) {
      return offset_of(old, {at.at("line"), at.at("character")}, encoding);
    };
    for (auto edit = edits.rbegin(); edit != edits.rend(); ++edit) {
      const Range range = {offset(edit->at("range").at("start")),
                           offset(edit->at("range").at("end"))};
      EXPECT_EQ(old.slice(range).find_first_not_of(" \t\r\n"), std::string::npos) << *edit;
      text.replace(range.start, range.size(), edit->at("newText").get<std::string>());
    }
    return text;
  }

  Json items_at(const std::string& name, std::string text) {
    const Json at = open_with_caret(name, text);
    Json items = ask("completion", name, {{"position", at}}).at("items");
    close(name);
    return items;
  }

  Lines snippets(const std::string& name, const std::string& text) {
    Lines found;
    for (const Json& item : items_at(name, text)) {
      if (item.value("insertTextFormat", 1) == 2)
        found.push_back(item.at("textEdit").at("newText"));
    }
    return found;
  }

  Encoding encoding = Encoding::kUtf16;
};

TEST_F(Formatting, GivesSmallEditsInEachEncoding) {
  for (const auto& [name, unit] : {std::pair{"utf-8", Encoding::kUtf8},
                                   {"utf-16", Encoding::kUtf16},
                                   {"utf-32", Encoding::kUtf32}}) {
    start_in(name);
    encoding = unit;
    EXPECT_EQ(after("formatting", "if a then\r\nx=( \"é😀\" ,1 )  \r\nend"),
              "if a then\r\n  x = (\"é😀\", 1)\r\nend\r\n");
    stop();
  }
}

TEST_F(Formatting, FollowsTheRangeAndTheEditorsIndentation) {
  const Json capabilities = start();
  EXPECT_EQ(capabilities.at("documentOnTypeFormattingProvider").at("firstTriggerCharacter"), "\n");
  EXPECT_EQ(after("rangeFormatting", "a=1\nb=2\nc=3\n", {{"range", range("1:1-2:0")}}),
            "a=1\nb = 2\nc=3\n");
  EXPECT_EQ(after("formatting", "if a then\n  b = 1\nend\n",
                  {{"options", {{"tabSize", 0}, {"insertSpaces", false}}}}),
            "if a then\n\tb = 1\nend\n");
  EXPECT_EQ(after("formatting", "a=1\n", Json::object(), "notes.txt"), "a=1\n");
  EXPECT_EQ(exchange("textDocument/formatting", about("a.job")).at("error").at("code"), -32602);
}

TEST_F(Formatting, OnTypeChangesOnlyWhatTheTypistHasFinished) {
  start();
  // A null result means that nothing changes.
  const std::vector<std::tuple<std::string, std::string, std::string, const char*>> cases = {
      {"a.job", "\n", "a=1\nb=( 1,2 )  \n  ▸c=3\n", "a=1\nb = (1, 2)\n  c=3\n"},
      {"a.job", "\n", "a=1\r\n▸", "a = 1\r\n"},
      {"a.job", "\n", "a = 1\n\n\n\n\n  \n  ▸", nullptr},
      {"a.job", "\n", "if a then\n  b = 1\n  end\n  ▸", "if a then\n  b = 1\nend\n  "},
      {"a.job", "\n", "if a then\n      b = 1\n      c=2\n▸end",
       "if a then\n      b = 1\n      c = 2\nend"},
      {"a.job", "\n", "a  =  \"b=c\n▸", nullptr},
      {"a.job", "\n", "▸a=1", nullptr},
      {"a.py", "\n", "if a:\n    b=1\n    ▸", "if a:\n    b = 1\n    "},
      {"a.job", "}", "  a={\n    b=1\n    }▸  ", "  a={\n    b=1\n  }  "},
      {"a.job", ")", "a=( 1 )▸", nullptr},
      {"a.job", ")", "a = (\n  # )▸", nullptr},
      {"a.job", ")", "a = 1\n   )▸", nullptr},
      {"a.py", ")", "f('''\n   )▸''')", nullptr}};
  for (auto [name, typed, text, result] : cases) {
    const std::string got = after("onTypeFormatting", text, {{"ch", typed}}, name);
    text.erase(text.find("▸"), std::string_view("▸").size());
    EXPECT_EQ(got, result == nullptr ? text : result);
  }

  open("a.job", "a=1\n");
  const Json overtaken =
      send("textDocument/onTypeFormatting",
           about("a.job", {{"position", position("1:0")},
                           {"ch", "\n"},
                           {"options", {{"tabSize", 2}, {"insertSpaces", true}}}}));
  edit("a.job", "1:0-1:0", "b");
  EXPECT_EQ(await(overtaken).at("result"), Json::array());
}

TEST_F(Formatting, SnippetsComeFromTheRulesAndFitTheirPlace) {
  write("odd.inkling", R"g(%files "*.odd"
%brackets "{" "}"
file: (("$if" NAME "\\" "${" NAME "}") | "quote" NAME "`" | "pick" ("}" | "{") "done")*
)g");
  start();
  const std::vector<std::tuple<std::string, std::string, Lines>> cases = {
      {"a.job", "i▸", {"if ${1:value} then\n\t${0}\nend"}},
      {"a.job", "a = {\n  i▸\n}", {"if ${1:value} then\n\t${0}\nend"}},
      {"a.job", "a = i▸", {}},
      {"a.job", "▸", {}},
      {"a.job", "i▸x", {}},
      {"a.job", "# i▸", {}},
      {"a.zig", "const a = stru▸", {"struct {\n    ${0}\n}"}},
      {"a.lua", "rep▸", {"repeat\n\t${1}\nuntil ${2:expr}"}},
      {"a.py", "whi▸", {"while ${1:named_expr}:\n\t${0}"}},
      {"a.zig",
       "test { whi▸ }",
       {"while (${1:expr}) {\n    ${0}\n}", "while (${1:expr}) ${2:expr}"}},
      {"a.odd", "$i▸", {R"(\$if ${1:name} \\ \${ ${2:name} })"}},
      {"a.odd", "pi▸", {R"(pick ${1:\}} done)"}},
      {"a.odd", "quo▸", {}}};
  for (const auto& [name, text, wanted] : cases) EXPECT_EQ(snippets(name, text), wanted) << text;
}

TEST_F(Formatting, ASnippetIsBelowItsKeywordAndOnlyForClientsThatTakeOne) {
  start();
  const Json items = items_at("a.job", "idle = 1\ni▸");
  ASSERT_EQ(items.size(), 3);
  EXPECT_EQ(items[0].at("textEdit").at("newText"), "if");
  EXPECT_EQ(items[2].at("label"), "if … then … end");
  EXPECT_EQ(items[2].at("filterText"), "if");
  EXPECT_GT(items[2].at("sortText"), items[1].at("sortText"));
  // With no plain item above it, Tab would accept it.
  EXPECT_THAT(snippets("a.job", "if▸"), IsEmpty());
  stop();
  start("emacs");
  EXPECT_THAT(snippets("a.job", "i▸"), IsEmpty());
}

TEST_F(Formatting, ACompletedNameHasTheQuotesThatItNeeds) {
  write("db.inkling", R"g(%files "*.db"
QUOTED: /\[[^\]\n]*\]/
%quoted QUOTED "[" "]"
%kind table task @variable
file: ("table" (NAME | QUOTED)[def table] | "show" (NAME | QUOTED)[ref table]
       | "task" STRING[def task] | "run" STRING[ref task])*
)g");
  start("neovim");
  const std::string defined =
      "table [old one] table [show] table [plain] task \"a b\" task \"c\"\n";
  const auto written = [&](const std::string& text) {
    Lines found;
    for (const Json& item : items_at("a.db", defined + text)) {
      if (item.contains("detail")) found.push_back(item.at("textEdit").at("newText"));
    }
    std::ranges::sort(found);
    return found;
  };
  EXPECT_THAT(written("show ▸"), ElementsAre("[old one]", "[show]", "plain"));
  EXPECT_THAT(written("show ol▸"), ElementsAre("[old one]"));
  EXPECT_THAT(written("show [ol▸]"), ElementsAre("old one"));
  EXPECT_THAT(written("run ▸"), ElementsAre("\"a b\"", "\"c\""));
  EXPECT_EQ(items_at("a.db", defined + "show ol▸").at(0).at("filterText"), "old one");
  open("a.db", defined + "show ol▸");
  EXPECT_THAT(ask("inlayHint", "a.db", {{"range", range("0:0-9:0")}}).dump(),
              HasSubstr(R"("newText":"[old one]")"));
}

}  // namespace
}  // namespace inkling::test
