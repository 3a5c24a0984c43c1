// Adds a link for text that starts with its own length, such as `5:a b c`. No pattern can count.
#include <algorithm>
#include <iostream>

#include "core/language/language.h"

namespace {

// The rule gives the tokens a name and a colour.
constexpr const char* kGrammar = R"(
%specials "say"
COUNTED: /[0-9]+:/ @string
)";

class CountedText : public inkling::Link {
 public:
  explicit CountedText(inkling::KindId kind) : kind_(kind) {}

  void scan(inkling::Cursor& cursor) override {
    std::size_t at = 0;
    std::size_t count = 0;
    for (; at < kMaxDigits && cursor.peek(at) >= '0' && cursor.peek(at) <= '9'; ++at) {
      count = count * 10 + (*cursor.peek(at) - '0');
    }
    if (at == 0) return;  // The next link has its turn.
    if (!cursor.peek(at)) return cursor.suspend();
    if (cursor.peek(at) != ':') return;
    if (!cursor.peek(at + count)) return cursor.suspend();
    cursor.give(kind_, at + 1 + count);
  }

 private:
  static constexpr std::size_t kMaxDigits = 6;

  inkling::KindId kind_;
};

}  // namespace

int main(int argc, char** argv) {
  const auto language = inkling::load_language({"counted.inkling", kGrammar}).language;
  if (!language || argc != 2) {
    std::cerr << "usage: counted_text TEXT\n";
    return 2;
  }
  const auto& rules = language->grammar().tokens;
  const auto counted = static_cast<inkling::KindId>(
      std::ranges::find(rules, "COUNTED", &inkling::TokenRule::name) - rules.begin());

  inkling::Chain chain =
      language->make_chain(inkling::ChainBuilder().then(CountedText(counted)).then_default());
  chain.push(argv[1], /*is_final=*/true);
  for (inkling::Batch batch; chain.pull(batch);) {
    for (const inkling::Token& token : batch.tokens()) {
      std::cout << rules[token.kind].name << ' ' << batch.text_of(token) << '\n';
    }
  }
}
