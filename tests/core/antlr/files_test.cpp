#include "tests/core/antlr/harness.h"

namespace inkling {
namespace {

const SourceFile kListLexer = {"g/ListLexer.g4", R"(lexer grammar ListLexer;
    COMMA: ','; HOLE: '?' [0-9]; ID: [a-z]+; WS: ' ' -> skip;)"};
const SourceFile kListParser = {"g/ListParser.g4", R"(parser grammar ListParser;
    options { tokenVocab = ListLexer; }
    list: item (',' item)* EOF;
    item: ID | HOLE;)"};

TEST(AntlrFiles, ParserGrammarFindsItsLexer) {
  const Loaded loaded({kListParser, kListLexer});
  EXPECT_EQ(loaded.tree("a, b"), "(list (item a) , (item b))");
  EXPECT_EQ(loaded.result().name, "list");
  EXPECT_THAT(loaded.result().file_patterns, testing::ElementsAre("*.list"));
}

TEST(AntlrFiles, MissingLexerIsOneError) {
  const Loaded loaded({kListParser});
  EXPECT_EQ(loaded.problems(),
            "error at `ListLexer`: cannot include 'ListLexer.g4': no such file; %search in a "
            ".inkling file can name its folder");
  EXPECT_THAT(loaded.result().sources.missing_paths,
              testing::ElementsAre("g/ListLexer.g4", "g/imports/ListLexer.g4"));
}

TEST(AntlrFiles, LiteralCannotAddToASeparateLexer) {
  const Loaded loaded(
      {{"g/P.g4", "parser grammar P; options { tokenVocab = 'ListLexer'; } s: ID ';' ';';"},
       kListLexer});
  EXPECT_EQ(loaded.problems(), "error at `';'`: the lexer grammar has no rule that is just ';'");
}

TEST(AntlrFiles, OwnRulesComeFirstThenTheFirstImport) {
  const Loaded loaded({{"M.g4", "grammar M; import A, Other = B; s: x y EOF; KEY: 'k';"},
                       {"A.g4", "grammar A; x: KEY; ID: [a-z]; KEY: 'never';"},
                       {"B.g4", "grammar B; x: '!'; y: ID '.'; ID: [0-9]; LATE: 'z';"}});
  EXPECT_EQ(loaded.tokens("kz."), "KEY(k) ID(z) .(.)");
  EXPECT_EQ(loaded.tree("kz."), "(s (x k) (y z .))");
}

TEST(AntlrFiles, GrammarsMayImportOneAnother) {
  const Loaded loaded({{"M.g4", "grammar M; import A; s: a;"},
                       {"A.g4", "parser grammar A; import B; a: '(' b? ')';"},
                       {"B.g4", "parser grammar B; import A; b: a;"}});
  EXPECT_EQ(loaded.tree("(())"), "(s (a ( (b (a ( ))) )))");
}

TEST(AntlrFiles, ImportHasItsImportersOptions) {
  const Loaded loaded({{"M.g4", "lexer grammar M; import A; options { caseInsensitive = true; }"},
                       {"A.g4", "lexer grammar A; GO: 'go' -> mode(N); mode N; X: [x];"}});
  EXPECT_EQ(loaded.tokens("GoX"), "GO(Go) X(X)");
}

TEST(AntlrFiles, ImportMayHoldTheRulesThatItsImporterMay) {
  const SourceFile part = {"A.g4", "parser grammar A; a: ID; ID: [a-z];"};
  EXPECT_EQ(Loaded({{"M.g4", "grammar M; import A; s: a;"}, part}).tree("x"), "(s (a x))");
  EXPECT_EQ(Loaded({{"M.g4", "parser grammar M; import A; s: a;"}, part}).problems(),
            "error at `ID`: a parser grammar cannot hold the lexer rule 'ID'");
}

TEST(AntlrFiles, SmallFileAttachesAndColoursIt) {
  const Loaded loaded({{"mine.inkling", R"(%include "g/ListParser.g4"
%files "*.txt"
%start item
%highlight HOLE @parameter
)"},
                       kListParser,
                       kListLexer});
  EXPECT_EQ(loaded.problems(), "");
  EXPECT_EQ(loaded.result().name, "mine");
  EXPECT_EQ(loaded.tree("?1"), "(item ?1)");
  EXPECT_EQ(loaded.colours("?1"), "?1:parameter");
}

TEST(AntlrFiles, SmallFileReplacesARule) {
  const Loaded loaded(
      {{"mine.inkling", "%include \"g/ListParser.g4\"\n%start list\nitem: ID@function\n"},
       kListParser,
       kListLexer});
  EXPECT_EQ(loaded.colours("a,b"), "a:function ,:operator b:function");
}

TEST(AntlrFiles, IncludingOneLeavesTheIncludersSpacesAlone) {
  const SourceFile words = {"W.g4", "lexer grammar W; WORD: [a-z]+;"};
  const auto tokens_with = [&](const std::string& own) {
    return Loaded({{"mine.inkling", own + "\n%include \"W.g4\""},
                   {"base.inkling", "file: WORD*"},
                   words})
        .tokens("a b");
  };
  for (const std::string own :
       {"file: WORD*", "%specials \"if\"", "DIGIT: /\\d/", "%include \"base.inkling\""}) {
    EXPECT_EQ(tokens_with(own), "WORD(a) WORD(b)") << own;
  }
  // These add nothing to the grammar, which stays ANTLR's.
  for (const std::string own : {"%files \"*.w\"", "%highlight WORD @type", "WORD: /\\w+/"}) {
    EXPECT_EQ(tokens_with(own), "WORD(a) !INVALID( ) WORD(b)") << own;
  }
}

TEST(AntlrFiles, ByteOrderMarkAndLineEndsChangeNothing) {
  for (const char* end : {"\r\n", "\r"}) {
    std::string text = "\xEF\xBB\xBFgrammar T; // note";
    for (const char* line : {"/// One", "/// Two", "größe:\tÄ;", "Ä: 'ä';"}) {
      text.append(end).append(line);
    }
    const Loaded loaded({SourceFile{"T.g4", text}});
    EXPECT_EQ(loaded.tree("ä"), "(größe ä)");
    EXPECT_EQ(loaded.grammar().rules.front().documentation, "One\nTwo");
  }
}

}  // namespace
}  // namespace inkling
