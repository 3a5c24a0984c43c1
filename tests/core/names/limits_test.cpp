// What happens past the limits, and on long chains. The benchmark times larger inputs.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/core/names/render.h"

namespace inkling::names_test {
namespace {

using documents::times;
using ::testing::ElementsAre;
using ::testing::IsEmpty;

TEST(NameLimits, DeepScopes) {
  const auto language = documents::language_of(R"g(%brackets "{" "}"
block: ("{" (NAME[def variable] ";" | NAME[ref variable] "!" | block)* "}")[scope])g");
  constexpr std::size_t kDepth = 5000;
  const std::string text =
      "{far;" + times(kDepth, "{a;a!") + "far!" + times(kDepth, "}") + "gone!}";
  EXPECT_THAT(messages(language, text), ElementsAre("unknown variable 'gone'"));
  Document document = documents::open(language, text);
  const auto far = name_at(*document.snapshot(), static_cast<Offset>(text.find("far!")));
  EXPECT_EQ(far->status, NameInfo::Status::kUnsure);
}

TEST(NameLimits, ManyDefinitionsOfOneName) {
  EXPECT_THAT(messages(documents::bundled("lua"), times(20'000, "local a = a ")), IsEmpty());
  EXPECT_EQ(messages(model(), times(20'000, "datatype A ")).back(),
            "19799 more errors are not shown");
}

TEST(NameLimits, LongPathsAndChainsOfTypes) {
  const std::string path = "entity A { a: A } show A" + times(20'000, ".a") + ".b";
  EXPECT_THAT(messages(model(), path), ElementsAre("unknown property 'b' in 'a'"));

  // Each type needs the next, which comes later in the text.
  std::string chain = "show E0.x.last ";
  for (int i = 0; i < 3000; ++i) {
    chain += "entity E" + std::to_string(i) + " { x: E" + std::to_string(i + 1) + ".x.Nested } ";
  }
  EXPECT_THAT(messages(model(), chain), ElementsAre(::testing::HasSubstr("'E3000'")));
}

TEST(NameLimits, ALongCycleOfBases) {
  std::string text = "show E0.gone ";
  for (int i = 0; i < 1000; ++i) {
    text += "entity E" + std::to_string(i) + " extends E" + std::to_string((i + 1) % 1000) + " {} ";
  }
  EXPECT_THAT(messages(model(), text), IsEmpty());
}

}  // namespace
}  // namespace inkling::names_test
