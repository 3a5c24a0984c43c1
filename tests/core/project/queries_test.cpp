// References, rename, symbols and imports, as an editor asks for them.
#include <gmock/gmock.h>

#include "core/analysis/visible_names.h"
#include "core/project/imports.h"
#include "tests/core/project/project.h"

namespace inkling::project_test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

std::vector<std::string> places_of(const std::vector<NameInfo>& names) {
  std::vector<std::string> places;
  places.reserve(names.size());
  for (const NameInfo& name : names) {
    places.push_back(Project::name_of(name.file) + "@" + std::to_string(name.range.start));
  }
  return places;
}

TEST(FileQueries, GivePlacesInOtherFiles) {
  Project project(importing(), {{"a.m", R"(import "b"; entity A extends ▸B {})"},
                                {"b.m", R"(import "c"; entity B extends C { x: Text; })"},
                                {"c.m", "entity C {}"},
                                {"d.m", R"(import "b"; entity D extends B {})"},
                                {"e.m", "entity B {} show B;"}});
  const Snapshot snapshot = project.at_caret();
  const Offset at = project.caret;
  EXPECT_THAT(places_of(find_definitions(snapshot, at)), ElementsAre("b.m@19"));
  EXPECT_THAT(places_of(find_supertypes(snapshot, at)), ElementsAre("c.m@7"));
  EXPECT_THAT(places_of(find_members(snapshot, at)), ElementsAre("b.m@33"));
  EXPECT_THAT(places_of(run_to_end(find_references_in_files(project.index, snapshot, at))),
              ElementsAre("a.m@29", "b.m@19", "d.m@29"));
  EXPECT_THAT(places_of(run_to_end(find_subtypes_in_files(project.index, snapshot, at))),
              ElementsAre("a.m@19", "d.m@19"));
  EXPECT_EQ(find_possible_users(project.index, snapshot, at).size(), 4);
  EXPECT_THAT(find_imports(snapshot), ElementsAre(ImportLink{{8, 9}, "/w/b.m"}));
}

std::vector<std::string> completed(const LanguagePtr& language, const Files& files) {
  Project project(language, files);
  std::vector<std::string> names;
  for (const VisibleName& name : find_visible_names(project.at_caret(), project.caret).names) {
    names.push_back(name.text + ">" + Project::name_of(name.target_file));
  }
  return names;
}

TEST(FileQueries, CompleteWhatOtherFilesOffer) {
  const std::string other = "entity Ba { x: Text; } private entity Bb {} module m { entity Bc {} }";
  EXPECT_THAT(
      completed(importing(), {{"a.m", R"(import "b"; entity Bo {} show B▸)"}, {"b.m", other}}),
      ElementsAre("Bo>", "Ba>b.m"));
  EXPECT_THAT(completed(importing(), {{"a.m", R"(from "b" import B▸)"}, {"b.m", other}}),
              ElementsAre("Ba>b.m"));
  EXPECT_THAT(completed(sharing(), {{"a.m", "show Ba.▸"}, {"b.m", other}}), ElementsAre("x>b.m"));
  EXPECT_THAT(completed(sharing(), {{"a.m", "module m { show B▸ }"}, {"b.m", other}}),
              ElementsAre("Bc>b.m", "Ba>b.m"));
  EXPECT_THAT(Project(sharing(), {{"a.m", "show Ordr;"}, {"b.m", "entity Order {}"}}).errors("a.m"),
              ElementsAre(HasSubstr("did you mean 'Order'")));
}

TEST(FileQueries, FindWorkspaceSymbols) {
  Project project(importing(),
                  {{"a.m", "package p; entity OldRecord {} entity Order { border: Text; }"},
                   {"b.m", "entity Ord {} do { entity Ordinal {} }"},
                   {"/lib/c.m", "entity Ordeal {}"}});
  std::vector<std::string> found;
  for (const WorkspaceSymbol& symbol :
       run_to_end(find_workspace_symbols(project.index, "oRd", 9))) {
    found.push_back(symbol.container + " " + symbol.text);
  }
  EXPECT_THAT(found, ElementsAre(" Ord", "p Order", "p.Order border", "p OldRecord"));
  EXPECT_EQ(run_to_end(find_workspace_symbols(project.index, "", 2)).size(), 2);
}

TEST(RenameInFiles, EditsEachUseAndNoAlias) {
  Project project(importing(), {{"a.m", R"(from "b" import B as C; show C;)"},
                                {"b.m", "entity ▸B {}"},
                                {"c.m", R"(import "b" as b; show b.B;)"},
                                {"d.m", "entity B {} show B; show"}});
  EXPECT_THAT(project.renamed("N"),
              ElementsAre(R"(a.m: from "b" import N as C; show C;)", "b.m: entity N {}",
                          R"(c.m: import "b" as b; show b.N;)"));
  project.write("a.m", R"(from "b" import B as C; show ▸C;)");
  EXPECT_THAT(project.renamed("N"), ElementsAre(R"(a.m: from "b" import B as N; show N;)"));
}

TEST(RenameInFiles, JoinsMergedDefinitionsThatSomeFileSeesTogether) {
  Project project(importing(), {{"a.m", "module ▸m {}"},
                                {"b.m", "module m {}"},
                                {"c.m", R"(import "a"; import "b"; open m;)"},
                                {"d.m", "module m {}"}});
  EXPECT_THAT(project.renamed("n"),
              ElementsAre("a.m: module n {}", "b.m: module n {}", HasSubstr("open n;")));
  EXPECT_THAT(Project(importing(), {{"a.m", "package ▸p;"}, {"b.m", "package p.q;"}}).renamed("n"),
              ElementsAre("a.m: package n;", "b.m: package n.q;"));
}

TEST(RenameInFiles, RefusesWithAReason) {
  const auto refusal = [](const std::string& other, const std::string& name,
                          const std::string& at = "b.m") {
    return Project(importing(), {{"a.m", "entity ▸A {}"}, {at, "import \"/w/a\";\n" + other}})
        .renamed(name);
  };
  EXPECT_THAT(refusal("show A;", "entity"), ElementsAre("'entity' is a keyword."));
  EXPECT_THAT(refusal("show A;", "x y"), ElementsAre(HasSubstr("not a valid name")));
  EXPECT_THAT(
      refusal("do { entity N {} show A; }", "N"),
      ElementsAre(
          "The use of 'A' on line 2 of 'b.m' would be captured by the 'N' on line 2 of 'b.m'."));
  EXPECT_THAT(refusal("entity N {}", "N"),
              ElementsAre("'N' is already defined on line 2 of 'b.m'."));
  EXPECT_THAT(refusal("entity E { t: Text; }", "Text"),
              ElementsAre(HasSubstr("would be captured")));
  EXPECT_THAT(refusal("shw A;", "N"), ElementsAre(HasSubstr("'b.m' has syntax errors")));
  EXPECT_THAT(refusal("show A;", "N", "/lib/b.m"), ElementsAre(HasSubstr("outside the workspace")));
  EXPECT_THAT(refusal(R"(import "gone" as g; show g.A;)", "N"),
              ElementsAre(HasSubstr("not known whether")));

  Project project(sharing(), {{"a.m", "entity ▸A {}"}, {"b.m", "show A;"}, {"c.m", "entity C {}"}});
  EXPECT_THAT(project.renamed("C"), ElementsAre(HasSubstr("already defined on line 1 of 'c.m'")));
  EXPECT_THAT(rename_symbol(project.at_caret(), project.caret, "N").refusal,
              testing::Ne(std::nullopt));
  project.texts["/w/b.m"] = " show A;";
  EXPECT_THAT(project.renamed("N"), ElementsAre(HasSubstr("has changed")));
  project.index.set_complete(false);
  EXPECT_THAT(project.renamed("N"), ElementsAre(HasSubstr("still being indexed")));
}

std::vector<std::string> paths_after(const std::string& text,
                                     const LanguagePtr& language = importing()) {
  Project project(language, {{"x/a.m", text}, {"x/b.m", ""}, {"x/y/c.m", ""}, {"/lib/big.m", ""}});
  const auto paths = complete_import_path(project.index, project.at_caret(), project.caret);
  if (!paths) return {"no import"};
  std::vector<std::string> choices;
  for (const auto& [name, is_folder] : paths->choices)
    choices.push_back(name + (is_folder ? "/" : ""));
  return choices;
}

const LanguagePtr& dotted() {
  static const LanguagePtr language = documents::language_of(R"g(
%files "*.m"
file: ("import" (NAME ("." NAME)*)[import] ";" | "def" NAME[def type] | "use" NAME[ref type])*
)g");
  return language;
}

TEST(ImportPaths, AreCompleted) {
  EXPECT_THAT(paths_after(R"(import "▸";)"), ElementsAre("b.m", "big.m", "x/", "y/"));
  EXPECT_THAT(paths_after(R"(import "b"; import "x/y/▸)"), ElementsAre("c"));
  EXPECT_THAT(paths_after(R"(import "./B▸";)"), ElementsAre("b.m"));
  EXPECT_THAT(paths_after("show ▸"), ElementsAre("no import"));
  EXPECT_THAT(paths_after("import x.y.▸", dotted()), ElementsAre("c"));
}

std::vector<std::string> mended_by(const std::vector<ImportOffer>& offers,
                                   const std::string& text) {
  std::vector<std::string> texts;
  texts.reserve(offers.size());
  for (const ImportOffer& offer : offers) {
    texts.push_back(std::string(text).insert(offer.insertion.offset, offer.insertion.text));
  }
  return texts;
}

std::vector<std::string> fixes_for(const LanguagePtr& language, const Files& files) {
  Project project(language, files);
  return mended_by(find_import_fixes(project.index, project.at_caret(), project.caret),
                   project.texts["/w/a.m"]);
}

TEST(ImportOffers, MendAnUnknownName) {
  EXPECT_THAT(fixes_for(importing(), {{"a.m", "import \"./c\";\r\nshow ▸B;"},
                                      {"c.m", ""},
                                      {"x/b.m", "entity B {}"},
                                      {"p.m", "private entity B {}"}}),
              ElementsAre("import \"./c\";\r\nimport \"./x/b\";\r\nshow B;"));
  EXPECT_THAT(fixes_for(importing(),
                        {{"a.m", "package p;\nshow ▸q.B;"}, {"b.m", "package q; entity B {}"}}),
              ElementsAre("package p;\nimport \"b.m\";\nshow q.B;"));
  EXPECT_THAT(fixes_for(dotted(), {{"a.m", "use ▸B"}, {"x/b.m", "def B"}}),
              ElementsAre("import x.b;\nuse B"));
  const LanguagePtr qualified = documents::language_of(R"g(
%share workspace
file: "package" path[package] ("import" path[ref type, use] ";")* ("def" NAME[def type] | "use" NAME[ref type])*
    | "import" path[ref type, use] ";"
path: NAME ("." NAME)*
)g");
  EXPECT_THAT(fixes_for(qualified, {{"a.m", "package p\nuse ▸B"}, {"b.m", "package q.r def B"}}),
              ElementsAre("package p\nimport q.r.B;\nuse B"));
}

TEST(ImportOffers, CompleteNamesThatAreNotSeenYet) {
  Project project(importing(), {{"a.m", "import \"c\";\nshow b▸"},
                                {"b.m", "entity Bag {} entity Cup {}"},
                                {"c.m", "entity Box {}"}});
  const auto offers = find_importable_names(project.index, project.at_caret(), project.caret);
  ASSERT_EQ(offers.size(), 1);
  EXPECT_EQ(offers[0].name + " " + offers[0].statement, "Bag import \"b\";");
}

TEST(MovedFiles, KeepTheirImports) {
  Project project(importing(), {{"a.m", R"(import "x/b"; import "./x/b.m"; import "c";)"},
                                {"x/b.m", R"(import "../c"; import "./d"; import "c";)"},
                                {"x/d.m", ""},
                                {"c.m", ""}});
  const auto edits = [&](const std::string& from, const std::string& to) {
    std::vector<std::string> texts;
    for (const ImportEdit& edit : mend_imports(project.index, {{from, to}}).edits) {
      texts.push_back(project.texts[edit.file].substr(edit.range.start, edit.range.size()) +
                      " to " + edit.text);
    }
    return texts;
  };
  EXPECT_THAT(edits("/w/x/b.m", "/w/e.m"),
              ElementsAre("x/b to e", "./x/b.m to ./e.m", "../c to ./c", "./d to ./x/d"));
  EXPECT_THAT(edits("/w/x", "/w/y/z"),
              ElementsAre("x/b to y/z/b", "./x/b.m to ./y/z/b.m", "../c to ../../c"));
  EXPECT_THAT(edits("/w/c.m", "/w/c\".m"), IsEmpty());
  EXPECT_THAT(mend_imports(project.index, {{"/w/c.m", "/w/c\".m"}}).broken_files,
              ElementsAre("/w/a.m", "/w/x/b.m"));
}

TEST(MovedFiles, AreImportedFromTheSameRootAndCaptureNoImport) {
  Project project(importing(), {{"src/p/a.m", R"(import "p/b.m"; import "c.m";)"},
                                {"src/p/b.m", ""},
                                {"c.m", ""},
                                {"x/c.m", ""}});
  EXPECT_EQ(mend_imports(project.index, {{"/w/src/p/b.m", "/w/src/q/b.m"}}).edits.at(0).text,
            "q/b.m");
  EXPECT_EQ(mend_imports(project.index, {{"/w/x/c.m", "/w/src/c.m"}}).edits.at(0).text,
            "../../c.m");
}

TEST(MovedFiles, NeverLeaveASyntaxError) {
  Project project(documents::language_of("%files \"*.m\"\nfile: (\"load\" NAME[import])*"),
                  {{"a.m", "load b"}, {"b.m", ""}});
  const ImportMends mends = mend_imports(project.index, {{"/w/b.m", "/w/load.m"}});
  EXPECT_THAT(mends.edits, IsEmpty());
  EXPECT_THAT(mends.broken_files, ElementsAre("/w/a.m"));
}

TEST(ImportOffers, StartAtThePackagesRootAndLeaveACommentWithItsLine) {
  const std::string text = "// Of A.\nmessage A { ▸p.B b = 1; }";
  Project project(documents::bundled("protobuf"),
                  {{"src/q/a.m", text}, {"src/p/b.m", "package p; message B {}"}});
  EXPECT_THAT(mended_by(find_import_fixes(project.index, project.at_caret(), project.caret),
                        project.texts["/w/src/q/a.m"]),
              ElementsAre("import \"p/b.m\";\n// Of A.\nmessage A { p.B b = 1; }"));
}

TEST(RenameInFiles, IsRefusedIfASharedFileUsesTheNameFreely) {
  Project project(documents::bundled("graphql"),
                  {{"a.m", "query A($▸v: Int) { ...F }"}, {"b.m", "fragment F on T { f(x: $v) }"}});
  EXPECT_THAT(project.renamed("w"), ElementsAre(HasSubstr("may also be meant in 'b.m'")));
  project.write("b.m", "query B($v: Int) { f(x: $v) }");
  EXPECT_THAT(project.renamed("w"), ElementsAre("a.m: query A($w: Int) { ...F }"));
}

TEST(RenameInFiles, KeepsOverridingMembersTogether) {
  Project project(importing(), {{"a.m", R"(import "b"; entity A extends B { x: Text; })"},
                                {"b.m", "entity B { ▸x: Text; }"}});
  EXPECT_THAT(project.renamed("y"), ElementsAre(HasSubstr("overrides")));
}

TEST(RenameInFiles, IsRefusedInAnImportRoot) {
  Project project(importing(), {{"/lib/b.m", "entity ▸B {}"}});
  EXPECT_THAT(project.renamed("C"), ElementsAre(HasSubstr("outside the workspace")));
}

TEST(RenameInFiles, IsRefusedWhereTheBundledLanguagesCannotFollow) {
  const auto renamed = [](const char* language, const char* text) {
    return Project(documents::bundled(language), {{"a.m", text}}).renamed("Other");
  };
  EXPECT_THAT(renamed("protobuf", "enum E { ▸OFF = 0; } message M { E e = 1 [default = OFF]; }"),
              ElementsAre(HasSubstr("not known")));
  EXPECT_THAT(renamed("protobuf", "message M { int32 ▸min = 1 [(rule) = { min: 2 }]; }"),
              ElementsAre(HasSubstr("not known")));
  EXPECT_THAT(Project(documents::bundled("protobuf"), {{"a.m", "message ▸M { M m = 1; }"}})
                  .renamed("string"),
              ElementsAre("'string' is built in."));
  EXPECT_THAT(renamed("graphql", "type ▸Query { a: Int }"), ElementsAre(HasSubstr("looks for")));
  EXPECT_THAT(
      renamed("graphql", "interface I { f(▸a: Int): Int } type T implements I { f(a: Int): Int }"),
      ElementsAre(HasSubstr("overrides")));
}

TEST(ImportOffers, AndPathsAreCompletedInAStatementThatIsOnlyBegun) {
  Project project(
      documents::bundled("protobuf"),
      {{"a.m", "message M {\n  int32 a = 1;\n  Che▸\n}\n"}, {"b.m", "message Cherry {}"}});
  EXPECT_THAT(find_importable_names(project.index, project.at_caret(), project.caret),
              testing::SizeIs(1));
  project.write("a.m", "message O { message In {} }\nmessage M {\n  int32 a = 1;\n  O.I▸\n}\n");
  EXPECT_THAT(find_visible_names(project.at_caret(), project.caret).names,
              ElementsAre(testing::Field(&VisibleName::text, "In")));
}

}  // namespace
}  // namespace inkling::project_test
