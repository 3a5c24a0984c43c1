#include "core/tokenizer/links/indentation_link.h"

#include <algorithm>
#include <cassert>
#include <utility>

#include "core/text/utf8.h"
#include "core/tokenizer/cuts.h"

namespace inkling {
namespace {

constexpr std::uint32_t kTabStop = 8;
// Without %indent, wider margins are all alike. So a cut in a comment changes none.
constexpr std::uint32_t kWidestGuessedMargin = kUncutBytes;
constexpr std::string_view kSpaces = "                                ";

// False if the byte is no part of a margin.
bool widen_margin(std::uint32_t& width, char byte) {
  if (byte == ' ') {
    ++width;
  } else if (byte == '\t') {
    width += kTabStop - width % kTabStop;
  } else if (byte == '\f') {
    width = 0;
  } else {
    return false;
  }
  return true;
}

}  // namespace

std::uint32_t margin_width(std::string_view line) {
  std::uint32_t width = 0;
  while (!line.empty() && widen_margin(width, line.front())) line.remove_prefix(1);
  return width;
}

void IndentationLink::revise(Batch& batch) {
  text_ = batch.text;
  std::span<const Token> tokens = batch.tokens();
  if (is_waiting()) {
    undecided_.insert(undecided_.end(), tokens.begin(), tokens.end());
    tokens = undecided_;
  } else {
    measured_ = batch.start == 0 && text_.starts_with(kByteOrderMark) ? kByteOrderMark.size() : 0;
    revised_.resize(0);
  }
  const std::size_t done = revise_tokens(tokens, batch.is_last);
  if (done > 0 || undecided_.empty())
    undecided_ = {tokens.begin() + static_cast<std::ptrdiff_t>(done), tokens.end()};
  if (is_waiting()) return;

  const auto end = static_cast<Offset>(text_.size());
  measure_margin(end);
  state_.previous = state_.depth > 0 ? previous_kind() : 0;
  if (batch.is_last) end_input(end);
  batch.swap_tokens(revised_);
}

LinkState IndentationLink::save() {
  assert(!is_waiting());
  state_.outer_depths.share();
  state_.outer_blocks.share();
  return LinkState::of(state_);
}

void IndentationLink::restore(const LinkState& state) {
  state_ = state.get<State>();
  search_.reset();
  undecided_.clear();
}

// Returns how many it has revised: all, unless a search needs more.
std::size_t IndentationLink::revise_tokens(std::span<const Token> tokens, bool input_ends) {
  sound_end_ = searched_end_ = 0;
  const Token* const last = tokens.data() + tokens.size();
  for (const Token* token = tokens.data(); (token = copy_plain(token, last)) != last; ++token) {
    if (state_.depth > 0 && !state_.line_has_token && !token->trivia) {
      const std::size_t index = token - tokens.data();
      if (!check_brackets(tokens, index, input_ends)) return index;
    }
    take(*token);
  }
  return tokens.size();
}

// The hot loop. It stops at the first token that may open or close a block, that starts a line in
// brackets, or that changes whether line ends count.
const Token* IndentationLink::copy_plain(const Token* token, const Token* last) {
  Token* const first_out = revised_.make_room(last - token);
  Token* out = first_out;
  const std::span<const LineRules::Step> steps = rules_.steps();
  std::int64_t depth = state_.depth;
  bool line_has_token = state_.line_has_token;
  for (; token != last; ++token) {
    const auto step = token->kind < steps.size() ? steps[token->kind] : LineRules::kPlain;
    if (step == LineRules::kEndsLine) {
      *out = *token;
      out += std::exchange(line_has_token, false) && depth == 0 ? 1 : 0;
      state_.is_in_margin = true;
      state_.width = 0;
      measured_ = token->end;
      continue;
    }
    if (step >= LineRules::kOpensLines || depth + step < 0) break;
    if (!line_has_token) {
      if (!starts_plain_line(*token, depth)) break;
      line_has_token = true;
    }
    depth += step;
    *out++ = *token;
  }
  state_.depth = depth;
  state_.line_has_token = line_has_token;
  revised_.resize(revised_.tokens().size() + (out - first_out));
  return token;
}

// Starts the line if that needs no token and no search. It may miss a case.
inline bool IndentationLink::starts_plain_line(const Token& first, std::int64_t depth) {
  if (first.trivia || !state_.is_in_margin || state_.width != 0) return false;
  const Offset width = first.start - measured_;
  if (rules_.indents()) {
    if (depth > 0 || state_.block != Block{width, width} ||
        !kSpaces.starts_with(text_.substr(measured_, width))) {
      return false;
    }
  } else if (depth == 0) {
    state_.block.stray_width = std::min(width, kWidestGuessedMargin);
  } else if (std::min(width, kWidestGuessedMargin) <= state_.block.stray_width) {
    return false;
  }
  state_.is_in_margin = false;
  state_.trusts_brackets = state_.trusts_brackets && depth > 0;
  return true;
}

// At the first token of a line in brackets, ends the statement if its closer is lost. False if only
// more tokens can tell.
bool IndentationLink::check_brackets(std::span<const Token> tokens, std::size_t index,
                                     bool input_ends) {
  const Token& first = tokens[index];
  const bool is_inside_search = index < searched_end_;
  measure_margin(first.start);
  if (!search_) {
    if (index < sound_end_ || !looks_like_new_statement(first)) return true;
    search_.emplace(rules_, previous_kind(), !state_.outer_depths.empty(),
                    is_inside_search ? searched_end_ - index : kCloserSearchTokens);
  }
  const auto verdict = search_->read(tokens.subspan(index), input_ends);
  if (!verdict) return false;

  const std::size_t end = index + search_->tokens_read();
  search_.reset();
  searched_end_ = std::max(searched_end_, end);
  if (verdict == CloserSearch::Verdict::kLost) {
    state_.depth = 0;
    add_empty(kNewlineKind, first.start, first.mode);
  } else {
    sound_end_ = end;
    if (verdict == CloserSearch::Verdict::kOutOfSight) state_.trusts_brackets = true;
  }
  return true;
}

// It is no deeper than the statement that opened the brackets, or it could start that one's block.
bool IndentationLink::looks_like_new_statement(const Token& first) const {
  const KindId previous = previous_kind();
  const bool may_start_block = rules_.indents() && rules_.order().opens_block(previous);
  if (state_.width > state_.block.stray_width && !may_start_block) return false;
  if (!first.is_valid()) return true;
  return rules_.may_start_statement(first.kind) &&
         !(state_.trusts_brackets && rules_.order().may_follow(previous, first.kind));
}

KindId IndentationLink::previous_kind() const {
  const std::span<const Token> tokens = revised_.tokens();
  const auto found = std::find_if(tokens.rbegin(), tokens.rend(),
                                  [](const Token& token) { return !token.trivia; });
  return found == tokens.rend() ? state_.previous : found->kind;
}

void IndentationLink::take(const Token& token) {
  const LineRules::Step step = rules_.step_of(token.kind);
  if (step == LineRules::kMayEndLine) return take_space(token);
  // Trivia may hold a part of the margin, as with one rule for spaces and comments.
  measure_margin(token.trivia ? token.end : token.start);
  if (!token.trivia) state_.is_in_margin = false;
  if (!token.trivia && !state_.line_has_token) begin_line(token);
  Token& kept = revised_.add(token);
  if (step == LineRules::kOpensLines) {
    if (state_.outer_depths.size() < kMaxDocumentDepth) {
      state_.outer_depths.push(std::exchange(state_.depth, 0));
    } else {
      kept.fault = Fault::kTooDeep;
    }
  } else if (state_.depth + step >= 0) {
    state_.depth += step;
  } else if (!state_.outer_depths.empty()) {
    state_.depth = state_.outer_depths.pop();
  }
}

void IndentationLink::take_space(const Token& space) {
  if (!space.is_valid()) {
    revised_.add(space);
    return;
  }
  const std::string_view bytes = text_.substr(space.start, space.end - space.start);
  const std::size_t first = bytes.find_first_of("\r\n");
  if (first == std::string_view::npos) return;
  if (std::exchange(state_.line_has_token, false) && state_.depth == 0) {
    const auto start = static_cast<Offset>(space.start + first);
    const Offset size = bytes.substr(first).starts_with("\r\n") ? 2 : 1;
    revised_.add(
        Token{.start = start, .end = start + size, .kind = kNewlineKind, .mode = space.mode});
  }
  state_.is_in_margin = true;
  state_.width = 0;
  measured_ = static_cast<Offset>(space.start + bytes.find_last_of("\r\n") + 1);
}

void IndentationLink::measure_margin(Offset end) {
  if (!state_.is_in_margin) return;
  std::uint32_t width = state_.width;
  // The loop below would end in a mispredicted branch on every line. Without %indent a margin
  // only guides a guess, and its bytes will do.
  if (!rules_.indents() || kSpaces.starts_with(text_.substr(measured_, end - measured_))) {
    width += end - std::exchange(measured_, end);
  }
  while (measured_ < end && widen_margin(width, text_[measured_])) ++measured_;
  if (measured_ < end) state_.is_in_margin = false;
  state_.width = rules_.indents() ? width : std::min(width, kWidestGuessedMargin);
}

void IndentationLink::begin_line(const Token& first) {
  state_.line_has_token = true;
  const std::uint32_t width = std::exchange(state_.width, 0);
  if (state_.depth > 0) return;
  state_.trusts_brackets = false;
  Block& block = state_.block;
  if (width == block.width || !rules_.indents()) block.stray_width = width;
  if (width == block.stray_width) return;
  if (width > block.stray_width) {
    if (state_.outer_blocks.size() == kMaxDocumentDepth) {
      return add_empty(kInvalidKind, first.start, first.mode, Fault::kTooDeep);
    }
    state_.outer_blocks.push(std::exchange(block, {width, width}));
    return add_empty(kIndentKind, first.start, first.mode);
  }
  while (width < block.width) {
    block = state_.outer_blocks.pop();
    add_empty(kDedentKind, first.start, first.mode);
  }
  if (width != block.width && width != block.stray_width) {
    add_empty(kInvalidKind, first.start, first.mode, Fault::kBadDedent);
  }
  block.stray_width = width;
}

void IndentationLink::end_input(Offset end) {
  if (state_.line_has_token || state_.depth > 0) add_empty(kNewlineKind, end, 0);
  for (std::size_t i = 0; i < state_.outer_blocks.size(); ++i) add_empty(kDedentKind, end, 0);
  state_ = {};
}

// The parser skips the invalid ones, so that one mistake gives one error.
void IndentationLink::add_empty(KindId kind, Offset at, ModeId mode, Fault fault) {
  Token& token = revised_.add(Token{});
  token.start = token.end = at;
  token.kind = kind;
  token.mode = mode;
  token.fault = fault;
  token.trivia = fault != Fault::kNone;
}

}  // namespace inkling
