// The one model that every grammar format is read into. Reading resolves names and spells out each
// format's defaults, so nothing past this point knows which format a grammar was written in.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/grammar/marks.h"
#include "core/grammar/pattern.h"
#include "core/grammar/source.h"
#include "core/grammar/style.h"
#include "core/grammar/token_class.h"
#include "core/text/char_set.h"

namespace inkling {

using ModeId = std::uint8_t;
using RuleId = std::uint16_t;

// Every grammar starts with these kinds. They belong to no mode.
inline constexpr KindId kEndOfInputKind = 0;
inline constexpr KindId kInvalidKind = 1;  // Text that no rule accepts.
inline constexpr KindId kNewlineKind = 2;
inline constexpr KindId kIndentKind = 3;
inline constexpr KindId kDedentKind = 4;
inline constexpr KindId kFirstDeclaredKind = 5;

inline constexpr std::size_t kMaxKinds = 30'000;
inline constexpr std::size_t kMaxRules = 30'000;
inline constexpr std::size_t kMaxModes = 255;
inline constexpr std::size_t kMaxGrammarBytes = std::size_t{8} << 20;
inline constexpr std::size_t kMaxGrammarDepth = 256;
inline constexpr std::uint32_t kMaxRepeatCount = 1000;
// How many tokens a guard may look at.
inline constexpr std::uint32_t kMaxGuardReach = 16;
// Modes, brackets and rules nested in a document.
inline constexpr std::size_t kMaxDocumentDepth = 100'000;

// A fixed token: a keyword or an operator.
struct Special {
  std::string text;
  bool ignore_case = false;
  // A space in `text` stands for a run of delimiters.
  bool spaced = false;
  // For %soft: the kind that the same text has when it is read as a name.
  std::optional<KindId> soft_as;
};

struct ModeChange {
  enum class Op : std::uint8_t { kPush, kPop, kSet };
  Op op = Op::kPush;
  ModeId mode = 0;
};

// `after`, `inside` and their negations. They ask about the tokens that the parser sees before the
// rule's own.
struct TokenCondition {
  enum class Op : std::uint8_t {
    kAfter,   // the last token is of one of `kinds`
    kInside,  // the opener of the innermost open bracket is
  };

  Op op = Op::kAfter;
  bool negated = false;
  // Sorted, each once.
  std::vector<KindId> kinds;

  // Where there is no such token, `kind` is `kInvalidKind`.
  bool holds_for(KindId kind) const { return std::ranges::binary_search(kinds, kind) != negated; }
};

// The rest of `OPEN ... CLOSE`. The rule's own pattern is the opener.
struct Enclosure {
  Pattern close;
  bool nests = false;
  // This text hides the character after it from `close`. Empty: there is no escape.
  std::string escape;
};

// Who gets to see a rule's tokens.
enum class Channel : std::uint8_t {
  kSyntax,   // Everyone.
  kTrivia,   // All but the parser: comments.
  kDropped,  // No one: skipped whitespace.
  kMore,     // The text becomes the start of the next token: ANTLR's `more`.
};

// What a rule for skipped whitespace does with a line end, where lines count.
enum class LineEndUse : std::uint8_t {
  kLeaves,  // It stops short of it.
  kJoins,   // It hides it, as the rule for a folded line does.
  kEnds,    // It changes the mode, and its first line end becomes the NEWLINE.
};

// A token rule, a special, a fragment or a mode's %text. Several may share a name.
struct TokenRule {
  // The `kind` that users see. For a special that no rule names, its text.
  std::string name;
  Pattern pattern;
  std::optional<Special> special;
  std::optional<Enclosure> enclosure;
  // With a lazy repeat, the rule ends at its first match. When false, lazy repeats follow ANTLR:
  // a match drops only the less preferred paths that went through one.
  bool ends_at_first_match = false;
  Channel channel = Channel::kSyntax;
  LineEndUse line_end_use = LineEndUse::kLeaves;
  std::vector<ModeChange> mode_changes;
  // If not empty, the rule's tokens are invalid, with this message.
  std::string error;
  TokenClass token_class;
  std::string documentation;
  // Supplied by the reader and not written by the user, so never warned about.
  bool implicit = false;
  Place place;
  // For a token that `kMore` builds from pieces: the last piece to set this decides whether the
  // whole token is trivia.
  std::optional<bool> hides_token;
  // The rule competes only where all of them hold, and then wins ties as a lookahead does.
  std::vector<TokenCondition> conditions;
  // %label: how messages speak of it.
  std::string label;
  // Neither a condition nor a lookahead wins it a tie, as ANTLR's predicates do not.
  bool keeps_turn = false;
  std::optional<EmbeddingId> embedding;
};

struct Mode {
  std::string name;
  // The rules that compete here, inherited ones included. Of two matches of one length, a match
  // whose lookahead or condition held wins, then the earlier in this list. Delimiters lose every
  // tie.
  std::vector<KindId> rules;
  CharSet delimiters;
  // %text: the kind of a run that nothing in `rules` matches.
  std::optional<KindId> text;
  Place place;
  // Set where line ends count: in a tie, NEWLINE loses to this many of `rules`.
  std::optional<std::size_t> newline_turn;
};

// The right-hand side of a syntax rule.
struct Expr {
  enum class Op : std::uint8_t {
    kSequence,  // `parts` in turn; with none, nothing
    kChoice,    // one of `parts`, the earlier on ambiguity
    kOptional,  // parts[0]?
    kStar,      // parts[0]*
    kPlus,      // parts[0]+
    kToken,     // one token of any kind in `kinds`; EOF is `kEndOfInputKind`
    kNotToken,  // one token of no kind in `kinds`, and not the end of input; `.` lists none
    kRule,      // the rule `rule`
  };

  // What an empty sequence does besides matching nothing. Only the parser need heed it.
  enum class Point : std::uint8_t {
    kNone,
    kGuard,    // `Grammar::guards[index]` must hold here
    kRemark,   // the node so far gets `Grammar::remarks[index]`
    kNodeEnd,  // the node so far is one of `rule`, and becomes the first child of a new one
  };

  Op op = Op::kSequence;
  Point point = Point::kNone;
  std::uint32_t index = 0;
  std::vector<Expr> parts;
  std::vector<KindId> kinds;
  RuleId rule = 0;
  bool lazy = false;
  // SYMBOL@class
  std::optional<TokenClass> role;
  Place place;
  // The innermost one that holds all of it.
  RegionId region = kNoRegion;
  // A token or a rule that lets keywords stand for a name. They are not suggested for its sake.
  bool stands_for_name = false;
  StyleMarks style;
};

struct Alternative {
  // Always a sequence.
  Expr body;
  bool right_associative = false;

  bool starts_with(RuleId rule) const {
    return !body.parts.empty() && body.parts[0].op == Expr::Op::kRule && body.parts[0].rule == rule;
  }
  // The parts up to the last one that has a say in what matches.
  std::span<const Expr> matching_parts() const {
    std::span<const Expr> parts = body.parts;
    while (!parts.empty() && parts.back().point > Expr::Point::kGuard) {
      parts = parts.first(parts.size() - 1);
    }
    return parts;
  }
};

// What lies between a token and the one before it. Several bits stand for any of them. The start
// and the end of input count as line breaks.
using Spacing = std::uint8_t;
inline constexpr Spacing kTouching = 1;
inline constexpr Spacing kSpaced = 2;  // Blanks or comments, with no line end.
inline constexpr Spacing kLineBreak = 4;
inline constexpr Spacing kAnySpacing = kTouching | kSpaced | kLineBreak;

// It holds before a token that has this spacing, if the tokens from there on start with `ahead`; or
// with `negated`, if they do not.
struct Guard {
  Spacing spacing = kAnySpacing;
  bool negated = false;
  Expr ahead;
  // How many tokens it looks at.
  std::uint32_t reach = 1;
  Place place;
};

// `-> error("...")` or `-> warn("...")` on an alternative.
struct Remark {
  Severity severity = Severity::kError;
  std::string message;
};

struct SyntaxRule {
  std::string name;
  std::vector<Alternative> alternatives;
  std::string documentation;
  Place place;
  // The one that covers all its alternatives, left operands too.
  RegionId region = kNoRegion;
  // %label: how messages speak of it.
  std::string label;
  // It is one use of a rule with parameters, whose name it shares.
  bool is_instance = false;
  // From `%mark RULE`.
  StyleMarks style;
  // It has a `[language]` or a `[margin]`.
  bool speaks_of_embeddings = false;
};

struct BracketPair {
  std::string open;
  std::string close;
  // The kinds whose tokens open and close the pair, in any mode.
  std::vector<KindId> open_kinds;
  std::vector<KindId> close_kinds;
  // Listed after %newlines: line ends count inside this pair.
  bool keeps_newlines = false;
};

enum class Layout : std::uint8_t { kFree, kNewlines, kIndent };

// What an editor needs for comment toggling and auto-closing. Empty strings mean none.
struct EditorSettings {
  std::string line_comment;
  std::string block_comment_open;
  std::string block_comment_close;
  std::vector<std::string> quotes;
};

struct Grammar {
  std::string name;
  std::vector<std::string> file_patterns;

  std::vector<TokenRule> tokens = {{.name = "EOF", .implicit = true},
                                   {.name = "INVALID", .implicit = true},
                                   {.name = "NEWLINE", .implicit = true},
                                   {.name = "INDENT", .implicit = true},
                                   {.name = "DEDENT", .implicit = true}};
  // Scanning starts in the first.
  std::vector<Mode> modes;
  Layout layout = Layout::kFree;
  // %recover line
  bool recovers_by_line = false;
  // If set, characters that start no token are valid tokens of this kind, not errors.
  std::optional<KindId> plain_kind;
  // %segments: the kind of a word. The specials and delimiters are those of the first mode.
  std::optional<KindId> segment_word_kind;

  // May be empty: the language is then only lexical.
  std::vector<SyntaxRule> rules;
  RuleId start_rule = 0;
  std::vector<Guard> guards;
  std::vector<Remark> remarks;
  // When false, as in ANTLR, text after the start rule's end is no error.
  bool start_covers_input = true;

  std::vector<BracketPair> brackets;
  EditorSettings editor;

  // The first is `kNoRegion`.
  std::vector<Region> regions{1};
  NameRules names;
  FormatSettings format;
  std::vector<Embedding> embeddings;
};

}  // namespace inkling
