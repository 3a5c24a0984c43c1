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

lsp::CompletionKind kind_of_item(const Completion& completion,
                                 const lsp::ClientCapabilities& capabilities) {
  if (completion.is_name) return lsp::CompletionKind::kVariable;
  const bool is_operator = completion.token_class.type == ClassType::kOperator;
  return is_operator && capabilities.all_completion_kinds ? lsp::CompletionKind::kOperator
                                                          : lsp::CompletionKind::kKeyword;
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
    const lsp::Position token_end = positions.to_lsp(completion.token_end);
    // LSP allows no item to replace a line end.
    if (typed.start.line != typed.end.line) continue;
    if (params.trigger_character && completion.range.empty()) continue;
    lsp::CompletionItem item{.label = completion.text,
                             .kind = kind_of_item(completion, capabilities),
                             .sort_text = sort_text_for(list.items.size()),
                             .edit = {typed, completion.text}};
    if (capabilities.insert_replace_edits && token_end != typed.end &&
        token_end.line == typed.end.line) {
      item.replace_end = token_end;
    }
    if (!completion.documentation.empty()) {
      item.documentation =
          Markup(capabilities.markdown_documentation).markdown(completion.documentation).content();
    }
    list.items.push_back(std::move(item));
  }
  return list;
}

}  // namespace inkling
