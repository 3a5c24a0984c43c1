#include "core/analysis/completion.h"

#include <algorithm>
#include <string>

#include "core/analysis/hints.h"
#include "server/features/features.h"
#include "server/features/markup.h"

namespace inkling {
namespace {

// Editors sort by this as text, so all have one length.
std::string sort_text_for(std::size_t index) {
  return std::to_string(100'000 + index).substr(1);
}

bool ends_incomplete_text(const Snapshot& snapshot, Offset offset) {
  return std::ranges::any_of(find_hints(snapshot, {offset, offset}),
                             [offset](const Hint& hint) { return hint.range.end == offset; });
}

}  // namespace

// The list is fixed before any grammar is known, so it holds whatever could start an operator.
std::vector<std::string> completion_triggers() {
  std::vector<std::string> triggers;
  for (const char trigger : std::string_view(R"(!#$%&()*+,-./:;<=>?@[\]^{|}~)")) {
    triggers.emplace_back(1, trigger);
  }
  return triggers;
}

lsp::CompletionList completions(const FeatureContext& context,
                                const lsp::CompletionParams& params) {
  if (has_extension(context.open.path, ".inkling")) return grammar_completions(context, params);
  if (!context.snapshot) return {};
  Positions positions = context.open.positions();
  const Offset offset = positions.to_bytes(params.position);
  // A list that opened after each `(` or `=` would be in the way.
  if (params.trigger_character && !ends_incomplete_text(*context.snapshot, offset)) return {};

  const lsp::ClientCapabilities& capabilities = context.client.capabilities;
  lsp::CompletionList list;
  for (const Completion& completion : find_completions(*context.snapshot, offset)) {
    const lsp::Range typed = positions.to_lsp(completion.range);
    // LSP allows no item to replace a line end.
    if (typed.start.line != typed.end.line) continue;
    const bool is_operator =
        completion.token_class.type == ClassType::kOperator && capabilities.all_completion_kinds;
    lsp::CompletionItem item{
        .label = completion.text,
        .kind = is_operator ? lsp::CompletionKind::kOperator : lsp::CompletionKind::kKeyword,
        .sort_text = sort_text_for(list.items.size()),
        .edit = {typed, completion.text}};
    if (!completion.documentation.empty()) {
      item.documentation =
          Markup(capabilities.markdown_documentation).text(completion.documentation).content();
    }
    list.items.push_back(std::move(item));
  }
  return list;
}

}  // namespace inkling
