#include "tests/grammars/render.h"

namespace inkling::documents {
namespace {

using std::string_literals::operator""s;

const LanguagePtr& zig() {
  static const LanguagePtr language = bundled("zig");
  return language;
}

TEST(Zig, Comments) {
  expect_tokens(zig(), {
                           {"/// a\n///\n//! b\r\n",
                            "DOC_COMMENT</// a> DOC_COMMENT<///> CONTAINER_DOC_COMMENT<//! b>"},
                           {"// a\r\n//// b\n//", "COMMENT<// a> COMMENT<//// b> COMMENT<//>"},
                       });
}

TEST(Zig, InvalidTokensRunToTheNextLineFeed) {
  expect_tokens(zig(), {
                           {"// a\tb\r\nx", "!<// a\tb\r> IDENTIFIER<x>"},
                           {"/// a\rb\nx", "!</// a\rb> IDENTIFIER<x>"},
                           {"// a\r", "!<// a\r>"},
                           {"\"a\tb\";\nx", "!<\"a\tb\";> IDENTIFIER<x>"},
                           {"\\\\ a\tb\n\\\\ c", "!<\\\\ a\tb> STRING_LINE<\\\\ c>"},
                           {"a\0b c\nx"s, "IDENTIFIER<a> !<\0b c> IDENTIFIER<x>"s},
                           {"$a;\nx", "!<$a;> IDENTIFIER<x>"},
                           {"\"open\nx", "!<\"open> IDENTIFIER<x>"},
                           {"const @# = 1;", "const !<@# = 1;>"},
                           {"/// a\0b"s, "DOC_COMMENT</// a> !<\0b>"s},
                           {"@\0b"s, "!<@> !<\0b>"s},
                       });
}

TEST(Zig, DotsAndNumbers) {
  expect_tokens(zig(),
                {
                    {"a.**b", "IDENTIFIER<a> !<.*> * IDENTIFIER<b>"},
                    {"1.", "NUMBER<1> ."},
                    {"1..2", "NUMBER<1> .. NUMBER<2>"},
                    {"1.e+ 1.foo 2fast 0x1e+2 0x1.0p10",
                     "NUMBER<1.e+> NUMBER<1.foo> NUMBER<2fast> NUMBER<0x1e+2> NUMBER<0x1.0p10>"},
                });
}

TEST(Zig, NamesAndLiterals) {
  expect_tokens(zig(),
                {
                    {"@\"while\" @while while", "IDENTIFIER<@\"while\"> BUILTIN<@while> while"},
                    {"\"\\q\" ''", "STRING<\"\\q\"> CHARACTER<''>"},
                    {"u8 List T MAX u8x",
                     "TYPE_NAME<u8> TYPE_NAME<List> TYPE_NAME<T> IDENTIFIER<MAX> IDENTIFIER<u8x>"},
                });
}

TEST(Zig, RolesHaveTheirOwnClasses) {
  EXPECT_EQ(
      render_classes(zig(), "fn area(shape: shape_t) u32 { return scale(shape.width).round(); }"),
      "area:function shape:parameter shape_t:type u32:type scale:function shape:variable "
      "width:property round:method");
  EXPECT_EQ(render_classes(zig(), "const origin = Point{ .x = 0, .side = .left };"),
            "origin:variable Point:type x:property 0:number side:property left:enumMember");
}

TEST(Zig, TheOutlineHasDeclarationsButNoLocals) {
  EXPECT_EQ(render_outline(zig(),
                           "const A = struct { x: u8, fn f() void { const y = 1; } };\n"
                           "const B = enum { one };\ntest \"t\" {}"),
            "A .x .f B .one \"t\"");
}

TEST(Zig, ParsesTheRarerForms) {
  for (const std::string statement :
       {"const a, var b: u8, c.d = f();",
        "outer: inline for (a, 0..) |*x, i| { continue :outer; } else {}",
        "while (next()) |x| : (i += 1) use(x) else |err| return err;",
        "s: switch (x) { inline 1...3, 5 => |n, t| continue :s 0, else => {} }",
        "errdefer |err| if (a) log(err);", "comptime for (a) |x| { _ = x; };",
        "x = blk: { break :blk a[1.. :0].*.?; };",
        "var p: [*:0]align(8:0:2) const ?[*c]fn (anytype, ...) callconv(.c) E!u8 = undefined;",
        "asm volatile (\"nop\" : [r] \"=r\" (-> u8), : [a] \"r\" (a) : .{ .memory = true });",
        "_ = union(enum(u8)) { a, b: struct { u8, comptime u16 = 1 } };",
        "f() catch |e| switch (e) { error.A => {} };"}) {
    EXPECT_THAT(render_problems(zig(), "test { " + statement + " }"), testing::IsEmpty())
        << statement;
  }
}

TEST(Zig, RefusesWhatTheCompilerDoes) {
  for (const std::string text : {"const a = 1", "fn f() {}", "a: u8, const b = 1; c: u8",
                                 "test { f() g(); }", "test { if (a) {}; }"}) {
    EXPECT_THAT(render_problems(zig(), text), testing::Not(testing::IsEmpty())) << text;
  }
}

}  // namespace
}  // namespace inkling::documents
