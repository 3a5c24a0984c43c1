// What follows `->` in a token rule or in %specials.
#include <optional>
#include <string>
#include <utility>

#include "core/grammar/inkling/parse_inkling.h"
#include "core/grammar/inkling/vocabulary.h"

namespace inkling {
namespace {

class ActionParser {
 public:
  ActionParser(DefinitionCursor& cursor, TokenDeclaration& token, Enclosure* enclosure)
      : cursor_(cursor), token_(token), enclosure_(enclosure) {}

  void parse_action() {
    if (!cursor_.sees(Lexeme::Kind::kName)) return cursor_.fail_expecting("an action such as skip");
    const Lexeme& word = cursor_.take();
    if (const auto* entry = look_up_word(cursor_.reading(), kActions, "action", word, advice())) {
      if (token_.form == TokenDeclaration::Form::kText && !is_action_of_text(entry->id)) {
        return cursor_.fail(word.place, "the only actions of %text are embed and joined");
      }
      return parse_arguments(entry->id, word);
    }
    while (!cursor_.sees(Lexeme::Kind::kEnd) && !cursor_.peek().is(",")) cursor_.take();
  }

 private:
  static std::string advice() {
    std::string text = "the actions are";
    for (const auto& action : kActions) {
      text += &action == &kActions.front() ? " " : &action == &kActions.back() ? " and " : ", ";
      text += action.name;
    }
    return text;
  }

  void parse_arguments(Action action, const Lexeme& word) {
    switch (action) {
      case Action::kSkip:
        token_.channel = Channel::kTrivia;
        break;
      case Action::kNest:
        if (require_enclosure(word)) enclosure_->nests = true;
        break;
      case Action::kEscape:
        if (require_enclosure(word)) enclosure_->escape = parse_text("the escape");
        break;
      case Action::kPush:
        return parse_mode(ModeChange::Op::kPush);
      case Action::kMode:
        return parse_mode(ModeChange::Op::kSet);
      case Action::kPop:
        return token_.mode_actions.push_back({ModeChange::Op::kPop});
      case Action::kError:
        token_.error = parse_text("a message");
        break;
      case Action::kType:
        return parse_type(word);
      case Action::kEmbed:
        return parse_embed(word);
      case Action::kJoined:
        token_.is_joined = true;
        break;
      case Action::kAfter:
      case Action::kNotAfter:
        return parse_condition({TokenCondition::Op::kAfter, action == Action::kNotAfter}, word);
      case Action::kInside:
      case Action::kNotInside:
        return parse_condition({TokenCondition::Op::kInside, action == Action::kNotInside}, word);
    }
  }

  bool require_enclosure(const Lexeme& action) {
    if (enclosure_ != nullptr) return true;
    cursor_.fail(action.place, action.text + " needs a rule of the form OPEN ... CLOSE");
    return false;
  }

  std::string parse_text(std::string_view what) {
    cursor_.expect("(");
    const auto literal = cursor_.expect_literal(what);
    cursor_.expect(")");
    return literal ? literal->text : "";
  }

  void parse_mode(ModeChange::Op op) {
    cursor_.expect("(");
    if (auto mode = cursor_.expect_name("a mode's name")) {
      token_.mode_actions.push_back({op, std::move(*mode)});
    }
    cursor_.expect(")");
  }

  void parse_type(const Lexeme& word) {
    if (token_.form == TokenDeclaration::Form::kSpecial) {
      return cursor_.fail(word.place, "type needs a token rule, which has a name of its own");
    }
    cursor_.expect("(");
    std::optional<Name> name = cursor_.expect_name("a token's name");
    if (name && (!is_token_name(name->text) || name->text.starts_with('_'))) {
      cursor_.fail(name->place, "a token's name starts with a capital letter");
    } else if (name && name->text == "EOF") {
      cursor_.fail(name->place, "no rule can give EOF");
    }
    cursor_.expect(")");
    if (!cursor_.has_failed()) token_.renamed = std::move(name);
  }

  void parse_embed(const Lexeme& word) {
    if (token_.form == TokenDeclaration::Form::kSpecial) {
      return cursor_.fail(word.place, "embed needs a token rule: a special has one fixed text");
    }
    cursor_.expect("(");
    if (auto language = cursor_.expect_literal("a language's name, or a grammar's path")) {
      token_.embedded = Name{std::move(language->text), language->place};
    }
    cursor_.expect(")");
  }

  void parse_condition(ConditionDeclaration condition, const Lexeme& word) {
    const auto sees_symbol = [&] {
      return cursor_.sees(Lexeme::Kind::kName) || cursor_.sees(Lexeme::Kind::kLiteral);
    };
    cursor_.expect("(");
    while (sees_symbol()) {
      condition.symbols.push_back(symbol_term(cursor_.take()));
      const Place mark = cursor_.peek().place;
      if (cursor_.accept(",") || cursor_.accept("|")) {
        cursor_.reading().error(mark, "spaces alone part the symbols of a condition",
                                cursor_.peek().place.range.start == mark.range.end ? " " : "");
      }
    }
    if (condition.symbols.empty()) {
      cursor_.fail_expecting(condition.op == TokenCondition::Op::kAfter
                                 ? "a token, a special or a syntax rule"
                                 : "an opening bracket");
    }
    cursor_.expect(")");
    condition.place = cursor_.since(word.place);
    if (!cursor_.has_failed()) token_.conditions.push_back(std::move(condition));
  }

  DefinitionCursor& cursor_;
  TokenDeclaration& token_;
  Enclosure* enclosure_;
};

}  // namespace

bool parse_actions(DefinitionCursor& cursor, TokenDeclaration& token, Enclosure* enclosure) {
  if (!cursor.accept("->")) return false;
  parse_action_list(cursor, token, enclosure);
  return true;
}

void parse_action_list(DefinitionCursor& cursor, TokenDeclaration& token, Enclosure* enclosure) {
  ActionParser parser(cursor, token, enclosure);
  const Place start = cursor.peek().place;
  do parser.parse_action();
  while (cursor.accept(","));
  if (token.is_joined && !token.embedded) {
    cursor.fail(cursor.since(start), R"(joined needs an embed("LANGUAGE") beside it)");
  }
}

std::size_t bytes_to_copy(const TokenDeclaration& token) {
  std::size_t bytes =
      token.name.text.size() + token.mode.size() + token.documentation.size() + token.error.size();
  if (token.embedded) bytes += token.embedded->text.size();
  for (const ModeAction& action : token.mode_actions)
    bytes += sizeof action + action.mode.text.size();
  for (const ConditionDeclaration& condition : token.conditions) {
    for (const Term& symbol : condition.symbols) bytes += sizeof symbol + symbol.text.size();
  }
  return bytes;
}

}  // namespace inkling
