#include "core/grammar/resolve/pattern_facts.h"

#include <algorithm>
#include <utility>

#include "core/text/unicode.h"
#include "core/text/utf8.h"

namespace inkling {
namespace {

constexpr std::size_t kLongestFixedText = 128;

std::uint32_t capped_length(std::uint64_t length) {
  return static_cast<std::uint32_t>(std::min<std::uint64_t>(length, kUnbounded));
}

bool is_blank_set(const CharSet& chars) {
  // Grammars skip control characters and zero-width spaces along with whitespace.
  static const CharSet blanks =
      space_characters() | CharSet(0, 0x1F) | CharSet::of("\u180E\u200B\uFEFF");
  return !chars.empty() && blanks.contains(chars.ranges().front().first) &&
         (chars - blanks).empty();
}

bool is_one_letter(const CharSet& chars) {
  const auto ranges = chars.ranges();
  if (ranges.empty() || ranges.size() > 4) return false;
  const char32_t letter = fold_case(ranges.front().first);
  return std::ranges::all_of(ranges, [&](CharRange range) {
    return range.last - range.first < 2 && fold_case(range.first) == letter &&
           fold_case(range.last) == letter;
  });
}

PatternFacts facts_of_nothing() {
  return {.may_be_empty = true,
          .longest = 0,
          .is_blank = true,
          .may_end_line = false,
          .is_word_list = true,
          .is_fixed = true};
}

PatternFacts facts_of_chars(const CharSet& chars) {
  PatternFacts facts{
      .longest = 1, .is_blank = is_blank_set(chars), .is_fixed = is_one_letter(chars)};
  facts.first = facts.all = coarse_set(chars);
  static const CoarseSet line_ends = coarse_set(CharSet::of("\r\n"));
  facts.may_lack_line_end = (facts.all & ~line_ends).any();
  facts.may_end_line = (facts.all & line_ends).any();
  facts.is_word_list = facts.is_fixed || facts.is_blank;
  if (facts.is_fixed) {
    append_utf8(facts.prefix, chars.ranges().front().first);
    facts.suffix = facts.prefix;
    facts.ignores_case = chars.ranges().front().first != chars.ranges().back().last;
  }
  return facts;
}

void absorb_facts(PatternFacts& whole, const PatternFacts& part) {
  whole.is_blank &= part.is_blank;
  whole.is_word_list &= part.is_word_list;
  whole.has_assertion |= part.has_assertion;
  whole.has_lookahead |= part.has_lookahead;
  whole.has_long_lookahead |= part.has_long_lookahead;
  whole.has_back_reference |= part.has_back_reference;
  whole.ignores_case |= part.ignores_case;
  whole.reference_depth = std::max(whole.reference_depth, part.reference_depth);
  whole.all |= part.all;
}

void append_facts(PatternFacts& whole, const PatternFacts& next) {
  absorb_facts(whole, next);
  if (whole.may_be_empty) whole.first |= next.first;
  whole.may_be_empty &= next.may_be_empty;
  whole.may_lack_line_end &= next.may_lack_line_end;
  whole.may_end_line = next.may_end_line || (next.may_be_empty && whole.may_end_line);
  whole.longest = capped_length(std::uint64_t{whole.longest} + next.longest);
  whole.is_fixed &= whole.prefix.size() + next.prefix.size() <= kLongestFixedText;
  if (whole.is_fixed) whole.prefix += next.prefix;
  whole.is_fixed &= next.is_fixed;
  if (!next.is_fixed || whole.suffix.size() + next.suffix.size() > kLongestFixedText)
    whole.suffix.clear();
  whole.suffix += next.suffix;
}

// 's' | 'S'
bool are_cases_of_one_letter(const PatternFacts& one, const PatternFacts& other) {
  return one.is_fixed && other.is_fixed && one.longest == 1 && other.longest == 1 &&
         fold_case(decode_utf8(one.prefix).code_point) ==
             fold_case(decode_utf8(other.prefix).code_point);
}

void add_choice_facts(PatternFacts& whole, const PatternFacts& other) {
  absorb_facts(whole, other);
  if (are_cases_of_one_letter(whole, other)) {
    whole.ignores_case |= whole.prefix != other.prefix;
    whole.prefix = whole.suffix = std::min(whole.prefix, other.prefix);
  } else {
    whole.is_fixed = false;
    if (whole.prefix != other.prefix) whole.prefix.clear();
    // A comment that ends in ('*/' | EOF) still has that closer.
    const auto is_end = [](const PatternFacts& facts) {
      return facts.has_assertion && facts.longest == 0;
    };
    if (is_end(whole)) whole.suffix = other.suffix;
    if (!is_end(other) && whole.suffix != other.suffix) whole.suffix.clear();
  }
  whole.first |= other.first;
  whole.may_be_empty |= other.may_be_empty;
  whole.may_lack_line_end |= other.may_lack_line_end;
  whole.may_end_line |= other.may_end_line;
  whole.longest = std::max(whole.longest, other.longest);
}

PatternFacts facts_of_repeat(const Pattern& repeat, const PatternFacts& body) {
  PatternFacts facts = body;
  const std::size_t copies = std::min<std::size_t>(repeat.min, kLongestFixedText + 1);
  for (std::size_t copy = 1; copy < copies && facts.is_fixed; ++copy) append_facts(facts, body);
  facts.is_fixed &= repeat.min == repeat.max && repeat.min > 0;
  facts.is_word_list &= repeat.max == 1 || body.is_blank;
  facts.longest = capped_length(std::uint64_t{body.longest} * repeat.max);
  if (repeat.min == 0) {
    facts.may_be_empty = facts.may_lack_line_end = true;
    facts.prefix.clear();
    facts.suffix.clear();
  }
  return facts;
}

// Follows all paths at once. Bit i of a set of ends says that a path has read i characters.
struct WordMatcher {
  using Ends = std::uint64_t;

  Ends advance(const Pattern& pattern, Ends from, std::size_t depth) {
    if (from == 0 || steps_left == 0 || depth > 4 * kMaxGrammarDepth) return 0;
    --steps_left;
    Ends ends = 0;
    switch (pattern.op) {
      case Pattern::Op::kChars:
        for (std::size_t at = 0; at < word.size(); ++at) {
          if ((from >> at & 1) != 0 && pattern.chars.contains(word[at])) ends |= Ends{2} << at;
        }
        return ends;
      case Pattern::Op::kSequence:
      case Pattern::Op::kCapture:
        for (const Pattern& part : pattern.parts) from = advance(part, from, depth + 1);
        return from;
      case Pattern::Op::kChoice:
        for (const Pattern& part : pattern.parts) ends |= advance(part, from, depth + 1);
        return ends;
      case Pattern::Op::kRepeat:
        for (std::uint32_t count = 0; from != 0; ++count) {
          if (count >= pattern.min) ends |= from;
          from = count == pattern.max ? 0 : advance(pattern.parts[0], from, depth + 1) & ~ends;
        }
        return ends;
      case Pattern::Op::kReference:
        return advance(rules[pattern.target].pattern, from, depth + 1);
      case Pattern::Op::kBackReference:
        return 0;
      default:
        return from;
    }
  }

  std::span<const TokenRule> rules;
  std::size_t& steps_left;
  std::u32string word;
};

}  // namespace

CoarseSet coarse_set(const CharSet& chars) {
  CoarseSet set;
  for (const CharRange range : chars.ranges()) {
    const char32_t last = std::min<char32_t>(range.last, 0x80);
    for (char32_t each = std::min<char32_t>(range.first, 0x80); each <= last; ++each) set.set(each);
    if (last == 0x80) break;
  }
  return set;
}

PatternFacts measure_pattern(const Pattern& pattern, std::span<const PatternFacts> rules) {
  PatternFacts facts = facts_of_nothing();
  switch (pattern.op) {
    case Pattern::Op::kChars:
      return facts_of_chars(pattern.chars);
    case Pattern::Op::kSequence:
    case Pattern::Op::kCapture:
      for (const Pattern& part : pattern.parts) append_facts(facts, measure_pattern(part, rules));
      return facts;
    case Pattern::Op::kChoice:
      if (pattern.parts.empty()) return facts_of_chars({});
      facts = measure_pattern(pattern.parts.front(), rules);
      for (const Pattern& part : std::span(pattern.parts).subspan(1)) {
        add_choice_facts(facts, measure_pattern(part, rules));
      }
      return facts;
    case Pattern::Op::kRepeat:
      return facts_of_repeat(pattern, measure_pattern(pattern.parts[0], rules));
    case Pattern::Op::kReference:
      facts = rules[pattern.target];
      ++facts.reference_depth;
      return facts;
    case Pattern::Op::kBackReference:
      return {.has_back_reference = true};
    default:
      facts.has_assertion = true;
      facts.has_lookahead = !pattern.parts.empty();
      facts.has_long_lookahead = facts.has_lookahead && !pattern.is_peek();
      return facts;
  }
}

bool matches_word(const Pattern& pattern, std::string_view word, std::span<const TokenRule> rules,
                  std::size_t& steps_left) {
  WordMatcher matcher{rules, steps_left};
  for (std::size_t at = 0; at < word.size(); at += decode_utf8(word, at).size) {
    matcher.word += decode_utf8(word, at).code_point;
  }
  const std::size_t size = matcher.word.size();
  return size < 64 && (matcher.advance(pattern, 1, 0) >> size & 1) != 0;
}

}  // namespace inkling
