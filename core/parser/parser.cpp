#include "core/parser/parser.h"

#include <algorithm>
#include <utility>

#include "core/parser/predict/prediction_cache.h"
#include "core/parser/recover/evidence.h"
#include "core/parser/reparse.h"

namespace inkling {
namespace {

// Other kinds, with one in the place of some.
class SubstitutedKinds final : public KindSource {
 public:
  SubstitutedKinds(const KindSource& real, SyntaxRange tokens, KindId substitute)
      : real_(real), tokens_(tokens), substitute_(substitute) {}

  std::uint32_t size() const override { return real_.size() - tokens_.size() + 1; }

  std::size_t read(std::uint32_t first, std::span<KindId> out) const override {
    out = out.first(std::min<std::size_t>(out.size(), size() - std::min(first, size())));
    read_around(first, out, substitute_, &KindSource::read);
    return out.size();
  }
  void read_margins(std::uint32_t first, std::span<Margin> out) const override {
    Margin margin = kMidLine;
    real_.read_margins(tokens_.start, {&margin, 1});
    read_around(first, out, margin, &KindSource::read_margins);
  }
  void read_spacings(std::uint32_t first, std::span<Spacing> out) const override {
    Spacing spacing = kSpaced;
    real_.read_spacings(tokens_.start, {&spacing, 1});
    read_around(first, out, spacing, &KindSource::read_spacings);
  }
  void read_words(std::uint32_t first, std::span<std::string> out) const override {
    read_around(first, out, std::string(), &KindSource::read_words);
  }

 private:
  template <typename Value, typename Read>
  void read_around(std::uint32_t first, std::span<Value> out, Value substitute, Read read) const {
    if (first > tokens_.start) {
      (real_.*read)(first + tokens_.size() - 1, out);
      return;
    }
    const std::size_t before = std::min<std::size_t>(tokens_.start - first, out.size());
    (real_.*read)(first, out.first(before));
    if (before == out.size()) return;
    out[before] = std::move(substitute);
    (real_.*read)(tokens_.end, out.subspan(before + 1));
  }

  const KindSource& real_;
  SyntaxRange tokens_;
  KindId substitute_;
};

std::uint32_t moved_by(Change edit, std::uint32_t token) {
  if (token < edit.start || token == UINT32_MAX) return token;
  return std::max(token, edit.old_end) - edit.old_end + edit.new_end;
}

}  // namespace

std::shared_ptr<PredictionCache> make_prediction_cache(std::shared_ptr<const SyntaxTables> tables,
                                                       std::size_t max_bytes) {
  return std::make_shared<PredictionCache>(std::move(tables), max_bytes);
}

struct Parser::State {
  std::shared_ptr<PredictionCache> cache;
  ParseOptions options;
  SpanList spans;
  ParseStatus status = ParseStatus::kParsed;
  bool is_current = false;
  // Since `spans` were made.
  Change edit;
  std::vector<SyntaxRange> incomplete;
  std::optional<Reparse> reparse;

  bool has_tree() const { return is_current && status == ParseStatus::kParsed; }
};

Parser::Parser(std::shared_ptr<PredictionCache> cache, ParseOptions options)
    : state_(std::make_unique<State>()) {
  state_->cache = std::move(cache);
  state_->options = options;
}

Parser::Parser(Parser&&) noexcept = default;
Parser& Parser::operator=(Parser&&) noexcept = default;
Parser::~Parser() = default;

Parser Parser::sibling() const {
  ParseOptions options = state_->options;
  options.first_misread = UINT32_MAX;
  return Parser(state_->cache, options);
}

bool Parser::minds_rewriting(const KindSource& now, SyntaxRange rewritten,
                             bool keeps_spacing) const {
  // Only guards and repairs depend on more than kinds. A parse under way may have made repairs.
  if (!keeps_spacing && state_->cache->tables().sees_spacing()) return true;
  return !state_->is_current ||
         state_->spans.has_outdated_repair(rewritten, [&](std::uint32_t token) {
           return read_clue(state_->cache->tables(), now, token);
         });
}

void Parser::note_edit(Change kinds, SyntaxRange rewritten) {
  State& state = *state_;
  if (kinds.empty() && rewritten.empty()) return;
  const bool sees_spacing = state.cache->tables().sees_spacing();
  state.edit = state.edit.then(kinds);
  if (sees_spacing || state.spans.total().repairs > 0) {
    state.edit = state.edit.then({rewritten.start, rewritten.end, rewritten.end});
  }
  state.is_current = false;
  state.reparse.reset();
  state.options.first_misread = moved_by(kinds, state.options.first_misread);
  for (SyntaxRange& marked : state.incomplete) {
    if (marked.end <= kinds.start) continue;
    marked = {moved_by(kinds, marked.start), moved_by(kinds, marked.end)};
  }
}

void Parser::set_first_misread(std::uint32_t token, std::uint32_t token_count) {
  State& state = *state_;
  const std::uint32_t before = std::exchange(state.options.first_misread, token);
  if (before == token) return;
  state.reparse.reset();
  if (state.spans.total().repairs == 0) return;
  const std::uint32_t end = std::min(std::max(before, token), token_count);
  state.edit = state.edit.then({std::min({before, token, end}), end, end});
  state.is_current = false;
}

void Parser::set_incomplete(std::vector<SyntaxRange> tokens) {
  state_->incomplete = std::move(tokens);
}

bool Parser::is_current() const {
  return state_->is_current;
}

std::optional<ParseReport> Parser::advance(const KindSource& kinds, Deadline deadline) {
  State& state = *state_;
  if (state.is_current) return ParseReport{.status = state.status};
  ParseReport report;
  try {
    if (!state.reparse) {
      const Change edit = state.spans.empty() ? Change{0, 0, kinds.size()} : state.edit;
      state.reparse.emplace(*state.cache, state.spans, edit, state.incomplete, kinds.size(),
                            state.options);
    }
    if (!state.reparse->advance(kinds, deadline)) return std::nullopt;
    report = state.reparse->commit(state.spans);
  } catch (const ParseLimitHit& limit) {
    report = {.status = limit.status};
    if (kinds.size() > 0) report.changed_roles = {SyntaxRange{0, kinds.size()}};
    state.spans = {};
  }
  state.reparse.reset();
  state.cache->keep_within_budget();
  state.edit = {};
  state.status = report.status;
  state.is_current = true;
  return report;
}

ParseStatus Parser::status() const {
  return state_->status;
}

SyntaxTree Parser::tree() const {
  return {state_->cache->tables(), state_->spans};
}

std::optional<std::vector<KindId>> Parser::expected_at(const KindSource& kinds, std::uint32_t token,
                                                       const std::vector<KindId>& then,
                                                       std::optional<Spacing> spacing) const {
  const State& state = *state_;
  if (!state.has_tree()) return std::nullopt;
  const SyntaxTables& tables = state.cache->tables();
  if (!then.empty()) spacing = kAnySpacing;
  if (!spacing) spacing = read_tokens_ahead(tables, kinds, token, 1).front().spacing;
  const auto with_repairs_before = [&](std::uint32_t end) {
    return Reparse(*state.cache, state.spans, {}, {}, kinds.size(), state.options)
        .expected_at(kinds, {token, then, *spacing}, end);
  };
  try {
    // An error just before the token may come from a guard that looked at it.
    const std::uint32_t settled = first_to_look_at(tables, token);
    auto expected = with_repairs_before(settled);
    return expected || settled == token ? expected : with_repairs_before(token);
  } catch (const ParseLimitHit&) {
    return std::nullopt;
  }
}

std::optional<SyntaxErrors> Parser::errors_with(const KindSource& kinds, SyntaxRange tokens,
                                                KindId candidate, std::size_t limit,
                                                std::uint32_t reach) const {
  const State& state = *state_;
  if (!state.has_tree()) return std::nullopt;
  const SubstitutedKinds substituted(kinds, tokens, candidate);
  const bool stops_early = reach < kinds.size() - tokens.end;
  try {
    const Change edit{tokens.start, tokens.end, tokens.start + 1};
    ParseOptions options = state.options;
    options.first_misread = moved_by(edit, options.first_misread);
    Reparse reparse(*state.cache, state.spans, edit, {}, substituted.size(), options);
    if (stops_early) reparse.stop_at(tokens.start + 1 + reach);
    reparse.advance(substituted, Deadline::never());
    SyntaxErrors errors = reparse.errors(limit);
    for (SyntaxError& error : errors.first) {
      if (error.token <= tokens.start) continue;
      const bool is_mended_earlier = error.mend && error.token - error.mend->lead <= tokens.start;
      if (is_mended_earlier) error.mend->lead += tokens.size() - 1;
      error.token += tokens.size() - 1;
    }
    if (stops_early) {
      const SpanList::Entry rest = state.spans.holding(tokens.end + reach);
      state.spans.collect_errors(rest.index, state.spans.size(), rest.before.tokens, limit, errors);
    }
    return errors;
  } catch (const ParseLimitHit&) {
    return std::nullopt;
  }
}

}  // namespace inkling
