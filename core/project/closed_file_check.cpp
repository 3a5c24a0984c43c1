#include "core/project/closed_file_check.h"

#include <cstddef>
#include <utility>

#include "core/names/resolver.h"

namespace inkling {
namespace {

// Imports lead to a few files, mostly nearby. With `%share`, any file may be needed again.
constexpr std::size_t kMostBytesKeptForImports = std::size_t{16} << 20;
constexpr std::size_t kMostBytesKeptForSharing = std::size_t{256} << 20;

}  // namespace

// An empty home file, from which every file that is checked is reached like any other.
struct ClosedFileCheck::Visitor {
  Visitor(const FileIndex& index, std::shared_ptr<const Language> any) : language(std::move(any)) {
    resolver.link(&index, "");
  }

  std::shared_ptr<const Language> language;
  FileNames names{language->grammar()};
  Resolver resolver{language->grammar(), names.table, names.events};
};

ClosedFileCheck::ClosedFileCheck(const FileIndex& index) : index_(index) {}
ClosedFileCheck::~ClosedFileCheck() = default;

bool ClosedFileCheck::may_have_problems(const std::string& path) {
  const std::shared_ptr<const FileSummary> summary = index_.summary_of(path);
  if (!summary || summary->has_remarks()) return summary != nullptr;
  if (!visitor_) visitor_ = std::make_unique<Visitor>(index_, summary->language());
  FileLinks& links = visitor_->resolver.links();
  const bool shares = summary->language()->grammar().names.sharing.reach != Sharing::Reach::kNone;
  const std::size_t most = shares ? kMostBytesKeptForSharing : kMostBytesKeptForImports;
  if (links.is_stale() || links.bytes_held() > most) visitor_->resolver.forget();

  Resolver& file = links.resolver(links.reach(path));
  const EventList& events = file.events();
  for (Spot at = 0; at != events.end(); at = events.next(at)) {
    if (events[at].is_name() && file.verdict_on(at).is == NameVerdict::Is::kWrong) return true;
  }
  return false;
}

}  // namespace inkling
