#include "core/parser/recover/next_token.h"

#include <algorithm>
#include <cstddef>
#include <map>

#include "core/parser/recover/expectations.h"
#include "core/parser/run/kind_window.h"

namespace inkling {

std::optional<std::vector<KindId>> kinds_that_can_be(const NextToken& next,
                                                     const KindSource& source, std::uint32_t first,
                                                     const Lookahead& readings, CallStack& calls) {
  CueTable& cues = readings.dfa().cues();
  const std::size_t written = next.position - std::min(first, next.position);
  std::vector<TokenAhead> tokens =
      read_tokens_ahead(readings.dfa().tables(), source, first, written);
  for (const KindId kind : next.after) tokens.push_back({kind});

  const auto written_cues = [&] {
    std::vector<CueId> list(written);
    for (std::size_t i = 0; i < written; ++i)
      list[i] = cues.of_written(std::span(tokens).subspan(i));
    return list;
  };
  const auto kinds_after = [&](std::span<const CueId> list) -> std::optional<std::vector<KindId>> {
    Lookahead further = readings;
    const auto fits = [&](CueId cue) { return further.fits(cue, calls); };
    if (!std::ranges::all_of(list, fits)) return std::nullopt;
    if (!std::ranges::all_of(next.after, fits)) return std::vector<KindId>();
    return expected_kinds(further, next.spacing, calls);
  };

  std::optional<std::vector<KindId>> kinds = kinds_after(written_cues());
  if (!kinds || written == 0) return kinds;
  std::map<std::vector<CueId>, std::vector<KindId>> allowed = {{written_cues(), *kinds}};
  tokens.emplace_back();
  std::erase_if(*kinds, [&](KindId kind) {
    tokens.back() = {kind, kind == kEndOfInputKind ? kLineBreak : next.spacing};
    const auto [entry, is_new] = allowed.try_emplace(written_cues());
    if (is_new) entry->second = kinds_after(entry->first).value_or(std::vector<KindId>());
    return !std::ranges::binary_search(entry->second, kind);
  });
  return kinds;
}

}  // namespace inkling
