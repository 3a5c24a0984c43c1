#include "core/text/unicode.h"

#include <gtest/gtest.h>

#include <set>
#include <vector>

#include "core/text/utf8.h"

namespace inkling {
namespace {

// Only a release build, which has no sanitizer, may leave the assertions out.
#if !defined(NDEBUG) || defined(_GLIBCXX_ASSERTIONS)
TEST(CharSetDeathTest, AssertsThatRangesRunForwards) {
  EXPECT_DEATH(CharSet(std::vector<CharRange>{{'z', 'a'}}), "range.first <= range.last");
}
#endif

TEST(Unicode, KnowsEachFamilyOfProperties) {
  struct Row {
    const char* name;
    char32_t member;
    char32_t stranger;
  };
  for (const Row row : {Row{"L", U'部', U'1'},
                        {"Uppercase_Letter", U'Λ', U'λ'},
                        {"General_Category=Nd", U'٣', U'x'},
                        {"Greek", U'λ', U'l'},
                        {"Script=Han", U'部', U'λ'},
                        {"InBasic_Latin", U'~', U'é'},
                        {"blk=Latin-1 Supplement", U'é', U'e'},
                        {"XID_Start", U'a', U'_'},
                        {"emoji", U'🦊', U'a'},
                        {"East_Asian_Width=Wide", U'部', U'a'},
                        {"EmojiPresentation=TextDefault", U'©', U'🦊'},
                        {"Cn", kLastCodePoint, U'a'},
                        {"ASCII", U'\x7F', U'\x80'}}) {
    const auto set = unicode_property(row.name);
    ASSERT_TRUE(set) << row.name;
    EXPECT_TRUE(set->contains(row.member)) << row.name;
    EXPECT_FALSE(set->contains(row.stranger)) << row.name;
  }
  for (const char* name : {"", "Klingon", "Script=", "zzzzz"}) EXPECT_FALSE(unicode_property(name));
}

TEST(Unicode, WordsAndSpacesAreOfAnyScript) {
  for (const char32_t member : {U'_', U'9', U'ß', U'署', U'\u0301'}) {
    EXPECT_TRUE(word_characters().contains(member));
  }
  EXPECT_FALSE(word_characters().contains(U'-'));
  EXPECT_TRUE(space_characters().contains(U'\u00A0'));
  EXPECT_FALSE(space_characters().contains(U'x'));
}

TEST(Unicode, AnyCaseHoldsEverythingThatFoldsAlike) {
  EXPECT_EQ(in_any_case(CharSet(U'σ')), CharSet::of("σςΣ"));
  for (const CharSet& set : {CharSet(U'k'), CharSet(U'1'), CharSet(U'M', U'c'),
                             CharSet(0x100, 0x3A9), CharSet(0x10400, 0x10410)}) {
    std::set<char32_t> folded;
    for (char32_t at = set.ranges()[0].first; at <= set.ranges()[0].last; ++at) {
      folded.insert(fold_case(at));
    }
    std::vector<CharRange> expected;
    for (char32_t at = 0; at < 0x20000; ++at) {
      if (folded.contains(fold_case(at))) expected.push_back({at, at});
    }
    EXPECT_EQ(in_any_case(set), CharSet(expected));
  }
}

}  // namespace
}  // namespace inkling
