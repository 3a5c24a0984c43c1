// Calls, the choice of grammar, languages and init
#include "tests/cli/shell.h"

namespace inkling {
namespace {

using testing::ContainsRegex;
using testing::HasSubstr;
using Call = Shell;
using Search = Shell;
using Init = Shell;

TEST_F(Call, HelpHasExamplesForEveryCommand) {
  for (const std::string command :
       {"", "serve", "tokenize", "highlight", "check", "parse", "languages", "init"}) {
    EXPECT_THAT(output("inkling " + command + " --help"),
                HasSubstr("Examples:\n  inkling " + command));
  }
  EXPECT_THAT(output("inkling --version"), ContainsRegex("^inkling [0-9]+\\.[0-9]+\\.[0-9]+\n$"));
}

TEST_F(Call, MistakesAreNamed) {
  EXPECT_THAT(refusal("inkling chekc a.fun"), HasSubstr("chekc is not a command. There are serve"));
  EXPECT_THAT(refusal("inkling check"), HasSubstr("See `inkling check --help`"));
  EXPECT_THAT(refusal("inkling parse --format xml a.fun"), HasSubstr("xml"));
  EXPECT_THAT(refusal("inkling check -g fnu -"), HasSubstr("calc, fun, graphql"));
  EXPECT_THAT(refusal("inkling check -g gone.g4 -"), HasSubstr("cannot read gone.g4"));
  EXPECT_THAT(refusal("inkling check -"), HasSubstr("use --grammar"));
  EXPECT_THAT(refusal("inkling check -g fun ."), HasSubstr("it is a folder"));
  EXPECT_THAT(refusal("touch a.what; inkling check a.what"), HasSubstr("no grammar claims a.what"));
  EXPECT_THAT(refusal("inkling --stdio --port 1"), HasSubstr("excludes"));
  EXPECT_THAT(refusal("inkling serve --port 70000"), HasSubstr("70000"));
}

TEST_F(Call, WithNoCommandItServes) {
  write("request",
        "Content-Length: 75\r\n\r\n"
        R"({"jsonrpc":"2.0","id":1,"method":"initialize","params":{"capabilities":{}}})");
  for (const std::string flags : {"", "--stdio --clientProcessId=$$", "serve -g fun -g calc"}) {
    const Outcome outcome = run("inkling " + flags + " < request");
    EXPECT_THAT(outcome.out, HasSubstr("semanticTokensProvider")) << flags;
    EXPECT_EQ(outcome.exit_code, 1) << flags;
  }
}

TEST_F(Search, NearestGrammarWins) {
  const auto root_rule = [&] { return output("inkling parse a/b/x.json").substr(1, 4); };
  const auto claim = [&](const std::string& path, const std::string& rule) {
    write(path, "%files \"*.json\"\n" + rule + ": NUMBER\n");
  };
  write("a/b/x.json", "1");
  claim("../config/inkling/g.inkling", "user");
  EXPECT_EQ(root_rule(), "user");
  claim("g.inkling", "here");
  EXPECT_EQ(root_rule(), "here");
  claim("a/g.inkling", "near");
  EXPECT_EQ(root_rule(), "near");
}

TEST_F(Search, ExtensionMayBeInUpperCase) {
  write("DATA.JSON", "[]");
  EXPECT_EQ(output("inkling check DATA.JSON"), "");
  write("a.inkling", "%files \"*.json\"\nlower: .*\n");
  write("b.inkling", "%files \"*.JSON\"\nupper: \"[\" \"]\"\n");
  EXPECT_THAT(output("inkling parse DATA.JSON"), testing::StartsWith("(upper"));
}

TEST_F(Search, KnowsGrammarFilesInAnyCaseAndKeepsThemFromBroadPatterns) {
  write("ALL.INKLING", "%files \"*\"\nall: NUMBER\n");
  write("SUM.G4", "grammar SUM; sum: '1' EOF;");
  write("a", "1");
  EXPECT_THAT(output("inkling parse a"), testing::StartsWith("(all"));
  EXPECT_THAT(output("inkling parse -g SUM.G4 a"), testing::StartsWith("(sum"));
  EXPECT_THAT(output("inkling tokenize ALL.INKLING"), HasSubstr("RULE_NAME"));
}

TEST_F(Search, FindsAGrammarFurtherBelowPastALoopOfLinks) {
  write("tools/deep/g.inkling", "%files \"conf/**/*.{cfg,ini}\" \"[Tt]odo?\"\ntop: NUMBER\n");
  output("ln -s .. tools/loop; mkdir -p conf/a; echo 1 | tee conf/a/x.ini conf/x.cfg Todos x.ini");
  EXPECT_EQ(output("inkling check conf/a/x.ini conf/x.cfg Todos"), "");
  EXPECT_THAT(refusal("inkling check x.ini"), HasSubstr("no grammar claims"));
}

TEST_F(Search, IncludeThatIsNoFileIsRefused) {
  write("g.inkling", "%include \"pipe\"\n%include \"folder\"\n");
  const Outcome outcome = run("mkfifo pipe; mkdir folder; timeout 20 inkling check g.inkling");
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_THAT(outcome.out, HasSubstr("cannot include 'pipe'"));
  EXPECT_THAT(outcome.out, HasSubstr("cannot include 'folder': it is a folder"));
}

TEST_F(Search, FollowsALinkInTheUsersFolderWithItsIncludes) {
  write("../dotfiles/real.inkling", "%include \"part.inkling\"\n");
  write("../dotfiles/part.inkling", "far: NUMBER\n");
  write("a.mine", "1");
  output(
      "mkdir -p ../config/inkling; ln -s ../../dotfiles/real.inkling "
      "../config/inkling/mine.inkling");
  EXPECT_THAT(output("inkling parse a.mine"), testing::StartsWith("(far"));
  write("../config/inkling/part.inkling", "near: NUMBER\n");
  EXPECT_THAT(output("inkling parse a.mine"), testing::StartsWith("(near"));
}

TEST_F(Search, LanguagesListsThem) {
  write_list_grammar();
  const std::string table = output("inkling languages");
  // Grammars that other programs left in the temporary folder may stand between the two.
  EXPECT_THAT(table, ContainsRegex("GRAMMAR\nlist +\\*\\.list +list.inkling\n(.*\n)?antlr "));
  EXPECT_THAT(output("inkling languages --format jsonl"),
              HasSubstr(R"({"name":"zig","files":["*.zig"],"grammar":"bundled"})"));
}

TEST_F(Init, StarterWorksAtOnce) {
  output("inkling init todo");
  EXPECT_EQ(output("inkling check todo.inkling example.todo"), "");
  output("inkling init 部署 --files Deployfile");
  EXPECT_THAT(output("inkling parse Deployfile"), HasSubstr("(statement"));
}

TEST_F(Init, NamesTheSampleAfterThePattern) {
  output("inkling init a --files '*.{yml,yaml}' && inkling init b --files 'conf/**/[Tt]?*.cfg'");
  EXPECT_EQ(output("inkling check example.yml conf/Txexample.cfg"), "");
  EXPECT_THAT(refusal("inkling init c --files '../*.c'"), HasSubstr("cannot name a sample"));
}

TEST_F(Search, PointsToABrokenGrammarThatMayHaveMeantTheFile) {
  write("my.inkling", "%files *.bar\n");
  EXPECT_THAT(refusal("touch a.bar; inkling check a.bar"), HasSubstr("my.inkling has errors"));
}

TEST_F(Call, TakesAGrammarWithoutItsExtensionAndBlamesABadStart) {
  write("mine.inkling", "top: NAME\n");
  EXPECT_EQ(output("echo a | inkling check -g mine -"), "");
  EXPECT_EQ(refusal("inkling check --start NAME mine.inkling"),
            "inkling: --start: unknown rule 'NAME'\n");
}

TEST_F(Call, TakesTheNameOfAnyListedLanguage) {
  write("here.inkling", "%language near\nnear: NAME\n");
  write("deep/er/g.inkling", "%language far\nfar: NAME\n");
  write("../config/inkling/own.inkling", "own: NAME\n");
  for (const std::string name : {"near", "far", "own"}) {
    EXPECT_THAT(output("echo a | inkling parse -g " + name + " -"), HasSubstr("(" + name));
    EXPECT_EQ(run("inkling serve -g " + name).exit_code, 1) << name;
  }
  write("other.inkling", "%language json\nother: NUMBER\n");
  EXPECT_EQ(output("echo [] | inkling check -g json -"), "");
}

TEST_F(Search, ExtensionMayBeInUpperCaseForAGrammarFurtherBelow) {
  write("sub/bar.inkling", "top: NUMBER\n");
  write("A.BAR", "1");
  EXPECT_THAT(output("inkling parse A.BAR"), testing::StartsWith("(top"));
}

TEST_F(Call, SaysWhatWasMeantWhenAGrammarIsGivenAsADocument) {
  write("foo.inkling", "top: NUMBER\n");
  write("bar.inkling", "top: NAME\n");
  const Outcome itself = run("inkling check -g foo foo.inkling");
  EXPECT_EQ(itself.exit_code, 0);
  EXPECT_EQ(itself.out, "");
  EXPECT_THAT(itself.err, HasSubstr("You probably meant: inkling check foo.inkling\n"));
  for (const std::string command : {"check", "parse"}) {
    const Outcome another = run("inkling " + command + " -g foo bar.inkling");
    EXPECT_EQ(another.exit_code, 1);
    EXPECT_THAT(another.err, HasSubstr("as a grammar: inkling check bar.inkling\n"));
  }
  EXPECT_EQ(output("inkling check -g foo.inkling foo.inkling"), "");
  EXPECT_EQ(output("inkling check -g inkling foo.inkling"), "");
}

TEST_F(Init, NeverOverwrites) {
  write("example.todo", "mine");
  EXPECT_THAT(refusal("inkling init todo"), HasSubstr("example.todo already exists"));
  EXPECT_EQ(output("ls; cat example.todo"), "example.todo\nmine");
  EXPECT_THAT(refusal("inkling init ../up"), HasSubstr("cannot name a language"));
}

TEST_F(Init, AttachesAnAntlrGrammar) {
  write("my g/SumParser.g4",
        "parser grammar SumParser; options { tokenVocab = SumLexer; } n: N; sum: n ('+' n)* EOF;");
  write("my g/SumLexer.g4", "lexer grammar SumLexer; N: [0-9]+; PLUS: '+';");
  write("a.txt", "1+2");
  output("inkling init 'my g/SumParser.g4' --files '*.txt'");
  EXPECT_THAT(read("sum.inkling"), HasSubstr("%start sum\n"));
  EXPECT_EQ(output("inkling parse a.txt"), output("inkling parse -g 'my g/SumParser.g4' a.txt"));
  write("Coded.g4", R"g(grammar Coded; s: {is("a")}? 'a' EOF;)g");
  run("inkling init Coded.g4");
  EXPECT_THAT(read("coded.inkling"), HasSubstr(R"g(// %code "is(\"a\")" true)g"));
  write("Bad.g4", "grammar Bad; s: t;");
  EXPECT_THAT(refusal("inkling init Bad.g4"), HasSubstr("Bad.g4:1:17: error"));
}

TEST_F(Shell, OnlyACheckOfTheGrammarWarnsOfADeadAlternative) {
  write("T.g4", "grammar T;\ns: 'a' | 'a';\n");
  write("t.inkling", "%include \"T.g4\"\n");
  write("a.t", "a");
  EXPECT_THAT(output("inkling check T.g4"),
              testing::StartsWith("T.g4:2:10: warning: this alternative is never chosen"));
  EXPECT_EQ(output("inkling check t.inkling a.t"), "");
}

}  // namespace
}  // namespace inkling
