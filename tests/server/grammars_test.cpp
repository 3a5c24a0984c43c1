// Choosing grammars, keeping them loaded, and helping to write them.
#include "tests/server/editor.h"

namespace inkling::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::StartsWith;

class Grammars : public Editor {};

TEST_F(Grammars, ComeFromABufferThatWasOpenedByAnotherPath) {
  write("../elsewhere/real.inkling", colouring("class"));
  files.make_link(path("t.inkling"), path("../elsewhere/real.inkling"));
  start();
  open("a.t", "x");
  EXPECT_EQ(first_class("a.t"), "class");
  open("../elsewhere/real.inkling", colouring("enum"));
  await_first_class("a.t", "enum");
  close("../elsewhere/real.inkling");
  await_first_class("a.t", "class");
}

TEST_F(Grammars, OfTheWorkspaceCanBeLeftToAnotherServer) {
  write("../own.inkling", colouring("class"));
  write("lib/other.inkling", colouring("enum", "*.u"));
  write("lib/wrong.inkling", "a: b\n");
  start("vscode", {{"grammars", {path("../own.inkling")}}, {"workspaceGrammars", false}});
  write("lib/later.inkling", "a: b\n");
  open("a.t", "x");
  open("a.u", "x");
  pass(std::chrono::milliseconds(2500));
  EXPECT_EQ(first_class("a.t"), "class");
  EXPECT_EQ(first_class("a.u"), "");
  for (const auto& [file, diagnostics] : published) EXPECT_THAT(diagnostics, IsEmpty()) << file;
}

TEST_F(Grammars, ComeFromTheirBufferWhileOpen) {
  write("t.inkling", colouring("class"));
  start();
  open("a.t", "x");
  open("t.inkling", colouring("enum"));
  EXPECT_EQ(first_class("a.t"), "enum");
  first_class("t.inkling");
  write("t.inkling", colouring("macro"));
  replace("t.inkling", colouring("event"));
  EXPECT_EQ(first_class("a.t"), "event");
  close("t.inkling");
  EXPECT_EQ(first_class("a.t"), "macro");

  open("a.u", "x");
  open("unsaved.inkling", colouring("type", "*.u"));
  EXPECT_EQ(first_class("a.u"), "type");
  close("unsaved.inkling");
  EXPECT_EQ(first_class("a.u"), "");
}

TEST_F(Grammars, KeepTheirLastGoodLanguage) {
  write("g.inkling", colouring("class"));
  start();
  open("a.t", "x");
  EXPECT_EQ(first_class("a.t"), "class");
  write("g.inkling", "\uFEFF%fils \"*.t\"\n");
  EXPECT_THAT(await_diagnostics("g.inkling", true), ElementsAre(StartsWith("0:0-0:5 ")));
  EXPECT_EQ(first_class("a.t"), "class");
  close("a.t");
  open("a.t", "x x");
  EXPECT_EQ(first_class("a.t"), "class");
  EXPECT_THAT(inbox["window/showMessage"], IsEmpty());

  write("g.inkling", colouring("enum", "*.other"));
  await_diagnostics("g.inkling", false);
  await_first_class("a.t", "");
}

TEST_F(Grammars, ShowTheirErrorsOpenOrNot) {
  write("unused.inkling", "a: b\n");
  write("t.inkling", "A: /(/\n");
  start();
  EXPECT_THAT(await_diagnostics("unused.inkling", true), ElementsAre(StartsWith("0:3-0:4 ")));
  open("unused.inkling", "a: NAME\n");
  EXPECT_THAT(diagnostics("unused.inkling"), IsEmpty());
  close("unused.inkling");
  await_diagnostics("unused.inkling", true);
  files.remove(path("unused.inkling"));
  await_diagnostics("unused.inkling", false);

  open("a.t", "x");
  EXPECT_THAT(take("window/showMessage").dump(), HasSubstr("t.inkling:1: "));
}

TEST_F(Grammars, JudgeAnIncludedFileAsAPart) {
  write("t.inkling", "%include \"z.inkling\"\n%start list\nitem: NAME\n");
  write("z.inkling", "list: item*\n");
  start();
  open("a.t", "x");
  tokens("a.t");
  open("z.inkling", "list: item*\n");
  EXPECT_THAT(diagnostics("z.inkling"), IsEmpty());
  const Json place = ask_at("definition", "z.inkling", "0:8");
  EXPECT_EQ(place, Json({{"uri", uri("t.inkling")}, {"range", range("2:0-2:4")}}));
  const std::string respelled = uri("") + "/./t.inkling";
  open(respelled, "%include \"z.inkling\"\nitem: NAME\n");
  EXPECT_EQ(ask_at("definition", "z.inkling", "0:8")["uri"], respelled);
  replace("z.inkling", "list: itemm*\n");
  EXPECT_THAT(diagnostics("z.inkling"), Contains(StartsWith("0:6-0:11 ")));
}

TEST_F(Grammars, ShowARulesDocumentationWhereItIsUsed) {
  start();
  open("t.inkling", "list: item*\r\n/// One thing,\r\n/// by name\r\nitem: NAME");
  EXPECT_THAT(ask_at("hover", "t.inkling", "0:7").dump(), HasSubstr("One thing,\\nby name"));
}

TEST_F(Grammars, ReloadWhenAnAntlrFileChanges) {
  const auto antlr = [](const std::string& word) {
    return "grammar T;\nall : ('" + word + "' | ID)* EOF ;\nID : [a-z]+ ;\nWS : ' ' -> skip ;\n";
  };
  write("T.g4", antlr("one"));
  write("t.inkling", "%include \"T.g4\"\n");
  start();
  open("a.t", "two x");
  EXPECT_EQ(first_class("a.t"), "variable");
  write("T.g4", antlr("two"));
  await_first_class("a.t", "keyword");
  open("T.g4", antlr("two") + "other : missing ;\n");
  EXPECT_THAT(diagnostics("T.g4"), Contains(StartsWith("4:8-4:15 ")));
  EXPECT_EQ(first_class("a.t"), "keyword");
}

TEST_F(Grammars, AreEasyToWrite) {
  start();
  open("g.inkling", "%fi\nlist: itme* NAME@\nitem: NUMBER\nall: item\n");
  EXPECT_THAT(tokens("g.inkling"), Contains(StartsWith("2:0+4 ")));
  EXPECT_THAT(completions("g.inkling", "0:3"), Contains("0:0-0:3 %files"));
  const Json after_sign = {{"triggerKind", 2}, {"triggerCharacter", "@"}};
  EXPECT_THAT(completions("g.inkling", "1:17", after_sign), Contains("1:17-1:17 function"));
  EXPECT_THAT(completions("g.inkling", "3:4", {{"triggerKind", 2}, {"triggerCharacter", ":"}}),
              IsEmpty());
  EXPECT_EQ(range_text(ask_at("definition", "g.inkling", "3:9")["range"]), "2:0-2:4");
  EXPECT_EQ(ask_at("definition", "g.inkling", "2:5"), nullptr);

  replace("g.inkling", "list: itme*\nitem: NUMBER\n");
  const Json fixes = ask("codeAction", "g.inkling", {{"range", range("0:7-0:7")}});
  EXPECT_EQ(fixes.at(0)["title"], "Change to 'item'");

  open("h.inkling", "%fi▸\n");
  EXPECT_THAT(diagnostics("h.inkling"), IsEmpty());
  notify("inkling/caret", about("h.inkling", {{"position", nullptr}}));
  EXPECT_EQ(diagnostics("h.inkling").size(), 1);
  edit("h.inkling", "0:0-0:3", "X: /x+/ @fu");
  EXPECT_THAT(diagnostics("h.inkling"), IsEmpty());
  notify("inkling/caret", about("h.inkling", {{"position", position("1:0")}}));
  EXPECT_EQ(diagnostics("h.inkling").size(), 1);
}

TEST_F(Grammars, AreListedForAClientThatAsks) {
  write("sub/t.inkling", kLetGrammar);
  start("vscode", {{"notifications", {{"languages", true}}}});
  const auto await_documents = [&](const Json& documents) {
    Json state;
    while (state["documents"] != documents) state = take("inkling/languages");
    return state["languages"];
  };
  const auto only = [&](const std::string& name, const Json& grammar) {
    return Json::array({{{"uri", uri(name)}, {"grammar", grammar}}});
  };
  await_documents(Json::array());
  open("a.t", "x");
  const Json language = await_documents(only("a.t", path("sub/t.inkling"))).at(0);
  EXPECT_EQ(language["name"], "t");
  EXPECT_EQ(language["files"], Json::array({"*.t"}));
  EXPECT_EQ(language["editor"]["blockComment"], Json({{"open", "/*"}, {"close", "*/"}}));
  close("a.t");

  const std::string untitled = "untitled:Untitled-1";
  const auto choose = [&](const Json& name) {
    notify("inkling/setLanguage", about(untitled, {{"language", name}}));
  };
  open(untitled, "if");
  await_documents(only(untitled, nullptr));
  choose("fun");
  await_documents(only(untitled, "fun"));
  close(untitled);
  open(untitled, "if");
  EXPECT_EQ(first_class(untitled), "keyword");
  choose("t");
  EXPECT_EQ(first_class(untitled), "variable");
  choose("cobol");
  EXPECT_THAT(take("window/showMessage").dump(), HasSubstr("cobol"));
  choose(nullptr);
  EXPECT_EQ(first_class(untitled), "");
}

TEST_F(Grammars, StayChosenAcrossARename) {
  write("t.inkling", "%language mine\n" + colouring("class"));
  start();
  open("a.t", "x");
  first_class("a.t");
  open("untitled:1", "x");
  notify("inkling/setLanguage", about("untitled:1", {{"language", "mine"}}));
  await_first_class("untitled:1", "class");
  files.rename(path("t.inkling"), path("u.inkling"));
  write("u.inkling", "%language mine\n" + colouring("enum"));
  await_first_class("untitled:1", "enum");
}

TEST_F(Grammars, ServeANamelessDocumentByItsLanguageId) {
  write("sub/mine.inkling", "%language Mine\n" + colouring("class"));
  write("script.inkling", colouring("enum", "claimed"));
  start();
  const auto class_as = [&](const std::string& name, const std::string& language_id) {
    open(name, "x", language_id);
    return first_class(name);
  };
  for (const char* name : {"untitled:Untitled-1", "untitled:v1.2", "v1.2/run", ".hidden"}) {
    EXPECT_EQ(class_as(name, "mine"), "class") << name;
    EXPECT_EQ(class_as(name, "fun"), "variable") << name;
    EXPECT_EQ(class_as(name, "plaintext"), "") << name;
  }
  EXPECT_EQ(class_as("claimed", "mine"), "enum");
  EXPECT_EQ(class_as("notes.txt", "mine"), "");
}

TEST_F(Grammars, ServeOtherSchemesByTheirPath) {
  start();
  for (const char* name : {"untitled:a.fun", "git:/repo/a.fun?%7B%22ref%22%7D"}) {
    open(name, "let");
    EXPECT_EQ(first_class(name), "keyword") << name;
  }
}

}  // namespace
}  // namespace inkling::test
