#include "core/tokenizer/store/token_store.h"

#include <array>

#include "core/text/text.h"
#include "core/tokenizer/store/marks.h"
#include "tests/core/tokenizer/tokenize.h"

namespace inkling {
namespace {

struct Stored {
  Stored(Chain chain, std::string_view initial) : text(initial), tokens(std::move(chain)) {
    tokens.advance(text, Deadline::never());
  }

  TokenChange edit(Range range, std::string_view replacement) {
    text.replace(range, replacement);
    tokens.note_edit(
        {range.start, range.end, static_cast<Offset>(range.start + replacement.size())});
    return *tokens.advance(text, Deadline::never());
  }

  std::uint64_t cost_of(Offset at, std::string_view inserted) {
    const std::uint64_t before = tokens.tokens_scanned();
    edit({at, at}, inserted);
    return tokens.tokens_scanned() - before;
  }

  std::uint64_t bytes_for(Range range, std::string_view replacement) {
    const std::uint64_t before = tokens.bytes_scanned();
    edit(range, replacement);
    return tokens.bytes_scanned() - before;
  }

  Text text;
  TokenStore tokens;
};

TEST(TokenStore, ScansAgainAsFarBackAsAScanLooked) {
  const auto language = language_of("TAG: /<[a-z]+>/\nNAME: /[a-z]/\n%specials \"<\"");
  for (const Offset letters : {3U, 9000U}) {
    Stored stored(language->make_chain(), "<" + std::string(letters, 'a') + " d");
    const TokenChange change = stored.edit({letters + 1, letters + 2}, ">");
    ASSERT_EQ(stored.tokens.size(), 2U);
    EXPECT_EQ(stored.tokens.at(0).range(), (Range{0, letters + 2}));
    EXPECT_EQ(change.bytes, (Change{0, letters + 2, letters + 2}));
    EXPECT_EQ(change.kinds, (Change{0, letters + 1, 1}));
  }
}

TEST(TokenStore, ReportsNoChangeOfKindsWhenANameGrows) {
  Stored stored(bundled("fun")->make_chain(), "let abc = 1 in abc");
  const TokenChange change = stored.edit({5, 5}, "x");
  EXPECT_EQ(change.bytes, (Change{4, 7, 8}));
  EXPECT_TRUE(change.kinds.empty());
}

TEST(TokenStore, ScansFewTokensForAnEditInAHugeBlock) {
  const auto language = language_of("%indent\nNAME: /[a-z]+/\n%specials \":\"");
  Stored stored(language->make_chain(), "a:\n" + times(380'000, "    some words in one line\n"));
  ASSERT_GT(stored.text.size(), 10'000'000U);
  EXPECT_LT(stored.cost_of(3 + 27 * 190'000, "    b:\n        c\n"), 2000U);
}

TEST(TokenStore, ScansFewTokensForAnEditInAHugeHeredoc) {
  const auto language = language_of(R"g(NAME: /[a-z]+/
OPEN: /<<([A-Z]+)$/ -> push(heredoc)
CLOSE: "}" -> pop
%mode heredoc
%text BODY
HOLE: "${" -> push(main)
END: /^\1$/ -> pop)g");
  Stored stored(language->make_chain(),
                "<<END\n" + times(390'000, "some prose, a ${hole} too\n") + "END\n");
  ASSERT_GT(stored.text.size(), 10'000'000U);
  EXPECT_LT(stored.cost_of(6 + 26 * 190'000, "more ${here}\n"), 2000U);
}

constexpr std::string_view kLongTokens = R"g(NAME: /[a-z]+/
STRING: /"([^"\\\n]|\\["n])*"/
DOUBLED: /'([^']|'')*'/
LINE: /#.*/ -> skip
NESTED: "(*" ... "*)" -> skip, nest
LAZY: /\/\*(.|\n)*?\*\// -> skip
RAW: /r(=*)\[/ ... /\]\1/
OPEN: /<<([A-Z]+)$/ -> push(heredoc)
%specials "/" "*"
%mode heredoc
%text BODY
NOTE: /\{[^}]*\}/
END: /^\1$/ -> pop)g";

TEST(TokenStore, ScansLittleOfALongTokenForAnEditInIt) {
  const auto language = language_of(std::string(kLongTokens));
  const std::vector<std::array<std::string, 3>> shapes = {{"\"", "wörds \\\" ", "\""},
                                                          {"'", "it''s\n", "'"},
                                                          {"#", "words ", "\n"},
                                                          {"(*", "a (* b *) *\r\n", "*)"},
                                                          {"/*", " * words\n", "*/"},
                                                          {"r=[", "a[b] ", "]="},
                                                          {"<<END\n", "AND words\n", "END"},
                                                          {"<<END\nwords {", "words\n", "}\nEND"},
                                                          {"\"\\q", "bad escape ", "\""},
                                                          {"\"", "never closed ", ""},
                                                          {"/*", "never closed\n", ""}};
  for (const auto& [open, unit, close] : shapes) {
    SCOPED_TRACE(open + unit);
    const std::size_t count = 1'000'000 / unit.size();
    const std::string unclosed = "a " + open + times(count, unit);
    Stored stored(language->make_chain(), unclosed + close);
    for (const std::size_t units : {count / 2, std::size_t{0}, count, count / 3}) {
      const auto at = static_cast<Offset>(2 + open.size() + units * unit.size());
      const std::uint32_t tokens = stored.tokens.size();
      EXPECT_LT(stored.bytes_for({at, at}, "x"), 100'000U) << units;
      EXPECT_LT(stored.bytes_for({at, at + 1}, ""), 100'000U) << units;
      EXPECT_EQ(stored.tokens.size(), tokens);
    }
  }
}

TEST(TokenStore, SkipsNothingOfALongTokenThatAnEditHasChanged) {
  const auto language = language_of(std::string(kLongTokens));
  const std::string words = times(10'000, "words ");
  Stored nested(language->make_chain(), "(* (* " + words + "*)" + words + "*)");
  nested.edit({3, 5}, "");
  EXPECT_EQ(nested.tokens.at(0).range(), (Range{0, 60'006}));

  // The first edit has the unclosed comment look ahead over a cut.
  Stored unclosed(language->make_chain(), "/* " + words);
  unclosed.edit({3, 3}, "x");
  unclosed.edit({50'000, 50'000}, "*/");
  EXPECT_EQ(unclosed.tokens.at(0).range(), (Range{0, 50'002}));
}

TEST(TokenStore, TellsTheModeInALongTokenWithoutScanningIt) {
  const auto language = language_of(std::string(kLongTokens));
  const Stored stored(language->make_chain(), "<<END\n" + times(200'000, "words\n") + "END");
  const std::uint64_t before = stored.tokens.bytes_scanned();
  const std::vector<Token> tokens = stored.tokens.tokens_if_typed(stored.text, 900'006, "END\n");
  EXPECT_LT(stored.tokens.bytes_scanned() - before, 100'000U);
  ASSERT_EQ(tokens.size(), 1U);
  EXPECT_EQ(tokens[0].range(), (Range{900'006, 900'009}));
}

// It gives a token the kind that its length decides.
struct MeasuringLink : Link {
  void scan(Cursor& /*cursor*/) override {}
  bool takes_turns() const override { return false; }
  void revise(Batch& batch) override {
    for (Token& token : batch.tokens()) token.trivia = token.range().size() > 100'000;
  }
};

TEST(TokenStore, ShowsACustomLinkAllOfALongToken) {
  const ChainBuilder builder = ChainBuilder().then(MeasuringLink()).then_default();
  Stored stored(language_of(std::string(kLongTokens))->make_chain(builder),
                "'" + std::string(200'000, 'a') + "'");
  stored.edit({100'000, 100'000}, "x");
  EXPECT_TRUE(stored.tokens.at(0).trivia);
}

// Every other `|` is an INDENT, and the rest are DEDENTs.
struct ToggleLink : Link {
  void scan(Cursor& cursor) override {
    if (cursor.peek() == '|') cursor.give((is_open = !is_open) ? kIndentKind : kDedentKind, 1);
  }
  LinkState save() override { return LinkState::of(is_open); }
  void restore(const LinkState& state) override { is_open = state.get<bool>(); }

  bool is_open = false;
};

TEST(TokenStore, StaysIncrementalWithACustomLink) {
  const ChainBuilder builder = ChainBuilder().then(ToggleLink()).then_default();
  Stored stored(bundled("fun")->make_chain(builder), times(10'000, "| abc "));
  const auto last_bar = [&] { return stored.tokens.at(stored.tokens.size() - 2).kind; };
  EXPECT_LT(stored.cost_of(30'000, "||"), 2000U);
  EXPECT_EQ(last_bar(), kDedentKind);
  EXPECT_GT(stored.cost_of(30'000, "|"), 9000U);
  EXPECT_EQ(last_bar(), kIndentKind);
}

TEST(TokenStore, FreesADeepStackWithoutRecursion) {
  const auto language = language_of("OPEN: \"{\" -> push(main)");
  const Stored stored(language->make_chain(), std::string(kMaxDocumentDepth + 5, '{'));
  EXPECT_EQ(stored.tokens.fault_count(), 5U);
  EXPECT_EQ(stored.tokens.next_fault(0), kMaxDocumentDepth);
}

TEST(Marks, TheCaretKeepsItsMarkBetweenTheWordsOfASpecial) {
  const auto language = language_of(R"(%specials "order by")");
  const Stored stored(language->make_chain(), "order  \n x");
  EXPECT_EQ(mark_at_caret(language->lexicon(), stored.text, stored.tokens, 6)->range,
            (Range{0, 6}));
  EXPECT_FALSE(mark_at_caret(language->lexicon(), stored.text, stored.tokens, 9));
}

TEST(Marks, TheCaretMarksOnlyWhereATokenEnds) {
  const auto language = language_of(R"(%specials "let" "lean" "end-if" "-")");
  const Stored stored(language->make_chain(), "le x end-i let l");
  const auto marked = [&](Offset caret) {
    const auto mark = mark_at_caret(language->lexicon(), stored.text, stored.tokens, caret);
    if (!mark) return std::string();
    std::string shown = stored.text.slice(mark->range);
    for (const KindId kind : mark->candidates) shown += " " + language->grammar().tokens[kind].name;
    return shown;
  };
  EXPECT_EQ(marked(2), "le let lean");
  EXPECT_EQ(marked(10), "end-i end-if");
  for (const Offset caret : {0U, 1U, 3U, 4U, 13U, 14U}) EXPECT_EQ(marked(caret), "") << caret;
  EXPECT_EQ(mark_at_end(language->lexicon(), stored.text, stored.tokens)->range, (Range{15, 16}));
}

}  // namespace
}  // namespace inkling
