// Small seeded syntax rules over a few tokens, so that they are often ambiguous, and inputs that
// mostly fit them.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <initializer_list>
#include <memory>
#include <random>
#include <string>
#include <vector>

#include "core/grammar/read_grammar.h"
#include "core/parser/tables/syntax_tables.h"

namespace inkling {

// How many seeds a property test tries. INKLING_TEST_SCALE multiplies it, for a longer search.
inline std::uint32_t seed_count(std::uint32_t usual) {
  const char* scale = std::getenv("INKLING_TEST_SCALE");
  return scale != nullptr ? usual * std::strtoul(scale, nullptr, 10) : usual;
}

class RandomSyntax {
 public:
  // With `as_list`, the start rule repeats the others, so that inputs can be long. With
  // `has_guards` there are guards, remarks and a rule with parameters.
  RandomSyntax(std::uint32_t seed, bool as_list, bool has_guards = false)
      : random_(seed), has_guards_(has_guards) {
    ReadResult read;
    do {
      text = R"x(%brackets "(" ")")x"
             "\n"
             R"x(%specials "a" "b" "c" "(" ")")x"
             "\nNAME: /[a-z]+/\n";
      if (below(4) == 0) text += "%soft \"c\"\n";
      if (as_list) text += pick({"list: r0*\n", "list: (r0 \"c\")* EOF\n", "list: r0 list?\n"});
      rule_count_ = 1 + below(4);
      for (std::uint32_t rule = 0; rule < rule_count_; ++rule) add_rule("r" + std::to_string(rule));
      if (has_guards_) text += "both<x, y>: x@type y | y both<y, x>?\n";
      read = read_grammar({"random.inkling", text}, {});
    } while (read.sources.has_errors());

    // These two belong to .g4 files.
    for (SyntaxRule& rule : read.grammar.rules) {
      for (Alternative& alternative : rule.alternatives) make_some_lazy(alternative.body);
    }
    read.grammar.start_covers_input = below(6) > 0;
    tables = std::make_shared<SyntaxTables>(std::make_shared<Grammar>(std::move(read.grammar)));
  }

  std::uint32_t below(std::size_t bound) { return random_() % bound; }

  KindId kind() { return kFirstDeclaredKind + below(tables->stop_kind() - kFirstDeclaredKind); }

  std::vector<Spacing> spacings(std::size_t count) {
    std::vector<Spacing> list(count);
    for (Spacing& spacing : list) spacing = static_cast<Spacing>(1 << below(3));
    return list;
  }

  // What the rule matches, cut off at about `length` kinds.
  std::vector<KindId> sentence(RuleId rule, std::size_t length) {
    std::vector<KindId> kinds;
    derive({.op = Expr::Op::kRule, .rule = rule}, 0, length, kinds);
    return kinds;
  }

  std::string text;
  std::shared_ptr<const SyntaxTables> tables;

 private:
  std::string pick(std::initializer_list<std::string> choices) {
    return choices.begin()[below(choices.size())];
  }

  std::string role() { return below(8) > 0 ? "" : pick({"@type", "@macro", "@class.definition"}); }

  std::string symbol() {
    if (has_guards_ && below(16) == 0) {
      const std::string first = symbol();
      return "both<" + first + ", " + symbol() + ">";
    }
    if (below(3) == 0) return "r" + std::to_string(below(rule_count_)) + role();
    if (below(20) == 0) return pick({".", "~\"a\""});
    return pick({"\"a\"", "\"a\"", "\"b\"", "\"c\"", "NAME"}) + role();
  }

  std::string spacing_guard() { return pick({"%sameline", "%nextline", "%tight", "!%tight"}); }

  std::string guard() {
    if (below(2) == 0) return spacing_guard();
    const auto token = [this] { return pick({" \"a\"", " \"b\"", " \"c\"", " NAME"}); };
    std::string guard = pick({"&(", "!(", "!("});
    guard += token();
    const std::uint32_t shape = below(5);
    if (shape == 0) guard += pick({" | EOF", " | \")\""});
    if (shape == 1) guard += " " + spacing_guard();
    if (shape == 1 || shape == 2) guard += token();
    return guard + ")";
  }

  std::string sequence(int depth) {
    std::string parts;
    for (std::uint32_t count = 1 + below(3); count > 0; --count) {
      if (has_guards_ && below(5) == 0) {
        parts += " " + guard();
        continue;
      }
      const std::uint32_t shape = depth > 0 ? below(10) : 2;
      if (shape == 0) {
        parts += " (" + sequence(depth - 1);
        parts += " |" + sequence(depth - 1) + ")";
      } else if (shape == 1) {
        parts += " (\"(\"" + sequence(depth - 1) + " \")\")";
      } else {
        parts += " " + symbol();
      }
      if (below(4) == 0) parts += pick({"?", "?", "*", "+"});
    }
    return parts;
  }

  void add_rule(const std::string& name) {
    const bool has_operators = below(3) == 0;
    text += name + ":";
    for (std::uint32_t count = 1 + below(has_operators ? 5 : 3); count > 0; --count) {
      if (has_operators && count > 1) {
        const std::uint32_t shape = below(5);
        if (shape < 4) text += " " + name + role();
        text += sequence(0);
        if (shape > 0) text += " " + name + (shape == 1 ? " %right" : "");
      } else {
        text += sequence(2);
      }
      if (has_guards_ && below(8) == 0) text += pick({" -> error(\"e\")", " -> warn(\"w\")"});
      text += count > 1 ? "\n  |" : "\n";
    }
  }

  void make_some_lazy(Expr& expr) {
    expr.lazy = below(8) == 0;
    for (Expr& part : expr.parts) make_some_lazy(part);
  }

  void derive(const Expr& expr, int depth, std::size_t length, std::vector<KindId>& kinds) {
    if (kinds.size() >= length || depth > 12) return;
    std::uint32_t count = 1;
    if (expr.op == Expr::Op::kRule) {
      const std::vector<Alternative>& choices = tables->grammar().rules[expr.rule].alternatives;
      const std::size_t choice = depth > 3 ? choices.size() - 1 : below(choices.size());
      derive(choices[choice].body, depth + 1, length, kinds);
    } else if (expr.op == Expr::Op::kChoice) {
      derive(expr.parts[below(expr.parts.size())], depth, length, kinds);
      return;
    } else if (expr.op == Expr::Op::kToken && expr.kinds.front() != kEndOfInputKind) {
      kinds.push_back(expr.kinds.front());
    } else if (expr.op == Expr::Op::kNotToken) {
      kinds.push_back(kind());
    } else if (expr.op != Expr::Op::kSequence) {
      count = (expr.op == Expr::Op::kPlus ? 1 : 0) + (depth > 3 ? 0 : below(2));
      if (depth == 1 && expr.op == Expr::Op::kStar) count = below(length);
    }
    for (; count > 0; --count) {
      for (const Expr& part : expr.parts) derive(part, depth, length, kinds);
    }
  }

  std::mt19937 random_;
  bool has_guards_;
  std::uint32_t rule_count_ = 0;
};

}  // namespace inkling
