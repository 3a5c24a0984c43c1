// The parse that led up to an error, for recovery to look back over. It starts at the last repair:
// no repair reaches back beyond another.
#pragma once

#include <cstdint>
#include <functional>
#include <ranges>
#include <vector>

#include "core/parser/run/parse_machine.h"
#include "core/parser/tree/span_player.h"

namespace inkling {

// Each call gives the span before the last one given, or null at a repair or the start of input.
using EarlierSpans = std::function<const Span*()>;

class History {
 public:
  // The machine is at the error.
  History(const SyntaxTables& tables, const ParseMachine& machine, EarlierSpans earlier);
  History(const History&) = delete;
  History& operator=(const History&) = delete;

  // Takes in the spans back to `token`. It returns that token, or else where the history starts.
  std::uint32_t reach_back(std::uint32_t token);
  // Where the open node at this height of the stack starts, or `bound` if that is later. Call it
  // before `reach_back`.
  std::uint32_t start_of_node(std::size_t height, std::uint32_t bound);

  // A player at the start of what was taken in, and then all of that played.
  SpanPlayer player() const { return {tables_, stack_, start_}; }
  template <typename Visitor>
  void play(SpanPlayer& player, Visitor& visitor) const {
    for (std::size_t i = spans_.size(); i-- > 0;) player.play(*spans_[i], visitor);
  }

 private:
  bool take(const Span* span);

  const SyntaxTables& tables_;
  EarlierSpans earlier_;
  const Span under_way_;
  // The latest first, and the position and the stack before the earliest.
  std::vector<const Span*> spans_;
  std::uint32_t start_;
  std::vector<SyntaxStateId> stack_;
};

}  // namespace inkling
