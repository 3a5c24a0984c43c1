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

bool ClosedReports::end_run() {
  constexpr std::size_t kManyFiles = 100;
  const std::unique_ptr<Run> run = std::move(run_);
  return run && run->count >= kManyFiles;
}

bool ClosedReports::is_suspect(const std::string& path) {
  if (!index_.reports_on(path)) return false;
  if (!run_ || run_->files != index_.files()) run_ = std::make_unique<Run>(index_.files());
  ++run_->count;
  return run_->check.may_have_problems(path);
}

void ClosedReports::start(const std::string& path) {
  const std::optional<std::string> text = is_suspect(path) ? index_.read(path) : std::nullopt;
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
