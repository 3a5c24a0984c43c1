// What names mean across files, and which files a change affects.
#include <gmock/gmock.h>

#include "tests/core/project/project.h"

namespace inkling::project_test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

TEST(Imports, BringInTopLevelNames) {
  Project project(importing(), {{"a.m", R"(import "b"; show B.c.x; show C; show Text;)"},
                                {"b.m", R"(import "c.m"; entity B { c: C; })"},
                                {"c.m", "entity C { x: Text; }"}});
  EXPECT_EQ(project.uses("a.m"), "B>b.m c>b.m x>c.m C! Text!");
  EXPECT_TRUE(project.check.may_have_problems("/w/a.m"));
  EXPECT_FALSE(project.check.may_have_problems("/w/b.m"));
}

TEST(Imports, OfAnotherKindAreAnErrorThatNamesIt) {
  std::string far;
  for (int count = 0; count < 400; ++count) far += "entity E" + std::to_string(count) + " {}";
  Project project(importing(), {{"a.m", R"(import "b"; entity A extends c {})"},
                                {"b.m", far + "export const c;"}});
  EXPECT_THAT(project.errors("a.m"), ElementsAre(HasSubstr("'c'")));
}

TEST(Imports, FindANewFileThatAnotherImportFoundFirst) {
  Project project(importing(), {{"a.m", R"(import "late"; show L;)"}});
  project.texts["/w/late.m"] = "";
  project.write("b.m", R"(import "late";)");
  project.write("late.m", "entity L {}");
  EXPECT_EQ(project.uses("a.m"), "L>late.m");
}

TEST(Imports, AreSoughtUpwardAndThenInTheRoots) {
  Project project(importing(),
                  {{"x/y/a.m", R"(import "b"; import "c"; import "d"; show B; show C; show D;)"},
                   {"x/y/e.m", R"(import "./b"; import "../b"; import "o";)"},
                   {"x/b.m", "entity B {}"},
                   {"b.m", "entity B {}"},
                   {"c.m", "entity C {}"},
                   {"/lib/c.m", "entity C {}"},
                   {"/lib/d.m", "entity D {}"},
                   {"/o.m", ""}});
  EXPECT_EQ(project.uses("x/y/a.m"), "B>x/b.m C>c.m D>/lib/d.m");
  EXPECT_THAT(project.errors("x/y/e.m"), ElementsAre(HasSubstr("'./b'"), HasSubstr("'o'")));
}

TEST(Imports, FollowPatterns) {
  Project project(model_with(R"(%imports "src/{}/init.m")"),
                  {{"a.m", R"(import "b"; show B;)"}, {"src/b/init.m", "entity B {}"}});
  EXPECT_EQ(project.uses("a.m"), "B>src/b/init.m");
}

TEST(Imports, AMissingOneIsOneError) {
  Project project(importing(),
                  {{"a.m", R"(import "gone"; entity A {} show X; show Y.z; show A.q;)"},
                   {"b.m", R"(from "gone" import X; show X.y; show Z;)"}});
  EXPECT_THAT(project.errors("a.m"), ElementsAre("cannot find the file of the import 'gone'"));
  EXPECT_THAT(project.errors("b.m"), ElementsAre(HasSubstr("'gone'"), HasSubstr("'Z'")));
}

TEST(Imports, OfABrokenOrUnreadFileAreSilent) {
  Project project(importing(), {{"a.m", R"(import "b"; show Lost; show Never;)"},
                                {"b.m", "entity B {} entiti Lost {}"}});
  EXPECT_THAT(project.errors("a.m"), ElementsAre(HasSubstr("'Never'")));
  project.index.put("/w/b.m", nullptr);
  EXPECT_THAT(project.errors("a.m"), IsEmpty());
  Document alone = documents::open(importing(), project.texts["/w/a.m"]);
  EXPECT_THAT(find_problems(*alone.snapshot()), IsEmpty());
}

TEST(Imports, SelectAndRename) {
  Project project(
      importing(),
      {{"a.m",
        R"(from "b" import B, C as D, E; import "b" as b; show B; show C; show D.x; show b.C;)"},
       {"b.m", "entity B {} entity C { x: Text; }"}});
  EXPECT_EQ(project.uses("a.m"), "B>b.m C>b.m E! B>b.m C! D> x>b.m b> C>b.m");
  EXPECT_THAT(project.errors("a.m").front(), HasSubstr("'E' in 'b.m'"));
}

TEST(Imports, InAScopeStayThere) {
  Project project(importing(),
                  {{"a.m", R"(do { import "b"; show B; } show B;)"}, {"b.m", "entity B {}"}});
  EXPECT_EQ(project.uses("a.m"), "B>b.m B!");
}

TEST(Exports, PassNamesOn) {
  Project project(
      importing(),
      {{"a.m", R"(import "b"; import "b" as b; show C; show D; show E; show F; show b.C;)"},
       {"b.m", R"(public import "c"; import "d"; relay "e" E;)"},
       {"c.m", R"(public import "a"; entity C {})"},
       {"d.m", "entity D {}"},
       {"e.m", "entity E {} entity F {}"}});
  EXPECT_EQ(project.uses("a.m"), "C>c.m D! E>e.m F! b> C>c.m");
}

TEST(Exports, AKeywordSpeaksOfTheNextName) {
  Project project(
      importing(),
      {{"a.m", R"(import "b"; show P; show Q; show x; show y;)"},
       {"b.m", "private entity P {} entity Q {} export const x; const y; show P; show y;"}});
  EXPECT_EQ(project.uses("a.m"), "P! Q>b.m x>b.m y!");
  EXPECT_EQ(project.uses("b.m"), "P> y>");
}

TEST(Cycles, End) {
  Project project(importing(),
                  {{"a.m", R"(import "b"; entity A extends B { a: Text; } show A.b; show A.c;)"},
                   {"b.m", R"(import "a"; entity B extends A { b: Text; } show B.a;)"}});
  EXPECT_EQ(project.uses("a.m"), "B>b.m Text$ A> b>b.m A> c!");
  EXPECT_THAT(project.errors("a.m"), ElementsAre(HasSubstr("'c'")));
  EXPECT_THAT(project.errors("b.m"), ElementsAre(HasSubstr("inheritance cycle")));
}

TEST(Cycles, ALongChainOfFilesNeedsNoDeepStack) {
  Files files = {{"0.m", "entity E {}"}};
  for (int at = 1; at <= 300; ++at) {
    files[std::to_string(at) + ".m"] = "relay \"" + std::to_string(at - 1) + "\" E; show E;";
  }
  EXPECT_EQ(Project(importing(), files).uses("300.m"), "E>0.m E>0.m");
}

TEST(Packages, MergeAcrossImports) {
  Project project(
      importing(),
      {{"a.m",
        R"(package x.y; import "b"; import "c"; show B; show z.C; show x.z.C; show C; show D;)"},
       {"b.m", "package x.y; entity B {}"},
       {"c.m", "package x.z; entity C {}"},
       {"d.m", "package x.y; entity D {}"}});
  EXPECT_EQ(project.uses("a.m"), "B>b.m z>c.m C>c.m x> z>c.m C>c.m C! D!");
}

TEST(Sharing, NeedsNoImport) {
  const Files files = {{"a.m", "module m { show B; } open n; show C; show m.B.e; show D; show P;"},
                       {"b.m", "module m { entity B {} } private entity P {}"},
                       {"c.m", "module n { entity C {} } open m; extend B { e: Text; }"},
                       {"sub/d.m", "entity D {}"},
                       {"/lib/e.m", "entity P {}"}};
  EXPECT_EQ(Project(sharing(), files).uses("a.m"), "B>b.m n>c.m C>c.m m> B>b.m e>c.m D>sub/d.m P!");
  EXPECT_THAT(Project(model_with("%share folder"), files).uses("a.m"),
              HasSubstr("C>c.m m> B>b.m e>c.m D! P!"));
}

TEST(Sharing, IsSilentUntilTheIndexIsComplete) {
  Project project(sharing(), {{"a.m", "show B;"}});
  project.index.set_complete(false);
  EXPECT_EQ(project.uses("a.m"), "B?");
  project.index.take_affected();
  project.index.set_complete(true);
  EXPECT_THAT(project.index.take_affected(), ElementsAre("/w/a.m"));
}

TEST(Sharing, MatchesTheKindsOfAnotherLanguageByName) {
  const LanguagePtr form = documents::language_of(R"g(
%language form
%share folder m
%kind label @string
%kind property
%kind entity @struct ignorecase
file: ("form" NAME[def label] NAME[ref entity] ("{" NAME[member property]* "}")[within])*
)g");
  Project project(importing(),
                  {{"a.form", "form f B { x y } form g c {}"},
                   {"b.m", "entity B { x: Text; } export const c;"}},
                  {{".form", form}});
  EXPECT_EQ(project.uses("a.form"), "B>b.m x>b.m y! c!");
  EXPECT_THAT(project.write("b.m", "entity B { y: Text; }"), ElementsAre("a.form"));
}

TEST(Preludes, ComeLastAndCanStandForAnImport) {
  Project project(
      model_with("%prelude \"p.m\"\n%prelude \"q.m\" for \"std\"",
                 {{"/g/p.m", "entity P { x: Text; } entity B {}"}, {"/g/q.m", "entity Q {}"}}),
      {{"a.m", R"(import "b"; show ▸P.x; show B; show Q;)"},
       {"b.m", R"(import "std"; entity B {} show Q;)"}});
  EXPECT_EQ(project.uses("a.m"), "P>/g/p.m x>/g/p.m B>b.m Q!");
  EXPECT_EQ(project.uses("b.m"), "Q>/g/q.m");
  EXPECT_THAT(project.renamed("R"), ElementsAre("'P' is part of the language's prelude."));
}

TEST(Changes, AffectOnlyThoseThatCouldTell) {
  Project project(importing(), {{"a.m", R"(import "b"; show B.c.x;)"},
                                {"b.m", R"(import "c"; entity B { c: C; })"},
                                {"c.m", "entity C { x: Text; }"},
                                {"d.m", "entity D {}"}});
  Document open = project.open("a.m");
  EXPECT_THAT(project.write("c.m", "\n\nentity C { x: Text; } show C.x;"), IsEmpty());
  EXPECT_EQ(name_at(*open.snapshot(), 21)->target->start, 13);
  EXPECT_THAT(project.write("c.m", "entity C { x: Text; } do { entity L {} }"), IsEmpty());
  EXPECT_THAT(project.write("c.m", "entity C { y: Text; }"), ElementsAre("a.m", "b.m"));
  open.recheck_names();
  open.advance(Deadline::never());
  EXPECT_EQ(find_problems(*open.snapshot()).size(), 1);
}

TEST(Changes, FollowFilesThatComeAndGo) {
  Project project(importing(), {{"x/a.m", R"(import "b"; show B;)"}, {"b.m", "entity B {}"}});
  EXPECT_THAT(project.write("x/b.m", ""), ElementsAre("x/a.m", "x/b.m"));
  EXPECT_EQ(project.uses("x/a.m"), "B!");
  EXPECT_THAT(project.erase("x/b.m"), ElementsAre("x/a.m"));
  EXPECT_EQ(project.uses("x/a.m"), "B>b.m");
  EXPECT_THAT(project.erase("b.m"), ElementsAre("x/a.m"));
  EXPECT_THAT(project.errors("x/a.m"), ElementsAre(HasSubstr("cannot find")));
}

TEST(Changes, AnImportedFileIsWanted) {
  Project project(importing(), {});
  project.texts["/lib/b.m"] = "entity B {}";
  project.write("a.m", R"(import "b"; show B;)");
  EXPECT_THAT(project.index.take_wanted(), ElementsAre("/lib/b.m"));
  EXPECT_EQ(project.uses("a.m"), "B?");
  EXPECT_THAT(project.write("/lib/b.m", "entity B {}"), ElementsAre("/lib/b.m", "a.m"));
  EXPECT_THAT(project.index.take_wanted(), IsEmpty());
}

TEST(Changes, AnUnsavedBufferCountsUntilItIsClosed) {
  Project project(importing(), {{"a.m", R"(import "b"; show B;)"}, {"b.m", "entity B {}"}});
  Document buffer = project.open("b.m");
  buffer.edit({7, 8}, "C");
  buffer.advance(Deadline::never());
  project.index.put("/w/b.m", summarize(*buffer.snapshot(), importing()));
  EXPECT_EQ(project.uses("a.m"), "B!");
  EXPECT_THAT(project.write("b.m", "entity B {}"), ElementsAre("a.m"));
  EXPECT_EQ(project.uses("a.m"), "B>b.m");
}

std::string mistake_in(const std::string& grammar) {
  const LoadResult result = load_language({"/t.inkling", grammar});
  return result.language ? "" : result.sources.problems.front().message;
}

TEST(FileMarks, MistakesAreNamed) {
  const std::string rule = "\nfile: NAME[def type] NAME[ref type] STRING[import]";
  EXPECT_EQ(mistake_in(rule), "");
  EXPECT_THAT(mistake_in("%imports \"a.x\"" + rule), HasSubstr("one {}"));
  EXPECT_THAT(mistake_in("%imports \"{}\"\nfile: NAME[def type]"),
              HasSubstr("needs a rule with an import"));
  EXPECT_THAT(mistake_in("%share foldr" + rule), HasSubstr("'folder'"));
  EXPECT_THAT(mistake_in("%share folder\nfile: NAME"), HasSubstr("needs names to share"));
  EXPECT_THAT(mistake_in("%prelude \"p\"" + rule), HasSubstr("cannot read the prelude 'p'"));
  EXPECT_THAT(mistake_in("file: STRING[from] NAME[def type]"), HasSubstr("needs a 'use'"));
  EXPECT_THAT(mistake_in("file: STRING[import, def type]"), HasSubstr("cannot stand beside"));
  EXPECT_THAT(mistake_in("file: STRING[import, private]"), HasSubstr("is for definitions"));
  EXPECT_THAT(mistake_in("file: NAME[def type] NAME[ref type, export]"),
              HasSubstr("needs 'use' or 'open'"));
  EXPECT_THAT(mistake_in("file: (\"a\" \"b\")+ (\"c\" | )[export, private]"),
              HasSubstr("cannot stand beside"));
}

}  // namespace
}  // namespace inkling::project_test
