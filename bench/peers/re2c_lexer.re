// Usage: re2c_lexer FILE
// A generated lexer for Zig's tokens, comments included. It prints their number and the seconds of
// the best pass. Invalid text is only skipped: it is not in the input.
#include <stdint.h>

#include "peer.h"

enum { END, INVALID, NAME, BUILTIN, NUMBER, STRING, CHARACTER, STRING_LINE, DOC, COMMENT };
enum { BATCH_SIZE = 16384 };

// Reused when full, as Inkling reuses a batch.
struct {
  uint32_t start, end;
  uint16_t kind;
} batch[BATCH_SIZE];

static inline int next(const unsigned char** start, const unsigned char** cursor) {
  const unsigned char* marker;
  for (;;) {
    *start = *cursor;
    /*!re2c
    re2c:define:YYCTYPE = "unsigned char";
    re2c:define:YYCURSOR = "(*cursor)";
    re2c:define:YYMARKER = marker;
    re2c:yyfill:enable = 0;

    word = [a-zA-Z_][a-zA-Z0-9_]*;
    plain = [^\x00-\x1f\x7f];
    string = ["] (plain \ ["\\] | [\\] plain)* ["];
    digit = [a-zA-Z0-9_];
    signed = [eEpP] [+-];

    "addrspace" { return 10; } "align" { return 11; } "allowzero" { return 12; }
    "and" { return 13; } "anyframe" { return 14; } "anytype" { return 15; } "asm" { return 16; }
    "break" { return 17; } "callconv" { return 18; } "catch" { return 19; }
    "comptime" { return 20; } "const" { return 21; } "continue" { return 22; }
    "defer" { return 23; } "else" { return 24; } "enum" { return 25; } "errdefer" { return 26; }
    "error" { return 27; } "export" { return 28; } "extern" { return 29; } "fn" { return 30; }
    "for" { return 31; } "if" { return 32; } "inline" { return 33; } "noalias" { return 34; }
    "noinline" { return 35; } "nosuspend" { return 36; } "opaque" { return 37; } "or" { return 38; }
    "orelse" { return 39; } "packed" { return 40; } "pub" { return 41; } "resume" { return 42; }
    "return" { return 43; } "linksection" { return 44; } "struct" { return 45; }
    "suspend" { return 46; } "switch" { return 47; } "test" { return 48; }
    "threadlocal" { return 49; } "try" { return 50; } "union" { return 51; }
    "unreachable" { return 52; } "var" { return 53; } "volatile" { return 54; }
    "while" { return 55; } "!" { return 56; } "|" { return 57; } "||" { return 58; }
    "|=" { return 59; } "=" { return 60; } "==" { return 61; } "=>" { return 62; }
    "!=" { return 63; } "(" { return 64; } ")" { return 65; } ";" { return 66; } "%" { return 67; }
    "%=" { return 68; } "{" { return 69; } "}" { return 70; } "[" { return 71; } "]" { return 72; }
    "." { return 73; } ".*" { return 74; } ".." { return 75; } "..." { return 76; }
    "^" { return 77; } "^=" { return 78; } "+" { return 79; } "++" { return 80; }
    "+=" { return 81; } "+%" { return 82; } "+%=" { return 83; } "+|" { return 84; }
    "+|=" { return 85; } "-" { return 86; } "-=" { return 87; } "-%" { return 88; }
    "-%=" { return 89; } "-|" { return 90; } "-|=" { return 91; } "*" { return 92; }
    "*=" { return 93; } "**" { return 94; } "*%" { return 95; } "*%=" { return 96; }
    "*|" { return 97; } "*|=" { return 98; } "->" { return 99; } ":" { return 100; }
    "/" { return 101; } "/=" { return 102; } "," { return 103; } "&" { return 104; }
    "&=" { return 105; } "?" { return 106; } "<" { return 107; } "<=" { return 108; }
    "<<" { return 109; } "<<=" { return 110; } "<<|" { return 111; } "<<|=" { return 112; }
    ">" { return 113; } ">=" { return 114; } ">>" { return 115; } ">>=" { return 116; }
    "~" { return 117; }

    [ \t\r\n]+ { continue; }
    word | "@" string { return NAME; }
    "@" word { return BUILTIN; }
    [0-9] digit* (("." digit | "."? signed) (digit | signed)*)? { return NUMBER; }
    string { return STRING; }
    ['] (plain \ ['\\] | [\\] plain)* ['] { return CHARACTER; }
    "\\\\" plain* { return STRING_LINE; }
    "///" ((plain \ [/]) plain*)? | "//!" plain* { return DOC; }
    "//" plain* { return COMMENT; }
    [\x00] { return END; }
    * { return INVALID; }
    */
  }
}

static size_t tokenize(const unsigned char* text) {
  const unsigned char *start, *cursor = text;
  size_t count = 0;
  for (int kind; (kind = next(&start, &cursor)) != END; ++count) {
    batch[count % BATCH_SIZE].start = start - text;
    batch[count % BATCH_SIZE].end = cursor - text;
    batch[count % BATCH_SIZE].kind = kind;
  }
  return count;
}

int main(int argument_count, char** arguments) {
  size_t size, count = 0;
  const unsigned char* text = (unsigned char*)read_file(arguments[1], &size);
  double best = 1e9;
  for (int pass = 0; pass < 5; ++pass) {
    const double start = seconds();
    count = tokenize(text);
    const double taken = seconds() - start;
    if (taken < best) best = taken;
  }
  printf("%zu %g\n", count, best);
}
