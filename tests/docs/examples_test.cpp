// Replays each page in an empty folder, as a reader would: saves its files and runs its commands.
#include <gtest/gtest.h>

#include <algorithm>
#include <cctype>
#include <sstream>
#include <string>

#include "tests/cli/shell.h"
#include "tests/docs/pages.h"

namespace inkling::manual {
namespace {

class Examples : public Shell, public testing::WithParamInterface<std::string> {
 protected:
  void save_and_check(const std::string& file, const std::string& text) const {
    write(file, text);
    // A .g4 file with code is shown for the sake of the lines that bind it, which come later.
    if (file.ends_with(".g4") && text.find("}?") != std::string::npos) return;
    EXPECT_EQ(output("inkling check " + file), "");
    // This is the grammar that colours a grammar file in an editor.
    if (file.ends_with(".inkling")) {
      EXPECT_EQ(output("inkling check --grammar inkling " + file), "");
    }
  }

  // The commands of `shown`, each followed by what it really prints.
  std::string replay(const std::string& shown) const {
    std::string transcript;
    std::istringstream lines(shown);
    for (std::string line; std::getline(lines, line);) {
      if (!line.starts_with("$ ")) continue;
      transcript += line + "\n" + run("exec 2>&1; " + line.substr(2)).out;
    }
    return transcript;
  }
};

TEST_P(Examples, WorkAsShown) {
  for (const Block& block : read_page(kRoot / GetParam()).blocks) {
    SCOPED_TRACE(block.text);
    if (block.language == "console") {
      EXPECT_EQ(replay(block.text), block.text);
    } else if (block.file.ends_with(".corpus")) {
      write(block.file, block.text);
    } else if (!block.file.empty()) {
      save_and_check(block.file, block.text);
    } else if (block.language == "inkling") {
      save_and_check("shown.inkling", block.text);
      output("rm shown.inkling");
    }
  }
}

TEST_P(Examples, HaveNoErrorInTheirFences) {
  EXPECT_EQ(output("inkling check '" + (kRoot / GetParam()).string() + "'"), "");
}

std::string name_of_page(const testing::TestParamInfo<std::string>& page) {
  std::string name = page.param;
  std::ranges::replace_if(name, [](unsigned char byte) { return std::isalnum(byte) == 0; }, '_');
  return name;
}

INSTANTIATE_TEST_SUITE_P(Manual, Examples, testing::ValuesIn(page_paths()), name_of_page);

TEST(Pages, AreSplitIntoProseAndBlocks) {
  const Page tutorial = read_page(kRoot / "docs/guides/tutorial.md");
  ASSERT_GE(tutorial.blocks.size(), 2);
  EXPECT_EQ(tutorial.blocks[1].language, "inkling");
  EXPECT_EQ(tutorial.blocks[1].file, "todo.inkling");
  EXPECT_TRUE(tutorial.blocks[1].text.starts_with("%language todo\n"));
  EXPECT_EQ(std::ranges::count(tutorial.prose_lines, "%language todo"), 0);
}

}  // namespace
}  // namespace inkling::manual
