#include <algorithm>
#include <string>
#include <utility>

#include "core/grammar/inkling/parse_inkling.h"
#include "core/grammar/inkling/regex_parser.h"
#include "core/grammar/pattern_builders.h"

namespace inkling {
namespace {

bool has_group(const Pattern& pattern) {
  return pattern.op == Pattern::Op::kCapture || std::ranges::any_of(pattern.parts, has_group);
}

class TokenRuleParser {
 public:
  TokenRuleParser(DefinitionCursor& cursor, TokenDeclaration head)
      : cursor_(cursor), rule_(std::move(head)) {}

  std::vector<TokenDeclaration> parse() && {
    const Lexeme& first = cursor_.peek();
    cursor_.accept("|");
    do parse_branch();
    while (cursor_.accept("|"));
    if (first.kind == Lexeme::Kind::kLiteral && cursor_.since(first.place) == first.place) {
      rule_.literal = Literal{first.text, first.ignore_case, first.place};
    }
    parse_ending();
    if (!cursor_.has_failed()) return split();
    rule_.pattern = impossible_pattern(rule_.name.place);
    return {std::move(rule_)};
  }

 private:
  // An alternative of the whole rule.
  struct Branch {
    Pattern pattern;
    std::optional<Pattern> close;
  };

  void parse_branch() {
    branches_.push_back({parse_sequence()});
    const Place dots = cursor_.peek().place;
    if (!cursor_.accept("...")) return;
    if (is_fragment()) cursor_.fail(dots, "OPEN ... CLOSE makes a whole token, not a fragment");
    branches_.back().close = parse_sequence();
  }

  Pattern parse_group(Place opener) {
    cursor_.enter_group();
    std::vector<Pattern> choices;
    do choices.push_back(parse_sequence());
    while (cursor_.accept("|"));
    if (cursor_.peek().is("...")) {
      cursor_.fail(cursor_.peek().place, "OPEN ... CLOSE cannot stand inside a group");
    }
    cursor_.leave_group(opener);
    return joined_pattern(Pattern::Op::kChoice, std::move(choices), cursor_.since(opener));
  }

  bool sees_item() const {
    return cursor_.sees(Lexeme::Kind::kLiteral) || cursor_.sees(Lexeme::Kind::kRegex) ||
           cursor_.sees(Lexeme::Kind::kName) || cursor_.peek().is("(");
  }

  Pattern parse_sequence() {
    const Place start = cursor_.peek().place;
    std::vector<Pattern> items;
    while (sees_item()) items.push_back(parse_repeat());
    const Lexeme& next = cursor_.peek();
    if (next.is("[") || next.is(".") || next.is("~") || next.is("{") || next.is("\\")) {
      cursor_.fail(next.place, "sets, '.' and counts go in a pattern between slashes: /[a-z].{2}/");
    }
    if (items.empty()) cursor_.fail_expecting("a \"literal\", a /pattern/ or a token's name");
    return joined_pattern(Pattern::Op::kSequence, std::move(items), cursor_.since(start));
  }

  Pattern parse_repeat() {
    const Place start = cursor_.peek().place;
    Pattern atom = parse_atom(cursor_.take());
    const Lexeme& mark = cursor_.peek();
    if (!cursor_.accept("?") && !cursor_.accept("*") && !cursor_.accept("+")) return atom;
    const bool lazy = cursor_.accept("?");
    Pattern repeat = repeated_pattern(std::move(atom), mark.is("+") ? 1 : 0,
                                      mark.is("?") ? 1 : kUnbounded, cursor_.since(start));
    repeat.lazy = lazy;
    return repeat;
  }

  Pattern parse_atom(const Lexeme& atom) {
    if (atom.is("(")) return parse_group(atom.place);
    if (atom.kind == Lexeme::Kind::kLiteral) {
      return text_pattern(atom.text, atom.ignore_case, atom.place);
    }
    if (atom.kind == Lexeme::Kind::kRegex) {
      return parse_regex(cursor_.reading(), atom.text, atom.place);
    }
    const auto op = atom.text == "EOF" ? Pattern::Op::kInputEnd : Pattern::Op::kReference;
    return {.op = op, .place = atom.place};
  }

  // The class and the actions, in either order.
  void parse_ending() {
    const Place start = cursor_.peek().place;
    rule_.token_class = cursor_.accept_class();
    if (rule_.token_class && (sees_item() || cursor_.peek().is("|"))) {
      cursor_.fail(start, "a class covers the whole token, so it goes at the end of the rule");
    }
    const bool has_close = std::ranges::any_of(
        branches_, [](const Branch& branch) { return branch.close.has_value(); });
    const bool has_actions = parse_actions(cursor_, rule_, has_close ? &enclosure_ : nullptr);
    if (!rule_.token_class) rule_.token_class = cursor_.accept_class();
    if (is_fragment() && (has_actions || rule_.token_class)) {
      cursor_.fail(cursor_.since(start), "a fragment is never a token: it has no class or action");
    }
    cursor_.expect_end(has_actions ? "',' or the end of the rule" : "'->' or the end of the rule");
  }

  bool is_fragment() const { return rule_.form == TokenDeclaration::Form::kFragment; }

  // Plain neighbours stay one rule. A branch with a close, or with a capture for the mode that it
  // pushes, is a rule of its own.
  std::vector<TokenDeclaration> split() {
    const std::size_t copied = bytes_to_copy(rule_) + enclosure_.escape.size();
    std::vector<TokenDeclaration> rules;
    std::vector<Pattern> plain;
    const auto add = [&](Pattern pattern, std::optional<Pattern> close) {
      if (!cursor_.reading().afford(copied, pattern.place)) return;
      rules.push_back(rule_);
      rules.back().pattern = std::move(pattern);
      if (close)
        rules.back().enclosure = Enclosure{std::move(*close), enclosure_.nests, enclosure_.escape};
    };
    const auto add_plain = [&] {
      if (plain.empty()) return;
      Place place = plain.front().place;
      place.range.end = plain.back().place.range.end;
      add(joined_pattern(Pattern::Op::kChoice, std::exchange(plain, {}), place), std::nullopt);
    };
    for (Branch& branch : branches_) {
      if (branch.close || (!rule_.mode_actions.empty() && has_group(branch.pattern))) {
        add_plain();
        add(std::move(branch.pattern), std::move(branch.close));
      } else {
        plain.push_back(std::move(branch.pattern));
      }
    }
    add_plain();
    return rules;
  }

  DefinitionCursor& cursor_;
  TokenDeclaration rule_;
  std::vector<Branch> branches_;
  // What the actions say about every branch that has a close.
  Enclosure enclosure_;
};

}  // namespace

std::vector<TokenDeclaration> parse_token_rule(DefinitionCursor& cursor, TokenDeclaration head) {
  return TokenRuleParser(cursor, std::move(head)).parse();
}

}  // namespace inkling
