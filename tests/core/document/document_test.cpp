#include "core/document/document.h"

#include <gtest/gtest.h>

#include "tests/support/document_oracle.h"
#include "tests/support/documents.h"

namespace inkling::documents {
namespace {

const Deadline kPassed = Deadline::after(std::chrono::seconds(-1));

LanguagePtr calls() {
  static const LanguagePtr language = language_of(R"g(
%brackets "(" ")"
file: ("let" NAME ";" | call ";")*
call: NAME@function "(" (NAME | call)* ")"
COMMENT: "/*" ... "*/" -> skip
)g");
  return language;
}

std::optional<Range> caret_mark_of(Document& document) {
  document.advance(Deadline::never());
  const std::optional<Mark>& mark = document.snapshot()->caret_mark;
  return mark ? std::optional(mark->range) : std::nullopt;
}

TEST(Document, PutsTheCaretAfterASmallEditUntilTheNext) {
  Document document = open(calls(), "l x;");
  EXPECT_EQ(caret_mark_of(document), std::nullopt);
  document.edit({1, 1}, "e");
  EXPECT_EQ(caret_mark_of(document), (Range{0, 2}));
  document.edit({1, 2}, "");
  EXPECT_EQ(caret_mark_of(document), (Range{0, 1}));
  document.edit({3, 3}, "y");
  EXPECT_EQ(caret_mark_of(document), std::nullopt);
  document.edit({0, 1}, times(100, "f();") + "le");
  EXPECT_EQ(document.caret(), std::nullopt);
}

TEST(Document, FindsTheCaretInAWholeTextChange) {
  Document document = open(calls(), "f(); l x;");
  document.replace_text("f(); le x;");
  EXPECT_EQ(caret_mark_of(document), (Range{5, 7}));
  document.replace_text("f(); le x;");
  EXPECT_EQ(caret_mark_of(document), (Range{5, 7}));
  document.replace_text("é");
  document.replace_text("ĩ");
  EXPECT_EQ(document.caret(), 2U);
}

TEST(Document, DropsTheMarkWhenTheCaretMoves) {
  Document document = open(calls(), "f(); le▸ x;");
  document.take_changes();
  EXPECT_FALSE(document.report_caret(7));
  EXPECT_TRUE(document.take_changes().empty());
  EXPECT_TRUE(document.report_caret(8));
  EXPECT_EQ(caret_mark_of(document), std::nullopt);
  EXPECT_EQ(document.take_changes(), (std::vector<Change>{{5, 7, 7}}));
  EXPECT_EQ(find_problems(*document.snapshot()).size(), 1U);
}

TEST(Document, ClampsEdits) {
  Document document = open(calls(), "ab");
  document.edit({1, 500}, "c");
  document.edit({70, 80}, "!");
  EXPECT_EQ(document.text().str(), "ac!");
  EXPECT_EQ(document.caret(), 3U);
}

TEST(Document, ScansAgainWhatHadLookedAtTheEdit) {
  Document document = open(language_of("%specials \"<\"\nTAG: /<[a-z]+>/"), "<abc d");
  document.edit({4, 5}, ">");
  document.advance(Deadline::never());
  EXPECT_EQ(document.snapshot()->tokens.at(0).range(), (Range{0, 5}));
  EXPECT_EQ(difference_from_fresh(document), "");
}

TEST(Document, KeepsItsTextAndCaretAcrossLanguages) {
  Document document("l x;");
  document.edit({1, 1}, "e");
  EXPECT_TRUE(document.advance(kPassed));
  EXPECT_FALSE(document.snapshot());
  EXPECT_EQ(document.take_changes(), (std::vector<Change>{{0, 0, 5}}));
  document.set_language(calls());
  EXPECT_EQ(caret_mark_of(document), (Range{0, 2}));
  EXPECT_EQ(document.take_changes(), (std::vector<Change>{{0, 5, 5}}));
  document.set_language(nullptr);
  EXPECT_FALSE(document.snapshot());
  EXPECT_EQ(document.take_changes(), (std::vector<Change>{{0, 5, 5}}));
}

TEST(Document, WorksInSlicesAndGivesLexicalColoursFirst) {
  Document document(times(30'000, "f(x);\n"), calls());
  EXPECT_FALSE(document.advance(kPassed));
  EXPECT_FALSE(document.snapshot());
  while (!document.snapshot()) document.advance(kPassed);
  EXPECT_FALSE(document.is_current());
  EXPECT_EQ(find_highlights(*document.snapshot(), {0, 1}).at(0).token_class.type,
            ClassType::kVariable);
  EditorCopy copy;
  EXPECT_EQ(copy.follow(document), "");
  while (!document.advance(kPassed)) continue;
  EXPECT_EQ(find_highlights(*document.snapshot(), {0, 1}).at(0).token_class.type,
            ClassType::kFunction);
  EXPECT_EQ(copy.follow(document), "");
}

TEST(Document, SpendsOnAKeystrokeOnlyWhatItTouches) {
  // It ends in a mark, which must not draw the change out to the end.
  Document document = open(calls(), times(50'000, "f(x);\n") + "le");
  document.take_changes();
  for (const auto& [range, typed] :
       {std::pair{Range{150'003, 150'003}, "y"}, std::pair{Range{150'004, 150'004}, "("},
        std::pair{Range{150'004, 150'005}, ""}}) {
    const std::uint64_t scanned = document.snapshot()->tokens.tokens_scanned();
    document.edit(range, typed);
    document.advance(Deadline::never());
    EXPECT_LT(document.snapshot()->tokens.tokens_scanned() - scanned, 3000U) << typed;
    const std::vector<Change> changes = document.take_changes();
    ASSERT_FALSE(changes.empty());
    EXPECT_LT(changes.back().new_end - changes.front().start, 3000U) << typed;
  }
}

TEST(Document, SpendsOnAReplaceAllOnlyItsEdits) {
  constexpr Offset kEdits = 80;
  Document document = open(calls(), times(kEdits * 800, "f(x);" + std::string(15, '\n')));
  document.take_changes();
  const std::uint64_t scanned = document.snapshot()->tokens.bytes_scanned();
  for (Offset i = kEdits; i-- > 0;) document.edit({i * 16'000, i * 16'000}, "g(y);");
  document.advance(Deadline::never());
  EXPECT_LT(document.snapshot()->tokens.bytes_scanned() - scanned, document.text().size() / 2);
  const std::vector<Change> changes = document.take_changes();
  EXPECT_GE(changes.size(), kEdits);
  Offset changed = 0;
  for (const Change change : changes) changed += change.new_end - change.start;
  EXPECT_LT(changed, document.text().size() / 2);
}

TEST(Document, SkipsTheTextBetweenDistantEdits) {
  Document document = open(calls(), times(20'000, "f(x);\n"));
  EditorCopy copy;
  EXPECT_EQ(copy.follow(document), "");
  const std::uint64_t scanned = document.snapshot()->tokens.tokens_scanned();
  for (const Offset place : {119'997, 60'003, 3}) document.edit({place, place}, "(y)");
  document.advance(Deadline::never());
  EXPECT_LT(document.snapshot()->tokens.tokens_scanned() - scanned, 10'000U);
  EXPECT_EQ(copy.follow(document), "");
  EXPECT_EQ(difference_from_fresh(document), "");
}

TEST(Document, IsOnlyLexicalWhileItIsTooLarge) {
  Document document = open(calls(), "f(); /*" + std::string(kMaxParsedBytes - 9, ' ') + "*/");
  EXPECT_NE(document.snapshot()->parser, nullptr);
  EXPECT_EQ(document.take_notice(), std::nullopt);
  document.edit({0, 0}, "§");
  document.advance(Deadline::never());
  EXPECT_EQ(document.snapshot()->parser, nullptr);
  EXPECT_EQ(find_problems(*document.snapshot()).size(), 1U);
  EXPECT_NE(document.take_notice().value_or("").find("16 MiB"), std::string::npos);
  document.edit({0, 0}, " ");
  document.advance(Deadline::never());
  EXPECT_EQ(document.take_notice(), std::nullopt);
  document.replace_text("f();");
  document.advance(Deadline::never());
  EXPECT_EQ(difference_from_fresh(document), "");
}

TEST(Document, IsOnlyLexicalWhileItNestsTooDeep) {
  Document document = open(calls(), "g();");
  EditorCopy copy;
  EXPECT_EQ(copy.follow(document), "");
  document.edit({4, 4}, times(kMaxDocumentDepth + 10, "f("));
  document.advance(Deadline::never());
  EXPECT_EQ(document.snapshot()->parser, nullptr);
  EXPECT_NE(document.take_notice().value_or("").find("100000 deep"), std::string::npos);
  document.edit({4, UINT32_MAX}, "h();");
  document.advance(Deadline::never());
  EXPECT_EQ(copy.follow(document), "");
  EXPECT_EQ(difference_from_fresh(document), "");
}

}  // namespace
}  // namespace inkling::documents
