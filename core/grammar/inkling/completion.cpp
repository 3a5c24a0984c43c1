#include "core/grammar/inkling/completion.h"

#include <algorithm>
#include <array>
#include <cstddef>
#include <iterator>
#include <set>
#include <span>
#include <string_view>
#include <utility>

#include "core/grammar/inkling/lexemes.h"
#include "core/grammar/inkling/mark_vocabulary.h"
#include "core/grammar/inkling/vocabulary.h"
#include "core/text/utf8.h"

namespace inkling {
namespace {

using CompletionKind = GrammarCompletion::Kind;

// The definition that a word at the end of `text` would be the last lexeme of. Nothing, if the word
// would be inside a comment, a literal or a pattern.
DefinitionLexemes definition_before_word(std::string_view text, std::string_view word) {
  Reading reading;
  reading.sources.files.push_back({.text = std::string(text).append(word)});
  std::vector<DefinitionLexemes> definitions = split_definitions(reading, 0);
  if (definitions.empty()) return {};
  const Lexeme& last = definitions.back().back();
  const bool is_word = last.kind == Lexeme::Kind::kName || last.kind == Lexeme::Kind::kDirective ||
                       last.kind == Lexeme::Kind::kClass;
  if (!is_word || last.place.range.end != text.size() + word.size()) return {};
  return std::move(definitions.back());
}

class GrammarCompleter {
 public:
  // `word` is the one being typed.
  GrammarCompleter(const Declarations& declared, std::string_view text, Range word)
      : declared_(declared), text_(text), word_(word) {}

  // The last lexeme stands for the word being typed.
  std::vector<GrammarCompletion> complete(const DefinitionLexemes& definition,
                                          bool is_directive) && {
    const Lexeme& word = definition.back();
    const std::span<const Lexeme> before = std::span(definition).first(definition.size() - 1);
    if (word.kind == Lexeme::Kind::kClass) {
      add_classes(word.text.find('.') != std::string::npos);
    } else if (before.empty()) {
      add_definition_directives();
    } else if (is_directive) {
      // An indented line goes on with the definition above it, if that has room for a directive.
      const bool is_at_margin = is_line_end(text_[word_.start - 1]);
      if (!is_at_margin) add_inner_directives(before);
      if (word.starts_line && items_.empty()) add_definition_directives();
    } else if (is_inside_marks(before)) {
      complete_marks(before);
    } else if (before.front().kind == Lexeme::Kind::kDirective) {
      complete_argument(before);
    } else if (before.size() > 1 && is_token_name(before.front().text)) {
      complete_token_rule(before);
    } else if (before.back().is("->")) {
      for (const auto& remark : kRemarks) add(CompletionKind::kAction, remark.name, remark.help);
    } else if (before.size() > 1) {
      if (before[1].is("<") && !add_parameters(before.subspan(2))) return {};
      add_rules();
      add_tokens(false);
    }
    return std::move(items_);
  }

 private:
  void add(CompletionKind kind, std::string_view text, std::string_view help = {}) {
    if (!seen_.emplace(text).second) return;
    items_.push_back({kind, std::string(text), std::string(help)});
  }

  void complete_argument(std::span<const Lexeme> before) {
    const std::string& directive = before.front().text;
    if (directive == "%specials" || directive == "%text") complete_actions(before);
    if (directive == "%highlight") add_tokens(false);
    if (directive == "%drop" || (directive == "%label" && before.size() == 1)) {
      add_rules();
      add_tokens(false);
    }
    if (directive == "%mode") add_modes();
    if (directive == "%start" && before.size() == 1) add_rules();
    if (directive == "%recover" && before.size() == 1) add(CompletionKind::kAction, "line");
    if (directive == "%builtin" && before.size() == 1) add_name_kinds();
    if (directive == "%share" && before.size() == 1) {
      for (const auto& option : kShareOptions) {
        add(CompletionKind::kAction, option.name, option.help);
      }
    }
    if (directive == "%format" && before.size() % 2 == 1) {
      for (const auto& option : kFormatOptions) {
        add(CompletionKind::kAction, option.name, option.help);
      }
    }
    if (directive == "%format" && before.back().text == "indent") {
      add(CompletionKind::kAction, "tab");
    }
    if (directive == "%quoted" && before.size() == 1) add_tokens(false);
    if (directive == "%mark" && before.size() == 1) add_rules();
    if (directive == "%mark" && before.size() > 2) add_parts_of(before[1].text, before.back());
    if (directive == "%kind" && before.size() > 1) {
      for (const auto& option : kKindOptions)
        add(CompletionKind::kAction, option.name, option.help);
    }
  }

  static bool is_inside_marks(std::span<const Lexeme> before) {
    const auto bracket = std::find_if(before.rbegin(), before.rend(), [](const Lexeme& lexeme) {
      return lexeme.is("[") || lexeme.is("]");
    });
    return bracket != before.rend() && bracket->is("[");
  }

  void complete_marks(std::span<const Lexeme> before) {
    if (before.back().is("[") || before.back().is(",")) {
      for (const MarkEntry& mark : kMarks) add(CompletionKind::kAction, mark.name, mark.help);
      return;
    }
    const auto mark = std::ranges::find(kMarks, before.back().text, &MarkEntry::name);
    if (before.back().is("|") || (mark != kMarks.end() && mark->kinds != MarkEntry::Kinds::kNone)) {
      add_name_kinds();
    }
    if (mark != kMarks.end() && mark->takes_before) add(CompletionKind::kAction, "before");
    if (mark != kMarks.end() && mark->takes_after) add(CompletionKind::kAction, "after");
  }

  void add_name_kinds() {
    for (const KindDeclaration& kind : declared_.names.kinds) {
      add(CompletionKind::kClass, kind.name.text);
    }
    for (const std::string_view name : kClassTypeNames) add(CompletionKind::kClass, name);
  }

  // What can follow `sign` in `%mark rule#Label/symbol`.
  void add_parts_of(std::string_view name, const Lexeme& sign) {
    for (const RuleDeclaration& rule : declared_.rules) {
      if (rule.name.text != name) continue;
      for (const AlternativeDeclaration& alternative : rule.alternatives) {
        const Term& body = alternative.body;
        if (sign.is("#") && !body.label.empty()) add(CompletionKind::kRule, body.label);
        if (!sign.is("/")) continue;
        for_each_term(body, [&](const Term& term) {
          if (&term != &body && !term.label.empty()) add(CompletionKind::kRule, term.label);
          if (term.op == Term::Op::kRule) add(CompletionKind::kRule, term.text);
          if (term.op == Term::Op::kToken) add(CompletionKind::kToken, term.text);
        });
      }
    }
  }

  void complete_token_rule(std::span<const Lexeme> before) {
    if (complete_actions(before)) return;
    add_tokens(true);
    std::erase_if(items_,
                  [&](const GrammarCompletion& item) { return item.text == before.front().text; });
  }

  // False if the actions have not begun.
  bool complete_actions(std::span<const Lexeme> before) {
    const auto last_mark = std::find_if(before.rbegin(), before.rend(), [](const Lexeme& lexeme) {
      return lexeme.kind == Lexeme::Kind::kPunctuation;
    });
    if (std::none_of(last_mark, before.rend(), [](const Lexeme& mark) { return mark.is("->"); })) {
      return false;
    }
    if (before.back().is("->") || before.back().is(",")) {
      for (const auto& action : kActions) {
        const bool needs_close = action.id == Action::kNest || action.id == Action::kEscape;
        const bool needs_rule =
            needs_close || action.id == Action::kType || is_action_of_text(action.id);
        const bool fits = before.front().text == "%text"
                              ? is_action_of_text(action.id)
                              : !needs_rule || before.front().kind != Lexeme::Kind::kDirective;
        if (!fits) continue;
        add(CompletionKind::kAction, action.name, action.help);
      }
    } else if (last_mark->is("(")) {
      const std::string& action = std::next(last_mark)->text;
      if ((action == "push" || action == "mode") && last_mark == before.rbegin()) add_modes();
      if (action == "type" && last_mark == before.rbegin()) add_tokens(false);
      if (action == "after" || action == "not_after") add_last_tokens();
      if (action == "inside" || action == "not_inside") add_openers();
    }
    return true;
  }

  void add_last_tokens() {
    seen_.insert({"EOF", "INDENT", "DEDENT"});
    for (const TokenDeclaration& token : declared_.tokens) {
      if (token.channel != Channel::kSyntax) seen_.insert(token.name.text);
    }
    add_rules();
    add_tokens(false);
  }

  void add_openers() {
    for (const auto& [open, close] :
         declared_.brackets.empty() ? declared_.likely_brackets : declared_.brackets) {
      // One that would need an escape is left to the author.
      if (open.text.find_first_of("\"\\\r\n\t") != std::string::npos) continue;
      add(CompletionKind::kToken, "\"" + open.text + "\"");
    }
  }

  // Those that a file needs only once are left out if it has them.
  void add_definition_directives() {
    constexpr std::array<std::string_view, 8> kOnce = {"%language",   "%start",    "%strict",
                                                       "%ignorecase", "%segments", "%recover",
                                                       "%newlines",   "%indent"};
    Reading reading;
    reading.sources.files.push_back({.text = std::string(text_)});
    for (const DefinitionLexemes& definition : split_definitions(reading, 0)) {
      const Lexeme& first = definition.front();
      if (first.place.range.start == word_.start || std::ranges::count(kOnce, first.text) == 0)
        continue;
      seen_.insert(first.text);
      if (first.text == "%indent") seen_.insert("%newlines");
    }
    for (const auto& directive : kDirectives) {
      if (!stands_in_a_rule(directive.id))
        add(CompletionKind::kDirective, directive.name, directive.help);
    }
  }

  void add_inner_directives(std::span<const Lexeme> before) {
    const Lexeme& first = before.front();
    const auto colon = std::ranges::find_if(before, [](const Lexeme& one) { return one.is(":"); });
    bool takes_right = false;
    if (first.kind == Lexeme::Kind::kDirective) {
      if (first.text != "%code" || before.size() < 2) return;
    } else {
      if (is_token_name(first.text) || colon == before.end() || is_inside_marks(before)) return;
      const std::span<const Lexeme> alternative = last_alternative({colon + 1, before.end()});
      if (std::ranges::any_of(alternative, [](const Lexeme& one) {
            return one.is("->") || (one.kind == Lexeme::Kind::kDirective && one.text == "%right");
          })) {
        return;
      }
      takes_right = is_binary_operator(alternative, first.text);
    }
    for (const auto& directive : kDirectives) {
      if (directive.id == Directive::kRight ? takes_right : stands_in_a_rule(directive.id)) {
        add(CompletionKind::kDirective, directive.name, directive.help);
      }
    }
  }

  static int nesting_of(const Lexeme& lexeme) {
    if (lexeme.is("(") || lexeme.is("[") || lexeme.is("<")) return 1;
    return lexeme.is(")") || lexeme.is("]") || lexeme.is(">") ? -1 : 0;
  }

  static std::span<const Lexeme> last_alternative(std::span<const Lexeme> body) {
    std::size_t start = 0;
    int depth = 0;
    for (std::size_t i = 0; i < body.size(); ++i) {
      depth += nesting_of(body[i]);
      if (depth == 0 && body[i].is("|")) start = i + 1;
    }
    return body.subspan(start);
  }

  // Marks and classes aside, it starts with the rule and has just come to the rule again.
  static bool is_binary_operator(std::span<const Lexeme> alternative, const std::string& rule) {
    std::vector<bool> is_rule;
    int depth = 0;
    for (const Lexeme& lexeme : alternative) {
      const bool is_symbol = depth == 0 && lexeme.kind != Lexeme::Kind::kClass &&
                             (nesting_of(lexeme) == 0 || lexeme.is("("));
      if (is_symbol) is_rule.push_back(lexeme.kind == Lexeme::Kind::kName && lexeme.text == rule);
      depth += nesting_of(lexeme);
    }
    return depth == 0 && is_rule.size() > 1 && is_rule.front() && is_rule.back();
  }

  void add_classes(bool after_dot) {
    if (after_dot) {
      // The last modifier is `incomplete`, which only marks add.
      for (const std::string_view name :
           std::span(kClassModifierNames).first(kClassModifierNames.size() - 1)) {
        add(CompletionKind::kModifier, name,
            name == "definition" ? "Also puts the symbol in the outline." : "");
      }
      return;
    }
    for (const std::string_view name : kClassTypeNames) add(CompletionKind::kClass, name);
    add(CompletionKind::kClass, "none", "No colour.");
  }

  void add_modes() {
    add(CompletionKind::kMode, kMainMode, "The mode that a document starts in.");
    for (const ModeDeclaration& mode : declared_.modes) add(CompletionKind::kMode, mode.name.text);
  }

  // False if their list has not ended yet.
  bool add_parameters(std::span<const Lexeme> list) {
    for (const Lexeme& lexeme : list) {
      if (lexeme.is(">")) return true;
      if (lexeme.kind == Lexeme::Kind::kName)
        add(CompletionKind::kRule, lexeme.text, "A parameter.");
    }
    return false;
  }

  void add_rules() {
    for (const RuleDeclaration& rule : declared_.rules)
      add(CompletionKind::kRule, rule.name.text, rule.documentation);
  }

  void add_tokens(bool in_pattern) {
    const auto left_out =
        in_pattern ? TokenDeclaration::Form::kText : TokenDeclaration::Form::kFragment;
    for (const TokenDeclaration& token : declared_.tokens) {
      if (token.name.text.empty() || token.form == left_out || (in_pattern && token.enclosure))
        continue;
      add(CompletionKind::kToken, token.name.text, token.documentation);
    }
    for (const TokenDeclaration& token : declared_.fallback_tokens) {
      if (token.form == TokenDeclaration::Form::kPredefined) {
        add(CompletionKind::kToken, token.name.text, token.documentation);
      }
    }
    add(CompletionKind::kToken, "EOF", "The end of input.");
    if (in_pattern || declared_.layout == Layout::kFree) return;
    add(CompletionKind::kToken, "NEWLINE", "The end of a line that holds a token.");
    if (declared_.layout != Layout::kIndent) return;
    add(CompletionKind::kToken, "INDENT", "The start of an indented block.");
    add(CompletionKind::kToken, "DEDENT", "The end of an indented block.");
  }

  const Declarations& declared_;
  std::string_view text_;
  Range word_;
  std::set<std::string> seen_;
  std::vector<GrammarCompletion> items_;
};

}  // namespace

GrammarCompletions complete_inkling(std::string_view text, Offset caret,
                                    const Declarations& merged) {
  Range word = word_around(text, caret);
  if (word.start > 0 && text[word.start - 1] == '%') --word.start;
  // %right does not start a definition, so it shows which one the word is in.
  const bool is_directive = text.substr(word.start, word.size()).starts_with('%');
  const DefinitionLexemes definition =
      definition_before_word(text.substr(0, word.start), is_directive ? "%right" : "x");
  if (definition.empty()) return {word};
  return {word, GrammarCompleter(merged, text, word).complete(definition, is_directive)};
}

}  // namespace inkling
