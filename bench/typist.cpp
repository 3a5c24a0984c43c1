#include "bench/typist.h"

#include <algorithm>

#include "bench/report.h"
#include "core/analysis/highlights.h"
#include "core/analysis/problems.h"

namespace inkling::bench {
namespace {

constexpr Offset kBytesAroundCaret = 1500;

double time_edit(Document& document, Range range, std::string_view replacement) {
  return best_of(1, [&] {
    document.edit(range, replacement);
    document.advance(Deadline::never());
    const Range screen{range.start - std::min(range.start, kBytesAroundCaret),
                       range.start + kBytesAroundCaret};
    for (const Change change : document.take_changes()) {
      const Range shown{std::max(change.start, screen.start), std::min(change.new_end, screen.end)};
      if (shown.start < shown.end) find_highlights(*document.snapshot(), shown);
    }
    find_problems(*document.snapshot());
  });
}

}  // namespace

Document opened(const std::shared_ptr<const Language>& language, std::string_view text) {
  Document document(text, language);
  document.advance(Deadline::never());
  return document;
}

bool is_valid(Document& document) {
  const Snapshot snapshot = *document.snapshot();
  return snapshot.parser != nullptr && find_problems(snapshot).empty();
}

std::vector<double> type_and_delete(Document& document, Offset place, std::string_view typed) {
  document.take_changes();
  std::vector<double> seconds;
  const Offset end = place + static_cast<Offset>(typed.size());
  for (Offset at = place; at < end; ++at) {
    seconds.push_back(time_edit(document, {at, at}, typed.substr(at - place, 1)));
  }
  for (Offset at = end; at > place; --at) seconds.push_back(time_edit(document, {at - 1, at}, ""));
  return seconds;
}

void keep_least(std::vector<double>& best, const std::vector<double>& pass) {
  best.resize(pass.size(), kNever);
  for (std::size_t i = 0; i < pass.size(); ++i) best[i] = std::min(best[i], pass[i]);
}

}  // namespace inkling::bench
