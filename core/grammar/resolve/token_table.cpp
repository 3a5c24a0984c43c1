#include "core/grammar/resolve/token_table.h"

#include <algorithm>
#include <cassert>
#include <iterator>
#include <utility>

namespace inkling {
namespace {

std::string folded_text(std::string_view text) {
  std::string folded;
  for (std::size_t at = 0; at < text.size();) {
    const Decoded next = decode_utf8(text, at);
    append_utf8(folded, fold_case(next.code_point));
    at += next.size;
  }
  return folded;
}

}  // namespace

TokenTable::TokenTable(Reading& reading, const Declarations& declared, Grammar& grammar)
    : reading_(reading), declared_(declared), rules_(grammar.tokens), origins_(kFirstDeclaredKind) {
  const KindId last = declared.layout == Layout::kIndent     ? kDedentKind
                      : declared.layout == Layout::kNewlines ? kNewlineKind
                                                             : kEndOfInputKind;
  for (KindId kind = kEndOfInputKind; kind <= last; ++kind) {
    if (kind != kInvalidKind) syntax_names_[origins_[kind].name = rule(kind).name] = {kind};
  }
  for (std::size_t at = 0; at < declared.layout_names.size(); ++at) {
    syntax_names_[declared.layout_names[at].text] = {static_cast<KindId>(kNewlineKind + at)};
  }
}

std::optional<KindId> TokenTable::add(TokenRule rule, TokenOrigin origin) {
  assert(rules_.size() == origins_.size());
  if (size() == kMaxKinds) {
    reading_.too_large(rule.place, "too many tokens: the limit is 30,000");
    return std::nullopt;
  }
  const auto kind = static_cast<KindId>(size());
  if (origin.literal) texts_[folded_text(origin.literal->text)].push_back(kind);
  if (!origin.name.empty()) {
    if (origin.form != TokenOrigin::Form::kBare) pattern_names_[origin.name].push_back(kind);
    if (origin.form != TokenOrigin::Form::kFragment) syntax_names_[rule.name].push_back(kind);
  }
  rules_.push_back(std::move(rule));
  origins_.push_back(std::move(origin));
  return kind;
}

void TokenTable::add_bare(const Name& name) {
  if (syntax_names_.contains(name.text)) return;
  add({.name = name.text,
       .pattern = impossible_pattern(name.place),
       .implicit = true,
       .place = name.place},
      {.name = name.text});
}

void TokenTable::set_fixed_text(KindId kind, Literal text) {
  rule(kind).special = Special{text.text, text.ignore_case};
  texts_[folded_text(text.text)].push_back(kind);
  origins_[kind].literal = std::move(text);
  origins_[kind].literal_is_derived = true;
}

std::span<const KindId> TokenTable::look_up(const Index& index, const std::string& key) {
  const auto found = index.find(key);
  return found == index.end() ? std::span<const KindId>() : found->second;
}

std::span<const KindId> TokenTable::named_in_patterns(const std::string& name) const {
  return look_up(pattern_names_, name);
}

std::span<const KindId> TokenTable::named_in_syntax(const std::string& name) const {
  return look_up(syntax_names_, name);
}

Place TokenTable::definition_of(const std::string& name) const {
  const std::span<const KindId> kinds = named_in_syntax(name);
  if (kinds.empty()) return {};
  const auto own =
      std::ranges::find_if(kinds, [&](KindId kind) { return origins_[kind].name == name; });
  return rules_[own == kinds.end() ? kinds.front() : *own].place;
}

std::vector<KindId> TokenTable::specials_like(const Literal& literal) const {
  const bool names_rule = reading_.conventions(literal.place).literals_name_rules;
  std::vector<KindId> kinds;
  for (const KindId kind : look_up(texts_, folded_text(literal.text))) {
    const TokenOrigin& from = origins_[kind];
    const bool is_same = from.literal->text == literal.text;
    if (names_rule ? is_same && !from.literal_is_derived
                   : is_same || literal.ignore_case || from.literal->ignore_case) {
      kinds.push_back(kind);
    }
  }
  return kinds;
}

std::vector<KindId> TokenTable::resolve_reference(Place place, KindId user) {
  const Name name{std::string(reading_.text_at(place)), place};
  const std::span<const KindId> all = named_in_patterns(name.text);
  if (all.empty()) report_unknown(name, pattern_names_);
  if (all.empty() || !reading_.afford((all.size() - 1) * sizeof(Pattern), place)) return {};
  // The name means one definition: that of the user's mode, or else the first.
  const auto local =
      std::ranges::find(all, origins_[user].mode, [&](KindId kind) { return origins_[kind].mode; });
  const Place definition = rule(local == all.end() ? all.front() : *local).place;
  reading_.note_use(place, definition);
  std::vector<KindId> kinds;
  std::ranges::copy_if(all, std::back_inserter(kinds),
                       [&](KindId kind) { return rule(kind).place == definition; });
  for (const KindId kind : kinds) {
    if (!rule(kind).enclosure && origins_[kind].form != TokenOrigin::Form::kText) continue;
    reading_.error(place, in_quotes(name.text) + " cannot be part of another token: it is " +
                              (rule(kind).enclosure ? "OPEN ... CLOSE" : "%text"));
    return {};
  }
  return kinds;
}

std::vector<KindId> TokenTable::resolve_token(const Name& name) {
  const std::span<const KindId> kinds = named_in_syntax(name.text);
  if (kinds.empty()) {
    report_unknown(name, syntax_names_);
  } else {
    reading_.note_use(name.place, definition_of(name.text));
  }
  return {kinds.begin(), kinds.end()};
}

std::vector<KindId> TokenTable::resolve_literal(const Literal& literal) {
  std::vector<KindId> kinds = specials_like(literal);
  if (kinds.empty()) return kinds;
  const KindId first = kinds.front();
  reading_.note_use(literal.place, rule(first).place);
  if (!reading_.conventions(literal.place).literals_name_rules || origins_[first].name.empty()) {
    return kinds;
  }
  // Other rules may give that rule's token too.
  std::ranges::copy(named_in_syntax(rule(first).name), std::back_inserter(kinds));
  std::ranges::sort(kinds);
  kinds.erase(std::ranges::unique(kinds).begin(), kinds.end());
  return kinds;
}

void TokenTable::report_unknown(const Name& name, const Index& known) {
  if (!reading_.trusts_names()) return;
  if (reading_.has_too_many_problems()) return reading_.error(name.place, "unknown token");
  if (const std::string_view why = why_unusable(name, &known == &pattern_names_); !why.empty()) {
    return reading_.error(name.place, in_quotes(name.text) + " " + std::string(why));
  }
  std::vector<std::string_view> names;
  for (std::size_t kind = 0; kind < size() && reading_.can_suggest(); ++kind) {
    if (known.contains(origins_[kind].name)) names.emplace_back(origins_[kind].name);
  }
  reading_.unknown("token", name, names);
}

// For a name that is no slip of the finger, but cannot stand where it does.
std::string_view TokenTable::why_unusable(const Name& name, bool in_pattern) {
  if (const auto fragments = named_in_patterns(name.text); !fragments.empty()) {
    reading_.note_use(name.place, rule(fragments.front()).place);
    return "is a fragment, which is never a token";
  }
  if (in_pattern && std::ranges::any_of(declared_.rules, [&](const RuleDeclaration& other) {
        return other.name.text == name.text;
      })) {
    return "is a syntax rule, which cannot be part of a token";
  }
  if (syntax_names_.contains(name.text)) return "has no pattern, so it cannot be part of a token";
  const auto why_missing = reading_.conventions(name.place).why_missing;
  return why_missing != nullptr ? why_missing(name.text) : "";
}

}  // namespace inkling
