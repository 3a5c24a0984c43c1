#include "server/grammars/glob.h"

#include <gtest/gtest.h>

#include <string>
#include <vector>

namespace inkling {
namespace {

using Paths = std::vector<std::string>;

void check_glob(const std::string& pattern, const Paths& matched, const Paths& others) {
  for (const std::string& path : matched) {
    EXPECT_TRUE(glob_matches(pattern, path)) << pattern << " " << path;
  }
  for (const std::string& path : others) {
    EXPECT_FALSE(glob_matches(pattern, path)) << pattern << " " << path;
  }
}

TEST(Glob, MatchesWholeNamesAtTheEndOfAPath) {
  check_glob("Todo", {"/Todo", "/a/Todo", "c:/Todo"}, {"/MyTodo", "/Todo/a", "/todo"});
  check_glob("./conf/a", {"/x/conf/a"}, {"/xconf/a", "/conf/x/a"});
  check_glob("*.é[a-c]", {"c:/A.ÉB", "//host/share/a.éC"}, {"/a.ÉB", "c:/a.éD"});
  check_glob("*.X", {"c:/a.x"}, {"/a.x"});
  check_glob("/etc/*.x", {"/etc/a.x", "c:/etc/a.x"}, {"/my/etc/a.x", "c:/my/etc/a.x"});
}

TEST(Glob, OnlyTwoStarsCrossFolders) {
  check_glob("a/*.x", {"/a/b.x", "/a/.x"}, {"/a/b/c.x"});
  check_glob("a/**/*.x", {"/a/b.x", "/a/b/c/d.x"}, {"/ab/c.x", "/b.x"});
  check_glob("a/**", {"/a/b", "/a/b/c"}, {"/a", "/ab"});
}

TEST(Glob, CountsCharactersAndNotBytes) {
  check_glob("a?b", {"/aéb", "/a🦊b", "/a b"}, {"/ab", "/a/b", "/axxb"});
  check_glob("[à-ü]", {"/é"}, {"/e"});
}

TEST(Glob, HasSets) {
  check_glob("[a-cx]", {"/b", "/x"}, {"/d", "/-"});
  check_glob("a[!0-9]b", {"/axb"}, {"/a1b", "/a/b"});
  check_glob("[^a]", {"/b"}, {"/a"});
  check_glob("[]a-]", {"/]", "/a", "/-"}, {"/b"});
}

TEST(Glob, HasNestedAlternatives) {
  check_glob("*.{y{a,}ml,json}", {"/a.yml", "/a.yaml", "/a.json"}, {"/a.ml", "/a.ymljson"});
}

TEST(Glob, TakesStrayPunctuationAsTextButAnOpenGroupMatchesNothing) {
  check_glob("[a,b}", {"/[a,b}"}, {"/a"});
  check_glob("{a", {}, {"/a", "/{a"});
}

TEST(Glob, DoesNotBacktrack) {
  std::string pattern;
  for (int i = 0; i < 100; ++i) pattern += "*{a,a}";
  const std::string path = "/" + std::string(200, 'a');
  check_glob(pattern + "b", {path + "b"}, {path});
}

bool glob_matches_slowly(std::string_view pattern, std::string_view path) {
  if (pattern.empty()) return path.empty();
  if (pattern[0] == '*' && glob_matches_slowly(pattern.substr(1), path)) return true;
  const bool is_wild = pattern[0] == '*' || pattern[0] == '?';
  if (path.empty() || (is_wild ? path[0] == '/' : path[0] != pattern[0])) return false;
  return glob_matches_slowly(pattern.substr(pattern[0] == '*' ? 0 : 1), path.substr(1));
}

Paths texts_of_up_to_four(std::string_view letters) {
  Paths texts = {""};
  for (std::size_t i = 0; texts[i].size() < 4; ++i) {
    for (const char letter : letters) texts.push_back(texts[i] + letter);
  }
  return texts;
}

TEST(Glob, AgreesWithAnObviousMatcherOnAllShortPatterns) {
  const Paths paths = texts_of_up_to_four("ab/");
  for (const std::string& pattern : texts_of_up_to_four("a*?/")) {
    if (pattern.find("**") != std::string::npos) continue;
    for (const std::string& path : paths) {
      ASSERT_EQ(glob_matches("/" + pattern, "/" + path), glob_matches_slowly(pattern, path))
          << pattern << " " << path;
    }
  }
}

}  // namespace
}  // namespace inkling
