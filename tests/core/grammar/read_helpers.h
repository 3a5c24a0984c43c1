// Reads grammars from a line of test code, and shows parts of the model as short texts.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "core/grammar/read_grammar.h"

namespace inkling::grammar_tests {

using Files = std::map<std::string, std::string>;
using Lines = std::vector<std::string>;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

inline ReadFile reader_of(const Files& files) {
  return [files](const std::string& path) {
    const auto found = files.find(path);
    return found == files.end() ? FileContents{.error = "no such file"}
                                : FileContents{found->second};
  };
}

inline ReadResult read(const std::string& text, const Files& files = {},
                       const std::optional<std::string>& start = std::nullopt) {
  return read_grammar({"dir/test.inkling", text}, reader_of(files), start);
}

inline std::string text_at(const GrammarSources& sources, Place place) {
  return sources.files.at(place.file).text.substr(place.range.start, place.range.size());
}

// "error <the text at its place> message => fix"
inline Lines problems(const ReadResult& result) {
  Lines lines;
  for (const GrammarProblem& problem : result.sources.problems) {
    lines.push_back((problem.severity == Severity::kError ? "error <" : "warning <") +
                    text_at(result.sources, problem.place) + "> " + problem.message +
                    (problem.fix ? " => " + *problem.fix : ""));
  }
  return lines;
}

inline Grammar clean(const std::string& text, const Files& files = {}) {
  ReadResult result = read(text, files);
  EXPECT_THAT(problems(result), IsEmpty()) << text;
  return std::move(result.grammar);
}

inline const TokenRule& token(const Grammar& grammar, std::string_view name) {
  const auto found = std::find_if(grammar.tokens.rbegin(), grammar.tokens.rend(),
                                  [&](const TokenRule& rule) { return rule.name == name; });
  if (found == grammar.tokens.rend()) throw std::runtime_error("no token " + std::string(name));
  return *found;
}

inline std::string names(const Grammar& grammar, const std::vector<KindId>& kinds) {
  std::string text;
  for (const KindId kind : kinds) text += (text.empty() ? "" : " ") + grammar.tokens.at(kind).name;
  return text;
}

// The rules of a mode, in the order that breaks ties.
inline std::string competitors(const Grammar& grammar, std::size_t mode = 0) {
  return names(grammar, grammar.modes.at(mode).rules);
}

inline std::string repeated(std::size_t count, std::string_view piece) {
  std::string text;
  for (std::size_t i = 0; i < count; ++i) text += piece;
  return text;
}

}  // namespace inkling::grammar_tests
