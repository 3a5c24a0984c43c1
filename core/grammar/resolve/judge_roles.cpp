// A format that cannot write classes still says much by the names and shapes of its rules:
//
//   table_name: identifier;                  the name is a type's
//   identifier: ID | ABORT | soft_keyword;   these keywords are names here
//   classDeclaration: CLASS identifier body; this defines a class, which the outline lists
//
// A rule that a %mark names is left as its author wants it.
#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <ranges>
#include <string>
#include <string_view>
#include <unordered_set>
#include <vector>

#include "core/grammar/resolve/classes.h"
#include "core/grammar/resolve/draft.h"

namespace inkling {
namespace {

// Names are followed through this many rules of single symbols.
constexpr std::size_t kMostRulesInName = 8;

struct NounClue {
  std::string_view noun;
  ClassType type;
  // Its definitions are worth a line in the outline.
  bool is_listed = true;

  bool is_callable() const { return type == ClassType::kFunction || type == ClassType::kMethod; }
};

// clang-format off
constexpr auto kNounClues = std::to_array<NounClue>({
    {"PARAMETER", ClassType::kParameter, false}, {"PARAM", ClassType::kParameter, false},
    {"ATTRIBUTE", ClassType::kProperty, false},
    {"FUNCTION", ClassType::kFunction}, {"FUNC", ClassType::kFunction},
    {"PROCEDURE", ClassType::kFunction}, {"ROUTINE", ClassType::kFunction},
    {"SUBROUTINE", ClassType::kFunction}, {"TRIGGER", ClassType::kFunction},
    {"METHOD", ClassType::kMethod}, {"CONSTRUCTOR", ClassType::kMethod},
    {"MACRO", ClassType::kMacro},
    {"FIELD", ClassType::kProperty}, {"PROPERTY", ClassType::kProperty},
    {"COLUMN", ClassType::kProperty},
    {"CLASS", ClassType::kClass}, {"INTERFACE", ClassType::kInterface},
    {"TRAIT", ClassType::kInterface}, {"PROTOCOL", ClassType::kInterface},
    {"STRUCT", ClassType::kStruct}, {"RECORD", ClassType::kStruct},
    {"ENUM", ClassType::kEnum}, {"ENUMERATION", ClassType::kEnum},
    {"NAMESPACE", ClassType::kNamespace}, {"PACKAGE", ClassType::kNamespace},
    {"MODULE", ClassType::kNamespace}, {"SCHEMA", ClassType::kNamespace},
    {"TYPE", ClassType::kType}, {"TYPEDEF", ClassType::kType},
    {"TABLE", ClassType::kType}, {"VIEW", ClassType::kType},
});
// clang-format on
constexpr NounClue kEnumMemberClue = {"", ClassType::kEnumMember};
constexpr NounClue kMethodClue = {"", ClassType::kMethod};

// A name as `words_of_name` gives it.
class NameWords {
 public:
  explicit NameWords(std::string_view name) : words_(words_of_name(name)) {}

  bool has(std::string_view word) const { return holds(" " + std::string(word) + " "); }
  bool holds(std::string_view part) const { return words_.find(part) != std::string::npos; }
  bool is(std::string_view word) const { return words_.size() == word.size() + 2 && has(word); }
  // Also where words run together, as in `colid`.
  bool ends_in(std::initializer_list<std::string_view> ends) const {
    return std::ranges::any_of(
        ends, [&](std::string_view end) { return words_.ends_with(std::string(end) + " "); });
  }
  bool ends_in_identifier() const { return ends_in({"ID", "IDENT", "IDENTIFIER"}); }

  // The noun before the last word of `table_name` or `functionId`.
  const NounClue* named_noun() const {
    for (const std::string_view last : {" NAME ", " IDENTIFIER ", " IDENT ", " ID "}) {
      if (!words_.ends_with(last)) continue;
      const std::string_view rest(words_.data(), words_.size() - last.size());
      const auto clue =
          std::ranges::find(kNounClues, rest.substr(rest.rfind(' ') + 1), &NounClue::noun);
      if (clue != kNounClues.end()) return &*clue;
    }
    return nullptr;
  }

  // The noun of `classDeclaration`, `create_table` or `funcdef`.
  const NounClue* defined_noun() const {
    const bool defines = has("DECLARATION") || has("DECL") || has("DEFINITION") || has("DEF") ||
                         has("CREATE") || has("DECLARATOR") || has("ALIAS");
    for (const NounClue& clue : kNounClues) {
      const std::string noun(clue.noun);
      if (!(defines && has(noun)) && !is(noun + "DEF") && !is(noun + "DECL")) continue;
      // `enum_member_declaration` defines no enum.
      if (clue.type == ClassType::kEnum && (has("MEMBER") || has("BODY"))) return &kEnumMemberClue;
      const bool has_methods = clue.type == ClassType::kClass || clue.type == ClassType::kInterface;
      return has_methods && (has("MEMBER") || has("BODY")) ? &kMethodClue : &clue;
    }
    return nullptr;
  }

  // The noun of `trait` or `procedure_body`, which may well define nothing.
  const NounClue* leading_noun() const {
    for (const NounClue& clue : kNounClues) {
      if (clue.type == ClassType::kType || clue.type == ClassType::kProperty) continue;
      const std::string noun(clue.noun);
      const std::string first = noun + " ";
      if (is(noun) || is(first + noun) || is(first + "BODY") || is(first + "SPEC")) return &clue;
    }
    return nullptr;
  }

 private:
  std::string words_;
};

class RoleJudge {
 public:
  explicit RoleJudge(Draft& draft) : grammar_(draft.grammar), rules_(draft.grammar.rules) {
    std::unordered_set<std::string_view> marked;
    for (const OutsideMarks& outside : draft.declared.outside_marks) {
      marked.insert(outside.rule.text);
      resolves_names_ |= !outside.marks.empty();
    }
    for (SyntaxRule& rule : rules_) {
      Shape& shape = shapes_.emplace_back(Shape{NameWords(rule.name)});
      shape.is_judged =
          draft.reading.conventions(rule.place).judges_shapes && !marked.contains(rule.name);
      for (Alternative& alternative : rule.alternatives) collect_symbols(alternative.body, shape);
    }
  }

  void run() && {
    settle_shapes();
    for (std::size_t id = 0; id < rules_.size(); ++id) {
      if (!shapes_[id].is_judged) continue;
      judge_name_rule(shapes_[id]);
      for (Alternative& alternative : rules_[id].alternatives) {
        judge_definition(shapes_[id].words, alternative.body);
      }
    }
  }

 private:
  struct Shape {
    NameWords words;
    bool is_judged = false;
    // The alternatives that are one symbol, and whether there are no others.
    std::vector<Expr*> symbols;
    bool has_only_symbols = true;
    // It can be just an identifier; it is always just a keyword.
    bool holds_identifier = false;
    bool lists_keywords = false;
  };

  static void collect_symbols(Expr& expr, Shape& shape) {
    if (expr.op == Expr::Op::kToken || expr.op == Expr::Op::kRule) {
      shape.symbols.push_back(&expr);
    } else if (expr.op == Expr::Op::kChoice ||
               (expr.op == Expr::Op::kSequence && expr.parts.size() == 1)) {
      for (Expr& part : expr.parts) collect_symbols(part, shape);
    } else {
      shape.has_only_symbols = false;
    }
  }

  bool has_class(const Expr& token, ClassType type) const {
    return token.op == Expr::Op::kToken && std::ranges::any_of(token.kinds, [&](KindId kind) {
             return grammar_.tokens[kind].token_class.type == type;
           });
  }
  bool is_identifier(const Expr& symbol) const {
    if (symbol.op == Expr::Op::kRule) return shapes_[symbol.rule].holds_identifier;
    return has_class(symbol, ClassType::kVariable);
  }
  bool is_keyword(const Expr& symbol) const {
    if (symbol.op == Expr::Op::kRule) return shapes_[symbol.rule].lists_keywords;
    return has_class(symbol, ClassType::kKeyword);
  }

  void settle_shapes() {
    const auto identifier = [this](const Expr* symbol) { return is_identifier(*symbol); };
    const auto keyword = [this](const Expr* symbol) { return is_keyword(*symbol); };
    for (std::size_t round = 0; round < kMostRulesInName; ++round) {
      for (Shape& shape : shapes_) {
        shape.holds_identifier = std::ranges::any_of(shape.symbols, identifier);
        // A list of thousands may hold a stray operator or name.
        const auto count = static_cast<std::size_t>(std::ranges::count_if(shape.symbols, keyword));
        shape.lists_keywords =
            shape.has_only_symbols && count > 0 && 10 * count >= 9 * shape.symbols.size();
      }
    }
  }

  void judge_name_rule(const Shape& shape) {
    const NounClue* noun = shape.words.named_noun();
    // In `typeName: INT | ID`, the keyword has a meaning of its own.
    const bool takes_any_keyword = shape.words.ends_in_identifier() || shape.words.is("NAME");
    const auto is_plain = [this](const Expr* symbol) {
      return is_identifier(*symbol) && !is_keyword(*symbol);
    };
    const bool has_identifier = std::ranges::any_of(shape.symbols, is_plain);
    for (Expr* symbol : shape.symbols) {
      const NameWords* list =
          symbol->op == Expr::Op::kRule ? &shapes_[symbol->rule].words : nullptr;
      symbol->stands_for_name =
          has_identifier && is_keyword(*symbol) &&
          (takes_any_keyword ||
           (list != nullptr && list->holds("KEYWORD") && shape.has_only_symbols) ||
           (list != nullptr && list->holds("RESERVED")));
      if (symbol->role) continue;
      if (noun != nullptr) {
        symbol->role = TokenClass{noun->type};
      } else if (symbol->stands_for_name && !resolves_names_) {
        symbol->role = TokenClass{ClassType::kVariable};
      }
    }
  }

  // What a walk along an alternative has found.
  struct Definition {
    // If the rule's name gives none, a keyword after CREATE does.
    const NounClue* noun = nullptr;
    bool needs_keyword = false;
    bool has_keyword = false;
  };

  void judge_definition(const NameWords& words, Expr& body) {
    if (body.parts.size() < 2) return;
    Definition definition{.noun = words.defined_noun()};
    if (definition.noun == nullptr) {
      definition = {.noun = words.leading_noun(), .needs_keyword = true};
    }
    if (definition.noun == nullptr && !is_word(body.parts.front(), "CREATE")) return;
    if (mark_name(body, definition) || definition.noun == nullptr) return;
    // As with a function that may have no name.
    for (Expr& part : std::views::reverse(body.parts)) {
      if (part.op == Expr::Op::kOptional && part.parts[0].op != Expr::Op::kChoice &&
          definition.noun->is_callable() && mark_name(part.parts[0], definition)) {
        return;
      }
    }
  }

  bool is_word(const Expr& token, std::string_view word) const {
    if (token.op != Expr::Op::kToken || token.kinds.empty()) return false;
    const std::optional<Special>& special = grammar_.tokens[token.kinds.front()].special;
    return special && NameWords(special->text).is(word);
  }

  bool is_name(const Expr& symbol, const NounClue& noun) const {
    if (symbol.op == Expr::Op::kToken) return is_identifier(symbol);
    if (symbol.op != Expr::Op::kRule) return false;
    const Shape& shape = shapes_[symbol.rule];
    // The type of `typeName ID '('` is not what it defines.
    const NounClue* own = shape.words.named_noun();
    if (own != nullptr && own->type == ClassType::kType && noun.is_callable()) {
      return false;
    }
    if (shape.words.ends_in({" NAME", " ID", " IDENT", " IDENTIFIER"})) return true;
    return shape.holds_identifier && (shape.words.ends_in_identifier() || shape.words.has("ID"));
  }

  // Marks the first name that every way through `expr` has. True if there is one.
  bool mark_name(Expr& expr, Definition& definition) {
    if (expr.op == Expr::Op::kSequence) {
      return std::ranges::any_of(expr.parts,
                                 [&](Expr& part) { return mark_name(part, definition); });
    }
    if (expr.op == Expr::Op::kChoice) {
      const Definition before = definition;
      bool has_name = false;
      for (Expr& part : expr.parts) {
        Definition branch = before;
        has_name |= mark_name(part, branch);
        if (definition.noun == nullptr) definition.noun = branch.noun;
        definition.has_keyword |= branch.has_keyword;
      }
      return has_name;
    }
    if (has_class(expr, ClassType::kKeyword)) {
      definition.has_keyword = true;
      for (const NounClue& clue : kNounClues) {
        if (definition.noun == nullptr && is_word(expr, clue.noun)) definition.noun = &clue;
      }
    }
    if (definition.noun == nullptr) {
      // In `CREATE INDEX name ON TABLE name`, the later noun is not what is made.
      return is_name(expr, kNounClues.front());
    }
    if (!is_name(expr, *definition.noun)) return false;
    if (definition.noun->is_listed && (definition.has_keyword || !definition.needs_keyword) &&
        !expr.role) {
      expr.role = TokenClass{definition.noun->type, kDefinitionModifier};
    }
    return true;
  }

  const Grammar& grammar_;
  std::vector<SyntaxRule>& rules_;
  // By rule.
  std::vector<Shape> shapes_;
  // A name's colour then comes from what it means.
  bool resolves_names_ = false;
};

}  // namespace

void judge_roles(Draft& draft) {
  const auto is_judged = [&](const SyntaxRule& rule) {
    return draft.reading.conventions(rule.place).judges_shapes;
  };
  if (std::ranges::any_of(draft.grammar.rules, is_judged)) RoleJudge(draft).run();
}

}  // namespace inkling
