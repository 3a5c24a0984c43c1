// inkling format: what it writes, and how. The layout itself is tested with the engine.
#include <random>
#include <string>
#include <tuple>
#include <vector>

#include "tests/cli/shell.h"

namespace inkling {
namespace {

using testing::HasSubstr;
using testing::Not;

class Format : public Shell {
 protected:
  Format() {
    write("job.inkling", R"g(%brackets "(" ")"
COMMENT: /#.*/ -> skip
file: step*
step: "do" step* "end" | NAME "=" value
value: NAME | NUMBER | STRING | "(" value ("," value)* ")"
)g");
  }

  // It grows by a third when it is formatted.
  void write_long_file(const std::string& name) const {
    run("yes 'x=1' | head -n 3000 >" + name + "; cp " + name + " before");
  }
};

TEST_F(Format, RewritesFilesAndFoldersAndLeavesTheRestUntouched) {
  write(".gitignore", "built/\n");
  for (const char* name : {"a.job", "é x/b.job", "built/c.job", "notes.txt"}) write(name, "x=1\n");
  write("good.job", "x = 1\n");
  const std::string look = "ls -il --time-style=full-iso good.job";
  const std::string before = output(look);

  const Outcome listed = run("inkling format --check .");
  EXPECT_EQ(std::tie(listed.exit_code, listed.out), std::tuple(1, "a.job\né x/b.job\n"));
  EXPECT_EQ(read("a.job"), "x=1\n");
  EXPECT_EQ(output("inkling format -j 2 . && inkling format --check --diff ."), "");
  EXPECT_EQ(output("cat a.job 'é x/b.job' built/c.job notes.txt"), "x = 1\nx = 1\nx=1\nx=1\n");
  EXPECT_EQ(output(look), before);
  EXPECT_EQ(output("ls -A 'é x'"), "b.job\n");
  EXPECT_THAT(refusal("inkling format notes.txt"), HasSubstr("no grammar claims notes.txt"));
}

TEST_F(Format, FiltersStandardInputByteForByte) {
  EXPECT_EQ(output(R"(printf '\357\273\277x="\033"\r\ny=2' | inkling format -g job -)"),
            "\xEF\xBB\xBFx = \"\x1B\"\r\ny = 2\r\n");
  EXPECT_EQ(output("echo 'x = 1' | inkling format -g job -"), "x = 1\n");
  EXPECT_EQ(run("echo x=1 | inkling format -g job --check -").out, "<stdin>\n");
}

TEST_F(Format, GoesOnAroundASyntaxErrorAndExitsWithOne) {
  write("a.job", "x=1\n\ny  =  =  2\n\nz=3\n");
  const Outcome outcome = run("inkling format a.job");
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_THAT(outcome.err, HasSubstr("a.job:3:7: error: "));
  EXPECT_EQ(read("a.job"), "x = 1\n\ny  =  =  2\n\nz = 3\n");
  EXPECT_EQ(output("echo 'let x=1 in unknown' | inkling format -g fun -"),
            "let x = 1 in unknown\n");
}

TEST_F(Format, KeepsPermissionsOwnerAndLinks) {
  write("real/a.job", "x=1\n");
  write("b.job", "x=1\n");
  write("c.job", "x   =   1\n");
  run("ln -s real/a.job link.job; ln b.job b2.job; ln c.job c2.job; chmod 751 real/a.job; "
      "chmod 640 b.job; chown 12:34 real/a.job");
  const std::string look = "stat -c '%N %a %u %g %h' *.job real/*";
  const std::string before = output(look);
  EXPECT_EQ(run("inkling format --diff link.job real b.job b2.job | grep +++").out,
            "+++ b/real/a.job\n+++ b/b.job\n");
  EXPECT_EQ(output("inkling format link.job b.job b2.job c.job; cat real/a.job b2.job c2.job"),
            "x = 1\nx = 1\nx = 1\n");
  EXPECT_EQ(output(look), before);
}

TEST_F(Format, LeavesAFileWholeIfItCannotBeWritten) {
  write("locked.job", "x=1\n");
  write("other.job", "x=1\n");
  EXPECT_EQ(refusal("chmod 444 locked.job; inkling format locked.job other.job"),
            "inkling: cannot write locked.job: it is read-only\n");
  EXPECT_EQ(read("locked.job") + read("other.job"), "x=1\nx = 1\n");

  // The limits, in blocks of 512 or 1,024 bytes, lie below the old size and below the new.
  for (const char* link : {"true", "ln a.job twin"}) {
    for (const char* blocks : {"8", "16", "28"}) {
      write_long_file("a.job");
      const Outcome outcome = run(std::string("rm -f twin; ") + link + "; ulimit -f " + blocks +
                                  "; inkling format a.job");
      if (outcome.exit_code == 0 && blocks == std::string("28")) continue;
      EXPECT_EQ(outcome.err, "inkling: cannot write a.job: file too large\n");
      EXPECT_EQ(output("cmp a.job before; ls -A | grep -c inkling"), "1\n");
    }
  }
  // A file that shrinks is half overwritten by then.
  run("yes 'x = 1   ' | head -n 3000 >a.job; cp a.job before");
  EXPECT_THAT(refusal("ulimit -f 8; inkling format a.job"), HasSubstr("file too large\n"));
  EXPECT_EQ(output("cmp a.job before"), "");
}

TEST_F(Format, DiffsApplyToGiveTheSameText) {
  const std::vector<std::string> lines = {"x = 1", "x = 1", "x = 1", "x = 1",        "y = (1, 2)",
                                          "x=1",   "",      "  ",    "do\nz=2\nend", "# \x1B[1m  "};
  const std::vector<std::string> names = {"plain", "é x", "quo\"te", "tab\t", "back\\slash"};
  std::mt19937 random(16);
  for (std::size_t file = 0; file < 40; ++file) {
    std::string text = file % 7 == 6 ? "\xEF\xBB\xBF" : "";
    for (std::size_t count = random() % 40; count > 0; --count) {
      text += lines[random() % lines.size()] + (file % 3 == 2 ? "\r\n" : "\n");
    }
    if (file % 2 == 1) text += "last=1";
    write("old/" + names[file % names.size()] + std::to_string(file) + ".job", text);
  }
  run("cd old; inkling format --diff . >../changes; cd ..; for copy in new git patch; do "
      "cp -r old $copy; done; inkling format new");
  EXPECT_NE(run("diff -r old new").exit_code, 0);
  EXPECT_EQ(output("cd git; git init -q; git apply --whitespace=nowarn ../changes; rm -rf .git; "
                   "diff -r . ../new"),
            "");
  EXPECT_EQ(output("cd patch; patch -s -p1 --binary --no-backup-if-mismatch -F0 <../changes; "
                   "diff -r . ../new"),
            "");
  EXPECT_THAT(run("inkling format --diff --color always old").out, Not(HasSubstr("# \x1B")));
}

TEST_F(Format, DiffsHaveThreeLinesOfContext) {
  write("a.job", "a=1\nb = 1\nc = 1\nd = 1\ne = 1\nf = 1\ng = 1\nh = 1\n\n\n\n\ni = 1");
  const Outcome outcome = run("inkling format --diff ./a.job");
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_THAT(outcome.out, testing::StartsWith("--- a/a.job\n+++ b/a.job\n@@ -1,4 +1,4 @@\n"
                                               "-a=1\n+a = 1\n b = 1\n c = 1\n d = 1\n@@ -"));
  EXPECT_THAT(outcome.out, HasSubstr("-i = 1\n\\ No newline at end of file\n+i = 1\n"));
}

TEST_F(Format, IndentsAsEditorconfigSays) {
  const auto margin_with = [&](const std::string& config, const std::string& file) {
    write(".editorconfig", "root = true\n" + config);
    write(file, "do\n   x = 1\nend\n");
    return output("inkling format '" + file + "'; sed -n 's/x.*/|/p' '" + file + "'");
  };
  const std::vector<std::tuple<std::string, std::string, bool>> sections = {
      {"*", "a/b.job", true},
      {"*.{job,txt}", "a/b.job", true},
      {"a/*.job", "a/b.job", true},
      {"/b.job", "a/b.job", false},
      {"b/*.job", "a/b/c.job", false},
      {"a/**.job", "a/b/c.job", true},
      {"a/**/b.job", "a/b.job", true},
      {"[!b].job", "b.job", false},
      {"v{8..120}.job", "v99.job", true},
      {"v{8..120}.job", "v121.job", false},
      {"{a}.job", "{a}.job", true},
      {"{a}.job", "a.job", false},
      {"\\*.job", "a.job", false},
      {"{a,{b,c}}.job", "c.job", true}};
  for (const auto& [section, file, covers] : sections) {
    EXPECT_EQ(margin_with("[" + section + "]\nindent_size = 1\n", file), covers ? " |\n" : "   |\n")
        << section << " " << file;
  }
  const std::vector<std::pair<std::string, std::string>> settings = {
      {"Indent_Style = TAB\r\n", "\t"},
      {"indent_style = space\n", "   "},
      {"indent_size = tab\ntab_width = 2\n", "  "},
      {"indent_size = 1\n; indent_size = 5\n[*.job]\nindent_size = 2\n", "  "},
      {"indent_size = 1\n[*.job]\nindent_size = unset\n", "   "},
      {"indent_size = 99999999999999999999\n", "   "}};
  for (const auto& [setting, margin] : settings) {
    EXPECT_EQ(margin_with("[*]\n" + setting, "a.job"), margin + "|\n") << setting;
  }
  write("near/.editorconfig", "\xEF\xBB\xBF[*]\nindent_size = 2\n");
  write("apart/.editorconfig", "root=true\n");
  EXPECT_EQ(margin_with("[*]\nindent_size = 1\n", "near/a.job"), "  |\n");
  EXPECT_EQ(margin_with("[*]\nindent_size = 1\n", "apart/a.job"), "   |\n");
  write("job.inkling", read("job.inkling") + "%format indent 5\n");
  EXPECT_EQ(margin_with("[*]\nindent_size = 1\n", "a.job"), "     |\n");
}

}  // namespace
}  // namespace inkling
