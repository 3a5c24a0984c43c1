// Shows what a language makes of a text as one short line.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <initializer_list>
#include <string>
#include <utility>
#include <vector>

#include "core/analysis/highlights.h"
#include "core/analysis/outline.h"
#include "core/analysis/problems.h"
#include "tests/support/documents.h"

namespace inkling::documents {

using Rows = std::initializer_list<std::pair<std::string, std::string>>;

// A token is KIND<text>, or only its kind if it is a special or layout. An invalid one is !<text>.
inline std::string render_tokens(const LanguagePtr& language, const std::string& text) {
  Chain chain = language->make_chain();
  chain.push(text, true);
  std::string line;
  for (Batch batch; chain.pull(batch);) {
    for (const Token& token : batch.tokens()) {
      const TokenRule& rule = language->grammar().tokens[token.kind];
      line += (line.empty() ? "" : " ") + (token.is_valid() ? rule.name : "!");
      if (token.is_valid() && (rule.special || token.kind < kFirstDeclaredKind)) continue;
      line += "<" + text.substr(batch.start + token.start, token.range().size()) + ">";
    }
  }
  return line;
}

inline void expect_tokens(const LanguagePtr& language, Rows rows) {
  for (const auto& [text, tokens] : rows) EXPECT_EQ(render_tokens(language, text), tokens) << text;
}

// Each is "<text> message".
inline std::vector<std::string> render_problems(const LanguagePtr& language,
                                                const std::string& text) {
  std::vector<std::string> lines;
  Document document = open(language, text);
  for (const Problem& problem : find_problems(*document.snapshot())) {
    lines.push_back("<" + text.substr(problem.range.start, problem.range.size()) + "> " +
                    problem.message);
  }
  return lines;
}

// "text:class", for all but keywords and operators.
inline std::string render_classes(const LanguagePtr& language, const std::string& text) {
  std::string line;
  Document document = open(language, text);
  for (auto [range, token_class] :
       find_highlights(*document.snapshot(), {0, document.text().size()})) {
    if (token_class.type == ClassType::kKeyword || token_class.type == ClassType::kOperator)
      continue;
    line += (line.empty() ? "" : " ") + text.substr(range.start, range.size()) + ":" +
            class_name({token_class.type});
  }
  return line;
}

// A dot for each level, then the name.
inline std::string render_outline(const LanguagePtr& language, const std::string& text) {
  std::string line;
  Document document = open(language, text);
  for (const OutlineEntry& entry : find_outline(*document.snapshot())) {
    line += (line.empty() ? "" : " ") + std::string(entry.depth, '.') + entry.name;
  }
  return line;
}

}  // namespace inkling::documents
