// What the exports do in VS Code, a browser and vscode-textmate is tested in tests/export.
#include "tests/cli/shell.h"

namespace inkling {
namespace {

using testing::HasSubstr;

class Export : public Shell {
 protected:
  Export() { write_list_grammar(); }

  // A kit with just enough in it, and the start of a command that uses it.
  std::string with_kit() const {
    write("kit/extension/manifest.json", R"({"engines": {"vscode": "*"}, "contributes": {
        "languages": [{"id": "{{language}}"}], "commands": [{"command": "{{id}}.go"}]}})");
    for (const std::string name :
         {"extension/extension.js", "extension/web.js", "extension/notices.txt", "bin/inkling.js",
          "lib/inkling.wasm", "notices/copyright", "playground/index.html"}) {
      write("kit/" + name, "the kit's " + name);
    }
    return "INKLING_EXPORT_KIT=kit inkling export ";
  }
};

TEST_F(Export, TextMateKeepsTheLongestMatch) {
  write("my lïst.inkling",
        "%files \"*.a\" \"Afile\" \"b/*\"\n%strict\n%specials \"in\"\nW: /[a-z]+/\n");
  const std::string grammar = output("inkling export textmate 'my lïst.inkling'");
  EXPECT_THAT(grammar, HasSubstr(R"x("match": "in(?![a-z])")x"));
  EXPECT_THAT(grammar, HasSubstr(R"("name": "keyword.control.my-l-st")"));
  EXPECT_THAT(grammar, HasSubstr("\"a\",\n    \"Afile\"\n"));
}

TEST_F(Export, TextMateWarnsAtTheRuleThatItCannotSay) {
  write("a.inkling", "%brackets \"(\" \")\"\nWRAP: /;+/ -> inside(\"(\")\n");
  const Outcome outcome = run("inkling export textmate a.inkling");
  EXPECT_EQ(outcome.exit_code, 0);
  EXPECT_THAT(outcome.err, HasSubstr("a.inkling:2:1: warning: TextMate does not know which"));
  EXPECT_THAT(outcome.out, HasSubstr("source.a"));
}

TEST_F(Export, OverwritesOnlyByForceAndNeverTheGrammar) {
  write("out.json", "mine");
  EXPECT_THAT(refusal("inkling export textmate list -o ."),
              testing::ContainsRegex("[^ ] is a folder"));
  EXPECT_THAT(refusal("inkling export textmate list -o out.json"), HasSubstr("--force"));
  EXPECT_EQ(read("out.json"), "mine");
  output("inkling export textmate list -o out.json --force");
  EXPECT_EQ(read("out.json"), output("inkling export textmate list"));
  EXPECT_THAT(refusal("inkling export textmate list -o list.inkling --force"),
              HasSubstr("a part of the grammar"));
  EXPECT_THAT(refusal("inkling export textmate list -o . --force"), HasSubstr("is a folder"));
}

TEST_F(Export, AnExtensionHasItsOwnIdsAndEveryFileOfTheGrammar) {
  write("lang/my/my.inkling", "%include \"../../lang/shared é.inkling\"\n%files \"*.a\" \"x/*\"\n");
  write("lang/shared é.inkling", "%specials \"far\"\n");
  EXPECT_EQ(output(with_kit() + "vscode lang/my/my.inkling -o out/my.vsix --publisher me " +
                   "--version 1.2.3 --title '<\"{{id}}&'"),
            "Wrote out/my.vsix: me.my 1.2.3\n");
  const std::string archive = read("out/my.vsix");
  for (const char* part :
       {"extension/grammar/lang/my/my.inkling%include", "grammar/lang/shared é.inkling%specials",
        "extension/server/lib/inkling.wasmthe kit's", R"("command": "me.my.go")", R"("**/x/*")",
        R"("displayName": "<\"{{id}}&")", "<DisplayName>&#60;&#34;{{id}}&#38;<"}) {
    EXPECT_NE(archive.find(part), std::string::npos) << part;
  }
}

TEST_F(Export, AnExtensionIsRefusedWhereItWouldNotWork) {
  const std::string command = with_kit() + "vscode -o a.vsix ";
  write("A.g4", "grammar A; a: 'a';");
  output("echo \"%include \\\"$PWD/list.inkling\\\"\" > far.inkling");
  EXPECT_THAT(refusal(command + "A.g4"), HasSubstr("--files"));
  EXPECT_THAT(refusal(command + "far.inkling"), HasSubstr("relative paths"));
  EXPECT_THAT(refusal(command + "list --name 'My List'"), HasSubstr("such as my-list"));
  EXPECT_THAT(refusal(command + "list --name inkling"), HasSubstr("reserved"));
  EXPECT_THAT(refusal(command + "list --version 1.02.3"), HasSubstr("three numbers"));
  EXPECT_THAT(refusal("INKLING_EXPORT_KIT=. inkling export vscode list -o a.vsix"),
              HasSubstr("scripts/export-kit"));
  EXPECT_EQ(read("a.vsix"), "");
}

TEST_F(Export, ASiteIsWrittenWholeOrNotAtAll) {
  const std::string command = with_kit() + "web top.inkling -o site";
  write("top.inkling", "%include \"list.inkling\"\n/// A `<b>` <i>\nitem: \"new\"\n");
  write("site/reference.html", "mine");
  write("site/CNAME", "kept");
  EXPECT_THAT(refusal(command), HasSubstr("site/reference.html exists"));
  EXPECT_EQ(read("site/index.html"), "");
  output(command + " --force");
  EXPECT_EQ(read("site/CNAME"), "kept");
  EXPECT_THAT(read("site/examples.json"), HasSubstr(R"("name":"list.inkling")"));
  const std::string page = read("site/reference.html");
  EXPECT_THAT(page, HasSubstr("<h3>item</h3>\n<p>A <code>&#60;b&#62;</code> &#60;i&#62;</p>"));
  EXPECT_EQ(page.find("<h3>item"), page.rfind("<h3>item")) << "the replaced rule is there too";
}

TEST_F(Export, RefusesABadCallOrGrammar) {
  write("bad.inkling", "a: b\n");
  EXPECT_THAT(refusal("inkling export textmate bad.inkling"), HasSubstr("has errors"));
  EXPECT_THAT(refusal("inkling export"), HasSubstr("what to export"));
}

}  // namespace
}  // namespace inkling
