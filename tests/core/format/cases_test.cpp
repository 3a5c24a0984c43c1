// Runs the files in `cases/`. Each line that starts with `===` heads a section:
//
//   === grammar          the grammar for the cases below; or `=== grammar lua` for a bundled one
//   === g4               likewise, in ANTLR's format
//   === case TITLE       a text
//   === gives            what it becomes; with no such section, it stays
//
// In a text, → is a tab, · a space, ␍ a CR, and ∎ drops the line end after it.
#include <gtest/gtest.h>

#include <filesystem>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

#include "tests/core/format/formatted.h"

namespace inkling::documents {
namespace {

struct CaseSection {
  std::string heading;
  std::string text;
};

std::string with_blanks(std::string text) {
  for (const auto& [sign, blank] : std::vector<std::pair<std::string, std::string>>{
           {"→", "\t"}, {"·", " "}, {"␍", "\r"}, {"∎\n", ""}}) {
    for (std::size_t at = 0; (at = text.find(sign, at)) != std::string::npos;) {
      text.replace(at, sign.size(), blank);
    }
  }
  return text;
}

std::vector<CaseSection> sections_of(const std::string& path) {
  std::vector<CaseSection> sections;
  std::istringstream lines(contents_of(path));
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("=== ")) {
      sections.push_back({line.substr(4)});
    } else {
      sections.back().text += line + '\n';
    }
  }
  return sections;
}

TEST(Format, GivesWhatEachCaseSays) {
  std::size_t count = 0;
  for (const auto& file :
       std::filesystem::directory_iterator(INKLING_SOURCE_DIR "/tests/core/format/cases")) {
    const std::vector<CaseSection> sections = sections_of(file.path().string());
    LanguagePtr language;
    for (std::size_t at = 0; at < sections.size(); ++at) {
      const CaseSection& section = sections[at];
      if (section.heading == "grammar") {
        language = language_of(section.text, INKLING_SOURCE_DIR "/examples/case.inkling");
      } else if (section.heading == "g4") {
        language = language_of(section.text, "T.g4");
      } else if (section.heading.starts_with("grammar ")) {
        language = bundled(section.heading.substr(8));
      } else {
        SCOPED_TRACE(file.path().filename().string() + ": " + section.heading);
        ASSERT_TRUE(section.heading.starts_with("case "));
        const bool changes = at + 1 < sections.size() && sections[at + 1].heading == "gives";
        const std::string expected = with_blanks(sections[changes ? ++at : at].text);
        EXPECT_EQ(formatted(language, with_blanks(section.text)), expected);
        EXPECT_EQ(formatted(language, expected), expected);
        ++count;
      }
    }
  }
  EXPECT_GT(count, 40);
}

}  // namespace
}  // namespace inkling::documents
