#include "server/export/textmate/rule_shapes.h"

#include <algorithm>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "core/grammar/pattern_builders.h"
#include "core/text/unicode.h"
#include "core/text/utf8.h"

namespace inkling::textmate {
namespace {

// Whether `test` holds for any part. Each rule that is named is looked into once.
template <typename Test>
bool any_part(const Pattern& pattern, std::span<const TokenRule> rules, const Test& test) {
  std::set<KindId> seen;
  std::vector<const Pattern*> pending = {&pattern};
  while (!pending.empty()) {
    const Pattern& next = *pending.back();
    pending.pop_back();
    if (test(next)) return true;
    for (const Pattern& part : next.parts) pending.push_back(&part);
    if (next.op == Pattern::Op::kReference && seen.insert(next.target).second) {
      pending.push_back(&rules[next.target].pattern);
    }
  }
  return false;
}

// Adds the characters that a match can end with. True if it can also be empty.
bool add_last_characters(const Pattern& pattern, std::span<const TokenRule> rules,
                         std::set<KindId>& seen, CharSet& last) {
  const auto add = [&](const Pattern& part) {
    return add_last_characters(part, rules, seen, last);
  };
  switch (pattern.op) {
    case Pattern::Op::kChars:
      last = last | pattern.chars;
      return false;
    case Pattern::Op::kSequence:
    case Pattern::Op::kCapture:
      return std::all_of(pattern.parts.rbegin(), pattern.parts.rend(), add);
    case Pattern::Op::kChoice:
      return std::ranges::count_if(pattern.parts, add) > 0;
    case Pattern::Op::kRepeat:
      return add(pattern.parts[0]) || pattern.min == 0;
    case Pattern::Op::kReference:
      return seen.insert(pattern.target).second && add(rules[pattern.target].pattern);
    default:
      return true;
  }
}

// Each alternative has one length, as a lookbehind needs.
void add_with_and_without_space(Regex& choice, const Regex& token) {
  choice |= token;
  choice |= token.then(Regex::of(CharSet(' ')));
}

Regex whole_special(const Special& special) {
  const bool is_word = word_characters().contains(decode_utf8(special.text).code_point);
  const Regex text = Regex::of(text_pattern(special.text, special.ignore_case, {}), {});
  return is_word ? Regex::atom("\\b").then(text) : text;
}

}  // namespace

bool has_op(const Pattern& pattern, Pattern::Op op, std::span<const TokenRule> rules) {
  return any_part(pattern, rules, [&](const Pattern& part) { return part.op == op; });
}

void spell_out_nesting(KindId kind, std::span<TokenRule> rules) {
  TokenRule& rule = rules[kind];
  const KindId self = rule.pattern.op == Pattern::Op::kReference ? rule.pattern.target : kind;
  const Pattern& whole = rules[self].pattern;
  if (rule.enclosure || whole.op != Pattern::Op::kSequence) return;
  const auto names_self = [&](const Pattern& pattern) {
    return any_part(pattern, rules, [&](const Pattern& part) {
      return part.op == Pattern::Op::kReference && part.target == self;
    });
  };
  const std::vector<Pattern>& parts = whole.parts;
  const auto loop = std::ranges::find_if(parts, names_self);
  if (loop == parts.end() || loop == parts.begin() || loop + 1 == parts.end() ||
      loop->op != Pattern::Op::kRepeat || loop->max != kUnbounded ||
      std::any_of(loop + 1, parts.end(), names_self)) {
    return;
  }
  Pattern open = joined_pattern(Pattern::Op::kSequence, {parts.begin(), loop}, whole.place);
  Pattern close = joined_pattern(Pattern::Op::kSequence, {loop + 1, parts.end()}, whole.place);
  rule.enclosure = Enclosure{.close = std::move(close), .nests = true};
  rule.pattern = std::move(open);
}

Regex closer_regex(const Pattern& close, std::span<const TokenRule> rules) {
  if (close.op != Pattern::Op::kSequence) return Regex::of(close, rules);
  const auto is_more_than_line_end = [&](const Pattern& pattern) {
    return any_part(pattern, rules, [](const Pattern& part) {
      return part.op == Pattern::Op::kBackReference || !(part.chars - CharSet::of("\r\n")).empty();
    });
  };
  const auto rest = std::ranges::find_if(close.parts, is_more_than_line_end);
  if (rest == close.parts.begin() || rest == close.parts.end()) return Regex::of(close, rules);
  return Regex::atom("^").then(Regex::of({.parts = {rest, close.parts.end()}}, rules));
}

Regex look_behind(const TokenCondition& condition, std::span<const TokenRule> rules) {
  const auto is_listed = [&](KindId kind) {
    return std::ranges::binary_search(condition.kinds, kind);
  };
  Regex listed;
  CharSet last;
  for (const KindId kind : condition.kinds) {
    const TokenRule& rule = rules[kind];
    std::set<KindId> seen;
    if (kind == kNewlineKind) {
      listed |= Regex::atom("^");
    } else if (rule.special) {
      add_with_and_without_space(listed, whole_special(*rule.special));
    } else {
      add_last_characters(rule.enclosure ? rule.enclosure->close : rule.pattern, rules, seen, last);
    }
  }
  // `return` ends as a NAME does, but is none.
  Regex lookalikes;
  for (std::size_t kind = kFirstDeclaredKind; kind < rules.size(); ++kind) {
    const std::optional<Special>& special = rules[kind].special;
    if (!special || is_listed(static_cast<KindId>(kind)) ||
        (special->soft_as && is_listed(*special->soft_as))) {
      continue;
    }
    const std::string& text = special->text;
    if (last.contains(decode_utf8(text, previous_character(text, text.size())).code_point)) {
      add_with_and_without_space(lookalikes, whole_special(*special));
    }
  }
  Regex by_last_character;
  add_with_and_without_space(by_last_character, Regex::of(last - CharSet::of(" \r\n")));
  Regex holds = listed.inside("(?<=");
  holds |= by_last_character.inside("(?<=").then(lookalikes.inside("(?<!"));
  return condition.negated ? holds.inside("(?!") : holds;
}

}  // namespace inkling::textmate
