#include "core/analysis/outline.h"

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string_view>
#include <utility>

#include "core/analysis/token_lookup.h"
#include "core/parser/parser.h"
#include "core/text/utf8.h"

namespace inkling {
namespace {

constexpr Offset kLongestOutlineName = 200;

// As valid UTF-8, with one space for each run of spaces and control characters between words.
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

OutlineEntry outline_entry_of(const Snapshot& snapshot, const Definition& definition) {
  OutlineEntry entry{.type = definition.token_class.type,
                     .range = visible_bytes_of(snapshot.tokens, definition.tokens),
                     .depth = std::min(definition.depth, kMaxOutlineDepth)};
  std::string labels;
  for (const Range label : definition.labels) {
    if (labels.size() > kLongestOutlineName) break;
    const Range bytes = visible_bytes_of(snapshot.tokens, label);
    if (bytes.empty()) continue;
    entry.name_range = {labels.empty() ? bytes.start : entry.name_range.start, bytes.end};
    if (!labels.empty()) labels += ' ';
    // A whole character past the limit, so that none is cut.
    labels += snapshot.text.slice(
        {bytes.start, std::min(bytes.end, bytes.start + kLongestOutlineName + 4)});
  }
  if (labels.empty()) entry.name_range = entry.range;
  entry.name = as_outline_name(labels);
  return entry;
}

struct OutlineFinder {
  std::optional<std::vector<OutlineEntry>> operator()(Deadline deadline) {
    if (!definitions) definitions = find_definitions(deadline);
    if (!definitions) return std::nullopt;
    outline.reserve(definitions->size());
    while (outline.size() < definitions->size()) {
      outline.push_back(outline_entry_of(snapshot, (*definitions)[outline.size()]));
      if (deadline.has_passed()) return std::nullopt;
    }
    return std::move(outline);
  }

  Snapshot snapshot;
  Sliced<std::vector<Definition>> find_definitions;
  std::optional<std::vector<Definition>> definitions;
  std::vector<OutlineEntry> outline;
};

}  // namespace

std::vector<OutlineEntry> find_outline(const Snapshot& snapshot) {
  return run_to_end(find_outline_in_slices(snapshot));
}

Sliced<std::vector<OutlineEntry>> find_outline_in_slices(const Snapshot& snapshot) {
  if (snapshot.parser == nullptr) return [](Deadline) { return std::vector<OutlineEntry>(); };
  return OutlineFinder{snapshot, snapshot.parser->tree().definitions_in_slices()};
}

}  // namespace inkling
