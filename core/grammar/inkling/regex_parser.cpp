#include "core/grammar/inkling/regex_parser.h"

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "core/grammar/declare/escapes.h"
#include "core/grammar/pattern_builders.h"

namespace inkling {
namespace {

// Spelling out the cases of a set walks the whole case table.
constexpr std::size_t kCaseFoldingCost = 4096;

class RegexParser {
 public:
  RegexParser(Reading& reading, std::string_view written, Place place)
      : reading_(reading), text_(written), place_(place) {}

  Pattern parse() {
    const std::size_t closing_slash = text_.rfind('/');
    for (at_ = closing_slash + 1; at_ < text_.size();) parse_flag();
    text_ = text_.substr(0, closing_slash);
    at_ = failed_ ? text_.size() : 1;
    Pattern pattern = parse_choice();
    if (accept(")")) fail(at_ - 1, "this ) closes no group; the character is \\)", "\\)");
    return failed_ ? impossible_pattern(place_) : pattern;
  }

 private:
  // What an escape or a member of [...] stands for. Only a character can bound a range.
  using Member = std::variant<char32_t, CharSet>;

  bool at_end() const { return at_ >= text_.size(); }
  bool sees(std::string_view text) const { return text_.substr(at_).starts_with(text); }
  bool sees_digit() const { return !at_end() && text_[at_] >= '0' && text_[at_] <= '9'; }
  bool accept(std::string_view text) {
    if (!sees(text)) return false;
    at_ += text.size();
    return true;
  }
  char32_t take() {
    const Decoded next = decode_utf8(text_, at_);
    at_ += next.size;
    return next.code_point;
  }
  Place between(std::size_t start, std::size_t end) const {
    if (place_.range.empty()) return place_;
    const Offset base = place_.range.start;
    return {place_.file, {static_cast<Offset>(base + start), static_cast<Offset>(base + end)}};
  }
  Place from(std::size_t start) const { return between(start, at_); }

  void give_up() {
    failed_ = true;
    at_ = text_.size();
  }
  // Reports the text from `start` to here. Only the first mistake in a pattern is trusted.
  void fail(std::size_t start, std::string message, std::optional<std::string> fix = {}) {
    if (!failed_) reading_.error(from(start), std::move(message), std::move(fix));
    give_up();
  }
  void spend(std::size_t bytes) {
    if (!reading_.afford(bytes, place_)) give_up();
  }

  void parse_flag() {
    const std::size_t start = at_;
    const char32_t flag = take();
    ignore_case_ |= flag == 'i';
    dot_matches_all_ |= flag == 's';
    if (flag != 'i' && flag != 's') {
      fail(start, "unknown flag: i ignores case, and s lets . match a line end", "");
    }
  }

  Pattern parse_choice() {
    const std::size_t start = at_;
    std::vector<Pattern> choices;
    do {
      spend(sizeof(Pattern));
      const std::size_t choice_start = at_;
      std::vector<Pattern> items;
      while (!at_end() && !sees("|") && !sees(")")) items.push_back(parse_repeat());
      choices.push_back(
          joined_pattern(Pattern::Op::kSequence, std::move(items), from(choice_start)));
    } while (accept("|"));
    return joined_pattern(Pattern::Op::kChoice, std::move(choices), from(start));
  }

  Pattern parse_repeat() {
    const std::size_t start = at_;
    if (parse_counts()) {
      fail(start, "nothing to repeat; the character is \\" + std::string(1, text_[start]),
           "\\" + std::string(text_.substr(start, at_ - start)));
      return {};
    }
    if (at_end()) return {};
    Pattern atom = parse_atom();
    spend(2 * sizeof(Pattern) + atom.chars.ranges().size_bytes());
    const auto counts = parse_counts();
    if (!counts) return atom;
    const bool lazy = accept("?");
    Pattern repeat = repeated_pattern(std::move(atom), counts->first, counts->second, from(start));
    repeat.lazy = lazy;
    const std::size_t second = at_;
    if (accept("+")) {
      fail(second, "possessive repeats are not supported, and the longest match needs none", "");
    } else if (parse_counts()) {
      fail(second, "a repeat cannot be repeated; put the first in a group: (?:a+){2}");
    }
    return repeat;
  }

  // A `{` that starts no count is a plain character.
  std::optional<std::pair<std::uint32_t, std::uint32_t>> parse_counts() {
    if (accept("?")) return {{0, 1}};
    if (accept("*")) return {{0, kUnbounded}};
    if (accept("+")) return {{1, kUnbounded}};
    const std::size_t start = at_;
    if (!accept("{")) return std::nullopt;
    const auto min = parse_count();
    const auto max = accept(",") ? parse_count() : min;
    if ((!min && !max) || !accept("}")) {
      at_ = start;
      return std::nullopt;
    }
    if (min > kMaxRepeatCount || max > kMaxRepeatCount) {
      fail(start, "this repeat count is past the limit of 1,000");
    } else if (max && min > max) {
      fail(start, "the smaller count comes first",
           "{" + std::to_string(*max) + "," + std::to_string(*min) + "}");
    }
    return {{min.value_or(0), max.value_or(kUnbounded)}};
  }

  std::optional<std::uint32_t> parse_count() {
    if (!sees_digit()) return std::nullopt;
    std::uint32_t count = 0;
    while (sees_digit()) count = std::min(count * 10 + (take() - '0'), kMaxRepeatCount + 1);
    return count;
  }

  Pattern parse_atom() {
    const std::size_t start = at_;
    const auto bare = [&](Pattern::Op op) { return Pattern{.op = op, .place = from(start)}; };
    if (accept("(")) return parse_group(start);
    if (accept("^")) return bare(Pattern::Op::kLineStart);
    if (accept("$")) return bare(Pattern::Op::kLineEnd);
    if (accept("\\A")) return bare(Pattern::Op::kInputStart);
    if (accept("\\z")) return bare(Pattern::Op::kInputEnd);
    if (accept("\\1")) {
      Pattern reference = bare(Pattern::Op::kBackReference);
      reference.ignores_case = ignore_case_;
      return reference;
    }
    CharSet chars;
    if (accept(".")) {
      chars = dot_matches_all_ ? CharSet::all() : ~CharSet::of("\r\n");
    } else {
      chars = accept("[") ? parse_set(start) : chars_of(parse_member());
    }
    return chars_pattern(std::move(chars), from(start));
  }

  Pattern parse_group(std::size_t start) {
    std::optional<Pattern::Op> wrapper = Pattern::Op::kCapture;
    if (accept("?:")) {
      wrapper.reset();
    } else if (accept("?=")) {
      wrapper = Pattern::Op::kLookahead;
    } else if (accept("?!")) {
      wrapper = Pattern::Op::kNotLookahead;
    } else if (accept("?")) {
      refuse_group(start);
    }
    if (depth_ == kMaxGrammarDepth) {
      reading_.too_deep(from(start));
      give_up();
      return {};
    }
    ++depth_;
    Pattern inside = parse_choice();
    --depth_;
    if (!accept(")") && !failed_) {
      at_ = start + 1;
      fail(start, "this group has no closing ); the character is \\(");
    }
    if (wrapper && wrapper != Pattern::Op::kCapture) merge_characters(inside);
    return wrapper ? wrapped_pattern(*wrapper, std::move(inside), from(start)) : inside;
  }

  // So that (?!a|b) can stand wherever (?![ab]) can.
  static void merge_characters(Pattern& choice) {
    if (choice.op != Pattern::Op::kChoice) return;
    std::vector<CharRange> ranges;
    for (const Pattern& part : choice.parts) {
      if (part.op != Pattern::Op::kChars) return;
      ranges.insert(ranges.end(), part.chars.ranges().begin(), part.chars.ranges().end());
    }
    choice = chars_pattern(CharSet(std::move(ranges)), choice.place);
  }

  void refuse_group(std::size_t start) {
    if (accept("<=") || accept("<!")) {
      fail(start,
           "lookbehind is not supported; to ask about the token before, write -> after(...)");
    } else if (accept("<") || accept("P<")) {
      fail(start, "groups have no names; write a plain group, and \\1 for what it captured");
    } else if (accept(">")) {
      fail(start, "atomic groups are not supported, and the longest match needs none", "(?:");
    } else {
      fail(start, "a group is (...), (?:...), (?=...) or (?!...); flags go last: /.../i");
    }
  }

  CharSet parse_set(std::size_t start) {
    const bool negated = accept("^");
    if (accept("]"))
      fail(start, "a set cannot be empty; \\] is the bracket, and [\\s\\S] is anything");
    std::vector<CharRange> ranges;
    while (!at_end() && !sees("]")) {
      const CharSet part = parse_set_part();
      spend(part.ranges().size_bytes());
      ranges.insert(ranges.end(), part.ranges().begin(), part.ranges().end());
    }
    if (!accept("]") && !failed_) {
      at_ = start + 1;
      fail(start, "this set has no closing ]; the character is \\[");
    }
    const CharSet set(std::move(ranges));
    return negated ? ~set : set;
  }

  CharSet parse_set_part() {
    const std::size_t start = at_;
    const std::size_t posix_end =
        sees("[:") ? text_.substr(at_, 10).find(":]", 3) : std::string_view::npos;
    if (posix_end != std::string_view::npos) {
      at_ += posix_end + 2;
      fail(start, R"(POSIX classes are not supported; write \p{L}, \d, \w, \s or a range)");
      return {};
    }
    const Member first = parse_member();
    const auto* low = std::get_if<char32_t>(&first);
    if (low == nullptr || sees("-]") || !accept("-") || at_end()) return chars_of(first);
    const Member last = parse_member();
    const auto* high = std::get_if<char32_t>(&last);
    if (high == nullptr) {
      fail(start, "a range must end in one character; a plain dash is \\-");
    } else if (*high < *low) {
      fail(start, "this range runs backwards; a plain dash is \\-");
    }
    return failed_ ? CharSet() : cased(CharSet(*low, *high));
  }

  CharSet cased(const CharSet& set) {
    if (!ignore_case_ || set.empty()) return set;
    if (set.ranges().back().last - set.ranges().front().first > 0x80) spend(kCaseFoldingCost);
    return in_any_case(set);
  }

  CharSet chars_of(const Member& member) {
    const auto* character = std::get_if<char32_t>(&member);
    return character != nullptr ? cased(CharSet(*character)) : std::get<CharSet>(member);
  }

  Member parse_member() {
    const std::size_t start = at_;
    if (!accept("\\") || at_end()) return at_end() ? U'\\' : take();
    const char32_t letter = take();
    constexpr std::u32string_view kLetters = U"nrtfve0";
    constexpr std::u32string_view kMeanings(U"\n\r\t\f\v\x1B\0", kLetters.size());
    if (kLetters.find(letter) != std::u32string_view::npos) return kMeanings[kLetters.find(letter)];
    if (letter == 'x' || letter == 'u') return parse_number_escape(start, letter);
    if (letter >= 0x80 || letter == '_' || !word_characters().contains(letter)) return letter;
    const char32_t lower = fold_case(letter);
    CharSet set;
    if (lower == 'd') {
      set = CharSet('0', '9');
    } else if (lower == 'w') {
      set = word_characters();
    } else if (lower == 's') {
      set = space_characters();
    } else if (lower == 'p') {
      set = cased(parse_property(start));
    } else {
      refuse_escape(start, letter);
    }
    return lower == letter ? set : ~set;
  }

  char32_t parse_number_escape(std::size_t start, char32_t letter) {
    const bool is_byte = letter == 'x' && !sees("{");
    const auto value = is_byte ? read_hex(text_, at_, 2) : read_unicode_escape(text_, at_);
    if (!value) fail(start, is_byte ? "\\x takes two hex digits" : std::string(kUnicodeEscapeHelp));
    return value.value_or(0);
  }

  CharSet parse_property(std::size_t start) {
    const std::size_t close = sees("{") ? text_.find('}', at_) : std::string_view::npos;
    if (close == std::string_view::npos) {
      fail(start, "a property's name goes in braces: \\p{L}");
      return {};
    }
    const std::string_view name = text_.substr(at_ + 1, close - at_ - 1);
    at_ = close + 1;
    auto set = unicode_property(name);
    if (set) return std::move(*set);
    fail(start, "unknown Unicode property " + in_quotes(name) +
                    "; write a category (L), a script (Greek) or a property (XID_Start)");
    return {};
  }

  void refuse_escape(std::size_t start, char32_t letter) {
    if (letter == 'b' || letter == 'B') {
      fail(start, R"(word boundaries are not supported; end the pattern with (?!\w) instead)");
    } else if (letter == 'A') {
      fail(start, "\\A is the start of input, and cannot stand inside [...]");
    } else if (letter == 'Z') {
      fail(start, "the end of input is \\z", "\\z");
    } else if (letter >= '1' && letter <= '9') {
      fail(start, "only the first group is captured, as \\1, and not inside [...]");
    } else {
      fail(start, "unknown escape " + in_quotes(text_.substr(start, 2)));
    }
  }

  Reading& reading_;
  std::string_view text_;
  Place place_;
  std::size_t at_ = 0;
  std::size_t depth_ = 0;
  bool ignore_case_ = false;
  bool dot_matches_all_ = false;
  bool failed_ = false;
};

}  // namespace

Pattern parse_regex(Reading& reading, std::string_view written, Place place) {
  return RegexParser(reading, written, place).parse();
}

}  // namespace inkling
