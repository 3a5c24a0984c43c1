#include "core/analysis/completion.h"
#include "core/analysis/outline.h"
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

const SourceFile kSchema = {"Schema.g4", R"(grammar Schema;
script: (createstmt | classDeclaration | 'use' identifier | 'call' function_name '(' identifier ')'
        | 'as' typeName)* EOF;
createstmt: 'create' 'temp'? 'table' identifier | 'create' 'index' identifier 'table' identifier;
classDeclaration: 'class' identifier ('of' identifier)? '{' methodDecl* '}';
methodDecl: typeName ID '(' parameterDecl? ')';
parameterDecl: typeName ID;
typeName: 'int' | ID;
function_name: 'abs' | 'x';
identifier: ID | 'temp' | unreserved | function_name;
unreserved: 'index' | 'of';
ID: [a-z]+;
WS: ' '+ -> skip;)"};

std::string outline_of(const Loaded& loaded, std::string_view text) {
  std::string shown;
  Document document = loaded.open(text);
  for (const OutlineEntry& entry : find_outline(*document.snapshot())) {
    shown += std::string(entry.depth, '>') + entry.name + ":" + class_name({entry.type}) + " ";
  }
  return shown;
}

TEST(AntlrEditor, TheOutlineIsJudgedFromNamesAndShapes) {
  const std::string text = "create temp table t create index i table t class a of b { r f(int p) }";
  EXPECT_EQ(outline_of(Loaded({kSchema}), text), "t:type a:class >f:method ");
  const SourceFile marks{"t.inkling", "%include \"Schema.g4\"\n%mark methodDecl/ID @macro"};
  EXPECT_EQ(outline_of(Loaded({marks, kSchema}), text), "t:type a:class ");
}

TEST(AntlrEditor, KeywordsThatStandForNamesAreNames) {
  const Loaded loaded({kSchema});
  EXPECT_EQ(loaded.colours("use temp use index call abs(x) "),
            "use:keyword temp:variable use:keyword index:variable call:keyword abs:function "
            "(:operator x:variable ):operator");
  const auto offered = [&](std::string_view text) {
    std::string shown;
    Document document = loaded.open(text);
    for (const Completion& item : find_completions(*document.snapshot(), document.text().size())) {
      if (!item.is_name) shown += item.text + " ";
    }
    return shown;
  };
  EXPECT_EQ(offered("use "), "");
  EXPECT_EQ(offered("class a "), "of { ");
  EXPECT_EQ(offered("as "), "int ");
}

TEST(AntlrEditor, TheBodyOfAStringIsAString) {
  const Loaded loaded = lexer(R"(BEGIN_STRING: '$'+ -> pushMode(BODY);
      mode BODY; PART: ~'$'+; END_STRING: '$'+ -> popMode;)");
  EXPECT_EQ(loaded.colours("$$a b$$"), "$$:string a b:string $$:string");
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
