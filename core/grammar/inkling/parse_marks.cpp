#include "core/grammar/inkling/parse_marks.h"

#include <algorithm>
#include <charconv>
#include <optional>
#include <span>
#include <string>
#include <utility>

#include "core/grammar/inkling/mark_vocabulary.h"

namespace inkling {
namespace {

const MarkEntry& entry_of_mark(MarkId id) {
  return *std::ranges::find(kMarks, id, &MarkEntry::id);
}

std::optional<MarkDeclaration> parse_one_mark(DefinitionCursor& cursor) {
  if (!cursor.sees(Lexeme::Kind::kName)) {
    cursor.fail_expecting("a mark such as def, ref or scope");
    return std::nullopt;
  }
  const Lexeme& word = cursor.take();
  const MarkEntry* entry =
      look_up_word(cursor.reading(), kMarks, "mark", word, "an optional part is written (...)?");
  if (entry == nullptr) {
    while (!cursor.sees(Lexeme::Kind::kEnd) && !cursor.peek().is("]")) cursor.take();
    return std::nullopt;
  }
  MarkDeclaration mark{.id = entry->id, .word = {word.text, word.place}};
  const bool may_lack_kind = entry->kinds == MarkEntry::Kinds::kOneOrNone;
  if (may_lack_kind ? cursor.sees(Lexeme::Kind::kName) : entry->kinds != MarkEntry::Kinds::kNone) {
    do {
      if (auto kind = cursor.expect_name("a kind such as variable")) mark.kinds.push_back(*kind);
    } while (cursor.accept("|"));
  }
  if (entry->kinds != MarkEntry::Kinds::kSeveral && mark.kinds.size() > 1) {
    cursor.fail(mark.kinds[1].place, in_quotes(word.text) + " takes one kind");
  }
  if (entry->takes_text && cursor.sees(Lexeme::Kind::kLiteral)) {
    mark.text_place = cursor.peek().place;
    mark.text = cursor.take().text;
  }
  if (mark.id == MarkId::kWithin && cursor.sees(Lexeme::Kind::kLiteral)) {
    mark.other_text = cursor.take().text;
  }
  if (entry->takes_before && cursor.sees(Lexeme::Kind::kName)) {
    mark.is_before = cursor.peek().text == "before";
    mark.is_after = entry->takes_after && cursor.peek().text == "after";
    if (mark.is_before || mark.is_after) {
      cursor.take();
    } else {
      cursor.fail_expecting(entry->takes_after ? "'before', 'after', ',' or ']'"
                                               : "'before', ',' or ']'");
    }
  }
  return mark;
}

std::string list_of_marks(MarkSet marks) {
  std::string list;
  for (const MarkEntry& entry : kMarks) {
    if (marks.has(entry.id)) list += (list.empty() ? "" : " or ") + in_quotes(entry.name);
  }
  return list;
}

void check_combination(DefinitionCursor& cursor, const std::vector<MarkDeclaration>& marks) {
  MarkSet all;
  for (const MarkDeclaration& mark : marks) {
    for (const MarkDeclaration& other : std::span(marks.data(), &mark)) {
      if (!(other.is_before && mark.is_before) && !(other.is_after && mark.is_after)) continue;
      const MarkEntry& earlier = entry_of_mark(other.id);
      if (earlier.id == mark.id) {
        return cursor.fail(mark.word.place, in_quotes(earlier.name) + " is written twice");
      }
      if (earlier.excludes.has(mark.id)) {
        return cursor.fail(mark.word.place, in_quotes(mark.word.text) + " cannot stand beside " +
                                                in_quotes(earlier.name));
      }
    }
    all.add(mark.id);
  }
  for (const MarkDeclaration& mark : marks) {
    const MarkSet needs = entry_of_mark(mark.id).needs;
    if (needs.empty() || all.has_any(needs)) continue;
    return cursor.fail(mark.word.place, in_quotes(mark.word.text) + " needs " +
                                            list_of_marks(needs) + " in the same brackets");
  }
}

}  // namespace

bool sees_mark_list(const DefinitionCursor& cursor) {
  const Lexeme& word = cursor.peek_second();
  return cursor.peek().is("[") && word.kind == Lexeme::Kind::kName &&
         std::ranges::find(kMarks, word.text, &MarkEntry::name) != kMarks.end();
}

std::vector<MarkDeclaration> parse_marks(DefinitionCursor& cursor) {
  cursor.expect("[");
  std::vector<MarkDeclaration> marks;
  bool is_whole = true;
  do {
    std::optional<MarkDeclaration> mark = parse_one_mark(cursor);
    is_whole &= mark.has_value();
    if (mark) marks.push_back(std::move(*mark));
  } while (cursor.accept(","));
  if (!cursor.accept("]")) cursor.fail_expecting("',' or ']'");
  if (is_whole) check_combination(cursor, marks);
  if (!is_whole || cursor.has_failed()) marks.clear();
  return marks;
}

void parse_mark_directive(DefinitionCursor& cursor, std::vector<OutsideMarks>& declared) {
  const std::optional<Name> rule = cursor.expect_name("a syntax rule's name");
  if (!rule) return;
  OutsideMarks outside{.rule = *rule};
  if (cursor.accept("#")) outside.alternative = cursor.expect_name("an alternative's label");
  if (cursor.accept("/")) {
    outside.symbol_is_literal = cursor.sees(Lexeme::Kind::kLiteral);
    if (outside.symbol_is_literal) {
      const Lexeme& literal = cursor.take();
      outside.symbol = Name{literal.text, literal.place};
    } else {
      outside.symbol = cursor.expect_name("a symbol or a label of that rule");
    }
  }
  const bool has_marks = cursor.peek().is("[");
  if (has_marks) outside.marks = parse_marks(cursor);
  outside.role = cursor.accept_class();
  if (!has_marks && !outside.role) cursor.fail_expecting("marks in [ ], or a class");
  if (!cursor.has_failed()) declared.push_back(std::move(outside));
}

void parse_format_directive(DefinitionCursor& cursor, FormatSettings& declared) {
  do {
    if (!cursor.sees(Lexeme::Kind::kName)) {
      return cursor.fail_expecting("'indent', 'width' or 'blank'");
    }
    const Lexeme& word = cursor.take();
    const FormatOption* option = look_up_word(cursor.reading(), kFormatOptions, "setting", word,
                                              "it is one of indent, width, blank");
    if (option == nullptr) return cursor.give_up();
    std::optional<std::uint32_t>& setting = declared.*option->setting;
    if (setting) return cursor.fail(word.place, in_quotes(word.text) + " is written twice");

    const bool takes_tab = option->setting == &FormatSettings::indent;
    const std::string& text = cursor.peek().text;
    std::uint32_t value = FormatSettings::kTab;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    const bool is_number = error == std::errc() && end == text.data() + text.size() &&
                           value >= option->least && value <= option->most;
    if (!cursor.sees(Lexeme::Kind::kName) || (!is_number && !(takes_tab && text == "tab"))) {
      return cursor.fail_expecting("a number from " + std::to_string(option->least) + " to " +
                                   std::to_string(option->most) + (takes_tab ? ", or 'tab'" : ""));
    }
    cursor.take();
    setting = value;
  } while (!cursor.sees(Lexeme::Kind::kEnd));
}

// The options follow the class. With no class, they follow the first name.
void parse_kind_directive(DefinitionCursor& cursor, NameDeclarations& declared) {
  const auto sees_option = [&] {
    return std::ranges::find(kKindOptions, cursor.peek().text, &KindOption::name) !=
           kKindOptions.end();
  };
  std::vector<Name> names;
  do {
    if (auto name = cursor.expect_name("a kind's name")) names.push_back(std::move(*name));
  } while (cursor.sees(Lexeme::Kind::kName) && !sees_option());
  KindDeclaration kind{.token_class = cursor.accept_class()};
  while (cursor.sees(Lexeme::Kind::kName)) {
    const KindOption* option = look_up_word(cursor.reading(), kKindOptions, "option", cursor.take(),
                                            "it is one of ignorecase, unused, warn");
    if (option != nullptr) kind.*option->flag = true;
  }
  for (Name& name : names) {
    kind.name = std::move(name);
    declared.kinds.push_back(kind);
  }
}

void parse_builtin_directive(DefinitionCursor& cursor, NameDeclarations& declared) {
  const std::optional<Name> kind = cursor.expect_name("a kind such as function");
  if (!kind) return;
  BuiltinDeclaration builtin{.kind = *kind,
                             .documentation = cursor.definition().front().documentation};
  for (Literal& name : cursor.take_literals()) builtin.names.push_back(std::move(name.text));
  if (builtin.names.empty()) cursor.expect_literal("a name");
  if (cursor.reading().afford(builtin.names.size() * builtin.documentation.size(), kind->place)) {
    declared.builtins.push_back(std::move(builtin));
  }
}

void parse_separator_directive(DefinitionCursor& cursor, NameDeclarations& declared) {
  do {
    if (auto separator = cursor.expect_literal("a separator")) {
      declared.separators.push_back({std::move(separator->text), separator->place});
    }
  } while (cursor.sees(Lexeme::Kind::kLiteral));
}

void parse_quoted_directive(DefinitionCursor& cursor, NameDeclarations& declared) {
  const std::optional<Name> token = cursor.expect_name("a token's name");
  const std::optional<Literal> open = cursor.expect_literal("the text before the name");
  if (!token || !open) return;
  const bool has_close = cursor.sees(Lexeme::Kind::kLiteral);
  declared.quoted.push_back({*token, open->text, has_close ? cursor.take().text : ""});
}

void parse_imports_directive(DefinitionCursor& cursor, NameDeclarations& declared) {
  do {
    std::optional<Literal> pattern = cursor.expect_literal(R"(a pattern such as "{}.lua")");
    if (!pattern) return;
    const std::size_t hole = pattern->text.find("{}");
    if (hole == std::string::npos || hole != pattern->text.rfind("{}")) {
      return cursor.fail(pattern->place, "a pattern has one {}, where the imported path goes");
    }
    declared.import_patterns.push_back({std::move(pattern->text), pattern->place});
  } while (cursor.sees(Lexeme::Kind::kLiteral));
}

void parse_share_directive(DefinitionCursor& cursor, Place place, NameDeclarations& declared) {
  if (declared.share) return cursor.fail(place, "%share is written twice");
  if (!cursor.sees(Lexeme::Kind::kName)) return cursor.fail_expecting("'folder' or 'workspace'");
  const ShareOption* option = look_up_word(cursor.reading(), kShareOptions, "reach", cursor.take(),
                                           "it is folder or workspace");
  Sharing sharing{option != nullptr ? option->reach : Sharing::Reach::kFolder};
  while (cursor.sees(Lexeme::Kind::kName) || cursor.sees(Lexeme::Kind::kLiteral)) {
    sharing.languages.push_back(cursor.take().text);
  }
  declared.share = {std::move(sharing), place};
}

void parse_prelude_directive(DefinitionCursor& cursor, NameDeclarations& declared) {
  const std::optional<Literal> path = cursor.expect_literal("the path of a document");
  if (!path) return;
  PreludeDeclaration prelude{.path = {path->text, path->place}};
  if (cursor.sees(Lexeme::Kind::kName) && cursor.peek().text == "for") {
    cursor.take();
    for (Literal& text : cursor.take_literals()) prelude.stands_for.push_back(std::move(text.text));
    if (prelude.stands_for.empty()) cursor.expect_literal("the path of an import");
  }
  declared.preludes.push_back(std::move(prelude));
}

}  // namespace inkling
