#include "core/tokenizer/indentation_link.h"

#include <span>
#include <utility>

#include "core/text/utf8.h"

namespace inkling {
namespace {

constexpr std::uint32_t kTabStop = 8;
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

IndentationLink::IndentationLink(const Grammar& grammar)
    : indents_(grammar.layout == Layout::kIndent), steps_(grammar.tokens.size(), kPlain) {
  for (const BracketPair& pair : grammar.brackets) {
    for (const KindId kind : pair.close_kinds) steps_[kind] = kCloses;
  }
  for (const BracketPair& pair : grammar.brackets) {
    for (const KindId kind : pair.open_kinds) {
      // A token that both opens and closes, such as a quote, says nothing about depth.
      const bool closes = steps_[kind] == kCloses;
      steps_[kind] = closes ? kPlain : pair.keeps_newlines ? kOpensLines : kOpens;
    }
  }
  for (std::size_t kind = 0; kind < steps_.size(); ++kind) {
    if (grammar.tokens[kind].channel != Channel::kSyntax) steps_[kind] = kPlain;
    if (grammar.tokens[kind].line_end_use == LineEndUse::kEnds) steps_[kind] = kMayEndLine;
  }
  steps_[kNewlineKind] = kEndsLine;
}

void IndentationLink::revise(Batch& batch) {
  text_ = batch.text;
  measured_ = batch.start == 0 && text_.starts_with(kByteOrderMark) ? kByteOrderMark.size() : 0;
  revised_.resize(0);
  const Token* const last = batch.tokens().data() + batch.tokens().size();
  for (const Token* token = batch.tokens().data(); token != last;) {
    token = copy_plain(token, last);
    if (token != last) take(*token++);
  }
  const auto end = static_cast<Offset>(text_.size());
  measure_margin(end);
  if (batch.is_last) end_input(end);
  batch.swap_tokens(revised_);
}

LinkState IndentationLink::save() {
  state_.outer_depths.share();
  state_.outer_blocks.share();
  return LinkState::of(state_);
}

// The hot loop. It stops at the first token that may open or close a block, or that changes whether
// line ends count.
const Token* IndentationLink::copy_plain(const Token* token, const Token* last) {
  Token* const first_out = revised_.make_room(last - token);
  Token* out = first_out;
  const std::span<const Step> steps = steps_;
  std::int64_t depth = state_.depth;
  bool line_has_token = state_.line_has_token;
  for (; token != last; ++token) {
    const Step step = token->kind < steps.size() ? steps[token->kind] : kPlain;
    if (step == kEndsLine) {
      if (depth > 0) continue;
      *out = *token;
      out += std::exchange(line_has_token, false) ? 1 : 0;
      state_.is_in_margin = true;
      state_.width = 0;
      measured_ = token->end;
      continue;
    }
    if (step >= kOpensLines || depth + step < 0) break;
    if (!line_has_token) {
      if (indents_ && !stays_in_block(*token)) break;
      state_.is_in_margin = false;
      line_has_token = !token->trivia;
    }
    depth += step;
    *out++ = *token;
  }
  state_.depth = depth;
  state_.line_has_token = line_has_token;
  revised_.resize(revised_.tokens().size() + (out - first_out));
  return token;
}

// Whether only the block's own margin of spaces comes before the token. It may miss a case.
bool IndentationLink::stays_in_block(const Token& first) const {
  const std::string_view margin = text_.substr(measured_, first.start - measured_);
  return state_.block == Block{first.start - measured_, first.start - measured_} && !first.trivia &&
         state_.is_in_margin && state_.width == 0 && kSpaces.starts_with(margin);
}

void IndentationLink::take(const Token& token) {
  const Step step = token.kind < steps_.size() ? steps_[token.kind] : kPlain;
  if (step == kMayEndLine) return take_space(token);
  // Trivia may hold a part of the margin, as with one rule for spaces and comments.
  measure_margin(token.trivia ? token.end : token.start);
  if (!token.trivia) state_.is_in_margin = false;
  if (!token.trivia && !state_.line_has_token) begin_line(token);
  Token& kept = revised_.add(token);
  if (step == kOpensLines) {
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
  if (first == std::string_view::npos || state_.depth > 0) return;
  if (std::exchange(state_.line_has_token, false)) {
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
  if (!state_.is_in_margin || !indents_) return;
  std::uint32_t width = state_.width;
  // The loop below would end in a mispredicted branch on every line.
  if (kSpaces.starts_with(text_.substr(measured_, end - measured_))) {
    width += end - std::exchange(measured_, end);
  }
  while (measured_ < end && widen_margin(width, text_[measured_])) ++measured_;
  if (measured_ < end) state_.is_in_margin = false;
  state_.width = width;
}

void IndentationLink::begin_line(const Token& first) {
  state_.line_has_token = true;
  const std::uint32_t width = std::exchange(state_.width, 0);
  Block& block = state_.block;
  if (width == block.width) block.stray_width = width;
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
  if (state_.line_has_token) add_empty(kNewlineKind, end, 0);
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
