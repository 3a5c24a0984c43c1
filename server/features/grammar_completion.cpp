#include <optional>
#include <string>

#include "core/grammar/complete_grammar.h"
#include "server/features/features.h"
#include "server/features/markup.h"

namespace inkling {
namespace {

lsp::CompletionKind completion_kind(GrammarCompletion::Kind kind) {
  switch (kind) {
    case GrammarCompletion::Kind::kClass:
    case GrammarCompletion::Kind::kModifier:
      return lsp::CompletionKind::kProperty;
    case GrammarCompletion::Kind::kToken:
      return lsp::CompletionKind::kClass;
    case GrammarCompletion::Kind::kRule:
      return lsp::CompletionKind::kFunction;
    case GrammarCompletion::Kind::kMode:
      return lsp::CompletionKind::kModule;
    default:
      return lsp::CompletionKind::kKeyword;
  }
}

// The kind of item that typing this character starts.
std::optional<GrammarCompletion::Kind> kind_announced_by(const std::string& trigger) {
  if (trigger == "%") return GrammarCompletion::Kind::kDirective;
  if (trigger == "@") return GrammarCompletion::Kind::kClass;
  if (trigger == ".") return GrammarCompletion::Kind::kModifier;
  if (trigger == "(") return GrammarCompletion::Kind::kMode;
  if (trigger == "[") return GrammarCompletion::Kind::kAction;
  return std::nullopt;
}

}  // namespace

lsp::CompletionList grammar_completions(const FeatureContext& context,
                                        const lsp::CompletionParams& params) {
  const auto announced = kind_announced_by(params.trigger_character.value_or(""));
  if (params.trigger_character && !announced) return {};
  FileContents contents = context.open.as_grammar();
  if (!contents.text) return {};
  Positions positions = context.open.positions();
  const GrammarCompletions found = complete_grammar(
      {context.open.path, std::move(*contents.text)}, positions.to_bytes(params.position),
      [&](const std::string& path) { return context.library.read(path); });
  const lsp::Range typed = positions.to_lsp(found.replaced);
  lsp::CompletionList list;
  for (const auto& [kind, text, help] : found.items) {
    if (announced && kind != *announced) continue;
    lsp::CompletionItem item{
        .label = text, .kind = completion_kind(kind), .sort_text = text, .edit = {typed, text}};
    if (!help.empty()) {
      item.documentation =
          Markup(context.client.capabilities.markdown_documentation).markdown(help).content();
    }
    list.items.push_back(std::move(item));
  }
  return list;
}

}  // namespace inkling
