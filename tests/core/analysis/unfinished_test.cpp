#include "core/analysis/unfinished.h"

#include <gtest/gtest.h>

#include "tests/core/analysis/languages.h"

namespace inkling::documents {
namespace {

std::string unfinished(const LanguagePtr& language, const std::string& text) {
  Document document = open(language, text);
  const std::optional<Range> range = find_unfinished(*document.snapshot(), *document.caret());
  return range ? document.text().slice(*range) : "";
}

TEST(Unfinished, IsTextThatMoreTypingCouldMend) {
  EXPECT_EQ(unfinished(lexical(), "a \"b c▸\nd"), "\"b c");
  EXPECT_EQ(unfinished(lexical(), "a /* b▸\nc"), "/* b\nc");
  EXPECT_EQ(unfinished(lexical(), "a 1.5e+▸ b"), "1.5e+");
  EXPECT_EQ(unfinished(bundled("json"), "[1.▸]"), "1.");
  EXPECT_EQ(unfinished(bundled("json"), "[\"\\u12▸\"]"), "\"\\u12\"");
  EXPECT_EQ(unfinished(bundled("route"), "dry-▸ a"), "dry-");
}

TEST(Unfinished, IsNeitherFinishedNorHopeless) {
  for (const char* text :
       {"/* a\nb▸", "▸a", "a ▸", "abc▸", "a(▸", "1.5▸", "a §▸", "a§▸", "\"a\"▸", "\"a\nb▸"}) {
    EXPECT_EQ(unfinished(lexical(), text), "") << text;
  }
  EXPECT_EQ(unfinished(bundled("json"), "[\"\\q▸\"]"), "");
  EXPECT_EQ(unfinished(language_of("%segments\n%specials \"->\""), "a-▸"), "");
}

TEST(Unfinished, IsOnlyWhatTheConditionsAllow) {
  const LanguagePtr language = language_of(R"(%specials "=" "/" "<" "*"
NAME: /[a-z]+/
REGEX: /\/[^\/\n]+\// -> not_after(NAME)
TAG: /<[^>\n]+>/ -> after("="))");
  EXPECT_EQ(unfinished(language, "a = /*▸"), "/*");
  EXPECT_EQ(unfinished(language, "a /*▸"), "");
  EXPECT_EQ(unfinished(language, "a = <*▸"), "<*");
  EXPECT_EQ(unfinished(language, "a <*▸"), "");
}

}  // namespace
}  // namespace inkling::documents
