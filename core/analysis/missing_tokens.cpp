#include "core/analysis/missing_tokens.h"

#include <algorithm>
#include <vector>

#include "core/analysis/token_lookup.h"
#include "core/parser/parser.h"
#include "core/parser/tables/syntax_tables.h"
#include "core/text/position.h"
#include "core/text/spelling.h"

namespace inkling {
namespace {

// How many tokens at each end of a node are searched for its opening bracket.
constexpr std::uint32_t kBracketSearch = 4096;
constexpr Offset kWidestCopiedMargin = 256;

std::vector<KindId> kinds_in(const TokenStore& tokens, SyntaxRange syntax) {
  std::vector<KindId> kinds(syntax.size());
  tokens.read_kinds(syntax.start, kinds);
  return kinds;
}

// The bracket among the tokens `node` that `closer` would close, or else the node's first token.
std::uint32_t find_opener(const Snapshot& snapshot, SyntaxRange node, KindId closer) {
  const auto holds = [](const std::vector<KindId>& kinds, KindId kind) {
    return std::ranges::find(kinds, kind) != kinds.end();
  };
  std::vector<KindId> openers;
  std::vector<KindId> closers;
  for (const BracketPair& pair : snapshot.language.grammar().brackets) {
    if (!holds(pair.close_kinds, closer)) continue;
    openers.insert(openers.end(), pair.open_kinds.begin(), pair.open_kinds.end());
    closers = pair.close_kinds;
  }
  const std::uint32_t searched = std::min(node.size(), openers.empty() ? 0 : kBracketSearch);
  const std::vector<KindId> tail = kinds_in(snapshot.tokens, {node.end - searched, node.end});
  int depth = 1;
  for (std::uint32_t i = searched; i-- > 0;) {
    depth += holds(openers, tail[i]) ? -1 : holds(closers, tail[i]) ? 1 : 0;
    if (depth == 0) return node.end - searched + i;
  }
  const std::vector<KindId> head = kinds_in(snapshot.tokens, {node.start, node.start + searched});
  const auto first = std::ranges::find_first_of(head, openers);
  return node.start + static_cast<std::uint32_t>(first == head.end() ? 0 : first - head.begin());
}

// The line end and the margin that start a line at the depth of the opener's.
std::string line_start_like(const Text& text, Offset opener) {
  const std::uint32_t line = line_of(text, opener);
  Range own = line_range(text, line);
  const std::string line_end = text.slice({own.end, line_range(text, line + 1).start});
  const std::string start =
      text.slice({own.start, std::min(opener, own.start + kWidestCopiedMargin)});
  return line_end + start.substr(0, start.find_first_not_of(" \t"));
}

// Whether the opener's body starts on a later line, or its closer is a word.
bool opens_block(const Snapshot& snapshot, const Unclosed& unclosed, Offset body_end) {
  const std::uint32_t line = line_of(snapshot.text, unclosed.opener.start);
  if (line == line_of(snapshot.text, body_end)) return false;
  const TokenStore& tokens = snapshot.tokens;
  const Token next =
      syntax_token(tokens, tokens.syntax_index(tokens.index_after(unclosed.opener.end)));
  return is_layout_kind(next.kind) || line_of(snapshot.text, next.start) > line ||
         snapshot.language.syntax()->nesting(unclosed.opener.kind) == 0;
}

// Past the comments that start on the line where `offset` is.
Offset after_trailing_comments(const Snapshot& snapshot, Offset offset) {
  for (std::uint32_t index = snapshot.tokens.index_after(offset); index < snapshot.tokens.size();
       ++index) {
    const Token token = snapshot.tokens.at(index);
    const std::uint32_t line = line_of(snapshot.text, offset);
    if (!token.trivia || line_of(snapshot.text, token.start) != line) break;
    // A comment may hold its own line end.
    offset =
        std::min(token.end, line_range(snapshot.text, line_of(snapshot.text, token.end - 1)).end);
  }
  return offset;
}

}  // namespace

std::optional<Unclosed> find_unclosed(const Snapshot& snapshot, const SyntaxError& error) {
  const Mend& mend = *error.mend;
  const auto closer = std::ranges::find_if(mend.inserted, [&](KindId kind) {
    return snapshot.language.syntax()->nesting(kind) < 0 && !is_layout_kind(kind);
  });
  if (closer == mend.inserted.end()) return std::nullopt;
  const std::vector<std::uint32_t> starts =
      snapshot.parser->tree().starts_of_mended_nodes(error.token, mend);
  const auto nth = static_cast<std::size_t>(closer - mend.inserted.begin());
  const std::uint32_t place = error.token - mend.lead;
  if (nth >= starts.size() || starts[nth] >= place) return std::nullopt;
  const Token opener =
      syntax_token(snapshot.tokens, find_opener(snapshot, {starts[nth], place}, *closer));
  // A block that starts with a name, such as a label, has no word that could be called open.
  if (!snapshot.language.grammar().tokens[opener.kind].special) return std::nullopt;
  return Unclosed{opener, *closer};
}

std::optional<Insertion> insertion_for(const Snapshot& snapshot, std::uint32_t place,
                                       std::span<const KindId> kinds,
                                       const std::optional<Unclosed>& unclosed) {
  Insertion insertion{end_of_syntax_before(snapshot.tokens, place)};
  const bool takes_own_line = unclosed && kinds.front() == unclosed->closer &&
                              ends_a_line(snapshot, place) &&
                              opens_block(snapshot, *unclosed, insertion.offset);
  for (const KindId kind : kinds) {
    if (is_layout_kind(kind)) continue;
    const std::optional<Special>& special = snapshot.language.grammar().tokens[kind].special;
    if (!special) return std::nullopt;
    const bool starts_text = insertion.text.empty() && (takes_own_line || place == 0);
    if (!starts_text && starts_with_word_character(special->text)) insertion.text += ' ';
    insertion.text += special->text;
  }
  if (insertion.text.empty()) return std::nullopt;
  if (takes_own_line) {
    insertion.offset = after_trailing_comments(snapshot, insertion.offset);
    insertion.text.insert(0, line_start_like(snapshot.text, unclosed->opener.start));
  } else if (place == 0 && snapshot.tokens.syntax_size() > 0) {
    insertion.offset = syntax_token(snapshot.tokens, 0).start;
  }
  if (starts_with_word_character(snapshot.text.slice({insertion.offset, insertion.offset + 4}))) {
    insertion.text += ' ';
  }
  return insertion;
}

}  // namespace inkling
