#include <utility>

#include "core/grammar/antlr/characters.h"
#include "core/grammar/antlr/rules.h"

namespace inkling::antlr {
namespace {

class ParserRuleReader {
 public:
  ParserRuleReader(Cursor& cursor, Ignored& ignored, bool ignore_case)
      : cursor_(cursor), ignored_(ignored), ignore_case_(ignore_case) {}

  RuleDeclaration read() {
    const Word name = cursor_.take();
    RuleDeclaration rule{.name = name.name(),
                         .documentation = plain_documentation(name.documentation)};
    skip_signature();
    cursor_.expect(":");
    do {
      rule.alternatives.push_back(read_alternative());
      if (cursor_.accept("#")) {
        rule.alternatives.back().body.label = cursor_.peek().text;
        cursor_.expect_name("the alternative's label");
      }
    } while (cursor_.accept("|"));
    if (cursor_.has_failed()) rule.alternatives = {{.body = any_token(name.place)}};
    cursor_.end_statement();
    skip_handlers();
    return rule;
  }

 private:
  // It stands in for a rule with a mistake, and causes no more reports.
  static Term any_token(Place place) {
    return {.parts = {Term{.op = Term::Op::kNot, .place = place}}, .place = place};
  }

  void skip_signature() {
    accept_arguments(cursor_, ignored_);
    if (cursor_.accept("returns")) accept_arguments(cursor_, ignored_);
    if (cursor_.accept("throws")) {
      do {
        cursor_.expect_name("an exception's name");
      } while (cursor_.accept(",") || cursor_.accept("."));
    }
    if (cursor_.accept("locals")) accept_arguments(cursor_, ignored_);
    skip_prequel();
  }

  bool skip_prequel() {
    bool found = false;
    Options unused;
    while (accept_options(cursor_, ignored_, unused) || accept_named_action(cursor_, ignored_)) {
      found = true;
    }
    return found;
  }

  void skip_handlers() {
    while (cursor_.accept("catch") || cursor_.accept("finally")) {
      accept_arguments(cursor_, ignored_);
      if (cursor_.at("{")) {
        ignored_.note(Ignored::Code::kHandler, cursor_.skip_code());
      } else {
        cursor_.fail_expecting("'{'");
      }
    }
  }

  AlternativeDeclaration read_alternative() {
    AlternativeDeclaration alternative{.right_associative = accept_element_options(cursor_)};
    const Place start = cursor_.peek().place;
    cursor_.spend(2 * sizeof(Term));
    while (!cursor_.at_alternative_end() && !cursor_.at("#")) {
      if (const std::optional<Place> code = accept_action(cursor_, ignored_)) {
        alternative.body.parts.push_back({.place = *code});
        cursor_.spend(2 * sizeof(Term));
        continue;
      }
      const std::string_view label = cursor_.peek().text;
      const bool has_label = accept_label(cursor_);
      Term atom = read_atom();
      if (has_label) atom.label = label;
      alternative.body.parts.push_back(with_repeat(std::move(atom)));
      cursor_.spend(2 * sizeof(Term));
    }
    alternative.body.place = cursor_.since(start);
    return alternative;
  }

  Term with_repeat(Term part) {
    if (!cursor_.at("?") && !cursor_.at("*") && !cursor_.at("+")) return part;
    const std::string_view sign = cursor_.take().text;
    Term repeat{.op = sign == "?"   ? Term::Op::kOptional
                      : sign == "*" ? Term::Op::kStar
                                    : Term::Op::kPlus,
                .lazy = cursor_.accept("?"),
                .place = cursor_.since(part.place)};
    repeat.parts.push_back(std::move(part));
    return repeat;
  }

  Term read_atom() {
    const Place start = cursor_.peek().place;
    if (cursor_.at("(")) return read_group();
    if (cursor_.at("~")) return read_negation();
    if (cursor_.accept(".")) {
      accept_element_options(cursor_);
      return {.op = Term::Op::kNot, .place = start};
    }
    if (!cursor_.at(Word::Kind::kName) || cursor_.peek().is_token_name()) {
      return read_token("a rule, a token, a literal or '('");
    }
    Term call{.op = Term::Op::kRule, .text = std::string(cursor_.take().text), .place = start};
    accept_arguments(cursor_, ignored_);
    accept_element_options(cursor_);
    return call;
  }

  // A group of one stays a group: to ANTLR, `(expr)` is no operand of a left-recursive rule.
  Term read_group() {
    const Place start = cursor_.take().place;
    cursor_.enter_group();
    if (skip_prequel() || cursor_.at(":")) cursor_.expect(":");
    Term group{.op = Term::Op::kChoice};
    do {
      group.parts.push_back(read_alternative().body);
    } while (cursor_.accept("|"));
    cursor_.leave_group();
    cursor_.expect(")");
    group.place = cursor_.since(start);
    return group.parts.size() == 1 ? std::move(group.parts.front()) : std::move(group);
  }

  Term read_negation() {
    const Place start = cursor_.take().place;
    Term negation{.op = Term::Op::kNot};
    const bool is_list = cursor_.accept("(");
    do {
      negation.parts.push_back(read_token("a token or a literal after '~'"));
      cursor_.spend(sizeof(Term));
    } while (is_list && cursor_.accept("|"));
    if (is_list) cursor_.expect(")");
    negation.place = cursor_.since(start);
    return negation;
  }

  Term read_token(std::string_view expected) {
    const Word word = cursor_.peek();
    Term token{.op = Term::Op::kToken, .text = std::string(word.text), .place = word.place};
    if (word.kind == Word::Kind::kLiteral) {
      token.op = Term::Op::kLiteral;
      token.ignore_case = ignore_case_;
      token.text = as_utf8(literal_characters(cursor_.reading(), word)).value_or("");
      if (token.text.empty()) {
        cursor_.fail(word.place, "half of a surrogate pair is not supported in a parser rule");
      }
    } else if (word.text == "[") {
      cursor_.fail(word.place, "a set of characters belongs in a lexer rule");
    } else if (word.text == "->") {
      cursor_.fail(word.place, "a command belongs in a lexer rule, whose name is in upper case");
    } else if (!word.is_token_name()) {
      cursor_.fail_expecting(expected);
    }
    cursor_.take();
    if (cursor_.at("..")) cursor_.fail(cursor_.peek().place, "a range belongs in a lexer rule");
    accept_element_options(cursor_);
    return token;
  }

  Cursor& cursor_;
  Ignored& ignored_;
  bool ignore_case_;
};

}  // namespace

RuleDeclaration read_parser_rule(Cursor& cursor, Ignored& ignored, bool ignore_case) {
  return ParserRuleReader(cursor, ignored, ignore_case).read();
}

}  // namespace inkling::antlr
