#include "tests/grammars/render.h"

namespace inkling::documents {
namespace {

// The only problem's message holds `name`, and its first fix gives `mended`.
void expect_named_and_mended(const LanguagePtr& language, std::string text, const std::string& name,
                             const std::string& mended) {
  const std::vector<Problem> found = find_problems(*open(language, text).snapshot());
  ASSERT_EQ(found.size(), 1U) << text;
  EXPECT_THAT(found[0].message, testing::HasSubstr(name));
  ASSERT_FALSE(found[0].fixes.empty()) << text;
  EXPECT_EQ(text.replace(found[0].range.start, found[0].range.size(), found[0].fixes[0]), mended);
}

TEST(InvisibleCharacters, AreNamedAndRemoved) {
  for (const auto& [character, name] : Rows{{"\uFE0F", "U+FE0F"},
                                            {"\u200B", "U+200B"},
                                            {"\u0301", "U+0301"},
                                            {"\u3164", "U+3164"},
                                            {"\u2800", "U+2800"},
                                            {"\uFEFF\u200D", "U+FEFF"},
                                            {"\U000E0041", "U+E0041"}}) {
    expect_named_and_mended(bundled("json"), "[1, " + character + "2]", name, "[1, 2]");
  }
  expect_named_and_mended(bundled("json"), "[tr\u200Bue]", "U+200B", "[true]");
}

TEST(InvisibleCharacters, ThatAreBlanksBecomeSpaces) {
  expect_named_and_mended(bundled("python"), "import\u00A0a", "U+00A0", "import a");
  expect_named_and_mended(bundled("python"), "if a:\n\u00A0\u00A0b", "U+00A0", "if a:\n  b");
}

TEST(InvisibleCharacters, AreNamedInsideValidTokens) {
  const LanguagePtr language = language_of("file: (\"let\" NAME)*\nNAME: /\\S+/");
  expect_named_and_mended(language, "le\uFE0Ft a", "'le<U+FE0F>t'", "let a");
  expect_named_and_mended(language, "let a \u200B", "U+200B", "let a ");
  EXPECT_THAT(render_problems(language, "e\u0301"),
              testing::ElementsAre(testing::HasSubstr("NAME 'e\u0301'")));
  EXPECT_THAT(render_problems(bundled("json"), "\"a\x01\""),
              testing::ElementsAre(testing::HasSubstr("U+0001")));
}

}  // namespace
}  // namespace inkling::documents
