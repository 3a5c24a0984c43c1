#include "core/format/reading.h"

#include <algorithm>
#include <memory>
#include <string_view>
#include <utility>
#include <vector>

namespace inkling::formatting {

Sliced<Sheet> read_sheet(const Text& text, const TokenStore& tokens) {
  constexpr std::uint32_t kTokensAtOnce = 2048;
  const auto sheet = std::make_shared<Sheet>(text.str());
  sheet->atoms.reserve(tokens.size() + 1);
  sheet->seen.reserve(tokens.syntax_size());
  sheet->lines.reserve(text.extent().line_ends + 1);
  sheet->words.reserve(tokens.syntax_size() + 1);
  return [sheet, &tokens, next = 0U](Deadline deadline) mutable -> std::optional<Sheet> {
    std::vector<Token> window;
    while (next < tokens.size()) {
      window.clear();
      tokens.read(next, next + kTokensAtOnce, window);
      next += kTokensAtOnce;
      for (const Token& token : window) sheet->add(token);
      if (deadline.has_passed()) return std::nullopt;
    }
    sheet->finish();
    return std::move(*sheet);
  };
}

Sliced<Sheet> read_sheet(std::string text, const Language& language) {
  constexpr std::size_t kBytesAtOnce = 16 << 10;
  struct State {
    Sheet sheet;
    Chain chain;
    Batch batch;
    std::size_t pushed = 0;
  };
  const auto state = std::make_shared<State>(State{Sheet(std::move(text)), language.make_chain()});
  return [state](Deadline deadline) -> std::optional<Sheet> {
    for (bool is_final = false; !is_final;) {
      const auto piece = std::string_view(state->sheet.text).substr(state->pushed, kBytesAtOnce);
      state->pushed += piece.size();
      is_final = state->pushed == state->sheet.text.size();
      state->chain.push(piece, is_final);
      while (state->chain.pull(state->batch)) {
        const auto start = static_cast<Offset>(state->batch.start);
        for (const Token& token : state->batch.tokens()) state->sheet.add(moved_by(token, start));
      }
      if (!is_final && deadline.has_passed()) return std::nullopt;
    }
    state->sheet.finish();
    return std::move(state->sheet);
  };
}

}  // namespace inkling::formatting
