// Every grammar that the project ships is one that works.
#include <filesystem>
#include <map>

#include "core/grammar/inkling/vocabulary.h"
#include "tests/grammars/render.h"

namespace inkling::documents {
namespace {

const std::string kRoot = INKLING_SOURCE_DIR;

std::vector<std::string> files_ending(const std::string& ending,
                                      std::initializer_list<std::string> folders) {
  std::vector<std::string> paths;
  for (const std::string& folder : folders) {
    for (const auto& entry : std::filesystem::recursive_directory_iterator(kRoot + folder)) {
      const std::string path = entry.path().generic_string();
      if (path.ends_with(ending)) paths.push_back(path);
    }
  }
  return paths;
}

std::vector<std::string> messages_of(const LoadResult& loaded) {
  std::vector<std::string> messages;
  messages.reserve(loaded.sources.problems.size());
  for (const GrammarProblem& problem : loaded.sources.problems) messages.push_back(problem.message);
  return messages;
}

std::string with_crlf(const std::string& text) {
  std::string changed;
  for (const char byte : text) changed += byte == '\n' ? "\r\n" : std::string(1, byte);
  return changed;
}

TEST(Shipped, GrammarsHaveNoWarningAndTheirSamplesNoError) {
  const std::vector<std::string> grammars = files_ending(".inkling", {"/grammars", "/examples"});
  ASSERT_GE(grammars.size(), 10);
  for (const std::string& path : grammars) {
    const LoadResult loaded = load_language(
        {path, contents_of(path)},
        [](const std::string& included) { return FileContents{.text = contents_of(included)}; });
    ASSERT_THAT(messages_of(loaded), testing::IsEmpty()) << path;
    const auto samples =
        files_ending(loaded.file_patterns.at(0).substr(1), {"/grammars", "/examples"});
    EXPECT_THAT(samples, testing::Not(testing::IsEmpty())) << path;
    for (const std::string& sample : samples) {
      const std::string text = contents_of(sample);
      for (const std::string& saved :
           {text, "\xEF\xBB\xBF" + with_crlf(text), text.substr(0, text.size() - 1)}) {
        EXPECT_THAT(render_problems(loaded.language, saved), testing::IsEmpty()) << sample;
      }
    }
  }
}

TEST(Shipped, TheReferenceAndTheInklingGrammarKnowEveryWord) {
  const std::string reference = contents_of(kRoot + "/docs/reference/grammar-language.md");
  const LanguagePtr inkling = bundled("inkling");
  std::map<std::string, std::string> help;
  for (const TokenRule& rule : inkling->grammar().tokens) {
    if (rule.special) help[rule.special->text] = rule.documentation;
  }
  for (const auto& directive : kDirectives) {
    EXPECT_EQ(help[std::string(directive.name)], directive.help);
    EXPECT_TRUE(reference.find("`" + std::string(directive.name)) != std::string::npos)
        << directive.name;
  }
  for (const auto& action : kActions) {
    EXPECT_TRUE(help.contains(std::string(action.name))) << action.name;
    EXPECT_TRUE(reference.find("`" + std::string(action.name)) != std::string::npos) << action.name;
  }
}

}  // namespace
}  // namespace inkling::documents
