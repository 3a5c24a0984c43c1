#include <array>

#include "server/diagrams/rule_tracks.h"
#include "server/features/markup.h"
#include "tests/server/editor.h"
#include "tests/support/documents.h"

namespace inkling::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;
using testing::StartsWith;
using testing::UnorderedElementsAre;

Json typed(const std::string& character) {
  return {{"triggerKind", 2}, {"triggerCharacter", character}};
}

class EachClient : public Editor, public testing::WithParamInterface<const char*> {
 protected:
  EachClient() { write("t.inkling", kLetGrammar); }
  void SetUp() override { capabilities = start(GetParam()); }

  bool is_one_of(const std::set<std::string>& clients) { return clients.contains(GetParam()); }

  Json capabilities;
};

INSTANTIATE_TEST_SUITE_P(Clients, EachClient,
                         testing::Values("vscode", "neovim", "helix", "emacs", "bare"),
                         [](const auto& info) { return std::string(info.param); });

TEST_P(EachClient, GetsTheEncodingItPrefers) {
  EXPECT_EQ(capabilities["positionEncoding"], is_one_of({"neovim", "helix"}) ? "utf-8"
                                              : is_one_of({"emacs"})         ? "utf-32"
                                                                             : "utf-16");
}

TEST_P(EachClient, SeesAHintUntilTheKeywordIsWhole) {
  open("a.t", "le▸ x = 1");
  EXPECT_EQ(first_class("a.t"), "variable.incomplete");
  EXPECT_THAT(inlay_hints("a.t"), ElementsAre("0:2 let"));
  EXPECT_THAT(completions("a.t", "0:2"), ElementsAre("0:0-0:2 let"));
  const Json item = ask_at("completion", "a.t", "0:2")["items"][0];
  const Json as_markdown = {{"kind", "markdown"}, {"value", "Binds a name."}};
  EXPECT_EQ(item["documentation"], is_one_of({"vscode", "neovim"}) ? as_markdown : "Binds a name.");
  const Json hover = ask_at("hover", "a.t", "0:1")["contents"];
  const bool is_plain = is_one_of({"emacs", "bare"});
  EXPECT_EQ(hover["kind"], is_plain ? "plaintext" : "markdown");
  EXPECT_THAT(hover["value"], HasSubstr(is_plain ? "Could become let" : "Could become `let`"));

  edit("a.t", "0:0-0:2", "let");
  EXPECT_EQ(first_class("a.t"), "keyword");
  EXPECT_THAT(inlay_hints("a.t"), IsEmpty());
  EXPECT_THAT(ask_at("hover", "a.t", "0:1").dump(), HasSubstr("Binds a name."));
}

TEST_P(EachClient, GetsAFixForAStrandedOperator) {
  open("a.t", "Int -▸ x");
  EXPECT_THAT(diagnostics("a.t"), IsEmpty());
  EXPECT_THAT(completions("a.t", "0:5", typed("-")), ElementsAre("0:4-0:5 ->"));
  EXPECT_EQ(ask_at("completion", "a.t", "0:5")["items"][0]["kind"],
            is_one_of({"vscode", "neovim"}) ? 24 : 14);

  edit("a.t", "0:7-0:7", "y");
  EXPECT_THAT(diagnostics("a.t"), ElementsAre(AllOf(StartsWith("0:4-0:5 "), HasSubstr("->"))));
  const auto fixes = [&](const std::string& where, const Json& only = nullptr) {
    return ask("codeAction", "a.t", {{"range", range(where)}, {"context", {{"only", only}}}});
  };
  EXPECT_EQ(capabilities.contains("codeActionProvider"), !is_one_of({"bare"}));
  if (is_one_of({"bare"})) return;
  EXPECT_EQ(fixes("0:5-0:5").at(0)["edit"]["changes"][uri("a.t")],
            Json::array({{{"range", range("0:4-0:5")}, {"newText", "->"}}}));
  EXPECT_THAT(fixes("0:0-0:1"), IsEmpty());
  EXPECT_THAT(fixes("0:5-0:5", Json::array({"refactor"})), IsEmpty());
}

TEST_P(EachClient, GetsALostCloserAtItsOpenerWithAFix) {
  open("a.zig", "fn a() void {\n    if (x) {\n        y();\n    z();\n}\nconst b = 1;\n");
  EXPECT_THAT(diagnostics("a.zig"), ElementsAre(StartsWith("1:11-1:12 '{' is never closed")));
  if (is_one_of({"bare"})) return;
  const Json action = ask("codeAction", "a.zig", {{"range", range("1:11-1:11")}}).at(0);
  EXPECT_EQ(action["title"], "Insert '}'");
  EXPECT_EQ(action["edit"]["changes"][uri("a.zig")],
            Json::array({{{"range", range("2:12-2:12")}, {"newText", "\n    }"}}}));
  if (!is_one_of({"vscode"})) return;
  EXPECT_EQ(action["diagnostics"].at(0).at("relatedInformation").at(0)["location"]["range"],
            range("2:12-2:12"));
}

TEST_P(EachClient, GetsStructureFromTheTree) {
  open("a.fun", "let a = (\n  let b = 1\n  in b\n) in a");
  const Json symbols = ask("documentSymbol", "a.fun");
  EXPECT_EQ(symbols.at(0)["name"], "a");
  if (is_one_of({"helix", "bare"})) {
    EXPECT_EQ(symbols.at(1)["containerName"], "a");
    EXPECT_EQ(symbols.at(1)["location"]["uri"], uri("a.fun"));
  } else {
    EXPECT_EQ(range_text(symbols.at(0)["children"].at(0)["selectionRange"]), "1:6-1:7");
  }
  EXPECT_EQ(ask("foldingRange", "a.fun").at(0)["startLine"], 0);

  const Json selections =
      ask("selectionRange", "a.fun", {{"positions", {position("1:10"), position("0:0")}}});
  ASSERT_EQ(selections.size(), 2);
  Lines ranges;
  for (Json at = selections[0]; !at.is_null(); at = Json(at["parent"])) {
    ranges.push_back(range_text(at["range"]));
  }
  EXPECT_EQ(ranges.front(), "1:10-1:11");
  EXPECT_THAT(ranges, Contains("1:2-2:6"));
  EXPECT_EQ(ranges.back(), "0:0-3:6");
}

TEST_P(EachClient, FollowsAChangedGrammar) {
  open("a.t", "loop 1");
  EXPECT_EQ(first_class("a.t"), "variable");
  write("t.inkling", std::string(kLetGrammar) + "%specials \"loop\"\n");
  if (is_one_of({"vscode", "neovim"})) take("workspace/semanticTokens/refresh");
  await_first_class("a.t", "keyword");
}

TEST_P(EachClient, GetsEmptyResultsWithoutALanguage) {
  open("a.unknown", "let");
  for (const std::string name : {"a.unknown", "never opened.t"}) {
    EXPECT_THAT(tokens(name), IsEmpty());
    EXPECT_THAT(decoded(ask("semanticTokens/range", name, {{"range", range("0:0-1:0")}})),
                IsEmpty());
    EXPECT_THAT(completions(name, "0:1"), IsEmpty());
    EXPECT_THAT(inlay_hints(name), IsEmpty());
    for (const char* method :
         {"hover", "definition", "foldingRange", "documentSymbol", "selectionRange", "codeAction",
          "inkling/inspect", "typeDefinition", "references", "documentHighlight", "prepareRename",
          "signatureHelp", "prepareTypeHierarchy", "inkling/tokens", "inkling/tree",
          "inkling/diagrams", "inkling/explain"}) {
      const Json params = {{"position", position("0:0")},
                           {"positions", Json::array({position("0:0")})},
                           {"range", range("0:0-0:1")}};
      EXPECT_THAT(ask(method, name, params), IsEmpty()) << method;
    }
  }
}

class Features : public Editor {
 protected:
  Features() { write("t.inkling", kLetGrammar); }

  void move_caret(const std::string& name, const std::string& at, const Json& version = nullptr) {
    notify("inkling/caret",
           about(name, {{"textDocument", {{"version", version}}}, {"position", position(at)}}));
  }
};

TEST_F(Features, NarrowsCompletionToWhatFits) {
  start();
  open("a.fun", "if x t▸");
  EXPECT_THAT(completions("a.fun", "0:6"), UnorderedElementsAre("0:5-0:6 then", "0:5-0:6 true"));
  open("a.fun", "λy:Int t▸");
  EXPECT_THAT(completions("a.fun", "0:8"), IsEmpty());
  open("a.fun", "le▸ x = 1 in x");
  EXPECT_THAT(diagnostics("a.fun"), IsEmpty());
}

TEST_F(Features, OpensNoListAfterAWholeOperator) {
  start();
  open("a.calc", "f(▸");
  EXPECT_THAT(completions("a.calc", "0:2"), Not(IsEmpty()));
  EXPECT_THAT(completions("a.calc", "0:2", typed("(")), IsEmpty());
}

TEST_F(Features, CompletesInAnyCase) {
  write("door.inkling", "%ignorecase\ncommand: \"open\" \"door\"\n");
  start();
  open("a.door", "oPeN d▸");
  EXPECT_THAT(completions("a.door", "0:6"), ElementsAre("0:5-0:6 door"));
}

TEST_F(Features, PushesAHintUntilTheCaretLeaves) {
  start("vscode", {{"notifications", {{"hint", true}}}, {"refreshOnChange", true}});
  open("a.t", "x  y");
  tokens("a.t");
  edit("a.t", "0:2-0:2", "-");
  take("workspace/semanticTokens/refresh");
  const Json shown = take("inkling/hint");
  EXPECT_EQ(
      shown["hint"],
      Json({{"range", range("0:2-0:3")}, {"label", "->"}, {"candidates", Json::array({"->"})}}));
  EXPECT_THAT(inlay_hints("a.t"), IsEmpty());

  move_caret("a.t", "0:3", shown["textDocument"]["version"]);
  move_caret("a.t", "0:0", -1);
  EXPECT_THAT(diagnostics("a.t"), IsEmpty());
  EXPECT_THAT(inbox["inkling/hint"], IsEmpty());

  move_caret("a.t", "0:0");
  EXPECT_EQ(take("inkling/hint")["hint"], nullptr);
  EXPECT_EQ(diagnostics("a.t").size(), 1);
  take("workspace/semanticTokens/refresh");
}

TEST_F(Features, SparesAnUnfinishedTokenOnlyIfTheCaretIsReported) {
  start();
  open("a.json", "[1.▸]");
  EXPECT_EQ(diagnostics("a.json").size(), 1);
  move_caret("a.json", "0:3");
  edit("a.json", "0:2-0:3", "e");
  EXPECT_THAT(diagnostics("a.json"), IsEmpty());
  move_caret("a.json", "0:0");
  EXPECT_EQ(diagnostics("a.json").size(), 1);
}

TEST_F(Features, TurnsHintsOffAndOn) {
  start("neovim", {{"hints", false}});
  open("a.t", "le▸ x");
  EXPECT_THAT(inlay_hints("a.t"), IsEmpty());
  EXPECT_EQ(first_class("a.t"), "variable.incomplete");
  notify("workspace/didChangeConfiguration", {{"settings", {{"inkling", {{"hints", true}}}}}});
  take("workspace/inlayHint/refresh");
  EXPECT_THAT(inlay_hints("a.t"), ElementsAre("0:2 let"));
  notify("workspace/didChangeConfiguration", {{"settings", {{"hints", false}}}});
  EXPECT_THAT(inlay_hints("a.t"), IsEmpty());
}

TEST_F(Features, InspectsAToken) {
  start();
  open("a.t", "x -  /*" + documents::times(200, "é"));
  Json token = ask_at("inkling/inspect", "a.t", "0:3");
  EXPECT_THAT(token["error"], HasSubstr("->"));
  token.erase("error");
  token.erase("kind");
  EXPECT_EQ(token, Json({{"language", "t"},
                         {"range", range("0:2-0:3")},
                         {"text", "-"},
                         {"class", "operator"},
                         {"mode", "main"},
                         {"partial", true},
                         {"trivia", false},
                         {"candidates", Json::array({"->"})}}));
  EXPECT_EQ(ask_at("inkling/inspect", "a.t", "0:4"), nullptr);
  EXPECT_EQ(ask_at("inkling/inspect", "a.t", "0:5")["text"], "/*" + documents::times(127, "é"));
}

TEST_F(Features, ExplainsAPlace) {
  start();
  open("a.t", "/*é*/ let x");
  const Json found = ask_at("inkling/explain", "a.t", "0:7");
  EXPECT_THAT(found["text"], testing::StartsWith("1:7: 'let'\n"));
  EXPECT_EQ(found["token"], ask_at("inkling/inspect", "a.t", "0:7"));
  EXPECT_EQ(found["tokenRules"][1]["fate"], "keyword");
  EXPECT_EQ(found["tokenRules"][1]["range"], range("0:6-0:9"));
  EXPECT_EQ(found["modes"], Json::array({"main"}));
  EXPECT_EQ(ask_at("inkling/explain", "a.t", "0:9")["token"], nullptr);
}

TEST_F(Features, ListsTheTokensAroundAPosition) {
  start();
  open("a.t", "let /*é*/ §" + documents::times(500, " x"));
  const Json near = ask_at("inkling/tokens", "a.t", "0:0");
  EXPECT_EQ(near["total"], 503);
  ASSERT_EQ(near["tokens"].size(), 101);
  EXPECT_EQ(near["tokens"][0]["class"], "keyword");
  EXPECT_EQ(near["tokens"][1], Json({{"range", range("0:4-0:9")},
                                     {"kind", "COMMENT"},
                                     {"text", "/*é*/"},
                                     {"class", "comment"},
                                     {"mode", "main"},
                                     {"trivia", true}}));
  EXPECT_THAT(near["tokens"][2]["error"], HasSubstr("§"));
  const Json far = ask_at("inkling/tokens", "a.t", "0:412");
  EXPECT_EQ(far["first"], 103);
  EXPECT_EQ(far["tokens"].size(), 201);
  EXPECT_EQ(ask_at("inkling/tree", "a.t", "0:0"), nullptr);
}

// A token is its text, a rule is its name, and a rule that came with children has them in brackets.
std::string outline_of(const Json& node) {
  std::string text = node.value("text", node["name"].get<std::string>());
  if (!node.contains("children")) return text;
  for (const Json& child : node["children"]) text += " " + outline_of(child);
  return "(" + text + ")";
}

TEST_F(Features, GivesTheTreeInBoundedParts) {
  write("s.inkling", "%files \"*.s\"\nfile: item*\nitem: sum \";\"\nsum: sum \"+\" NAME | NAME\n");
  start();
  const auto children = [&](int token, int depth) {
    return ask("inkling/tree", "a.s", {{"token", token}, {"depth", depth}});
  };
  open("a.s", "a; b + c;\nd;");
  EXPECT_EQ(outline_of(ask_at("inkling/tree", "a.s", "0:7")["node"]),
            "(file item (item (sum sum + c) ;) item)");
  EXPECT_EQ(ask_at("inkling/tree", "a.s", "9:0")["token"], 7);
  EXPECT_EQ(outline_of(children(6, 1)["node"]), "(item sum ;)");
  EXPECT_EQ(children(6, 1)["node"]["range"], range("1:0-1:2"));
  EXPECT_EQ(children(8, 0), nullptr);
  EXPECT_EQ(children(1, 2), nullptr);

  open("a.s", documents::times(300, "a;"));
  const Json middle = children(300, 0)["node"]["children"];
  ASSERT_EQ(middle.size(), 101);
  EXPECT_EQ(middle.front()["firstToken"], 200);
  EXPECT_EQ(middle.back()["endToken"], 402);
  open("a.s", documents::times(5000, "a+") + "a;");
  EXPECT_EQ(ask_at("inkling/tree", "a.s", "0:0")["node"]["depth"], 4903);
  open("a.s", "");
  EXPECT_EQ(ask_at("inkling/tree", "a.s", "0:0"), nullptr);
}

// Such as `a (b | c)? loop("x", ,)`. A token is in <>, and a note in {}.
std::string spelling_of(const Track& track) {
  std::string parts;
  for (const Track& part : track.parts) {
    if (&part != track.parts.data()) parts += track.shape == Track::Shape::kChoice ? " | " : " ";
    parts += spelling_of(part);
  }
  const std::array<std::string, 8> by_shape = {"(" + parts + ")",
                                               "(" + parts + ")",
                                               parts + "?",
                                               "loop[" + parts + "]",
                                               track.label,
                                               "<" + track.label + ">",
                                               "'" + track.label + "'",
                                               "{" + track.label + "}"};
  return by_shape.at(static_cast<std::size_t>(track.shape));
}

TEST(RuleTracks, FollowTheRulesAsWritten) {
  const std::vector<std::array<std::string, 3>> cases = {
      {"a.inkling", R"(a: b[scope] ("x" | Y@type)? | c+)", "((b ('x' | <Y>)?) | loop[c ()])"},
      {"a.inkling", R"(a: "[" b ("," b)* "]")", "('[' loop[b ','] ']')"},
      {"a.inkling", R"(a: b ("," c)*)", "(b loop[(',' c) ()]?)"},
      {"a.inkling", R"(a: !"x" list<b, "y"> %tight ~"z")",
       R"(({!"x"} list<b, "y"> {%tight} <~"z">))"},
      {"a.inkling", R"(A: /0x[a-f]{2,4}$/ | "if"i _B)",
       R"((('0x' loop[<[a-f]> {2 to 4 times}] {$}) | (<"if"i> _B)))"},
      {"a.inkling", R"(A: "/*" ... "*/" | "#" ... "#")",
       "(('/*' <any text> '*/') | ('#' <any text> '#'))"},
      {"A.g4", "grammar A; a: x=b {code} 'c'* # One | . # Two;",
       "((b loop['c' ()]?) | <any token>)"},
      {"A.g4", "lexer grammar A; fragment A: 'ab' ~[c]+? 'd'..'f' B .;",
       "('ab' loop[<~[c]> ()] <'d'..'f'> B <any character>)"},
  };
  for (const auto& [path, text, spelling] : cases) {
    const RuleTracks tracks = read_rule_tracks({path, text});
    EXPECT_FALSE(tracks.has_errors) << text;
    ASSERT_EQ(tracks.rules.size(), 1) << text;
    EXPECT_EQ(spelling_of(tracks.rules[0].track), spelling);
  }
}

TEST_F(Features, DrawsTheRulesNearTheCaret) {
  start();
  std::string grammar = R"(all: "<é&\"\u0001" r0)";
  for (int i = 0; i < 50; ++i) grammar += "\nr" + std::to_string(i) + ": NAME";
  open("d.inkling", grammar + "\nwide: " + documents::times(5000, "NAME ") + "\nbroken: (");
  const Json first = ask_at("inkling/diagrams", "d.inkling", "0:9");
  EXPECT_EQ(first["hasErrors"], true);
  EXPECT_EQ(first["rules"][1]["range"], range("1:0-1:2"));
  EXPECT_THAT(first["rules"][0]["svg"], HasSubstr(R"(>&#60;é&#38;&#34;\u0001</text>)"));
  EXPECT_THAT(first["rules"][0]["svg"], HasSubstr(R"(class="rule" data-name="r0")"));
  EXPECT_TRUE(first["rules"][20].contains("svg"));
  EXPECT_FALSE(first["rules"][21].contains("svg"));

  const Json wide =
      ask("inkling/diagrams", "d.inkling", {{"position", position("51:0")}, {"width", 300}});
  EXPECT_EQ(wide["current"], 51);
  const std::string svg = wide["rules"][51]["svg"];
  EXPECT_LE(std::stoi(svg.substr(svg.find("width=") + 7)), 300);
  EXPECT_THAT(svg, HasSubstr(">…<"));
}

TEST_F(Features, KeepsTheLongestFoldsWithinTheClientsLimit) {
  Json parameters = parameters_of("vscode");
  parameters["capabilities"]["textDocument"]["foldingRange"]["rangeLimit"] = 2;
  start_with(parameters);
  open("a.t", "/*\n\n\n*/ x\n1 /*\n\n*/ y\n2 /*\n\n\n\n*/ z");
  const Json folds = ask("foldingRange", "a.t");
  ASSERT_EQ(folds.size(), 2);
  EXPECT_EQ(folds[0]["startLine"], 0);
  EXPECT_EQ(folds[1]["startLine"], 7);
  EXPECT_EQ(folds[1]["kind"], "comment");
}

TEST_F(Features, PublishesTheLatestOfManyDiagnostics) {
  start("helix");
  open("a.t", documents::times(5000, "§ x\n"));
  const Lines shown = await_diagnostics("a.t", true);
  ASSERT_EQ(shown.size(), 201);
  EXPECT_THAT(shown.back(), HasSubstr("4800 more"));
  edit("a.t", "0:0-9999:0", "");
  await_diagnostics("a.t", false);
  EXPECT_EQ(inbox["textDocument/publishDiagnostics"].back()["version"], 2);
}

TEST_F(Features, KeepsAGrammarsTextAsText) {
  write("x.inkling", "/// <img src=x> [a](command:b) *c*\n%specials \"`${1}`\"\n");
  start();
  open("a.x", "`${1}` `▸");
  EXPECT_EQ(ask_at("hover", "a.x", "0:0")["contents"]["value"],
            "`` `${1}` `` (keyword)\n\n\\<img src=x> [a\\](command:b) *c*");
  const Json item = ask_at("completion", "a.x", "0:8")["items"].at(0);
  EXPECT_EQ(item["textEdit"]["newText"], "`${1}`");
  EXPECT_FALSE(item.contains("insertTextFormat"));
}

TEST_F(Features, CompletesInsideATokenWithTwoRangesForAClientThatTakesThem) {
  start("vscode");
  open("a.json", "[true]");
  const Json both = {
      {"insert", range("0:1-0:3")}, {"replace", range("0:1-0:5")}, {"newText", "true"}};
  EXPECT_EQ(ask_at("completion", "a.json", "0:3")["items"].at(0)["textEdit"], both);
  stop();
  start("emacs");
  open("a.json", "[true]");
  EXPECT_THAT(completions("a.json", "0:3"), ElementsAre("0:1-0:3 true"));
}

TEST_F(Features, AnswersWhatAnEditorAsksWhileOneTypes) {
  start();
  open("a.json", "[\"é(\", {\n]");
  EXPECT_EQ(
      exchange("inkling/brackets", about("a.json", {{"position", position("0:0")}}))["result"],
      Json::array({range("0:0-0:1"), range("1:0-1:1")}));
  Json question = about("a.json", {{"position", position("1:0")},
                                   {"openers", {position("0:3"), position("0:7")}},
                                   {"lines", {0, 1}},
                                   {"indent", "\t"}});
  const Json answer = exchange("inkling/typing", question)["result"];
  EXPECT_EQ(answer["stillOpen"], Json::array({false, true}));
  EXPECT_EQ(answer["margins"], Json::array({nullptr, ""}));
  question["lines"] = std::vector<int>(101, 1);
  EXPECT_EQ(exchange("inkling/typing", question)["error"]["code"], -32602);
}

TEST(Markup, RendersMarkdownButNothingThatActs) {
  const auto safe = [](std::string_view text) {
    return Markup(true).markdown(text).content().value;
  };
  for (const char* kept : {"**a** _b_ `List<T>`\n\n- [c](https://example.org/d)",
                           "```html\n<b>\n```\n``a ` <b>``", "\\<a\\>"}) {
    EXPECT_EQ(safe(kept), kept);
  }
  EXPECT_EQ(safe("<b> ![a](https://b) [c](file:d)"), "\\<b> \\![a](https://b) [c\\](file:d)");
  EXPECT_EQ(safe("[a]\n\n[a]: command:b"), "[a]\n\n[a\\]\\: command:b");
  EXPECT_EQ(safe("`a\n<b>`"), "\\`a\n\\<b>\\`");
  EXPECT_EQ(safe("`a | <b>`"), "\\`a | \\<b>\\`");
  EXPECT_EQ(safe("```\n<b>"), "```\n<b>\n```");
  EXPECT_EQ(Markup(false).markdown("*a* <b>").content().value, "*a* <b>");
}

TEST(Markup, EscapesOnlyWhatMarkdownWouldRead) {
  const auto escaped = [](std::string_view text) {
    return Markup(true).text(text).content().value;
  };
  EXPECT_EQ(escaped("Plain, (really) - a + b = 1. Yes: no!"),
            "Plain, (really) - a + b = 1. Yes: no!");
  EXPECT_EQ(escaped("# a\n- b\n 12. c\n===\n&amp;"), "\\# a\n\\- b\n 12\\. c\n\\===\n\\&amp;");
  EXPECT_EQ(escaped("http://a www.b c@d"), "http\\://a www\\.b c\\@d");
  EXPECT_EQ(Markup(false).text("*\x1B[0m").code("a\n``").content().value, "*␛[0ma␊``");
}

}  // namespace
}  // namespace inkling::test
