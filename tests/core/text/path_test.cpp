#include "core/text/path.h"

#include <gtest/gtest.h>

#include <array>
#include <vector>

namespace inkling {
namespace {

TEST(PathText, LeadsFromAFileToWhatItNames) {
  const std::vector<std::array<const char*, 3>> cases = {
      {"/a/b.x", "c/./d", "/a/c/d"},
      {"/a/b.x", "../../../c", "/c"},
      {"/a/b.x", "//c", "/c"},
#ifndef _WIN32
      {"/a/b.x", "c:/d", "/a/c:/d"},
#endif
      {"b.x", "c", "c"},
      {"b.x", ".", "."},
      {"b.x", "/c", "/c"},
      {"../a/b.x", "../../c", "../../c"},
      {"<bundled>/b.x", "c/d", "<bundled>/c/d"},
      {R"(C:\A\b.x)", R"(..\..\C)", "c:/C"},
      {"c:/a/b.x", "/c", "c:/c"},
      {"c:/a/b.x", R"(D:\c)", "d:/c"},
      {"c:/a/b.x", R"(\\stranger\c)", "c:/stranger/c"},
      {R"(\\Host\share\b.x)", "../../c", "//host/c"},
      {"//host/share/b.x", "//stranger/c", "//host/stranger/c"}};
  for (const auto& [file, written, path] : cases) {
    EXPECT_EQ(path_beside(file, written), path) << file << " " << written;
  }
}

TEST(PathText, IgnoresCaseOnlyForWindows) {
  EXPECT_EQ(path_key("c:/É/a"), path_key("c:/é/A"));
  EXPECT_NE(path_key("/É/a"), path_key("/é/A"));
}

TEST(PathText, HasAStem) {
  EXPECT_EQ(stem_of("/a.b/c.d.e"), "c.d");
  EXPECT_EQ(stem_of(R"(c:\a.b\c)"), "c");
  EXPECT_EQ(stem_of(".a"), ".a");
}

}  // namespace
}  // namespace inkling
