#include "core/analysis/visible_names.h"

#include <algorithm>
#include <string_view>
#include <unordered_set>
#include <utility>

#include "core/analysis/candidates.h"
#include "core/analysis/name_lookup.h"
#include "core/analysis/token_lookup.h"
#include "core/analysis/words.h"
#include "core/names/event_reader.h"
#include "core/names/name_candidates.h"
#include "core/names/next_names.h"
#include "core/parser/parser.h"
#include "core/text/utf8.h"
#include "core/tokenizer/lexicon.h"

namespace inkling {
namespace {

// Free names have no scope to be listed from, so those this near are offered.
constexpr Spot kFreeNameReach = spot_at(4);

class VisibleNameFinder {
 public:
  VisibleNameFinder(const Snapshot& snapshot, std::size_t limit)
      : snapshot_(snapshot),
        grammar_(snapshot.language.grammar()),
        index_(*snapshot.names),
        events_(index_.events()),
        limit_(limit) {}

  VisibleNames find(Offset offset) && {
    if (!find_typed(offset)) return std::move(found_);
    typed_ = folded(snapshot_.text.slice(found_.typed));
    const auto next_names = find_next_names(snapshot_.parser->tree(), token_);
    if (!next_names) {
      found_.expects_use = found_.expects_other_name = true;
      add_names(question_after_skipped_text());
      found_.are_members = follows_separator();
      return std::move(found_);
    }
    std::unordered_set<RegionId> seen;
    for (const NextName& next : *next_names) {
      const MarkSet marks = grammar_.regions[next.naming].marks;
      (marks.has_any(kUseMarks) ? found_.expects_use : found_.expects_other_name) = true;
      if (!marks.has_any(kUseMarks) || !seen.insert(next.naming).second) continue;
      const NameQuestion question = question_for(next);
      add_names(question);
      found_.are_members |=
          question.owner && (follows_separator() || !marks.has(MarkId::kTakesWithin));
      if (marks.has(MarkId::kOptional) && !question.owner) add_free_names(question);
    }
    return std::move(found_);
  }

 private:
  // Whether a name can be typed there at all.
  bool find_typed(Offset offset) {
    const TokenStore& tokens = snapshot_.tokens;
    found_.typed = {offset, offset};
    std::uint32_t index = tokens.index_after(offset);
    if (const auto before = token_holding(tokens, offset - 1)) {
      const Token token = tokens.at(*before);
      const std::string text = snapshot_.text.slice(token.range());
      if (token.trivia && (offset < token.end || !ends_block_comment(text))) return false;
      const NameToken& rule = grammar_.names.tokens[token.kind];
      const Range name = name_in_token(rule, text);
      const bool is_in_name =
          token.start + name.start <= offset && offset <= token.start + name.end;
      if (!token.trivia && is_in_name && (rule.is_name || ends_in_word_character(text))) {
        if (!can_be_name(token, *before)) return false;
        found_.typed.start = token.start + name.start;
        index = *before;
      } else if (offset < token.end) {
        return false;
      } else {
        index = *before + 1;
      }
    }
    token_ = tokens.syntax_index(index);
    return true;
  }

  bool ends_block_comment(std::string_view text) const {
    const std::string& close = grammar_.editor.block_comment_close;
    return text.ends_with('\n') || (!close.empty() && text.ends_with(close));
  }

  // A string or a number is a name only where a mark says so.
  bool can_be_name(const Token& token, std::uint32_t index) const {
    const ClassType type = grammar_.tokens[token.kind].token_class.type;
    if (type != ClassType::kString && type != ClassType::kNumber && type != ClassType::kRegexp) {
      return true;
    }
    return name_at_token(snapshot_, snapshot_.tokens.syntax_index(index)) != kNoSpot;
  }

  bool follows_separator() const {
    if (token_ == 0) return false;
    const Token before = snapshot_.tokens.at(snapshot_.tokens.index_of_syntax(token_ - 1));
    return grammar_.names.tokens[before.kind].is_separator;
  }

  Spot name_before_separator() const {
    return token_ >= 2 && follows_separator() ? name_at_token(snapshot_, token_ - 2) : kNoSpot;
  }

  NameQuestion question_after_skipped_text() const {
    NameQuestion question{.point = events_.first_from(token_)};
    if (!follows_separator()) return question;
    const Spot before = name_before_separator();
    question.owner = before == kNoSpot ? owner_in_skipped_path(question.point)
                                       : index_.resolver().meaning_of(before);
    return question;
  }

  // The parser skips a statement that is only begun, so its path is followed from the text.
  Meaning owner_in_skipped_path(Spot point) const {
    const auto token_at = [&](std::uint32_t index) {
      return snapshot_.tokens.at(snapshot_.tokens.index_of_syntax(index));
    };
    std::vector<std::string> path;
    for (std::uint32_t next = token_; next >= 2 && path.size() < kMaxOwners &&
                                      grammar_.names.tokens[token_at(next - 1).kind].is_separator;
         next -= 2) {
      const std::string text = snapshot_.text.slice(token_at(next - 2).range());
      if (!ends_in_word_character(text)) return {};
      path.insert(path.begin(), text);
    }
    Resolver& resolver = index_.resolver();
    Meaning owner;
    for (const std::string& text : path) {
      const SoughtName name = resolver.sought(text, grammar_.names.owner_kinds);
      owner = &text == path.data() ? resolver.find_from(point, name)
                                   : resolver.find_member(owner, name);
    }
    return owner;
  }

  Meaning owner_before(Spot point, RegionId chain) const {
    const Spot use = index_.near().use_before(point, chain);
    return use == kNoSpot ? Meaning() : index_.resolver().meaning_of(use);
  }

  Meaning owner_of_member(const NextName& next, Spot point) const {
    const Region& naming = grammar_.regions[next.naming];
    if (!naming.marks.has(MarkId::kTakesWithin)) return owner_before(point, naming.chain);
    if (next.within == kNoRegion) return index_.resolver().owner_by_within(point);
    const Region& within = grammar_.regions[next.within];
    if (within.text.empty()) return owner_before(point, within.chain);
    return index_.resolver().owner_named_by(within);
  }

  Spot source_for(const Region& naming, Spot point) const {
    return naming.marks.has(MarkId::kUse) ? index_.near().source_around(point) : kNoSpot;
  }

  NameQuestion question_for(const NextName& next) const {
    const Region& naming = grammar_.regions[next.naming];
    NameQuestion question{.point = events_.first_from(token_), .kinds = naming.kinds};
    Spot left = question.point;
    for (std::uint32_t level = 0; level < next.closed && left != kTopScope; ++level) {
      left = events_.parent(left);
    }
    if (next.closed > 0 && left != kTopScope) question.point = events_.next(events_.close_of(left));

    const bool has_path = naming.marks.has(MarkId::kHasPath);
    if (has_path) question.kinds |= grammar_.names.owner_kinds;
    const Spot before = name_before_separator();
    if (has_path && before != kNoSpot && events_[before].region == next.naming) {
      question.owner = index_.resolver().owner_in_path(before);
    } else if (const Spot source = source_for(naming, question.point); source != kNoSpot) {
      question.owner = index_.resolver().file_imported_by(source);
    } else if (naming.marks.has(MarkId::kMember)) {
      question.owner = owner_of_member(next, question.point);
    } else {
      question.is_rooted = has_path && follows_separator() && before == kNoSpot;
    }
    return question;
  }

  bool starts_as_typed(std::string_view name) const {
    const auto is_ascii = [](char byte) { return static_cast<unsigned char>(byte) < 0x80; };
    for (std::size_t at = 0; at < typed_.size(); ++at) {
      if (at == name.size()) return false;
      if (!is_ascii(name[at])) return folded(name).starts_with(typed_);
      if (to_ascii_lower(name[at]) != typed_[at]) return false;
    }
    return true;
  }

  void add(const std::string& name, NameKindId kind, Meaning meaning) {
    if (found_.names.size() == limit_) found_.is_cut = true;
    if (found_.names.size() == limit_ || !listed_.insert(name).second) return;
    const bool is_builtin = meaning.is == Meaning::Is::kBuiltin;
    VisibleName visible{.text = name,
                        .kind = grammar_.names.kinds[kind].name,
                        .token_class = class_of_meaning(grammar_.names, kind, is_builtin)};
    const Resolver& file = index_.resolver().file_of(meaning);
    if (is_builtin) {
      visible.documentation = file.grammar().names.builtins[meaning.target].documentation;
    } else if (meaning.is_symbol()) {
      visible.target = range_of_name(snapshot_, file, meaning.target);
      if (meaning.file != kHomeFile) visible.target_file = file.path();
    }
    found_.names.push_back(std::move(visible));
  }

  void add_names(NameQuestion question) {
    if (!typed_.empty() && static_cast<unsigned char>(typed_[0]) < 0x80)
      question.initial = typed_[0];
    const NameCandidates candidates = find_name_candidates(
        index_, question, [this](std::string_view name) { return starts_as_typed(name); }, limit_);
    found_.is_cut |= candidates.is_cut;
    for (const auto& [name, meaning] : candidates.names) add(name, meaning.kind, meaning);
  }

  void add_free_names(const NameQuestion& question) {
    const Spot middle = spot_at(chunk_of(question.point));
    const Spot last = std::min(events_.end(), middle + kFreeNameReach);
    for (Spot at = middle - std::min(middle, kFreeNameReach); at != last; at = events_.next(at)) {
      const NameEvent& event = events_[at];
      const bool is_typed = !found_.typed.empty() && events_.token_of(at) == token_;
      if (!is_written_name(event) || is_typed ||
          (index_.near().region_of(at).kinds & question.kinds) == 0 ||
          !starts_as_typed(index_.table().text(event.name))) {
        continue;
      }
      const std::string text(index_.table().text(event.name));
      if (listed_.contains(text)) continue;
      const Meaning meaning = index_.resolver().meaning_of(at);
      if (is_free_name(snapshot_, at, meaning)) add(text, index_.near().kind_of(at), meaning);
    }
  }

  const Snapshot& snapshot_;
  const Grammar& grammar_;
  const NameIndex& index_;
  const EventList& events_;
  const std::size_t limit_;

  // The syntax index that the name has, or would have.
  std::uint32_t token_ = 0;
  std::string typed_;
  std::unordered_set<std::string> listed_;
  VisibleNames found_;
};

}  // namespace

VisibleNames find_visible_names(const Snapshot& snapshot, Offset offset, std::size_t limit) {
  offset = std::min(offset, snapshot.text.size());
  if (snapshot.names == nullptr) return {.typed = {offset, offset}};
  return VisibleNameFinder(snapshot, limit).find(offset);
}

NameSpeller::NameSpeller(const Snapshot& snapshot, Range typed)
    : snapshot_(snapshot), place_{.start = typed.start} {
  const Grammar& grammar = snapshot.language.grammar();
  std::vector<Quotes> of_strings;
  for (std::size_t index = 0; index < grammar.names.tokens.size(); ++index) {
    const NameToken& token = grammar.names.tokens[index];
    const auto kind = static_cast<KindId>(index);
    if (!token.is_name) continue;
    if (!token.open.empty()) {
      quotes_.push_back({kind, token.open, token.close});
    } else if (token.is_string) {
      for (const char* quote : {"\"", "'", "`"}) of_strings.push_back({kind, quote, quote});
    }
  }
  quotes_.insert(quotes_.end(), of_strings.begin(), of_strings.end());
  if (quotes_.empty()) return;

  const TokenStore& tokens = snapshot.tokens;
  std::uint32_t index = tokens.index_after(typed.start);
  if (index < tokens.size() && tokens.at(index).start < typed.start) {
    quotes_.clear();
    return;
  }
  if (index < tokens.size()) place_.mode = tokens.at(index).mode;
  expected_ = expected_kinds(snapshot, index, {}, typed.start);
  std::erase_if(quotes_, [this](const Quotes& quotes) { return !fits(quotes.kind); });
}

bool NameSpeller::fits(KindId kind) const {
  return !expected_ || std::ranges::binary_search(*expected_, kind);
}

std::optional<KindId> NameSpeller::kind_of(std::string_view text) const {
  const Match match = match_in_place_of(snapshot_, place_, text);
  if (match.length != text.size() ||
      snapshot_.language.lexicon().rule_of(match.winner) == nullptr) {
    return std::nullopt;
  }
  return static_cast<KindId>(match.winner);
}

std::string NameSpeller::spell(std::string name) const {
  if (quotes_.empty()) return name;
  const Grammar& grammar = snapshot_.language.grammar();
  const std::optional<KindId> bare = kind_of(name);
  if (bare) {
    const std::optional<Special>& special = grammar.tokens[*bare].special;
    const KindId as_name = special ? special->soft_as.value_or(*bare) : *bare;
    if (fits(as_name) && grammar.names.tokens[as_name].is_name) return name;
  }
  for (const Quotes& quotes : quotes_) {
    // Where the bare word means something too, a string may well be just a string.
    if (bare && fits(*bare) && grammar.names.tokens[quotes.kind].open.empty()) break;
    std::string quoted = quotes.open + name + quotes.close;
    if (kind_of(quoted) == quotes.kind) return quoted;
  }
  return name;
}

}  // namespace inkling
