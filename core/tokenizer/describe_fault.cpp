#include "core/tokenizer/describe_fault.h"

#include <algorithm>

#include "core/text/invisible.h"
#include "core/text/quote.h"
#include "core/text/unicode.h"
#include "core/text/utf8.h"
#include "core/tokenizer/lexicon.h"
#include "core/tokenizer/mode_exits.h"

namespace inkling {
namespace {

constexpr std::size_t kMaxNamedCandidates = 4;
// Room for a prefix such as `rb` or `u8`.
constexpr std::size_t kQuoteReach = 4;

std::string in_hex(unsigned char byte) {
  constexpr std::string_view kDigits = "0123456789ABCDEF";
  return {'0', 'x', kDigits[byte / 16], kDigits[byte % 16]};
}

std::string describe_unknown(const Grammar& grammar, std::string_view text) {
  if (text.empty()) return "unexpected text";
  const Decoded first = decode_utf8(text);
  if (is_stray_byte(first)) {
    return "the byte " + in_hex(text[0]) + " is not UTF-8: save the file as UTF-8";
  }
  if (is_line_end(text[0])) return "unexpected line end";
  if (is_invisible_at(text, 0) || space_characters().contains(first.code_point)) {
    return "unexpected character " + code_point_name(first.code_point);
  }
  // Under %recover line, the token takes the innocent rest of its line too.
  if (first.size == text.size() || grammar.recovers_by_line) {
    return "unexpected character " + in_quotes(text.substr(0, first.size));
  }
  return "unexpected characters " + in_quotes(text);
}

std::string describe_stranded(const Lexicon& lexicon, ModeId mode, std::string_view text) {
  const std::vector<KindId> candidates = lexicon.specials().candidates(mode, text);
  std::string message = in_quotes(text) + " is incomplete";
  const std::size_t named = std::min(candidates.size(), kMaxNamedCandidates);
  for (std::size_t i = 0; i < named; ++i) {
    message += i == 0 ? ": it could become " : i + 1 == candidates.size() ? " or " : ", ";
    message += in_quotes(lexicon.grammar().tokens[candidates[i]].special->text);
  }
  if (named < candidates.size()) {
    message += " or " + std::to_string(candidates.size() - named) + " more";
  }
  return message;
}

std::string noun_for(const TokenRule& rule) {
  switch (rule.token_class.type) {
    case ClassType::kString:
      return "string";
    case ClassType::kComment:
      return "comment";
    case ClassType::kNumber:
      return "number";
    default:
      return rule.special ? in_quotes(rule.special->text) : rule.name;
  }
}

// Where the rule failed is not kept, so this only says what the user cannot see.
std::string note_invisible(std::string_view text) {
  for (std::size_t at = 0; at < text.size(); at += decode_utf8(text, at).size) {
    if (!is_invisible_at(text, at)) continue;
    return ", which holds " + code_point_name(decode_utf8(text, at).code_point);
  }
  return {};
}

std::string on_one_line(std::string message) {
  std::ranges::replace_if(message, is_line_end, ' ');
  return message;
}

}  // namespace

std::optional<std::size_t> opening_quote(std::string_view text) {
  const std::size_t at = text.substr(0, kQuoteReach).find_first_of("\"'`");
  return at == std::string_view::npos ? std::nullopt : std::optional(at);
}

bool is_near_miss(const Grammar& grammar, const Token& token, std::string_view text) {
  if (token.fault != Fault::kUnterminated && token.fault != Fault::kMalformed) return false;
  if (token.kind >= grammar.tokens.size()) return false;
  const TokenRule& rule = grammar.tokens[token.kind];
  if (rule.enclosure || rule.channel == Channel::kMore || rule.special) return false;
  const ClassType type = rule.token_class.type;
  const bool has_closer =
      type == ClassType::kString || type == ClassType::kRegexp || rule.channel != Channel::kSyntax;
  if (has_closer && token.fault == Fault::kUnterminated && text.size() > 1) return false;
  // Under %recover line, the token takes the innocent rest of its line too.
  return !grammar.recovers_by_line && !opening_quote(text);
}

std::string describe_near_miss(const Grammar& grammar, KindId kind, std::string_view text) {
  return in_quotes(text) + " is not a valid " + grammar.tokens[kind].name;
}

std::string describe_fault(const Lexicon& lexicon, const Token& token, std::string_view text) {
  const Grammar& grammar = lexicon.grammar();
  const TokenRule& rule =
      grammar.tokens[token.kind < grammar.tokens.size() ? token.kind : kInvalidKind];
  text = text.substr(0, kDescribedBytes);
  if (is_near_miss(grammar, token, text)) return describe_near_miss(grammar, token.kind, text);
  switch (token.fault) {
    case Fault::kNone:
      return {};
    case Fault::kUnknown:
      return describe_unknown(grammar, text);
    case Fault::kStranded:
      return describe_stranded(lexicon, token.mode, text);
    case Fault::kUnterminated:
      return "unterminated " + noun_for(rule);
    case Fault::kBadEscape:
      return "invalid escape in " + noun_for(rule);
    case Fault::kMalformed:
      return "invalid character in " + noun_for(rule) + note_invisible(text);
    case Fault::kDeclared:
      return on_one_line(rule.error);
    case Fault::kBadDedent:
      return "this line is dedented to a depth that no outer line has";
    case Fault::kTooDeep:
      return "nested too deeply: the limit is " + std::to_string(kMaxDocumentDepth) + " levels";
    case Fault::kModeLeftOpen:
      return "expected " + describe_closers(lexicon, token.mode) + " before this";
  }
  return {};
}

}  // namespace inkling
