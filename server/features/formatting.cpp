#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "core/format/format.h"
#include "core/grammar/read_grammar.h"
#include "core/typing/on_type.h"
#include "server/features/features.h"
#include "server/system/path.h"

namespace inkling {
namespace {

constexpr std::uint32_t kWidestEditorLevel = 64;
constexpr std::size_t kEditsBetweenClockReads = 256;

Indentation indentation_of_editor(const lsp::FormattingParams& params) {
  return {std::clamp(params.tab_size, 1U, kWidestEditorLevel), !params.insert_spaces};
}

// Runs what `start` gives, and replies with its edits.
class FormattingJob {
 public:
  using Start = std::function<Sliced<FormatResult>(const FeatureContext&)>;

  explicit FormattingJob(Start start) : start_(std::move(start)) {}

  bool operator()(const FeatureContext& context, const Reply& reply, Deadline deadline) {
    // The grammar that colours a .g4 file knows no style for it.
    if (!work_ && context.snapshot && !is_foreign_grammar_path(context.open.path))
      work_ = start_(context);
    if (!result_) result_ = work_ ? work_(deadline) : FormatResult();
    if (!result_) return false;
    Positions positions = context.open.positions();
    while (edits_.size() < result_->edits.size()) {
      FormatEdit& edit = result_->edits[edits_.size()];
      edits_.push_back({positions.to_lsp(edit.range), std::move(edit.text)});
      if (edits_.size() % kEditsBetweenClockReads == 0 && deadline.has_passed()) return false;
    }
    // Editors hide the error of a request that a save has made.
    if (const std::optional<FormatRefusal>& refusal = result_->refusal) {
      const std::uint32_t line = positions.to_lsp(refusal->offset).line + 1;
      context.client.show(lsp::MessageType::kWarning, std::string(file_name_of(context.open.path)) +
                                                          ":" + std::to_string(line) +
                                                          ": not formatted: " + refusal->reason);
    }
    reply.send(edits_);
    return true;
  }

 private:
  Start start_;
  Sliced<FormatResult> work_;
  std::optional<FormatResult> result_;
  std::vector<lsp::TextEdit> edits_;
};

}  // namespace

Job document_formatting(const lsp::FormattingParams& params) {
  return FormattingJob([params](const FeatureContext& context) {
    return format_in_slices(*context.snapshot, {.indentation = indentation_of_editor(params)});
  });
}

Job range_formatting(const lsp::RangeFormattingParams& params) {
  return FormattingJob([params](const FeatureContext& context) {
    return format_in_slices(*context.snapshot,
                            {.indentation = indentation_of_editor(params),
                             .range = context.open.positions().to_bytes(params.range)});
  });
}

Job on_type_formatting(const lsp::OnTypeFormattingParams& params) {
  FormattingJob job([params](const FeatureContext& context) {
    const Offset caret = context.open.positions().to_bytes(params.position);
    return params.character == "\n"
               ? format_finished_line(*context.snapshot, caret, indentation_of_editor(params))
               : line_up_closer(*context.snapshot, caret);
  });
  return [job](const FeatureContext& context, const Reply& reply, Deadline deadline) mutable {
    // The typist has gone on, so the edits would be for a text that is no more.
    if (context.open.queued_edits == 0) return job(context, reply, deadline);
    reply.send(std::vector<lsp::TextEdit>());
    return true;
  };
}

}  // namespace inkling
