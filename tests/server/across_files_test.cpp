// What the editor can ask about names in other files.
#include <string>

#include "tests/server/project.h"

namespace inkling::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class AcrossFiles : public Project {
 protected:
  AcrossFiles() {
    write(
        "lib/party.m",
        "// Anyone at all.\nentity Party { name: Party; }\n// Says hello.\nfn greet(who, times)\n");
    write("buyer.m", "import \"lib/party.m\";\nentity Buyer extends Party {}\ncall greet(1, 2)\n");
    write("seller.m",
          "\xEF\xBB\xBFimport \"lib/party.m\"; enum É𝒳; entity Seller extends Party {}\r\n");
  }

  void start_on_buyer(const std::string& client = "vscode") {
    start(client);
    open_from_disk("buyer.m");
  }

  // Each is like "a.m@3 0:7-0:12 text", where 3 is the version.
  Lines edits_in(const Json& edit) const {
    Lines lines;
    for (const Json& each : edit.value("documentChanges", Json::array())) {
      const Json& document = each["textDocument"];
      const Json& version = document.at("version");
      for (const Json& change : each["edits"]) {
        lines.push_back(name_in_workspace(document["uri"]) +
                        (version.is_null() ? "" : "@" + version.dump()) + " " +
                        range_text(change["range"]) + " " + change["newText"].get<std::string>());
      }
    }
    return lines;
  }
  // The edits, or the refusal.
  Lines rename(const std::string& name, const std::string& at, const std::string& new_name) {
    const Json answer = exchange("textDocument/rename",
                                 about(name, {{"position", position(at)}, {"newName", new_name}}));
    if (answer.contains("error")) return {answer["error"]["message"].get<std::string>()};
    return edits_in(answer["result"]);
  }
  Lines edits_for_move(const std::string& from, const std::string& to) {
    const Json move = {{"oldUri", uri(from)}, {"newUri", uri(to)}};
    const Json edit = exchange("workspace/willRenameFiles", {{"files", {move}}}).at("result");
    return edit.is_null() ? Lines() : edits_in(edit);
  }
};

TEST_F(AcrossFiles, GoesToADefinitionAndToAnImportedFile) {
  start_on_buyer();
  EXPECT_THAT(places(ask_at("definition", "buyer.m", "1:22")), ElementsAre("lib/party.m 1:7-1:12"));
  EXPECT_THAT(places(ask_at("definition", "buyer.m", "0:12")), ElementsAre("lib/party.m 0:0-0:0"));
  const Json links = ask("documentLink", "buyer.m");
  ASSERT_EQ(links.size(), 1);
  EXPECT_EQ(links[0]["target"], uri("lib/party.m"));
  EXPECT_EQ(range_text(links[0]["range"]), "0:8-0:19");
}

TEST_F(AcrossFiles, SeesAnEditOfAnotherDocumentAtOnce) {
  start_on_buyer();
  open_from_disk("lib/party.m");
  settle();
  edit("lib/party.m", "0:0-0:0", "\n\n");
  EXPECT_THAT(places(ask_at("definition", "buyer.m", "1:22")), ElementsAre("lib/party.m 3:7-3:12"));
}

TEST_F(AcrossFiles, FindsReferencesButHighlightsOnlyItsOwn) {
  start_on_buyer();
  EXPECT_THAT(places(ask_at("references", "buyer.m", "1:22")),
              ElementsAre("buyer.m 1:21-1:26", "lib/party.m 1:7-1:12", "lib/party.m 1:21-1:26",
                          "seller.m 0:54-0:59"));
  EXPECT_EQ(ask_at("documentHighlight", "buyer.m", "1:22").size(), 1);
}

TEST_F(AcrossFiles, WalksAHierarchyThroughClosedFiles) {
  start_on_buyer();
  const auto step = [this](const std::string& way, const Json& item) {
    return exchange("typeHierarchy/" + way, {{"item", item}}).at("result");
  };
  const Json bases = step("supertypes", ask_at("prepareTypeHierarchy", "buyer.m", "1:8").at(0));
  ASSERT_THAT(places(bases), ElementsAre("lib/party.m 1:7-1:12"));
  const Json heirs = step("subtypes", bases[0]);
  ASSERT_THAT(places(heirs), ElementsAre("buyer.m 1:7-1:12", "seller.m 0:39-0:45"));
  EXPECT_EQ(step("supertypes", heirs[1]), bases);
}

TEST_F(AcrossFiles, ShowsWhatTheOtherFileSays) {
  start_on_buyer();
  EXPECT_EQ(ask_at("hover", "buyer.m", "1:22")["contents"]["value"],
            "`entity Party { name: Party; }` (entity) in party.m\n\nAnyone at all.");
  const Json help = ask_at("signatureHelp", "buyer.m", "2:14");
  EXPECT_EQ(help["signatures"][0]["label"], "greet(who, times)");
  EXPECT_EQ(help["signatures"][0]["documentation"], "Says hello.");
  EXPECT_EQ(help["activeParameter"], 1);
  const Json item = ask_at("completion", "buyer.m", "1:24")["items"].at(0);
  EXPECT_EQ(item["label"], "Party");
  EXPECT_FALSE(item.contains("documentation"));
}

TEST_F(AcrossFiles, ColoursFollowTheOtherFile) {
  start();
  open("a.m", "import \"kind.m\";\nentity A { x: Kind; }");
  write("kind.m", "entity Kind {}");
  settle();
  TokenArray array;
  update("a.m", array);
  EXPECT_THAT(tokens("a.m"), Contains("1:14+4 class"));
  update("a.m", array);
  inbox.clear();
  write("kind.m", "enum Kind;");
  take("workspace/semanticTokens/refresh");
  update("a.m", array);
  EXPECT_THAT(decoded({{"data", array.data}}), Contains("1:14+4 enum"));
}

TEST_F(AcrossFiles, FindsSymbolsByTheirLetters) {
  start();
  const Json found = exchange("workspace/symbol", {{"query", "slr"}}).at("result");
  ASSERT_EQ(found.size(), 1);
  EXPECT_EQ(found[0]["name"], "Seller");
  EXPECT_THAT(places(found[0]["location"]), ElementsAre("seller.m 0:39-0:45"));
  EXPECT_EQ(exchange("workspace/symbol", {{"query", "name"}})["result"][0]["containerName"],
            "Party");
}

TEST_F(AcrossFiles, CompletesThePathOfAnImport) {
  start();
  open("a.m", "import \"l\";\nimport \"lib/\";\n");
  settle();
  EXPECT_THAT(completions("a.m", "0:9"), ElementsAre("0:8-0:9 lib"));
  EXPECT_THAT(completions("a.m", "1:12", {{"triggerKind", 2}, {"triggerCharacter", "/"}}),
              ElementsAre("1:12-1:12 party.m"));
}

TEST_F(AcrossFiles, AddsAMissingImport) {
  start();
  open("a.m", "entity A extends Party {}\n");
  settle();
  const Json fix = ask("codeAction", "a.m", {{"range", range("0:18-0:18")}}).at(0);
  EXPECT_EQ(fix["title"], "Add 'import \"lib/party.m\";'");
  const Json insertion = fix["edit"]["changes"][uri("a.m")].at(0);

  const Json items = ask_at("completion", "a.m", "0:22")["items"];
  const Json& item = items.at(items.size() - 1);
  EXPECT_EQ(item.at("label"), "Party");
  EXPECT_EQ(item.at("additionalTextEdits"), Json::array({insertion}));

  edit("a.m", range_text(insertion["range"]), insertion["newText"]);
  EXPECT_THAT(errors(), IsEmpty());
}

TEST_F(AcrossFiles, MendsTheImportsOfAMovedFileOrFolder) {
  start_on_buyer();
  EXPECT_THAT(edits_for_move("lib/party.m", "lib/one.m"),
              ElementsAre("buyer.m@1 0:8-0:19 lib/one.m", "seller.m 0:8-0:19 lib/one.m"));
  EXPECT_THAT(edits_for_move("lib", "src"),
              ElementsAre("buyer.m@1 0:8-0:19 src/party.m", "seller.m 0:8-0:19 src/party.m"));
  EXPECT_THAT(edits_for_move("notes.txt", "old.txt"), IsEmpty());
}

TEST_F(AcrossFiles, RenamesInOpenAndClosedFilesWithVersions) {
  start_on_buyer();
  open_from_disk("lib/party.m");
  edit("lib/party.m", "0:0-1:0", "");
  EXPECT_THAT(rename("buyer.m", "1:22", "Person"),
              ElementsAre("buyer.m@1 1:21-1:26 Person", "lib/party.m@3 0:7-0:12 Person",
                          "lib/party.m@3 0:21-0:26 Person", "seller.m 0:54-0:59 Person"));
}

TEST_F(AcrossFiles, RefusesARenameThatClashesElsewhere) {
  start_on_buyer();
  EXPECT_THAT(rename("buyer.m", "1:22", "Seller"), ElementsAre(HasSubstr("seller.m")));
}

TEST_F(AcrossFiles, RefusesToRenameInAFileThatChangedUnnoticed) {
  files.sends_events = false;
  start_on_buyer();
  settle();
  write("seller.m", "\nimport \"lib/party.m\"; entity Seller extends Party {}");
  EXPECT_THAT(rename("buyer.m", "1:22", "Person"), ElementsAre(HasSubstr("changed")));
}

TEST_F(AcrossFiles, RefusesToRenameInAPreludeOrOutsideTheWorkspace) {
  write("model.inkling", "%prelude \"core.txt\"\n" + std::string(kModelGrammar));
  write("core.txt", "entity Thing {}");
  write("../far/far.m", "entity Far {}");
  write("../far/linked.m", "entity Linked {}");
  files.make_link(path("linked.m"), path("../far/linked.m"));
  start("vscode", {{"importRoots", {"../far"}}});
  open("a.m",
       "import \"far.m\"; import \"linked.m\";\nentity A { x: Thing;\ny: Far;\nz: Linked; }");
  EXPECT_THAT(places(ask_at("definition", "a.m", "1:15")), ElementsAre("core.txt 0:7-0:12"));
  EXPECT_THAT(rename("a.m", "1:15", "B"), ElementsAre(HasSubstr("prelude")));
  EXPECT_THAT(rename("a.m", "2:4", "B"), ElementsAre(HasSubstr("outside the workspace")));
  EXPECT_THAT(rename("a.m", "3:4", "B"), ElementsAre(HasSubstr("outside the workspace")));
}

TEST_F(AcrossFiles, RefusesToRenameWhereALinkOrAnIgnoredFolderHidesUses) {
  write(".gitignore", "vendor\n");
  write("vendor/far.m", "entity Far {}");
  write("real/near.m", "entity Near {}");
  files.make_link(path("near.m"), path("real/near.m"));
  write("b.m", "import \"near.m\"; entity B { x: Near; }");
  start("vscode");
  open("a.m", "import \"vendor/far.m\"; import \"real/near.m\";\nentity A { x: Far;\ny: Near; }");
  settle();
  EXPECT_THAT(rename("a.m", "1:15", "C"), ElementsAre(HasSubstr("only because it is imported")));
  EXPECT_THAT(rename("a.m", "2:4", "C"), ElementsAre(HasSubstr("through a link")));
}

TEST_F(AcrossFiles, CancelsASearchAndARename) {
  for (int i = 0; i < 50; ++i) {
    write(std::to_string(i) + ".m", "import \"lib/party.m\"; entity E extends Party {}");
  }
  start_on_buyer();
  settle();
  for (const char* method : {"textDocument/references", "textDocument/rename"}) {
    const Json id =
        send(method, about("buyer.m", {{"position", position("1:22")}, {"newName", "B"}}));
    notify("$/cancelRequest", {{"id", id}});
    EXPECT_EQ(await(id)["error"]["code"], -32800);
  }
  EXPECT_EQ(ask_at("references", "buyer.m", "1:22").size(), 54);
}

}  // namespace
}  // namespace inkling::test
