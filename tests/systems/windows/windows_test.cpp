// What is special to Windows, with the real program and the real disk.
#include <algorithm>
#include <filesystem>
#include <semaphore>

#include "protocol/uri.h"
#include "server/system/path.h"
#include "server/system/process.h"
#include "tests/server/project.h"
#include "tests/systems/windows/launch.h"

namespace inkling::test {
namespace {

namespace fs = std::filesystem;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;
using testing::StartsWith;
using windows::Handle;

std::string shouted(std::string text) {
  for (char& byte : text) byte = byte >= 'a' && byte <= 'z' ? static_cast<char>(byte - 32) : byte;
  return text;
}

int exit_code_of(const Handle& process) {
  if (::WaitForSingleObject(process.get(), 90'000) != WAIT_OBJECT_0) return -1;
  DWORD code = 0;
  ::GetExitCodeProcess(process.get(), &code);
  return static_cast<int>(code);
}

class Windows : public RealEditor {
 protected:
  std::string contents(const std::string& name) const {
    return local_files().read(path(name), SIZE_MAX).text.value_or("<unreadable>");
  }

  // The exit code, a colon, and all that it prints.
  std::string run(const Lines& arguments, const std::string& input = "") const {
    write("../in", input);
    const Handle in = windows::open_file(path("../in"), GENERIC_READ);
    const Handle out = windows::open_file(path("../out"), GENERIC_WRITE, 0, CREATE_ALWAYS);
    const int code = exit_code_of(
        Handle(launch_program(path(""), arguments, {in.get(), out.get(), out.get()}).hProcess));
    return std::to_string(code) + ":" + contents("../out");
  }
};

TEST_F(Windows, KeepsTheBytesOfItsStreams) {
  EXPECT_EQ(run({"highlight", "-g", "fun", "-"}, "a\r\nb\n\x1A c"), "0:a\r\nb\n\\x1A c");
  EXPECT_THAT(run({"--help"}), Not(HasSubstr("\r")));
}

TEST_F(Windows, TakesAnyCharacterInAnArgument) {
  EXPECT_THAT(run({"init", "茶ж"}), StartsWith("0:Wrote 茶ж.inkling"));
  write("𝒳 é.茶ж", "let = 1");
  EXPECT_THAT(run({"check", "𝒳 É.茶Ж"}), StartsWith("1:𝒳 É.茶Ж:1:"));
  launch({"--log-file", "𝒳ж.log"});
  start();
  EXPECT_EQ(local_files().status(path("𝒳ж.log")).kind, FileKind::kFile);
}

TEST_F(Windows, ExpandsWildcardsInTheNamesOfFiles) {
  for (const char* name : {"s[1]/b.fun", "s[1]/A.FUN", "s[1]/.c.fun", "t/d.fun"}) write(name, "(");
  const std::string found = run({"check", R"(s[1]*\*.fun)"});
  EXPECT_THAT(found, StartsWith(R"(1:s[1]\A.FUN:1:)"));
  EXPECT_THAT(found, HasSubstr(R"(s[1]\b.fun:1:)"));
  EXPECT_THAT(found, Not(testing::AnyOf(HasSubstr("c.fun"), HasSubstr("d.fun"))));
  EXPECT_THAT(run({"check", "*.fun"}), HasSubstr("cannot read *.fun: no such file"));
}

TEST_F(Windows, ReachesPastTwoHundredAndSixtyCharacters) {
  const std::string folder = std::string(200, 'a') + "/" + std::string(200, 'b');
  create_file(path(folder + "/a.fun"), "(");
  EXPECT_THAT(run({"check", "."}), StartsWith("1:" + folder + "/a.fun:1:"));
  for (std::string left = path(folder + "/a.fun"); left + "/" != path(""); left = folder_of(left)) {
    const std::wstring whole = windows::system_path(left);
    ASSERT_TRUE(::DeleteFileW(whole.c_str()) != 0 || ::RemoveDirectoryW(whole.c_str()) != 0);
  }
}

TEST_F(Windows, GivesAFileOneSpelling) {
  write("Lib/Main.X", "");
  const FileSystem& files = local_files();
  std::string written = shouted(path("lib/../lib/main.x"));
  std::ranges::replace(written, '/', '\\');
  for (const std::string& other : {written, R"(\\?\)" + written, std::string(R"(.\LIB\main.x)")}) {
    EXPECT_EQ(files.resolve(other, path("")), path("Lib/Main.X")) << other;
  }
  EXPECT_EQ(files.path_of(shouted(uri("lib/New.x"))), path("Lib/NEW.X"));
  EXPECT_EQ(files.real_path(path("LIB/MAIN.X")), path("Lib/Main.X"));
  const std::wstring in_short = windows::filled_text([&](wchar_t* text, DWORD size) {
    return ::GetShortPathNameW(windows::to_wide(path("Lib")).c_str(), text, size);
  });
  EXPECT_EQ(files.resolve(windows::to_utf8(in_short), path("")), path("Lib"));
}

TEST_F(Windows, SpellsAShareForTheSystem) {
  EXPECT_EQ(windows::system_path("//host/share/A"), LR"(\\?\UNC\host\share\A)");
  for (const wchar_t* given : {LR"(\\?\UNC\Host\Share\A)", LR"(\\HOST\SHARE\b\..\A\)"}) {
    EXPECT_EQ(windows::own_path(given), "//host/share/A");
  }
}

// Windows shares each drive with its administrators. scripts/test-systems has Wine do the same.
TEST_F(Windows, ServesAFolderOnAShare) {
  write("T.inkling", colouring("class"));
  const std::string share = "//127.0.0.1/" + path("").replace(1, 1, "$");
  if (local_files().status(share + "T.inkling").kind != FileKind::kFile) {
    GTEST_SKIP() << "this user cannot read " << share;
  }
  Json parameters = parameters_of("vscode");
  parameters["workspaceFolders"][0]["uri"] = path_to_uri(share);
  start_with(parameters);
  const std::string document = shouted(path_to_uri(share + "a.t"));
  open(document, "x");
  EXPECT_EQ(first_class(document), "class");
  write("T.inkling", colouring("enum"));
  await_first_class(document, "enum");
  write("T.inkling", "%wrong");
  receive_until([&] { return !published[path_to_uri(share + "T.inkling")].empty(); });
}

TEST_F(Windows, LinksFilesWhateverTheirCase) {
  write("Model.inkling", kModelGrammar);
  write("Lib/Party.M", "entity Party {}\n");
  const std::string buyer = "import \"lib/party.m\";\nentity Buyer extends Party {}\n";
  write("buyer.m", buyer);
  write("both.m", "import \"Lib/Party.M\"; import \"LIB/PARTY.m\"; entity B extends Party {}");
  EXPECT_EQ(run({"check", "BUYER.M", "both.m"}), "0:");

  start();
  const std::string document = shouted(uri("buyer.m"));
  open(document, buyer);
  // This waits for the index however long it takes, and a definition only briefly.
  exchange("workspace/symbol", {{"query", "Party"}});
  EXPECT_THAT(ask_at("definition", document, "1:22").dump(), HasSubstr(uri("Lib/Party.M")));
  EXPECT_THAT(diagnostics(document), IsEmpty());
  const Json rename = ask("rename", document, {{"position", position("1:22")}, {"newName", "P"}});
  Lines edited;
  for (const Json& each : rename.at("documentChanges")) {
    edited.push_back(each.at("textDocument").at("uri"));
  }
  EXPECT_THAT(edited, testing::UnorderedElementsAre(document, uri("Lib/Party.M"), uri("both.m")));
}

TEST_F(Windows, FollowsAnIncludeInAnotherCase) {
  write("t.inkling", "%include \"LIB\\\\part.inkling\"\n%include \"lib/PART.inkling\"\n");
  write("Lib/Part.inkling", colouring("class"));
  EXPECT_EQ(run({"check", "t.inkling"}), "0:");
  start();
  open("a.t", "x");
  EXPECT_EQ(first_class("a.t"), "class");
  open("Lib/Part.inkling", colouring("enum"));
  await_first_class("a.t", "enum");
}

TEST_F(Windows, FindsTheUsersGrammarsInAppData) {
  write("../config/inkling/t.inkling", colouring("event"));
  start();
  open("a.t", "x");
  EXPECT_EQ(first_class("a.t"), "event");
}

TEST_F(Windows, HearsOfChangesAndHoldsNoFolder) {
  write("a/deep/t.inkling", "");
  write("b/t.inkling", "");
  std::counting_semaphore woken(0);
  const auto events = local_files().open_events([&] { woken.release(); });
  ASSERT_TRUE(events->watch(path("a/deep")) && events->watch(path("B")));
  EXPECT_FALSE(events->watch(path("missing")));
  const auto await_event = [&](const FileEvent& wanted) {
    for (std::vector<FileEvent> taken; std::ranges::count(taken, wanted) == 0;) {
      ASSERT_TRUE(woken.try_acquire_for(kHang)) << wanted.path;
      taken = events->take();
      EXPECT_THAT(taken, Not(Contains(FileEvent{path("a/deep/t.inkling"), true})));
    }
  };
  write("a/deep/t.inkling", "new");
  await_event({path("a/deep/t.inkling"), false});
  events->unwatch(path("a/deep"));
  fs::remove(on_disk(path("a/deep/t.inkling")));
  fs::remove(on_disk(path("b/t.inkling")));
  await_event({path("B/t.inkling"), true});
  ASSERT_TRUE(events->watch(path("a/deep")));
  EXPECT_NO_THROW(fs::rename(on_disk(path("a")), on_disk(path("moved"))));
}

TEST_F(Windows, ConnectsToANamedPipe) {
  const std::string name = R"(\\.\pipe\inkling-é-)" + std::to_string(::GetCurrentProcessId());
  launch({"--pipe", name});
  EXPECT_EQ(server->wait(), 2);
  HANDLE pipe = ::CreateNamedPipeW(windows::to_wide(name).c_str(), PIPE_ACCESS_DUPLEX,
                                   PIPE_TYPE_BYTE, 1, 1 << 16, 1 << 16, 0, nullptr);
  launch({"--pipe=" + name});
  ::ConnectNamedPipe(pipe, nullptr);
  server->use_socket(HandleToLong(pipe));
  start();
  open("a.fun", "let x = 1 in x");
  EXPECT_EQ(first_class("a.fun"), "keyword");
}

TEST_F(Windows, LeavesWhenTheClientsProcessDies) {
  std::optional<Process> client(std::in_place, path(""), Lines());
  launch({"--clientProcessId=" + std::to_string(client->id())});
  start("bare");
  client.reset();
  EXPECT_EQ(server->wait(), 1);
}

TEST_F(Windows, ReplacesAFileThatIsLinkedOrHeld) {
  write("Plain", "old text");
  replace_file(path("PLAIN"), "new\r\n");
  EXPECT_EQ(contents("Plain"), "new\r\n");
  EXPECT_THAT(local_files().list(path("")),
              ElementsAre(testing::Field(&FolderEntry::path, path("Plain"))));
  {
    const Handle held(::CreateFileW(windows::system_path(path("Plain")).c_str(), GENERIC_READ,
                                    FILE_SHARE_READ | FILE_SHARE_WRITE, {}, OPEN_EXISTING, 0, {}));
    replace_file(path("Plain"), "a longer text");
    EXPECT_EQ(contents("Plain"), "a longer text");
  }
  fs::create_hard_link(on_disk(path("Plain")), on_disk(path("other")));
  replace_file(path("Plain"), "short");
  EXPECT_EQ(contents("other"), "short");
  EXPECT_EQ(local_files().list(path("")).size(), 2);

  const Handle locked(::CreateFileW(windows::system_path(path("Plain")).c_str(), GENERIC_READ,
                                    FILE_SHARE_READ, {}, OPEN_EXISTING, 0, {}));
  EXPECT_THAT([&] { replace_file(path("Plain"), ""); },
              testing::ThrowsMessage<std::runtime_error>(HasSubstr("another program has it open")));
  EXPECT_EQ(contents("Plain"), "short");
}

}  // namespace
}  // namespace inkling::test
