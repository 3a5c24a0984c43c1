#include "core/grammar/inkling/parse_inkling.h"

#include <algorithm>
#include <string>
#include <utility>

#include "core/grammar/inkling/parse_marks.h"
#include "core/grammar/inkling/regex_parser.h"
#include "core/grammar/inkling/vocabulary.h"
#include "core/text/utf8.h"

namespace inkling {
namespace {

class InklingParser {
 public:
  void parse_definition(DefinitionCursor& cursor) {
    if (cursor.sees(Lexeme::Kind::kDirective)) {
      parse_directive(cursor);
    } else if (auto name = cursor.expect_name("a rule or a directive")) {
      parse_rule(cursor, std::move(*name));
    }
  }

  Declarations finish() && { return std::move(declared_); }

 private:
  static void refuse_dashes(DefinitionCursor& cursor, Name& name) {
    const Place first_part = name.place;
    while (cursor.peek().place.range.start == name.place.range.end &&
           (cursor.peek().is("-") || cursor.sees(Lexeme::Kind::kName))) {
      cursor.take();
      name.place = cursor.since(first_part);
    }
    if (name.place == first_part) return;
    name.text = cursor.reading().text_at(name.place);
    std::ranges::replace(name.text, '-', '_');
    cursor.reading().error(name.place, "a rule's name cannot hold '-'", name.text);
  }

  static std::vector<Name> parse_parameters(DefinitionCursor& cursor) {
    constexpr std::size_t kMaxParameters = 64;
    std::vector<Name> parameters;
    if (!cursor.accept("<")) return parameters;
    do {
      std::optional<Name> name = cursor.expect_name("a parameter's name");
      if (!name) break;
      if (is_token_name(name->text)) {
        cursor.reading().error(name->place,
                               "a parameter is named as a syntax rule is, with no capital first");
      } else if (std::ranges::count(parameters, name->text, &Name::text) > 0) {
        cursor.reading().error(name->place, in_quotes(name->text) + " is already a parameter");
      } else if (parameters.size() == kMaxParameters) {
        cursor.fail(name->place, "too many parameters: the limit is 64");
      }
      parameters.push_back(std::move(*name));
    } while (cursor.accept(","));
    cursor.expect(">");
    return parameters;
  }

  void parse_rule(DefinitionCursor& cursor, Name name) {
    refuse_dashes(cursor, name);
    std::vector<Name> parameters;
    if (!is_token_name(name.text)) parameters = parse_parameters(cursor);
    const Lexeme& next = cursor.peek();
    if (next.is("=") || next.is("::=") || next.is(":=") || next.is("->")) {
      cursor.reading().error(cursor.take().place, "a rule's name is followed by ':'", ":");
    } else if (!cursor.accept(":")) {
      cursor.fail(name.place, "expected ':' after " + in_quotes(name.text) +
                                  "; a line that continues a rule is indented");
    }
    const std::string& documentation = cursor.definition().front().documentation;
    if (!is_token_name(name.text)) {
      declared_.rules.push_back(parse_syntax_rule(cursor, {.name = std::move(name),
                                                           .documentation = documentation,
                                                           .parameters = std::move(parameters)}));
      return;
    }
    TokenDeclaration head{.name = std::move(name), .mode = mode_, .documentation = documentation};
    if (head.name.text.starts_with('_')) head.form = TokenDeclaration::Form::kFragment;
    for (TokenDeclaration& token : parse_token_rule(cursor, std::move(head))) {
      declared_.tokens.push_back(std::move(token));
    }
  }

  // For the directives of other grammar tools.
  static std::string_view advice_on(std::string_view directive) {
    if (directive == "%keywords" || directive == "%keyword" || directive == "%operators") {
      return "%specials lists keywords and operators";
    }
    if (directive == "%ignore" || directive == "%skip") return "a token rule ends in '-> skip'";
    if (directive == "%import") return "%include reads another grammar";
    if (directive == "%token") return "a token rule is written NAME: /pattern/";
    if (directive == "%left")
      return "operators associate to the left, and earlier ones bind tighter";
    return {};
  }

  void parse_directive(DefinitionCursor& cursor) {
    const Lexeme& word = cursor.take();
    // Advice wins over a near spelling: %import is no slip for %imports.
    if (const std::string_view advice = advice_on(word.text); !advice.empty()) {
      cursor.reading().unknown("directive", {word.text, word.place}, {}, advice);
      return;
    }
    const auto* entry = look_up_word(cursor.reading(), kDirectives, "directive", word);
    if (entry == nullptr) return;
    parse_arguments(cursor, entry->id, word.place);
    if (cursor.sees(Lexeme::Kind::kEnd)) return;
    const Place extra = cursor.peek().place;
    cursor.fail(extra, "unexpected " + in_quotes(cursor.reading().text_at(extra)) +
                           "; the form is: " + std::string(entry->usage));
  }

  // clang-format off
  void parse_arguments(DefinitionCursor& cursor, Directive directive, Place place) {
    switch (directive) {
      case Directive::kLanguage: parse_language(cursor); break;
      case Directive::kFiles: parse_files(cursor); break;
      case Directive::kSpecials: parse_specials(cursor, TokenDeclaration::Form::kSpecial); break;
      case Directive::kSoft: parse_specials(cursor, TokenDeclaration::Form::kSoft); break;
      case Directive::kDelimiters: parse_delimiters(cursor, place); break;
      case Directive::kBrackets: parse_brackets(cursor); break;
      case Directive::kComment: parse_comment(cursor); break;
      case Directive::kQuotes: parse_quotes(cursor); break;
      case Directive::kIgnoreCase: declared_.ignore_case = true; break;
      case Directive::kNewlines: parse_layout(cursor, Layout::kNewlines); break;
      case Directive::kIndent: parse_layout(cursor, Layout::kIndent); break;
      case Directive::kRecover: parse_recover(cursor); break;
      case Directive::kStrict: declared_.strict = true; break;
      case Directive::kSegments: declared_.segments = true; break;
      case Directive::kMode: parse_mode(cursor); break;
      case Directive::kText: parse_text(cursor); break;
      case Directive::kStart: parse_start(cursor, place); break;
      case Directive::kInclude: parse_include(cursor); break;
      case Directive::kHighlight: parse_highlight(cursor); break;
      case Directive::kKind: parse_kind_directive(cursor, declared_.names); break;
      case Directive::kBuiltin: parse_builtin_directive(cursor, declared_.names); break;
      case Directive::kSeparator: parse_separator_directive(cursor, declared_.names); break;
      case Directive::kQuoted: parse_quoted_directive(cursor, declared_.names); break;
      case Directive::kImports: parse_imports_directive(cursor, declared_.names); break;
      case Directive::kShare: parse_share_directive(cursor, place, declared_.names); break;
      case Directive::kPrelude: parse_prelude_directive(cursor, declared_.names); break;
      case Directive::kMark: parse_mark_directive(cursor, declared_.outside_marks); break;
      case Directive::kFormat: parse_format_directive(cursor, declared_.format); break;
      case Directive::kLabel: parse_label(cursor); break;
      case Directive::kCode: parse_code(cursor); break;
      case Directive::kDrop: parse_drop(cursor); break;
      case Directive::kSearch: parse_search(cursor); break;
      case Directive::kRight: cursor.fail(place, "%right ends an alternative of a rule"); break;
      case Directive::kSameLine: case Directive::kNextLine: case Directive::kTight:
        cursor.fail(place, "a guard stands among the symbols of a syntax rule"); break;
    }
  }
  // clang-format on

  static std::vector<Literal> expect_literals(DefinitionCursor& cursor, std::string_view what) {
    std::vector<Literal> literals = cursor.take_literals();
    if (literals.empty()) cursor.expect_literal(what);
    return literals;
  }

  // The name may hold dashes and the like, as in `objective-c` and `c++`.
  void parse_language(DefinitionCursor& cursor) {
    if (cursor.sees(Lexeme::Kind::kLiteral)) {
      declared_.language = cursor.take().text;
    } else if (const auto name = cursor.expect_name("the language's name")) {
      while (!cursor.sees(Lexeme::Kind::kEnd) &&
             cursor.peek().place.range.start == cursor.since(name->place).range.end) {
        cursor.take();
      }
      declared_.language = cursor.reading().text_at(cursor.since(name->place));
    }
  }

  void parse_files(DefinitionCursor& cursor) {
    for (Literal& glob : expect_literals(cursor, "a file pattern")) {
      if (glob.text.starts_with('.') && glob.text.find_first_of("*/") == std::string::npos) {
        const std::string rest(cursor.reading().text_at(glob.place).substr(1));
        cursor.reading().warning(
            glob.place,
            "this matches only a file whose whole name is " + in_quotes(glob.text) +
                "; start it with * for an extension, or with **/ for that name",
            "\"*" + rest);
      }
      declared_.file_patterns.push_back(std::move(glob.text));
    }
  }

  void parse_specials(DefinitionCursor& cursor, TokenDeclaration::Form form) {
    std::vector<Literal> literals = expect_literals(cursor, "a special");
    TokenDeclaration shared{.form = form,
                            .mode = mode_,
                            .token_class = cursor.accept_class(),
                            .documentation = cursor.definition().front().documentation};
    if (form == TokenDeclaration::Form::kSpecial && parse_actions(cursor, shared, nullptr) &&
        !shared.token_class) {
      shared.token_class = cursor.accept_class();
    }
    const std::size_t copied = bytes_to_copy(shared);
    for (Literal& literal : literals) {
      if (!cursor.reading().afford(copied, literal.place)) return;
      TokenDeclaration& special = declared_.tokens.emplace_back(shared);
      special.name.place = literal.place;
      special.literal = std::move(literal);
    }
  }

  void parse_delimiters(DefinitionCursor& cursor, Place place) {
    std::string characters;
    for (const Literal& literal : cursor.take_literals()) {
      characters += literal.text;
      if (decode_utf8(literal.text).size == literal.text.size()) continue;
      cursor.reading().error(literal.place, R"(a delimiter is one character; list each: " " "\t")");
    }
    if (!cursor.reading().afford(mode_.size(), place)) return;
    declared_.modes.push_back({.name = {mode_, place}, .delimiters = CharSet::of(characters)});
  }

  static bool is_whole_pair(const Literal& literal) {
    return literal.text == "()" || literal.text == "[]" || literal.text == "{}" ||
           literal.text == "<>";
  }

  void parse_brackets(DefinitionCursor& cursor) {
    const std::vector<Literal> literals = expect_literals(cursor, "an opening bracket");
    for (std::size_t at = 0; at < literals.size(); at += 2) {
      const Literal& open = literals[at];
      if (is_whole_pair(open) && (at + 1 == literals.size() || is_whole_pair(literals[at + 1]))) {
        cursor.fail(open.place, "each bracket is a literal of its own",
                    std::string{'"', open.text[0], '"', ' ', '"', open.text[1], '"'});
      } else if (at + 1 == literals.size()) {
        cursor.fail(open.place, in_quotes(open.text) + " has no closer; brackets come in pairs");
      } else if (open.text == literals[at + 1].text) {
        cursor.reading().error(literals[at + 1].place,
                               "a bracket's closer must differ from its opener; see %quotes");
      } else {
        declared_.brackets.push_back({open, literals[at + 1]});
      }
    }
  }

  // One literal is a line comment, two are a block comment, and three are both.
  void parse_comment(DefinitionCursor& cursor) {
    const std::vector<Literal> marks = expect_literals(cursor, "a comment's opener");
    if (marks.size() > 3) {
      cursor.fail(marks[3].place,
                  "%comment takes a line's opener, a block's two ends, or all three");
      return;
    }
    if (marks.size() % 2 == 1) declared_.editor.line_comment = marks.front().text;
    if (marks.size() < 2) return;
    declared_.editor.block_comment_open = marks[marks.size() - 2].text;
    declared_.editor.block_comment_close = marks.back().text;
  }

  void parse_quotes(DefinitionCursor& cursor) {
    declared_.declares_quotes = true;
    for (Literal& quote : cursor.take_literals()) {
      declared_.editor.quotes.push_back(std::move(quote.text));
    }
  }

  void parse_layout(DefinitionCursor& cursor, Layout layout) {
    declared_.layout = std::max(declared_.layout, layout);
    std::vector<Name> names;
    while (cursor.sees(Lexeme::Kind::kName) && is_token_name(cursor.peek().text) &&
           names.size() < (layout == Layout::kIndent ? 3 : 1)) {
      names.push_back(*cursor.expect_name("a token's name"));
    }
    if (!names.empty()) declared_.layout_names = std::move(names);
    for (Literal& opener : cursor.take_literals()) {
      declared_.newline_brackets.push_back(std::move(opener));
    }
  }

  void parse_recover(DefinitionCursor& cursor) {
    const auto how = cursor.expect_name("'line'");
    if (how && how->text != "line") cursor.fail(how->place, "%recover takes only 'line'", "line");
    declared_.recovers_by_line = true;
  }

  void parse_mode(DefinitionCursor& cursor) {
    auto name = cursor.expect_name("a mode's name");
    if (!name) return;
    mode_ = name->text;
    declared_.modes.push_back({.name = std::move(*name)});
    if (cursor.accept(":")) declared_.modes.back().parent = cursor.expect_name("the parent mode");
  }

  void parse_text(DefinitionCursor& cursor) {
    auto name = cursor.expect_name("a token's name");
    if (!name) return;
    if (!is_token_name(name->text) || name->text.starts_with('_')) {
      cursor.fail(name->place, "a token's name starts with a capital letter");
      return;
    }
    declared_.tokens.push_back({.form = TokenDeclaration::Form::kText,
                                .name = std::move(*name),
                                .mode = mode_,
                                .token_class = cursor.accept_class(),
                                .documentation = cursor.definition().front().documentation});
    parse_actions(cursor, declared_.tokens.back(), nullptr);
  }

  void parse_start(DefinitionCursor& cursor, Place place) {
    if (declared_.start) {
      cursor.fail(place, "this file already starts at " + in_quotes(declared_.start->text));
    } else {
      declared_.start = cursor.expect_name("a syntax rule's name");
    }
  }

  void parse_include(DefinitionCursor& cursor) {
    for (Literal& path : expect_literals(cursor, "a path")) {
      declared_.includes.push_back({{std::move(path.text), path.place}, declared_.tokens.size()});
    }
  }

  void parse_search(DefinitionCursor& cursor) {
    for (Literal& folder : expect_literals(cursor, "a folder")) {
      declared_.import_folders.push_back(std::move(folder));
    }
  }

  void parse_drop(DefinitionCursor& cursor) {
    do {
      if (auto name = cursor.expect_name("a rule's name")) declared_.drops.push_back(*name);
    } while (cursor.sees(Lexeme::Kind::kName));
  }

  void parse_code(DefinitionCursor& cursor) {
    CodeDeclaration code{expect_literals(cursor, "the code's text")};
    CodeMeaning& meaning = code.meaning;
    const Lexeme& first = cursor.peek();
    if (sees_guard(cursor)) {
      meaning.form = CodeMeaning::Form::kGuards;
      while (sees_guard(cursor)) meaning.guards.parts.push_back(parse_guard(cursor));
    } else if (first.kind == Lexeme::Kind::kRegex) {
      meaning.form = CodeMeaning::Form::kPattern;
      meaning.pattern = parse_regex(cursor.reading(), cursor.take().text, first.place);
      if (cursor.accept("->")) parse_action_list(cursor, meaning.actions.emplace(), nullptr);
    } else if (first.kind != Lexeme::Kind::kName) {
      cursor.fail_expecting("its meaning: true, false, a guard, a /pattern/ or actions");
    } else if (first.text == "true" || first.text == "false") {
      if (cursor.take().text == "false") meaning.form = CodeMeaning::Form::kFalse;
    } else {
      meaning.form = CodeMeaning::Form::kActions;
      parse_action_list(cursor, meaning.actions.emplace(), nullptr);
    }
    if (cursor.has_failed()) return;
    meaning.guards.place = meaning.place = cursor.since(first.place);
    declared_.codes.push_back(std::move(code));
  }

  void parse_highlight(DefinitionCursor& cursor) {
    std::vector<Term> symbols;
    while (cursor.sees(Lexeme::Kind::kName) || cursor.sees(Lexeme::Kind::kLiteral)) {
      symbols.push_back(symbol_term(cursor.take()));
    }
    if (symbols.empty()) cursor.fail_expecting("a token or a special");
    const auto token_class = cursor.accept_class();
    if (!token_class) return cursor.fail_expecting("a class such as @keyword");
    for (Term& symbol : symbols) declared_.highlights.push_back({std::move(symbol), *token_class});
  }

  void parse_label(DefinitionCursor& cursor) {
    if (!cursor.sees(Lexeme::Kind::kName) && !cursor.sees(Lexeme::Kind::kLiteral)) {
      return cursor.fail_expecting("a rule, a token or a special");
    }
    Term symbol = symbol_term(cursor.take());
    if (auto words = parse_message(cursor, "the words for it")) {
      declared_.labels.push_back({std::move(symbol), std::move(*words)});
    }
  }

  Declarations declared_;
  std::string mode_{kMainMode};
};

}  // namespace

Declarations parse_inkling(Reading& reading, std::uint32_t file) {
  InklingParser parser;
  for (const DefinitionLexemes& definition : split_definitions(reading, file)) {
    DefinitionCursor cursor(reading, definition);
    parser.parse_definition(cursor);
  }
  return std::move(parser).finish();
}

}  // namespace inkling
