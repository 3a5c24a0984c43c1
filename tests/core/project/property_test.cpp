// After random edits and file operations, an index and its open documents equal fresh ones.
#include <gtest/gtest.h>

#include <cstdlib>
#include <random>

#include "tests/core/project/project.h"

namespace inkling::project_test {
namespace {

class RandomProject {
 public:
  RandomProject(const LanguagePtr& language, unsigned seed)
      : language_(language), random_(seed), project_(language, {}) {}

  void step() {
    const std::string name = file_name();
    const std::string path = Project::path_of(name);
    if (!project_.texts.contains(path) || roll(8) == 0) {
      put(name, statements(roll(6), 0));
    } else if (roll(5) == 0) {
      const std::string text = project_.texts[path];
      open_.erase(name);
      follow(project_.erase(name));
      if (roll(2) == 0) put(file_name(), text);
    } else {
      edit(name);
    }
  }

  void expect_as_fresh() {
    Project fresh(language_, project_.texts);
    for (const auto& [path, text] : project_.texts) {
      SCOPED_TRACE(path + " of " + testing::PrintToString(project_.texts));
      const std::string name = Project::name_of(path);
      Document expected = fresh.open(name);
      const std::vector<Problem> problems = find_problems(*expected.snapshot());
      Document& document = open_.at(name);
      ASSERT_EQ(Project::uses_in(document), Project::uses_in(expected));
      ASSERT_EQ(find_names_in(*document.snapshot()), find_names_in(*expected.snapshot()));
      ASSERT_EQ(find_problems(*document.snapshot()), problems);
      ASSERT_EQ(project_.check.may_have_problems(path), !problems.empty());
    }
  }

 private:
  std::size_t roll(std::size_t count) { return random_() % count; }
  std::string one_of(const std::vector<std::string>& texts) { return texts[roll(texts.size())]; }
  std::string file_name() { return one_of({"a.m", "b.m", "c.m", "x/a.m", "x/b.m"}); }

  std::string statements(std::size_t count, int depth) {
    std::string text;
    while (count-- > 0) {
      const std::string form = one_of({"import @;",
                                       "import @;",
                                       "public import @;",
                                       "import @ as n;",
                                       "from @ import E;",
                                       "relay @ E;",
                                       "package n;",
                                       "package n.n;",
                                       "open n;",
                                       "use n.E;",
                                       "entity E { f: E; }",
                                       "entity E { f: n.E; }",
                                       "private entity E {}",
                                       "entity E extends E {}",
                                       "extend E { f: E; }",
                                       "show E.f.f;",
                                       "show n.E.f;",
                                       "show E;",
                                       depth < 2 ? "module n { # }" : "",
                                       depth < 2 ? "do { # }" : ""});
      for (std::size_t at = 0; at < form.size(); ++at) {
        const auto is_letter = [&](std::size_t other) {
          return other < form.size() && form[other] >= 'a' && form[other] <= 'z';
        };
        const char sign = is_letter(at - 1) || is_letter(at + 1) ? ' ' : form[at];
        text += sign == '@'   ? one_of({"\"a\"", "\"b\"", "\"c.m\"", "\"x/a\"", "\"../b\""})
                : sign == 'E' ? one_of({"A", "B", "C"})
                : sign == 'n' ? one_of({"p", "q"})
                : sign == 'f' ? one_of({"x", "y"})
                : sign == '#' ? statements(roll(3), depth + 1)
                              : std::string(1, form[at]);
      }
      if (depth == 0) text += '\n';
    }
    return text;
  }

  // As a server does: only the affected documents are checked again.
  void follow(const std::vector<std::string>& affected) {
    for (const std::string& name : affected) {
      if (open_.contains(name)) open_.at(name).recheck_names();
    }
    for (auto& [name, document] : open_) document.advance(Deadline::never());
  }

  void put(const std::string& name, const std::string& text) {
    open_.erase(name);
    follow(project_.write(name, text));
    open_.emplace(name, project_.open(name));
  }

  void edit(const std::string& name) {
    Document& document = open_.at(name);
    const std::string text = document.text().str();
    const auto line_start = [&](std::size_t from) {
      return static_cast<Offset>(std::min(text.find('\n', from), text.size() - 1) + 1);
    };
    const Offset start = roll(12) == 0  ? roll(text.size() + 1)
                         : roll(4) == 0 ? 0
                                        : line_start(roll(text.size() + 1));
    document.edit({start, roll(2) == 0 ? start : line_start(start)}, statements(roll(3), 0));
    document.report_caret(UINT32_MAX);
    document.advance(Deadline::never());
    follow(project_.write(name, document.text().str()));
  }

  LanguagePtr language_;
  std::mt19937 random_;
  Project project_;
  std::map<std::string, Document> open_;
};

TEST(RandomProjects, EqualFreshOnes) {
  const char* seeds = std::getenv("NAME_SEEDS");
  const std::vector<LanguagePtr> languages = {importing(), sharing(), model_with("%share folder")};
  for (unsigned seed = 0; seed < (seeds != nullptr ? std::stoul(seeds) : 9); ++seed) {
    RandomProject project(languages[seed % languages.size()], seed);
    for (int step = 0; step < 40; ++step) {
      SCOPED_TRACE("seed " + std::to_string(seed) + ", step " + std::to_string(step));
      project.step();
      ASSERT_NO_FATAL_FAILURE(project.expect_as_fresh());
    }
  }
}

}  // namespace
}  // namespace inkling::project_test
