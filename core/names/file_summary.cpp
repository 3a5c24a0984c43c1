#include "core/names/file_summary.h"

#include <algorithm>
#include <cstring>
#include <utility>

#include "core/names/file_links.h"
#include "core/names/symbols.h"
#include "core/text/utf8.h"

namespace inkling {
namespace {

// An event starts with one byte: its type, two flags, and how many tokens on it stands.
constexpr unsigned kPackedJoined = 8;
constexpr unsigned kPackedRooted = 16;
constexpr unsigned kPackedStepShift = 5;
constexpr unsigned kPackedLongStep = 7;

std::uint64_t mixed(std::uint64_t hash, std::uint64_t value) {
  hash = (hash ^ value) * 0x9E3779B97F4A7C15;
  return hash ^ (hash >> 29);
}

std::uint64_t hash_of_text(std::string_view text) {
  return std::hash<std::string_view>()(text);
}

void pack_number(std::string& out, std::uint64_t number) {
  for (; number >= 0x80; number >>= 7) out += static_cast<char>(number | 0x80);
  out += static_cast<char>(number);
}

std::uint32_t unpack_number(std::string_view& in) {
  std::uint32_t number = 0;
  for (int shift = 0;; shift += 7) {
    const auto byte = static_cast<unsigned char>(in.front());
    in.remove_prefix(1);
    number |= static_cast<std::uint32_t>(byte & 0x7F) << shift;
    if (byte < 0x80) return number;
  }
}

// `visit` gets each text and whether it is listed. True ends the search.
template <typename Visit>
bool any_spelling(std::string_view packed, Visit visit) {
  while (!packed.empty()) {
    const std::uint32_t head = unpack_number(packed);
    if (visit(packed.substr(0, head / 2), head % 2 != 0)) return true;
    packed.remove_prefix(head / 2);
  }
  return false;
}

template <typename Value>
void keep_each_once(std::vector<Value>& values) {
  std::ranges::sort(values);
  values.erase(std::ranges::unique(values).begin(), values.end());
  values.shrink_to_fit();
}

bool is_ascii_byte(char byte) {
  return static_cast<unsigned char>(byte) < 0x80;
}

}  // namespace

NameHash hash_of_name(std::string_view name, NameHash owner) {
  std::string copy;
  if (!std::ranges::all_of(name, is_ascii_byte)) name = copy = folded(name);
  std::uint64_t hash = mixed(0, owner);
  for (const char byte : name) hash = hash * 131 + static_cast<unsigned char>(to_ascii_lower(byte));
  return static_cast<NameHash>(mixed(hash, 0) >> 32);
}

NameTable make_name_table(const Grammar& grammar) {
  NameTable table(std::ranges::any_of(grammar.names.kinds, &NameKind::ignores_case));
  for (const BuiltinName& builtin : grammar.names.builtins) table.intern(builtin.text);
  return table;
}

Spot FileNames::name_starting_at(Offset offset) const {
  Spot found = kNoSpot;
  for (Spot at = 0; at != events.end(); at = events.next(at)) {
    if (events[at].is_name() && ranges[at].start == offset) found = at;
  }
  return found;
}

class FileSummary::Packer {
 public:
  Packer(FileSummary& summary, const NameTable& table, const EventList& events)
      : summary_(summary),
        grammar_(summary.language_->grammar()),
        table_(table),
        events_(events),
        near_(grammar_, events),
        symbols_(grammar_, table, events),
        numbers_(table.size()) {}

  void pack(const std::function<Range(Spot)>& range_of) {
    for (Spot at = 0; at != events_.end(); at = events_.next(at)) {
      pack_event(at, events_[at].is_name() ? range_of(at) : Range{});
      note_offer(at);
    }
    summary_.offer_hash_ = leaks_from_scope_ ? whole_hash_ : offer_hash_;
    for (const Spelling& spelling : spellings_) {
      const std::string_view text = table_.text(spelling.name);
      pack_number(summary_.spellings_, 2 * text.size() + (spelling.is_listed ? 1 : 0));
      summary_.spellings_ += text;
      summary_.mentions_.push_back(static_cast<std::uint16_t>(hash_of_name(text)));
    }
    for (const Spot open : events_.regions_listed_as(kImportRegions)) {
      std::string text = text_of_import(near_, table_, events_, open);
      if (!text.empty()) summary_.imports_.push_back(std::move(text));
    }
  }

 private:
  struct Spelling {
    NameId name = kMissingName;
    std::uint64_t hash = 0;
    bool is_listed = false;
  };

  void pack_event(Spot at, Range range) {
    const NameEvent& event = events_[at];
    std::string& out = summary_.events_;
    const std::uint32_t step = events_.token_of(at) - std::exchange(token_, events_.token_of(at));
    out += static_cast<char>(static_cast<unsigned>(event.type) |
                             (event.is_joined ? kPackedJoined : 0) |
                             (event.is_rooted ? kPackedRooted : 0) |
                             (std::min(step, kPackedLongStep) << kPackedStepShift));
    if (step >= kPackedLongStep) pack_number(out, step);
    if (event.type != NameEvent::Type::kClose) pack_number(out, event.region);
    if (!event.is_name()) return;
    if (event.name != kMissingName && numbers_[event.name] == 0) {
      spellings_.push_back({event.name, hash_of_text(table_.text(event.name))});
      numbers_[event.name] = static_cast<std::uint32_t>(spellings_.size());
    }
    pack_number(out, numbers_[event.name]);
    const bool has_own_size = range.size() != table_.text(event.name).size();
    pack_number(out,
                2 * (range.start - std::exchange(start_, range.start)) + (has_own_size ? 1 : 0));
    if (has_own_size) pack_number(out, range.size());
  }

  // Other files can reach what is outside every `scope`, but for the uses that nothing builds on.
  void note_offer(Spot at) {
    constexpr MarkSet kBuiltOn = {MarkId::kType, MarkId::kExtends, MarkId::kOpen, MarkId::kUse,
                                  MarkId::kChain};
    const NameEvent& event = events_[at];
    const MarkSet marks = near_.marks_of(at);
    const int step = event.type == NameEvent::Type::kOpen    ? 1
                     : event.type == NameEvent::Type::kClose ? -1
                                                             : 0;
    const bool was_in_scope = scopes_ > 0;
    if (marks.has(MarkId::kScope)) scopes_ += step;
    if (marks.has_any(kBuiltOn)) links_ += step;
    Spelling* spelling = event.is_name() && event.name != kMissingName
                             ? &spellings_[numbers_[event.name] - 1]
                             : nullptr;
    const std::uint64_t hash = mixed(spelling != nullptr ? spelling->hash : 0,
                                     (event.region << 5U) + 4 * static_cast<unsigned>(event.type) +
                                         (event.is_joined ? 2 : 0) + (event.is_rooted ? 1 : 0));
    whole_hash_ = mixed(whole_hash_, hash);

    const bool is_global =
        near_.is_definition(at) && (event.is_rooted || marks.has(MarkId::kGlobal));
    const Spot extended = step > 0 && marks.has(MarkId::kMembers) && grammar_.names.has_extensions
                              ? near_.name_owning(at)
                              : kNoSpot;
    const bool extends = extended != kNoSpot && near_.is_use(extended);
    if (extends) summary_.offers_.push_back(hash_in(extended, kExtendedHash));
    leaks_from_scope_ |= was_in_scope && (extends || (is_global && near_.is_exported(at)));
    if ((was_in_scope || scopes_ > 0) && !is_global) return;
    if (near_.is_use(at) && links_ == 0 && !may_own_members(at)) return;
    offer_hash_ = mixed(offer_hash_, hash);
    if (spelling != nullptr && (near_.is_definition(at) || marks.has(MarkId::kUse))) {
      spelling->is_listed = true;
      note_member(at);
    }
  }

  bool may_own_members(Spot use) const {
    const Spot parent = events_.parent(use);
    return grammar_.names.has_extensions && parent != kTopScope &&
           near_.marks_of(parent).has(MarkId::kTie);
  }

  NameHash hash_in(Spot name, NameHash owner) const {
    return hash_of_name(table_.text(events_[name].name), owner);
  }

  void note_member(Spot binder) {
    const Spot container = near_.container_of(binder);
    if (!last_container_ || *last_container_ != container) {
      last_container_ = container;
      const Spot owner = container == near_.root() ? kNoSpot : symbols_.owner_of(container);
      const std::vector<Spot> path = symbols_.merged_path_of(owner);
      owner_hash_ = container == near_.root() || !path.empty() ? kRootHash : 0;
      for (const Spot level : path) owner_hash_ = hash_in(level, owner_hash_);
    }
    if (owner_hash_ == 0 || !near_.is_exported(binder)) return;
    summary_.offers_.push_back(hash_in(binder, owner_hash_));
    if (!near_.marks_of(binder).has(MarkId::kMerge)) return;
    const Ties ties = near_.ties_of(binder);
    if (!ties.bases.empty() || ties.type != kNoSpot || ties.aliased != kNoSpot) {
      summary_.offers_.push_back(hash_of_ties(summary_.offers_.back()));
    }
  }

  FileSummary& summary_;
  const Grammar& grammar_;
  const NameTable& table_;
  const EventList& events_;
  Neighbours near_;
  Symbols symbols_;

  // By name: its place in `spellings_`, from 1.
  std::vector<std::uint32_t> numbers_;
  std::vector<Spelling> spellings_;
  std::uint32_t token_ = 0;
  Offset start_ = 0;

  // How many such regions are open.
  int scopes_ = 0;
  int links_ = 0;
  std::uint64_t offer_hash_ = 0;
  std::uint64_t whole_hash_ = 0;
  bool leaks_from_scope_ = false;
  // The hash is 0 if no other file can add to the container.
  std::optional<Spot> last_container_;
  NameHash owner_hash_ = 0;
};

FileSummary::FileSummary(std::shared_ptr<const Language> language, const Text& text, Health health,
                         const NameTable* table, const EventList* events,
                         const std::function<Range(Spot)>& range_of)
    : language_(std::move(language)), health_(health) {
  const std::string bytes = text.str();
  text_hash_ = hash_of_text(bytes);
  if (events != nullptr) Packer(*this, *table, *events).pack(range_of);
  // Any word of a broken text may be a name that was not read as one.
  const auto is_in_word = [](char byte) {
    const char lower = to_ascii_lower(byte);
    return !is_ascii_byte(byte) || byte == '_' || (lower >= 'a' && lower <= 'z') ||
           (byte >= '0' && byte <= '9');
  };
  for (auto at = bytes.begin(); has_errors() && at != bytes.end();) {
    const auto first = std::find_if(at, bytes.end(), is_in_word);
    at = std::find_if_not(first, bytes.end(), is_in_word);
    mentions_.push_back(static_cast<std::uint16_t>(hash_of_name({first, at})));
  }
  keep_each_once(mentions_);
  keep_each_once(offers_);
  keep_each_once(imports_);
  spellings_.shrink_to_fit();
  events_.shrink_to_fit();
  if (!has_errors()) return;
  for (const std::uint16_t word : mentions_) offer_hash_ = mixed(offer_hash_, word + 1U);
}

bool FileSummary::is_of(std::string_view text) const {
  return hash_of_text(text) == text_hash_;
}

bool FileSummary::mentions(NameHash name) const {
  return std::ranges::binary_search(mentions_, static_cast<std::uint16_t>(name));
}

bool FileSummary::lists(const std::function<bool(std::string_view)>& accepts) const {
  return any_spelling(spellings_, [&](std::string_view text, bool is_listed) {
    return is_listed && accepts(text);
  });
}

std::unique_ptr<FileNames> FileSummary::unpack() const {
  const Grammar& grammar = language_->grammar();
  auto names = std::make_unique<FileNames>(grammar);
  std::vector<NameId> ids = {kMissingName};
  any_spelling(spellings_, [&](std::string_view text, bool /*is_listed*/) {
    ids.push_back(names->table.intern(text));
    return false;
  });
  ChunkCutter cutter(grammar.regions, names->table, grammar.names.has_extensions);
  std::vector<std::uint16_t> open;
  std::vector<Range> ranges;
  std::uint32_t token = 0;
  Offset start = 0;
  for (std::string_view in = events_; !in.empty();) {
    const unsigned head = static_cast<unsigned char>(in.front());
    in.remove_prefix(1);
    NameEvent event{.type = static_cast<NameEvent::Type>(head % kPackedJoined),
                    .is_joined = (head & kPackedJoined) != 0,
                    .is_rooted = (head & kPackedRooted) != 0};
    const unsigned step = head >> kPackedStepShift;
    token += step == kPackedLongStep ? unpack_number(in) : step;
    if (event.type == NameEvent::Type::kClose) {
      event.region = open.back();
      open.pop_back();
    } else {
      event.region = static_cast<std::uint16_t>(unpack_number(in));
      if (event.type == NameEvent::Type::kOpen) open.push_back(event.region);
    }
    if (event.is_name()) {
      event.name = ids[unpack_number(in)];
      const std::uint32_t gap = unpack_number(in);
      start += gap / 2;
      const auto size = static_cast<Offset>(names->table.text(event.name).size());
      ranges.push_back({start, start + (gap % 2 != 0 ? unpack_number(in) : size)});
    }
    cutter.add(event, token);
  }
  EventList& events = names->events;
  events.replace(0, 0, cutter.finish(), 0);
  if (events.end() != 0) names->ranges.resize(events.previous(events.end()) + 1);
  auto range = ranges.begin();
  for (Spot at = 0; at != events.end(); at = events.next(at)) {
    if (events[at].is_name()) names->ranges[at] = *range++;
  }
  return names;
}

}  // namespace inkling
