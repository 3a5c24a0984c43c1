#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "core/grammar/complete_grammar.h"
#include "core/parser/parser.h"
#include "tests/core/names/render.h"

namespace inkling::names_test {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

constexpr const char* kForeignGrammar = R"g(grammar Calls;
file: statement* EOF;
statement: 'def' name=ID '(' ID? ')' '{' statement* '}' # Define
         | 'var' id ';'                                 # Variable
         | id ';'                                       # Use
         ;
id: ID | keyword;
keyword: 'from';
ID: [a-z]+;
WS: ' '+ -> skip;
)g";

LoadResult load_beside_g4(const std::string& grammar) {
  return load_language({"t.inkling", grammar},
                       [](const std::string&) { return FileContents{kForeignGrammar}; });
}

// Each mistake, after the text that it is reported at.
std::string mistakes(const std::string& grammar) {
  std::string all;
  for (const GrammarProblem& problem : load_beside_g4(grammar).sources.problems) {
    const Range range = problem.place.range;
    all += (all.empty() ? "" : "\n") + grammar.substr(range.start, range.size()) + ": " +
           problem.message;
  }
  return all;
}

TEST(Marks, MistakesInTheirSpelling) {
  EXPECT_THAT(mistakes("a: NAME[dfe variable]"), HasSubstr("dfe: unknown mark 'dfe'"));
  EXPECT_THAT(mistakes("%kind entity @class\na: NAME[def entty]"),
              HasSubstr("entty: unknown kind 'entty'; did you mean 'entity'?"));
  EXPECT_EQ(mistakes("a: NAME [def variable]"),
            "[: marks touch their symbol, before its class and its repeat");
  EXPECT_EQ(mistakes("a: NAME [NUMBER]"), "[: an optional part is written (...)?");
  EXPECT_EQ(mistakes("a: NAME[def]"), "]: expected a kind such as variable, found ']'");
  EXPECT_EQ(mistakes("a: NAME[def type | enum]"), "enum: 'def' takes one kind");
  EXPECT_EQ(mistakes("a: NAME[def type, ref type]"), "ref: 'ref' cannot stand beside 'def'");
  EXPECT_EQ(mistakes("a: NAME[after]"), "after: 'after' needs 'def' in the same brackets");
  EXPECT_EQ(mistakes("%kind entity\na: NAME[def entity]"),
            "entity: the kind 'entity' needs a class, such as @variable");
}

TEST(Marks, MistakesInTheirPlace) {
  EXPECT_EQ(mistakes("a: NAME[ref type]"),
            "ref: 'ref' can never be satisfied: no 'def' or %builtin has the kind 'type'");
  EXPECT_EQ(mistakes("a: b[def type]\nb: \"x\" \";\""),
            "def: 'def' is on something that holds no name");
  EXPECT_EQ(mistakes("a: \"x\" NAME[members]"),
            "members: 'members' needs a definition or a use before it");
  EXPECT_EQ(mistakes("a: NAME[def type] | \":\" NAME[ref type, type]"),
            "type: 'type' needs a definition in its alternative");
  EXPECT_EQ(mistakes("a: NAME[def type, alias]"),
            "alias: 'alias' needs a 'use' or an 'import' in its alternative");
  EXPECT_THAT(mistakes("a: a[scope] \"+\" | NAME"), HasSubstr("cannot cover a left operand"));
}

TEST(Marks, ChangeNoParse) {
  const auto tree_of = [](const std::string& prefix) {
    const auto language = documents::language_of("e: " + prefix + " | e \"+\" e | NAME");
    return documents::open(language, "- a b + c").snapshot()->parser->tree().nodes();
  };
  EXPECT_EQ(tree_of("(\"-\" NAME[def variable] e)[scope]"), tree_of("\"-\" NAME e"));
}

TEST(Marks, ReachAnUnchangedAntlrGrammar) {
  const LoadResult loaded = load_beside_g4(R"g(%include "Calls.g4"
%mark statement#Define [scope]
%mark statement#Define/ID [def parameter]
%mark statement/name [def function, global]
%mark statement#Variable/id [def variable]
%mark statement#Use/id [ref variable | parameter | function]
%mark keyword [name]
%mark statement/"var" @modifier
)g");
  ASSERT_TRUE(loaded.language) << loaded.sources.problems.front().message;
  EXPECT_EQ(resolved(loaded.language, "def f(x) { x; f; from; } x; var from;"),
            "def f1(x2) { x>2; f>1; from>3; } x!; var from3;");
}

TEST(Marks, FromOutsideMustNameAPart) {
  const std::string include = "%include \"Calls.g4\"\n";
  EXPECT_THAT(mistakes(include + "%mark statment [scope]"), HasSubstr("did you mean 'statement'?"));
  EXPECT_THAT(mistakes(include + "%mark statement#Defin [scope]"), HasSubstr("mean 'Define'?"));
  EXPECT_THAT(mistakes(include + "%mark statement/nmae [scope]"), HasSubstr("mean 'name'?"));
  EXPECT_THAT(mistakes(include + "%mark statement"),
              HasSubstr("expected marks in [ ], or a class"));
}

std::vector<std::string> offered(const std::string& grammar) {
  std::vector<std::string> all;
  const auto read = [](const std::string&) { return FileContents{kForeignGrammar}; };
  for (const GrammarCompletion& item :
       complete_grammar({"t.inkling", grammar}, static_cast<Offset>(grammar.size()), read).items) {
    all.push_back(item.text);
  }
  return all;
}

TEST(Marks, AreCompleted) {
  EXPECT_THAT(offered("a: NAME["), Contains("def"));
  EXPECT_THAT(offered("a: NAME[def type, "), Contains("after"));
  EXPECT_THAT(offered("%kind entity @class\na: NAME[ref type | "), Contains("entity"));
  EXPECT_THAT(offered("%include \"Calls.g4\"\n%mark statement#"),
              ElementsAre("Define", "Variable", "Use"));
}

}  // namespace
}  // namespace inkling::names_test
