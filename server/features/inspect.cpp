// What the tokenizer and the parser made of a place in a document.
#include <algorithm>
#include <cstdint>
#include <utility>

#include "core/analysis/explanation.h"
#include "core/analysis/highlights.h"
#include "core/analysis/hover.h"
#include "core/analysis/token_lookup.h"
#include "core/parser/parser.h"
#include "core/tokenizer/describe_fault.h"
#include "server/features/features.h"

namespace inkling {
namespace {

constexpr std::uint32_t kTokensEitherSide = 100;
constexpr std::uint32_t kChildrenEitherSide = 50;
constexpr std::uint32_t kMostLevels = 100;
// Finding a child costs the nesting there, and a span's replay. This is what one answer may spend.
constexpr std::size_t kTreeBudget = 200'000;
constexpr std::size_t kCostOfReplay = 100;

std::string shown_text(const Snapshot& snapshot, const Token& token) {
  // The bytes after the cut show whether it falls inside a character.
  const std::string start =
      snapshot.text.slice({token.start, std::min(token.end, token.start + kDescribedBytes + 4)});
  return start.substr(0, boundary_at_or_before(start, kDescribedBytes));
}

std::optional<std::string> error_of(const Snapshot& snapshot, const Token& token) {
  if (token.is_valid()) return std::nullopt;
  return describe_fault(snapshot.language.lexicon(), token, described_text(snapshot, token));
}

std::string plain_class_name(TokenClass token_class) {
  token_class.modifiers &= ~kIncompleteModifier;
  return class_name(token_class);
}

// The index of the token that touches the position, or else of the next one.
std::uint32_t token_near(const FeatureContext& context, lsp::Position position) {
  const TokenStore& tokens = context.snapshot->tokens;
  const Offset offset = context.open.positions().to_bytes(position);
  return token_touching(tokens, offset).value_or(tokens.index_after(offset));
}

class TreeExcerpt {
 public:
  explicit TreeExcerpt(const FeatureContext& context)
      : snapshot_(*context.snapshot), positions_(context.open.positions()) {}

  std::vector<SyntaxNode> path_at(std::uint32_t token) {
    std::vector<SyntaxNode> path = snapshot_.parser->tree().path_at(token);
    spent_ += path.size() + kCostOfReplay;
    return path;
  }

  // What lies at a depth on the path to a token: a rule, or past the path's end the token.
  lsp::TreeNode node_on(const std::vector<SyntaxNode>& path, std::uint32_t token,
                        std::uint32_t depth) {
    const Grammar& grammar = snapshot_.language.grammar();
    if (depth < path.size()) {
      const SyntaxNode& node = path[depth];
      return {.name = grammar.rules[node.rule].name,
              .range = positions_.to_lsp(visible_bytes_of(snapshot_.tokens, node.tokens)),
              .depth = depth,
              .first_token = node.tokens.start,
              .end_token = node.tokens.end};
    }
    const Token leaf = syntax_token(snapshot_.tokens, token);
    return {.name = grammar.tokens[leaf.kind].name,
            .range = positions_.to_lsp(leaf.range()),
            .depth = depth,
            .first_token = token,
            .end_token = token + 1,
            .text = shown_text(snapshot_, leaf)};
  }

  // Gives `parent` that child, and the siblings next to it.
  void add_children(lsp::TreeNode& parent, lsp::TreeNode child) {
    std::vector<lsp::TreeNode>& children = parent.children;
    const std::uint32_t depth = child.depth;
    children.push_back(std::move(child));
    while (children.size() <= kChildrenEitherSide && spent_ < kTreeBudget &&
           children.back().first_token > parent.first_token) {
      const std::uint32_t token = children.back().first_token - 1;
      children.push_back(node_on(path_at(token), token, depth));
    }
    std::ranges::reverse(children);
    const std::size_t most = children.size() + kChildrenEitherSide;
    while (children.size() < most && spent_ < kTreeBudget &&
           children.back().end_token < parent.end_token) {
      const std::uint32_t token = children.back().end_token;
      children.push_back(node_on(path_at(token), token, depth));
    }
  }

 private:
  const Snapshot& snapshot_;
  Positions positions_;
  std::size_t spent_ = 0;
};

}  // namespace

std::optional<lsp::InspectResult> inspect(const FeatureContext& context,
                                          const lsp::PositionParams& params) {
  if (!context.snapshot) return std::nullopt;
  const Snapshot& snapshot = *context.snapshot;
  Positions positions = context.open.positions();
  const Offset offset = positions.to_bytes(params.position);
  const std::optional<Hover> found = find_hover(snapshot, offset);
  if (!found) return std::nullopt;

  const Token token = snapshot.tokens.at(*token_touching(snapshot.tokens, offset));
  const Grammar& grammar = snapshot.language.grammar();
  return lsp::InspectResult{
      .language = grammar.name,
      .range = positions.to_lsp(token.range()),
      .kind = found->kind,
      .text = shown_text(snapshot, token),
      .token_class = plain_class_name(found->token_class),
      .mode = grammar.modes[token.mode].name,
      .partial = (found->token_class.modifiers & kIncompleteModifier) != 0,
      .trivia = token.trivia,
      .candidates = found->candidates,
      .error = error_of(snapshot, token),
  };
}

std::optional<lsp::ExplainResult> explain(const FeatureContext& context,
                                          const lsp::PositionParams& params) {
  if (!context.snapshot) return std::nullopt;
  Positions positions = context.open.positions();
  const Explanation found = explain_place(*context.snapshot, positions.to_bytes(params.position));
  lsp::ExplainResult result{.modes = found.modes, .instead = found.instead, .next = found.next};
  for (const std::string& line : found.lines) result.text.append(line).append("\n");
  if (found.token && !is_layout_kind(found.token->kind)) {
    lsp::PositionParams at_token = params;
    at_token.position = positions.to_lsp(found.token->start);
    result.token = inspect(context, at_token);
  }
  for (const auto& [kind, fate, range, reason] : found.token_rules) {
    result.token_rules.push_back(
        {kind, positions.to_lsp(range), std::string(name_of(fate)), reason});
  }
  for (const auto& [name, range] : found.rules) {
    result.rules.push_back({name, positions.to_lsp(range)});
  }
  return result;
}

std::optional<lsp::TokensResult> tokens_around(const FeatureContext& context,
                                               const lsp::PositionParams& params) {
  if (!context.snapshot) return std::nullopt;
  const Snapshot& snapshot = *context.snapshot;
  const Grammar& grammar = snapshot.language.grammar();
  const std::uint32_t middle = token_near(context, params.position);
  lsp::TokensResult result{.version = context.open.version,
                           .first = middle - std::min(middle, kTokensEitherSide),
                           .total = snapshot.tokens.size()};
  std::vector<Token> tokens;
  snapshot.tokens.read(result.first, middle + kTokensEitherSide + 1, tokens);
  if (tokens.empty()) return result;

  Positions positions = context.open.positions();
  const std::vector<Highlight> highlights =
      find_highlights(snapshot, {tokens.front().start, tokens.back().end});
  auto highlight = highlights.begin();
  for (const Token& token : tokens) {
    while (highlight != highlights.end() && highlight->range.end <= token.start) ++highlight;
    const bool is_coloured =
        highlight != highlights.end() && highlight->range.overlaps(token.range());
    result.tokens.push_back({
        .range = positions.to_lsp(token.range()),
        .kind = grammar.tokens[token.kind].name,
        .text = shown_text(snapshot, token),
        .token_class = plain_class_name(is_coloured ? highlight->token_class : TokenClass{}),
        .mode = grammar.modes[token.mode].name,
        .trivia = token.trivia,
        .error = error_of(snapshot, token),
    });
  }
  return result;
}

std::optional<lsp::TreeResult> tree_excerpt(const FeatureContext& context,
                                            const lsp::TreeParams& params) {
  if (!context.snapshot || context.snapshot->parser == nullptr) return std::nullopt;
  const Snapshot& snapshot = *context.snapshot;
  const std::uint32_t parsed =
      snapshot.parser->tree().first_unread().value_or(snapshot.tokens.syntax_size());
  std::uint32_t token = params.token;
  if (params.position && parsed > 0) {
    token =
        std::min(snapshot.tokens.syntax_index(token_near(context, *params.position)), parsed - 1);
  }
  if (token >= parsed) return std::nullopt;

  TreeExcerpt excerpt(context);
  const std::vector<SyntaxNode> path = excerpt.path_at(token);
  if (params.depth >= path.size()) return std::nullopt;
  // The inner levels come first, so that they get the budget.
  const auto inner = params.position ? static_cast<std::uint32_t>(path.size()) : params.depth + 1;
  const std::uint32_t outer = params.position ? inner - std::min(inner, kMostLevels) : params.depth;
  lsp::TreeNode node = excerpt.node_on(path, token, inner);
  for (std::uint32_t depth = inner; depth-- > outer;) {
    lsp::TreeNode parent = excerpt.node_on(path, token, depth);
    excerpt.add_children(parent, std::move(node));
    node = std::move(parent);
  }
  return lsp::TreeResult{context.open.version, token, std::move(node)};
}

}  // namespace inkling
