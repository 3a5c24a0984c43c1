#include "core/tokenizer/links/pattern_link.h"

#include "tests/core/tokenizer/tokenize.h"

namespace inkling {
namespace {

TEST(PatternLink, TakesTheLongestMatch) {
  const auto fun = bundled("fun");
  EXPECT_EQ(show(fun, "λx:Int"), "λ NAME(x) : NAME(Int)");
  EXPECT_EQ(show(fun, "letter print"), "NAME(letter) NAME(print)");
  EXPECT_EQ(show(fun, "let letté = inøy in print"), "let NAME(letté) = NAME(inøy) in NAME(print)");
}

TEST(PatternLink, MarksWhatTheEndOfInputCutsShort) {
  const auto fun = bundled("fun");
  EXPECT_EQ(show(fun, "le"), "NAME(le)*");
  EXPECT_EQ(show(fun, "le\n"), "NAME(le)");
  EXPECT_EQ(show(fun, "λx:Int-"), "λ NAME(x) : NAME(Int) INVALID(-)*!");
  EXPECT_EQ(show(fun, "λt:Int.t"), "λ NAME(t) : NAME(Int) . NAME(t)*");
  const auto language = language_of(R"(%specials "end-if" "-" "=" "==")");
  EXPECT_EQ(show(language, "x end-i"), "NAME(x) NAME(end)* -* NAME(i)*");
  EXPECT_EQ(show(language, "x ="), "NAME(x) =");
}

TEST(PatternLink, GivesStrandedTextOneIncompleteToken) {
  const auto fun = bundled("fun");
  EXPECT_EQ(show(fun, "x - y"), "NAME(x) INVALID(-)*! NAME(y)");
  EXPECT_EQ(first_error(fun, "x - y"), "'-' is incomplete: it could become '->'");
  const auto spaced = language_of("%strict\n%specials \"order by\" \"x\"");
  EXPECT_EQ(show(spaced, "order  x"), "INVALID(order)*! x");
}

TEST(PatternLink, GivesAnUnknownWordOneToken) {
  const auto language = language_of(R"(file: ("let" NUMBER)*)");
  EXPECT_EQ(
      show(language, "hello lé le1 §le x"),
      "INVALID(hello)! INVALID(lé)! INVALID(le)*! NUMBER(1) INVALID(§)! INVALID(le)*! INVALID(x)!");
}

TEST(PatternLink, BreaksTiesByLookaheadThenSpecialThenOrder) {
  const auto language = language_of(R"g(%strict
FIRST: /[a-c]+/
SECOND: /[a-d]+/
BEFORE_DOT: /[a-d]+(?=\.)/
NOT_X: /d+(?!x)/
%specials "ab" "." "x")g");
  EXPECT_EQ(show(language, "ab abc abd ab. d dx"),
            "ab FIRST(abc) SECOND(abd) BEFORE_DOT(ab) . NOT_X(d) SECOND(d) x");
}

TEST(PatternLink, MatchesSpecialsInAnyCaseAndOfSeveralWords) {
  const auto language = language_of("%ignorecase\n%specials \"order by\" \"größe\"");
  EXPECT_EQ(show(language, "ORDER \t\n By GRÖßE"), "order by(ORDER \t\n By) größe(GRÖßE)");
  EXPECT_EQ(show(language, "order bytes"), "NAME(order) NAME(bytes)");
  EXPECT_EQ(show(language, "x Order  b"), "NAME(x) NAME(Order)* NAME(b)*");
}

TEST(PatternLink, SaysWhyTextIsInvalid) {
  const auto language = language_of(R"g(NAME: /[a-z]+/
STRING: /"([^"\\\n\t]|\\[n"\\]|\\u[0-9]{4})*"/
COMMENT: "/*" ... "*/" -> skip
OLD: "<>" -> error("Write !="))g");
  const auto check = [&](std::string_view text, std::string_view tokens, std::string_view error) {
    EXPECT_EQ(show(language, text), tokens);
    EXPECT_EQ(first_error(language, text), error);
  };
  check("a §$ b", "NAME(a) INVALID(§$)! NAME(b)", "unexpected characters '§$'");
  check("\"ab\r\nc", "STRING(\"ab)! NAME(c)", "unterminated string");
  check(R"("a\q\"b" c)", R"(STRING("a\q\"b")! NAME(c))", "invalid escape in string");
  check(R"("\u12" c)", R"(STRING("\u12")! NAME(c))", "invalid escape in string");
  check("\"a\\\\\tb\" c", "STRING(\"a\\\\\tb\")! NAME(c)", "invalid character in string");
  check("a /* b\nc", "NAME(a) COMMENT(/* b\nc)!", "unterminated comment");
  check("a<>b", "NAME(a) OLD(<>)! NAME(b)", "Write !=");
  check("caf\xE9 a", "NAME(caf) INVALID(\xE9)! NAME(a)",
        "the byte 0xE9 is not UTF-8: save the file as UTF-8");
  check("a\x1B", "NAME(a) INVALID(\x1B)!", "unexpected character U+001B");
}

TEST(PatternLink, RecoversAtTheNextLineIfAsked) {
  const auto language = language_of("%recover line\nNAME: /[a-z]+/\n%specials \"->\"");
  EXPECT_EQ(show(language, "a $ b\nc -x\n- d"),
            "NAME(a) INVALID($ b)! NAME(c) INVALID(-x)! INVALID(-)*! NAME(d)");
}

TEST(PatternLink, RunsFromOpenToClose) {
  const auto language = language_of(R"g(NAME: /[a-z]+/
NESTED: "/*" ... "*/" -> nest
LONG: "'''" ... "'''" -> escape("\\")
DOUBLED: "`" ... "`" -> escape("`")
RAW: /r(#*)"/ ... /"\1/
LINE: "%" ... /$/)g");
  EXPECT_EQ(show(language, "/* /* é */ */ a"), "NESTED(/* /* é */ */) NAME(a)");
  EXPECT_EQ(show(language, R"('''a\'''b''' c)"), R"(LONG('''a\'''b''') NAME(c))");
  EXPECT_EQ(show(language, "`it``s` a"), "DOUBLED(`it``s`) NAME(a)");
  EXPECT_EQ(show(language, R"(r##"a"#b"## r"c")"), R"(RAW(r##"a"#b"##) RAW(r"c"))");
  EXPECT_EQ(show(language, "% a\r\nb %"), "LINE(% a) NAME(b) LINE(%)");
}

TEST(PatternLink, ClosesInAnyCaseIfTheCloserSaysSo) {
  const auto language = language_of(R"g(ANY: /<([a-zé]+)>/ ... /<\1>/i
EXACT: /\[([a-z]+)\]/ ... /\[\1\]/)g");
  EXPECT_EQ(show(language, "<bé> <a> <BÉ> [b] [B] [b]"), "ANY(<bé> <a> <BÉ>) EXACT([b] [B] [b])");
}

TEST(PatternLink, FollowsModesAndHeredocs) {
  const auto language = language_of(R"g(NAME: /[a-z]+/
HEREDOC: /<<([A-Z]+)$/ -> push(heredoc)
OPEN: "{" -> push(main)
CLOSE: "}" -> pop
%mode heredoc
%text BODY
HOLE: "${" -> push(main)
END: /^\1$/ -> pop)g");
  EXPECT_EQ(show(language, "<<A\r\nAB $x ${ {b} }\r\nA\r\nc }"),
            "HEREDOC(<<A) BODY(\r\nAB $x ) HOLE(${) OPEN({) NAME(b) CLOSE(}) CLOSE(}) BODY(\r\n) "
            "END(A) NAME(c) CLOSE(})");
  EXPECT_EQ(show(language, "<<A\n${<<B\nA\nB\n}\nB\nA"),
            "HEREDOC(<<A) BODY(\n) HOLE(${) HEREDOC(<<B) BODY(\nA\n) END(B) CLOSE(}) BODY(\nB\n) "
            "END(A)");
  EXPECT_EQ(first_error(language, std::string(kMaxDocumentDepth, '{')), "");
  EXPECT_EQ(first_error(language, std::string(kMaxDocumentDepth + 1, '{')),
            "nested too deeply: the limit is 100000 levels");
}

TEST(PatternLink, SkipsAByteOrderMarkOnlyAtTheStart) {
  const auto language = language_of("FIRST: /^[a-z]+/");
  EXPECT_EQ(show(language, "\xEF\xBB\xBFx\xEF\xBB\xBF"), "FIRST(x) INVALID(\xEF\xBB\xBF)!");
}

// The bytes that the matcher reads for a text that comes in pieces of 1 KB.
std::uint64_t bytes_read_for(const std::string& grammar, const std::string& text) {
  const PatternLink* link = nullptr;
  Chain chain = language_of(grammar)->make_chain(ChainBuilder().then_factory([&](auto lexicon) {
    auto made = std::make_unique<PatternLink>(std::move(lexicon));
    link = made.get();
    return made;
  }));
  Batch batch;
  for (std::size_t at = 0; at < text.size(); at += 1024) {
    chain.push(std::string_view(text).substr(at, 1024), at + 1024 >= text.size());
    while (chain.pull(batch)) EXPECT_TRUE(batch.tokens().front().is_valid());
  }
  return link->bytes_read();
}

TEST(PatternLink, ScansAStringOfTenMegabytesOnce) {
  const std::string text = '"' + times(1'000'000, "ten bytes.") + '"';
  EXPECT_EQ(bytes_read_for(R"(STRING: /"[^"]*"/)", text), text.size());
}

TEST(PatternLink, StaysLinearWhereMatchesKeepFailing) {
  const std::string text(20'000, 'a');
  for (const char* grammar : {"%specials \"a\"\nAB: /a*b/", "%text X\nAB: /a*b/"}) {
    EXPECT_LT(bytes_read_for(std::string("%strict\n") + grammar, text), 100 * text.size());
  }
}

}  // namespace
}  // namespace inkling
