#include "core/analysis/name_problems.h"

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "core/analysis/name_lookup.h"
#include "core/analysis/token_lookup.h"
#include "core/names/name_candidates.h"
#include "core/parser/parser.h"
#include "core/text/quote.h"
#include "core/text/spelling.h"

namespace inkling {
namespace {

// Only this many spellings get a "did you mean".
constexpr std::size_t kMostNamesMended = 20;
constexpr std::size_t kLongestMendedName = 100;
constexpr std::size_t kMostNameFixes = 3;
// With more syntax errors than this, the tree says too little about names.
constexpr std::size_t kMostErrorsBesideNames = 200;
// A name this near to a syntax error may have been read as the wrong thing.
constexpr std::uint32_t kTokensSpoiltByError = 8;
constexpr Offset kBytesSpoiltByError = 4096;

class NameProblemFinder {
 public:
  explicit NameProblemFinder(const Snapshot& snapshot)
      : snapshot_(snapshot),
        rules_(snapshot.language.grammar().names),
        index_(*snapshot.names),
        events_(index_.events()),
        near_(index_.near()) {}

  NameProblems find(Range range) && {
    const SpotRange spots = spots_in(snapshot_, range);
    const std::uint32_t last = std::min(chunk_of(spots.end) + 1, events_.chunk_count());
    NameCheck& check = index_.check();
    for (std::uint32_t chunk = chunk_of(spots.start); chunk < last && !check.is_done(); ++chunk) {
      check.settle(chunk);
    }
    if (check.wrong_count() == 0 || !find_syntax_errors()) return {};
    for (std::uint32_t chunk = chunk_of(spots.start); chunk < last; ++chunk) {
      if (!check.has_wrong_names(chunk)) continue;
      Spot spot = spot_at(chunk);
      for (const NameEvent& event : events_.chunk(chunk).events) {
        if (event.verdict.is == NameVerdict::Is::kWrong && spots.contains(spot)) add(spot);
        ++spot;
      }
    }
    return std::move(found_);
  }

 private:
  // Whether they are few enough.
  bool find_syntax_errors() {
    const SyntaxErrors errors = snapshot_.parser->tree().errors(kMostErrorsBesideNames);
    const TokenStore& tokens = snapshot_.tokens;
    if (errors.total + tokens.fault_count() > kMostErrorsBesideNames) return false;
    for (const SyntaxError& error : errors.first) error_tokens_.push_back(error.token);
    for (auto at = tokens.next_fault(0); at < tokens.size(); at = tokens.next_fault(at + 1)) {
      error_tokens_.push_back(tokens.syntax_index(at));
    }
    std::ranges::sort(error_tokens_);
    for (const std::uint32_t token : error_tokens_) {
      const SyntaxRange near{token - std::min(token, kTokensSpoiltByError),
                             std::min(token + kTokensSpoiltByError, tokens.syntax_size())};
      if (near.empty()) continue;
      const Range bytes = bytes_of(tokens, near);
      text_near_errors_ += folded(snapshot_.text.slice(
          {bytes.start, std::min(bytes.end, bytes.start + kBytesSpoiltByError)}));
    }
    return true;
  }

  bool is_near_error(Spot name) const {
    const std::uint32_t token = events_.token_of(name);
    const auto next =
        std::ranges::lower_bound(error_tokens_, token - std::min(token, kTokensSpoiltByError));
    return next != error_tokens_.end() && *next <= token + kTokensSpoiltByError;
  }

  // Its definition may be in a scope that an error has moved, or be one that an error has spoilt.
  bool could_be_defined(NameId key) {
    if (!events_.chunks_with_binder(key).empty()) return true;
    const auto [known, is_new] = is_doubted_.try_emplace(key, false);
    if (!is_new) return known->second;
    if (text_near_errors_.find(folded(index_.table().text(key))) != std::string::npos) {
      return known->second = true;
    }
    for (const EventList::ChunkId chunk : events_.chunks_with_name(key)) {
      for (const NameEvent& event : events_.chunk(events_.index_of(chunk)).events) {
        known->second |=
            event.type == NameEvent::Type::kSkipped && index_.table().key(event.name) == key;
      }
    }
    return known->second;
  }

  // An error above the file's first definition may have spoilt an import, or its package.
  bool may_have_lost_import() {
    if (!rules_.links_files()) return false;
    if (!has_error_in_heading_) {
      Spot at = 0;
      while (at != events_.end() &&
             (!near_.is_definition(at) ||
              near_.marks_of(at).has_any({MarkId::kPackage, MarkId::kAlias}))) {
        at = events_.next(at);
      }
      has_error_in_heading_ = at == events_.end() || error_tokens_.front() <= events_.token_of(at);
    }
    return *has_error_in_heading_;
  }

  bool is_explained_by_error(Spot name) {
    if (error_tokens_.empty()) return false;
    if (near_.is_import(name)) return is_near_error(name);
    return near_.is_definition(name) || is_near_error(name) ||
           could_be_defined(index_.table().key(events_[name].name)) || may_have_lost_import();
  }

  // An alias is defined with one kind, yet may stand for a name of another.
  bool names_an_alias(Spot name) const {
    if (!rules_.marks.has(MarkId::kAlias) || !near_.is_use(name)) return false;
    Resolver& resolver = index_.resolver();
    if (resolver.meaning_of(name).is_found()) return false;
    const Meaning other = resolver.work_out_as(name, kAllNameKinds);
    return other.is_symbol() &&
           resolver.file_of(other).near().marks_of(other.target).has(MarkId::kAlias);
  }

  void add(Spot name) {
    const bool is_import = near_.is_import(name);
    const bool warns = !is_import && rules_.kinds[events_[name].verdict.kind].only_warns;
    std::size_t& count = warns ? warnings_ : errors_;
    if ((warns && count > kMaxProblems) || is_explained_by_error(name) || names_an_alias(name))
      return;
    if (count > kMaxProblems) {
      ++found_.unseen_errors;
      return;
    }
    const Spot import = is_import ? near_.enclosing(name, {MarkId::kImport}) : kNoSpot;
    Problem problem{
        .range = is_import ? range_of_import(snapshot_, import) : range_of_name(snapshot_, name),
        .severity = warns ? Severity::kWarning : Severity::kError};
    if (snapshot_.caret && problem.range.start < *snapshot_.caret &&
        *snapshot_.caret <= problem.range.end) {
      return;
    }
    if (is_import) {
      problem.message =
          "cannot find the file of the import " + in_quotes(snapshot_.text.slice(problem.range));
    } else if (near_.is_definition(name)) {
      explain_duplicate(name, problem);
    } else if (index_.resolver().meaning_of(name).is_found()) {
      problem.message =
          "inheritance cycle: " + quoted(near_.heir_of(name)) + " extends itself" +
          (events_[near_.heir_of(name)].name == events_[name].name ? ""
                                                                   : " through " + quoted(name));
    } else {
      explain_unknown(name, problem);
    }
    ++count;
    found_.first.push_back(std::move(problem));
  }

  std::string quoted(Spot name) const { return in_quotes(index_.table().text(events_[name].name)); }

  void explain_duplicate(Spot name, Problem& problem) const {
    const Spot first = index_.resolver().symbols().duplicated_by(name);
    problem.message = quoted(name) + " is already defined";
    problem.related = {range_of_name(snapshot_, first),
                       "the first " + rules_.kinds[near_.kind_of(first)].name + " of this name"};
  }

  std::string kinds_in_words(NameKinds kinds) const {
    std::string words;
    for (int count = 0; kinds != 0; ++count) {
      if (count == 3) return "name";
      const NameKindId kind = first_kind(kinds);
      kinds &= ~only_kind(kind);
      words += (words.empty() ? "" : kinds == 0 ? " or " : ", ") + rules_.kinds[kind].name;
    }
    return words;
  }

  void explain_unknown(Spot name, Problem& problem) {
    Resolver& resolver = index_.resolver();
    const bool is_last = near_.next_in_path(name) == kNoSpot;
    const NameQuestion question{.point = name,
                                .kinds = is_last ? near_.region_of(name).kinds : kAllNameKinds,
                                .owner = resolver.owner_of(name),
                                .is_rooted = events_[name].is_rooted};
    const std::string wanted = is_last ? kinds_in_words(question.kinds) : "name";
    if (const Meaning other = resolver.work_out_as(name, kAllNameKinds); other.is_found()) {
      problem.message =
          "expected " + wanted + ", found " + rules_.kinds[other.kind].name + " " + quoted(name);
      return;
    }
    problem.message = "unknown " + wanted + " " + quoted(name);
    if (question.owner && question.owner->is == Meaning::Is::kDefined) {
      const Resolver& file = resolver.file_of(*question.owner);
      const std::string_view path = file.path();
      problem.message +=
          " in " + in_quotes(question.owner->is_symbol() ? file.text_of(question.owner->target)
                                                         : path.substr(path.rfind('/') + 1));
    }
    problem.fixes = spellings_near(index_.table().text(events_[name].name), question);
    if (!problem.fixes.empty()) {
      problem.message += "; did you mean " + in_quotes(problem.fixes.front()) + "?";
    }
  }

  std::vector<std::string> spellings_near(std::string_view typed, const NameQuestion& question) {
    if (typed.size() > kLongestMendedName || ++mended_ > kMostNamesMended) return {};
    const std::size_t slips = typed.size() < 3 ? 0 : typed.size() < 7 ? 1 : 2;
    const auto is_near = [&](std::string_view name) {
      return std::max(name.size(), typed.size()) - std::min(name.size(), typed.size()) <= slips &&
             shares_an_end(name, typed) && typing_distance(name, typed) <= slips;
    };
    std::vector<std::string> fixes;
    const NameCandidates candidates = find_name_candidates(index_, question, is_near, 16);
    for (std::size_t distance = 0; distance <= slips; ++distance) {
      for (const NameCandidate& candidate : candidates.names) {
        const std::string_view name = candidate.text;
        if (fixes.size() < kMostNameFixes && typing_distance(name, typed) == distance) {
          fixes.emplace_back(name);
        }
      }
    }
    return fixes;
  }

  // A cheap first test: few slips change both ends of a name.
  static bool shares_an_end(std::string_view one, std::string_view other) {
    constexpr char kCaseBit = 0x20;
    return (one.front() | kCaseBit) == (other.front() | kCaseBit) ||
           (one.back() | kCaseBit) == (other.back() | kCaseBit);
  }

  const Snapshot& snapshot_;
  const NameRules& rules_;
  const NameIndex& index_;
  const EventList& events_;
  const Neighbours& near_;

  // Sorted syntax indices.
  std::vector<std::uint32_t> error_tokens_;
  std::optional<bool> has_error_in_heading_;
  std::string text_near_errors_;
  std::unordered_map<NameId, bool> is_doubted_;
  std::size_t errors_ = 0;
  std::size_t warnings_ = 0;
  std::size_t mended_ = 0;
  NameProblems found_;
};

// First it notes what every use reaches. Then it lists the definitions that none did.
class UnusedNameFinder {
 public:
  explicit UnusedNameFinder(const Snapshot& snapshot)
      : snapshot_(snapshot), index_(*snapshot.names) {}

  std::optional<std::vector<NameInfo>> operator()(Deadline deadline) {
    const EventList& events = index_.events();
    while (step_ < 2 * events.chunk_count()) {
      const std::uint32_t chunk = step_ % events.chunk_count();
      const bool lists = step_++ >= events.chunk_count();
      for (Spot at = spot_at(chunk); at != spot_at(chunk + 1); at = events.next(at)) {
        if (events[at].is_name()) lists ? list_if_unused(at) : note_use(at);
      }
      if (deadline.has_passed()) return std::nullopt;
    }
    return std::move(unused_);
  }

 private:
  void note_use(Spot name) {
    if (index_.near().is_definition(name)) return;
    const Meaning meaning = index_.resolver().meaning_of(name);
    if (meaning.is_symbol() && meaning.file == kHomeFile) used_.insert(meaning.target);
    if (meaning.is == Meaning::Is::kUnsure) doubted_.insert(key_of(name));
  }

  void list_if_unused(Spot name) {
    const Neighbours& near = index_.near();
    if (!near.is_definition(name) || !is_written_name(index_.events()[name])) return;
    if (!snapshot_.language.grammar().names.kinds[near.kind_of(name)].fades_unused) return;
    if (is_implicit_name(snapshot_, name) || doubted_.contains(key_of(name))) return;
    if (index_.resolver().is_seen_elsewhere(name)) return;
    if (used_.contains(index_.resolver().meaning_of(name).target)) return;
    if (index_.table().text(index_.events()[name].name).starts_with('_')) return;
    unused_.push_back(describe_name(snapshot_, name));
  }

  NameId key_of(Spot name) const { return index_.table().key(index_.events()[name].name); }

  Snapshot snapshot_;
  const NameIndex& index_;
  std::uint32_t step_ = 0;
  std::unordered_set<Spot> used_;
  // The keys of uses that may reach more than is known.
  std::unordered_set<NameId> doubted_;
  std::vector<NameInfo> unused_;
};

}  // namespace

NameProblems find_name_problems(const Snapshot& snapshot, Range range) {
  return snapshot.names == nullptr ? NameProblems() : NameProblemFinder(snapshot).find(range);
}

std::vector<NameInfo> find_unused_names(const Snapshot& snapshot) {
  return run_to_end(find_unused_names_in_slices(snapshot));
}

Sliced<std::vector<NameInfo>> find_unused_names_in_slices(const Snapshot& snapshot) {
  if (snapshot.names == nullptr ||
      std::ranges::none_of(snapshot.language.grammar().names.kinds, &NameKind::fades_unused)) {
    return [](Deadline) { return std::vector<NameInfo>(); };
  }
  return UnusedNameFinder(snapshot);
}

}  // namespace inkling
