// Loads .g4 files from memory, and shows what they make of a text as one line.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "core/analysis/highlights.h"
#include "core/analysis/problems.h"
#include "core/document/document.h"
#include "core/language/language.h"
#include "core/parser/parser.h"
#include "tests/support/document_oracle.h"
#include "tests/support/documents.h"

namespace inkling {

class Loaded {
 public:
  // The first file is the one that is asked for.
  explicit Loaded(const std::vector<SourceFile>& files)
      : result_(load_language(files.front(), [&](const std::string& path) {
          const auto found = std::ranges::find(files, path, &SourceFile::path);
          return found == files.end() ? FileContents{.error = "no such file"}
                                      : FileContents{found->text};
        })) {}

  const LoadResult& result() const { return result_; }

  const std::shared_ptr<const Language>& language() const {
    if (!result_.language) throw std::runtime_error("the grammar has errors: " + problems());
    return result_.language;
  }
  const Grammar& grammar() const { return language()->grammar(); }

  // A line for each: error at `text`: message
  std::string problems() const {
    std::string shown;
    for (const GrammarProblem& problem : result_.sources.problems) {
      const Range range = problem.place.range;
      shown += shown.empty() ? "" : "\n";
      shown += problem.severity == Severity::kError ? "error at `" : "warning at `";
      shown += result_.sources.files[problem.place.file].text.substr(range.start, range.size());
      shown += "`: " + problem.message;
    }
    return shown;
  }

  // KIND(text) for each token, after ~ for trivia and ! for an invalid one.
  std::string tokens(std::string_view text) const {
    Document document = open(text);
    std::string shown;
    for (const Token& token : documents::all_tokens(*document.snapshot())) {
      shown += shown.empty() ? "" : " ";
      shown += !token.is_valid() ? "!" : token.trivia ? "~" : "";
      shown += grammar().tokens[token.kind].name + "(" + document.text().slice(token.range()) + ")";
    }
    return shown;
  }

  // text:class for each coloured token.
  std::string colours(std::string_view text) const {
    Document document = open(text);
    std::string shown;
    for (const Highlight& highlight :
         find_highlights(*document.snapshot(), {0, document.text().size()})) {
      shown += shown.empty() ? "" : " ";
      shown += document.text().slice(highlight.range) + ":" + class_name(highlight.token_class);
    }
    return shown;
  }

  // (rule text (rule ...)), or the first error.
  std::string tree(std::string_view text) const {
    Document document = open(text);
    const std::vector<Problem> errors = find_problems(*document.snapshot());
    if (!errors.empty()) return "error: " + errors.front().message;
    std::vector<Token> tokens = documents::all_tokens(*document.snapshot());
    std::erase_if(tokens, [](const Token& token) { return token.trivia; });

    std::string shown;
    std::vector<Offset> open_ends;
    Offset next = 0;
    const auto show_until = [&](Offset end) {
      while (next < end) shown += " " + document.text().slice(tokens[next++].range());
    };
    const auto close_down_to = [&](std::size_t depth) {
      for (; open_ends.size() > depth; open_ends.pop_back()) {
        show_until(open_ends.back());
        shown += ")";
      }
    };
    for (const SyntaxNode& node : document.snapshot()->parser->tree().nodes()) {
      close_down_to(node.depth);
      show_until(node.tokens.start);
      shown += (node.depth == 0 ? "(" : " (") + grammar().rules[node.rule].name;
      open_ends.push_back(node.tokens.end);
    }
    close_down_to(0);
    return shown;
  }

  Document open(std::string_view text) const {
    return documents::open(language(), std::string(text));
  }

 private:
  LoadResult result_;
};

inline Loaded combined(const std::string& rules) {
  return Loaded({SourceFile{"T.g4", "grammar T;\n" + rules}});
}

inline Loaded lexer(const std::string& rules) {
  return Loaded({SourceFile{"T.g4", "lexer grammar T;\n" + rules}});
}

}  // namespace inkling
