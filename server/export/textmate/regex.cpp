#include "server/export/textmate/regex.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdint>
#include <string_view>
#include <utility>

#include "core/text/unicode.h"

namespace inkling::textmate {
namespace {

// Every engine knows these. Few know a property such as XID_Start.
constexpr std::array<std::string_view, 8> kCategories = {"L",  "Mn", "Mc", "Me",
                                                         "Nd", "Nl", "No", "Pc"};
// A set with fewer ranges is always listed.
constexpr std::size_t kManyRanges = 32;

std::string escaped(char32_t character, std::string_view signs) {
  if (character == '\n') return "\\n";
  if (character == '\r') return "\\r";
  if (character == '\t') return "\\t";
  if (character >= ' ' && character < 0x7F) {
    const auto plain = static_cast<char>(character);
    return signs.find(plain) == std::string_view::npos ? std::string{plain}
                                                       : std::string{'\\', plain};
  }
  std::array<char, 8> digits{};
  char* const end =
      std::to_chars(digits.data(), digits.data() + digits.size(), std::uint32_t{character}, 16).ptr;
  return "\\x{" + std::string(digits.data(), end) + "}";
}

// No text holds a surrogate, and PCRE refuses to name one.
CharSet without_surrogates(const CharSet& chars) {
  return chars - CharSet(0xD800, 0xDFFF);
}

std::string listed(const CharSet& chars) {
  constexpr std::string_view kSigns = "\\]^-[&";
  const CharSet named = without_surrogates(chars);
  std::string text;
  for (const CharRange range : named.ranges()) {
    text += escaped(range.first, kSigns);
    if (range.last > range.first + 1) text += '-';
    if (range.last > range.first) text += escaped(range.last, kSigns);
  }
  return text;
}

// The categories that nearly fit, with what they lack added and what they have too much taken away.
std::string by_categories(const CharSet& chars, bool negated) {
  std::string names;
  CharSet covered;
  for (const std::string_view name : kCategories) {
    const CharSet category = *unicode_property(name);
    if ((category - chars).ranges().size() * 4 > category.ranges().size()) continue;
    names.append("\\p{").append(name).append("}");
    covered = covered | category;
  }
  std::string set = (negated ? "[^" : "[") + names + listed(chars - covered) + "]";
  const CharSet excess = covered - chars;
  if (excess.empty()) return set;
  return negated ? "(?:[" + listed(excess) + "]|" + set + ")"
                 : "(?:(?![" + listed(excess) + "])" + set + ")";
}

std::string quantifier_of(const Pattern& repeat) {
  const bool is_open = repeat.max == kUnbounded;
  std::string text = "{" + std::to_string(repeat.min);
  if (repeat.min == repeat.max) return text + "}";
  text += "," + (is_open ? "" : std::to_string(repeat.max)) + "}";
  if (is_open && repeat.min <= 1) text = repeat.min == 0 ? "*" : "+";
  if (repeat.min == 0 && repeat.max == 1) text = "?";
  return repeat.lazy ? text + "?" : text;
}

struct PatternWriter {
  std::span<const TokenRule> rules;
  bool captures = false;
  std::vector<KindId> expanding;

  Regex write(const Pattern& pattern) {
    using enum Pattern::Op;
    Regex whole = pattern.op == kSequence ? Regex::empty_text() : Regex();
    switch (pattern.op) {
      case kSequence:
        for (const Pattern& part : pattern.parts) whole = whole.then(write(part));
        return whole;
      case kChoice:
        for (const Pattern& part : pattern.parts) whole |= write(part);
        return whole;
      case kChars:
        return Regex::of(pattern.chars);
      case kRepeat:
        whole = write(pattern.parts[0]);
        if (whole.is_impossible() && pattern.min == 0) return Regex::empty_text();
        return whole.repeated(quantifier_of(pattern));
      case kReference:
        if (std::ranges::count(expanding, pattern.target) > 0) return whole;
        expanding.push_back(pattern.target);
        whole = write(rules[pattern.target].pattern);
        expanding.pop_back();
        return whole;
      case kLineStart:
        return Regex::atom("(?:^)");
      case kLineEnd:
        return Regex::atom("(?![^\\r\\n])");
      case kInputStart:
        return Regex::atom("(?:\\A)");
      case kInputEnd:
        // A line does not know that it is the last.
        return whole;
      case kLookahead:
      case kNotLookahead:
        return write(pattern.parts[0]).inside(pattern.op == kLookahead ? "(?=" : "(?!");
      case kCapture:
        whole = write(pattern.parts[0]);
        return captures ? whole.inside("(") : whole;
      case kBackReference:
        return Regex::atom(pattern.ignores_case ? "(?i:\\1)" : "(?:\\1)");
    }
    return whole;
  }
};

}  // namespace

Regex Regex::empty_text() {
  Regex regex;
  regex.alternatives_.emplace_back();
  return regex;
}

Regex Regex::atom(std::string text) {
  Regex regex = empty_text();
  regex.alternatives_[0].push_back({.atom = std::move(text)});
  return regex;
}

Regex Regex::of(const CharSet& chars) {
  const CharSet in = without_surrogates(chars);
  const CharSet out = without_surrogates(~chars);
  if (in.empty()) return {};
  if (out.empty()) return atom("[\\s\\S]");
  const char32_t first = in.ranges()[0].first;
  if (in == CharSet(first)) return atom(escaped(first, "\\^$.|?*+()[]{}"));
  std::vector<std::string> spellings = {"[" + listed(in) + "]", "[^" + listed(out) + "]"};
  if (in.ranges().size() > kManyRanges) {
    spellings.push_back(by_categories(in, false));
    spellings.push_back(by_categories(out, true));
  }
  return atom(*std::ranges::min_element(
      spellings, [](const auto& one, const auto& other) { return one.size() < other.size(); }));
}

Regex Regex::of(const Pattern& pattern, std::span<const TokenRule> rules, bool captures) {
  return PatternWriter{.rules = rules, .captures = captures}.write(pattern);
}

Regex Regex::then(const Regex& next) const {
  if (is_impossible() || next.is_impossible()) return {};
  if (*this == empty_text()) return next;
  if (next == empty_text()) return *this;
  Pieces pieces = as_sequence();
  for (Piece& piece : next.as_sequence()) {
    if (!pieces.empty() && pieces.back().atom == piece.atom &&
        pieces.back().quantifier + piece.quantifier == "*") {
      pieces.back().quantifier = "+";
    } else {
      pieces.push_back(std::move(piece));
    }
  }
  Regex joined;
  joined.alternatives_.push_back(std::move(pieces));
  return joined;
}

Regex Regex::repeated(const std::string& quantifier) const {
  if (is_impossible() || *this == empty_text()) return *this;
  Regex repeat;
  repeat.alternatives_.push_back({quantified(as_sequence(), quantifier)});
  return repeat;
}

Regex Regex::inside(const std::string& opener) const {
  if (is_impossible()) return opener.ends_with('!') ? empty_text() : Regex();
  return atom(opener + text() + ")");
}

Regex& Regex::operator|=(const Regex& other) {
  for (const Pieces& pieces : other.alternatives_) {
    if (std::ranges::count(alternatives_, pieces) == 0) alternatives_.push_back(pieces);
  }
  return *this;
}

std::size_t Regex::size() const {
  std::size_t bytes = 0;
  for (const Pieces& pieces : alternatives_) {
    for (const Piece& piece : pieces) bytes += piece.atom.size() + piece.quantifier.size();
  }
  return bytes + alternatives_.size();
}

std::string Regex::text() const {
  if (is_impossible()) return "(?!)";
  std::string text;
  for (const Pieces& pieces : alternatives_) text.append(text_of(pieces)).append("|");
  text.pop_back();
  return text;
}

std::string Regex::text_of(const Pieces& pieces) {
  std::string text;
  for (const Piece& piece : pieces) {
    // TextMate takes any backslash before a digit for a back reference, even an escaped one.
    const bool misleads = text.ends_with('\\') && piece.atom[0] >= '0' && piece.atom[0] <= '9';
    text.append(misleads ? "[" + piece.atom + "]" : piece.atom).append(piece.quantifier);
  }
  return text;
}

Regex::Piece Regex::quantified(const Pieces& pieces, const std::string& quantifier) {
  if (pieces.size() == 1) {
    const Piece& only = pieces[0];
    if (only.quantifier == "+" && quantifier == "?") return {only.atom, "*"};
    // Oniguruma will not repeat an assertion.
    const bool asserts = only.atom.starts_with("(?=") || only.atom.starts_with("(?!") ||
                         only.atom == "(?:^)" || only.atom == "(?:\\A)";
    if (asserts) return {"(?:" + text_of(pieces) + ".{0})", quantifier};
    if (only.quantifier.empty()) return {only.atom, quantifier};
  }
  return {"(?:" + text_of(pieces) + ")", quantifier};
}

// What all the alternatives start and end with stays outside their group.
Regex::Pieces Regex::as_sequence() const {
  const Pieces& first = alternatives_[0];
  if (alternatives_.size() == 1) return first;
  auto head = std::ssize(first);
  auto shortest = head;
  for (const Pieces& pieces : alternatives_) {
    head = std::min(head, std::ranges::mismatch(first, pieces).in1 - first.begin());
    shortest = std::min(shortest, std::ssize(pieces));
  }
  auto tail = shortest - head;
  for (const Pieces& pieces : alternatives_) {
    tail = std::mismatch(first.rbegin(), first.rbegin() + tail, pieces.rbegin()).first -
           first.rbegin();
  }
  Regex middle;
  for (const Pieces& pieces : alternatives_) {
    middle.alternatives_.emplace_back(pieces.begin() + head, pieces.end() - tail);
  }
  const bool is_optional = std::erase(middle.alternatives_, Pieces()) > 0;
  const Pieces group = middle.alternatives_.size() == 1 ? middle.alternatives_[0]
                                                        : middle.inside("(?:").alternatives_[0];
  Pieces sequence(first.begin(), first.begin() + head);
  sequence.push_back(is_optional ? quantified(group, "?") : group[0]);
  sequence.insert(sequence.end(), first.end() - tail, first.end());
  return sequence;
}

}  // namespace inkling::textmate
