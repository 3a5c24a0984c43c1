// The directives and actions of a .inkling file. The reader and completion share these tables.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "core/grammar/declare/declarations.h"

namespace inkling {

// clang-format off
enum class Directive : std::uint8_t {
  kLanguage, kFiles, kSpecials, kSoft, kDelimiters, kBrackets, kComment, kQuotes, kIgnoreCase,
  kNewlines, kIndent, kRecover, kStrict, kSegments, kMode, kText, kStart, kInclude, kHighlight,
  kLabel, kRight, kKind, kBuiltin, kSeparator, kQuoted, kMark, kCode, kDrop, kSearch,
  kImports, kShare, kPrelude, kFormat, kSameLine, kNextLine, kTight,
};
// clang-format on

// clang-format off
enum class Action : std::uint8_t {
  kSkip, kNest, kEscape, kPush, kPop, kMode, kError, kAfter, kNotAfter, kInside, kNotInside,
  kType, kEmbed, kJoined,
};
// clang-format on

template <typename Id>
struct VocabularyEntry {
  Id id;
  std::string_view name;
  // An example of it in use.
  std::string_view usage;
  std::string_view help;
};

inline constexpr auto kDirectives = std::to_array<VocabularyEntry<Directive>>({
    {Directive::kLanguage, "%language", "%language NAME",
     "Names the language. The default is the file's stem."},
    {Directive::kFiles, "%files", R"(%files "*.ext" "Name")",
     "The file names or paths that this grammar serves."},
    {Directive::kSpecials, "%specials", R"(%specials "if" "->" @class)",
     "Fixed tokens: keywords and operators."},
    {Directive::kSoft, "%soft", R"(%soft "match")",
     "Specials that can also be the name they look like."},
    {Directive::kDelimiters, "%delimiters", R"(%delimiters " " "\t")",
     "The characters dropped between tokens in this mode."},
    {Directive::kBrackets, "%brackets", R"x(%brackets "(" ")" "[" "]")x",
     "Pairs, for folding, auto-closing and error recovery."},
    {Directive::kComment, "%comment", R"(%comment "//" or %comment "/*" "*/")",
     "What the editor inserts to comment a line or a block."},
    {Directive::kQuotes, "%quotes", R"(%quotes "'" "\"")", "The quotes that the editor closes."},
    {Directive::kIgnoreCase, "%ignorecase", "%ignorecase", "Specials match in any case."},
    {Directive::kNewlines, "%newlines", R"(%newlines "{")",
     "Ends each line with NEWLINE, but not inside brackets other than those listed."},
    {Directive::kIndent, "%indent", "%indent", "Gives NEWLINE, INDENT and DEDENT tokens."},
    {Directive::kRecover, "%recover", "%recover line",
     "Text that no rule accepts is invalid to the end of its line."},
    {Directive::kStrict, "%strict", "%strict",
     "Leaves out the predefined NAME, NUMBER and STRING."},
    {Directive::kSegments, "%segments", "%segments",
     "Splits text at every special, even inside a word."},
    {Directive::kMode, "%mode", "%mode NAME : PARENT",
     "The token rules below belong to this mode, which may inherit another's."},
    {Directive::kText, "%text", "%text TOKEN @class",
     "In this mode, a run that nothing else matches is this token."},
    {Directive::kStart, "%start", "%start rule", "The syntax rule that covers a whole document."},
    {Directive::kInclude, "%include", R"(%include "FILE")", "Reads another .inkling or .g4 file."},
    {Directive::kHighlight, "%highlight", R"(%highlight TOKEN "special" @class)",
     "Sets the class of tokens that are defined elsewhere."},
    {Directive::kLabel, "%label", R"(%label SYMBOL "words")",
     "How messages speak of a rule or a token."},
    {Directive::kRight, "%right", R"(expr: expr "^" expr %right)",
     "Makes the alternative that it ends associate to the right."},
    {Directive::kKind, "%kind", "%kind NAME... @class ignorecase unused warn",
     "A kind of name, with its colour and options."},
    {Directive::kBuiltin, "%builtin", R"(%builtin KIND "a" "b")", "Names that every file sees."},
    {Directive::kSeparator, "%separator", R"(%separator "." "::")",
     "What joins the names of a path."},
    {Directive::kQuoted, "%quoted", R"(%quoted TOKEN "open" "close")",
     "The token's name is the text between these."},
    {Directive::kMark, "%mark", "%mark RULE/SYMBOL [marks] @class",
     "Gives marks and a class to a rule that is defined elsewhere, or to a symbol in it."},
    {Directive::kCode, "%code", R"x(%code "noLineBreak()" %sameline)x",
     "What an action or a predicate of a .g4 file means."},
    {Directive::kDrop, "%drop", "%drop rule TOKEN",
     "Removes rules, and the alternatives that need them."},
    {Directive::kSearch, "%search", R"(%search "FOLDER")",
     "Where else the imports of a .g4 file may lie."},
    {Directive::kImports, "%imports", R"(%imports "{}.lua" "{}/init.lua")",
     "Where the file of an import is."},
    {Directive::kShare, "%share", "%share folder LANGUAGE...",
     "Documents see each other's top-level names with no import."},
    {Directive::kPrelude, "%prelude", R"(%prelude "FILE")",
     "A document in the language itself, whose names every file sees."},
    {Directive::kFormat, "%format", "%format indent 2 width 100 blank 1",
     "The formatter's indentation, its width, and the most empty lines in a row."},
    {Directive::kSameLine, "%sameline", R"("return" (%sameline expr)?)",
     "Holds if no line end lies between the tokens on both sides."},
    {Directive::kNextLine, "%nextline", R"(end: ";" | %nextline)",
     "Holds if a line end lies between the tokens on both sides."},
    {Directive::kTight, "%tight", R"(">" %tight ">")",
     "Holds if nothing lies between the tokens on both sides."},
});

// The other directives each start a definition.
constexpr bool stands_in_a_rule(Directive directive) {
  return directive == Directive::kRight || directive == Directive::kSameLine ||
         directive == Directive::kNextLine || directive == Directive::kTight;
}

// What `->` can give an alternative of a syntax rule.
inline constexpr auto kRemarks = std::to_array<VocabularyEntry<Term::Op>>({
    {Term::Op::kError, "error", R"(error("message"))",
     "The alternative parses, and is an error with this message."},
    {Term::Op::kWarn, "warn", R"(warn("message"))",
     "The alternative parses, and gets this warning."},
});

inline constexpr auto kActions = std::to_array<VocabularyEntry<Action>>({
    {Action::kSkip, "skip", "skip", "Hides the token from the syntax rules."},
    {Action::kNest, "nest", "nest", "In OPEN ... CLOSE, each inner opener needs its own close."},
    {Action::kEscape, "escape", R"(escape("\\"))",
     "In OPEN ... CLOSE, this text hides the character after it."},
    {Action::kPush, "push", "push(MODE)", "Enters a mode after the token."},
    {Action::kPop, "pop", "pop", "Returns to the mode before the last push."},
    {Action::kMode, "mode", "mode(MODE)", "Replaces the current mode after the token."},
    {Action::kError, "error", R"(error("message"))", "Makes the token an error with this message."},
    {Action::kType, "type", "type(TOKEN)", "Gives the rule's tokens that name."},
    {Action::kEmbed, "embed", R"(embed("LANGUAGE"))",
     "The token's text is a document in another language."},
    {Action::kJoined, "joined", "joined",
     "All such tokens form one inner document, with holes between them."},
    {Action::kAfter, "after", R"(after(TOKEN "special" rule))",
     "The rule competes only if the last token is one of these, or can end one of these rules."},
    {Action::kNotAfter, "not_after", R"(not_after(TOKEN "special" rule))",
     "The rule competes unless the last token is one of these, or can end one of these rules."},
    {Action::kInside, "inside", R"(inside("(" "["))",
     "The rule competes only if the innermost open bracket is one of these."},
    {Action::kNotInside, "not_inside", R"(not_inside("(" "["))",
     "The rule competes unless the innermost open bracket is one of these."},
});

inline bool is_action_of_text(Action action) {
  return action == Action::kEmbed || action == Action::kJoined;
}

struct PredefinedToken {
  std::string_view name;
  std::string_view regex;
  std::string_view help;
};

inline constexpr auto kPredefinedTokens = std::to_array<PredefinedToken>({
    {kWordToken, R"([\p{L}_]\w*)", "Letters, digits and _ of any script."},
    {"NUMBER", R"(\d+(?:\.\d+)?(?:[eE][+-]?\d+)?)", "A decimal number."},
    {"STRING", R"("(?:[^"\\\r\n]|\\.)*")", "Text in double quotes, on one line."},
});

}  // namespace inkling
