// The real program finds and follows grammars on the real disk.
#include <sys/stat.h>

#include <filesystem>
#include <semaphore>

#include "server/system/process.h"
#include "tests/server/editor.h"

namespace inkling::test {
namespace {

namespace fs = std::filesystem;
using testing::Each;
using testing::ElementsAre;
using testing::HasSubstr;

class GrammarsOnDisk : public RealEditor {};

TEST_F(GrammarsOnDisk, AreTriedInTheDocumentedOrder) {
  const std::vector<std::pair<std::string, std::string>> in_order = {
      {"a/b/z.inkling", "class"},  {"a/y.inkling", "enum"},
      {"m/x.inkling", "struct"},   {"n/a.inkling", "macro"},
      {"c/d/a.inkling", "method"}, {"../config/inkling/a.inkling", "event"}};
  for (const auto& [name, token_class] : in_order) write(name, colouring(token_class, "*.calc"));
  write(".git/a.inkling", colouring("type", "*.calc"));
  write("node_modules/a.inkling", colouring("type", "*.calc"));
  fs::create_directory_symlink(path(""), path("a/loop"));
  fs::create_symlink("knot.inkling", path("knot.inkling"));
  start();
  open("a/b/doc.calc", "x");
  for (const auto& [name, token_class] : in_order) {
    await_first_class("a/b/doc.calc", token_class);
    fs::remove(path(name));
  }
  await_first_class("a/b/doc.calc", "variable");
}

TEST_F(GrammarsOnDisk, ComeFirstWhenGiven) {
  write("near.inkling", colouring("class", "*.{t,u}"));
  write("../flag.inkling", colouring("enum"));
  write("node_modules/option.inkling", colouring("struct", "*.{t,u}"));
  launch({"--grammar", "../flag.inkling"});
  start("vscode", {{"grammars", {"node_modules/option.inkling", "missing.inkling", "fun"}}});
  open("a.t", "x");
  open("a.u", "x");
  EXPECT_EQ(first_class("a.t"), "enum");
  EXPECT_EQ(first_class("a.u"), "struct");
  EXPECT_THAT(take("window/showMessage").dump(), HasSubstr("missing.inkling:1: cannot read"));
}

TEST_F(GrammarsOnDisk, StartAtTheGivenRule) {
  launch({"--grammar", "fun", "--start", "type"});
  start();
  open("a.fun", "Int -> Int");
  EXPECT_EQ(first_class("a.fun"), "type");
}

TEST_F(GrammarsOnDisk, RefuseCyclesPipesAndFolders) {
  write("a.inkling", "%include \"b.inkling\"\n");
  write("b.inkling", "%include \"a.inkling\"\n");
  write("c.inkling", "%include \"pipe.inkling\"\n%include \"folder.inkling\"\n");
  ASSERT_EQ(mkfifo(path("pipe.inkling").c_str(), 0600), 0);
  fs::create_directory(path("folder.inkling"));
  start();
  EXPECT_THAT(await_diagnostics("a.inkling", true), Each(HasSubstr("cycle")));
  EXPECT_THAT(await_diagnostics("c.inkling", true),
              ElementsAre(HasSubstr("not a regular file"), HasSubstr("a folder")));
}

TEST_F(GrammarsOnDisk, AreNoticedWhenTheyAppearAndGo) {
  start();
  open("a.t", "x");
  EXPECT_EQ(first_class("a.t"), "");
  write("../config/inkling/t.inkling", colouring("event"));
  take("workspace/semanticTokens/refresh");
  await_first_class("a.t", "event");
  write("new/deep/t.inkling", colouring("class"));
  await_first_class("a.t", "class");
  fs::rename(path("new"), path("moved"));
  write("moved/deep/t.inkling", colouring("enum"));
  await_first_class("a.t", "enum");
  fs::remove_all(path("moved"));
  await_first_class("a.t", "event");
}

TEST_F(GrammarsOnDisk, ReloadWhenAnIncludeIsSavedInAnyWay) {
  write("t.inkling", "%include \"../lib/part.inkling\"\n");
  start();
  open("a.t", "x");
  EXPECT_THAT(await_diagnostics("t.inkling", true), ElementsAre(HasSubstr("no such file")));
  write("../lib/part.inkling", colouring("class"));
  await_first_class("a.t", "class");
  await_diagnostics("t.inkling", false);

  write("../lib/part.inkling", colouring("event"));
  await_first_class("a.t", "event");

  write("../lib/part.tmp", colouring("macro"));
  fs::rename(path("../lib/part.tmp"), path("../lib/part.inkling"));
  await_first_class("a.t", "macro");

  fs::rename(path("../lib/part.inkling"), path("../lib/part.inkling~"));
  write("../lib/part.inkling", colouring("enum"));
  await_first_class("a.t", "enum");
}

TEST_F(GrammarsOnDisk, ReloadThroughALink) {
  write("../elsewhere/real.txt", colouring("class"));
  fs::create_symlink(path("../elsewhere/real.txt"), path("t.inkling"));
  start();
  open("a.t", "x");
  EXPECT_EQ(first_class("a.t"), "class");
  write("../elsewhere/real.txt", colouring("enum"));
  await_first_class("a.t", "enum");
}

// The poll would hide it from the tests above if no event ever came.
TEST_F(GrammarsOnDisk, CauseEventsUntilTheyAreUnwatched) {
  write("a/t.inkling", "");
  write("b/t.inkling", "");
  std::counting_semaphore woken(0);
  const auto events = local_files().open_events([&] { woken.release(); });
  ASSERT_TRUE(events->watch(path("a")) && events->watch(path("b")));
  EXPECT_FALSE(events->watch(path("missing")));
  const auto next_events = [&] {
    EXPECT_TRUE(woken.try_acquire_for(kHang));
    return events->take();
  };
  fs::permissions(path("a/t.inkling"), fs::perms::owner_all);
  EXPECT_THAT(next_events(), ElementsAre(FileEvent{path("a/t.inkling"), false}));
  events->unwatch(path("a"));
  fs::remove(path("a/t.inkling"));
  fs::remove(path("b/t.inkling"));
  EXPECT_THAT(next_events(), ElementsAre(FileEvent{path("b/t.inkling"), true}));
}

}  // namespace
}  // namespace inkling::test
