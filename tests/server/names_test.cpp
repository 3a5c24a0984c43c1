#include <chrono>
#include <string>

#include "tests/server/editor.h"

namespace inkling::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

constexpr std::string_view kShopGrammar = R"g(%files "*.t"
%brackets "(" ")" "{" "}"
%comment "//" "/*" "*/"
%kind entity @class
%kind variable
%kind parameter unused
/// Ready to use.
%builtin entity "Text"
COMMENT: /\/\/.*/ | "/*" ... "*/" -> skip
file: item*
item: "entity" NAME[def entity] ("extends" NAME[ref entity, extends])? ("{" field* "}")[members]
    | "var" NAME[def variable] (":" NAME[ref entity, type])? ";"
    | "fn" NAME[def function] ("(" (parameter ("," parameter)*)? ")" "{" item* "}")[members]
    | "show" expr ";"
field: NAME[def property] ":" NAME[ref entity, type] ";"
parameter: NAME[def parameter] (":" NAME[ref entity, type])?
expr: expr "." NAME[member property]
    | NAME[ref function] ("(" (argument ("," argument)*)? ")")[within]
    | NAME[ref variable | parameter]
    | STRING[ref variable]
    | NUMBER
argument: (NAME[member parameter] "=")? expr
)g";

constexpr std::string_view kParties =
    "entity Party { name: Text; }\n"
    "entity Buyer extends Party { age: Text; }\n"
    "var ann: Buyer;\n"
    "show ann.name;\n";

class Names : public Editor {
 protected:
  Names() { write("t.inkling", kShopGrammar); }

  // Each is like "a.t 0:7-0:12".
  Lines places(Json locations) const {
    Lines lines;
    if (locations.is_object()) locations = Json::array({locations});
    for (const Json& location : locations) {
      lines.push_back(name_of(location["uri"]) + " " + range_text(location["range"]));
    }
    return lines;
  }
  std::string name_of(const std::string& file) const { return file.substr(file.rfind('/') + 1); }

  Lines references(const std::string& name, const std::string& at, bool with_definition = true) {
    return places(
        ask("references", name,
            {{"position", position(at)}, {"context", {{"includeDeclaration", with_definition}}}}));
  }

  // The places that get the new name, or the refusal.
  Lines rename(const std::string& name, const std::string& at, const std::string& new_name) {
    Json answer = exchange("textDocument/rename",
                           about(name, {{"position", position(at)}, {"newName", new_name}}));
    if (answer.contains("error")) {
      EXPECT_EQ(answer["error"]["code"], -32803);
      return {answer["error"]["message"].get<std::string>()};
    }
    Json changes = answer["result"]["changes"];
    for (const Json& each : answer["result"]["documentChanges"]) {
      changes[each["textDocument"]["uri"].get<std::string>()] = each["edits"];
    }
    Lines lines;
    for (const auto& [file, edits] : changes.items()) {
      for (const Json& edit : edits) {
        EXPECT_EQ(edit["newText"], new_name);
        lines.push_back(name_of(file) + " " + range_text(edit["range"]));
      }
    }
    return lines;
  }

  std::string hover(const std::string& at) {
    return ask_at("hover", "a.t", at)["contents"]["value"];
  }

  // Like "add(a, b) 1", at the caret.
  std::string signature_in(const std::string& line) {
    open("a.t",
         "fn add(a: Text, /* and */\n  b) { show a; show b; } fn one(c) { show c; }\n" + line);
    const Json help = ask_at("signatureHelp", "a.t", "2:" + std::to_string(line.find("▸")));
    if (help.is_null()) return "";
    return help["signatures"][0]["label"].get<std::string>() + " " + help["activeParameter"].dump();
  }
};

TEST_F(Names, LeadToTheirDefinitionsAndTypes) {
  start();
  open("a.t", std::string(kParties));
  EXPECT_THAT(diagnostics("a.t"), IsEmpty());
  EXPECT_THAT(places(ask_at("definition", "a.t", "3:10")), ElementsAre("a.t 0:15-0:19"));
  EXPECT_THAT(places(ask_at("typeDefinition", "a.t", "3:5")), ElementsAre("a.t 1:7-1:12"));
  EXPECT_TRUE(ask_at("definition", "a.t", "0:22").is_null());
  EXPECT_TRUE(ask_at("definition", "a.t", "3:1").is_null());
}

TEST_F(Names, HaveReferencesAndHighlightsInTheAgreedEncoding) {
  start();
  open("a.t", "var é; /* 😀 */ show é; fn f(é) { show é; }");
  EXPECT_THAT(references("a.t", "0:4"), ElementsAre("a.t 0:4-0:5", "a.t 0:21-0:22"));
  EXPECT_THAT(references("a.t", "0:4", false), ElementsAre("a.t 0:21-0:22"));
  const Json highlights = ask_at("documentHighlight", "a.t", "0:21");
  ASSERT_EQ(highlights.size(), 2U);
  EXPECT_EQ(highlights[0]["kind"], 3);
  EXPECT_EQ(highlights[1]["kind"], 2);
}

TEST_F(Names, FormATypeHierarchy) {
  start();
  open("a.t", std::string(kParties));
  const Json buyer = ask_at("prepareTypeHierarchy", "a.t", "2:10")[0];
  const Json bases = exchange("typeHierarchy/supertypes", {{"item", buyer}})["result"];
  ASSERT_THAT(places(bases), ElementsAre("a.t 0:7-0:12"));
  EXPECT_EQ(exchange("typeHierarchy/subtypes", {{"item", bases[0]}})["result"],
            Json::array({buyer}));
  edit("a.t", "1:7-1:12", "Other");
  EXPECT_THAT(exchange("typeHierarchy/supertypes", {{"item", buyer}})["result"], IsEmpty());
}

TEST_F(Names, AreRenamedOrRefusedWithAReason) {
  EXPECT_EQ(start()["renameProvider"]["prepareProvider"], true);
  open("a.t", "var x; fn f(y) { show x; show \"x\"; show y; } var t: Text;");
  EXPECT_EQ(range_text(ask_at("prepareRename", "a.t", "0:31")), "0:31-0:32");
  EXPECT_THAT(rename("a.t", "0:4", "z"),
              ElementsAre("a.t 0:4-0:5", "a.t 0:22-0:23", "a.t 0:31-0:32"));
  EXPECT_THAT(rename("a.t", "0:4", "y"), ElementsAre(HasSubstr("captured")));
  EXPECT_THAT(rename("a.t", "0:4", "show"), ElementsAre("'show' is a keyword."));
  EXPECT_THAT(
      exchange("textDocument/prepareRename", about("a.t", {{"position", position("0:53")}})).dump(),
      HasSubstr("'Text' is built in."));
}

TEST_F(Names, ReachABareClientInThePlainestForms) {
  EXPECT_EQ(start("bare")["renameProvider"], true);
  open("a.t", "fn f(a, b) {} show f(1, 2);");
  EXPECT_THAT(diagnostics("a.t"), IsEmpty());
  const Json edit = ask("rename", "a.t", {{"position", position("0:3")}, {"newName", "g"}});
  EXPECT_EQ(edit["changes"][uri("a.t")].size(), 2U);
  EXPECT_EQ(ask_at("signatureHelp", "a.t", "0:21")["signatures"][0]["parameters"][1]["label"], "b");
}

TEST_F(Names, AreCompletedWhereVisibleNearestFirst) {
  start();
  open("a.t", "var top; fn f(tin) { show tin; } fn g(tea) { show t▸");
  EXPECT_THAT(completions("a.t", "0:51"), ElementsAre("0:50-0:51 tea", "0:50-0:51 top"));
  open("a.t", "var total; var tot; var to2; show tot▸; show \"to\";");
  EXPECT_THAT(completions("a.t", "0:37"), ElementsAre("0:34-0:37 tot", "0:34-0:37 total"));
  EXPECT_THAT(completions("a.t", "0:47"), Contains("0:45-0:47 total"));
}

TEST_F(Names, AreCompletedAsMembersAfterASeparator) {
  start();
  const auto typed = [](const char* sign) {
    return Json{{"triggerKind", 2}, {"triggerCharacter", sign}};
  };
  open("a.t", std::string(kParties) + "show ann.▸");
  EXPECT_THAT(completions("a.t", "4:9", typed(".")), ElementsAre("4:9-4:9 age", "4:9-4:9 name"));
  EXPECT_EQ(ask_at("completion", "a.t", "4:9")["items"][0]["detail"], "property");
  open("a.t", "var v; fn f(a) {} show f(▸");
  EXPECT_THAT(completions("a.t", "0:25", typed("(")), IsEmpty());
}

TEST_F(Names, MakeALongListIncomplete) {
  start();
  std::string text = "show ;\n";
  for (int i = 0; i < 300; ++i) text += "var v" + std::to_string(i) + ";\n";
  open("a.t", text);
  EXPECT_EQ(ask_at("completion", "a.t", "0:5")["isIncomplete"], true);
}

TEST_F(Names, ShowTheirLineAndCommentOnHover) {
  start();
  open("a.t",
       "// Apart.\r\n\r\n// Adds <b>.\r\n/* Twice,\r\n * even. */\r\n\tfn add(a) { show add(a); } "
       "// Beside.\r\n"
       "var v: Text;");
  EXPECT_EQ(hover("5:19"),
            "`fn add(a) { show add(a); } // Beside.` (function)\n\nAdds \\<b\\>.\nTwice,\neven.");
  EXPECT_THAT(hover("5:22"), testing::EndsWith("(parameter)"));
  EXPECT_EQ(hover("6:4"), "`var v: Text;` (variable)");
  EXPECT_EQ(hover("6:8"), "`Text` (built-in entity)\n\nReady to use.");
  EXPECT_THAT(hover("5:21"), Not(HasSubstr("add")));
}

TEST_F(Names, GiveSignatureHelpInACall) {
  start();
  EXPECT_EQ(signature_in("show add(▸"), "add(a: Text, b) 0");
  EXPECT_EQ(signature_in("show add(one(1), ▸);"), "add(a: Text, b) 1");
  EXPECT_EQ(signature_in("show add(1, one(▸"), "one(c) 0");
  EXPECT_EQ(signature_in("show add(b = ▸1);"), "add(a: Text, b) 1");
  EXPECT_EQ(signature_in("show add(1, 2)▸;"), "");
  EXPECT_EQ(signature_in("fn other(x▸) {}"), "");
  signature_in("show add(▸");
  EXPECT_EQ(ask_at("signatureHelp", "a.t", "2:9")["signatures"][0]["parameters"][0]["label"],
            Json({4, 11}));
}

TEST_F(Names, GiveSignatureHelpInLua) {
  start();
  open("a.lua", "local f = function (a, ...) return a end\nfunction g(x) return x end\nf(1, g(2))");
  EXPECT_EQ(ask_at("signatureHelp", "a.lua", "2:4")["signatures"][0]["label"], "f(a, ...)");
  EXPECT_EQ(ask_at("signatureHelp", "a.lua", "2:7")["signatures"][0]["label"], "g(x)");
}

TEST_F(Names, AreRecolouredByAnEditFarAway) {
  start();
  std::string text = "var x; fn f(y) {\n";
  for (int i = 0; i < 3000; ++i) text += "show 1;\n";
  open("a.t", text + "show x; }");
  TokenArray array;
  update("a.t", array);
  edit("a.t", "0:12-0:13", "x");
  update("a.t", array);
  EXPECT_THAT(decoded({{"data", array.data}}), Contains("3001:5+1 parameter"));
}

TEST_F(Names, GetAQuickFixWhenUnknown) {
  start();
  open("a.t", "var total; show totl;");
  EXPECT_THAT(diagnostics("a.t"), ElementsAre(HasSubstr("did you mean 'total'?")));
  EXPECT_EQ(ask("codeAction", "a.t", {{"range", range("0:17-0:17")}})[0]["title"],
            "Change to 'total'");
}

TEST_F(Names, AreFadedWhenUnusedAndInALargeDocumentAfterAPause) {
  start();
  open("a.t", "fn f(a, b) { show b; }");
  EXPECT_THAT(diagnostics("a.t"), ElementsAre("0:5-0:6 unused parameter 'a'"));
  const Json faded = inbox["textDocument/publishDiagnostics"].back()["diagnostics"][0];
  EXPECT_EQ(faded["severity"], 4);
  EXPECT_EQ(faded["tags"], Json::array({1}));

  edit("a.t", "0:18-0:19", "a /*" + std::string(70'000, ' ') + "*/");
  EXPECT_THAT(diagnostics("a.t"), IsEmpty());
  pass(std::chrono::seconds(1));
  EXPECT_THAT(diagnostics("a.t"), ElementsAre("0:8-0:9 unused parameter 'b'"));
}

TEST_F(Names, AreIncompleteWhileHalfTyped) {
  start();
  TokenArray array;
  const auto last_name = [&] {
    update("a.t", array);
    const Lines all = decoded({{"data", array.data}});
    EXPECT_EQ(all, tokens("a.t"));
    return all.back();
  };
  open("a.t", "var total; var tot2;\nshow tot▸");
  EXPECT_EQ(last_name(), "1:5+3 variable.incomplete");
  EXPECT_THAT(inlay_hints("a.t"), ElementsAre("1:8 tot2 · total"));
  EXPECT_THAT(diagnostics("a.t"), Not(Contains(HasSubstr("unknown"))));

  inbox.clear();
  notify("inkling/caret", about("a.t", {{"position", position("0:0")}}));
  take("workspace/semanticTokens/refresh");
  EXPECT_EQ(last_name(), "1:5+3 variable");
  EXPECT_THAT(inlay_hints("a.t"), IsEmpty());

  edit("a.t", "1:8-1:8", "a");
  EXPECT_EQ(last_name(), "1:5+4 variable.incomplete");
  edit("a.t", "0:0-0:0", " ");
  EXPECT_EQ(last_name(), "1:5+4 variable");
}

TEST_F(Names, AreHintedOnlyIfTheyMeanNothingYetAndCouldSoon) {
  start();
  const auto hints_in = [&](const std::string& name, const std::string& text) {
    open(name, text);
    return inlay_hints(name);
  };
  EXPECT_THAT(hints_in("a.t", "var tot; var total; show tot▸;"), IsEmpty());
  EXPECT_THAT(hints_in("a.t", "var total; var tot▸;"), IsEmpty());
  EXPECT_THAT(hints_in("a.t", "fn f(total) {} show tot▸;"), IsEmpty());
  EXPECT_THAT(hints_in("a.t", "var total; show to▸t;"), IsEmpty());
  EXPECT_THAT(hints_in("a.t", std::string(kParties) + "show ann.na▸;"), ElementsAre("4:11 name"));
  EXPECT_THAT(hints_in("a.lua", "local total x = tot▸"), ElementsAre("0:19 total"));
  EXPECT_THAT(hints_in("a.lua", "local trump x = tru▸"), ElementsAre("0:19 true · trump"));
  EXPECT_THAT(hints_in("a.lua", "local total tot = 1 x = tot▸"), IsEmpty());
}

TEST_F(Names, InFunAndCalcAreResolvedAndOnlyWarnedOf) {
  start();
  open("a.fun", "let n = 1 in let n = n in λm:Int. n m zz");
  EXPECT_THAT(references("a.fun", "0:4"), ElementsAre("a.fun 0:4-0:5", "a.fun 0:21-0:22"));
  EXPECT_THAT(diagnostics("a.fun"), ElementsAre(HasSubstr("'zz'")));
  EXPECT_EQ(inbox["textDocument/publishDiagnostics"].back()["diagnostics"][0]["severity"], 2);

  open("a.calc", "x = 1\nx = 2\nf = x => x\nprint(f(x), zz)");
  EXPECT_THAT(places(ask_at("definition", "a.calc", "3:8")),
              ElementsAre("a.calc 0:0-0:1", "a.calc 1:0-1:1"));
  EXPECT_THAT(diagnostics("a.calc"), ElementsAre(HasSubstr("'zz'")));
  EXPECT_EQ(inbox["textDocument/publishDiagnostics"].back()["diagnostics"][0]["severity"], 2);
}

TEST_F(Names, AreMarkedWithHelpInAGrammar) {
  start();
  const Json bracket = {{"triggerKind", 2}, {"triggerCharacter", "["}};
  open("g.inkling", "a: NAME[def variable] NAME[\nB: /[\n");
  EXPECT_THAT(completions("g.inkling", "0:27", bracket), Contains("0:27-0:27 ref"));
  EXPECT_THAT(completions("g.inkling", "1:5", bracket), IsEmpty());
  EXPECT_THAT(ask_at("hover", "g.inkling", "0:9").dump(), HasSubstr("Defines the name"));
}

TEST_F(Names, InAGrammarHaveReferencesAndRenameAcrossIncludes) {
  write("part.inkling", "WORD: /[a-z]+/ @string\nLET: \"let\"\npair: WORD WORD\n");
  write("other.inkling", "%include \"part.inkling\"\ntop: pair\n");
  write("main.inkling", "%include \"part.inkling\"\n%start top\ntop: pair LET | \"let\" top\n");
  start();
  open("main.inkling", "%include \"part.inkling\"\n%start top\ntop: pair LET | \"let\" top\n");
  pass(std::chrono::seconds(1));
  const auto pairs =
      ElementsAre("main.inkling 2:5-2:9", "other.inkling 1:5-1:9", "part.inkling 2:0-2:4");
  EXPECT_THAT(references("main.inkling", "2:6"), pairs);
  EXPECT_THAT(rename("main.inkling", "2:6", "couple"), pairs);
  EXPECT_THAT(
      rename("main.inkling", "2:0", "file"),
      ElementsAre("main.inkling 1:7-1:10", "main.inkling 2:0-2:3", "main.inkling 2:22-2:25"));
  EXPECT_THAT(references("main.inkling", "2:11"), Contains("main.inkling 2:16-2:21"));
  EXPECT_THAT(rename("main.inkling", "2:11", "BIND"),
              ElementsAre("main.inkling 2:10-2:13", "part.inkling 1:0-1:3"));
  EXPECT_EQ(ask_at("documentHighlight", "main.inkling", "2:6").size(), 1U);
  EXPECT_THAT(rename("main.inkling", "2:6", "top"), ElementsAre(HasSubstr("would")));
  EXPECT_THAT(rename("main.inkling", "2:6", "Pair"), ElementsAre(HasSubstr("would")));
  EXPECT_THAT(rename("main.inkling", "2:6", "a b"), ElementsAre("'a b' is not a valid name."));
  EXPECT_THAT(rename("main.inkling", "2:18", "x"), ElementsAre(HasSubstr("no name here")));
}

TEST_F(Names, InAGrammarAreNotRenamedIntoAnotherMeaning) {
  start();
  open("g.inkling",
       "MY_STRING: /'.'/\nHEX: /#[0-9]+/ @number\nfile: MY_STRING HEX NUMBER\nlone: HEX\n");
  EXPECT_THAT(rename("g.inkling", "0:0", "THING"), ElementsAre(HasSubstr("colour")));
  EXPECT_THAT(rename("g.inkling", "1:0", "NUMBER"), ElementsAre(HasSubstr("predefined")));
  EXPECT_THAT(rename("g.inkling", "3:0", "alone"), ElementsAre("g.inkling 3:0-3:4"));
  edit("g.inkling", "3:6-3:9", "(");
  EXPECT_THAT(rename("g.inkling", "1:0", "H"), ElementsAre(HasSubstr("has errors")));
}

TEST_F(Names, InAnAntlrGrammarAreRenamedUnlessCodeUsesThem) {
  start();
  open("G.g4",
       "grammar G;\nfile: x=sum EOF;\nsum: ID ('+' sum)? {f($ID.text);};\nID: LETTER+;\nfragment "
       "LETTER: [a-z];\n");
  EXPECT_THAT(rename("G.g4", "1:9", "total"),
              ElementsAre("G.g4 1:8-1:11", "G.g4 2:0-2:3", "G.g4 2:13-2:16"));
  EXPECT_THAT(rename("G.g4", "4:10", "L"), ElementsAre("G.g4 3:4-3:10", "G.g4 4:9-4:15"));
  EXPECT_THAT(rename("G.g4", "3:0", "WORD"), ElementsAre(HasSubstr("action")));
}

TEST_F(Names, InAnAntlrGrammarAreNotRenamedAwayFromAPredicate) {
  start();
  open("G.g4", "grammar G;\ns: {LA(1) != XY}? X | XY | Y;\nX: 'a';\nXY: 'b';\nY: 'c';\n");
  EXPECT_THAT(rename("G.g4", "3:0", "Z"), ElementsAre(HasSubstr("action")));
  EXPECT_THAT(rename("G.g4", "2:0", "Z"), ElementsAre("G.g4 1:18-1:19", "G.g4 2:0-2:1"));
  EXPECT_THAT(rename("G.g4", "4:0", "Z"), ElementsAre("G.g4 1:27-1:28", "G.g4 4:0-4:1"));
}

TEST_F(Names, InALexerGrammarAreNotRenamedAwayFromAParserThatIsClosed) {
  write("P.g4", "parser grammar P;\noptions { tokenVocab = L; }\ns: ID;\n");
  start();
  open("L.g4", "lexer grammar L;\nID: [a-z]+;\n");
  EXPECT_THAT(rename("L.g4", "1:0", "WORD"), ElementsAre(HasSubstr("parser grammar")));
}

TEST_F(Names, InAGrammarAreRenamedInTypeActions) {
  start();
  open("G.g4", "grammar G;\ns: ID;\nHASH: '#' -> type(ID);\nID: [a-z]+;\n");
  EXPECT_THAT(rename("G.g4", "3:0", "WORD"),
              ElementsAre("G.g4 1:3-1:5", "G.g4 2:18-2:20", "G.g4 3:0-3:2"));
  EXPECT_THAT(rename("G.g4", "2:0", "SIGN"), ElementsAre("G.g4 2:0-2:4"));
}

TEST_F(Names, InAGrammarAreRenamedInMarksFromOutside) {
  start();
  open("g.inkling",
       "file: id W\nid: W\nW: /#+/\n%mark file/id [def variable]\n%mark file/W [ref variable]\n");
  EXPECT_THAT(rename("g.inkling", "1:0", "x"),
              ElementsAre("g.inkling 0:6-0:8", "g.inkling 1:0-1:2", "g.inkling 3:11-3:13"));
  EXPECT_THAT(rename("g.inkling", "2:0", "X"), Contains("g.inkling 4:11-4:12"));
}

TEST_F(Names, InAGrammarKeepWhichTokensThereAre) {
  start();
  open("g.inkling", "file: W+\nW: _D \"x\" -> push(inner)\n_D: /#/\n%mode inner\nW: /!+/ -> pop\n");
  EXPECT_THAT(rename("g.inkling", "2:0", "_E"), Contains("g.inkling 1:3-1:5"));
  EXPECT_THAT(rename("g.inkling", "2:0", "D"), ElementsAre(HasSubstr("something else")));
  EXPECT_THAT(rename("g.inkling", "1:0", "V"), ElementsAre(HasSubstr("something else")));
}

}  // namespace
}  // namespace inkling::test
