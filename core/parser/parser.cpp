#include "core/parser/parser.h"

#include <algorithm>
#include <utility>

#include "core/parser/predict/prediction_cache.h"
#include "core/parser/reparse.h"

namespace inkling {
namespace {

// Other kinds, with one in the place of some.
class SubstitutedKinds final : public KindSource {
 public:
  SubstitutedKinds(const KindSource& real, Range tokens, KindId substitute)
      : real_(real), tokens_(tokens), substitute_(substitute) {}

  std::uint32_t size() const override { return real_.size() - tokens_.size() + 1; }

  std::size_t read(std::uint32_t first, std::span<KindId> out) const override {
    if (first > tokens_.start) return real_.read(first + tokens_.size() - 1, out);
    const std::size_t before = std::min<std::size_t>(tokens_.start - first, out.size());
    real_.read(first, out.first(before));
    if (before == out.size()) return before;
    out[before] = substitute_;
    return before + 1 + real_.read(tokens_.end, out.subspan(before + 1));
  }

 private:
  const KindSource& real_;
  Range tokens_;
  KindId substitute_;
};

}  // namespace

std::shared_ptr<PredictionCache> make_prediction_cache(std::shared_ptr<const SyntaxTables> tables,
                                                       std::size_t max_bytes) {
  return std::make_shared<PredictionCache>(std::move(tables), max_bytes);
}

struct Parser::State {
  struct Expectation {
    std::uint32_t token = 0;
    std::vector<KindId> then;
    std::optional<std::vector<KindId>> kinds;
  };

  std::shared_ptr<PredictionCache> cache;
  ParseOptions options;
  SpanList spans;
  ParseStatus status = ParseStatus::kParsed;
  bool is_current = false;
  // Since `spans` were made.
  Change edit;
  std::vector<Range> incomplete;
  std::optional<Reparse> reparse;
  std::optional<Expectation> last_expectation;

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

void Parser::note_edit(Change kinds) {
  if (kinds.empty()) return;
  State& state = *state_;
  state.edit = state.edit.then(kinds);
  state.is_current = false;
  state.reparse.reset();
  state.last_expectation.reset();
  for (Range& marked : state.incomplete) {
    if (marked.end <= kinds.start) continue;
    const auto moved = [&](Offset token) {
      return std::max(token, kinds.old_end) - kinds.old_end + kinds.new_end;
    };
    marked = {marked.start < kinds.start ? marked.start : moved(marked.start), moved(marked.end)};
  }
}

void Parser::set_incomplete(std::vector<Range> tokens) {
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
    if (kinds.size() > 0) report.changed_roles = {Range{0, kinds.size()}};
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
                                                       const std::vector<KindId>& then) {
  State& state = *state_;
  if (!state.has_tree()) return std::nullopt;
  if (!state.last_expectation || state.last_expectation->token != token ||
      state.last_expectation->then != then) {
    state.last_expectation = State::Expectation{token, then};
    try {
      Reparse reparse(*state.cache, state.spans, {}, {}, kinds.size(), state.options);
      state.last_expectation->kinds = reparse.expected_at(kinds, token, then);
    } catch (const ParseLimitHit&) {
      return std::nullopt;
    }
  }
  return state.last_expectation->kinds;
}

std::optional<SyntaxErrors> Parser::errors_with(const KindSource& kinds, Range tokens,
                                                KindId candidate, std::size_t limit,
                                                Deadline deadline) {
  State& state = *state_;
  if (!state.has_tree()) return std::nullopt;
  const SubstitutedKinds substituted(kinds, tokens, candidate);
  try {
    Reparse reparse(*state.cache, state.spans, {tokens.start, tokens.end, tokens.start + 1}, {},
                    substituted.size(), state.options);
    if (!reparse.advance(substituted, deadline)) return std::nullopt;
    SyntaxErrors errors = reparse.errors(limit);
    for (SyntaxError& error : errors.first) {
      if (error.token > tokens.start) error.token += tokens.size() - 1;
    }
    return errors;
  } catch (const ParseLimitHit&) {
    return std::nullopt;
  }
}

}  // namespace inkling
