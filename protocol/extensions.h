// The messages that Inkling adds to LSP. They are public: see docs/reference/protocol.md.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "protocol/lsp.h"

namespace inkling::lsp {

struct CaretParams : DocumentParams {
  std::optional<std::int64_t> version;
  std::optional<Position> position;
};

struct LiveHint {
  Range range;
  std::string label;
  std::vector<std::string> candidates;
};

struct HintParams {
  std::string uri;
  std::int64_t version = 0;
  std::optional<LiveHint> hint;
};

struct TextPair {
  std::string open;
  std::string close;
};

struct LanguageSettings {
  std::string line_comment;
  std::optional<TextPair> block_comment;
  std::vector<TextPair> brackets;
  std::vector<std::string> quotes;
  std::vector<std::string> block_openers;
};

struct LanguageInfo {
  std::string name;
  std::string grammar;
  std::vector<std::string> files;
  std::optional<LanguageSettings> editor;
};

struct DocumentLanguage {
  std::string uri;
  std::optional<std::string> grammar;
  // It is read as Markdown, and a fence in it has named a language.
  bool fences = false;
};

struct LanguagesParams {
  std::vector<LanguageInfo> languages;
  std::vector<DocumentLanguage> documents;
};

struct SetLanguageParams : DocumentParams {
  std::optional<std::string> language;
};

struct TypingParams : PositionParams {
  std::vector<Position> openers;
  std::vector<std::uint32_t> lines;
  std::string indent;
};

struct TypingResult {
  std::int64_t version = 0;
  std::vector<bool> still_open;
  std::vector<std::optional<std::string>> margins;
};

struct InspectResult {
  std::string language;
  Range range;
  std::string kind;
  std::string text;
  std::string token_class;
  std::string mode;
  bool partial = false;
  bool trivia = false;
  std::vector<std::string> candidates;
  std::optional<std::string> error;
};

struct TokenRuleResult {
  std::string kind;
  Range range;
  std::string fate;
  std::string reason;
};

struct OpenRule {
  std::string rule;
  Range range;
};

struct ExplainResult {
  std::string text;
  std::optional<InspectResult> token;
  std::vector<TokenRuleResult> token_rules;
  std::vector<std::string> modes;
  std::vector<OpenRule> rules;
  std::optional<std::vector<std::string>> instead;
  std::optional<std::vector<std::string>> next;
};

struct ListedToken {
  Range range;
  std::string kind;
  std::string text;
  std::string token_class;
  std::string mode;
  bool trivia = false;
  std::optional<std::string> error;
};

struct TokensResult {
  std::int64_t version = 0;
  std::uint32_t first = 0;
  std::uint32_t total = 0;
  std::vector<ListedToken> tokens;
};

// Without a position, it asks for the node at `depth` that holds `token`.
struct TreeParams : DocumentParams {
  std::optional<Position> position;
  std::uint32_t token = 0;
  std::uint32_t depth = 0;
};

struct TreeNode {
  std::string name;
  Range range;
  std::uint32_t depth = 0;
  std::uint32_t first_token = 0;
  std::uint32_t end_token = 0;
  // Only a token has one.
  std::optional<std::string> text;
  std::vector<TreeNode> children;
};

struct TreeResult {
  std::int64_t version = 0;
  std::uint32_t token = 0;
  TreeNode node;
};

struct DiagramsParams : PositionParams {
  std::uint32_t width = 800;
};

struct RuleDiagram {
  std::string name;
  Range range;
  std::optional<std::string> svg;
};

struct DiagramsResult {
  std::int64_t version = 0;
  bool has_errors = false;
  std::size_t current = 0;
  std::vector<RuleDiagram> rules;
};

}  // namespace inkling::lsp
