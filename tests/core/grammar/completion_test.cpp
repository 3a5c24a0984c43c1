#include "core/grammar/complete_grammar.h"
#include "tests/core/grammar/read_helpers.h"

namespace inkling::grammar_tests {
namespace {

// `▸` is the caret. The result is "<replaced text> item item ... ".
std::string offered(std::string text, const Files& files = {}) {
  const std::size_t caret = text.find("▸");
  text.erase(caret, std::string_view("▸").size());
  const auto [replaced, items] =
      complete_grammar({"t.inkling", text}, static_cast<Offset>(caret), reader_of(files));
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

TEST(GrammarCompletion, Classes) {
  EXPECT_THAT(offered("s: NAME@fu▸"), testing::StartsWith("<fu> namespace type "));
  EXPECT_THAT(offered("%specials \"a\" @▸"), testing::EndsWith(" none "));
  EXPECT_THAT(offered("s: NAME@type.▸"), testing::StartsWith("<> declaration definition "));
  EXPECT_THAT(offered("s: NAME@type.▸"), testing::Not(HasSubstr("incomplete")));
}

TEST(GrammarCompletion, ActionsAndModes) {
  EXPECT_EQ(offered("A: /a/ -> skip, p▸"),
            "<p> skip nest escape push pop mode error type after not_after inside not_inside ");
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
