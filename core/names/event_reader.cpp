#include "core/names/event_reader.h"

#include <algorithm>

namespace inkling {
namespace {

constexpr int kSpansPerNameSlice = 16;

}  // namespace

Range name_in_token(const NameToken& token, std::string_view text) {
  const auto size = static_cast<Offset>(text.size());
  if (!token.open.empty()) {
    const bool is_quoted = size >= token.open.size() + token.close.size() &&
                           text.starts_with(token.open) && text.ends_with(token.close);
    if (!is_quoted) return {0, size};
    return {static_cast<Offset>(token.open.size()), size - static_cast<Offset>(token.close.size())};
  }
  const bool is_quoted = token.is_string && size >= 2 && text.front() == text.back() &&
                         std::string_view("\"'`").find(text.front()) != std::string_view::npos;
  return is_quoted ? Range{1, size - 1} : Range{0, size};
}

EventReader::EventReader(const SyntaxTree& tree, const TokenStore& tokens, const Text& text,
                         SyntaxRange wanted, NameTable& table, ChunkCutter& out)
    : tables_(tree.tables()),
      regions_(tables_.grammar().regions),
      rules_(tables_.grammar().names),
      tokens_(tokens, wanted.end),
      text_(text),
      wanted_(wanted),
      table_(table),
      out_(out),
      walk_(tree, wanted.start - std::min(wanted.start, kPathContext + 1), *this) {}

bool EventReader::read(Deadline deadline) {
  for (int played = 1; !walk_.is_done() && walk_.position() < wanted_.end; ++played) {
    if (played % kSpansPerNameSlice == 0 && deadline.has_passed()) return false;
    walk_.play_span();
  }
  return true;
}

void EventReader::enter(RegionId region, std::uint32_t next_token) {
  const MarkSet marks = regions_[region].marks;
  if (marks.has_any(kRecordedMarks)) {
    add(NameEvent{.region = static_cast<std::uint16_t>(region), .type = NameEvent::Type::kOpen},
        next_token);
  }
  if (!marks.has_any(kNamingMarks)) return;
  naming_.push_back(region);
  path_ = Path::kNone;
}

void EventReader::leave(RegionId region, std::uint32_t next_token) {
  const MarkSet marks = regions_[region].marks;
  if (marks.has_any(kRecordedMarks)) {
    add(NameEvent{.region = static_cast<std::uint16_t>(region), .type = NameEvent::Type::kClose},
        next_token);
  }
  if (!marks.has_any(kNamingMarks)) return;
  naming_.pop_back();
  path_ = Path::kNone;
}

// If not, it notes what the token does to a path.
bool EventReader::takes_as_name(KindId kind, const SyntaxState& match, bool as_name) {
  const Region& naming = regions_[naming_.back()];
  if (naming.marks.has(MarkId::kNone)) return false;
  if (naming.marks.has(MarkId::kDef) && !naming.text.empty()) return true;
  if (rules_.tokens[kind].is_separator) {
    path_ = path_ == Path::kName ? Path::kNameAndSeparator : Path::kSeparator;
    return false;
  }
  if (rules_.tokens[kind].is_name || as_name || kind == kInvalidKind) return true;
  if (regions_[match.region].marks.has(MarkId::kName) && kind >= kFirstDeclaredKind) return true;
  path_ = Path::kNone;
  return false;
}

void EventReader::read_marked_token(std::uint32_t index, const SyntaxState& match, bool as_name) {
  if (index + kPathContext < wanted_.start || index >= wanted_.end) return;
  const Token& token = tokens_.at(index);
  if (!takes_as_name(token.kind, match, as_name)) return;
  const Region& naming = regions_[naming_.back()];
  const bool is_fixed = !naming.text.empty() && naming.marks.has(MarkId::kDef);
  add_name(is_fixed ? table_.intern(naming.text) : name_of(token), index);
}

void EventReader::missing(std::uint32_t next_token, const SyntaxState& match) {
  if (naming_.empty()) return;
  const KindSet& set = tables_.set(match);
  if (set.negated || set.kinds.empty() || takes_as_name(set.kinds.back(), match, false)) {
    if (!regions_[naming_.back()].marks.has(MarkId::kNone)) add_name(kMissingName, next_token);
  }
}

void EventReader::skipped(SyntaxRange tokens) {
  path_ = Path::kNone;
  const std::uint32_t end = std::min(tokens.end, wanted_.end);
  for (std::uint32_t index = std::max(tokens.start, wanted_.start); index < end; ++index) {
    const Token& token = tokens_.at(index);
    const std::optional<Special>& special = tables_.grammar().tokens[token.kind].special;
    if (rules_.tokens[token.kind].is_name || (special && special->soft_as)) {
      add(NameEvent{.name = name_of(token), .type = NameEvent::Type::kSkipped}, index);
    }
  }
}

void EventReader::add_name(NameId name, std::uint32_t token) {
  const MarkSet marks = regions_[naming_.back()].marks;
  add(NameEvent{.name = name,
                .region = static_cast<std::uint16_t>(naming_.back()),
                .type = marks.has(MarkId::kDef)      ? NameEvent::Type::kDefine
                        : marks.has(MarkId::kImport) ? NameEvent::Type::kImport
                                                     : NameEvent::Type::kUse,
                .is_joined = path_ == Path::kNameAndSeparator,
                .is_rooted = path_ == Path::kSeparator},
      token);
  path_ = Path::kName;
}

NameId EventReader::name_of(const Token& token) {
  if (!token.is_valid()) return kMissingName;
  const auto is_in_piece = [&] {
    return token.start >= piece_.before.bytes &&
           token.end <= piece_.before.bytes + piece_.bytes.size();
  };
  if (!is_in_piece()) piece_ = text_.find(&Extent::bytes, token.start);
  const std::string_view text =
      is_in_piece() ? piece_.bytes.substr(token.start - piece_.before.bytes, token.range().size())
                    : std::string_view(copy_ = text_.slice(token.range()));
  const Range name = name_in_token(rules_.tokens[token.kind], text);
  return name.empty() ? kMissingName : table_.intern(text.substr(name.start, name.size()));
}

}  // namespace inkling
