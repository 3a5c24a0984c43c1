// Languages and documents from a line of test code. In a text, `▸` is the caret.
#pragma once

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <memory>
#include <sstream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "core/document/document.h"
#include "core/language/language.h"

namespace inkling::documents {

using LanguagePtr = std::shared_ptr<const Language>;

inline std::string contents_of(const std::string& path) {
  return (std::ostringstream() << std::ifstream(path, std::ios::binary).rdbuf()).str();
}

inline FileContents read_from_source(std::string path) {
  if (path.starts_with(kBundledFolder)) {
    path.replace(0, kBundledFolder.size(), INKLING_SOURCE_DIR "/grammars/");
  }
  if (!std::ifstream(path).is_open()) return {.error = "no such file"};
  return {contents_of(path)};
}

inline LanguagePtr language_of(const std::string& grammar, const std::string& path = "t.inkling") {
  const LoadResult result = load_language({path, grammar}, read_from_source);
  if (result.language) return result.language;
  std::string messages = path;
  for (const GrammarProblem& problem : result.sources.problems) messages += '\n' + problem.message;
  throw std::runtime_error(messages);
}

inline LanguagePtr bundled(const std::string& name) {
  const std::string path = INKLING_SOURCE_DIR "/grammars/" + name + ".inkling";
  return language_of(contents_of(path), path);
}

// A current document. Its caret is at `▸`; without one, it has just been opened.
inline Document open(const LanguagePtr& language, std::string text) {
  constexpr std::string_view kCaret = "▸";
  const std::size_t caret = text.find(kCaret);
  if (caret != std::string::npos) text.erase(caret, kCaret.size());
  Document document(text, language);
  if (caret != std::string::npos) {
    document.edit({static_cast<Offset>(caret), static_cast<Offset>(caret)}, "");
  }
  document.advance(Deadline::never());
  return document;
}

inline std::string times(std::size_t count, std::string_view piece) {
  std::string text;
  for (std::size_t i = 0; i < count; ++i) text += piece;
  return text;
}

struct Sample {
  LanguagePtr language;
  std::string text;
};

// Every bundled and example grammar, each with the start of a file that it serves.
inline std::vector<Sample> shipped_samples() {
  constexpr std::size_t kLongestSample = 3000;
  std::vector<std::string> paths;
  for (const char* folder : {INKLING_SOURCE_DIR "/examples", INKLING_SOURCE_DIR "/grammars"}) {
    for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
      paths.push_back(entry.path().generic_string());
    }
  }
  std::ranges::sort(paths);
  std::vector<Sample> samples;
  for (const std::string& path : paths) {
    if (!path.ends_with(".inkling") || path.find("/grammars/hosts/") != std::string::npos) continue;
    const LanguagePtr language = language_of(contents_of(path), path);
    const std::string ending = language->grammar().file_patterns.front().substr(1);
    const auto served = std::ranges::find_if(
        paths, [&](const std::string& other) { return other.ends_with(ending); });
    if (served == paths.end()) throw std::runtime_error(path + " has no sample");
    samples.push_back({language, contents_of(*served).substr(0, kLongestSample)});
  }
  return samples;
}

}  // namespace inkling::documents
