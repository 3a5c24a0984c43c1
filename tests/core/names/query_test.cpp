#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "core/analysis/highlights.h"
#include "core/analysis/name_problems.h"
#include "core/analysis/outline.h"
#include "core/analysis/visible_names.h"
#include "tests/core/names/render.h"

namespace inkling::names_test {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;

// Each as `text@offset`.
std::vector<std::string> places(const std::vector<NameInfo>& names) {
  std::vector<std::string> all;
  all.reserve(names.size());
  for (const NameInfo& name : names)
    all.push_back(name.text + "@" + std::to_string(name.range.start));
  return all;
}

template <typename Query>
std::vector<std::string> ask(const LanguagePtr& language, const std::string& text, Query query) {
  Document document = documents::open(language, text);
  return places(query(*document.snapshot(), *document.caret()));
}

std::vector<NameInfo> references(const Snapshot& snapshot, Offset offset) {
  return find_references(snapshot, offset);
}

std::vector<std::string> visible(const LanguagePtr& language, const std::string& text) {
  Document document = documents::open(language, text);
  std::vector<std::string> all;
  for (const VisibleName& name :
       find_visible_names(*document.snapshot(), *document.caret()).names) {
    all.push_back(name.text);
  }
  return all;
}

TEST(Queries, DefinitionsAndReferences) {
  EXPECT_THAT(ask(lambda(), "λx. x▸ (λx. x) x", references), ElementsAre("x@2", "x@5", "x@16"));
  EXPECT_THAT(ask(model(), "package p {} package p {} import ▸p.*", find_definitions),
              ElementsAre("p@8", "p@21"));
  EXPECT_THAT(ask(lambda(), "1▸ 2", references), IsEmpty());
}

TEST(Queries, AFreeNameIsOneSymbol) {
  const LanguagePtr lua = documents::bundled("lua");
  EXPECT_THAT(ask(lua, "g▸() do local g end function g() end", references),
              ElementsAre("g@0", "g@28"));
  EXPECT_THAT(ask(lua, "g▸() function g() end", find_definitions), ElementsAre("g@13"));
}

TEST(Queries, TypesAndHierarchy) {
  const std::string text = "entity A {} entity B extends A { x: A y: B } ";
  EXPECT_THAT(ask(model(), text + "show B.x▸", find_type_definitions), ElementsAre("A@7"));
  EXPECT_THAT(ask(model(), text + "var v: B▸", find_supertypes), ElementsAre("A@7"));
  EXPECT_THAT(ask(model(), text + "var v: A▸", find_subtypes), ElementsAre("B@19"));
  EXPECT_THAT(ask(model(), text + "var v: B▸", find_members), ElementsAre("x@33", "y@38"));
}

TEST(Queries, UnusedNames) {
  Document document = documents::open(lambda(), "let a = 1 in let b = a in λ_c. λd. 2");
  EXPECT_THAT(places(find_unused_names(*document.snapshot())), ElementsAre("b@17", "d@34"));
}

TEST(Queries, AUseHasTheColourOfItsDefinition) {
  Document document = documents::open(lambda(), "λx. x pi y");
  std::vector<std::string> classes;
  for (const Highlight& highlight : find_highlights(*document.snapshot(), {2, 11})) {
    classes.push_back(class_name(highlight.token_class));
  }
  EXPECT_THAT(classes, ElementsAre("parameter.definition", "operator", "parameter",
                                   "variable.defaultLibrary", "variable"));
  EXPECT_EQ(name_at(*document.snapshot(), 7)->documentation, "The ratio of a circle.");
}

std::vector<std::string> outline_of(const LanguagePtr& language, const std::string& text) {
  std::vector<std::string> lines;
  for (const OutlineEntry& entry : find_outline(*documents::open(language, text).snapshot())) {
    lines.push_back(std::string(entry.depth, ' ') + entry.name + "=" +
                    text.substr(entry.range.start, entry.range.size()));
  }
  return lines;
}

TEST(Queries, TheOutlineHasAllButLocals) {
  EXPECT_THAT(outline_of(model(), "package a.b { entity C { d: Int } }"),
              ElementsAre("a.b=package a.b { entity C { d: Int } }", " C=entity C { d: Int }",
                          "  d=d: Int"));
  EXPECT_THAT(outline_of(documents::bundled("protobuf"), "package a.b; message C {}"),
              ElementsAre("a.b=package a.b;", "C=message C {}"));
  EXPECT_THAT(outline_of(documents::bundled("lua"), "local a, b function f(p) local c end"),
              ElementsAre("a=a", "b=b", "f=function f(p) local c end"));
}

TEST(VisibleNames, ComeNearestFirst) {
  EXPECT_THAT(visible(lambda(), "let a = 1 in let b = 2 in ▸"), ElementsAre("b", "a", "pi"));
  EXPECT_THAT(visible(lambda(), "let a = 1 in let b = ▸ in b"), ElementsAre("a", "pi"));
  EXPECT_THAT(visible(lambda(), "(λa. a) ▸"), ElementsAre("pi"));
  EXPECT_THAT(visible(lambda(), "let total = 1 in λTop. λx. to▸"), ElementsAre("Top", "total"));
  EXPECT_THAT(visible(lambda(), "λindex. in▸"), ElementsAre("index"));
  EXPECT_THAT(visible(lambda(), "λa. let ▸"), IsEmpty());
}

TEST(VisibleNames, AreMembersAfterASeparator) {
  const std::string text = "entity A { x: B } entity B extends A { y: Int } var v: A fn f(p: A) ";
  EXPECT_THAT(visible(model(), text + "show A.x.▸"), ElementsAre("y", "x"));
  EXPECT_THAT(visible(model(), text + "show A.▸\nentity C {}"), ElementsAre("x"));
  EXPECT_THAT(visible(model(), text + "do v.▸"), ElementsAre("x"));
  EXPECT_THAT(visible(model(), text + "do v.x.y▸;"), ElementsAre("y"));
  EXPECT_THAT(visible(model(), text + "do f(▸"), ElementsAre("p"));
  EXPECT_THAT(visible(model(), text + "# v▸"), IsEmpty());
}

TEST(VisibleNames, InLua) {
  const LanguagePtr lua = documents::bundled("lua");
  EXPECT_THAT(visible(lua, "zed = 1 local function zip(zone)\n local zero = 0\n z▸\nend"),
              ElementsAre("zero", "zone", "zip", "zed"));
  EXPECT_THAT(visible(lua, "local zero; t.z▸"), IsEmpty());
}

TEST(VisibleNames, ReachFarNamesByTheirStart) {
  std::string text = "entity Far {} ";
  for (int i = 0; i < 3000; ++i) text += "entity E" + std::to_string(i) + " {} ";
  EXPECT_THAT(visible(model(), text + "var v: F▸"), ElementsAre("Far"));
}

TEST(Rename, RefusesToChangeAMeaning) {
  const std::string text = "let p▸ = 1 in\nlet q = 2 in p";
  EXPECT_EQ(renamed(lambda(), text, "r"), "let r = 1 in\nlet q = 2 in r");
  EXPECT_EQ(renamed(lambda(), text, "q"),
            "The use of 'p' on line 2 would be captured by the 'q' on line 2.");
  EXPECT_EQ(renamed(lambda(), "λp▸. pi", "pi"),
            "The use of 'pi' on line 1 would be captured by the 'pi' on line 1.");
  EXPECT_EQ(renamed(lambda(), text, "in"), "'in' is a keyword.");
  for (const std::string bad : {"a b", "1", "a-", " a", "(a)"}) {
    EXPECT_EQ(renamed(lambda(), text, bad), "'" + bad + "' is not a valid name here.");
  }
  EXPECT_EQ(renamed(model(), "entity A▸ {}\nentity B {}", "B"),
            "'B' is already defined on line 2.");
  EXPECT_EQ(renamed(model(), "package a {}\npackage b▸ {}", "a"),
            "'a' is already defined on line 1.");
}

TEST(Rename, RefusesWhatItCannotSee) {
  const LanguagePtr lua = documents::bundled("lua");
  EXPECT_EQ(renamed(lambda(), "pi▸", "tau"), "'pi' is built in.");
  EXPECT_EQ(renamed(lambda(), "λx▸. x", "pi"), "'pi' is built in.");
  EXPECT_EQ(renamed(lambda(), "x▸", "y"), "The definition of 'x' is not known.");
  EXPECT_EQ(renamed(lambda(), "λx▸. (x", "y"),
            "The document has syntax errors, so not every use can be found.");
  EXPECT_EQ(renamed(model(), "entity A { x▸: Int } var v do v.x;", "y"),
            "It is not known whether 'x' on line 1 means the same thing.");
  EXPECT_EQ(renamed(lua, "function t:m() return self▸ end", "me"),
            "'self' is a name that the language gives.");
  EXPECT_EQ(renamed(lua, "a▸ = b", "b"), "'b' is already used on line 1.");
  EXPECT_EQ(renamed(lua, "a▸ = a + b", "c"), "c = c + b");
}

TEST(Rename, ChangesOneNameOfAPath) {
  EXPECT_EQ(renamed(model(), "package geo { entity Pt {} } var Pt: geo.Pt▸", "Dot"),
            "package geo { entity Dot {} } var Pt: geo.Dot");
}

TEST(Rename, KeepsAnAliasApart) {
  EXPECT_EQ(renamed(model(), "entity len {} import len as size▸ var v: size", "n"),
            "entity len {} import len as n var v: n");
  EXPECT_EQ(renamed(model(), "entity len▸ {} import len as size var v: size", "n"),
            "entity n {} import n as size var v: size");
}

TEST(Rename, FollowsCaseAndKeepsQuotes) {
  const auto language = documents::language_of(R"g(
%kind variable ignorecase
%quoted BRACKETED "[" "]"
BRACKETED: /\[[^\]]*\]/
file: (("var" id[def variable] | "print" id[ref variable]) ";"?)*
id: NAME | STRING | BRACKETED
)g");
  EXPECT_EQ(renamed(language, "var total▸; print TOTAL", "Total"), "var Total; print Total");
  EXPECT_EQ(renamed(language, R"(var w▸; print "w"; print [W])", "v"),
            R"(var v; print "v"; print [v])");
  EXPECT_EQ(renamed(language, R"(var "w▸"; print [w])", "a b"), R"(var "a b"; print [a b])");
  EXPECT_EQ(renamed(language, R"(var "w▸"; print w)", "a b"), "'a b' is not a valid name here.");
}

}  // namespace
}  // namespace inkling::names_test
