// Completion in a .inkling file. It goes by the line's text, so it works in a broken grammar too.
#include <algorithm>
#include <cctype>
#include <set>
#include <string>
#include <string_view>

#include "core/analysis/highlights.h"
#include "core/grammar/vocabulary.h"
#include "server/features/features.h"
#include "server/features/markup.h"

namespace inkling {
namespace {

// How much of a line decides what to offer.
constexpr Offset kGrammarLineBytes = 1024;

bool is_name_byte(char byte) {
  const auto value = static_cast<unsigned char>(byte);
  return std::isalnum(value) != 0 || byte == '_' || value >= 0x80;
}

std::string_view without_last_name(std::string_view text) {
  while (!text.empty() && is_name_byte(text.back())) text.remove_suffix(1);
  return text;
}

// Whether the text ends in `@class.`, perhaps with modifiers between.
bool ends_before_modifier(std::string_view text) {
  if (!text.ends_with('.')) return false;
  while (text.ends_with('.')) text = without_last_name(text.substr(0, text.size() - 1));
  return text.ends_with('@');
}

bool is_in_literal_or_comment(const Snapshot& snapshot, Offset offset) {
  if (offset == 0) return false;
  return std::ranges::any_of(find_highlights(snapshot, {offset - 1, offset}), [](const auto& at) {
    const ClassType type = at.token_class.type;
    return type == ClassType::kComment || type == ClassType::kString || type == ClassType::kRegexp;
  });
}

// The `->` that starts the actions, not one in a literal or a pattern.
bool follows_arrow(const Snapshot& snapshot, std::string_view line, Offset line_start) {
  const std::size_t arrow = line.rfind("->");
  return arrow != std::string_view::npos &&
         !is_in_literal_or_comment(snapshot, line_start + static_cast<Offset>(arrow) + 1);
}

class GrammarItems {
 public:
  // Items replace what was typed from `start` to `end`.
  GrammarItems(const Context& context, Offset start, Offset end)
      : context_(context),
        range_(context.open.positions().to_lsp(Range{start, end})),
        typed_(context.open.document.text().slice({start, end})) {}

  void add(std::string_view name, lsp::CompletionKind kind, std::string_view help = "",
           std::string_view usage = "") {
    if (!name.starts_with(typed_) || !seen_.emplace(name).second) return;
    const std::string text(name);
    lsp::CompletionItem item{
        .label = text, .kind = kind, .sort_text = text, .edit = {range_, text}};
    Markup markup(context_.client.capabilities.markdown_documentation);
    if (!usage.empty()) markup.code(usage);
    if (!help.empty()) item.documentation = markup.paragraph().text(help).content();
    list.items.push_back(std::move(item));
  }

  lsp::CompletionList list;

 private:
  const Context& context_;
  lsp::Range range_;
  std::string typed_;
  std::set<std::string> seen_;
};

// Calls `visit` with each line of the grammar and of its includes.
template <typename Visit>
void visit_grammar_lines(const Context& context, Visit visit) {
  const auto visit_file = [&](std::string_view text) {
    while (!text.empty()) {
      const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
      visit(line);
      text.remove_prefix(std::min(line.size() + 1, text.size()));
    }
  };
  visit_file(context.open.as_grammar().text.value_or(""));
  for (const LoadedGrammar* reader : context.library.readers_of(context.open.path)) {
    for (const SourceFile& file : reader->result.sources.files) {
      if (file.path != context.open.path) visit_file(file.text);
    }
  }
}

std::string_view first_name(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
  return {text.begin(), std::ranges::find_if_not(text, is_name_byte)};
}

void add_modes(const Context& context, GrammarItems& items) {
  items.add("main", lsp::CompletionKind::kModule);
  visit_grammar_lines(context, [&](std::string_view line) {
    const std::string_view name = line.starts_with("%mode ") ? first_name(line.substr(6)) : "";
    if (!name.empty()) items.add(name, lsp::CompletionKind::kModule);
  });
}

void add_rules_and_tokens(const Context& context, GrammarItems& items) {
  const auto add = [&](std::string_view name, std::string_view help) {
    const bool is_rule = std::islower(static_cast<unsigned char>(name.front())) != 0;
    items.add(name, is_rule ? lsp::CompletionKind::kFunction : lsp::CompletionKind::kClass, help);
  };
  if (const auto language = context.library.language(context.open.path)) {
    const Grammar& grammar = language->grammar();
    for (const SyntaxRule& rule : grammar.rules) add(rule.name, rule.documentation);
    for (const TokenRule& token : grammar.tokens) {
      const bool is_named = !token.special || token.special->text != token.name;
      if (is_named && !token.implicit && !token.name.empty()) add(token.name, token.documentation);
    }
  }
  visit_grammar_lines(context, [&](std::string_view line) {
    const std::string_view name = first_name(line);
    const std::size_t next = line.find_first_not_of(" \t", name.size());
    if (!name.empty() && line.starts_with(name) && next < line.size() && line[next] == ':') {
      add(name, "");
    }
  });
  for (const PredefinedToken& token : kPredefinedTokens) add(token.name, token.help);
  add("EOF", "The end of the input.");
}

}  // namespace

lsp::CompletionList grammar_completions(const Context& context, Offset offset, bool is_triggered) {
  const Snapshot& snapshot = *context.snapshot;
  if (is_in_literal_or_comment(snapshot, offset)) return {};
  const std::string tail =
      snapshot.text.slice({offset - std::min(offset, kGrammarLineBytes), offset});
  const std::string_view line = std::string_view(tail).substr(tail.find_last_of("\r\n") + 1);
  const Offset line_start = offset - static_cast<Offset>(line.size());
  const std::string_view before = without_last_name(line);
  const bool has_sign = before.ends_with('%') || before.ends_with('@');
  GrammarItems items(context, line_start + static_cast<Offset>(before.size()) - (has_sign ? 1 : 0),
                     offset);

  if (before.ends_with('@')) {
    for (const std::string_view type : kClassTypeNames) {
      items.add("@" + std::string(type), lsp::CompletionKind::kProperty);
    }
    items.add("@none", lsp::CompletionKind::kProperty, "No colour.");
  } else if (ends_before_modifier(before)) {
    for (const std::string_view modifier : kClassModifierNames) {
      if (modifier != "incomplete") items.add(modifier, lsp::CompletionKind::kProperty);
    }
  } else if (has_sign || (line.empty() && !is_triggered)) {
    for (const auto& directive : kDirectives) {
      if ((directive.id == Directive::kRight) != (before.size() > 1)) continue;
      items.add(directive.name, lsp::CompletionKind::kKeyword, directive.help, directive.usage);
    }
  } else if (is_triggered || before.empty()) {
    return {};
  } else if (before.ends_with("push(") || line.starts_with("%mode ")) {
    add_modes(context, items);
  } else if (follows_arrow(snapshot, before, line_start)) {
    for (const auto& action : kActions) {
      items.add(action.name, lsp::CompletionKind::kKeyword, action.help, action.usage);
    }
  } else {
    add_rules_and_tokens(context, items);
  }
  return std::move(items.list);
}

}  // namespace inkling
