// The index follows the disk and the editor.
#include <chrono>
#include <map>
#include <random>
#include <string>

#include "core/document/document.h"
#include "tests/server/project.h"

namespace inkling::test {
namespace {

using std::chrono::milliseconds;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::SizeIs;
using testing::StartsWith;
using testing::UnorderedElementsAre;

constexpr std::string_view kUser = "import \"base.m\";\nentity User extends Base {}\n";

class Index : public Project {
 protected:
  Index() {
    write("base.m", "entity Base {}\n");
    write("user.m", kUser);
  }

  static auto lacks_the_file() { return ElementsAre(StartsWith("user.m 0:")); }
  static auto lacks_the_name() { return ElementsAre(StartsWith("user.m 1:20-1:24 ")); }
};

TEST_F(Index, WaitsInSilenceForAFileThatIsStillBeingFetched) {
  files.unfetched = {path("base.m")};
  start();
  open_from_disk("user.m");
  EXPECT_THAT(errors(), IsEmpty());
  const Json asked = send("workspace/symbol", {{"query", "Base"}});
  settle();
  EXPECT_TRUE(unanswered.contains(asked));
  files.unfetched.clear();
  EXPECT_THAT(await(asked).at("result"), SizeIs(1));
  EXPECT_THAT(errors(), IsEmpty());
  EXPECT_THAT(inbox["window/showMessage"], IsEmpty());
}

// With the system's events, and with the poll alone.
class IndexOnDisk : public Index, public testing::WithParamInterface<bool> {
 protected:
  IndexOnDisk() { files.sends_events = GetParam(); }
};
INSTANTIATE_TEST_SUITE_P(Events, IndexOnDisk, testing::Bool());

TEST_P(IndexOnDisk, FollowsAFileThatIsChangedDeletedMadeAndMoved) {
  start();
  EXPECT_THAT(errors(), IsEmpty());
  write("base.m", "entity Other {}\n");
  EXPECT_THAT(errors(), lacks_the_name());
  files.remove(path("base.m"));
  EXPECT_THAT(errors(), lacks_the_file());
  write("base.m", "entity Base {}\n");
  EXPECT_THAT(errors(), IsEmpty());
  files.make_folder(path("lib"));
  files.rename(path("base.m"), path("lib/base.m"));
  EXPECT_THAT(errors(), lacks_the_file());
  files.remove(path("user.m"));
  EXPECT_THAT(errors(), IsEmpty());
  EXPECT_THAT(symbols(), ElementsAre("Base"));
}

TEST_P(IndexOnDisk, FollowsASwitchOfBranchesWithNoFalseError) {
  share("workspace");
  const auto check_out = [this](const std::string& prefix) {
    files.remove(path("src"));
    for (int i = 0; i < 40; ++i) {
      std::string text = "entity " + prefix + std::to_string(i);
      text += " { next: " + prefix + std::to_string((i + 1) % 40) + "; }";
      write("src/d" + std::to_string(i % 5) + "/" + std::to_string(i) + ".m", text);
    }
  };
  check_out("Old");
  start();
  EXPECT_THAT(symbols("Old"), SizeIs(40));
  check_out("New");
  settle();
  EXPECT_THAT(symbols("Old"), IsEmpty());
  EXPECT_THAT(symbols("New"), SizeIs(40));
  EXPECT_THAT(inbox["textDocument/publishDiagnostics"], IsEmpty());
}

TEST_P(IndexOnDisk, HonoursGitignoreAsItChanges) {
  write("out/made.m", "entity Made extends Nothing {}");
  start();
  EXPECT_THAT(errors(), SizeIs(1));
  write(".gitignore", "out/\n");
  EXPECT_THAT(errors(), IsEmpty());
  EXPECT_THAT(symbols(), UnorderedElementsAre("Base", "User"));
  write(".gitignore", "user.m\n");
  EXPECT_THAT(errors(), SizeIs(1));
  EXPECT_THAT(symbols(), UnorderedElementsAre("Base", "Made"));
  files.remove(path(".gitignore"));
  settle();
  EXPECT_THAT(symbols(), SizeIs(3));
}

TEST_P(IndexOnDisk, FollowsAnIgnoredFileThatIsImported) {
  write(".gitignore", "out/\n");
  write("user.m", "import \"out/made.m\";\nentity User extends Made {}\n");
  start();
  EXPECT_THAT(errors(), lacks_the_file());
  write("out/made.m", "entity Made { its_own_error: Nothing; }");
  EXPECT_THAT(errors(), IsEmpty());
  write("out/made.m", "entity Other {}");
  EXPECT_THAT(errors(), lacks_the_name());
  files.remove(path("out"));
  EXPECT_THAT(errors(), lacks_the_file());
}

TEST_P(IndexOnDisk, LooksInTheImportRoots) {
  files.remove(path("base.m"));
  write("../one/base.m", "entity Base {}");
  start("vscode", {{"importRoots", {"../one/"}}});
  EXPECT_THAT(errors(), IsEmpty());
  notify("workspace/didChangeConfiguration",
         {{"settings", {{"inkling", {{"importRoots", {"../two"}}}}}}});
  EXPECT_THAT(errors(), lacks_the_file());
  write("../two/base.m", "entity Other {}");
  EXPECT_THAT(errors(), lacks_the_name());
}

TEST_F(Index, CountsABufferUntilItIsClosedUnsaved) {
  start();
  open("base.m", "entity Base {}\n");
  edit("base.m", "0:7-0:11", "Other");
  EXPECT_THAT(errors(), lacks_the_name());
  close("base.m");
  EXPECT_THAT(errors(), IsEmpty());

  open("user.m", "import \"new.m\";\nentity User extends Base {}\n");
  EXPECT_THAT(errors(), lacks_the_file());
  open("new.m", "entity Base {}");
  EXPECT_THAT(errors(), IsEmpty());
  close("new.m");
  EXPECT_THAT(errors(), lacks_the_file());
}

TEST_F(Index, ReportsAFileAgainOnceItIsClosed) {
  write("base.m", "");
  start();
  open_from_disk("user.m");
  EXPECT_THAT(errors(), lacks_the_name());
  close("user.m");
  EXPECT_THAT(errors(), lacks_the_name());
}

TEST_F(Index, TakesNoOldRevisionForTheFile) {
  start();
  open("git:" + uri("base.m").substr(5) + "?HEAD", "entity Older {}");
  EXPECT_THAT(errors(), IsEmpty());
  EXPECT_THAT(symbols(), UnorderedElementsAre("Base", "User"));
}

TEST_F(Index, StartsAgainForAChangedGrammar) {
  write("user.m", "entity User extends Base {}\n");
  start();
  EXPECT_THAT(errors(), SizeIs(1));
  share("folder");
  EXPECT_THAT(errors(), IsEmpty());
  write("model.inkling", kModelGrammar);
  EXPECT_THAT(errors(), SizeIs(1));
  files.remove(path("model.inkling"));
  EXPECT_THAT(errors(), IsEmpty());
  EXPECT_THAT(symbols(), IsEmpty());
}

TEST_F(Index, FollowsAPrelude) {
  write("model.inkling", "%prelude \"core.txt\"\n" + std::string(kModelGrammar));
  write("core.txt", "entity Thing {}");
  write("user.m", "entity User extends Thing {}\n");
  start();
  EXPECT_THAT(errors(), IsEmpty());
  write("core.txt", "entity Other {}");
  EXPECT_THAT(errors(), SizeIs(1));
}

TEST_F(Index, ReadsTheLanguagesThatALanguageShares) {
  share("workspace types");
  write("types.inkling", "%files \"*.ty\"\n%kind entity @class\nfile: NAME[def entity]*\n");
  write("all.ty", "Money");
  write("user.m", "entity User { wage: Money; age: Years; }\n");
  start();
  EXPECT_THAT(errors(), ElementsAre(HasSubstr("Years")));
}

TEST_F(Index, ReadsNoFileOfALanguageThatLinksNone) {
  write("model.inkling", "%files \"*.m\"\nfile: NAME[def variable]*\n");
  const auto reads_to_open = [this] {
    const int before = files.reads;
    start();
    open("a.m", "a");
    settle();
    stop();
    return files.reads - before;
  };
  const int alone = reads_to_open();
  for (int i = 0; i < 20; ++i) write(std::to_string(i) + ".m", "b");
  for (int i = 0; i < 20; ++i) write(std::to_string(i) + ".proto", "b");
  EXPECT_EQ(reads_to_open(), alone);
}

TEST_F(Index, SkipsWhatItCannotReadWithANotice) {
  write("binary.m", std::string("entity\0", 7));
  write("large.m", std::string(kMaxParsedBytes + 1, ' '));
  files.set_readable(path("base.m"), false);
  start();
  EXPECT_THAT(errors(), IsEmpty());
  ASSERT_THAT(inbox["window/showMessage"], SizeIs(1));
  EXPECT_THAT(take("window/showMessage")["message"].get<std::string>(),
              AllOf(HasSubstr("base.m is not indexed: permission denied"), HasSubstr("2 more")));
  files.set_readable(path("base.m"), true);
  settle();
  EXPECT_THAT(symbols(), UnorderedElementsAre("Base", "User"));
}

TEST_F(Index, ShowsADocumentOutsideTheWorkspaceTheFilesBesideIt) {
  share("folder");
  write("../far/a.m", "entity Near { its_own_error: Nothing; }");
  start();
  settle();
  open("../far/b.m", "entity B { x: Near; y: Far; }");
  EXPECT_THAT(errors(), ElementsAre(HasSubstr("'Far'")));
  for (const Json& each : inbox["textDocument/publishDiagnostics"]) {
    EXPECT_THAT(each.dump(), testing::Not(HasSubstr("'Near'")));
  }
}

TEST_F(Index, FollowsTheWorkspaceFolders) {
  write("../more/a.m", "entity A extends Nothing {}");
  start();
  settle();
  const Json more = Json::array({{{"uri", uri("../more")}, {"name", "more"}}});
  notify("workspace/didChangeWorkspaceFolders",
         {{"event", {{"added", more}, {"removed", Json::array()}}}});
  EXPECT_THAT(errors(), SizeIs(1));
  notify("workspace/didChangeWorkspaceFolders",
         {{"event", {{"added", Json::array()}, {"removed", more}}}});
  EXPECT_THAT(errors(), IsEmpty());
}

TEST_F(Index, ServesDocumentsWhileItIsBuiltAndCanBeCancelled) {
  share("workspace");
  start();
  open("a.m", "entity A { b: Late; c: A; }");
  settle();
  // The workers stop, with the new files on order.
  for (int i = 0; i < 40; ++i) write(std::to_string(i) + ".m", "enum E" + std::to_string(i) + ";");
  write("late.m", "entity Late {}");
  for (int tasks = 0; tasks < 10; ++tasks) {
    server->executor.is_stalled = true;
    pass(milliseconds(20));
    if (published[uri("a.m")].empty()) break;
    server->executor.is_stalled = false;
    server->executor.run_one();
  }
  const Json begin = take("$/progress");
  EXPECT_EQ(begin["token"], take("window/workDoneProgress/create")["token"]);
  EXPECT_EQ(begin["value"]["kind"], "begin");
  EXPECT_EQ(begin["value"]["message"], "0 of 41 files");

  const Clock::Time before = server->clock.time;
  EXPECT_THAT(places(ask_at("definition", "a.m", "0:23")), ElementsAre("a.m 0:7-0:8"));
  EXPECT_THAT(completions("a.m", "0:24"), testing::Contains("0:23-0:24 A"));
  EXPECT_EQ(server->clock.time, before);

  notify("window/workDoneProgress/cancel", {{"token", begin["token"]}});
  EXPECT_EQ(take("$/progress")["value"]["kind"], "end");
  server->executor.is_stalled = false;
  const int reads = files.reads;
  EXPECT_THAT(errors(), IsEmpty());
  EXPECT_LT(files.reads - reads, 5);

  const Json rename = about("a.m", {{"position", position("0:7")}, {"newName", "B"}});
  EXPECT_THAT(exchange("textDocument/rename", rename)["error"]["message"].get<std::string>(),
              HasSubstr("still being indexed"));
  settle();
  EXPECT_TRUE(exchange("textDocument/rename", rename).contains("result"));
  EXPECT_THAT(places(ask_at("definition", "a.m", "0:14")), ElementsAre("late.m 0:7-0:11"));
}

TEST_F(Index, DisturbsNoOtherFileForAnEditThatOffersTheSame) {
  write("user.m", "import \"base.m\";\nentity User extends Nothing {}\n");
  start();
  open_from_disk("base.m");
  settle();
  const int reads = files.reads;
  edit("base.m", "0:0-0:0", "// A comment.\n");
  EXPECT_THAT(errors(), SizeIs(1));
  EXPECT_EQ(files.reads, reads);
}

class RandomWork : public Project, public testing::WithParamInterface<unsigned> {
 protected:
  std::string any(const Lines& choices) { return choices[random_() % choices.size()]; }
  std::string any_folder() { return any({"", "", "p/", "q/", "p/r/"}); }
  std::string any_file() { return any_folder() + any({"a.m", "b.m", "c.m"}); }
  std::string any_name() { return any({"Ant", "Bee", "Cow", "Doe", "Eel"}); }

  std::string any_text() {
    std::string text;
    for (auto i = random_() % 3; i > 0; --i) text += "import \"" + any_file() + "\";\n";
    for (auto i = random_() % 3; i > 0; --i) {
      text += "entity " + any_name() + (random_() % 3 == 0 ? " extends " + any_name() : "") +
              " { x: " + any_name() + "; }\n";
    }
    return text + (random_() % 12 == 0 ? "entity {\n" : "");
  }

  bool exists(const std::string& name) const {
    return files.status(path(name)).kind != FileKind::kMissing;
  }

  void move(const std::string& from, const std::string& to) {
    if (exists(from) && !exists(to)) files.rename(path(from), path(to));
  }

  void act() {
    const std::string file = any_file();
    switch (random_() % 10) {
      case 0:
        return files.remove(path(random_() % 4 == 0 ? any({"p", "q", "p/r"}) : file));
      case 1:
        return move(file, any({"a.m", "b.m", "c.m"}));
      case 2:
        return move(any({"p", "q", "p/r"}), any({"p", "q"}));
      case 3:
        return write(".gitignore", any({"", "q/\n", "r/\n", "b.m\n"}));
      case 4:
        if (buffers_.erase(file) > 0) close(file);
        return;
      case 5:
      case 6:
        if (buffers_.contains(file)) return replace(file, buffers_[file] = any_text());
        return open(file, buffers_[file] = any_text());
      default:
        return write(file, any_text());
    }
  }

  // With no caret, which would hide an error.
  Lines errors_at_rest() {
    for (const auto& [file, text] : buffers_) notify("inkling/caret", about(file));
    return errors();
  }

  std::mt19937 random_{GetParam()};
  std::map<std::string, std::string> buffers_;
};
INSTANTIATE_TEST_SUITE_P(Seeds, RandomWork, testing::Range(0U, 12U));

TEST_P(RandomWork, GivesTheErrorsOfAFreshServer) {
  if (GetParam() % 3 > 0) share(GetParam() % 3 == 1 ? "folder" : "workspace");
  files.sends_events = GetParam() % 4 > 0;
  std::size_t seen = 0;
  start();
  for (int round = 0; round < 6; ++round) {
    for (int step = 0; step < 15; ++step) {
      act();
      pass(milliseconds(random_() % 3 == 0 ? random_() % 1200 : 0));
    }
    const Lines followed = errors_at_rest();
    seen += followed.size();
    stop();
    start();
    for (const auto& [file, text] : buffers_) open(file, text);
    ASSERT_EQ(followed, errors_at_rest()) << "round " << round;
  }
  EXPECT_GT(seen, 0);
}

}  // namespace
}  // namespace inkling::test
