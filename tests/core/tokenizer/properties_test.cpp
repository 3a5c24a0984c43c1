// What holds for every grammar and every text.
#include <array>

#include "core/text/text.h"
#include "core/text/unicode.h"
#include "core/text/utf8.h"
#include "core/tokenizer/store/token_store.h"
#include "tests/core/tokenizer/slow_tokenizer.h"
#include "tests/core/tokenizer/tokenize.h"
#include "tests/support/random_edits.h"
#include "tests/support/random_grammars.h"

namespace inkling {
namespace {

testing::AssertionResult same_tokens(const std::vector<Token>& found,
                                     const std::vector<Token>& expected, std::string_view text) {
  const auto [left, right] = std::ranges::mismatch(found, expected);
  if (left == found.end() && right == expected.end()) return testing::AssertionSuccess();
  const Token near = right != expected.end() ? *right : *left;
  return testing::AssertionFailure()
         << (left != found.end() ? testing::PrintToString(*left) : "nothing") << " instead of "
         << (right != expected.end() ? testing::PrintToString(*right) : "nothing") << " in "
         << testing::PrintToString(text.substr(near.start - std::min(near.start, 10U), 40));
}

void expect_cuts_change_nothing(const Language& language, const std::string& text,
                                RandomEdits& random) {
  const std::vector<Token> expected = tokenize(plain_chain(language), text);
  ASSERT_TRUE(same_tokens(tokenize(language.make_chain(), text), expected, text));
  for (const std::size_t longest : {4U, 700U}) {
    const auto piece_size = [&] { return random.below(longest); };
    ASSERT_TRUE(same_tokens(tokenize(language.make_chain(), text, piece_size), expected, text));
  }
}

void expect_only_skipped_text_between(const Language& language, const std::string& text) {
  Offset end = text.starts_with(kByteOrderMark) ? kByteOrderMark.size() : 0;
  std::vector<Token> tokens = tokenize(language.make_chain(), text);
  const auto size = static_cast<Offset>(text.size());
  tokens.push_back(Token{.start = size, .end = size});
  for (const Token& token : tokens) {
    ASSERT_TRUE(end <= token.start && token.start <= token.end) << testing::PrintToString(token);
    const std::string_view gap = std::string_view(text).substr(end, token.start - end);
    // Python also skips the backslash that joins two lines, and GraphQL its commas.
    ASSERT_TRUE((CharSet::of(gap) - space_characters() - CharSet::of("\\,")).empty()) << gap;
    end = token.end;
  }
}

std::vector<Token> stored_tokens(const TokenStore& store) {
  std::vector<Token> tokens;
  store.read(0, store.size(), tokens);
  return tokens;
}

std::vector<KindId> syntax_kinds(const std::vector<Token>& tokens) {
  std::vector<KindId> kinds;
  for (const Token& token : tokens) {
    if (!token.trivia) kinds.push_back(token.kind);
  }
  return kinds;
}

void expect_change_covers(const std::vector<Token>& before, const std::vector<Token>& after,
                          const TokenChange& change) {
  const auto outside = [&](const std::vector<Token>& tokens, Offset end) {
    std::vector<Token> kept;
    for (const Token& token : tokens) {
      if (token.range().empty()) continue;
      if (token.end <= change.bytes.start) kept.push_back(token);
      if (token.start >= end) kept.push_back(moved_by(token, -end));
    }
    return kept;
  };
  ASSERT_TRUE(outside(before, change.bytes.old_end) == outside(after, change.bytes.new_end));
  std::vector<KindId> old_kinds = syntax_kinds(before);
  std::vector<KindId> new_kinds = syntax_kinds(after);
  old_kinds.erase(old_kinds.begin() + change.kinds.start, old_kinds.begin() + change.kinds.old_end);
  new_kinds.erase(new_kinds.begin() + change.kinds.start, new_kinds.begin() + change.kinds.new_end);
  ASSERT_EQ(old_kinds, new_kinds);
}

void expect_lookups_agree(const TokenStore& store, const std::vector<Token>& tokens,
                          RandomEdits& random) {
  if (tokens.empty()) return;
  const std::uint32_t index = random.below(tokens.size());
  const auto index_of = [&](auto found) {
    return static_cast<std::uint32_t>(found - tokens.begin());
  };
  const auto from = tokens.begin() + index;
  EXPECT_EQ(store.at(index), *from);
  EXPECT_EQ(store.index_after(from->start),
            index_of(std::ranges::upper_bound(tokens, from->start, {}, &Token::end)));
  EXPECT_EQ(store.next_fault(index),
            index_of(std::find_if_not(from, tokens.end(), std::mem_fn(&Token::is_valid))));
  const std::vector<KindId> rest = syntax_kinds({from, tokens.end()});
  const std::uint32_t syntax = store.syntax_index(index);
  EXPECT_EQ(syntax + rest.size(), store.syntax_size());
  EXPECT_EQ(store.index_of_syntax(syntax),
            index_of(std::find_if(from, tokens.end(), [](Token token) { return !token.trivia; })));
  std::vector<KindId> kinds(rest.size() + 3);
  kinds.resize(store.read_kinds(syntax, kinds));
  EXPECT_EQ(kinds, rest);
}

TextEdit any_edit(RandomEdits& random, std::string_view text) {
  return random.next(text);
}

// It adds, removes or replaces one space or line break, often at the very start.
TextEdit blank_edit(RandomEdits& random, std::string_view text) {
  const Offset from = random.below(4) == 0 ? 0 : random.below(text.size());
  const std::string blank = random.below(2) == 0 ? " " : "\n";
  const std::size_t found = text.find_first_of(" \n", from);
  if (found == std::string_view::npos || random.below(2) == 0) return {{from, from}, blank};
  const auto start = static_cast<Offset>(found);
  return {{start, start + 1}, random.below(2) == 0 ? blank : ""};
}

void expect_edits_equal_a_fresh_scan(const Language& language, std::string plain,
                                     RandomEdits& random, int rounds,
                                     decltype(&any_edit) next_edit = any_edit) {
  Text text(plain);
  TokenStore store(language.make_chain());
  std::vector<Token> before;
  for (int round = 0; round < rounds; ++round) {
    std::optional<TokenChange> change;
    while (!change) {
      const TextEdit edit = next_edit(random, plain);
      edit.apply_to(plain);
      text.replace(edit.range, edit.replacement);
      store.note_edit({edit.range.start, edit.range.end,
                       static_cast<Offset>(edit.range.start + edit.replacement.size())});
      // The next edit may come in the middle of a scan.
      const Offset most_slices = std::max<Offset>(12, text.size() / 1000);
      for (Offset slices = random.below(most_slices); slices > 0 && !change; --slices) {
        change = store.advance(text, Deadline::after({}));
      }
    }
    std::vector<Token> expected = tokenize(language.make_chain(), plain);
    for (Token& token : expected) token.partial = token.fault == Fault::kStranded;
    ASSERT_TRUE(same_tokens(stored_tokens(store), expected, plain)) << "round " << round;
    ASSERT_NO_FATAL_FAILURE(expect_change_covers(before, expected, *change));
    expect_lookups_agree(store, expected, random);
    before = std::move(expected);
  }
}

TEST(TokenizerProperties, HoldForEveryBundledAndExampleGrammar) {
  for (const documents::Sample& sample : documents::shipped_samples()) {
    SCOPED_TRACE(sample.language->grammar().name);
    RandomEdits random(1);
    std::string text = times(1 + 16'000 / sample.text.size(), sample.text);
    ASSERT_NO_FATAL_FAILURE(expect_edits_equal_a_fresh_scan(*sample.language, text, random, 25));
    for (int round = 0; round < 3; ++round) {
      ASSERT_NO_FATAL_FAILURE(expect_cuts_change_nothing(*sample.language, text, random));
      ASSERT_NO_FATAL_FAILURE(expect_only_skipped_text_between(*sample.language, text));
      for (int i = 0; i < 20; ++i) text.insert(random.below(text.size()), random.awkward_text(2));
    }
  }
}

TEST(TokenizerProperties, HoldWhereClosersAreLost) {
  const std::array pieces = {"f(", "[",  "a",  ")",    "]",    ",",
                             ":",  "\n", "\n", "\n  ", "\n\t", " #\n"};
  for (std::uint32_t seed = 0; seed < 12; ++seed) {
    RandomEdits random(seed);
    const LanguagePtr language = seed % 2 == 0 ? bundled("python") : language_of(R"g(%newlines "["
%brackets "(" ")" "[" "]"
file: (item NEWLINE)*
item: NAME ("(" (item ",")* ")" | "[" file "]" | ":")?)g");
    std::string text;
    while (text.size() < 8000) {
      text += random.below(150) == 0 ? times(random.below(300), "a,\n")
                                     : pieces.at(random.below(pieces.size()));
    }
    ASSERT_NO_FATAL_FAILURE(expect_cuts_change_nothing(*language, text, random));
    ASSERT_NO_FATAL_FAILURE(expect_edits_equal_a_fresh_scan(*language, text, random, 10));
  }
}

constexpr std::array kMarksInLongTokens = {"\"", "'",  "''", "#",     "\n",    "\r", "(*", "*)",
                                           "/*", "*/", "\\", "\\q",   "é",     "{",  "}",  "r=[",
                                           "]=", "]",  "x",  "<<E\n", "\nE\n", "  ", "=",  "@"};

TextEdit edit_in_long_token(RandomEdits& random, std::string_view text) {
  const Offset at = random.below(6) == 0 ? random.below(3) : random.below(text.size());
  const Offset removed = random.below(8) == 0 ? random.below(9000) : random.below(2);
  const Range range{at, std::min(at + removed, static_cast<Offset>(text.size()))};
  if (random.below(2) == 0) return {range, times(random.below(5) == 0 ? 3000 : 1, "ab")};
  return {range, kMarksInLongTokens.at(random.below(kMarksInLongTokens.size()))};
}

TEST(TokenizerProperties, HoldInLongTokens) {
  const std::string rules = R"g(NAME: /[a-z]+/
STRING: /"([^"\\\n]|\\["n])*"/
DOUBLED: /'([^']|'')*'/
LINE: /#.*/ -> skip
NESTED: "(*" ... "*)" -> skip, nest
LAZY: /\/\*(.|\n)*?\*\// -> skip
PAIRS: /@([^@][^@])*(?=@)/
RAW: /r(=*)\[/ ... /\]\1/
OPEN: /<<([A-Z]+)$/ -> push(heredoc)
LABEL: /=([^=]+)=/ -> push(heredoc)
%specials "/" "*" "{" "}"
%brackets "{" "}"
%mode heredoc
%text BODY
NOTE: /\{[^}]*\}/
END: /^\1$/ -> pop
TAIL: /\][^#]*\1#/ -> pop)g";
  const std::array layouts = {"", "%newlines\n", "%indent\n", "%recover line\n"};
  const std::array fillers = {"ab", "a b ", "ab\n", "é ", "a\r\n", " ", "a''", "* ", "a\\n"};
  for (std::uint32_t seed = 0; seed < 48; ++seed) {
    SCOPED_TRACE(seed);
    RandomEdits random(seed);
    const LanguagePtr language = language_of(layouts.at(seed % layouts.size()) + rules);
    std::string text;
    for (int part = 0; part < 3; ++part) {
      text += kMarksInLongTokens.at(random.below(kMarksInLongTokens.size()));
      text += times(4000 + random.below(8000), fillers.at(random.below(fillers.size())));
    }
    ASSERT_NO_FATAL_FAILURE(
        expect_edits_equal_a_fresh_scan(*language, text, random, 8, edit_in_long_token));
  }
}

TEST(TokenizerProperties, ConditionsAgreeWithASlowTokenizer) {
  for (std::uint32_t seed = 0; seed < 60; ++seed) {
    RandomGrammars grammars(seed);
    RandomEdits random(seed);
    const std::string grammar = grammars.conditional_rules();
    SCOPED_TRACE(grammar);
    const LanguagePtr language = language_of(grammar);
    std::string text = grammars.input(500);
    Document document = documents::open(language, text);
    for (const auto next_edit : {blank_edit, any_edit, blank_edit}) {
      const TextEdit edit = next_edit(random, text);
      edit.apply_to(text);
      document.edit(edit.range, edit.replacement);
      document.advance(Deadline::never());
      ASSERT_TRUE(same_tokens(stored_tokens(document.snapshot()->tokens),
                              SlowTokenizer(language->grammar()).tokenize(text), text));
    }
  }
}

TEST(TokenizerProperties, HoldWithConditions) {
  for (std::uint32_t seed = 0; seed < 60; ++seed) {
    RandomGrammars grammars(seed);
    RandomEdits random(seed);
    const std::string grammar =
        seed % 3 == 0 ? grammars.conditional_rules() : grammars.any_rules_with_conditions();
    SCOPED_TRACE(grammar);
    const LanguagePtr language = language_of(grammar);
    const std::string text = grammars.input(seed % 16 == 0 ? 14'000 : 4500);
    ASSERT_NO_FATAL_FAILURE(expect_cuts_change_nothing(*language, text, random));
    ASSERT_NO_FATAL_FAILURE(expect_edits_equal_a_fresh_scan(*language, text, random, 3,
                                                            seed % 2 == 0 ? blank_edit : any_edit));
  }
}

TEST(TokenizerProperties, HoldForRandomGrammars) {
  for (std::uint32_t seed = 0; seed < 100; ++seed) {
    RandomGrammars grammars(seed);
    RandomEdits random(seed);
    const std::string grammar = grammars.any_rules();
    SCOPED_TRACE(grammar);
    const LanguagePtr language = language_of(grammar);
    const std::string text = grammars.input(seed % 16 == 0 ? 14'000 : 2500);
    ASSERT_NO_FATAL_FAILURE(expect_cuts_change_nothing(*language, text, random));
    ASSERT_NO_FATAL_FAILURE(expect_edits_equal_a_fresh_scan(*language, text, random, 3));
  }
}

}  // namespace
}  // namespace inkling
