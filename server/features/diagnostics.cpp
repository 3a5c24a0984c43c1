#include "server/features/diagnostics.h"

#include <algorithm>
#include <cstddef>
#include <utility>

#include "core/analysis/problems.h"
#include "core/analysis/unfinished.h"
#include "core/text/quote.h"
#include "protocol/uri.h"
#include "server/features/locations.h"

namespace inkling {
namespace {

std::vector<Finding> findings_in_grammar(const Library& library, const std::string& path) {
  std::vector<Finding> findings;
  for (const LoadedGrammar* reader : library.readers_of(path)) {
    const auto own = reader->findings.find(path);
    if (own == reader->findings.end()) continue;
    findings.insert(findings.end(), own->second.begin(), own->second.end());
  }
  std::ranges::sort(findings);
  findings.erase(std::unique(findings.begin(), findings.end()), findings.end());
  if (findings.size() > kMaxProblems + 1) {
    Finding& last = findings[kMaxProblems];
    last.diagnostic.message = std::to_string(findings.size() - kMaxProblems) +
                              " more problems are not shown: the limit is " +
                              std::to_string(kMaxProblems);
    last.fixes.clear();
    findings.resize(kMaxProblems + 1);
  }
  return findings;
}

// In a client that never says its caret has left, only marked text is spared.
void hide_what_is_being_typed(const FeatureContext& context, std::vector<Finding>& findings) {
  const OpenDocument& open = context.open;
  const std::optional<Offset> caret = open.document.caret();
  const bool is_marked = context.snapshot && context.snapshot->caret_mark;
  if (!caret || !(is_marked || open.reports_caret)) return;
  const lsp::Position end = open.positions().to_lsp(*caret);
  std::erase_if(findings, [&](const Finding& finding) {
    const lsp::Range& range = finding.diagnostic.range;
    return range.end == end && range.start.line == end.line;
  });
}

// An unfinished token has no mark or hint to stand in for its error. So that is hidden only where
// the client will say that its caret has left.
std::vector<Problem> problems_to_show(const OpenDocument& open, const Snapshot& snapshot) {
  std::vector<Problem> problems =
      open.is_markdown() ? find_inner_problems(snapshot) : find_problems_and_warnings(snapshot);
  const std::optional<Offset> caret = open.document.caret();
  if (problems.empty() || !caret || !open.reports_caret) return problems;
  if (const std::optional<Range> typed = find_unfinished(snapshot, *caret)) {
    std::erase_if(problems, [&](const Problem& problem) { return problem.range.overlaps(*typed); });
  }
  return problems;
}

Finding finding_for(const FeatureContext& context, Positions& positions, Problem problem) {
  const bool is_error = problem.severity == Severity::kError;
  Finding finding{{.range = positions.to_lsp(problem.range),
                   .severity = is_error ? lsp::Severity::kError : lsp::Severity::kWarning,
                   .message = std::move(problem.message)}};
  if (problem.related && context.client.capabilities.related_information) {
    finding.diagnostic.related = {
        {Locations(context).of(problem.related->range), std::move(problem.related->message)}};
  }
  for (std::string& fix : problem.fixes) {
    finding.fixes.push_back({finding.diagnostic.range, std::move(fix)});
  }
  if (problem.insertion) {
    const lsp::Position place = positions.to_lsp(problem.insertion->offset);
    finding.fixes.push_back({{place, place}, std::move(problem.insertion->text)});
  }
  return finding;
}

// They come after the problems, and do not count towards the limit on those.
void add_unused_names(const OpenDocument& open, std::vector<lsp::Diagnostic>& diagnostics) {
  if (!open.unused_names) return;
  Positions positions = open.positions();
  for (std::size_t i = 0; i < std::min(open.unused_names->size(), kMaxProblems); ++i) {
    const NameInfo& name = (*open.unused_names)[i];
    diagnostics.push_back({.range = positions.to_lsp(name.range),
                           .severity = lsp::Severity::kHint,
                           .message = "unused " + name.kind + " " + in_quotes(name.text),
                           .is_unnecessary = true});
  }
}

}  // namespace

std::vector<Finding> findings_in(const FeatureContext& context) {
  const OpenDocument& open = context.open;
  std::vector<Finding> findings;
  Positions positions = open.positions();
  // Examples are often fragments.
  if (open.is_markdown() && !context.client.options.fence_errors) return {};
  if (open.refusal) {
    if (!open.grammar && !open.is_grammar) return {};
    findings.push_back(
        {.diagnostic = {.message = "this document is not served: " + *open.refusal}});
  } else if (open.is_grammar) {
    findings = findings_in_grammar(context.library, open.path);
    hide_what_is_being_typed(context, findings);
  } else if (context.snapshot) {
    for (Problem& problem : problems_to_show(open, *context.snapshot)) {
      findings.push_back(finding_for(context, positions, std::move(problem)));
    }
  }
  return findings;
}

std::vector<lsp::Diagnostic> diagnostics_of(std::vector<Finding> findings) {
  std::vector<lsp::Diagnostic> diagnostics;
  diagnostics.reserve(findings.size());
  for (Finding& finding : findings) diagnostics.push_back(std::move(finding.diagnostic));
  return diagnostics;
}

void publish_diagnostics(const FeatureContext& context) {
  OpenDocument& open = context.open;
  lsp::PublishDiagnosticsParams params{open.uri, open.version,
                                       diagnostics_of(findings_in(context))};
  add_unused_names(open, params.diagnostics);
  const bool is_new_version = std::exchange(open.published_version, open.version) != open.version;
  const bool is_ours = (open.grammar && !open.is_markdown()) || open.is_grammar;
  if (params.diagnostics == open.published && !(is_new_version && is_ours)) return;
  if (!context.client.capabilities.diagnostic_versions) params.version.reset();
  context.client.endpoint.notify(kPublishDiagnostics, params);
  open.published = std::move(params.diagnostics);
}

void clear_diagnostics(Client& client, const std::string& uri) {
  client.endpoint.notify(kPublishDiagnostics, lsp::PublishDiagnosticsParams{.uri = uri});
}

void GrammarReports::publish() {
  const Library& library = workspace_.library;
  std::set<std::string> paths = library.files_with_findings();
  for (const auto& [path, diagnostics] : published_) paths.insert(path);
  for (const std::string& path : paths) {
    if (library.is_open(path) || library.is_reading(path)) continue;
    lsp::PublishDiagnosticsParams params{
        .uri = path_to_uri(path),
        .diagnostics = diagnostics_of(findings_in_grammar(library, path))};
    if (params.diagnostics != published_[path]) {
      client_.endpoint.notify(kPublishDiagnostics, params);
      published_[path] = params.diagnostics;
    }
    if (params.diagnostics.empty()) published_.erase(path);
  }
}

void GrammarReports::withdraw(const std::string& path) {
  if (published_.erase(path) > 0) clear_diagnostics(client_, path_to_uri(path));
}

void GrammarReports::explain_failure(const std::string& grammar) {
  const Library& library = workspace_.library;
  const LoadedGrammar* loaded = library.loaded(grammar);
  if (loaded == nullptr || library.is_loading(grammar) || library.language(grammar)) return;
  if (explained_.insert(grammar).second && !library.is_open(grammar)) {
    client_.show(lsp::MessageType::kError, loaded->failure);
  }
}

}  // namespace inkling
