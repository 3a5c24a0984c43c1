// What a correct grammar file means.
#include "tests/core/grammar/read_helpers.h"

namespace inkling::grammar_tests {
namespace {

std::string shown(const Grammar& grammar, const Expr& expr) {
  std::string text;
  for (const Expr& part : expr.parts) {
    if (!text.empty()) text += expr.op == Expr::Op::kChoice ? " | " : " ";
    text += shown(grammar, part);
  }
  switch (expr.op) {
    case Expr::Op::kSequence:
    case Expr::Op::kChoice:
      text = "(" + text + ")";
      break;
    case Expr::Op::kOptional:
      text += "?";
      break;
    case Expr::Op::kStar:
      text += "*";
      break;
    case Expr::Op::kPlus:
      text += "+";
      break;
    case Expr::Op::kToken:
      text = "<" + names(grammar, expr.kinds) + ">";
      break;
    case Expr::Op::kNotToken:
      text = "~<" + names(grammar, expr.kinds) + ">";
      break;
    case Expr::Op::kRule:
      text = grammar.rules.at(expr.rule).name;
      break;
  }
  return text + (expr.lazy ? "?" : "") + (expr.role ? "@" + class_name(*expr.role) : "");
}

std::string first_alternative(const std::string& text) {
  const Grammar grammar = clean(text);
  return shown(grammar, grammar.rules.at(0).alternatives.at(0).body);
}

std::string class_of(const std::string& text, std::string_view name) {
  return class_name(token(clean(text), name).token_class);
}

TEST(Defaults, ComeFromThePath) {
  const Grammar grammar = clean("");
  EXPECT_EQ(grammar.name, "test");
  EXPECT_THAT(grammar.file_patterns, ElementsAre("*.test"));
  EXPECT_THAT(clean("%language objective-c").file_patterns, ElementsAre("*.objective-c"));
  EXPECT_THAT(clean("%files \"a\" \"b\"\n%files \"c\"").file_patterns, ElementsAre("a", "b", "c"));
}

TEST(Defaults, PredefinedTokensAreThoseInUse) {
  EXPECT_EQ(competitors(clean("%specials \"a\"")), "a NAME NUMBER STRING");
  EXPECT_EQ(competitors(clean("list: NUMBER+")), "NUMBER");
  EXPECT_EQ(competitors(clean("%strict\n%specials \"a\"")), "a");
  EXPECT_EQ(competitors(clean("STRING: /'.*'/")), "STRING NAME NUMBER");
  EXPECT_EQ(competitors(clean("TAG: \"#\" NAME\nlist: TAG+")), "TAG");
}

TEST(Defaults, UnknownTextIsPlainOnlyWithoutRules) {
  EXPECT_TRUE(clean("%specials \"a\"").plain_kind);
  EXPECT_FALSE(clean("A: /a/").plain_kind);
  EXPECT_FALSE(clean("a: \"a\"").plain_kind);
}

TEST(Defaults, SegmentsHaveOnlyWords) {
  const Grammar grammar = clean("%segments\n%specials \"in\"");
  EXPECT_EQ(competitors(grammar), "in NAME");
  EXPECT_EQ(grammar.tokens.at(grammar.segment_word_kind.value()).name, "NAME");
}

TEST(Specials, WinTiesAndCountOnce) {
  EXPECT_EQ(competitors(clean("WORD: /[a-z]+/\n%specials \"b\" \"->\" \"b\"\nARROW: \"->\"\n"
                              "start: \"c\" \"->\" \"b\" WORD")),
            "b ARROW c WORD");
}

TEST(Specials, MatchTheLiteralsOfRulesInAnyModeAndCase) {
  EXPECT_EQ(first_alternative("A: \"}\" -> push(m)\n%mode m\nB: \"}\" -> pop\ns: \"}\""),
            "(<A B>)");
  EXPECT_EQ(first_alternative("%specials \"Select\"i\ns: \"select\""), "(<Select>)");
  EXPECT_EQ(first_alternative("s: \"a\" \"A\""), "(<a> <A>)");
  EXPECT_EQ(first_alternative("%ignorecase\ns: \"a\" \"A\""), "(<a> <a>)");
}

TEST(Specials, AreOnlyLoneLiteralsThatCanBeTyped) {
  const Grammar grammar = clean("A: \"a\"\nB: \"b\" \"c\"\nC: \"<>\" -> error(\"no\")\nD: \"a b\"");
  EXPECT_TRUE(token(grammar, "A").special);
  EXPECT_FALSE(token(grammar, "B").special);
  EXPECT_FALSE(token(grammar, "C").special);
  EXPECT_TRUE(token(grammar, "D").special.value().spaced);
}

TEST(Specials, SoftOnesKnowTheTokenTheyLookLike) {
  const Grammar grammar = clean("%soft \"get\" \"$x\"\nVAR: /\\$\\w+/\ns: (NAME | VAR | \"get\")+");
  EXPECT_EQ(names(grammar, {token(grammar, "get").special.value().soft_as.value(),
                            token(grammar, "$x").special.value().soft_as.value()}),
            "NAME VAR");
}

TEST(Literals, TakeJsonEscapes) {
  const Grammar grammar = clean(R"(A: "\"\\\/\t\u00e9\u{1F98A}\ud83e\udd8a")");
  EXPECT_EQ(token(grammar, "A").special.value().text, "\"\\/\té🦊🦊");
}

TEST(Modes, InheritAndReplace) {
  const Grammar grammar = clean(
      "%strict\n%specials \"x\" \"}\"\nA: /a/ -> push(child), push(fresh)\nB: /b/\n%text T\n"
      "%mode child : main\nB: /bb/\nEND: \"}\" -> pop\n%mode fresh\nC: /c/\n%mode main\nD: /d/");
  EXPECT_EQ(competitors(grammar, 0), "x } A B D");
  EXPECT_EQ(competitors(grammar, 1), "END x B A D");
  EXPECT_EQ(competitors(grammar, 2), "C");
  EXPECT_EQ(grammar.modes[1].delimiters, CharSet::of(" \t\r\n"));
  EXPECT_TRUE(grammar.modes[2].delimiters.empty());
  EXPECT_EQ(names(grammar, {grammar.modes[1].text.value()}), "T");
  EXPECT_FALSE(grammar.modes[2].text);
}

TEST(Modes, ListedDelimitersReplaceTheDefault) {
  EXPECT_EQ(clean("%delimiters \",\"\n%delimiters \";\"").modes[0].delimiters, CharSet::of(",;"));
  EXPECT_TRUE(clean("%delimiters").modes[0].delimiters.empty());
}

TEST(TokenRules, EachEnclosureIsARuleOfTheSameName) {
  const Grammar grammar = clean(R"(S: "<" ... ">" | /a/ | /b/ | "[" ... "]" -> nest, escape("!"))");
  EXPECT_EQ(competitors(grammar), "S S S NAME NUMBER STRING");
  const Enclosure& last = token(grammar, "S").enclosure.value();
  EXPECT_TRUE(last.nests);
  EXPECT_EQ(last.escape, "!");
}

TEST(TokenRules, KeepOnlyTheFirstGroupAndOnlyForABackReference) {
  const auto captures = [](const std::string& text) {
    std::vector<bool> kept;
    const Grammar grammar = clean(text);
    for (const Pattern& part : token(grammar, "A").pattern.parts)
      kept.push_back(part.op == Pattern::Op::kCapture);
    return kept;
  };
  EXPECT_THAT(captures(R"(A: /(?:x)(a)(b)/ ... /\1/)"), ElementsAre(false, true, false));
  EXPECT_THAT(captures("A: /(a)(b)/ -> push(m)\n%mode m\nB: /\\1/"), ElementsAre(true, false));
  EXPECT_THAT(captures("A: /(a)(b)/ -> push(main)"), ElementsAre(false, false));
}

TEST(TokenRules, SkippedWhitespaceIsDropped) {
  const Grammar grammar = clean("A: /\\s+/ -> skip\nB: /#.*/ -> skip\nC: /\\\\\\n/ @none -> skip");
  EXPECT_EQ(token(grammar, "A").channel, Channel::kDropped);
  EXPECT_EQ(token(grammar, "B").channel, Channel::kTrivia);
  EXPECT_EQ(token(grammar, "C").channel, Channel::kDropped);
}

TEST(Classes, AreJudgedByTextOrName) {
  for (const auto& [name, expected] :
       std::map<std::string, std::string>{{"LINE_COMMENT", "comment"},
                                          {"DocComment", "comment.documentation"},
                                          {"RAW_STRING", "string"},
                                          {"HEX_STRING", "string"},
                                          {"INT", "number"},
                                          {"FloatLiteral", "number"},
                                          {"POINT", "variable"},
                                          {"QUOTED_ID", "variable"},
                                          {"REGEX", "regexp"},
                                          {"ADD_OP", "operator"},
                                          {"OPEN", "variable"}}) {
    EXPECT_EQ(class_of(name + ": /a+/", name), expected) << name;
  }
  EXPECT_EQ(class_of("%specials \"end-if\"", "end-if"), "keyword");
  EXPECT_EQ(class_of("STRING_JOIN: \"..\"", "STRING_JOIN"), "operator");
  EXPECT_EQ(class_of("%text COMMENT", "COMMENT"), "none");
}

TEST(Classes, WrittenOnesWin) {
  EXPECT_EQ(class_of("%specials \"int\" @type.defaultLibrary", "int"), "type.defaultLibrary");
  EXPECT_EQ(class_of("COMMENT: /#.*/ -> skip @macro", "COMMENT"), "macro");
  EXPECT_EQ(class_of("%highlight NAME \"a\" @type\ns: \"a\" NAME", "a"), "type");
  EXPECT_EQ(class_of("A: /a/ @type\n%highlight A @none", "A"), "none");
}

TEST(SyntaxRules, HaveEveryOperator) {
  EXPECT_EQ(first_alternative("s: (t | \"a\" NAME)* t+ t? .*? ~(\"a\" | NAME) EOF\nt: NUMBER"),
            "((t | (<a> <NAME>))* t+ t? ~<>*? ~<a NAME> <EOF>)");
  EXPECT_EQ(first_alternative("s: (NAME@type \"a\")@macro t@function.definition?\nt: NAME"),
            "((<NAME>@macro <a>@macro) t@function.definition?)");
  EXPECT_EQ(first_alternative("%indent\ns: NEWLINE INDENT DEDENT"),
            "(<NEWLINE> <INDENT> <DEDENT>)");
}

TEST(SyntaxRules, StartAtTheFirstUnlessToldOtherwise) {
  const std::string rules = "a: b \"x\" | \"y\"\nb: \"z\" a";
  EXPECT_EQ(clean(rules).start_rule, 0);
  EXPECT_EQ(clean("%start b\n" + rules).start_rule, 1);
  const ReadResult overridden = read("a: b\nb: \"x\"", {}, "b");
  EXPECT_THAT(problems(overridden), IsEmpty());
  EXPECT_EQ(overridden.grammar.start_rule, 1);
  EXPECT_THAT(problems(read("item: \"x\"", {}, "iten")),
              ElementsAre("error <> unknown rule 'iten'; did you mean 'item'?"));
}

TEST(Documentation, BelongsToWhatIsBelow) {
  const Grammar grammar = clean(
      "/// One.\r\n/// Two.\r\nA: /a/\n//// Not.\nB: /b/\n/// Both.\n%specials \"x\" \"y\"\n/// "
      "Rule.\ns: A B");
  EXPECT_EQ(token(grammar, "A").documentation, "One.\nTwo.");
  EXPECT_EQ(token(grammar, "B").documentation, "");
  EXPECT_EQ(token(grammar, "y").documentation, "Both.");
  EXPECT_EQ(grammar.rules.at(0).documentation, "Rule.");
}

TEST(Brackets, AreSpecialsAndMayShareACloser) {
  const Grammar grammar = clean("%strict\n%brackets \"{\" \"}\" \"${\" \"}\"\n%newlines \"{\"");
  EXPECT_EQ(competitors(grammar), "{ } ${");
  ASSERT_EQ(grammar.brackets.size(), 2);
  EXPECT_TRUE(grammar.brackets[0].keeps_newlines);
  EXPECT_FALSE(grammar.brackets[1].keeps_newlines);
  EXPECT_EQ(grammar.brackets[0].close_kinds, grammar.brackets[1].close_kinds);
}

TEST(EditorSettings, AreInferredUnlessWritten) {
  const auto settings = [](const std::string& text) {
    const EditorSettings editor = clean(text).editor;
    std::string line = editor.line_comment + "|" + editor.block_comment_open + "|" +
                       editor.block_comment_close + "|";
    for (const std::string& quote : editor.quotes) line += quote;
    return line;
  };
  EXPECT_EQ(settings(""), "|||\"");
  EXPECT_EQ(settings("DOC_COMMENT: /---.*/\nCOMMENT: /--.*/ | \"{-\" ... \"-}\" -> skip"),
            "--|{-|-}|\"");
  EXPECT_EQ(settings(R"(COMMENT: /\/\*([^*]|\*+[^*\/])*\*+\//)"), "|/*|*/|\"");
  EXPECT_EQ(settings("STRING: /b?'[^']*'/ | \"`\" ... \"`\""), "|||'`");
  EXPECT_EQ(settings("COMMENT: /#.*/\n%comment \";\" \"(*\" \"*)\"\n%quotes"), ";|(*|*)|");
}

TEST(Uses, LeadToDefinitions) {
  const std::string text =
      "%include \"a.inkling\"\ns: B t \"+\" NAME\nt: \"+\"\nB: _A -> push(m)\n%mode m\nC: /c/";
  const ReadResult result = read(text, {{"dir/a.inkling", "_A: /a/\nPLUS: \"+\""}});
  Lines uses;
  for (const auto& [use, definition] : result.sources.uses) {
    uses.push_back(text_at(result.sources, use) + " " + std::to_string(definition.file) + ":" +
                   std::to_string(definition.range.start));
  }
  EXPECT_THAT(uses, testing::UnorderedElementsAre("\"a.inkling\" 1:0", "B 0:44", "t 0:37",
                                                  "\"+\" 1:8", "\"+\" 1:8", "_A 1:0", "m 0:67"));
}

TEST(Files, ReadAlikeHoweverTheyAreSaved) {
  for (const std::string end : {"\n", "\r\n", "\r"}) {
    std::string text = "\xEF\xBB\xBFs:\tA // note";
    for (const char* line : {"\t| B", "", "A: /a/ ", "B: \"b\""}) text.append(end).append(line);
    const Grammar grammar = clean(text);
    EXPECT_EQ(competitors(grammar), "B A");
    EXPECT_EQ(grammar.rules.at(0).alternatives.size(), 2);
  }
}

TEST(Includes, OwnRulesReplaceIncludedOnesInTheirTurn) {
  const Files files = {
      {"base.inkling",
       "%language base\n%indent\nA: /a/\nB: /b/\nfile: item+ NEWLINE\nitem: A\nextra: B"}};
  const Grammar grammar =
      clean("%include \"../base.inkling\"\n%start file\nA: /aa/ @type\nitem: A B", files);
  EXPECT_EQ(grammar.name, "test");
  EXPECT_EQ(grammar.layout, Layout::kIndent);
  EXPECT_EQ(competitors(grammar), "A B");
  EXPECT_EQ(class_name(token(grammar, "A").token_class), "type");
  EXPECT_EQ(shown(grammar, grammar.rules.at(1).alternatives.at(0).body), "(<A> <B>)");
}

TEST(Includes, ReplacingARuleDoesNotMakeItTheStart) {
  const auto start_of = [](const std::string& rules) {
    const Grammar grammar = clean("%include \"base.inkling\"\n" + rules,
                                  {{"dir/base.inkling", "file: item+\nitem: NAME\nall: file"}});
    return grammar.rules[grammar.start_rule].name;
  };
  EXPECT_EQ(start_of("item: NAME | extra\nextra: NUMBER"), "file");
  EXPECT_EQ(start_of("all: file \";\""), "all");
  EXPECT_EQ(start_of("top: file \";\"\nitem: NUMBER"), "top");
}

TEST(Includes, AFileReachedTwiceCountsOnce) {
  const Files files = {{"dir/a b.inkling", "%include \"é/c.inkling\""},
                       {"dir/é/c.inkling", "%strict\nC: /c/"}};
  EXPECT_EQ(competitors(clean("%include \"a b.inkling\" \"./é/c.inkling\"", files)), "C");
}

}  // namespace
}  // namespace inkling::grammar_tests
