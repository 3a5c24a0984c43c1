#include "core/tokenizer/segment_tokenizer.h"

#include <set>
#include <utility>

#include "core/text/unicode.h"
#include "core/text/utf8.h"
#include "core/tokenizer/chain.h"
#include "core/tokenizer/lexicon.h"

namespace inkling {
namespace {

std::shared_ptr<const Lexicon> lexicon_of(const std::vector<std::string>& specials,
                                          std::string_view delimiters) {
  auto grammar = std::make_shared<Grammar>();
  grammar->segment_word_kind = kFirstDeclaredKind;
  grammar->tokens.push_back({.name = "NAME"});
  Mode& mode = grammar->modes.emplace_back(Mode{.delimiters = CharSet::of(delimiters)});
  std::set<std::string_view> seen;
  for (const std::string& text : specials) {
    if (text.empty() || !seen.insert(text).second) continue;
    mode.rules.push_back(static_cast<KindId>(grammar->tokens.size()));
    grammar->tokens.push_back({.name = text, .special = Special{text}});
  }
  return std::make_shared<Lexicon>(std::move(grammar));
}

std::string_view known_text(const Cursor& cursor, std::size_t distance) {
  const std::string_view text = cursor.rest().substr(distance);
  return cursor.is_final() ? text : whole_characters(text);
}

// Nothing, if more input could change the answer.
std::optional<SpecialIndex::Comparison> compare_at(const Lexicon& lexicon, Cursor& cursor,
                                                   std::size_t distance) {
  const std::string_view text = known_text(cursor, distance);
  if (text.empty()) return std::nullopt;
  const SpecialIndex::Comparison found = lexicon.specials().compare(0, text);
  cursor.looked_at(distance + found.looked);
  const bool is_open = found.is_prefix || found.length == text.size();
  return is_open && !cursor.is_final() ? std::nullopt : std::optional(found);
}

bool is_word_at(std::string_view text, std::size_t at) {
  return word_characters().contains(decode_utf8(text, at).code_point);
}

}  // namespace

SegmentTokenizer::SegmentTokenizer(const std::vector<std::string>& specials,
                                   std::string_view delimiters)
    : lexicon_(lexicon_of(specials, delimiters)) {}

SegmentTokenizer::SegmentTokenizer(std::shared_ptr<const Lexicon> lexicon)
    : lexicon_(std::move(lexicon)) {}

std::vector<Segment> SegmentTokenizer::split(std::string_view input) const {
  Chain chain = ChainBuilder().then(*this).build(lexicon_);
  chain.push(input, true);
  std::vector<Segment> segments;
  for (Batch batch; chain.pull(batch);) {
    for (const Token& token : batch.tokens()) {
      const std::size_t start = batch.start + token.start;
      const std::size_t end = batch.start + token.end;
      // The chain also marks by rules of its own, so the flag is worked out here.
      const std::string_view bytes = input.substr(start, end - start);
      const bool is_partial = end == input.size() && token.kind == kFirstDeclaredKind &&
                              lexicon_->specials().compare(0, bytes).is_prefix;
      segments.push_back({bytes, start, end, segments.size(), is_partial});
    }
  }
  return segments;
}

void SegmentTokenizer::scan(Cursor& cursor) {
  const std::size_t word_length = cursor.resumption() ? cursor.resumption()->argument : 0;
  if (cursor.rest().empty()) return;
  bool goes_on = word_length > 0 ? scan_word(cursor, word_length) : scan_start(cursor);
  while (goes_on && cursor.room() > 0 && !cursor.rest().empty()) goes_on = scan_start(cursor);
}

bool SegmentTokenizer::scan_start(Cursor& cursor) {
  const Grammar& grammar = lexicon_->grammar();
  const std::optional<SpecialIndex::Comparison> found = compare_at(*lexicon_, cursor, 0);
  const bool may_be_crlf = cursor.rest() == "\r" && !cursor.is_final();
  if (!found || may_be_crlf) {
    cursor.suspend();
    return false;
  }
  const Decoded first = decode_utf8(cursor.rest());
  if (grammar.layout != Layout::kFree && is_line_end(cursor.rest().front())) {
    cursor.give(kNewlineKind, cursor.rest().starts_with("\r\n") ? 2 : 1);
  } else if (grammar.modes[0].delimiters.contains(first.code_point)) {
    cursor.skip(first.size);
  } else if (found->length > 0) {
    cursor.give(found->kind, found->length);
  } else if (found->is_prefix) {
    cursor.give(*grammar.segment_word_kind, cursor.rest().size());
  } else {
    return scan_word(cursor, first.size);
  }
  return true;
}

bool SegmentTokenizer::scan_word(Cursor& cursor, std::size_t length) {
  const Grammar& grammar = lexicon_->grammar();
  const std::string_view text = cursor.rest();
  while (cursor.peek(length) || !cursor.is_final()) {
    const std::optional<SpecialIndex::Comparison> found = compare_at(*lexicon_, cursor, length);
    if (!found) {
      cursor.suspend({.argument = length});
      return false;
    }
    const Decoded next = decode_utf8(text, length);
    const bool ends_line = grammar.layout != Layout::kFree && is_line_end(text[length]);
    if (ends_line || found->length > 0 || grammar.modes[0].delimiters.contains(next.code_point) ||
        (found->is_prefix &&
         is_word_at(text, length) != is_word_at(text, previous_character(text, length)))) {
      break;
    }
    length += next.size;
  }
  cursor.give(*grammar.segment_word_kind, length);
  return true;
}

}  // namespace inkling
