#include "core/automaton/stepper.h"

#include <algorithm>
#include <utility>

#include "core/text/unicode.h"
#include "core/text/utf8.h"

namespace inkling {
namespace {

// An ambiguous recursive rule keeps a path for each way to nest, and they can multiply.
constexpr std::size_t kMaxCalledVisits = 20'000;

std::uint64_t mix_into(std::uint64_t hash, std::uint64_t value) {
  hash = (hash ^ value) * 0x9E3779B97F4A7C15U;
  return hash ^ (hash >> 29);
}

}  // namespace

std::uint64_t FrontierHash::operator()(const Path& path) const {
  const std::uint64_t place = (std::uint64_t{path.node} << 32) | path.calls;
  const std::uint64_t rest = (std::uint64_t{path.matched} << 33) |
                             (std::uint64_t{path.back} << 17) | (std::uint64_t{path.rank} << 1) |
                             (path.is_lazy ? 1U : 0U);
  return mix_into(mix_into(1, place), rest);
}

std::uint64_t FrontierHash::operator()(const Frontier& frontier) const {
  std::uint64_t hash =
      mix_into(frontier.contest + 1, static_cast<std::uint64_t>(frontier.previous) << 32);
  hash = mix_into(hash, (std::uint64_t{frontier.verdict.rank} << 16) | frontier.verdict.back);
  for (const Path& path : frontier.paths) hash = mix_into(hash, (*this)(path));
  return hash;
}

Stepper::Stepper(const Nfa& nfa) : nfa_(nfa), stamps_(2 * nfa.nodes.size()) {}

void Stepper::start(ContestId contest, Previous previous, Frontier& out) {
  begin(nfa_.base_of(contest), previous, 0, out);
  if (nfa_.sees_lines) out.previous = previous;
  const std::optional<Variant>& variant = nfa_.entries[contest].variant;
  const std::vector<ContenderId>& contenders = nfa_.entries[out.contest].contenders;
  for (std::size_t rank = 0; rank < contenders.size(); ++rank) {
    if (variant && std::ranges::binary_search(variant->absent, rank)) continue;
    go({{.rank = static_cast<Rank>(rank)}, true}, nfa_.rules[contenders[rank]].start);
    explore();
  }
  finish();
}

void Stepper::step(const Frontier& from, char32_t character, Frontier& out) {
  begin(from.contest, from.previous, character, out);
  if (nfa_.sees_lines) out.previous = previous_of(character);
  work_ += from.paths.size();
  for (const Path& path : from.paths) {
    const NfaNode& node = nfa_.nodes[path.node];
    if (node.op == NfaNode::Op::kChars && !nfa_.sets[node.other].contains(character)) continue;
    if (node.is_match()) {
      accept({path.rank, back_after_step({path, false}), path.node == Nfa::kHeldMatch});
    } else if (node.op == NfaNode::Op::kBackReference) {
      visit_back_reference({path, false}, true);
    } else {
      pending_.push_back({path, false});
    }
    explore();
  }
  finish();
}

ContenderId Stepper::blame(const Frontier& frontier) const {
  if (frontier.paths.empty()) return kNoContender;
  const auto rule = std::ranges::find_if(frontier.paths, [&](const Path& path) {
    return !rule_at(frontier.contest, path.rank).is_special;
  });
  const Path& blamed = rule != frontier.paths.end() ? *rule : frontier.paths.front();
  return nfa_.entries[frontier.contest].contenders[blamed.rank];
}

void Stepper::begin(ContestId contest, Previous before, char32_t character, Frontier& out) {
  out.contest = contest;
  out.previous = Previous::kOther;
  out.verdict = {};
  out.is_uncertain = false;
  out.paths.clear();
  out_ = &out;
  before_ = before;
  character_ = character;
  matched_ranks_.clear();
  lazy_matches_.clear();
  refuted_watches_.clear();
  has_watches_ = overflowed_ = false;
  called_visits_ = 0;
  ++stamp_;
  if (!seen_before_.empty()) seen_before_.clear();
  if (!seen_after_.empty()) seen_after_.clear();
}

// Depth first, so that paths come out in order of preference.
void Stepper::explore() {
  while (!pending_.empty()) {
    const Visit next = pending_.back();
    pending_.pop_back();
    ++work_;
    if (is_new(next)) visit(next);
  }
}

bool Stepper::is_new(const Visit& visit) {
  const Path& path = visit.path;
  if (path.calls == 0 && path.back == 0 && path.matched == 0 && !path.is_lazy) {
    return std::exchange(stamps_[2 * path.node + (visit.has_consumed ? 1 : 0)], stamp_) != stamp_;
  }
  if (path.calls != 0 && ++called_visits_ > kMaxCalledVisits) {
    overflowed_ = true;
    return false;
  }
  return (visit.has_consumed ? seen_after_ : seen_before_).insert(path).second;
}

void Stepper::visit(Visit visit) {
  using Op = NfaNode::Op;
  Path& path = visit.path;
  const NfaNode& node = nfa_.nodes[path.node];
  // ANTLR's lazy loop: once a preferred path has matched, the lazy ones after it read no further.
  const bool is_cut_off =
      path.is_lazy && !matched_ranks_.empty() && matched_ranks_.back() == path.rank;
  switch (node.op) {
    case Op::kChars:
    case Op::kLineStart:
    case Op::kLineEnd:
    case Op::kInputStart:
    case Op::kInputEnd:
    case Op::kPeek:
    case Op::kNotPeek:
      if (is_cut_off) return;
      if (visit.has_consumed) return wait(path);
      if (node.op != Op::kChars) {
        if (holds(node)) go(visit, node.next);
      } else if (nfa_.sets[node.other].contains(character_)) {
        consume(visit, node.next);
      }
      return;
    case Op::kLazySplit:
      path.is_lazy = true;
      [[fallthrough]];
    case Op::kSplit:
      go(visit, node.other);
      return go(visit, node.next);
    case Op::kAccept:
    case Op::kHeld:
      return accept(
          {path.rank, back_after_step(visit), node.op == Op::kHeld || !visit.has_consumed});
    case Op::kCall:
      path.calls = push_call(path.calls, node.next);
      return go(visit, node.other);
    case Op::kReturn: {
      const Call call = calls_[path.calls];
      path.calls = call.caller;
      return go(visit, call.return_to);
    }
    case Op::kLookahead:
    case Op::kNotLookahead:
      path.is_looking_ahead = true;
      if (node.op == Op::kNotLookahead) go(visit, node.other);
      return go(visit, node.next);
    case Op::kRefuted:
      note_result(path.rank);
      refuted_watches_.push_back(
          {.rank = path.rank, .back = back_after_step(visit), .node = node.other});
      return;
    case Op::kWatch:
      has_watches_ = true;
      path.back = back_after_step(visit);
      return wait(path);
    case Op::kCaptureStart:
    case Op::kCaptureEnd:
      return go(visit, node.next);
    case Op::kBackReference:
      return visit_back_reference(visit, false);
  }
}

void Stepper::visit_back_reference(Visit visit, bool is_resuming) {
  Path& path = visit.path;
  const Nfa::Entry& entry = nfa_.entries[out_->contest];
  const bool may_end =
      capture_ ? path.matched == capture_->size() : path.matched > 0 || entry.capture_may_be_empty;
  // A path that waited here for the step's character tried the way out when it arrived.
  if (may_end && !is_resuming) {
    Visit past = visit;
    past.path.matched = 0;
    go(past, nfa_.nodes[path.node].next);
  }
  if (capture_ && may_end) return;
  if (visit.has_consumed) return wait(path);
  if (capture_) {
    const Decoded wanted = decode_utf8(*capture_, path.matched);
    path.matched += wanted.size;
    const bool ignores_case = nfa_.nodes[path.node].other != 0;
    if (wanted.code_point == character_ ||
        (ignores_case && character_ != kEndOfInput &&
         fold_case(wanted.code_point) == fold_case(character_))) {
      consume(visit, path.node);
    }
  } else if (nfa_.sets[entry.captured_set].contains(character_)) {
    path.matched = 1;
    consume(visit, path.node);
  }
}

void Stepper::go(Visit visit, std::uint32_t node) {
  visit.path.node = node;
  pending_.push_back(visit);
}

void Stepper::consume(Visit visit, std::uint32_t node) {
  if (visit.path.is_looking_ahead) ++visit.path.back;
  visit.has_consumed = true;
  go(visit, node);
}

void Stepper::wait(const Path& path) {
  out_->paths.push_back(path);
}

bool Stepper::holds(const NfaNode& assertion) const {
  using Op = NfaNode::Op;
  const bool inside_crlf = before_ == Previous::kCarriageReturn && character_ == '\n';
  const bool at_end = character_ == kEndOfInput;
  switch (assertion.op) {
    case Op::kLineStart:
      return before_ != Previous::kOther && !inside_crlf;
    case Op::kLineEnd:
      return at_end || (previous_of(character_) != Previous::kOther && !inside_crlf);
    case Op::kInputStart:
      return before_ == Previous::kNothing;
    case Op::kInputEnd:
      return at_end;
    default:
      return (!at_end && nfa_.sets[assertion.other].contains(character_)) ==
             (assertion.op == Op::kPeek);
  }
}

std::uint16_t Stepper::back_after_step(const Visit& visit) const {
  return visit.path.back + (visit.has_consumed || character_ == kEndOfInput ? 0 : 1);
}

void Stepper::note_result(Rank rank) {
  if (!capture_ && rule_at(out_->contest, rank).has_back_reference) out_->is_uncertain = true;
}

void Stepper::accept(Verdict verdict) {
  note_result(verdict.rank);
  const Nfa::Rule& rule = rule_at(out_->contest, verdict.rank);
  verdict.held = (verdict.held || rule.wins_ties) && !rule.keeps_turn;
  if (!rule.stops_when_matched) return report(verdict);
  const auto known = std::ranges::find(lazy_matches_, verdict.rank, &Verdict::rank);
  if (known == lazy_matches_.end()) {
    lazy_matches_.push_back(verdict);
  } else if (verdict.back != known->back ? verdict.back > known->back : verdict.wins_tie(*known)) {
    *known = verdict;
  }
}

void Stepper::report(Verdict verdict) {
  if (matched_ranks_.empty() || matched_ranks_.back() != verdict.rank) {
    matched_ranks_.push_back(verdict.rank);
  }
  Verdict& best = out_->verdict;
  if (!best.exists() ||
      (verdict.back != best.back ? verdict.back < best.back : verdict.wins_tie(best))) {
    best = verdict;
  }
}

// A negative lookahead fails when its body matches, and holds when its body has no paths left.
void Stepper::settle_watches() {
  std::vector<Path>& paths = out_->paths;
  const auto is_watch = [&](const Path& path) {
    return nfa_.nodes[path.node].op == NfaNode::Op::kWatch;
  };
  const auto belongs_to = [&](const Path& path, const Path& watch) {
    return path.rank == watch.rank && path.back == watch.back &&
           path.node >= nfa_.nodes[watch.node].other && path.node <= watch.node;
  };
  for (const Path& watch : refuted_watches_) {
    std::erase_if(paths, [&](const Path& path) { return belongs_to(path, watch); });
  }
  for (std::size_t i = paths.size(); i-- > 0;) {
    const Path watch = paths[i];
    if (!is_watch(watch)) continue;
    const auto rivals = std::ranges::equal_range(paths, watch.rank, {}, &Path::rank);
    work_ += rivals.size();
    if (std::ranges::none_of(
            rivals, [&](const Path& path) { return !is_watch(path) && belongs_to(path, watch); })) {
      accept({watch.rank, watch.back, true});
      paths.erase(paths.begin() + static_cast<std::ptrdiff_t>(i));
    }
  }
}

// The rule reads no further. Only the lookaheads of shorter matches go on, and the match waits.
void Stepper::settle_lazy_match(Verdict match) {
  std::vector<Path>& paths = out_->paths;
  std::erase_if(
      paths, [&](const Path& path) { return path.rank == match.rank && path.back <= match.back; });
  const auto shorter = std::ranges::equal_range(paths, match.rank, {}, &Path::rank);
  if (shorter.empty()) return report(match);
  paths.insert(shorter.end(),
               {match.rank, match.back, match.held ? Nfa::kHeldMatch : Nfa::kPlainMatch});
}

void Stepper::finish() {
  if (has_watches_ || !refuted_watches_.empty()) settle_watches();
  for (const Verdict match : lazy_matches_) settle_lazy_match(match);
}

std::uint32_t Stepper::push_call(std::uint32_t caller, std::uint32_t return_to) {
  const auto [found, is_new] =
      call_ids_.try_emplace((std::uint64_t{caller} << 32) | return_to, calls_.size());
  if (is_new) calls_.push_back({caller, return_to, calls_[caller].depth + 1});
  return found->second;
}

const Nfa::Rule& Stepper::rule_at(ContestId contest, Rank rank) const {
  return nfa_.rules[nfa_.entries[contest].contenders[rank]];
}

}  // namespace inkling
