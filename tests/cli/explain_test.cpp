#include <array>
#include <vector>

#include "tests/cli/shell.h"

namespace inkling {
namespace {

using testing::HasSubstr;
using testing::StartsWith;
using Explain = Shell;

constexpr std::string_view kContestGrammar = R"g(%files "*.t"
%brackets "(" ")"
FIELD: /[a-z]+/ -> after(".")
CALL: /[a-z]+(?=\()/
DATE: /\d{4}-\d\d/
NOTE: "/*" ... "*/" -> skip
OPEN: /<(\w+)/ -> push(inner)
%mode inner
%text PROSE
OPEN: /<(\w+)/ -> push(inner)
SHUT: /\1>/ -> pop
HEX: /[0-9a-f]+;/
%mode main
file: (item | tag)*
item: "if" NAME | NAME ("." FIELD)? | CALL "(" ")" | NUMBER | DATE
tag: OPEN (PROSE | HEX | tag)* SHUT
)g";

TEST_F(Explain, SaysWhyEachRuleLost) {
  write("t.inkling", kContestGrammar);
  const std::vector<std::array<std::string, 3>> cases = {
      {"if x", "1:2", "NAME   'if'  loses the tie: 'if' is a keyword or an operator\n"},
      {"if x", "1:1", "FIELD  'if'  does not compete: its condition after(...) does not hold\n"},
      {"a.if", "1:3", "loses the tie: the condition of FIELD held\n"},
      {"f()", "1:1", "loses the tie: the lookahead of CALL held\n"},
      {"iffy", "1:1", "'if'    loses: shorter\n"},
      {"123 x", "1:1", "DATE    '123'  fails at ' '\n"},
      {"12;", "1:1", "'12;'  does not compete: it is in the mode inner\n"},
      {"/* a\nb */", "2:1", "'/*'  wins with its opener\n"},
      {"<a <b c", "1:7", "Modes\n  main > inner > inner\n  \\1 is 'b'\n"},
      {"<a zz", "1:5", "It is the mode's %text"},
      {"<a ", "1:4", "1:4: the end of input\n\nModes\n  main > inner\n"},
      {"§", "1:1", "It is invalid: unexpected character '§'\n"},
      {"if  x", "1:4", "Rules being parsed\n  1:1  file > item\n\nCould come next\n  NAME\n"},
      {"\xEF\xBB\xBFé x\r\n", "1:3", "1:3: NAME 'x'\n"},
      {"\x1B", "1:1", "'\\u001B'"},
      {"", "1:1", "Could come next\n  EOF "},
  };
  for (const auto& [text, place, part] : cases) {
    write("a.t", text);
    EXPECT_THAT(output("inkling explain a.t:" + place), HasSubstr(part)) << text;
  }
}

TEST_F(Explain, SaysWhenAKeywordIsReadAsAName) {
  EXPECT_THAT(output("echo 'skip: A' | inkling explain -g inkling -- -:1:1"),
              HasSubstr("It is %soft, and the parser reads it as RULE_NAME.\n"));
}

TEST_F(Explain, FollowsModesThatDroppedTokensChange) {
  write("L.g4", R"(lexer grammar L;
IN: '<' -> skip, pushMode(Tag);
Q: '"' -> more, pushMode(Str);
mode Tag;
WORD: [a-z]+;
mode Str;
TEXT: '"' -> popMode;
ANY: . -> more;
)");
  EXPECT_THAT(output("printf '<a' | inkling explain -g L.g4 -- -:1:2"), HasSubstr("main > Tag\n"));
  EXPECT_THAT(output("printf '\"a\"' | inkling explain -g L.g4 -- -:1:2"),
              HasSubstr("ANY   'a'  wins, and becomes the start of the next token\n"));
}

TEST_F(Explain, Object) {
  write("t.inkling", "WORD: /[a-z0-9]+/\nSIZE: /\\d+(px|%)/\nfile: WORD SIZE\n");
  write("a.t", "w 1px");
  EXPECT_EQ(output("inkling explain --format jsonl a.t:1:3"),
            R"({"token":{"kind":"WORD","start":2,"end":5,"text":"1px","trivia":false},)"
            R"("tokenRules":[{"kind":"WORD","start":2,"end":5,"fate":"wins","reason":"wins"},)"
            R"({"kind":"SIZE","start":2,"end":5,"fate":"later",)"
            R"("reason":"loses the tie: WORD comes first. The parser could take it"}],)"
            R"("modes":["main"],"rules":[{"rule":"file","start":0,"end":5}],"instead":["SIZE"]})"
            "\n");
}

TEST_F(Explain, TakesThePlaceFromTheEnd) {
  for (const std::string name : {"C:\\a.fun", "a:1:2.fun", "my é.fun"}) {
    write(name, "let\nx");
    EXPECT_THAT(output("inkling explain '" + name + ":2:1:'"), StartsWith("2:1: NAME 'x'\n"));
  }
  write("a.fun", "let\nx");
  for (const std::string place : {"", ":1", ":1:x", ":-1:1", ":1:99999999999"}) {
    EXPECT_THAT(refusal("inkling explain a.fun" + place), HasSubstr("is not FILE:LINE:COLUMN"));
  }
  EXPECT_THAT(refusal("inkling explain a.fun:0:1"), HasSubstr("count from 1"));
  EXPECT_THAT(refusal("inkling explain a.fun:3:1"), HasSubstr("it ends on line 2"));
  EXPECT_THAT(refusal("inkling explain a.fun:1:5"), HasSubstr("it ends at column 4"));
  EXPECT_THAT(refusal("inkling explain b.fun:1:1"), HasSubstr("no such file"));
}

}  // namespace
}  // namespace inkling
