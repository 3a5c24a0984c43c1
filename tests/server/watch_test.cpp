// Following changes to files: by events, and on a drive that sends none.
#include "tests/server/editor.h"

namespace inkling::test {
namespace {

using std::chrono::milliseconds;
using std::chrono::seconds;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

class WatchedGrammars : public Editor, public testing::WithParamInterface<bool> {
 protected:
  WatchedGrammars() { files.sends_events = GetParam(); }

  // With events, no poll is needed.
  std::string class_once_noticed() {
    pass(GetParam() ? milliseconds(150) : milliseconds(1200));
    return first_class("a.t");
  }

  void remove_folder(const std::string& name) {
    notify(
        "workspace/didChangeWorkspaceFolders",
        {{"event", {{"added", Json::array()}, {"removed", Json::array({{{"uri", uri(name)}}})}}}});
  }
};

INSTANTIATE_TEST_SUITE_P(Drive, WatchedGrammars, testing::Bool(),
                         [](const auto& info) { return info.param ? "Local" : "Silent"; });

TEST_P(WatchedGrammars, AreNoticedWhenTheyAppearAndGo) {
  start();
  open("a.t", "x");
  EXPECT_EQ(first_class("a.t"), "");
  write("../config/inkling/t.inkling", colouring("event"));
  take("workspace/semanticTokens/refresh");
  await_first_class("a.t", "event");
  write("new/deep/t.inkling", colouring("class"));
  await_first_class("a.t", "class");
  files.rename(path("new"), path("moved"));
  write("moved/deep/t.inkling", colouring("enum"));
  await_first_class("a.t", "enum");
  files.remove(path("moved"));
  await_first_class("a.t", "event");
}

TEST_P(WatchedGrammars, ReloadWhenAnIncludeIsSavedInAnyWay) {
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
  files.rename(path("../lib/part.tmp"), path("../lib/part.inkling"));
  await_first_class("a.t", "macro");

  files.rename(path("../lib/part.inkling"), path("../lib/part.inkling~"));
  write("../lib/part.inkling", colouring("enum"));
  await_first_class("a.t", "enum");
}

TEST_P(WatchedGrammars, ReloadThroughALink) {
  write("../elsewhere/real.txt", colouring("class"));
  files.make_link(path("t.inkling"), path("../elsewhere/real.txt"));
  start();
  open("a.t", "x");
  EXPECT_EQ(first_class("a.t"), "class");
  write("../elsewhere/real.txt", colouring("enum"));
  await_first_class("a.t", "enum");
}

TEST_P(WatchedGrammars, FollowTheWorkspaceFolders) {
  write("../other/t.inkling", colouring("class"));
  start();
  open("a.t", "x");
  const Json other = Json::array({{{"uri", uri("../other")}, {"name", "other"}}});
  const std::string method = "workspace/didChangeWorkspaceFolders";
  notify(method, {{"event", {{"added", other}, {"removed", Json::array()}}}});
  await_first_class("a.t", "class");
  notify(method, {{"event", {{"added", Json::array()}, {"removed", other}}}});
  EXPECT_EQ(first_class("a.t"), "");
}

TEST_P(WatchedGrammars, FollowALinkInTheUsersFolderAsItsTargetComesAndGoes) {
  const std::string target = "../dotfiles/real.inkling";
  files.make_link(path("../config/inkling/t.inkling"), path(target));
  start();
  open("a.t", "x");
  EXPECT_EQ(first_class("a.t"), "");
  write(target, colouring("class", "*.other"));
  pass(seconds(2));
  EXPECT_EQ(first_class("a.t"), "");
  // No document uses it yet, and still its target is watched.
  write(target, colouring("enum"));
  EXPECT_EQ(class_once_noticed(), "enum");
  files.remove(path(target));
  EXPECT_EQ(class_once_noticed(), "");
  write(target, colouring("event"));
  await_first_class("a.t", "event");
}

TEST_P(WatchedGrammars, FindTheirIncludesBesideALinksTarget) {
  write("../dotfiles/real.inkling", "%include \"parts/p.inkling\"\n");
  write("../dotfiles/parts/p.inkling", colouring("class"));
  files.make_link(path("../config/inkling/t.inkling"), path("../dotfiles/real.inkling"));
  start();
  open("a.t", "x");
  EXPECT_EQ(first_class("a.t"), "class");
  write("../dotfiles/parts/p.inkling", "%oops\n");
  EXPECT_THAT(await_diagnostics("../dotfiles/parts/p.inkling", true), Not(IsEmpty()));
  write("../config/inkling/parts/p.inkling", colouring("enum"));
  EXPECT_EQ(class_once_noticed(), "enum");
}

TEST_P(WatchedGrammars, AreNoticedWhenTheyBecomeReadable) {
  for (const char* name : {"g.inkling", "deep/g.inkling", "../config/inkling/g.inkling"}) {
    write(name, colouring("class"));
    files.set_readable(path(name), false);
    start();
    open("a.t", "x");
    EXPECT_EQ(class_once_noticed(), "") << name;
    files.set_readable(path(name), true);
    EXPECT_EQ(class_once_noticed(), "class") << name;
    stop();
    files.remove(path(name));
  }
}

TEST_P(WatchedGrammars, AreFreedWithTheirWorkspaceFolder) {
  write("../lib/part.inkling", colouring("class"));
  write("used/t.inkling", "%include \"../../lib/part.inkling\"\n");
  write("deep/er/broken.inkling", "a: b\n");
  start();
  open("used/a.t", "x");
  pass(seconds(2));
  EXPECT_THAT(files.watched, Contains(path("deep/er")));
  remove_folder("");
  pass(seconds(2));
  EXPECT_THAT(files.watched, Not(Contains(HasSubstr("deep"))));
  EXPECT_THAT(published.at(uri("deep/er/broken.inkling")), IsEmpty());

  // The open document keeps what it needs.
  write("../lib/part.inkling", colouring("enum"));
  await_first_class("used/a.t", "enum");
  close("used/a.t");
  pass(seconds(2));
  EXPECT_THAT(files.watched, Not(Contains(path("../lib"))));
}

TEST_P(WatchedGrammars, AreNotReadInTheMiddleOfASave) {
  write("t.inkling", colouring("class"));
  start();
  open("a.t", "x");
  EXPECT_EQ(first_class("a.t"), "class");
  write("t.inkling", "");
  pass(milliseconds(50));
  EXPECT_EQ(first_class("a.t"), "class");
  write("t.inkling", colouring("enum"));
  EXPECT_EQ(class_once_noticed(), "enum");
}

TEST_P(WatchedGrammars, CostNothingWhenOtherFilesChange) {
  write("a/b/t.inkling", colouring("class"));
  start();
  open("a.t", "x");
  pass(seconds(2));
  files.reads = files.listings = 0;
  write("notes.txt", "1");
  pass(seconds(10));
  EXPECT_EQ(files.reads, 0);
  EXPECT_EQ(files.listings, 1);
}

TEST_P(WatchedGrammars, AreNoticedInEachOfManyFolders) {
  for (int i = 100; i < 700; ++i) files.make_folder(path(std::to_string(i)));
  start();
  open("a.t", "x");
  pass(seconds(1));
  write("699/t.inkling", colouring("class"));
  await_first_class("a.t", "class");
  write("100/t.inkling", colouring("enum"));
  await_first_class("a.t", "enum");
}

}  // namespace
}  // namespace inkling::test
