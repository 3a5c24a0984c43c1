// check and names on folders, and with imports
#include "tests/cli/shell.h"

namespace inkling {
namespace {

using testing::HasSubstr;

class Folders : public Shell {
 protected:
  // The files that `check` finds an error in, each of which has one.
  std::string checked(const std::string& arguments) const {
    return run("inkling check " + arguments + " | sed -n 's/:1:.*error.*//p' | tr '\\n' ' '").out;
  }
};

TEST_F(Folders, HonourGitignoreAndSkipWhatNoGrammarClaims) {
  write(".git/a.json", "[");
  write(".gitignore",
        "# note\r\n/top.json\r\nbuild/\r\n*.gen.json\r\n!keep.gen.json\r\n{b}.json\r\n");
  write("é x/.gitignore", "deep/**\n!a.gen.json");
  for (const char* name :
       {"top.json", "b.json", "{b}.json", "notes.txt", "build/a.json", "a.gen.json",
        "keep.gen.json", "é x/top.json", "é x/a.gen.json", "é x/b.gen.json", "é x/deep/a.json"}) {
    write(name, "[");
  }
  run("ln -s .. 'é x/loop'");
  EXPECT_EQ(checked("."), "b.json keep.gen.json é x/a.gen.json é x/top.json ");
  EXPECT_EQ(checked("'é x/' build top.json"), "é x/a.gen.json é x/top.json build/a.json top.json ");
  EXPECT_THAT(refusal("inkling check -g zig ."), HasSubstr("a folder with no documents"));
}

TEST_F(Folders, SkipBinaryAndOversizedFilesWithANotice) {
  write("a.proto", R"(import "b.proto"; message A { B b = 1; })");
  write("b.proto", std::string("\x01\0", 2));
  run("yes // | head -c 17000000 >c.proto; mkfifo d.proto");
  const Outcome outcome = run("inkling check .");
  EXPECT_EQ(outcome.exit_code, 0);
  EXPECT_EQ(outcome.err,
            "inkling: skipped b.proto: it is binary, or not UTF-8\n"
            "inkling: skipped c.proto: it is larger than 16 MiB\n");
}

TEST_F(Folders, AnImportNamesOnlyARegularFileThatALanguageClaims) {
  write("a.proto", "import \"b.txt\";\nimport \"c.proto\";\nimport \"d.proto\";");
  write("b.txt", "");
  run("mkdir c.proto; mkfifo d.proto");
  EXPECT_EQ(run("inkling check a.proto | grep -c 'cannot find the file'").out, "3\n");
}

TEST_F(Folders, ImportRootsAreSearched) {
  write("src/a.proto", R"(import "b.proto"; message A { B b = 1; })");
  write("lib/b.proto", "message B {}");
  EXPECT_EQ(checked("src"), "src/a.proto ");
  EXPECT_THAT(output("inkling names -I lib src"), HasSubstr("-> lib/b.proto:1:9"));
  EXPECT_THAT(output("inkling names -g protobuf -I lib --format jsonl - <src/a.proto"),
              HasSubstr(R"("target":{"file":"lib/b.proto","start":8,"end":9})"));
  EXPECT_THAT(refusal("inkling check -I nowhere src"), HasSubstr("-I nowhere is not a folder"));
}

TEST_F(Folders, OneFileSeesThoseThatItSharesWith) {
  write("api/schema.graphql", "schema { query: Root } type Root { a(n: Int): Root }");
  write("api/more.graphql", "extend type Root { b: Int }");
  write("api/q.graphql", "{ a(n: 1) { b @skip(if: true) __typename c } }");
  const Outcome outcome = run("inkling check api/q.graphql | grep error:");
  EXPECT_EQ(outcome.out, "api/q.graphql:1:42: error: unknown field 'c' in 'a'\n");
  write("alone/q.graphql", "query ($a: Thing) { a { ... on B { c } } }");
  EXPECT_EQ(output("inkling check alone"), "");
}

TEST_F(Folders, AnyOwnGrammarComesBeforeTheBundledProtobuf) {
  write("tools/own.inkling", "%files \"*.proto\"\nfile: NUMBER");
  write("a.proto", "1");
  EXPECT_EQ(output("inkling check . a.proto"), "");
}

TEST_F(Folders, OutputDoesNotDependOnJobs) {
  for (int at = 0; at < 40; ++at) {
    const std::string next = std::to_string((at + 1) % 41);
    std::string text = "import \"m" + next + ".proto\"; ";
    text += "message M" + std::to_string(at) + " { M" + next + " a = 1; M7 b = 2; }";
    write("m" + std::to_string(at) + ".proto", text);
  }
  for (const std::string command : {"inkling check . -j ", "inkling names . -j "}) {
    const Outcome alone = run(command + "1");
    EXPECT_THAT(alone.out, HasSubstr("M7"));
    EXPECT_EQ(run(command + "8").out, alone.out);
  }
}

}  // namespace
}  // namespace inkling
