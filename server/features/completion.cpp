#include "core/analysis/completion.h"

#include <algorithm>
#include <memory>
#include <string>
#include <string_view>

#include "core/analysis/hints.h"
#include "core/analysis/visible_names.h"
#include "core/grammar/read_grammar.h"
#include "core/project/imports.h"
#include "core/typing/snippets.h"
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

lsp::CompletionKind kind_of_name(ClassType type) {
  switch (type) {
    case ClassType::kNamespace:
      return lsp::CompletionKind::kModule;
    case ClassType::kType:
    case ClassType::kClass:
    case ClassType::kStruct:
      return lsp::CompletionKind::kClass;
    case ClassType::kInterface:
      return lsp::CompletionKind::kInterface;
    case ClassType::kEnum:
      return lsp::CompletionKind::kEnum;
    case ClassType::kProperty:
      return lsp::CompletionKind::kProperty;
    case ClassType::kFunction:
      return lsp::CompletionKind::kFunction;
    case ClassType::kMethod:
      return lsp::CompletionKind::kMethod;
    default:
      return lsp::CompletionKind::kVariable;
  }
}

lsp::CompletionKind kind_of_item(const Completion& completion,
                                 const lsp::ClientCapabilities& capabilities) {
  if (!completion.name_kind.empty()) return kind_of_name(completion.token_class.type);
  if (completion.is_name) return lsp::CompletionKind::kVariable;
  const bool is_operator = completion.token_class.type == ClassType::kOperator;
  return is_operator && capabilities.all_completion_kinds ? lsp::CompletionKind::kOperator
                                                          : lsp::CompletionKind::kKeyword;
}

lsp::CompletionList import_path_completions(const FeatureContext& context,
                                            const ImportPaths& paths) {
  const lsp::Range typed = context.positions().to_lsp(paths.typed);
  const auto folder = context.client.capabilities.all_completion_kinds
                          ? lsp::CompletionKind::kFolder
                          : lsp::CompletionKind::kModule;
  lsp::CompletionList list;
  for (const auto& [text, is_folder] : paths.choices) {
    list.items.push_back({.label = text,
                          .kind = is_folder ? folder : lsp::CompletionKind::kFile,
                          .sort_text = sort_text_for(list.items.size()),
                          .edit = {typed, text}});
  }
  return list;
}

// Outside a placeholder a `}` is plain text, and some editors would keep a backslash before it.
std::string in_snippet_syntax(const Snippet& snippet) {
  std::string written;
  std::size_t stops = 0;
  const auto add = [&](std::string_view text, std::string_view signs) {
    for (const char byte : text) {
      if (signs.find(byte) != std::string_view::npos) written += '\\';
      written += byte;
    }
  };
  for (const SnippetPart& part : snippet.parts) {
    if (!part.is_stop) {
      add(part.text, "$\\");
    } else if (part.is_last_body) {
      // The snippet is over once the caret is there, so Tab is free for the body's own needs.
      written += "${0}";
    } else {
      written += "${" + std::to_string(++stops) + (part.text.empty() ? "" : ":");
      add(part.text, "$\\}");
      written += '}';
    }
  }
  return written;
}

// Each matches typed text as its keyword does, and comes later, so it is never the first choice.
void add_snippets(const FeatureContext& context, const std::vector<Completion>& completions,
                  lsp::CompletionList& list) {
  std::shared_ptr<Snippets>& snippets = context.open.snippets;
  if (!snippets) snippets = std::make_shared<Snippets>(context.open.document.language());
  Positions positions = context.positions();
  for (const auto& [keyword, snippet] : snippets->find(*context.snapshot, completions)) {
    const lsp::Range typed = positions.to_lsp(keyword->range);
    std::string written = in_snippet_syntax(*snippet);
    // Emacs runs what stands between backquotes in a snippet, and LSP has no escape for them.
    if (typed.start.line != typed.end.line || written.find('`') != std::string::npos) continue;
    list.items.push_back({.label = snippet->label,
                          .kind = lsp::CompletionKind::kSnippet,
                          .sort_text = sort_text_for(list.items.size()),
                          .edit = {typed, std::move(written)},
                          .filter_text = keyword->text});
  }
}

// They come last, and each brings its import along.
void add_importable_names(const FeatureContext& context, Offset offset, lsp::CompletionList& list) {
  constexpr std::size_t kMostOffers = 50;
  const VisibleNames visible = find_visible_names(*context.snapshot, offset, 1);
  if (!visible.expects_use || visible.are_members ||
      context.snapshot->language.grammar().names.import_forms.empty()) {
    return;
  }
  std::vector<ImportOffer> offers =
      find_importable_names(*context.files(), *context.snapshot, offset, kMostOffers);
  // There are none until a letter is typed.
  if (visible.typed.empty() || offers.size() == kMostOffers) list.is_incomplete = true;
  Positions positions = context.positions();
  const NameSpeller speller(*context.snapshot, visible.typed);
  for (ImportOffer& offer : offers) {
    const lsp::Position place = positions.to_lsp(offer.insertion.offset);
    list.items.push_back(
        {.label = offer.name,
         .kind = kind_of_name(offer.token_class.type),
         .detail = std::move(offer.statement),
         .sort_text = sort_text_for(list.items.size()),
         .edit = {positions.to_lsp(visible.typed), speller.spell(offer.name)},
         .other_edit = lsp::TextEdit{{place, place}, std::move(offer.insertion.text)}});
  }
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
  if (is_grammar_path(context.open.path)) return grammar_completions(context, params);
  if (!context.snapshot) return {};
  Positions positions = context.positions();
  const Offset offset = positions.to_bytes(params.position);
  if (context.files() != nullptr) {
    const auto paths = complete_import_path(*context.files(), *context.snapshot, offset);
    if (paths) return import_path_completions(context, *paths);
  }
  // A list that opened after each `(` or `=` would be in the way.
  const bool wants_members =
      params.trigger_character && find_visible_names(*context.snapshot, offset, 1).are_members;
  if (params.trigger_character && !wants_members &&
      !ends_incomplete_text(*context.snapshot, offset))
    return {};

  const lsp::ClientCapabilities& capabilities = context.client.capabilities;
  const CompletionList found = find_completion_list(*context.snapshot, offset);
  lsp::CompletionList list{.is_incomplete = found.is_cut};
  for (const Completion& completion : found.items) {
    const lsp::Range typed = positions.to_lsp(completion.range);
    const lsp::Position token_end = positions.to_lsp(completion.token_end);
    // LSP allows no item to replace a line end.
    if (typed.start.line != typed.end.line) continue;
    if (!context.can_write(completion.range, completion.text)) continue;
    const bool is_member = wants_members && !completion.name_kind.empty();
    if (params.trigger_character && completion.range.empty() && !is_member) continue;
    lsp::CompletionItem item{.label = completion.text,
                             .kind = kind_of_item(completion, capabilities),
                             .detail = completion.name_kind,
                             .sort_text = sort_text_for(list.items.size()),
                             .edit = {typed, completion.text},
                             .filter_text = completion.unquoted};
    if (capabilities.insert_replace_edits && token_end != typed.end &&
        token_end.line == typed.end.line) {
      item.replace_end = token_end;
    }
    if (!completion.documentation.empty()) {
      item.documentation =
          Markup(capabilities.markdown_documentation).markdown(completion.documentation).content();
    } else if (!completion.comment.empty()) {
      item.documentation = {.value = completion.comment};
    }
    list.items.push_back(std::move(item));
  }
  if (params.trigger_character) return list;
  if (capabilities.snippets && context.inner == nullptr) add_snippets(context, found.items, list);
  if (context.files() != nullptr) add_importable_names(context, offset, list);
  return list;
}

}  // namespace inkling
