#include "core/tokenizer/store/marks.h"
#include "tests/core/antlr/harness.h"
#include "tests/support/random_edits.h"

namespace inkling {
namespace {

const SourceFile kQueryLexer = {"QueryLexer.g4", R"(lexer grammar QueryLexer;
/** Picks columns.
 *  Of one table. */
SELECT: S E L E C T;
SET: S E T;
KW_INT: 'int' | 'integer';
END_IF: 'end' ' '+ 'if';
FROM: [fF] [rR] [oO] [mM];
OPEN: '('; CLOSE: ')'; SEMI: ';'; COMPARE: '<' | '<=' | '=';
WORD: [a-zA-Z_]+;
AMOUNT: [0-9]+ ('.' [0-9]+)?;
QUOTE: '\'' ('\'\'' | ~'\'')* '\'';
TEMPLATE: '`' -> more, pushMode(INSIDE);
NOTE: '--' ~[\r\n]* ('\n' | EOF) -> channel(HIDDEN);
ASIDE: '/*' (ASIDE | .)*? '*/' -> skip;
JOIN: '\\' '\r'? '\n' -> skip;
WS: [ \t\r\n]+ -> channel(HIDDEN);
STRAY: .;
fragment S: [sS]; fragment E: 'e' | 'E'; fragment L: [lL]; fragment C: [cC]; fragment T: [tT];
mode INSIDE;
TEMPLATE_STRING: '`' -> popMode;
PART: . -> more;)"};

const SourceFile kQueryParser = {"QueryParser.g4", R"(parser grammar QueryParser;
options { tokenVocab = QueryLexer; }
script: (query ';')* EOF;
query: SELECT value (FROM table_name)? | SET WORD;
value: value COMPARE value | functionName '(' value ')' | WORD | AMOUNT | QUOTE | TEMPLATE_STRING;
table_name: name;
functionName: name;
name: WORD | SET;)"};

TEST(AntlrEditor, ClassesAreJudgedFromTheRules) {
  EXPECT_EQ(Loaded({kQueryLexer}).colours("Select integer end  if <= x 1.5 'a' `b` \\\n § /**/--c"),
            "Select:keyword integer:keyword end  if:keyword <=:operator x:variable 1.5:number "
            "'a':string `b`:string /**/:comment --c:comment");
}

TEST(AntlrEditor, RulesThatNameThingsColourThem) {
  EXPECT_EQ(Loaded({kQueryParser, kQueryLexer}).colours("select f(x) from set;"),
            "select:keyword f:function (:operator x:variable ):operator from:keyword set:type "
            ";:operator");
}

TEST(AntlrEditor, CommentsQuotesAndBrackets) {
  const Loaded loaded({kQueryParser, kQueryLexer});
  const EditorSettings& editor = loaded.grammar().editor;
  EXPECT_EQ(editor.line_comment, "--");
  EXPECT_EQ(editor.block_comment_open + " " + editor.block_comment_close, "/* */");
  EXPECT_THAT(editor.quotes, testing::Contains("'"));
  ASSERT_EQ(loaded.grammar().brackets.size(), 1);
  EXPECT_EQ(loaded.grammar().brackets.front().open, "(");
}

TEST(AntlrEditor, NamedCommentIsTheOneToToggle) {
  const Loaded loaded = lexer(R"(PRAGMA: '#' ~'\n'* -> skip; COMMENT: '//' ~'\n'* -> skip;)");
  EXPECT_EQ(loaded.grammar().editor.line_comment, "//");
}

TEST(AntlrEditor, KeywordsSpelledInFragmentsAreSpecials) {
  const Loaded loaded({kQueryParser, kQueryLexer});
  const std::vector<KindId> kinds = find_candidates(loaded.language()->lexicon(), 0, "sE");
  ASSERT_EQ(kinds.size(), 2);
  const TokenRule& select = loaded.grammar().tokens[kinds.front()];
  EXPECT_EQ(select.special->text, "SELECT");
  EXPECT_EQ(select.documentation, "Picks columns.\nOf one table.");
  EXPECT_THAT(loaded.colours("select x fr"), testing::EndsWith("fr:variable.incomplete"));
}

TEST(AntlrEditor, EditsEqualAFreshOpen) {
  const Loaded loaded({kQueryParser, kQueryLexer});
  const std::string sample = documents::times(
      20, "select f(a <= 'it''s') from t; /* a /* b */ c */ set x; -- d\nselect `e\nf`;\n");
  for (std::uint32_t seed = 1; seed <= 6; ++seed) {
    RandomEdits edits(seed);
    Document document = loaded.open(sample);
    for (int step = 0; step < 20; ++step) {
      const TextEdit edit = edits.next(document.text().str());
      document.edit(edit.range, edit.replacement);
      document.advance(Deadline::never());
      ASSERT_EQ(documents::difference_from_fresh(document), "")
          << "seed " << seed << ", edit " << step;
    }
  }
}

}  // namespace
}  // namespace inkling
