// Margins, closers and matching brackets, as an editor asks for them while one types.
#include <gtest/gtest.h>

#include <numeric>

#include "core/analysis/auto_closing.h"
#include "core/analysis/brackets.h"
#include "core/analysis/keyword_blocks.h"
#include "core/analysis/margins.h"
#include "core/text/position.h"
#include "tests/core/analysis/languages.h"

namespace inkling::documents {
namespace {

// The last line's margin, which the editor chose, with `?` for no answer.
std::string last_margin(const LanguagePtr& language, const std::string& text) {
  Document document = open(language, text);
  const std::uint32_t line = line_of(document.text(), document.caret().value_or(UINT32_MAX));
  return find_margins(*document.snapshot(), {line}, "  ").front().value_or("?");
}

// Types each line at the margin that it is given, and then all with none, and expects the margins.
void expect_margins(const LanguagePtr& language, const std::string& wanted) {
  std::string typed;
  std::string flat;
  std::vector<std::optional<std::string>> margins;
  std::istringstream lines(wanted);
  for (std::string line; std::getline(lines, line);) {
    const std::size_t width = line.find_first_not_of(' ');
    if (!typed.empty()) {
      margins.emplace_back(line.substr(0, width));
      const std::string started = typed + last_margin(language, typed) + line.substr(width);
      EXPECT_EQ(last_margin(language, started), margins.back()) << started;
    }
    typed += line + '\n';
    flat += line.substr(width) + '\n';
  }
  if (language->grammar().layout == Layout::kIndent) return;
  std::vector<std::uint32_t> numbers(margins.size());
  std::iota(numbers.begin(), numbers.end(), 1);
  EXPECT_EQ(find_margins(*open(language, flat).snapshot(), numbers, "  "), margins) << flat;
}

TEST(Margins, FollowKeywordBlocks) {
  expect_margins(script(), R"(if a then
  while b do
    endless = 1
  end
elseif c then
  repeat
    d = 2
  until d
  if e then f = 3 end
  g = 4
else
  send(function(x)
    h = 5
  end)
end
i = 6
)");
  expect_margins(modules(), "module m\n  set a;\n  module n\n  end\nend\nf();\n");
}

TEST(Margins, FollowBrackets) {
  expect_margins(lexical(), "a {\n  b (c\n    d)\n  e ({\n    f\n  })\n} g {\n  h\n}\ni\n");
  expect_margins(bundled("zig"), R"(fn f() void {
  if (a) {
    b();
  } else {
    if (c) d();
    e();
  }
  while (g) h();
  i();
}
)");
}

TEST(Margins, HoldWhileABlockLacksItsCloser) {
  EXPECT_EQ(last_margin(script(), "if a then\n"), "  ");
  EXPECT_EQ(last_margin(script(), "if a then\r\n\tif b then\r\n"), "\t  ");
  EXPECT_EQ(last_margin(script(), "if a then\n  if b then\n  ▸\n  c = 1\nend\nd = 2\n"), "    ");
  EXPECT_EQ(last_margin(script(), "if a then\n  if b then\n    c = 1\n    end▸\nend\n"), "  ");
}

TEST(Margins, LeaveOutStringsAndComments) {
  EXPECT_EQ(last_margin(lexical(), " # sad :(\n"), " ");
  EXPECT_EQ(last_margin(lexical(), " a \"(\"\n"), " ");
  EXPECT_EQ(last_margin(lexical(), "/* a\n b (\n▸\n*/"), " ");
  EXPECT_EQ(last_margin(lexical(), "( /* a\n   b\n) ▸*/"), "   ");
  EXPECT_EQ(last_margin(script(), "if a then # the end\n"), "  ");
  EXPECT_EQ(last_margin(script(), "a = 1 # and then\n"), "");
}

TEST(Margins, GoDeeperOnlyWhereAnIndentMustCome) {
  EXPECT_EQ(last_margin(blocks(), "a:\n"), "  ");
  EXPECT_EQ(last_margin(blocks(), "a:\n  b: # c\n"), "    ");
  EXPECT_EQ(last_margin(blocks(), "a:\n  b\n"), "  ");
  EXPECT_EQ(last_margin(bundled("python"), "def f(a,\n      b):\n"), "  ");
}

TEST(Margins, KeepWhatTheAuthorChose) {
  EXPECT_EQ(last_margin(script(), "if a then\n     b = 1\n"), "     ");
  EXPECT_EQ(last_margin(blocks(), "a:\n  b\n\n"), "?");
  Document document = open(blocks(), "a:\n  b\n\n");
  EXPECT_EQ(find_margins(*document.snapshot(), {0, 2, 3, 9}, "\t"),
            (std::vector<std::optional<std::string>>{std::nullopt, "  ", "  ", std::nullopt}));
}

TEST(KeywordBlocks, ComeFromShapesAndNotFromWords) {
  expect_margins(language_of(R"g(
file: step*
step: "si" NAME "alors" steps sinon? "fin" "si" | "end" | "do" NAME
sinon: "sinon" steps
steps: step*)g"),
                 "si a alors\n  end\n  do b\nsinon\n  end\nfin si\nend\n");
  expect_margins(fun(), "if a then\nb\nelse\nc\n");
  // Until the line ends, nothing says which of the two it is.
  expect_margins(language_of(R"(file: s*
s: "if" NAME "then" s | "if" NAME "do" s* "end" | NAME)"),
                 "if a then b\nc\n");
}

TEST(KeywordBlocks, NameTheirOpenersForAnEditor) {
  using Texts = std::vector<std::string>;
  EXPECT_EQ(find_block_openers(script()->grammar()), (Texts{"then", "else", "do", "repeat"}));
  EXPECT_EQ(find_block_openers(bundled("python")->grammar()), Texts{":"});
  EXPECT_EQ(find_block_openers(bundled("zig")->grammar()), Texts{});
}

// The opener is the character after `‹`.
bool is_still_open(const LanguagePtr& language, std::string text) {
  constexpr std::string_view kMark = "‹";
  const auto opener = static_cast<Offset>(text.find(kMark));
  Document document = open(language, text.erase(opener, kMark.size()));
  return find_still_open(*document.snapshot(), {opener}, *document.caret()).front();
}

TEST(AutoClosing, KeepsTheCloserOfWhatIsOpen) {
  for (const char* text : {"‹(▸)", "‹{\n (a)\n▸\n}", "‹( \")\" ▸)", "‹\"a▸\"", "‹\"a\\▸\""}) {
    EXPECT_TRUE(is_still_open(lexical(), text)) << text;
  }
  EXPECT_TRUE(is_still_open(bundled("python"), "a = r‹'▸'"));
}

TEST(AutoClosing, DropsACloserThatIsNotNeeded) {
  for (const char* text :
       {"# sad :‹(▸)", "\"‹(▸)\"", "/* a\n‹\"▸\" */", "‹{\n}▸\n}", "‹\"a\\\\\"▸\"", "\"a ‹\"▸\""}) {
    EXPECT_FALSE(is_still_open(lexical(), text)) << text;
  }
  EXPECT_FALSE(is_still_open(bundled("python"), "a = \"\"‹\"▸\""));
  EXPECT_FALSE(is_still_open(bundled("python"), "a = \"b ‹'▸'\""));
}

TEST(AutoClosing, FollowsModes) {
  const LanguagePtr language = language_of(R"g(
QUOTE: "\"" -> push(string)
%mode string
%text TEXT @string
QUOTE: "\"" -> pop
)g");
  EXPECT_TRUE(is_still_open(language, "‹\"a▸\""));
  EXPECT_FALSE(is_still_open(language, "‹\"a\"▸\""));
  EXPECT_FALSE(is_still_open(language, "\"a ‹\"▸\""));
  EXPECT_FALSE(is_still_open(language, "\"‹(▸)\""));
}

std::string matched(const std::string& text) {
  Document document = open(lexical(), text);
  const auto pair = find_matching_brackets(*document.snapshot(), *document.caret());
  return pair ? document.text().slice({pair->opener.start, pair->closer->end}) : "";
}

TEST(MatchingBrackets, AreTokens) {
  EXPECT_EQ(matched("x ▸(a \")\" b)"), "(a \")\" b)");
  EXPECT_EQ(matched("{ (a \"▸)\" b) }"), "(a \")\" b)");
  EXPECT_EQ(matched("{ (a)▸ b }"), "(a)");
  EXPECT_EQ(matched("(a)▸(b)"), "(b)");
  EXPECT_EQ(matched("{ ( ▸ }"), "{ (  }");
  EXPECT_EQ(matched("# (▸)"), "");
}

}  // namespace
}  // namespace inkling::documents
