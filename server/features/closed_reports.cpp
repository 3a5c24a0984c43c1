#include "server/features/closed_reports.h"

#include <optional>
#include <utility>

#include "protocol/uri.h"
#include "server/features/diagnostics.h"

namespace inkling {

Progress ClosedReports::work(Deadline deadline) {
  if (checked_ && (checked_->index != index_.files() || checked_->index->version() != version_ ||
                   !index_.reports_on(checked_->path))) {
    note(std::exchange(checked_, nullptr)->path);
  }
  while (checked_ || !unchecked_.empty()) {
    if (!checked_) start(unchecked_.extract(unchecked_.begin()).value());
    if ((checked_ && !finish(deadline)) || deadline.has_passed()) return Progress::kMore;
  }
  return Progress::kDone;
}

void ClosedReports::start(const std::string& path) {
  const bool is_suspect = index_.reports_on(path) && index_.files()->may_have_problems(path);
  const std::optional<std::string> text = is_suspect ? index_.read(path) : std::nullopt;
  if (!text) return publish(path, {});
  checked_ = std::make_unique<OpenDocument>(path_to_uri(path), client_.encoding, index_.disk());
  checked_->open(0, *text);
  checked_->document.set_language(index_.language_of_closed(path));
  checked_->link(index_.files());
  version_ = checked_->index->version();
}

bool ClosedReports::finish(Deadline deadline) {
  if (!checked_->document.advance(deadline)) return false;
  const std::unique_ptr<OpenDocument> file = std::move(checked_);
  publish(file->path, diagnostics_of(findings_in({*file, client_, library_, index_})));
  return true;
}

void ClosedReports::publish(const std::string& path, std::vector<lsp::Diagnostic> diagnostics) {
  const auto before = published_.find(path);
  if (before == published_.end() ? diagnostics.empty() : before->second == diagnostics) return;
  client_.endpoint.notify(kPublishDiagnostics,
                          lsp::PublishDiagnosticsParams{path_to_uri(path), {}, diagnostics});
  if (diagnostics.empty()) {
    published_.erase(before);
  } else {
    published_[path] = std::move(diagnostics);
  }
}

}  // namespace inkling
