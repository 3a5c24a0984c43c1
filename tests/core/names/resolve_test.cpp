#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/core/names/render.h"

namespace inkling::names_test {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;

// `expected` is its own input, once the numbers and signs after names are taken out.
void expect_names(const LanguagePtr& language, const std::string& expected) {
  std::string text;
  bool is_after_name = false;
  for (const char next : expected) {
    const bool is_note =
        is_after_name && std::string_view("0123456789>!?$~").find(next) != std::string_view::npos;
    if (!is_note) text += next;
    is_after_name = is_note || std::isalpha(static_cast<unsigned char>(next)) != 0;
  }
  EXPECT_EQ(resolved(language, text), expected);
}

TEST(Scopes, AfterStartsAtTheEndOfItsGroup) {
  expect_names(lambda(), "let n1 = 1 in let n2 = n>1 in n>2");
  expect_names(lambda(), "let n1 = n! in n>1");
}

TEST(Scopes, EndWithTheirGroup) {
  expect_names(lambda(), "(λ x1. x>1 (λ x2. x>2) x>1) x!");
  expect_names(lambda(), "pi$ (let pi1 = pi$ in pi>1)");
}

TEST(Scopes, EachRoundOfARepeatIsOne) {
  const auto language =
      documents::language_of(R"(file: (NAME[def variable] ":" NAME[ref variable]* ";")[scope]*)");
  expect_names(language, "a1: a>1 b!; b2: a! b>2;");
}

TEST(Scopes, SurviveRulesWithParameters) {
  const auto language = documents::language_of(R"g(
file: item*
item: scoped<"(" list<NAME[def variable]> ")" item*> | "get" list<NAME[ref variable]> ";"
    | "let" defined<NAME>
list<x>: x ("," x)*
scoped<x>: "{" x[scope] "}"
defined<x>: x[def variable]
)g");
  expect_names(language, "let a1 { (b2, c3) get a>1, c>3; } get b!;");
}

TEST(Scopes, SurviveLeftRecursionThroughOtherRules) {
  const auto language = documents::language_of(R"g(
file: (expr ";" | "def" NAME[def variable] ("{" NAME[def property]* "}")[members])*
expr: place | call
place: NAME[ref variable] | expr "." NAME[member property]
call: expr ("(" NAME[def variable] ":" expr ")")[scope] | ("new" NAME[def variable] "=" expr ";")[scope]
)g");
  expect_names(language, "def a1 { p2 } a>1.p>2(x3: x>3); x!; a>1.q!; new y4 = y>4; ; y!;");
}

TEST(Scopes, GlobalAndOrderedAndNone) {
  const auto language = documents::language_of(R"g(
file: item*
item: ("{" item* "}")[scope] | "global" NAME[def variable, global]
    | "set" NAME[def variable, ordered, merge] | "get" pair[ref variable]
pair: NAME ("," NAME[none])?
)g");
  expect_names(language, "get g>1, x { { global g1 } }");
  expect_names(language, "get v! set v1 set v1 get v>1");
}

TEST(Paths, GoThroughPackagesTypesAndBases) {
  expect_names(model(),
               "package shop1 { entity Party2 { name3: Text$ } entity Buyer4 extends Party>2 {} "
               "entity Order5 { buyer6: Buyer>4 } } show shop>1.Order>5.buyer>6.name>3");
}

TEST(Paths, DefineEachLevelAndMerge) {
  expect_names(model(),
               "package a1.b2 { entity X3 extends Y>4 {} } "
               "package a1 { entity Y4 {} package b2 { entity Z5 extends X>3 {} } } "
               "var v6: a>1.b>2.Z>5");
}

TEST(Paths, StartAtTheTopAfterASeparator) {
  expect_names(model(), "entity A1 {} package p2 { entity A3 { x4: A>3 y5: .A>1 } }");
}

TEST(Imports, OpenComesAfterTheScopesOwnNames) {
  expect_names(model(),
               "package p1 { entity A2 {} entity B3 {} } import p>1.* entity B4 {} "
               "var a5: A>2 var b6: B>4");
}

TEST(Imports, UseAndAlias) {
  expect_names(model(), "package p1 { entity A2 { x3: Int$ } } import p>1.A>2 show A>2.x>3");
  expect_names(
      model(),
      "package p1 { entity A2 { x3: Int$ } } import p>1.A>2 as B4 show B>4.x>3 show A!.x?");
}

TEST(Members, FollowTheUseBefore) {
  expect_names(model(),
               "entity A1 { next2: A>1 } var a3: A>1 var b4 fn f5(p6: A>1): A>1 "
               "do a>3.next>2.next>2 + b>4.next?; do f>5(p>6 = b>4).next>2; do a>3 + (b>4).next?;");
}

TEST(Members, TakeTheirOwnerFromWithin) {
  expect_names(
      model(),
      "fn f1(a2: Int$ b3: Int$) fn g4(a5: Int$) do f>1(a>2 = g>4(a>5 = 1, b! = 2), b>3 = 3);");
  const auto queries = documents::language_of(R"g(
%brackets "{" "}"
file: ("type" NAME[def type] ("{" field* "}")[members] | "query" selection[within "Query"])*
field: NAME[def property] ":" NAME[ref type, type]
selection: "{" pick* "}"
pick: NAME[member property] note? selection[within]?
note: "@" NAME[ref type]
)g");
  expect_names(queries,
               "type Query1 { me2: User>3 } type User3 { pal4: User>3 } "
               "query { me>2 @Query>1 { pal>4 { pal>4 me! } } pal! }");
}

TEST(Members, CanBelongToAUse) {
  expect_names(model(), "entity A1 {} extend A>1 { x2: Int$ } show A>1.x>2 show A>1.y!");
}

TEST(Errors, NameTheKindAndALikelyName) {
  EXPECT_THAT(messages(lambda(), "let total = 1 in totl"),
              ElementsAre("unknown variable or parameter 'totl'; did you mean 'total'?"));
  EXPECT_THAT(messages(model(), "entity A { name: Text } show A.nmae"),
              ElementsAre("unknown property 'nmae' in 'A'; did you mean 'name'?"));
  EXPECT_THAT(messages(model(), "package p {} entity A extends p {}"),
              ElementsAre("expected entity, found namespace 'p'"));
}

TEST(Errors, DuplicatesAreWhatNoUseCouldTellApart) {
  EXPECT_THAT(messages(model(), "entity A {} datatype A"), ElementsAre("'A' is already defined"));
  EXPECT_THAT(messages(model(), "package p { entity A {} } package p { entity A {} }"),
              ElementsAre("'A' is already defined"));
  EXPECT_THAT(messages(model(), "entity A {} var A"), IsEmpty());
}

TEST(Errors, OneCauseGetsOne) {
  EXPECT_THAT(messages(model(), "entity A extends Gone { x: Lost } show A.y show A.x.z"),
              ElementsAre("unknown entity 'Gone'"));
  EXPECT_THAT(messages(model(), "import gone.* var v: Thing"),
              ElementsAre("unknown namespace 'gone'"));
  EXPECT_THAT(messages(model(), "entity A { x: Text } show A.x.size"), IsEmpty());
}

TEST(Errors, OfACycleTheSecondIsBlamed) {
  const std::string text = "entity A extends B { a: Int } entity B extends A { b: Int } ";
  EXPECT_THAT(messages(model(), text + "show A.b show B.a"),
              ElementsAre("inheritance cycle: 'B' extends itself through 'A'"));
  EXPECT_THAT(messages(model(), "entity A extends A.B {}"), IsEmpty());
}

TEST(Errors, NoneFollowsFromASyntaxError) {
  const std::string uses = documents::times(5, " var v: A");
  EXPECT_EQ(messages(model(), "entty A {} package far { datatype T datatype U }" + uses).size(), 1);
  EXPECT_EQ(messages(model(), "package p { entity A {} package q { var v: A } var v").size(), 1);
}

TEST(Errors, TheNameAtTheCaretHasNone) {
  EXPECT_THAT(messages(lambda(), "let total = 1 in tot▸"), IsEmpty());
}

TEST(Errors, AreWarningsInAKindThatWarns) {
  const auto language = documents::language_of(R"(%kind variable warn
file: ("var" NAME[def variable] | NAME[ref variable])*)");
  EXPECT_THAT(messages(language, "x"), ElementsAre("warning: unknown variable 'x'"));
  EXPECT_THAT(find_problems(*documents::open(language, "x").snapshot()), IsEmpty());
}

TEST(Imports, AnAliasMayStandForAnotherKind) {
  const LanguagePtr language = documents::language_of(R"g(file: item*
item: "fn" NAME[def function] | "class" NAME[def class] | "call" NAME[ref function]
    | "use" NAME[ref function | class, use] "as" NAME[def class, alias])g");
  EXPECT_TRUE(
      find_problems(*documents::open(language, "fn f use f as g call g").snapshot()).empty());
  EXPECT_EQ(find_problems(*documents::open(language, "class c call c").snapshot()).size(), 1U);
}

TEST(Lua, SkipsAFirstLineThatStartsWithAHash) {
  const LanguagePtr lua = documents::bundled("lua");
  EXPECT_TRUE(find_problems(*documents::open(lua, "# a note\nreturn #arg").snapshot()).empty());
}

TEST(Lua, LocalsFollowTheManual) {
  const LanguagePtr lua = documents::bundled("lua");
  expect_names(lua, "local a1, b2 = a~, b~ local a3 = a>1 print$(a>3, b>2)");
  expect_names(lua, "local function f1(x2) return f>1(x>2) end local g3 = function() g~() end");
  expect_names(lua, "for i1 = i~, 2 do x~ = i>1 end repeat local z2 until z>2 return z~, i~");
  expect_names(lua, "do goto out>1 end ::out1:: local goto2 = 1 return goto>2");
  EXPECT_EQ(resolved(lua, "function t:m() return self end"), "function t~:1m() return self>1 end");
}

}  // namespace
}  // namespace inkling::names_test
