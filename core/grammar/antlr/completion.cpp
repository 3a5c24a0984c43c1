#include "core/grammar/antlr/completion.h"

#include <algorithm>
#include <array>
#include <initializer_list>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "core/grammar/antlr/cursor.h"

namespace inkling::antlr {
namespace {

struct OfferedWord {
  std::string_view text;
  std::string_view help;
};

constexpr auto kLexerCommands = std::to_array<OfferedWord>({
    {"skip", "Drops the token."},
    {"more", "Makes the text the start of the next token."},
    {"type", "type(TOKEN) gives the rule's tokens that name."},
    {"channel", "channel(HIDDEN) hides the token from the parser rules."},
    {"mode", "mode(MODE) replaces the current mode after the token."},
    {"pushMode", "pushMode(MODE) enters a mode after the token."},
    {"popMode", "Returns to the mode before the last pushMode."},
});

constexpr auto kStatementWords = std::to_array<OfferedWord>({
    {"fragment", "A part of other lexer rules, which is no token itself."},
    {"mode", "The lexer rules below belong to this mode."},
    {"import", "Takes the rules of another grammar."},
    {"options", "options { name = value; }"},
    {"tokens", "Declares tokens that no rule gives."},
    {"channels", "Declares channels."},
});

constexpr auto kOptionNames = std::to_array<OfferedWord>({
    {"tokenVocab", "The lexer grammar that gives this parser its tokens."},
    {"caseInsensitive", "With true, literals and sets match in any case."},
    {"superClass", "The class that generated code extends."},
});

// What comes before the word that ends a text.
struct WordsBefore {
  // From the start of its statement. Code, sets, and blocks that have ended are left out.
  std::vector<Word> statement;
  // The keyword of the block that it is in: `options`, `tokens` or `channels`.
  std::string_view block;
  std::vector<std::string_view> channels;
  bool has_header = false;

  bool ends_with(std::string_view text) const {
    return !statement.empty() && statement.back().text == text;
  }
  bool has(std::string_view text) const {
    return std::ranges::find(statement, text, &Word::text) != statement.end();
  }
  // The name of the rule, if this is one.
  const Word* rule() const {
    if (!has(":")) return nullptr;
    return &statement[statement.front().text == "fragment" ? 1 : 0];
  }
};

void take_word(Cursor& cursor, WordsBefore& before) {
  std::vector<Word>& words = before.statement;
  if (cursor.at("{") &&
      (before.ends_with("options") || before.ends_with("tokens") || before.ends_with("channels"))) {
    before.block = words.back().text;
    words.back() = cursor.take();
  } else if (!before.block.empty()) {
    const Word word = words.back() = cursor.take();
    if (before.block == "channels" && word.kind == Word::Kind::kName) {
      before.channels.push_back(word.text);
    }
    if (word.text != "}") return;
    before.block = {};
    words.pop_back();
  } else if (cursor.at("[") && before.rule() != nullptr && before.rule()->is_token_name()) {
    cursor.take_set();
  } else if (cursor.at("{") || cursor.at("[")) {
    cursor.skip_code();
    if (!words.empty() &&
        (words[0].text == "@" || words[0].text == "catch" || words[0].text == "finally")) {
      words.clear();
    }
  } else if (cursor.accept(";")) {
    before.has_header = true;
    words.clear();
  } else {
    // The rule above may lack its `;`.
    if (cursor.at_rule_start() && before.rule() != nullptr) words.clear();
    words.push_back(cursor.take());
  }
}

// Nothing if the word at `start` lies in a comment, a literal, a set or code.
std::optional<WordsBefore> words_before(Cursor& cursor, Offset start) {
  // Each word looks back over its statement.
  constexpr std::size_t kLongestStatement = 100'000;
  WordsBefore before;
  while (!cursor.at(Word::Kind::kEnd) && cursor.peek().place.range.start < start) {
    if (before.statement.size() > kLongestStatement) return std::nullopt;
    take_word(cursor, before);
  }
  if (!cursor.at(Word::Kind::kName) || cursor.peek().place.range.start != start)
    return std::nullopt;
  return before;
}

class WordOffers {
 public:
  explicit WordOffers(const Declarations& declared) : declared_(declared) {}

  std::vector<GrammarCompletion> after(const WordsBefore& before) && {
    const Word* rule = before.rule();
    if (!before.block.empty()) {
      if (before.block == "options" && !before.ends_with("=")) add_words(kOptionNames);
    } else if (!before.has_header && rule == nullptr) {
      if (before.statement.empty()) add_names(Kind::kAction, {"lexer", "parser"});
      if (!before.has("grammar")) add(Kind::kAction, "grammar");
    } else if (before.statement.empty()) {
      add_words(kStatementWords);
    } else if (rule != nullptr && before.has("->")) {
      add_commands(before);
    } else if (rule != nullptr && !before.ends_with("#") && !before.ends_with("<")) {
      add_symbols(rule->is_token_name());
    }
    return std::move(items_);
  }

 private:
  using Kind = GrammarCompletion::Kind;

  void add(Kind kind, std::string_view text, std::string_view help = {}) {
    if (text.empty() || !seen_.emplace(text).second) return;
    items_.push_back({kind, std::string(text), std::string(help)});
  }
  void add_names(Kind kind, std::initializer_list<std::string_view> names) {
    for (const std::string_view name : names) add(kind, name);
  }
  void add_words(std::span<const OfferedWord> words) {
    for (const OfferedWord& word : words) add(Kind::kAction, word.text, word.help);
  }

  void add_commands(const WordsBefore& before) {
    if (before.ends_with("->") || before.ends_with(",")) return add_words(kLexerCommands);
    // Each alternative of a lexer rule may have commands of its own.
    const std::vector<Word>& words = before.statement;
    const auto last = std::find_if(words.rbegin(), words.rend(), [](const Word& word) {
      return word.text == "->" || word.text == "|";
    });
    if (last->text == "|") return add_symbols(true);
    if (!before.ends_with("(")) return;
    const std::string_view command = words[words.size() - 2].text;
    if (command == "type") add_tokens(false);
    if (command == "channel") {
      add_names(Kind::kMode, {"HIDDEN", "DEFAULT_TOKEN_CHANNEL"});
      for (const std::string_view channel : before.channels) add(Kind::kMode, channel);
    }
    if (command != "mode" && command != "pushMode") return;
    add(Kind::kMode, "DEFAULT_MODE");
    for (const ModeDeclaration& mode : declared_.modes) {
      if (mode.name.text != kMainMode) add(Kind::kMode, mode.name.text);
    }
  }

  void add_symbols(bool in_lexer_rule) {
    for (const RuleDeclaration& rule : declared_.rules) {
      if (!in_lexer_rule) add(Kind::kRule, rule.name.text, rule.documentation);
    }
    add_tokens(in_lexer_rule);
    add(Kind::kToken, "EOF", "The end of input.");
  }

  void add_tokens(bool in_pattern) {
    for (const TokenDeclaration& token : declared_.tokens) {
      if (in_pattern || token.form != TokenDeclaration::Form::kFragment) {
        add(Kind::kToken, token.name.text, token.documentation);
      }
    }
    for (const TokenDeclaration& token : declared_.fallback_tokens) {
      if (!in_pattern) add(Kind::kToken, token.name.text);
    }
  }

  const Declarations& declared_;
  std::set<std::string> seen_;
  std::vector<GrammarCompletion> items_;
};

}  // namespace

GrammarCompletions complete_antlr(std::string_view text, Offset caret, const Declarations& merged) {
  const Range word = word_around(text, caret);
  Reading reading;
  reading.sources.files.push_back({.text = std::string(text.substr(0, word.start)) + "x"});
  Cursor cursor(reading, 0);
  const std::optional<WordsBefore> before = words_before(cursor, word.start);
  if (!before) return {word};
  return {word, WordOffers(merged).after(*before)};
}

}  // namespace inkling::antlr
