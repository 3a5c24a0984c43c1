#include "core/analysis/outline.h"

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <memory>
#include <optional>
#include <string_view>
#include <utility>

#include "core/analysis/inner_texts.h"
#include "core/analysis/mended_copy.h"
#include "core/analysis/name_outline.h"
#include "core/analysis/survey.h"
#include "core/analysis/token_lookup.h"
#include "core/parser/parser.h"
#include "core/parser/tree/definitions.h"
#include "core/text/utf8.h"

namespace inkling {
namespace {

constexpr Offset kLongestOutlineName = 200;
// Both count tokens. They keep the cost linear however definitions nest.
constexpr std::uint32_t kTokensSearchedForComma = 8;
constexpr std::uint32_t kLongestPartedLabel = 256;

// Makes the entries of one definition. `var a, b = 1;` has two, since a comma parts its labels.
class EntryMaker {
 public:
  EntryMaker(const Snapshot& snapshot, const Definition& definition)
      : snapshot_(snapshot), definition_(definition) {}

  std::vector<OutlineEntry> make() && {
    const Range whole = visible_bytes_of(snapshot_.tokens, definition_.tokens);
    start_entry(whole.start);
    std::uint32_t previous_end = definition_.labels.front().start;
    for (const SyntaxRange label : definition_.labels) {
      take_gap({previous_end, label.start});
      take_label(label);
      previous_end = label.end;
    }
    finish_entry(whole.end);
    return std::move(entries_);
  }

 private:
  Token token_at(std::uint32_t syntax_index) const {
    return snapshot_.tokens.at(snapshot_.tokens.index_of_syntax(syntax_index));
  }

  bool is_comma(const Token& token) const {
    const std::optional<Special>& special = snapshot_.language.grammar().tokens[token.kind].special;
    return special && special->text == ",";
  }

  // 1 for an opening bracket, -1 for a closing one, else 0.
  int nesting_of(const Token& token) const {
    for (const BracketPair& pair : snapshot_.language.grammar().brackets) {
      const auto opens = std::ranges::count(pair.open_kinds, token.kind);
      const auto closes = std::ranges::count(pair.close_kinds, token.kind);
      if (opens + closes > 0) return static_cast<int>(opens - closes);
    }
    return 0;
  }

  // A comma counts if it stands shortly before the next label, with no bracket in between.
  void take_gap(SyntaxRange gap) {
    const std::uint32_t first = gap.end - std::min(gap.size(), kTokensSearchedForComma);
    for (std::uint32_t at = gap.end; at-- > first;) {
      const Token token = token_at(at);
      if (nesting_of(token) != 0) return;
      if (is_comma(token)) return part_at(at);
    }
    // The dot of `a.b` belongs to the name.
    if (gap.size() != 1 || name_.empty()) return;
    const Token joint = token_at(gap.start);
    if (joint.start == entries_.back().name_range.end && joint.end == token_at(gap.end).start) {
      add_to_name(joint.range());
    }
  }

  // A label that is a rule or a group may hold commas of its own.
  void take_label(SyntaxRange label) {
    std::uint32_t start = label.start;
    int depth = 0;
    const std::uint32_t end = std::min(label.end, label.start + kLongestPartedLabel);
    for (std::uint32_t at = start; at < end; ++at) {
      const Token token = token_at(at);
      depth += nesting_of(token);
      if (depth != 0 || !is_comma(token)) continue;
      if (start < at) add_to_name(visible_bytes_of(snapshot_.tokens, {start, at}));
      part_at(at);
      start = at + 1;
    }
    if (start < label.end) add_to_name(visible_bytes_of(snapshot_.tokens, {start, label.end}));
  }

  void add_to_name(Range bytes) {
    if (bytes.empty() || name_.size() > kLongestOutlineName) return;
    Range& name_range = entries_.back().name_range;
    if (name_.empty()) {
      name_range.start = bytes.start;
    } else if (name_range.end != bytes.start) {
      name_ += ' ';
    }
    name_range.end = bytes.end;
    // A whole character past the limit, so that none is cut.
    const Offset longest = kLongestOutlineName + kLongestCharacter;
    name_ += snapshot_.text.slice({bytes.start, std::min(bytes.end, bytes.start + longest)});
  }

  void part_at(std::uint32_t comma) {
    if (name_.empty() || comma + 1 >= definition_.labels.back().end) return;
    finish_entry(token_at(comma).start);
    start_entry(token_at(comma + 1).start);
  }

  void start_entry(Offset start) {
    entries_.push_back({.type = definition_.token_class.type,
                        .range = {start, start},
                        .depth = std::min(definition_.depth, kMaxOutlineDepth)});
  }

  void finish_entry(Offset end) {
    OutlineEntry& entry = entries_.back();
    entry.range.end = std::max(entry.range.start, end);
    if (name_.empty()) entry.name_range = entry.range;
    entry.name = as_outline_name(std::exchange(name_, {}));
  }

  const Snapshot& snapshot_;
  const Definition& definition_;
  std::vector<OutlineEntry> entries_;
  // The text of the last entry's labels so far.
  std::string name_;
};

// The reader of a survey (survey.h).
struct LabelReader : LabelFinder {
  using Find = DefinitionLabel;
  using Notes = std::vector<DefinitionLabel>;

  LabelReader(const Snapshot& /*snapshot*/, const SurveyWalk& /*walk*/, Notes notes)
      : LabelFinder{.waiting = std::move(notes)} {}

  static void shift(Find& label, const Shifts& shifts) {
    shifts.tokens.apply(label.tokens);
    shifts.tokens.apply(label.definition);
  }
  static void shift(Notes& labels, const Shifts& shifts) {
    for (Find& label : labels) shift(label, shifts);
  }
  const Notes& notes() const { return waiting; }
  void finish() {}
};

struct OutlineFinder {
  std::optional<std::vector<OutlineEntry>> operator()(Deadline deadline) {
    if (!definitions) {
      const auto labels = find_labels(deadline);
      if (!labels) return std::nullopt;
      definitions = gather_definitions(*labels, limit);
    }
    outline.reserve(definitions->size());
    while (next < definitions->size()) {
      std::vector<OutlineEntry> entries = EntryMaker(snapshot, (*definitions)[next++]).make();
      list_waiting_up_to(entries.front().range.start);
      outline.push_back(std::move(entries.front()));
      std::move(entries.rbegin(), entries.rend() - 1, std::back_inserter(waiting));
      if (deadline.has_passed()) return std::nullopt;
    }
    list_waiting_up_to(snapshot.text.size());
    return std::move(outline);
  }

  void list_waiting_up_to(Offset offset) {
    for (; !waiting.empty() && waiting.back().range.start <= offset; waiting.pop_back()) {
      outline.push_back(std::move(waiting.back()));
    }
  }

  Snapshot snapshot;
  std::size_t limit = 0;
  Sliced<std::vector<DefinitionLabel>> find_labels;
  std::optional<std::vector<Definition>> definitions;
  std::size_t next = 0;
  std::vector<OutlineEntry> outline;
  // Entries after a comma, the next one last. What is defined inside the entry before comes first.
  std::vector<OutlineEntry> waiting;
};

Sliced<std::vector<OutlineEntry>> with_entries_of(Sliced<std::vector<OutlineEntry>> find,
                                                  Sliced<std::vector<OutlineEntry>> find_more) {
  using Outline = std::optional<std::vector<OutlineEntry>>;
  return [find = std::move(find), find_more = std::move(find_more),
          found = Outline()](Deadline deadline) mutable -> Outline {
    if (!found) found = find(deadline);
    Outline more = found ? find_more(deadline) : std::nullopt;
    if (!more) return std::nullopt;
    return more->empty() ? std::move(found) : merge_outlines(std::move(*found), std::move(*more));
  };
}

// Each source keeps to the limit by itself, so that no time goes to entries that would be dropped.
Sliced<std::vector<OutlineEntry>> read_outline(const Snapshot& snapshot, std::size_t limit) {
  Sliced<std::vector<OutlineEntry>> find = [](Deadline) { return std::vector<OutlineEntry>(); };
  if (snapshot.parser != nullptr && snapshot.parser->tree().tables().has_definitions()) {
    find = OutlineFinder{snapshot, limit, run_survey<LabelReader>(snapshot)};
  }
  if (snapshot.parser != nullptr && snapshot.names != nullptr) {
    find = with_entries_of(std::move(find), find_name_outline(snapshot, limit));
  }
  if (snapshot.inner != nullptr) find = with_entries_of(std::move(find), snapshot.inner->outline());
  return find;
}

}  // namespace

std::string as_outline_name(std::string_view text) {
  std::string name;
  bool is_after_gap = false;
  for (std::size_t at = 0; at < text.size();) {
    if (at >= kLongestOutlineName) return name + "…";
    const Decoded character = decode_utf8(text, at);
    at += character.size;
    if (character.code_point <= ' ') {
      is_after_gap = !name.empty();
      continue;
    }
    if (std::exchange(is_after_gap, false)) name += ' ';
    append_utf8(name, character.code_point);
  }
  return name.empty() ? "…" : name;
}

std::vector<OutlineEntry> find_outline(const Snapshot& snapshot) {
  return run_to_end(find_outline_in_slices(snapshot));
}

Sliced<std::vector<OutlineEntry>> find_outline_in_slices(const Snapshot& snapshot) {
  return find_outline_in_slices(snapshot, SIZE_MAX);
}

Sliced<std::vector<OutlineEntry>> find_outline_in_slices(const Snapshot& snapshot,
                                                         std::size_t limit) {
  const std::shared_ptr<MendedCopy> copy = MendedCopy::of(snapshot);
  const auto read = [limit](const Snapshot& text) { return read_outline(text, limit); };
  return [copy, limit,
          find = copy ? MendedCopy::read<std::vector<OutlineEntry>>(copy, read)
                      : read(snapshot)](Deadline deadline) {
    std::optional<std::vector<OutlineEntry>> outline = find(deadline);
    if (!outline) return outline;
    keep_shallowest(*outline, limit);
    if (!copy) return outline;
    for (OutlineEntry& entry : *outline) {
      entry.range = copy->to_original(entry.range);
      entry.name_range = copy->to_original(entry.name_range);
    }
    return outline;
  };
}

}  // namespace inkling
