#include "core/automaton/matcher.h"

#include <algorithm>
#include <functional>
#include <utility>

#include "core/text/utf8.h"

namespace inkling {
namespace {

// Most tokens end before this, and never meet the memo.
constexpr std::size_t kUncheckedBytes = 32;
constexpr std::size_t kMaxRecentMatches = 8;

}  // namespace

void Matcher::start(ContestId contest, Previous previous, std::uint64_t position,
                    std::string_view capture) {
  contest_ = contest;
  previous_ = previous;
  position_ = position;
  capture_ = capture;
  match_ = {};
  best_ = {};
  at_ = last_match_ = 0;
  checkpoint_ = memo_.checkpoint_after(position + kUncheckedBytes) - position;
  has_begun_ = is_stepping_ = false;
  memo_.begin_scan();
}

bool Matcher::run(std::string_view text, bool is_final) {
  Outcome outcome = is_stepping_ ? Outcome::kLeftTable : run_table(text, is_final);
  if (outcome == Outcome::kLeftTable) {
    if (!is_stepping_) {
      if (recall(text)) return true;
      begin_stepping(text);
    }
    outcome = run_stepper(text, is_final);
  }
  if (outcome == Outcome::kStarved) return false;
  if (best_.exists()) match_.winner = automaton_.contender_at(contest_, best_.rank);
  memo_.end_scan(position_, match_.is_too_deep ? UINT64_MAX : position_ + last_match_,
                 {position_ + match_.viable, position_ + match_.looked, match_.blame});
  if (is_stepping_) remember(text);
  return true;
}

bool Matcher::recall(std::string_view text) {
  const auto found = std::ranges::find_if(recent_, [&](const Recent& recent) {
    return recent.contest == contest_ && recent.previous == previous_ &&
           recent.capture == capture_ && text.starts_with(recent.text);
  });
  if (found != recent_.end()) match_ = found->match;
  return found != recent_.end();
}

void Matcher::remember(std::string_view text) {
  if (match_.looked > std::min(text.size(), kUncheckedBytes) || capture_.size() > kUncheckedBytes) {
    return;
  }
  if (recent_.size() == kMaxRecentMatches) recent_.clear();
  recent_.push_back({contest_, previous_, std::string(capture_),
                     std::string(text.substr(0, match_.looked)), match_});
}

void Matcher::forget() {
  memo_.clear();
  stepper_.reset();
}

Matcher::Outcome Matcher::run_table(std::string_view text, bool is_final) {
  Outcome outcome = Outcome::kGoOn;
  if (!std::exchange(has_begun_, true)) {
    move_ = automaton_.starts[contest_][static_cast<std::size_t>(previous_)];
    if (move_.needs_care() || move_.matches_here()) outcome = take(move_, text, {0, 0});
  }
  while (outcome == Outcome::kGoOn) {
    run_plain_moves(text);
    if (at_ >= checkpoint_) {
      if (is_known_to_fail(move_.row())) return Outcome::kDone;
      continue;
    }
    const std::optional<Character> character = read(text, is_final);
    if (!character) return Outcome::kStarved;
    const std::size_t column = character->code_point == kEndOfInput
                                   ? automaton_.end_column()
                                   : automaton_.alphabet.letter_of(character->code_point);
    outcome = take(automaton_.moves[move_.row() + column], text, *character);
  }
  return outcome;
}

// The hot loop: ASCII characters whose moves need no care.
void Matcher::run_plain_moves(std::string_view text) {
  const Move* const moves = automaton_.moves.data();
  const std::size_t limit = std::min(text.size(), checkpoint_);
  Move move = move_;
  Move matched;
  std::size_t matched_at = 0;
  std::size_t at = at_;
  while (at < limit) {
    const auto byte = static_cast<unsigned char>(text[at]);
    if (byte >= 0x80) break;
    const Move next = moves[move.row() + automaton_.alphabet.letter_of(byte)];
    if (next.needs_care()) break;
    move = next;
    ++at;
    matched = next.matches_here() ? next : matched;
    matched_at = next.matches_here() ? at : matched_at;
  }
  bytes_read_ += at - at_;
  at_ = at;
  move_ = move;
  if (matched_at > 0) {
    best_ = automaton_.states[automaton_.state_of(matched)].verdict;
    match_.length = last_match_ = matched_at;
  }
}

Matcher::Outcome Matcher::take(Move move, std::string_view text, Character character) {
  const StateId id = automaton_.state_of(move);
  const DfaState& state = automaton_.states[id];
  if (id == kUnbuiltState || state.is_uncertain) return Outcome::kLeftTable;
  match_.viable = at_;
  match_.blame = automaton_.states[automaton_.state_of(move_)].blame;
  at_ += character.size;
  move_ = move;
  if (state.verdict.exists()) consider(state.verdict, text);
  return id == kDeadState || character.code_point == kEndOfInput ? Outcome::kDone : Outcome::kGoOn;
}

// The table does not keep its states' paths, so stepping starts from the token's start.
void Matcher::begin_stepping(std::string_view text) {
  start(contest_, previous_, position_, capture_);
  is_stepping_ = true;
  if (!stepper_) stepper_.emplace(automaton_.nfa);
  stepper_->set_capture(capture_);
  stepper_->start(contest_, previous_, frontier_);
  if (frontier_.verdict.exists()) consider(frontier_.verdict, text);
}

Matcher::Outcome Matcher::run_stepper(std::string_view text, bool is_final) {
  while (true) {
    if (at_ >= checkpoint_ && is_known_to_fail(FrontierHash{}(frontier_))) return Outcome::kDone;
    const std::optional<Character> character = read(text, is_final);
    if (!character) return Outcome::kStarved;
    stepper_->step(frontier_, character->code_point, next_frontier_);
    std::swap(frontier_, next_frontier_);
    match_.viable = at_;
    at_ += character->size;
    if (frontier_.verdict.exists()) consider(frontier_.verdict, text);
    match_.is_too_deep = stepper_->overflowed();
    if (frontier_.is_dead() || match_.is_too_deep || character->code_point == kEndOfInput) {
      match_.blame = stepper_->blame(next_frontier_);
      return Outcome::kDone;
    }
  }
}

std::optional<Matcher::Character> Matcher::read(std::string_view text, bool is_final) {
  if (at_ == text.size()) {
    match_.looked = at_ + 1;
    return is_final ? std::optional(Character{}) : std::nullopt;
  }
  const Decoded decoded = decode_utf8(text, at_);
  if (decoded.truncated && !is_final) return std::nullopt;
  bytes_read_ += decoded.size;
  // Whether a byte is stray depends on the three after it.
  const std::size_t examined = decoded.code_point == kReplacementCharacter ? 4 : decoded.size;
  match_.looked = std::max(match_.looked, at_ + examined);
  return Character{decoded.code_point, decoded.size};
}

bool Matcher::is_known_to_fail(std::uint64_t state) {
  if (!capture_.empty()) state ^= std::hash<std::string_view>{}(capture_);
  checkpoint_ = memo_.checkpoint_after(position_ + at_) - position_;
  const FailureMemo::Ending* ending = memo_.pass(position_ + at_, state);
  if (ending == nullptr) return false;
  match_.viable = ending->died - position_;
  match_.looked = ending->looked - position_;
  match_.blame = ending->blame;
  return true;
}

void Matcher::consider(const Verdict& verdict, std::string_view text) {
  // One past, since the end of input can give a match without a byte being read.
  last_match_ = at_ + 1;
  std::size_t length = at_;
  for (std::size_t i = 0; i < verdict.back; ++i) length = previous_character(text, length);
  if (!best_.exists() || length > match_.length ||
      (length == match_.length && verdict.wins_tie(best_))) {
    best_ = verdict;
    match_.length = length;
  }
}

}  // namespace inkling
