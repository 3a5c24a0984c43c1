#include "core/tokenizer/lexicon.h"
#include "tests/core/tokenizer/tokenize.h"

namespace inkling {
namespace {

KindId kind_named(const Grammar& grammar, std::string_view name) {
  return static_cast<KindId>(std::ranges::find(grammar.tokens, name, &TokenRule::name) -
                             grammar.tokens.begin());
}

// Takes `!!...!` up to a `?`, and counts the bytes that it reads.
struct ShoutLink : Link {
  ShoutLink(KindId kind, std::size_t& reads) : kind(kind), reads(reads) {}

  void scan(Cursor& cursor) override {
    std::size_t length = cursor.resumption() ? cursor.resumption()->argument : 0;
    for (; cursor.peek(length) == '!'; ++length) ++reads;
    if (!cursor.peek(length) && !cursor.is_final()) return cursor.suspend({1, length});
    if (length > 0 && cursor.peek(length) == '?') cursor.give(kind, length + 1);
  }

  KindId kind;
  std::size_t& reads;
};

// Gives a token for each of the three bytes of `abc`, one a turn.
struct SpellLink : Link {
  void scan(Cursor& cursor) override {
    const std::uint32_t given = cursor.resumption() ? cursor.resumption()->point : 0;
    if (given == 0 && !cursor.peek(2) && !cursor.is_final()) return cursor.suspend();
    if (given == 0 && !cursor.rest().starts_with("abc")) return;
    cursor.give(kIndentKind, 1);
    if (given < 2) cursor.suspend({given + 1});
  }
};

struct LineStartLink : Link {
  explicit LineStartLink(std::vector<std::uint64_t>& seen) : seen(seen) {}

  void scan(Cursor& cursor) override {
    if (cursor.at_line_start() && !cursor.rest().empty()) seen.push_back(cursor.position());
  }

  std::vector<std::uint64_t>& seen;
};

LanguagePtr shouting() {
  return language_of("NAME: /[a-z]+/\nBANG: \"!\"\nSHOUT: /<>/\nCOMMENT: /#.*/ -> skip");
}

std::string show_chain(const LanguagePtr& language, const ChainBuilder& builder,
                       std::string_view text) {
  const std::vector<Token> tokens = tokenize(language->make_chain(builder), text);
  EXPECT_EQ(tokenize(language->make_chain(builder), text, one_byte), tokens);
  return show(language->grammar(), text, tokens);
}

TEST(Chain, TriesItsLinksInOrderAndBuildersStayAsTheyWere) {
  std::size_t reads = 0;
  const ChainBuilder shout = ChainBuilder().then_factory([&](const auto& lexicon) {
    return std::make_unique<ShoutLink>(kind_named(lexicon->grammar(), "SHOUT"), reads);
  });
  const ChainBuilder standard = ChainBuilder().then_default();
  EXPECT_EQ(show_chain(shouting(), shout.then(standard), "a !!? !!b"),
            "NAME(a) SHOUT(!!?) BANG(!) BANG(!) NAME(b)");
  EXPECT_EQ(show_chain(shouting(), standard.then(shout), "!?"), "BANG(!) INVALID(?)!");
  EXPECT_EQ(show_chain(shouting(), shout, "!?é!?"), "SHOUT(!?) INVALID(é)! SHOUT(!?)");
}

TEST(Chain, ResumesALinkWithoutScanningAgain) {
  std::size_t reads = 0;
  const ChainBuilder builder = ChainBuilder().then(ShoutLink(kIndentKind, reads)).then_default();
  const std::string text = std::string(1000, '!') + "?";
  EXPECT_EQ(tokenize(shouting()->make_chain(builder), text, one_byte).size(), 1U);
  EXPECT_EQ(reads, 1000U);
}

TEST(Chain, LetsALinkGiveSeveralTokensInARow) {
  const ChainBuilder alone = ChainBuilder().then(SpellLink());
  EXPECT_EQ(show_chain(shouting(), alone, "abc"), "INDENT(a) INDENT(b) INDENT(c)");
  EXPECT_EQ(show_chain(shouting(), alone.then_default(), "ab abcd"),
            "NAME(ab) INDENT(a) INDENT(b) INDENT(c) NAME(d)");
}

TEST(Chain, ShowsAnEarlierLinkEveryLineStart) {
  std::vector<std::uint64_t> seen;
  tokenize(shouting()->make_chain(ChainBuilder().then(LineStartLink(seen)).then_default()),
           "a \n\r\n  # b\n\rc");
  EXPECT_EQ(seen, (std::vector<std::uint64_t>{0, 3, 5, 11, 12}));
}

TEST(Chain, HoldsBackOnlyWhatTheEndOfInputCouldMark) {
  Chain chain = language_of(R"(%specials "end-if" "-")")->make_chain();
  Batch batch;
  const auto push = [&](std::string_view piece, bool is_final) {
    std::string given;
    chain.push(piece, is_final);
    while (chain.pull(batch)) {
      for (const Token& token : batch.tokens()) given += std::string(batch.text_of(token)) + "|";
    }
    return given;
  };
  EXPECT_EQ(push("a end-", false), "a|");
  EXPECT_EQ(push("x\n", false), "end|-|x|");
  EXPECT_EQ(push("en", true), "en|");
}

}  // namespace
}  // namespace inkling
