#include "core/format/style.h"

#include <algorithm>
#include <string_view>

#include "core/grammar/resolve/pattern_facts.h"
#include "core/text/per_thread.h"

namespace inkling::formatting {

std::shared_ptr<const Style> Style::of(const Language& language) {
  constexpr std::size_t kStylesKept = 8;
  struct Entry {
    std::weak_ptr<const Language> language;
    std::shared_ptr<const Style> style;
  };
  auto& entries = per_thread<std::vector<Entry>>();

  std::erase_if(entries, [](const Entry& entry) { return entry.language.expired(); });
  for (const Entry& entry : entries) {
    if (entry.language.lock().get() == &language) return entry.style;
  }
  if (entries.size() == kStylesKept) entries.erase(entries.begin());
  entries.push_back({language.weak_from_this(), std::make_shared<const Style>(language)});
  return entries.back().style;
}

Style::Style(const Language& language)
    : grammar_(language.grammar()), is_guessed_(grammar_.format == FormatSettings()) {
  read_kinds();
  read_modes();
  if (!language.syntax()) return;
  const RoleMap roles = find_roles(grammar_, RuleFacts(grammar_));
  std::vector<PartId> by_rule;
  for (const SyntaxRule& rule : grammar_.rules) {
    by_rule.push_back(add_part(kNoPart, 0, rule.style));
    Parts bodies;
    for (const Alternative& alternative : rule.alternatives) {
      add_parts(alternative.body, by_rule.back(), roles);
      bodies.push_back(&alternative.body);
    }
    link_tokens(bodies);
  }
  by_rule.push_back(kNoPart);
  read_states(*language.syntax(), by_rule);
}

void Style::read_kinds() {
  constexpr std::string_view kOpeners = "([{";
  constexpr std::string_view kClosers = ")]}";
  // 1 to 3 for those, and else 0.
  const auto usual_pair = [](std::string_view signs, char sign) {
    return static_cast<std::uint16_t>(signs.find(sign) + 1);
  };
  const RuleFacts facts(grammar_);
  for (const TokenRule& rule : grammar_.tokens) {
    const auto id = static_cast<KindId>(kinds_.size());
    const std::string_view text = facts.spelling(id);
    KindStyle& kind = kinds_.emplace_back();
    kind.is_keyword = facts.is_keyword(id);
    kind.is_sign = facts.is_sign(id);
    kind.is_comment = rule.token_class.type == ClassType::kComment;
    if (text.empty()) continue;
    kind.sign_roles = roles_open_to(text);
    kind.is_separator = text == "," || text == ";";
    if (kind.is_separator) kind.after = Pad::kSpace;
    if (text == "(" || text == "[") kind.after = Pad::kTight;
    if (text == ")" || text == "]" || kind.is_separator) kind.before = Pad::kTight;
    kind.opens = usual_pair(kOpeners, text.back());
    if (text.size() == 1) kind.closes = usual_pair(kClosers, text.front());
    is_flat_ = is_flat_ && text != "{";
  }
  std::uint16_t pairs = kOpeners.size();
  for (const BracketPair& pair : grammar_.brackets) {
    const std::uint16_t shared = kinds_[pair.close_kinds.front()].closes;
    const std::uint16_t number = shared != 0 ? shared : ++pairs;
    for (const KindId kind : pair.open_kinds) kinds_[kind].opens = number;
    for (const KindId kind : pair.close_kinds) kinds_[kind].closes = number;
  }
  is_flat_ = is_flat_ && grammar_.layout != Layout::kIndent;
}

void Style::read_modes() {
  std::size_t steps_left = 1'000'000;
  for (const Mode& mode : grammar_.modes) {
    const auto drops = [&](std::string_view text) {
      return mode.delimiters.contains(static_cast<char32_t>(text.back())) ||
             std::ranges::any_of(mode.rules, [&](KindId kind) {
               const TokenRule& rule = grammar_.tokens[kind];
               return (rule.channel == Channel::kDropped || rule.channel == Channel::kTrivia) &&
                      matches_word(rule.pattern, text, grammar_.tokens, steps_left);
             });
    };
    modes_.push_back({drops(" "), drops("\n") || drops("\r\n") || mode.newline_turn.has_value()});
  }
}

PartId Style::add_part(PartId parent, Roles roles, const StyleMarks& marks) {
  const bool has_marks = marks != StyleMarks();
  if ((roles & ~(kCoversLeft | kIsLeft)) == 0 && !has_marks) return parent;
  has_fit_ |= marks.fits;
  is_guessed_ = is_guessed_ && !has_marks;
  is_flat_ = is_flat_ && (roles & kListBody) == 0;
  parts_.push_back({parent, roles, marks, has_marks});
  return static_cast<PartId>(parts_.size() - 1);
}

// It recurses as deep as one rule nests, which is capped.
void Style::add_parts(const Expr& expr, PartId parent, const RoleMap& roles) {
  const auto found = roles.find(&expr);
  const PartId id = add_part(parent, found == roles.end() ? 0 : found->second, expr.style);
  by_expr_[&expr] = id;
  if (id != parent && expr.op == Expr::Op::kToken) {
    const StyleMarks spaces{.before = expr.style.before, .after = expr.style.after};
    parts_[id].is_simple = (parts_[id].roles & ~kSpaceRoles) == 0 && expr.style == spaces;
  }
  Parts inner;
  for (const Expr& part : expr.parts) {
    add_parts(part, id, roles);
    inner.push_back(&part);
  }
  if (expr.op == Expr::Op::kChoice) link_tokens(inner);
}

void Style::link_tokens(const Parts& alternatives) {
  for (std::size_t at = 1; at < alternatives.size(); ++at) {
    const Expr& first = unwrapped(*alternatives[at - 1]);
    const Expr& second = unwrapped(*alternatives[at]);
    if (first.op == Expr::Op::kToken && second.op == Expr::Op::kToken)
      next_token_[&first] = &second;
  }
}

void Style::read_states(const SyntaxTables& tables, const std::vector<PartId>& by_rule) {
  for (SyntaxStateId id = 0; id < tables.state_count(); ++id) {
    const SyntaxState& state = tables.state(id);
    by_state_.push_back(state.part == nullptr ? by_rule[state.rule] : by_expr_.at(state.part));
    if (state.op != SyntaxState::Op::kMatch || is_guessed_) continue;
    const std::vector<KindId>& kinds = tables.set(state).kinds;
    if (kinds.size() <= state.part->kinds.size()) continue;
    for (auto next = next_token_.find(state.part); next != next_token_.end();
         next = next_token_.find(next->second)) {
      const PartId part = by_expr_.at(next->second);
      if (part == by_state_.back()) continue;
      for (const KindId kind : next->second->kinds) by_token_.try_emplace({id, kind}, part);
    }
  }
}

}  // namespace inkling::formatting
