#include "core/analysis/echoes.h"

#include <algorithm>
#include <array>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "core/analysis/token_lookup.h"
#include "core/parser/stored_kinds.h"
#include "core/parser/tables/syntax_tables.h"
#include "core/text/position.h"

namespace inkling {
namespace {

// How far along its line an unterminated string explains other errors.
constexpr Offset kOpenStringReach = 512;
// In tokens.
constexpr std::uint32_t kLongestSpoiledItem = 16'384;

}  // namespace

bool Echoes::is_echo(std::uint32_t fault) {
  const std::optional<std::uint32_t> string = open_string_on_line_of(fault);
  const std::uint32_t token = tokens_.syntax_index(fault);
  if (string == fault && token >= spoiled_end_ && has_swallowed_a_bracket(tokens_.at(fault))) {
    spoiled_end_ = start_of_next_item(token) + 1;
  }
  return string.value_or(fault) != fault;
}

bool Echoes::is_echo(const SyntaxError& error) {
  const bool is_first = !std::exchange(has_seen_error_, true);
  return ends_a_stray_block(error) || error.token < spoiled_end_ ||
         is_caused_by_fault(error.token) ||
         (error.mend && is_caused_by_fault(error.token - error.mend->lead)) ||
         (!is_first && misses_a_hidden_line_end(error));
}

// An unterminated string at or after the token. Wherever on the line a quote was lost, that is
// where it shows.
std::optional<std::uint32_t> Echoes::open_string_on_line_of(std::uint32_t index) const {
  if (index == tokens_.size()) return std::nullopt;
  const Offset start = tokens_.at(index).start;
  const Offset end = std::min(line_range(snapshot_.text, line_of(snapshot_.text, start)).end,
                              start + kOpenStringReach);
  for (index = tokens_.next_fault(index); index < tokens_.size();
       index = tokens_.next_fault(index + 1)) {
    const Token token = tokens_.at(index);
    if (token.start > end) break;
    const ClassType type = snapshot_.language.grammar().tokens[token.kind].token_class.type;
    if (token.fault == Fault::kUnterminated && type == ClassType::kString) return index;
  }
  return std::nullopt;
}

// In `test "name {`, the block has lost its opener.
bool Echoes::has_swallowed_a_bracket(const Token& string) const {
  const std::string text =
      snapshot_.text.slice({string.start, std::min(string.end, string.start + kOpenStringReach)});
  const auto count = [&text](std::string_view bracket) {
    std::size_t found = 0;
    for (std::size_t at = 0; (at = text.find(bracket, at)) != std::string::npos; ++at) ++found;
    return found;
  };
  return std::ranges::any_of(snapshot_.language.grammar().brackets, [&](const BracketPair& pair) {
    return count(pair.open) != count(pair.close);
  });
}

// The next line that has no margin, and does not start with a closer.
std::uint32_t Echoes::start_of_next_item(std::uint32_t token) const {
  const std::shared_ptr<const SyntaxTables>& tables = snapshot_.language.syntax();
  if (!tables) return token;
  const StoredKinds input(tokens_, snapshot_.text);
  const std::uint32_t end = std::min(input.size(), token + kLongestSpoiledItem);
  std::array<Margin, 256> buffer{};
  for (std::uint32_t first = token + 1; first < end; first += buffer.size()) {
    const auto margins = std::span(buffer).first(std::min<std::size_t>(buffer.size(), end - first));
    input.read_margins(first, margins);
    for (std::uint32_t i = 0; i < margins.size(); ++i) {
      if (margins[i] == 0 && tables->nesting(syntax_token(tokens_, first + i).kind) >= 0)
        return first + i;
    }
  }
  return end;
}

// An invalid token has its own error, and has often swallowed what the parser then misses.
bool Echoes::is_caused_by_fault(std::uint32_t token) const {
  if (tokens_.fault_count() == 0) return false;
  const std::uint32_t index = tokens_.index_of_syntax(token);
  const std::uint32_t fault =
      tokens_.next_fault(token == 0 ? 0 : tokens_.index_of_syntax(token - 1));
  return (fault <= index && fault < tokens_.size()) || open_string_on_line_of(index);
}

// After an unclosed bracket, line ends give no NEWLINE, and the parser misses one on every line.
bool Echoes::misses_a_hidden_line_end(const SyntaxError& error) const {
  const auto is_layout = [](ExpectedSymbol symbol) {
    return !symbol.is_rule && is_layout_kind(symbol.id);
  };
  return error.token > 0 && std::ranges::any_of(error.expected, is_layout) &&
         !is_layout_kind(syntax_token(tokens_, error.token - 1).kind) &&
         starts_a_line(snapshot_, error.token);
}

// A block that is indented by mistake has an error at its start, and leaves one DEDENT too many.
// The parser trips over that at the block's own end, or at the end of a block around it.
bool Echoes::ends_a_stray_block(const SyntaxError& error) {
  if (error.found == kIndentKind) {
    read_to(error.token + 1);
    lowest_.push_back(depth_);
  }
  if (error.found != kDedentKind || lowest_.empty()) return false;
  read_to(error.token);
  if (depth_ > lowest_.back()) return false;
  lowest_.pop_back();
  if (!lowest_.empty()) lowest_.back() = std::min(lowest_.back(), depth_);
  return true;
}

void Echoes::read_to(std::uint32_t end) {
  if (lowest_.empty()) position_ = end;
  std::array<KindId, 1024> buffer{};
  while (position_ < end) {
    const auto kinds =
        std::span(buffer).first(std::min<std::size_t>(buffer.size(), end - position_));
    tokens_.read_kinds(position_, kinds);
    position_ += kinds.size();
    for (const KindId kind : kinds) {
      depth_ += (kind == kIndentKind ? 1 : 0) - (kind == kDedentKind ? 1 : 0);
      lowest_.back() = std::min(lowest_.back(), depth_);
    }
  }
}

}  // namespace inkling
