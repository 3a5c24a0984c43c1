// highlight, check and parse
#include "tests/cli/shell.h"

namespace inkling {
namespace {

using testing::HasSubstr;
using testing::Not;

class WithListGrammar : public Shell {
 protected:
  WithListGrammar() { write_list_grammar(); }
};
using Highlight = WithListGrammar;
using Check = WithListGrammar;
using Parse = WithListGrammar;

TEST_F(Highlight, ColoursOnlyWhenAsked) {
  write("a.list", "add f -> 1\r\n");
  EXPECT_EQ(output("inkling highlight a.list"), "add f -> 1\r\n");
  EXPECT_EQ(output("NO_COLOR=1 inkling highlight --color always a.list"),
            "\x1B[35madd\x1B[0m \x1B[94;1mf\x1B[0m \x1B[91m->\x1B[0m \x1B[33m1\x1B[0m\r\n");
}

TEST_F(Highlight, TextCannotSteerTheTerminal) {
  write("a.list", "# \x1B[2J \xE2\x80\xAE \xFF\n");
  EXPECT_EQ(output("inkling highlight a.list"), "# \\x1B[2J \\u{202E} \\xFF\n");
}

TEST_F(Highlight, TextStaysTextInHtml) {
  write("<i>.list", "add f -> \"</span><script>&\" <b>");
  const std::string page = output("inkling highlight --html '<i>.list'");
  EXPECT_THAT(page, HasSubstr("<title>&lt;i&gt;.list</title>"));
  EXPECT_THAT(page, HasSubstr(R"(<span class="function definition">f</span>)"));
  EXPECT_THAT(page, HasSubstr("&quot;&lt;/span&gt;&lt;script&gt;&amp;&quot;</span> &lt;<span"));
}

TEST_F(Highlight, AFragmentHasPrefixedClassesAndNoStyles) {
  write("a.list", "add f -> \"<\"");
  const std::string fragment = output("inkling highlight --html --fragment a.list");
  EXPECT_TRUE(fragment.starts_with(R"(<pre class="ink-code"><code><span class="ink-keyword">)"));
  EXPECT_THAT(fragment, HasSubstr(R"(<span class="ink-function ink-definition">f</span>)"));
  EXPECT_TRUE(fragment.ends_with("&quot;&lt;&quot;</span></code></pre>\n"));
  EXPECT_THAT(output("inkling highlight --css"), HasSubstr(".ink-keyword{color:"));

  const std::string page = output("inkling highlight --html --class-prefix my_ a.list");
  EXPECT_THAT(page, HasSubstr(".my_definition{"));
  EXPECT_THAT(page, HasSubstr(R"(<span class="my_keyword">)"));
  EXPECT_THAT(refusal("inkling highlight --css --class-prefix 'a\"><b'"), HasSubstr("ASCII"));
  EXPECT_THAT(refusal("inkling highlight --fragment a.list"), HasSubstr("--html"));
  EXPECT_THAT(refusal("inkling highlight --html"), HasSubstr("FILE is required"));
}

TEST_F(Check, IsSilentOnGoodFiles) {
  write("my lïst.list",
        "\xEF\xBB\xBF"
        "add f -> 1\r\nadd\tg -> 2\radd h -> 3");
  write("empty.list", "");
  EXPECT_EQ(output("inkling check list.inkling *.list"), "");
}

TEST_F(Check, ShowsTheLineAndACaret) {
  write("a.list", "add f -> 1\r\n\tadd 部署 -> name\r\n");
  const Outcome outcome = run("inkling check a.list");
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_EQ(outcome.out, R"(a.list:2:12: error: expected NUMBER or STRING, found NAME 'name'
      add 部署 -> name
                  ^~~~
)");
  EXPECT_THAT(
      run("inkling check --format jsonl a.list").out,
      testing::StartsWith(
          R"({"file":"a.list","line":2,"column":12,"start":27,"end":31,"severity":"error")"));
}

TEST_F(Check, AddsANoteForARelatedPlace) {
  write("a.json", "{\n  \"a\": [\n    1\n}\n");
  EXPECT_EQ(run("inkling check a.json").out,
            R"(a.json:2:8: error: '[' is never closed: expected ']' after line 3
    "a": [
         ^
a.json:3:6: note: ']' would fit after this
      1
       ^
)");
  EXPECT_THAT(run("inkling check --format jsonl a.json").out,
              HasSubstr(R"("insertion":{"offset":16,"text":"\n  ]"})"));
}

TEST_F(Check, PassesAFileThatHasOnlyWarnings) {
  write("P.g4", "grammar P; file: 'put'*; ID: [a-z]+; WS: ' ' -> skip;");
  write("a.p", "put ptu");
  EXPECT_THAT(output("inkling check -g P.g4 a.p"), HasSubstr("a.p:1:5: warning: "));
}

TEST_F(Check, CutsALongLine) {
  write("a.list", std::string(100'000, ' ') + "§" + std::string(100'000, ' '));
  const std::string shown = run("inkling check a.list").out;
  EXPECT_THAT(shown, HasSubstr("a.list:1:100001: error"));
  EXPECT_LT(shown.size(), 500);
}

TEST_F(Check, BrokenGrammarIsBadInputOrABadCall) {
  write("bad.inkling", "top: itme\nitem: NAME\n");
  write("a.bad", "x");
  const Outcome as_input = run("inkling check bad.inkling");
  EXPECT_EQ(as_input.exit_code, 1);
  EXPECT_THAT(as_input.out, HasSubstr("bad.inkling:1:6: error: unknown rule 'itme'"));
  const std::string message = refusal("inkling check a.bad a.bad");
  EXPECT_THAT(message, HasSubstr("the grammar bad.inkling has errors"));
  EXPECT_EQ(message.find("itme'"), message.rfind("itme'"));
}

TEST_F(Check, NamesWideEncodings) {
  using std::string_view_literals::operator""sv;
  write("marked.list", "\xFF\xFEx\0"sv);
  write("bare.list", "\0a\0d\0d"sv);
  EXPECT_THAT(refusal("inkling check marked.list"), HasSubstr("marked.list is UTF-16LE"));
  EXPECT_THAT(refusal("inkling tokenize bare.list"), HasSubstr("bare.list is UTF-16BE"));
}

TEST_F(Check, RefusesAHugeDocument) {
  EXPECT_THAT(refusal("inkling check -g list.inkling /dev/zero"), HasSubstr("limit of 64 MiB"));
}

TEST_F(Check, DoesNotPassAFileThatItCouldNotParse) {
  write("deep.json", std::string(200'000, '['));
  const Outcome outcome = run("inkling check deep.json");
  EXPECT_EQ(outcome.exit_code, 2);
  EXPECT_THAT(outcome.err, HasSubstr("more than 100000 deep"));
}

TEST_F(Parse, Tree) {
  write("a.list", "add f -> 1 # one\nadd g -> 2\n");
  EXPECT_EQ(output("inkling parse a.list"), R"((list
  (item "add" "f" "->" "1")
  (item "add" "g" "->" "2"))
)");
  EXPECT_EQ(output("inkling parse --format jsonl a.list"),
            R"({"rule":"list","depth":0,"start":0,"end":27}
{"rule":"item","depth":1,"start":0,"end":10}
{"rule":"item","depth":1,"start":17,"end":27}
)");
}

TEST_F(Parse, ErrorsGoBesideTheTree) {
  const Outcome outcome = run("echo 'add -> 1' | inkling parse -g list.inkling -");
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_THAT(outcome.out, testing::StartsWith("(list"));
  EXPECT_THAT(outcome.out, Not(HasSubstr("error")));
  EXPECT_THAT(outcome.err, testing::StartsWith("<stdin>:1:5: error: expected NAME"));
}

TEST_F(Parse, StartRule) {
  write("a.list", "add f -> 1");
  EXPECT_THAT(output("inkling parse --start item a.list"), testing::StartsWith("(item"));
  EXPECT_EQ(refusal("inkling parse --start itme a.list"),
            "inkling: --start: unknown rule 'itme'; did you mean 'item'?\n");
}

TEST_F(Parse, NeedsSyntaxRules) {
  write("flat.inkling", "%specials \"a\"\n");
  EXPECT_THAT(refusal("inkling parse -g flat.inkling -"), HasSubstr("has no syntax rules"));
}

}  // namespace
}  // namespace inkling
