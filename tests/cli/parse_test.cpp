#include "tests/cli/shell.h"

namespace inkling {
namespace {

class ParseDetails : public Shell {
 protected:
  ParseDetails() {
    write("t.inkling", R"g(%soft "let"
%brackets "(" ")"
file: item*
item: "let" NAME "=" sum ";"
sum: sum "+" sum | "(" sum ")" | NUMBER
)g");
  }

  std::string tree(const std::string& flags, std::string_view text) const {
    write("a.t", text);
    return run("inkling parse " + flags + " a.t").out;
  }
};

TEST_F(ParseDetails, KindsAreThoseThatTheParserRead) {
  EXPECT_EQ(tree("--kinds", "let let = 1;"),
            "(file\n  (item \"let\" NAME:\"let\" \"=\"\n    (sum NUMBER:\"1\")\n    \";\"))\n");
  EXPECT_THAT(tree("--kinds --format jsonl", "let a = 1;"),
              testing::HasSubstr(R"({"rule":"sum","depth":2,"start":8,"end":9})"
                                 "\n"
                                 R"({"kind":"NUMBER","text":"1","depth":3,"start":8,"end":9})"));
}

TEST_F(ParseDetails, RepairsStandWhereTheyWereMade) {
  EXPECT_EQ(tree("--repairs", "let a = (1;"), R"x((file
  (item "let" "a" "="
    (sum "("
      (sum "1")
      <inserted ")">)
    ";"))
)x");
  EXPECT_THAT(tree("--repairs", "let a = = 1;"), testing::HasSubstr(R"("=" <skipped "=">)"));
  EXPECT_THAT(tree("--repairs", "let"), testing::HasSubstr("<gave up>"));
  EXPECT_THAT(
      tree("--repairs --format jsonl", "let a 1;"),
      testing::HasSubstr(R"({"repair":"inserted","kind":"=","depth":2,"start":6,"end":6})"));
  EXPECT_THAT(tree("", "let a = = 1;"), testing::HasSubstr(R"("=" "=")"));
}

}  // namespace
}  // namespace inkling
