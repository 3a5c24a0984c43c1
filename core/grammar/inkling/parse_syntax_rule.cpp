#include <algorithm>
#include <optional>
#include <string>
#include <utility>

#include "core/grammar/inkling/parse_inkling.h"
#include "core/grammar/inkling/parse_marks.h"
#include "core/grammar/inkling/vocabulary.h"

namespace inkling {
namespace {

bool is_symbol(const Lexeme& lexeme) {
  return lexeme.kind == Lexeme::Kind::kName || lexeme.kind == Lexeme::Kind::kLiteral;
}

// A marked group that is a whole alternative parses as it would with no parentheses, so its first
// and last symbols are still operands.
Term without_outer_group(Term body) {
  const bool is_one_group = body.parts.size() == 1 && body.parts[0].op == Term::Op::kSequence &&
                            !body.parts[0].marks.empty();
  return std::move(is_one_group ? body.parts[0] : body);
}

bool starts_atom(const Lexeme& lexeme) {
  return is_symbol(lexeme) || lexeme.is("(") || lexeme.is(".") || lexeme.is("~");
}

std::optional<Term::Op> guard_op(const Lexeme& lexeme) {
  if (lexeme.is("&")) return Term::Op::kAhead;
  if (lexeme.is("!")) return Term::Op::kNotAhead;
  if (lexeme.kind != Lexeme::Kind::kDirective) return std::nullopt;
  if (lexeme.text == "%sameline") return Term::Op::kSameLine;
  if (lexeme.text == "%nextline") return Term::Op::kNextLine;
  return lexeme.text == "%tight" ? std::optional(Term::Op::kTight) : std::nullopt;
}

class SyntaxRuleParser {
 public:
  explicit SyntaxRuleParser(DefinitionCursor& cursor) : cursor_(cursor) {}

  std::vector<AlternativeDeclaration> parse() {
    if (cursor_.sees(Lexeme::Kind::kEnd)) cursor_.fail_expecting("the rule's alternatives");
    // A bar that starts the line after the colon only lines the alternatives up.
    if (cursor_.peek().starts_line) cursor_.accept("|");
    std::vector<AlternativeDeclaration> alternatives;
    do {
      alternatives.push_back({without_outer_group(parse_sequence())});
      if (cursor_.sees(Lexeme::Kind::kDirective) && cursor_.peek().text == "%right") {
        cursor_.take();
        alternatives.back().right_associative = true;
      }
      if (cursor_.peek().is("->")) parse_remark(alternatives.back().body);
    } while (cursor_.accept("|"));
    cursor_.expect_end("a symbol, '|' or the end of the rule");
    if (!cursor_.has_failed()) return alternatives;
    return {{stand_in()}};
  }

  Term parse_guard() {
    const Place start = cursor_.peek().place;
    Term guard{*guard_op(cursor_.take())};
    if (guard.op == Term::Op::kAhead || guard.op == Term::Op::kNotAhead) {
      const bool is_signed = cursor_.peek().is("&") || cursor_.peek().is("!");
      if (starts_atom(cursor_.peek())) {
        guard.parts.push_back(parse_atom());
      } else if (sees_guard(cursor_) && !is_signed) {
        guard.parts.push_back(parse_guard());
      } else {
        cursor_.fail_expecting("what the guard looks for");
        guard.parts.emplace_back();
      }
    }
    guard.place = cursor_.since(start);
    const Lexeme& next = cursor_.peek();
    if (next.is("?") || next.is("*") || next.is("+") || next.kind == Lexeme::Kind::kClass) {
      cursor_.fail(next.place, "a guard takes no token, so it has no repeat and no class");
    }
    return guard;
  }

 private:
  void parse_remark(Term& body) {
    const Place arrow = cursor_.take().place;
    const auto remark = std::ranges::find(kRemarks, std::string_view(cursor_.peek().text),
                                          &VocabularyEntry<Term::Op>::name);
    if (remark == kRemarks.end() || !cursor_.sees(Lexeme::Kind::kName)) {
      return cursor_.fail(arrow,
                          R"(an alternative takes error("...") or warn("..."); other actions )"
                          "belong in a token rule, whose name is in capitals");
    }
    cursor_.take();
    cursor_.expect("(");
    std::optional<std::string> message = parse_message(cursor_, "a message");
    cursor_.expect(")");
    if (!message) return;
    body.parts.push_back(
        {.op = remark->id, .text = std::move(*message), .place = cursor_.since(arrow)});
  }

  // The symbols of a rule that does not parse, after a token. They are still checked and still
  // count as used, and the rule causes no other report.
  Term stand_in() const {
    const DefinitionLexemes& definition = cursor_.definition();
    Term sequence{.place = definition.front().place};
    sequence.parts.push_back({.op = Term::Op::kNot, .place = sequence.place});
    for (std::size_t at = 1; at < definition.size() && !definition[at].is("->"); ++at) {
      if (definition[at].is("[") || definition[at].is("{")) break;
      if (is_symbol(definition[at]) && definition.at(1).kind == Lexeme::Kind::kPunctuation) {
        sequence.parts.push_back(symbol_term(definition[at]));
      }
    }
    return sequence;
  }

  Term parse_sequence() {
    Term sequence{.place = cursor_.peek().place};
    for (;;) {
      const Lexeme& next = cursor_.peek();
      if (starts_atom(next) || sees_guard(cursor_)) {
        sequence.parts.push_back(starts_atom(next) ? parse_repeat() : parse_guard());
        continue;
      }
      refuse_other_notations(next);
      if (!sequence.parts.empty()) sequence.place = cursor_.since(sequence.place);
      return sequence;
    }
  }

  void refuse_other_notations(const Lexeme& next) {
    if (next.kind == Lexeme::Kind::kRegex || next.is("...")) {
      cursor_.fail(next.place,
                   "patterns and actions belong in a token rule, whose name is in capitals");
    } else if (next.is("[")) {
      cursor_.fail(next.place, sees_mark_list(cursor_)
                                   ? "marks touch their symbol, before its class and its repeat"
                                   : "an optional part is written (...)?");
    } else if (next.kind == Lexeme::Kind::kDirective && next.text != "%right") {
      refuse_directive(next);
    } else if (next.is("{")) {
      cursor_.fail(next.place, "a repeated part is written (...)*");
    }
  }

  void refuse_directive(const Lexeme& word) {
    const auto* known = look_up_word(cursor_.reading(), kDirectives, "directive", word);
    if (known != nullptr) return cursor_.fail(word.place, word.text + " starts a line of its own");
    cursor_.give_up();
  }

  Term parse_repeat() {
    const Place start = cursor_.peek().place;
    Term term = parse_atom();
    if (cursor_.peek().is("[") &&
        cursor_.peek().place.range.start == cursor_.since(start).range.end) {
      if (!term.marks.empty()) term = {.parts = {term}, .place = cursor_.since(start)};
      term.marks = parse_marks(cursor_);
    }
    parse_role(term);
    const Lexeme& mark = cursor_.peek();
    if (!cursor_.accept("?") && !cursor_.accept("*") && !cursor_.accept("+")) return term;
    Term repeat{mark.is("?")   ? Term::Op::kOptional
                : mark.is("*") ? Term::Op::kStar
                               : Term::Op::kPlus};
    repeat.lazy = cursor_.accept("?");
    repeat.place = cursor_.since(start);
    repeat.parts.push_back(std::move(term));
    parse_role(repeat);
    return repeat;
  }

  void parse_role(Term& term) {
    if (const auto role = cursor_.accept_class()) give_role(term, *role);
  }

  Term parse_atom() {
    const Lexeme& first = cursor_.take();
    if (is_symbol(first)) return with_arguments(symbol_term(first));
    if (first.is("(")) return parse_group(first.place);
    Term any{Term::Op::kNot};
    if (first.is("~")) {
      const bool is_list = cursor_.accept("(");
      do parse_excluded(any);
      while (is_list && cursor_.accept("|"));
      if (is_list) cursor_.expect(")");
    }
    any.place = cursor_.since(first.place);
    return any;
  }

  void parse_excluded(Term& any) {
    if (is_symbol(cursor_.peek()) && symbol_term(cursor_.peek()).op != Term::Op::kRule) {
      any.parts.push_back(symbol_term(cursor_.take()));
    } else {
      cursor_.fail_expecting("a token or a literal for '~' to leave out");
    }
  }

  Term with_arguments(Term symbol) {
    if (symbol.op != Term::Op::kRule || !cursor_.peek().is("<")) return symbol;
    const Place opener = cursor_.take().place;
    cursor_.enter_group();
    do symbol.parts.push_back(parse_choice());
    while (cursor_.accept(","));
    cursor_.leave_group(opener, ">");
    return symbol;
  }

  Term parse_group(Place opener) {
    cursor_.enter_group();
    Term group = parse_choice();
    cursor_.leave_group(opener);
    if (group.op == Term::Op::kChoice) group.place = cursor_.since(opener);
    return group;
  }

  Term parse_choice() {
    const Place start = cursor_.peek().place;
    Term choice{Term::Op::kChoice};
    do {
      Term sequence = parse_sequence();
      choice.parts.push_back(std::move(sequence.parts.size() == 1 ? sequence.parts[0] : sequence));
    } while (cursor_.accept("|"));
    if (cursor_.peek().is("->")) {
      cursor_.fail(cursor_.peek().place,
                   "'->' ends an alternative of a rule; make this group a rule of its own");
    }
    choice.place = cursor_.since(start);
    return std::move(choice.parts.size() == 1 ? choice.parts[0] : choice);
  }

  DefinitionCursor& cursor_;
};

}  // namespace

bool sees_guard(const DefinitionCursor& cursor) {
  return guard_op(cursor.peek()).has_value();
}

Term parse_guard(DefinitionCursor& cursor) {
  return SyntaxRuleParser(cursor).parse_guard();
}

std::optional<std::string> parse_message(DefinitionCursor& cursor, std::string_view what) {
  std::optional<Literal> message = cursor.expect_literal(what);
  if (!message) return std::nullopt;
  if (std::ranges::any_of(message->text, [](unsigned char byte) { return byte < ' '; })) {
    cursor.reading().error(message->place, "a message is one line, with no control characters");
  }
  return std::move(message->text);
}

Term symbol_term(const Lexeme& symbol) {
  const Term::Op op = symbol.kind == Lexeme::Kind::kLiteral ? Term::Op::kLiteral
                      : is_token_name(symbol.text)          ? Term::Op::kToken
                                                            : Term::Op::kRule;
  return {.op = op, .text = symbol.text, .ignore_case = symbol.ignore_case, .place = symbol.place};
}

RuleDeclaration parse_syntax_rule(DefinitionCursor& cursor, RuleDeclaration head) {
  head.alternatives = SyntaxRuleParser(cursor).parse();
  return head;
}

}  // namespace inkling
