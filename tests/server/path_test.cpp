#include "server/system/path.h"

#include <gtest/gtest.h>

#include "protocol/uri.h"

namespace inkling {
namespace {

TEST(Path, WorksUnderEveryKindOfRoot) {
  for (const std::string root : {"/", "c:/", "//host/", "<bundled>/"}) {
    const std::string file = path_in(path_in(root, "a"), "b.x");
    EXPECT_EQ(root_of(file), root);
    EXPECT_EQ(folder_of(file), root + "a");
    EXPECT_EQ(folder_of(root + "a"), root);
    EXPECT_EQ(folder_of(root), root);
    EXPECT_TRUE(is_at_or_below(file, root));
    EXPECT_FALSE(is_at_or_below(root + "ab", root + "a"));
    EXPECT_EQ(relative_path(file, root), "a/b.x");
    EXPECT_EQ(relative_path(file, root + "a/c/d"), "../../b.x");
    EXPECT_EQ(relative_path(file, root + "ab"), "../a/b.x");
    EXPECT_EQ(relative_path(file, "d:/a"), file);
  }
}

TEST(Path, HasAnExtensionOnlyAfterAName) {
  EXPECT_EQ(extension_of("/a/b.tar.gz"), ".gz");
  EXPECT_EQ(extension_of("/a.b/Makefile"), "");
  EXPECT_EQ(extension_of("/a/.profile"), "");
}

TEST(Path, BecomesAUri) {
  EXPECT_EQ(path_to_uri("c:/a b"), "file:///c%3A/a%20b");
  EXPECT_EQ(path_to_uri("//host/a"), "file://host/a");
}

}  // namespace
}  // namespace inkling
