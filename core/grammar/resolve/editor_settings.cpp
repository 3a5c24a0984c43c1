// What a grammar leaves unsaid about comments and quotes is taken from the tokens that are coloured
// as comments and strings: /#.*/ starts with a fixed "#" and has no fixed end, so it is a line
// comment.
#include <algorithm>
#include <set>
#include <utility>

#include "core/grammar/resolve/classes.h"
#include "core/grammar/resolve/draft.h"

namespace inkling {
namespace {

struct SettingsFinder {
  void add_rule(const TokenRule& rule) {
    close_facts.reset();
    if (rule.enclosure) close_facts = measure_pattern(rule.enclosure->close, facts);
    add_alternatives(rule.pattern, rule.token_class.type, 0);
  }

  void add_alternatives(const Pattern& pattern, ClassType type, std::size_t references) {
    if (pattern.op == Pattern::Op::kReference && references < 4 &&
        followed.insert(pattern.target).second) {
      return add_alternatives(grammar.tokens[pattern.target].pattern, type, references + 1);
    }
    if (pattern.op == Pattern::Op::kChoice ||
        (pattern.op == Pattern::Op::kSequence && pattern.parts.size() == 1)) {
      for (const Pattern& part : pattern.parts) add_alternatives(part, type, references);
      return;
    }
    const PatternFacts own = measure_pattern(pattern, facts);
    const std::string& close = close_facts ? close_facts->suffix : own.suffix;
    if (type == ClassType::kString) {
      add_quote(own.prefix.empty() ? close : own.prefix);
    } else if (!own.prefix.empty() && (close_facts || !own.is_fixed)) {
      add_comment(own.prefix, close);
    }
  }

  void add_quote(std::string_view text) {
    if (text.empty() || !is_quote_character(text.back())) return;
    const std::string quote(1, text.back());
    if (std::ranges::find(found.quotes, quote) == found.quotes.end()) found.quotes.push_back(quote);
  }

  // The shortest opener is the plain comment's: // and not ///.
  void add_comment(const std::string& open, const std::string& close) {
    const bool is_line = close.find_first_not_of("\r\n") == std::string::npos;
    std::string& best = is_line ? found.line_comment : found.block_comment_open;
    if (!best.empty() && best.size() <= open.size()) return;
    best = open;
    if (!is_line) found.block_comment_close = close;
  }

  const Grammar& grammar;
  std::span<const PatternFacts> facts;
  EditorSettings found;
  std::optional<PatternFacts> close_facts;
  // Each reference is followed once, which keeps the search linear.
  std::set<KindId> followed;
};

EditorSettings infer_editor_settings(const Grammar& grammar, std::span<const PatternFacts> facts) {
  SettingsFinder finder{grammar, facts};
  std::vector<KindId> kinds = grammar.modes.front().rules;
  // Where some rules are named as comments, others of that colour are directives and the like.
  const auto is_named_comment = [&](KindId kind) {
    return is_named_as_comment(grammar.tokens[kind].name);
  };
  std::erase_if(kinds, [&](KindId kind) {
    const ClassType type = grammar.tokens[kind].token_class.type;
    return type != ClassType::kComment && type != ClassType::kString;
  });
  const bool names_comments = std::ranges::any_of(kinds, is_named_comment);
  for (const KindId kind : kinds) {
    const TokenRule& rule = grammar.tokens[kind];
    const bool is_aside =
        rule.token_class.type == ClassType::kComment && names_comments && !is_named_comment(kind);
    if (rule.error.empty() && !is_aside) finder.add_rule(rule);
  }
  return finder.found;
}

}  // namespace

void settle_editor_settings(Draft& draft) {
  EditorSettings inferred = infer_editor_settings(draft.grammar, draft.facts);
  EditorSettings& editor = draft.grammar.editor = std::move(draft.declared.editor);
  if (editor.line_comment.empty()) editor.line_comment = std::move(inferred.line_comment);
  if (editor.block_comment_open.empty()) {
    editor.block_comment_open = std::move(inferred.block_comment_open);
    editor.block_comment_close = std::move(inferred.block_comment_close);
  }
  if (!draft.declared.declares_quotes) editor.quotes = std::move(inferred.quotes);
}

}  // namespace inkling
