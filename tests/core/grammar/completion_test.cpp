#include "core/grammar/complete_grammar.h"
#include "tests/core/grammar/read_helpers.h"

namespace inkling::grammar_tests {
namespace {

// `▸` is the caret. The result is "<replaced text> item item ... ".
std::string offered(std::string text, const Files& files = {}) {
  const std::size_t caret = text.find("▸");
  text.erase(caret, std::string_view("▸").size());
  const auto [replaced, items] =
      complete_grammar({text.find("grammar G") != std::string::npos ? "G.g4" : "t.inkling", text},
                       static_cast<Offset>(caret), reader_of(files));
  std::string line = "<" + text.substr(replaced.start, replaced.size()) + "> ";
  for (const GrammarCompletion& item : items) line += item.text + " ";
  return line;
}

TEST(GrammarCompletion, Directives) {
  EXPECT_THAT(offered("▸"), testing::StartsWith("<> %language %files "));
  EXPECT_THAT(offered("A: /a/\n%spe▸c"), testing::StartsWith("<%spec> %language "));
  EXPECT_THAT(offered("A: /a/\n%▸"), testing::Not(HasSubstr("%right")));
  EXPECT_EQ(offered("e: e \"^\" e %r▸"), "<%r> %right %sameline %nextline %tight ");
  EXPECT_EQ(offered("%strict\ns: \"a\"\n%label ▸"), "<> s EOF ");
}

TEST(GrammarCompletion, OnlyDirectivesThatFit) {
  const std::string guards = "<%> %sameline %nextline %tight ";
  for (const char* text : {"e: NAME %▸", "e: NAME\n  %▸", "e: e \"^\" (e %▸", "e: e \"^\" e | e %▸",
                           "%code \"p()\" %▸"}) {
    EXPECT_EQ(offered(text), guards) << text;
  }
  EXPECT_THAT(offered("e: NAME | e@type (\"+\" | \"-\") e[none] %▸"), HasSubstr("%right"));
  for (const char* text : {"e %▸", "A: /a/ %▸", "e: NAME[%▸", "e: e e %right %▸", "%start %▸"}) {
    EXPECT_EQ(offered(text), "<%> ") << text;
  }
  const std::string at_margin = offered("%indent\ne: e \"^\" e\n%stri▸ct\n%start e");
  EXPECT_THAT(at_margin, HasSubstr("%strict"));
  for (const char* unfit : {"%right", "%tight", "%start", "%indent", "%newlines"}) {
    EXPECT_THAT(at_margin, testing::Not(HasSubstr(unfit)));
  }
}

TEST(GrammarCompletion, InAntlrFiles) {
  const std::string rest = "\nA: D;\nfragment D: [;'];\n";
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"grammar G; @members { ; } s[int n]: x=(A | s▸);", "<s> s A EOF "},
      {"grammar G; options { a = b; } s: A\nt: ▸;", "<> s t A EOF "},
      {"grammar G; fragment B: [{] ▸;", "<> B A D EOF "},
      {"grammar G; B: 'b' -> skip, p▸;", "<p> skip more type channel mode pushMode popMode "},
      {"lexer grammar G; B: 'b' -> pushMode(▸); mode M;", "<> DEFAULT_MODE M "},
      {"lexer grammar G; channels { C } B: 'b' -> channel(▸);",
       "<> HIDDEN DEFAULT_TOKEN_CHANNEL C "},
      {"grammar G; options { ▸ }", "<> tokenVocab caseInsensitive superClass "},
      {"grammar G; s: A; fr▸", "<fr> fragment mode import options tokens channels "},
      {"grammar G; s: A # ▸", "<> "},
      {"grammar G; s: '▸';", "<> "},
      {"grammar G; s: { ▸ };", "<> "},
      {"grammar G; B: [▸];", "<> "},
      {"grammar G; s: /* ▸ */;", "<> "},
  };
  for (const auto& [text, items] : cases) EXPECT_EQ(offered(text + rest), items) << text;
}

TEST(GrammarCompletion, Classes) {
  EXPECT_THAT(offered("s: NAME@fu▸"), testing::StartsWith("<fu> namespace type "));
  EXPECT_THAT(offered("%specials \"a\" @▸"), testing::EndsWith(" none "));
  EXPECT_THAT(offered("s: NAME@type.▸"), testing::StartsWith("<> declaration definition "));
  EXPECT_THAT(offered("s: NAME@type.▸"), testing::Not(HasSubstr("incomplete")));
}

TEST(GrammarCompletion, ActionsAndModes) {
  EXPECT_EQ(offered("A: /a/ -> skip, p▸"),
            "<p> skip nest escape push pop mode error type embed joined after not_after inside "
            "not_inside ");
  EXPECT_THAT(offered("%specials \"a\" -> ▸"), testing::StartsWith("<> skip push pop "));
  EXPECT_EQ(offered("A: /a/ -> mode(▸\n%mode inner"), "<> main inner ");
  EXPECT_EQ(offered("%strict\nA: /a/ -> not_after(A ▸\nC: /c/ -> skip\ns: A"), "<> s A ");
  EXPECT_EQ(offered("%brackets \"[\" \"]\"\nA: /a/ -> inside(▸)"), "<> \"[\" ");
  EXPECT_EQ(offered("s: NAME -> ▸"), "<> error warn ");
  EXPECT_EQ(offered("A: /a/ -> push(▸\n%mode inner"), "<> main inner ");
}

TEST(GrammarCompletion, NamesThatFitThePlace) {
  const std::string tokens = "%strict\n_D: /d/\nA: _D\n%text T\n";
  EXPECT_EQ(offered(tokens + "s: (grö▸\ngröße: A"), "<grö> s größe A T EOF ");
  EXPECT_EQ(offered(tokens + "s<x, y>: ▸"), "<> x y s A T EOF ");
  EXPECT_EQ(offered(tokens + "s<x, ▸"), "<> ");
  EXPECT_EQ(offered(tokens + "B: ▸"), "<> _D A EOF ");
  EXPECT_EQ(offered("%include \"a\"\n%start ▸", {{"a", "file: NAME"}}), "<> file ");
  EXPECT_EQ(offered("%newlines\ns:\n  ▸"), "<> s NAME NUMBER STRING EOF NEWLINE ");
}

TEST(GrammarCompletion, NothingInsideText) {
  for (const char* text : {"// s: ▸", "s: NAME // ▸", "s: \"▸\"", "A: /▸/", "A: /a/▸"}) {
    EXPECT_EQ(offered(text), "<> ") << text;
  }
}

}  // namespace
}  // namespace inkling::grammar_tests
