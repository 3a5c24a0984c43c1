#include <algorithm>
#include <optional>
#include <utility>

#include "core/grammar/antlr/characters.h"
#include "core/grammar/antlr/rules.h"
#include "core/grammar/pattern_builders.h"

namespace inkling::antlr {
namespace {

// ANTLR also takes a command with a capital first letter.
std::string_view usual_spelling(std::string_view written) {
  for (const std::string_view command :
       {"skip", "more", "type", "channel", "mode", "pushMode", "popMode"}) {
    if (written.size() == command.size() && written.ends_with(command.substr(1)) &&
        written.front() == command.front() - 'a' + 'A') {
      return command;
    }
  }
  return written;
}

class LexerRuleReader {
 public:
  LexerRuleReader(Cursor& cursor, Ignored& ignored, TokenDeclaration head, WholeGrammar whole)
      : cursor_(cursor),
        ignored_(ignored),
        rule_(std::move(head)),
        grammar_kind_(whole.kind),
        ignore_case_(whole.ignores_case) {}

  TokenDeclaration read() && {
    rule_.name = cursor_.take().name();
    Options options;
    // The same literal in a parser rule then makes a token of its own, where it can.
    const bool stands_apart =
        accept_options(cursor_, ignored_, options) && grammar_kind_ == GrammarKind::kCombined;
    ignore_case_ = options.ignore_case.value_or(ignore_case_);
    cursor_.expect(":");
    const Place start = cursor_.peek().place;
    rule_.pattern = read_choice();
    if (!stands_apart && last_literal_ && before_code(rule_.pattern) == last_literal_->place &&
        last_literal_->place.range.start == start.range.start) {
      rule_.literal = std::move(last_literal_);
    }
    if (cursor_.at("->")) read_commands();
    if (cursor_.has_failed()) rule_.pattern = impossible_pattern(start);
    cursor_.end_statement();
    return std::move(rule_);
  }

 private:
  // Where the pattern stands, less the code that may follow its only part.
  Place before_code(const Pattern& pattern) const {
    const auto is_code = [&](const Pattern& part) { return ignored_.is_code(part.place); };
    const bool ends_in_code = pattern.op == Pattern::Op::kSequence && pattern.parts.size() > 1 &&
                              std::all_of(pattern.parts.begin() + 1, pattern.parts.end(), is_code);
    return ends_in_code ? pattern.parts.front().place : pattern.place;
  }

  Pattern read_choice() {
    const Place start = cursor_.peek().place;
    std::vector<Pattern> alternatives;
    do {
      alternatives.push_back(read_sequence());
    } while (cursor_.accept("|"));
    has_alternatives_ = alternatives.size() > 1;
    return joined_pattern(Pattern::Op::kChoice, std::move(alternatives), cursor_.since(start));
  }

  Pattern read_sequence() {
    const Place start = cursor_.peek().place;
    std::vector<Pattern> parts;
    cursor_.spend(sizeof(Pattern));
    while (!cursor_.at_alternative_end() && !cursor_.at("->")) {
      if (const std::optional<Place> code = accept_action(cursor_, ignored_)) {
        parts.push_back({.place = *code});
        cursor_.spend(2 * sizeof(Pattern));
        continue;
      }
      accept_label(cursor_);
      parts.push_back(with_repeat(read_atom()));
      cursor_.spend(2 * sizeof(Pattern) + parts.back().chars.ranges().size_bytes());
    }
    return joined_pattern(Pattern::Op::kSequence, std::move(parts), cursor_.since(start));
  }

  Pattern with_repeat(Pattern part) {
    if (!cursor_.at("?") && !cursor_.at("*") && !cursor_.at("+")) return part;
    const std::string_view sign = cursor_.take().text;
    const bool lazy = cursor_.accept("?");
    const Place place = cursor_.since(part.place);
    Pattern repeat =
        repeated_pattern(std::move(part), sign == "+" ? 1 : 0, sign == "?" ? 1 : kUnbounded, place);
    repeat.lazy = lazy;
    return repeat;
  }

  Pattern read_atom() {
    const Place start = cursor_.peek().place;
    if (cursor_.at("(")) return read_group();
    Pattern atom = impossible_pattern(start);
    if (cursor_.accept(".")) {
      atom.chars = CharSet::all();
    } else if (cursor_.accept("~")) {
      atom.chars = ~read_negated();
      atom.place = cursor_.since(start);
    } else if (cursor_.at(Word::Kind::kLiteral) && cursor_.peek_second().text != "..") {
      atom = read_literal();
    } else if (cursor_.at(Word::Kind::kLiteral) || cursor_.at("[")) {
      atom.chars = read_characters();
      atom.place = cursor_.since(start);
    } else if (cursor_.peek().is_token_name()) {
      atom.op = cursor_.take().text == "EOF" ? Pattern::Op::kInputEnd : Pattern::Op::kReference;
    } else if (cursor_.at(Word::Kind::kName)) {
      cursor_.fail(start,
                   "a lexer rule cannot use the parser rule " + in_quotes(cursor_.peek().text));
    } else {
      cursor_.fail_expecting("a literal, a set, a rule's name or '('");
    }
    accept_element_options(cursor_);
    return atom;
  }

  Pattern read_group() {
    cursor_.take();
    cursor_.enter_group();
    Pattern group = read_choice();
    cursor_.leave_group();
    if (cursor_.at("->")) refuse_misplaced_command();
    cursor_.expect(")");
    return group;
  }

  Pattern read_literal() {
    const Word word = cursor_.take();
    const std::u32string characters = literal_characters(cursor_.reading(), word);
    cursor_.spend(2 * characters.size() * sizeof(Pattern));
    if (cursor_.has_failed()) return impossible_pattern(word.place);
    if (std::optional<std::string> text = as_utf8(characters)) {
      last_literal_ = Literal{std::move(*text), ignore_case_, word.place};
    }
    std::vector<Pattern> parts;
    parts.reserve(characters.size());
    for (const char32_t character : characters) {
      parts.push_back(chars_pattern(range_of(character, character, word.place), word.place));
    }
    return joined_pattern(Pattern::Op::kSequence, std::move(parts), word.place);
  }

  CharSet read_negated() {
    if (!cursor_.accept("(")) return read_characters();
    std::vector<CharRange> ranges;
    do {
      const CharSet member = read_characters();
      ranges.insert(ranges.end(), member.ranges().begin(), member.ranges().end());
      accept_element_options(cursor_);
    } while (cursor_.accept("|"));
    cursor_.expect(")");
    return CharSet(std::move(ranges));
  }

  // A set, a range, or a literal of one character.
  CharSet read_characters() {
    const Place start = cursor_.peek().place;
    if (cursor_.at("[")) {
      const Word set = cursor_.take_set();
      return cursor_.has_failed() ? CharSet()
                                  : set_characters(cursor_.reading(), set, ignore_case_);
    }
    const char32_t first = read_one_character();
    const char32_t last = cursor_.accept("..") ? read_one_character() : first;
    return cursor_.has_failed() ? CharSet() : range_of(first, last, cursor_.since(start));
  }

  char32_t read_one_character() {
    if (cursor_.peek().is_token_name()) {
      cursor_.fail(cursor_.peek().place,
                   "a rule's name in a set is not supported: write its characters here");
    }
    if (!cursor_.at(Word::Kind::kLiteral)) {
      cursor_.fail_expecting("a character in quotes");
      return 0;
    }
    const Word word = cursor_.take();
    const std::u32string characters = literal_characters(cursor_.reading(), word);
    if (characters.size() > 1) {
      cursor_.fail(word.place, "a literal in a range or after '~' must be one character");
    }
    return characters.front();
  }

  CharSet range_of(char32_t first, char32_t last, Place place) {
    return range_characters(cursor_.reading(), {first, last}, ignore_case_, place);
  }

  void refuse_misplaced_command() {
    cursor_.fail(cursor_.peek().place,
                 "a lexer command must end a rule of one alternative: write (a | b) -> command");
  }

  void read_commands() {
    if (has_alternatives_) refuse_misplaced_command();
    const Place arrow = cursor_.take().place;
    do {
      read_command();
    } while (cursor_.accept(","));
    if (cursor_.at("|")) refuse_misplaced_command();
    if (rule_.form == TokenDeclaration::Form::kFragment) {
      cursor_.reading().warning(cursor_.since(arrow), "a fragment's commands never run");
    }
    if (fate_ == "more") {
      rule_.channel = Channel::kMore;
      rule_.literal.reset();
    } else if (fate_ == "skip" || rule_.hides_token == true) {
      rule_.channel = Channel::kTrivia;
    }
    if (fate_ != "type") rule_.renamed.reset();
  }

  void read_command() {
    Word command = cursor_.expect_name("a lexer command");
    command.text = usual_spelling(command.text);
    if (command.text == "skip" || command.text == "more") {
      fate_ = command.text;
    } else if (command.text == "type") {
      fate_ = command.text;
      rule_.renamed = read_argument(command, /*may_be_number=*/false).name();
      if (rule_.renamed->text == "EOF") {
        cursor_.fail(cursor_.since(command.place), "type(EOF) is not supported");
      }
    } else if (command.text == "channel") {
      const std::string_view channel = read_argument(command, /*may_be_number=*/true).text;
      rule_.hides_token = channel != "0" && channel != "DEFAULT_TOKEN_CHANNEL";
    } else if (command.text == "popMode") {
      rule_.mode_actions.push_back({ModeChange::Op::kPop, {"", command.place}});
    } else if (command.text == "pushMode" || command.text == "mode") {
      rule_.mode_actions.push_back(
          {command.text == "mode" ? ModeChange::Op::kSet : ModeChange::Op::kPush,
           mode_name(read_argument(command, /*may_be_number=*/false))});
    } else {
      cursor_.fail(command.place,
                   "the lexer command " + in_quotes(command.text) +
                       " is not supported; there are skip, more, type, channel, mode, pushMode "
                       "and popMode");
    }
    if (!cursor_.has_failed()) return;
    rule_.mode_actions.clear();
    rule_.renamed.reset();
  }

  Word read_argument(const Word& command, bool may_be_number) {
    cursor_.expect("(");
    const bool is_number = cursor_.at(Word::Kind::kNumber);
    if (is_number && !may_be_number) {
      cursor_.fail(cursor_.peek().place, "a number in " + std::string(command.text) +
                                             "() is not supported: write the name");
    }
    const Word argument = is_number ? cursor_.take() : cursor_.expect_name("a name");
    cursor_.expect(")");
    return argument;
  }

  Cursor& cursor_;
  Ignored& ignored_;
  TokenDeclaration rule_;
  GrammarKind grammar_kind_;
  bool ignore_case_;
  std::optional<Literal> last_literal_;
  // Of the choice that was read last.
  bool has_alternatives_ = false;
  // The last of skip, more and type, which undo one another.
  std::string_view fate_;
};

}  // namespace

Name mode_name(const Word& name) {
  if (name.text == "DEFAULT_MODE") return {std::string(kMainMode), name.place};
  return name.text == kMainMode ? Name{"mode main", name.place} : name.name();
}

TokenDeclaration read_lexer_rule(Cursor& cursor, Ignored& ignored, TokenDeclaration head,
                                 WholeGrammar whole) {
  return LexerRuleReader(cursor, ignored, std::move(head), whole).read();
}

}  // namespace inkling::antlr
