// A token is a kind and a byte range in the text. It copies nothing.
#pragma once

#include <cstdint>

#include "core/grammar/grammar.h"
#include "core/text/range.h"

namespace inkling {

// Why a token is invalid. `describe_fault` puts it into words.
enum class Fault : std::uint8_t {
  kNone,
  kUnknown,       // Characters that start no token.
  kStranded,      // No token, but a strict prefix of a special. It is always incomplete too.
  kUnterminated,  // The line or the input ended inside the rule.
  kBadEscape,     // The rule failed just after a backslash.
  kMalformed,     // The rule failed anywhere else.
  kDeclared,      // The rule has `error("...")`.
  kBadDedent,     // A dedent to a depth that was never opened.
  kTooDeep,       // Nested past `kMaxDocumentDepth`.
  kModeLeftOpen,  // Empty: the token's mode has lost its closer, and was given up here.
};

struct Token {
  Offset start = 0;
  Offset end = 0;
  // An invalid token has the kind of the rule that its scan died in, or else `kInvalidKind`.
  KindId kind = kInvalidKind;
  // The mode that it was scanned in.
  ModeId mode = 0;
  Fault fault : 4 = Fault::kNone;
  // The parser skips it.
  bool trivia : 1 = false;
  // Marked incomplete. `Chain::pull` sets it; stored tokens have it only when stranded.
  bool partial : 1 = false;

  Range range() const { return {start, end}; }
  bool is_valid() const { return fault == Fault::kNone; }
  bool operator==(const Token&) const = default;
};

// NEWLINE, INDENT and DEDENT, which users do not see as text.
inline bool is_layout_kind(KindId kind) {
  return kind == kNewlineKind || kind == kIndentKind || kind == kDedentKind;
}

// The sum wraps, so a token can move back too.
inline Token moved_by(Token token, Offset distance) {
  token.start += distance;
  token.end += distance;
  return token;
}

}  // namespace inkling
