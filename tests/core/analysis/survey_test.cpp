// Folds and the outline are kept between edits. A fresh open is their plain twin.
#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "core/analysis/folding.h"
#include "core/analysis/outline.h"
#include "core/text/position.h"
#include "tests/support/documents.h"
#include "tests/support/random_edits.h"

namespace inkling::documents {
namespace {

// A slice past its deadline reads one leg.
int slices_to_fold(Document& document) {
  const Sliced<std::vector<Fold>> find = find_folds_in_slices(*document.snapshot());
  int slices = 1;
  while (!find(Deadline::after({}))) ++slices;
  return slices;
}

// With a limit of one, nearly all of its slices go to reading.
int slices_to_outline(Document& document) {
  const Sliced<std::vector<OutlineEntry>> find = find_outline_in_slices(*document.snapshot(), 1);
  int slices = 1;
  while (!find(Deadline::after({}))) ++slices;
  return slices;
}

void expect_equal_to_fresh(Document& document) {
  Document fresh = open(document.language(), document.text().str());
  ASSERT_EQ(find_folds(*document.snapshot()), find_folds(*fresh.snapshot()));
  ASSERT_EQ(find_outline(*document.snapshot()), find_outline(*fresh.snapshot()));
}

struct Program {
  std::string language;
  std::string head;
  std::string item;
  std::string tail;

  Document of_size(std::size_t items) const {
    return open(bundled(language), head + times(items, item) + tail);
  }
};

// All of each lies inside one node, whose fold and entry an edit changes too.
std::vector<Program> programs() {
  return {
      {"zig", "const S = struct {\n",
       "    // a\n    // b\n    fn f() void {\n        if (a) {\n            b();\n        } else "
       "{\n            c();\n        }\n    }\n",
       "};\n"},
      {"json", "{\"all\": [\n", "  {\n    \"a\": [\n      1\n    ],\n    \"b\": 2\n  },\n",
       "0]}\n"},
      {"python", "class C:\n",
       "    def f(self):\n        \"\"\"a\n        b\"\"\"\n        if a:\n            b\n\n", ""},
      {"lua", "do\n",
       "function f(a)\n  if a then\n    b()\n  else\n    c()\n  end\n  local d = 1\nend\n",
       "end\n"},
      {"protobuf", "message M {\n", "  message N {\n    int32 a = 1;\n    int32 b = 2;\n  }\n",
       "}\n"},
  };
}

TEST(Surveys, ReadOnlyWhatAnEditChanged) {
  for (const Program& program : programs()) {
    SCOPED_TRACE(program.language);
    Document document = program.of_size(600);
    EXPECT_GT(slices_to_fold(document), 20);
    EXPECT_GT(slices_to_outline(document), 20);
    const auto size = static_cast<Offset>(program.item.size());
    for (const std::size_t items_above : {300, 5, 599}) {
      const auto place = static_cast<Offset>(program.head.size() + items_above * size);
      for (const bool adds : {true, false}) {
        document.edit({place, place + (adds ? 0 : size)}, adds ? program.item : "");
        document.advance(Deadline::never());
        EXPECT_LT(slices_to_fold(document), 10) << items_above;
        EXPECT_LT(slices_to_outline(document), 10) << items_above;
        expect_equal_to_fresh(document);
      }
    }
  }
}

// Whole lines come and go, which moves closers to other openers.
TEST(Surveys, EqualAFreshOpenAfterLinesAreMoved) {
  const std::uint32_t seed =
      GTEST_FLAG_GET(shuffle) ? testing::UnitTest::GetInstance()->random_seed() : 1;
  for (const Program& program : programs()) {
    RandomEdits random(seed);
    Document document = program.of_size(80);
    const auto some_line = [&] {
      return line_range(document.text(), random.below(document.text().extent().line_ends));
    };
    for (int round = 0; round < 60; ++round) {
      SCOPED_TRACE(program.language + ", round " + std::to_string(round));
      const Range line = some_line();
      const Offset inside = line.start + random.below(line.size());
      switch (random.below(4)) {
        case 0:
          document.edit({line.start, line.end + 1}, "");
          break;
        case 1:
          document.edit({line.start, line.start}, document.text().slice(some_line()) + "\n");
          break;
        case 2:
          document.edit({line.end, line.end + 1}, " ");
          break;
        default:
          document.edit({inside, inside}, "\n");
      }
      document.report_caret(0);
      document.advance(Deadline::never());
      if (random.below(2) == 0) {
        ASSERT_NO_FATAL_FAILURE(expect_equal_to_fresh(document));
      } else {
        find_folds_in_slices (*document.snapshot())(Deadline::after({}));
        find_outline_in_slices (*document.snapshot())(Deadline::after({}));
      }
    }
  }
}

TEST(Surveys, KeepTheShallowestEntriesWithinALimit) {
  for (const Program& program : programs()) {
    SCOPED_TRACE(program.language);
    Document document = program.of_size(10);
    const std::vector<OutlineEntry> all = find_outline(*document.snapshot());
    std::vector<OutlineEntry> shallow = all;
    std::erase_if(shallow, [&](const OutlineEntry& entry) { return entry.depth > 0; });
    shallow.resize(std::min<std::size_t>(shallow.size(), 5));
    EXPECT_EQ(run_to_end(find_outline_in_slices(*document.snapshot(), 5)), shallow);
    EXPECT_EQ(run_to_end(find_outline_in_slices(*document.snapshot(), all.size())), all);
  }
}

TEST(Surveys, KnowTheContainerOfANameAfterItsHeadHasChanged) {
  const LanguagePtr language = language_of(R"g(
file: "class" NAME[def class] NAME? ("{" (NAME ";" | variables)* "}")[members]
variables: "var" NAME[def variable] "=" NUMBER* "," NAME[def variable] ";"
)g");
  Document document =
      open(language, "class A {" + times(200, " x;") + " var a =" + times(600, " 1") + ", b; }");
  for (const Offset place : {Offset{8}, document.text().size() - 4}) {
    find_outline(*document.snapshot());
    document.edit({place, place}, place == 8 ? "B " : " 2");
    document.advance(Deadline::never());
  }
  expect_equal_to_fresh(document);
  EXPECT_EQ(find_outline(*document.snapshot()).back().depth, 1U);
}

// Each leg holds the brackets that are open at its start, so deep text must have few.
TEST(Surveys, JoinLegsWhenAnEditDeepensTheText) {
  Document document = open(language_of(R"(%brackets "[" "]")"), times(20'000, "a\n"));
  EXPECT_GT(slices_to_fold(document), 100);
  document.edit({0, 0}, times(5000, "["));
  document.advance(Deadline::never());
  EXPECT_LT(slices_to_fold(document), 10);
}

TEST(Surveys, OutliveALostQuoteBeforeTrailingSpaces) {
  Document document =
      open(bundled("python"), "\"\"\"A.\"\" \t\ndef f():\n    \"\"\"Gives a b.\n    \"\"\"\n");
  EXPECT_EQ(find_outline(*document.snapshot()).size(), 1U);
}

TEST(Surveys, OutliveALostQuote) {
  const std::string below = "    return a\n\nclass C:\n    \"\"\"A class.\n    \"\"\"\n    x = 1\n";
  Document valid = open(bundled("python"), "def f(a):\n    \"\"\"Gives a.\"\"\"\n" + below);
  for (const std::string line : {"    \"\"\"Gives it.\"\"\n", "    \"\"Gives it.\"\"\"\n"}) {
    Document broken = open(valid.language(), std::string("def f(a):\n").append(line).append(below));
    EXPECT_EQ(find_outline(*broken.snapshot()), find_outline(*valid.snapshot())) << line;
    EXPECT_EQ(find_folds(*broken.snapshot()), find_folds(*valid.snapshot())) << line;
  }
  EXPECT_EQ(find_outline(*valid.snapshot()).size(), 2U);
}

}  // namespace
}  // namespace inkling::documents
