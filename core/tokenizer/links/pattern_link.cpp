#include "core/tokenizer/links/pattern_link.h"

#include <algorithm>
#include <array>
#include <cassert>
#include <span>
#include <utility>

#include "core/text/unicode.h"
#include "core/text/utf8.h"
#include "core/tokenizer/links/diagnose.h"
#include "core/tokenizer/mode_exits.h"

namespace inkling {
namespace {

constexpr std::size_t kMaxEmptyMatches = 32;
constexpr std::size_t kShortBackUp = 16;

// Whether `at` is in a word, and before one of its letters.
bool is_inside_word(std::string_view text, std::size_t at) {
  if (at == 0 || at >= text.size() || (text[at] >= '0' && text[at] <= '9')) return false;
  return word_characters().contains(decode_utf8(text, at).code_point) &&
         word_characters().contains(decode_utf8(text, previous_character(text, at)).code_point);
}

}  // namespace

PatternLink::PatternLink(std::shared_ptr<const Lexicon> lexicon)
    : lexicon_(std::move(lexicon)),
      grammar_(lexicon_->grammar()),
      matcher_(lexicon_->automaton()),
      captures_(lexicon_->automaton().nfa),
      sweep_(*lexicon_),
      surroundings_(lexicon_->situations()) {}

void PatternLink::scan(Cursor& cursor) {
  if (!cursor.is_alone()) follow_other_links(cursor.batch());
  scan_tokens(cursor);
  followed_end_ = cursor.position();
}

void PatternLink::revise(Batch& batch) {
  follow_other_links(batch);
  followed_end_ = batch.start + batch.text.size();
}

// Their tokens count for conditions too, unless they are empty.
void PatternLink::follow_other_links(const Batch& batch) {
  if (!surroundings_.matter()) return;
  const std::span<const Token> tokens = batch.tokens();
  auto token = tokens.end();
  while (token != tokens.begin() && batch.start + token[-1].start >= followed_end_) --token;
  for (; token != tokens.end(); ++token) {
    if (!token->trivia && !token->range().empty()) surroundings_.follow(token->kind);
  }
}

void PatternLink::scan_tokens(Cursor& cursor) {
  std::uint64_t start = 0;
  do {
    start = cursor.position();
    if (phase_ == Phase::kDone) {
      if (cursor.is_alone() && is_worth_sweeping(start)) {
        sweep_.run(cursor, modes_, surroundings_);
        skip_delimiters(cursor);
        if (cursor.room() == 0) return;
      }
      if (cursor.rest().empty()) return;
      phase_ = Phase::kMatch;
      token_ = Token{.mode = modes_.mode()};
      length_ = 0;
    }
    if (!scan_token(cursor)) {
      if (Cuts* cuts = cursor.cuts()) cuts->pause = pause(cursor);
      return cursor.suspend();
    }
  } while (cursor.room() > 0 || cursor.position() == start);
}

LinkState PatternLink::save() {
  modes_.share();
  surroundings_.share();
  if (surroundings_.matter()) return LinkState::of(Saved{modes_, surroundings_});
  return modes_.is_initial() ? LinkState() : LinkState::of(modes_);
}

void PatternLink::restore(const LinkState& state) {
  Saved saved = surroundings_.matter() ? state.get<Saved>() : Saved{state.get<ModeStack>()};
  modes_ = std::move(saved.modes);
  surroundings_ = saved.surroundings.value_or(Surroundings(lexicon_->situations()));
  followed_end_ = 0;
  phase_ = Phase::kDone;
  attempt_ = {};
  furthest_look_ = 0;
  empty_position_ = UINT64_MAX;
  matcher_.forget();
  sweep_.forget();
}

// Not if the match that ended a run of text is at hand. Nor in text that the matcher has backed up
// over, since a sweep has no memory of failures and would read it again for each token.
bool PatternLink::is_worth_sweeping(std::uint64_t position) const {
  return position != attempt_.position && position + kShortBackUp >= furthest_look_ && !watcher_;
}

void PatternLink::skip_delimiters(Cursor& cursor) {
  const Lexicon::Initials& initials = lexicon_->initials(contest());
  const std::string_view text = cursor.rest().substr(0, cursor.room());
  const auto end = std::ranges::find_if(
      text, [&](unsigned char byte) { return initials[byte] != Lexicon::Initial::kDelimiter; });
  cursor.skip(end - text.begin());
}

bool PatternLink::scan_token(Cursor& cursor) {
  bool has_input = true;
  while (has_input) {
    switch (phase_) {
      case Phase::kDone:
        return true;
      case Phase::kMatch:
        has_input = scan_match(cursor);
        break;
      case Phase::kBody:
        has_input = scan_body(cursor);
        break;
      case Phase::kText:
      case Phase::kUnknown:
        has_input = scan_unmatched(cursor);
        break;
      case Phase::kToLineEnd:
        has_input = scan_to_line_end(cursor);
        break;
      case Phase::kToQuote:
        has_input = scan_to_quote(cursor);
        break;
    }
  }
  return false;
}

bool PatternLink::scan_match(Cursor& cursor) {
  if (!match(cursor, contest(), modes_.capture())) return false;
  if (watcher_) tell_watcher(cursor);
  search_ = ++walks_;
  const Match& found = matcher_.match();
  const std::uint64_t position = cursor.position() + length_;
  if (!is_usable(found, position)) {
    // What went wrong depends on the character that the scan died at.
    const std::string_view after = cursor.rest().substr(length_ + found.viable);
    if (!cursor.is_final() && (after.empty() || decode_utf8(after).truncated)) return false;
    const std::optional<std::size_t> opener = length_ == 0 ? opener_length(cursor) : 0;
    if (!opener) return false;
    if (*opener > found.viable) {
      give_up_mode(cursor);
    } else {
      begin_invalid(cursor, found);
    }
    return true;
  }
  const TokenRule* rule = lexicon_->rule_of(found.winner);
  if (length_ == 0 && fails_inside_own_hole(rule)) {
    give_up_mode(cursor);
    give_up_mode(cursor);
    return true;
  }
  if (found.length == 0) {
    empty_count_ = std::exchange(empty_position_, position) == position ? empty_count_ + 1 : 1;
    attempt_ = {};
  }
  const std::string_view text = cursor.rest().substr(length_, found.length);
  const bool needs_capture = rule != nullptr && (rule->enclosure || !rule->mode_changes.empty()) &&
                             lexicon_->automaton().nfa.rules[found.winner].has_capture;
  // A cut could lie in the capture.
  attempt_.is_cut &= !needs_capture;
  take_match(cursor, found.length);
  if (rule == nullptr) {
    cursor.skip(length_);
    phase_ = Phase::kDone;
    return true;
  }
  const bool is_hidden = rule->hides_token.value_or(bool{token_.trivia});
  token_ = lexicon_->token_of(static_cast<KindId>(found.winner), token_.mode);
  token_.trivia |= is_hidden;
  capture_.clear();
  if (needs_capture) capture_ = captures_.find(found.winner, text);
  if (rule->enclosure) {
    phase_ = Phase::kBody;
    open_count_ = 1;
  } else {
    end_rule(cursor);
  }
  return true;
}

void PatternLink::tell_watcher(const Cursor& cursor) {
  modes_.share();
  Turn turn{cursor.position() + length_, modes_, surroundings_.situation(),
            previous_at(cursor, length_)};
  if (const Match& found = matcher_.match(); is_usable(found, turn.position)) {
    turn.winner = found.winner;
    turn.length = found.length;
  }
  watcher_(std::move(turn));
}

bool PatternLink::scan_body(Cursor& cursor) {
  const Lexicon::Body& body = lexicon_->body(token_.kind);
  const bool has_own_capture = lexicon_->automaton().nfa.rules[token_.kind].has_capture;
  while (open_count_ > 0) {
    skip_to_possible_match(cursor, body.contest);
    if (!match(cursor, body.contest, has_own_capture ? capture_ : modes_.capture())) return false;
    const Match& found = matcher_.match();
    if (found.winner == body.close || found.length > 0) {
      open_count_ += found.winner == token_.kind ? 1 : 0;
      open_count_ -= found.winner == body.close ? 1 : 0;
      take_match(cursor, found.length);
    } else if (length_ == cursor.rest().size() && cursor.is_final()) {
      token_.fault = Fault::kUnterminated;
      emit(cursor);
      return true;
    } else if (!step_over_character(cursor)) {
      return false;
    }
  }
  attempt_ = {};
  end_rule(cursor);
  return true;
}

bool PatternLink::scan_unmatched(Cursor& cursor) {
  const bool is_text = phase_ == Phase::kText;
  // Whatever ends the run will have the run as its last token.
  const Situation now = surroundings_.situation();
  const ContestId next_contest = lexicon_->contest_of(
      modes_.mode(), token_.trivia ? now : lexicon_->situations().after(token_.kind, now));
  while (true) {
    if (is_text) skip_to_possible_match(cursor, next_contest);
    const std::optional<char> next = cursor.peek(length_);
    if (!next && !cursor.is_final()) return false;
    if (!next) break;
    // A line end that nothing accepts is a token of its own, and a CRLF stays whole.
    const Previous previous = previous_of(cursor.before(length_));
    const bool is_in_crlf = previous == Previous::kCarriageReturn && next == '\n';
    if (!is_text && !is_in_crlf && (is_line_end(*next) || previous != Previous::kOther)) break;

    if (!match(cursor, next_contest, modes_.capture())) return false;
    const Match& found = matcher_.match();
    if (is_usable(found, cursor.position() + length_)) break;
    // What fails there has an error of its own, unless it is only a part of an unknown word.
    if (!is_text && found.viable > 0 && !is_inside_word(cursor.rest(), length_)) break;
    const std::optional<std::size_t> opener = opener_length(cursor);
    if (opener > 0U) break;
    if (!opener || !step_over_character(cursor)) return false;
  }
  emit(cursor);
  return true;
}

bool PatternLink::scan_to_line_end(Cursor& cursor) {
  length_ = std::min(cursor.rest().find('\n', length_), cursor.rest().size());
  if (!cursor.peek(length_) && !cursor.is_final()) return false;
  emit(cursor);
  return true;
}

bool PatternLink::scan_to_quote(Cursor& cursor) {
  while (true) {
    const std::optional<char> next = cursor.peek(length_);
    const std::optional<char> hidden = next == '\\' ? cursor.peek(length_ + 1) : next;
    if (!hidden && !cursor.is_final()) return false;
    if (!next || is_line_end(*next)) break;
    length_ += next == '\\' && hidden && !is_line_end(*hidden) ? 2 : 1;
    if (next == quote_) break;
  }
  emit(cursor);
  return true;
}

bool PatternLink::match(Cursor& cursor, ContestId contest, std::string_view capture) {
  const std::uint64_t position = cursor.position() + length_;
  if (attempt_.position != position || attempt_.contest != contest) {
    attempt_ = {position, contest, ++walks_};
    matcher_.start(contest, previous_at(cursor, length_), position, capture);
  }
  if (!attempt_.is_done) {
    if (!matcher_.run(cursor.rest().substr(length_), cursor.is_final())) return false;
    attempt_.is_done = true;
    attempt_.is_cut = cursor.cuts() != nullptr && stands_with_cuts(*cursor.cuts());
  }
  const std::size_t looked = matcher_.match().looked;
  if (attempt_.is_cut) {
    cursor.cuts()->note_reach(position + looked);
  } else {
    cursor.looked_at(length_ + looked);
  }
  furthest_look_ = std::max(furthest_look_, position + looked);
  return true;
}

void PatternLink::take_match(Cursor& cursor, std::size_t length) {
  length_ += length;
  if (attempt_.is_cut) cursor.cuts()->take_into_token(attempt_.walk, cursor.position() + length_);
}

bool PatternLink::step_over_character(Cursor& cursor) {
  if (length_ == cursor.rest().size()) return false;
  const Decoded decoded = decode_utf8(cursor.rest(), length_);
  if (decoded.truncated && !cursor.is_final()) return false;
  cursor.looked_at(length_ + kLongestCharacter);
  length_ += decoded.size;
  return true;
}

// An empty match counts only if it changes the mode, or ends a token that `more` began.
bool PatternLink::is_usable(const Match& match, std::uint64_t position) const {
  if (match.winner == kNoContender || match.is_too_deep) return false;
  if (match.length > 0) return true;
  const TokenRule& rule = grammar_.tokens[match.winner];
  const bool ends_token = phase_ == Phase::kMatch && length_ > 0 && rule.channel != Channel::kMore;
  return (ends_token || !rule.mode_changes.empty()) &&
         (position != empty_position_ || empty_count_ < kMaxEmptyMatches);
}

void PatternLink::skip_to_possible_match(Cursor& cursor, ContestId contest) {
  using Initial = Lexicon::Initial;
  const Lexicon::Initials& initials = lexicon_->initials(contest);
  const std::string_view text = cursor.rest();
  for (; length_ < text.size(); ++length_) {
    const auto found = std::find_if(text.begin() + length_, text.end(), [&](unsigned char byte) {
      return initials[byte] != Initial::kNothing;
    });
    length_ = found - text.begin();
    if (found == text.end() || initials[static_cast<unsigned char>(*found)] != Initial::kOnlyLine ||
        previous_of(cursor.before(length_)) != Previous::kOther) {
      return;
    }
  }
}

void PatternLink::end_rule(Cursor& cursor) {
  const TokenRule& rule = grammar_.tokens[token_.kind];
  if (modes_.has_room_for(rule.mode_changes)) {
    modes_.apply(rule.mode_changes, capture_);
  } else {
    token_.fault = Fault::kTooDeep;
  }
  // Hidden whitespace is dropped only where it is the whole token.
  const bool ends_hidden_text = rule.hides_token == true && length_ > matcher_.match().length;
  if (token_.is_valid() && rule.channel == Channel::kMore) {
    phase_ = Phase::kMatch;
  } else if (!token_.is_valid() || rule.channel != Channel::kDropped || ends_hidden_text) {
    emit(cursor);
  } else {
    cursor.skip(length_);
    phase_ = Phase::kDone;
  }
}

// Text that the mode cannot read may be the special that opens the mode, as the second `{{` is in
// `{{ a {{ b }}`. This gives that special's length or 0, and nothing if more input must tell.
std::optional<std::size_t> PatternLink::opener_length(Cursor& cursor) const {
  const auto [mode, under] = modes_.modes();
  if (mode == under || grammar_.modes[mode].text) return 0;
  std::string_view text = cursor.rest().substr(length_);
  if (!cursor.is_final()) text = whole_characters(text);
  if (text.empty()) return std::nullopt;
  const SpecialIndex::Comparison found = lexicon_->specials().compare(under, text);
  cursor.looked_at(length_ + found.looked);
  if (!cursor.is_final() && (found.is_prefix || found.length == text.size())) return std::nullopt;

  const std::vector<ModeChange>& changes = grammar_.tokens[found.kind].mode_changes;
  const bool opens = changes.size() == 1 && changes[0].op == ModeChange::Op::kPush &&
                     changes[0].mode == mode && !closers_of(grammar_, mode).empty();
  return opens ? found.length : 0;
}

// In `"a ${b"`, the last quote opens a string in the hole of another, and an error rule ends that
// at the line's end. It is the hole that lost its closer, so the inner string and the hole are
// given up.
bool PatternLink::fails_inside_own_hole(const TokenRule* rule) {
  if (rule == nullptr || rule->error.empty() || rule->mode_changes.size() != 1 || !only_pops(*rule))
    return false;
  modes_.share();
  ModeStack outside = modes_;
  outside.apply(rule->mode_changes);
  return outside.mode() != modes_.mode() && outside.modes().under == modes_.mode() &&
         outside.depth() > 0 && !closers_of(grammar_, outside.mode()).empty();
}

void PatternLink::give_up_mode(Cursor& cursor) {
  constexpr std::array kPop = {ModeChange{.op = ModeChange::Op::kPop}};
  token_ = Token{.mode = modes_.mode(), .fault = Fault::kModeLeftOpen, .trivia = true};
  assert(modes_.depth() > 0);
  while (modes_.depth() > 0 && modes_.mode() == token_.mode) modes_.apply(kPop);
  attempt_ = {};
  emit(cursor);
}

void PatternLink::begin_invalid(Cursor& cursor, const Match& match) {
  const bool is_fresh = length_ == 0;
  const std::optional<KindId> text_kind = grammar_.modes[modes_.mode()].text;
  if (is_fresh && text_kind) {
    token_ = lexicon_->token_of(*text_kind, token_.mode);
    phase_ = Phase::kText;
    step_over_character(cursor);
    return;
  }
  if (const std::size_t stranded = is_fresh ? stranded_length(cursor, match) : 0) {
    token_ = Token{.mode = token_.mode, .fault = Fault::kStranded, .partial = true};
    length_ = stranded;
    modes_.apply(changes_of_half_typed(*lexicon_, token_.mode, cursor.rest().substr(0, stranded)));
    return emit(cursor);
  }

  const TokenRule* blamed = match.viable > 0 ? lexicon_->rule_of(match.blame) : nullptr;
  if (is_fresh && (blamed == nullptr || blamed->special)) {
    token_ = grammar_.plain_kind ? lexicon_->token_of(*grammar_.plain_kind, token_.mode)
                                 : Token{.mode = token_.mode, .fault = Fault::kUnknown};
    const bool takes_line = grammar_.recovers_by_line && !token_.is_valid();
    phase_ = takes_line && !cursor.rest().starts_with('\n') ? Phase::kToLineEnd : Phase::kUnknown;
    step_over_character(cursor);
    return;
  }

  if (is_fresh) token_ = lexicon_->token_of(static_cast<KindId>(match.blame), token_.mode);
  take_match(cursor, match.viable);
  const Diagnosis diagnosis = diagnose(cursor.rest().substr(0, length_), cursor.peek(length_));
  token_.fault = match.is_too_deep ? Fault::kTooDeep : diagnosis.fault;
  quote_ = diagnosis.quote;
  if (grammar_.recovers_by_line) {
    phase_ = Phase::kToLineEnd;
    return;
  }
  length_ = diagnosis.length;
  if (quote_ == 0) return emit(cursor);
  phase_ = Phase::kToQuote;
}

std::size_t PatternLink::stranded_length(Cursor& cursor, const Match& match) const {
  const CharSet& delimiters = grammar_.modes[modes_.mode()].delimiters;
  const std::string_view rest = cursor.rest();
  const auto is_delimiter_at = [&](std::size_t at) {
    return delimiters.contains(decode_utf8(rest, at).code_point);
  };
  std::size_t length = match.viable;
  cursor.looked_at(length + kLongestCharacter);
  if (length == 0 || is_inside_word(rest, length) ||
      !lexicon_->specials().compare(modes_.mode(), rest.substr(0, length)).is_prefix) {
    return 0;
  }
  // The first words of a special were viable up to the next word.
  for (std::size_t last = 0;
       (last = previous_character(rest, length)) > 0 && is_delimiter_at(last);) {
    length = last;
  }
  const bool stands_apart = length == rest.size() || is_delimiter_at(length);
  return stands_apart || !grammar_.recovers_by_line ? length : 0;
}

void PatternLink::emit(Cursor& cursor) {
  if (surroundings_.matter()) {
    const bool ends_line = grammar_.tokens[token_.kind].line_end_use == LineEndUse::kEnds &&
                           token_.is_valid() &&
                           std::ranges::any_of(cursor.rest().substr(0, length_), is_line_end);
    if (ends_line || !token_.trivia) surroundings_.follow(ends_line ? kNewlineKind : token_.kind);
  }
  Token& given = cursor.give(token_.kind, length_);
  token_.start = given.start;
  token_.end = given.end;
  given = token_;
  phase_ = Phase::kDone;
}

}  // namespace inkling
