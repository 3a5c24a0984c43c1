#include "core/tokenizer/segment_tokenizer.h"

#include "tests/core/tokenizer/tokenize.h"

namespace inkling {
namespace {

std::string segments_of(std::string_view text) {
  const SegmentTokenizer tokenizer(
      {"->", "λ", ":", ".", "=", "let", "in", "if", "then", "else", "true", "false", "(", ")"});
  std::string shown;
  for (const Segment& segment : tokenizer.split(text)) {
    shown += (segment.index == 0 ? "" : " ") + std::string(segment.bytes);
    shown += segment.is_partial_special ? "*" : "";
  }
  return shown;
}

TEST(SegmentTokenizer, SplitsAtSpecials) {
  EXPECT_EQ(segments_of("λx:Int"), "λ x : Int");
  EXPECT_EQ(segments_of("λx:Int-"), "λ x : Int -*");
  EXPECT_EQ(segments_of("le"), "le*");
  EXPECT_EQ(segments_of("le\n"), "le");
  EXPECT_EQ(segments_of("x - y"), "x - y");
  EXPECT_EQ(segments_of("letter"), "let ter");
  EXPECT_EQ(segments_of("print"), "pr in t*");
  EXPECT_EQ(segments_of("cat"), "cat");
  EXPECT_EQ(segments_of(" \t\n"), "");
}

TEST(SegmentTokenizer, TakesItsOwnDelimitersAndCountsDuplicatesOnce) {
  const SegmentTokenizer tokenizer({"=", "==", "=", ""}, ",·");
  const std::vector<Segment> expected = {{"a b", 0, 3, 0}, {"==", 5, 7, 1}, {"=", 7, 8, 2}};
  EXPECT_EQ(tokenizer.split("a b·===,"), expected);
}

TEST(SegmentTokenizer, ServesAGrammarThatAsksForIt) {
  const auto language = language_of("%segments\n%newlines\n%specials \"in\" \"then\" \"→=\"");
  EXPECT_EQ(show(language, "print"), "NAME(pr) in NAME(t)* NEWLINE");
  EXPECT_EQ(show(language, "é→=b\r\n\r\nc→"),
            "NAME(é) →= NAME(b) NEWLINE NAME(c) NAME(→)* NEWLINE");
}

}  // namespace
}  // namespace inkling
