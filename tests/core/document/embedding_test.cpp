// One language inside another: what the grammar says, and what a document then shows.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <map>

#include "core/format/format.h"
#include "tests/support/document_oracle.h"
#include "tests/support/documents.h"

namespace inkling::documents {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using Words = std::vector<std::string>;

// Each is like "true keyword".
Words coloured_words(Document document) {
  Words words;
  for (const auto& [range, token_class] : all_highlights(*document.snapshot())) {
    words.push_back(document.text().slice(range) + " " + class_name(token_class));
  }
  return words;
}

// The text of each error.
Words wrong_words(Document document) {
  Words words;
  for (const Problem& problem : find_problems(*document.snapshot())) {
    words.push_back(document.text().slice(problem.range));
  }
  return words;
}

LoadResult load_among(const std::map<std::string, std::string>& files, const std::string& root) {
  return load_language({root, files.at(root)}, [&](const std::string& path) {
    return files.contains(path) ? FileContents{files.at(path)} : read_from_source(path);
  });
}

std::string first_mistake(const std::string& grammar) {
  const LoadResult loaded = load_among(
      {{"/g/t.inkling", grammar}, {"/g/broken.inkling", "\na: missing"}}, "/g/t.inkling");
  EXPECT_EQ(loaded.language, nullptr) << grammar;
  return loaded.sources.problems.empty() ? "" : loaded.sources.problems.front().message;
}

LanguagePtr quoting() {
  static const LanguagePtr language = language_of(R"g(
RAW: /r(#*)"/ ... /"\1/ @string
file: item*
item: "json" (RAW | STRING)[embed "json"] ";" | "fun" RAW[embed "fun"] ";" | "say" STRING ";"
)g");
  return language;
}

TEST(Embedding, ColoursTheTextBetweenTheQuotes) {
  EXPECT_THAT(
      coloured_words(open(quoting(), R"(json r#"[1]"#; say "[1]";)")),
      ElementsAre("json keyword", R"(r#" string)", "[ operator", "1 number", "] operator",
                  R"("# string)", "; operator", "say keyword", R"("[1]" string)", "; operator"));
}

TEST(Embedding, ReadsAnEscapedQuoteAsAQuote) {
  EXPECT_THAT(wrong_words(open(quoting(), R"(json "{\"a\": 1}";)")), IsEmpty());
  EXPECT_THAT(wrong_words(open(quoting(), R"(json "{\"a\": 1, 2}";)")), ElementsAre("2"));
}

TEST(Embedding, KeepsEachErrorInsideItsToken) {
  for (const std::string inner : {"", "[", "[1, \"a", "{{{{", "\n\n", "]"}) {
    const std::string before = "json r#\"";
    Document document = open(quoting(), before + inner + "\"#; say \"x\";");
    const std::vector<Problem> problems = find_problems(*document.snapshot());
    EXPECT_FALSE(problems.empty()) << inner;
    for (const Problem& problem : problems) {
      EXPECT_GE(problem.range.start, before.size()) << inner;
      EXPECT_LE(problem.range.end, before.size() + inner.size()) << inner;
    }
  }
}

TEST(Embedding, HintsAtAHalfTypedKeyword) {
  Document document = open(quoting(), "fun r\"le▸ x = 1 in x\";");
  const std::optional<Hint> hint = hint_at_caret(*document.snapshot());
  ASSERT_TRUE(hint);
  EXPECT_EQ(hint->range, (Range{6, 8}));
  EXPECT_THAT(hint->candidates, ElementsAre("let"));
  EXPECT_THAT(coloured_words(std::move(document)), Contains(HasSubstr("incomplete")));
}

TEST(Embedding, OffersNoFixThatWouldEndTheToken) {
  const auto fixes_in = [](const std::string& text) {
    Document document = open(quoting(), text);
    const Problem problem = find_problems(*document.snapshot()).at(0);
    return problem.fixes.size() + (problem.insertion ? 1 : 0);
  };
  EXPECT_EQ(fixes_in(R"(json "[tru]";)"), 1);
  const LanguagePtr language = language_of(R"g(file: BOX[embed "json"]*
BOX: "<" ... "]")g");
  Document document = open(language, "<[1]");
  const Problem problem = find_problems(*document.snapshot()).at(0);
  EXPECT_THAT(problem.fixes, IsEmpty());
  EXPECT_FALSE(problem.insertion);
}

TEST(Embedding, TriesWhatIsWrittenOnTheHostsTokens) {
  const LanguagePtr language = language_of(R"g(%strict
HEREDOC: /<<([A-Z]+)\n/ ... /^\1$/ -> embed("fun")
OPEN: "{{" -> push(code)
%mode code
%text CODE -> embed("json")
CLOSE: "}}" -> pop
)g");
  const auto takes = [&](const std::string& text, const std::string& written) {
    Document document = open(language, text);
    const std::optional<InnerText> inner = find_inner_text(*document.snapshot(), *document.caret());
    const Offset place = inner->to_inner(*document.caret());
    return inner->can_write({place, place}, written);
  };
  EXPECT_TRUE(takes("<<END\nx ▸\nEND", "APPEND_SIZE"));
  EXPECT_FALSE(takes("<<END\nx\n▸\nEND", "END"));
  EXPECT_FALSE(takes("<<END\nx\n▸END", "let"));
  EXPECT_TRUE(takes("{{ {▸ }}", "}"));
  EXPECT_FALSE(takes("{{ {{}▸ }}", "}"));
  const std::string long_line = times(2000, "é ") + "\n";
  EXPECT_TRUE(takes("<<END\n" + long_line + "▸\n" + long_line + "END", "x"));
  EXPECT_FALSE(takes("<<END\n" + long_line + "▸\n" + long_line + "END", "END"));
}

TEST(Embedding, MarksNoFinishedWordAtTheEnd) {
  Document document = open(quoting(), "fun r\"let i = 1 in i\";");
  EXPECT_THAT(find_hints(*document.snapshot(), kWholeDocument), IsEmpty());
}

TEST(Embedding, ReadsTheUsualEscapesAndQuotes) {
  const LanguagePtr language = language_of(R"g(%strict
C: /"([^"\\]|\\.)*"/ -> embed("lua")
SQL: /'([^']|'')*'/ -> embed("lua/expr")
LONG: /```[^`]*```/ -> embed("json")
)g");
  EXPECT_THAT(coloured_words(open(language, R"("-- c\nreturn \'a\'")")),
              Contains("return keyword"));
  EXPECT_THAT(wrong_words(open(language, R"("return \'a\'" '''a''..''b''' ```[1]```)")), IsEmpty());
}

TEST(Embedding, TakesAMarginWithOtherBlanks) {
  for (const auto& [opener, line] :
       {std::pair("> ", " > "), {"  > ", "> "}, {"> > ", ">> "}, {">> ", "> > "}}) {
    Document document(std::string(opener) + "```json\n" + line + "1\n", bundled("hosts/markdown"));
    document.set_inner_languages({[](const std::string&) { return bundled("json"); }});
    document.advance(Deadline::never());
    EXPECT_THAT(coloured_words(std::move(document)), ElementsAre("1 number")) << opener;
  }
}

TEST(Embedding, FoldsOutlinesAndNamesItsText) {
  Document document =
      open(quoting(), "json r#\"\n{\"a\": [\n1,\n2]\n}\"#;\nfun r\"let f = 1 in f\";");
  const Snapshot snapshot = *document.snapshot();
  EXPECT_THAT(find_folds(snapshot), Contains(testing::Field(&Fold::first_line, 1)));
  Words entries;
  for (const OutlineEntry& entry : find_outline(snapshot)) {
    entries.push_back(document.text().slice(entry.name_range));
  }
  EXPECT_THAT(entries, Contains("\"a\""));
  const std::vector<NameInfo> names = find_inner_names(snapshot);
  ASSERT_EQ(names.size(), 2);
  EXPECT_EQ(document.text().slice(names[1].range), "f");
  EXPECT_EQ(names[1].target, names[0].range);
}

TEST(Embedding, IsLeftAloneByTheFormatter) {
  std::string text = "json   r\"[1,2 ,\n      3]\"  ;\n";
  Document document = open(quoting(), text);
  const FormatResult result = format_document(*document.snapshot(), {});
  for (std::size_t at = result.edits.size(); at-- > 0;) {
    text.replace(result.edits[at].range.start, result.edits[at].range.size(),
                 result.edits[at].text);
  }
  EXPECT_EQ(text, "json r\"[1,2 ,\n      3]\";\n");
}

TEST(Embedding, JoinsTextsAndBlamesNothingOnAHole) {
  const LanguagePtr language = language_of(R"g(%strict
%delimiters
%text PROSE -> embed("json"), joined
HOLE: "<" ... ">" @macro
)g");
  EXPECT_THAT(wrong_words(open(language, R"({"a": <x>, "b": "<y>!", <z>})")), IsEmpty());
  EXPECT_THAT(wrong_words(open(language, R"({"a": <x>, "b": [1, 2], "c": 3, 4})")),
              ElementsAre("4"));
  EXPECT_THAT(wrong_words(open(language, R"(<x> [1, 2, 3]])")), IsEmpty());
  EXPECT_THAT(coloured_words(open(language, R"("a<x>b")")),
              ElementsAre("\"a string", "<x> macro", "b\" string"));
}

TEST(Embedding, TakesItsLanguageFromTheDocument) {
  const LanguagePtr language = language_of("file: (NAME[language] STRING[embed])*");
  Document document(R"(json "1" cobol "2")", language);
  document.set_inner_languages(
      {[](const std::string& name) { return name == "json" ? bundled("json") : nullptr; }});
  document.advance(Deadline::never());
  EXPECT_THAT(find_problems(*document.snapshot()), IsEmpty());
  EXPECT_THAT(coloured_words(std::move(document)),
              ElementsAre("json variable", "\" string", "1 number", "\" string", "cobol variable",
                          "\"2\" string"));
}

TEST(Embedding, NestsItselfToALimit) {
  const LanguagePtr language =
      language_of("%language box\nBOX: \"(\" ... \")\" @string -> nest, embed(\"box\")");
  const auto nested = [](std::size_t depth) { return times(depth, "(") + "7" + times(depth, ")"); };
  EXPECT_THAT(coloured_words(open(language, nested(kMaxEmbeddingDepth))), Contains("7 number"));
  EXPECT_THAT(coloured_words(open(language, nested(kMaxEmbeddingDepth + 1))),
              Contains("(7) string"));
}

TEST(Embedding, WorksForAntlrGrammarsOnBothSides) {
  const LoadResult loaded = load_among(
      {{"/g/t.inkling", "%include \"Host.g4\"\n%mark line/TEXT [embed \"Sum.g4/term\"]"},
       {"/g/Host.g4", "grammar Host; line: 'do' TEXT; TEXT: '`' ~'`'* '`'; S: ' ' -> skip;"},
       {"/g/Sum.g4", "grammar Sum; sum: term '+' term; term: '-'? INT; INT: [0-9]+;"}},
      "/g/t.inkling");
  ASSERT_NE(loaded.language, nullptr) << loaded.sources.problems.front().message;
  EXPECT_THAT(wrong_words(open(loaded.language, "do `-1`")), IsEmpty());
  EXPECT_THAT(wrong_words(open(loaded.language, "do `+2`")), ElementsAre(testing::StartsWith("+")));
}

TEST(Embedding, CountsTheErrorsThatItDoesNotList) {
  Document document = open(quoting(), times(kMaxProblems + 50, "json \"]\";\n"));
  const std::vector<Problem> problems = find_problems(*document.snapshot());
  ASSERT_EQ(problems.size(), kMaxProblems + 1);
  EXPECT_EQ(problems.back().message, "50 more errors are not shown");
}

TEST(Embedding, HasClearMistakes) {
  EXPECT_THAT(first_mistake(R"(a: STRING[embed "cobol"])"), HasSubstr("no language has that name"));
  EXPECT_THAT(first_mistake(R"(a: STRING[embed "x/y.g4"])"), HasSubstr("no such file"));
  EXPECT_THAT(first_mistake(R"(a: STRING[embed "broken"])"), HasSubstr("broken.inkling:2: "));
  EXPECT_THAT(first_mistake(R"(a: STRING[embed "json/nothing"])"), HasSubstr("nothing"));
  EXPECT_THAT(first_mistake("a: STRING[embed]"), HasSubstr("needs a name"));
  EXPECT_THAT(first_mistake("a: NAME[language] STRING"), HasSubstr("needs an [embed]"));
  EXPECT_THAT(first_mistake("%text T -> joined"), HasSubstr("joined needs an embed"));
  EXPECT_THAT(first_mistake("%text T -> skip"), HasSubstr("only actions of %text"));
}

}  // namespace
}  // namespace inkling::documents
