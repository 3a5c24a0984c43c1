#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "core/analysis/completion.h"
#include "core/analysis/hints.h"
#include "tests/support/documents.h"

namespace inkling::documents {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::IsEmpty;
using testing::Not;

LanguagePtr with_conditions() {
  return language_of(R"g(%brackets "(" ")" "[" "]"
%specials "." "class"
%specials "length" -> after(".")
%specials "last" -> inside("[")
COMMENT: /#.*/ -> skip)g");
}

std::vector<std::string> specials_offered(const std::string& text) {
  Document document = open(with_conditions(), text);
  std::vector<std::string> texts;
  for (const Completion& completion : find_completions(*document.snapshot(), *document.caret())) {
    if (!completion.is_name) texts.push_back(completion.text);
  }
  return texts;
}

TEST(ConditionsWhileTyping, CompletionOffersOnlyWhatWouldBeAToken) {
  EXPECT_THAT(specials_offered("a l▸"), IsEmpty());
  EXPECT_THAT(specials_offered("a. #x\n l▸"), ElementsAre("length"));
  EXPECT_THAT(specials_offered("a[(b) l▸]"), ElementsAre("last"));
  EXPECT_THAT(specials_offered("a[(l▸)]"), IsEmpty());
  EXPECT_THAT(specials_offered("a . ▸"), Contains("length"));
  EXPECT_THAT(specials_offered("a . b ▸"), Not(Contains("length")));
  EXPECT_THAT(specials_offered("[" + times(9000, "a ") + "l▸"), ElementsAre("last"));
}

TEST(ConditionsWhileTyping, HintsDoSoToo) {
  EXPECT_EQ(hint_at_caret(*open(with_conditions(), "[a.l▸").snapshot())->label(), "length · last");
  EXPECT_FALSE(hint_at_caret(*open(with_conditions(), "a len▸").snapshot()));
}

}  // namespace
}  // namespace inkling::documents
