// The five promises, over every shipped grammar and its sample, with the gaps rewritten at random.
// The oracle knows nothing of the formatter: it compares tokens, trees and bytes.
#include <gtest/gtest.h>

#include <algorithm>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <random>
#include <sstream>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "core/parser/parser.h"
#include "core/text/utf8.h"
#include "tests/core/format/formatted.h"

namespace inkling::documents {
namespace {

constexpr int kRoundsPerSample = 12;
constexpr std::size_t kSampleBytes = 1500;

struct Reading {
  std::vector<Token> tokens;
  // The text of a layout token is whitespace, and is left out.
  std::vector<std::tuple<KindId, ModeId, std::string>> spelled;
  std::vector<SyntaxNode> nodes;
  bool is_valid = true;
};

Reading reading_of(const LanguagePtr& language, const std::string& text) {
  Document document(text, language);
  document.advance(Deadline::never());
  const Snapshot snapshot = *document.snapshot();
  Reading reading{.is_valid = snapshot.tokens.fault_count() == 0};
  snapshot.tokens.read(0, snapshot.tokens.size(), reading.tokens);
  for (const Token& token : reading.tokens) {
    const bool is_layout = is_layout_kind(token.kind);
    reading.spelled.emplace_back(token.kind, is_layout ? 0 : token.mode,
                                 is_layout ? "" : text.substr(token.start, token.range().size()));
  }
  if (snapshot.parser == nullptr) return reading;
  reading.nodes = snapshot.parser->tree().nodes();
  reading.is_valid = reading.is_valid && snapshot.parser->tree().errors(1).total == 0;
  return reading;
}

std::string without_whitespace(std::string text) {
  std::erase_if(text, [](char byte) { return byte == ' ' || byte == '\t' || is_line_end(byte); });
  return text;
}

std::string with_crlf(std::string_view text) {
  std::string result;
  for (const char byte : text) result += byte == '\n' ? "\r\n" : std::string(1, byte);
  return result;
}

// Each sample whole, or its longest start of whole lines that is valid.
std::vector<Sample> valid_samples() {
  std::vector<Sample> samples = shipped_samples();
  for (Sample& sample : samples) {
    sample.text.resize(std::min(sample.text.size(), kSampleBytes));
    while (!reading_of(sample.language, sample.text).is_valid && !sample.text.empty()) {
      sample.text.pop_back();
      sample.text.resize(sample.text.find_last_of('\n') + 1);
    }
  }
  return samples;
}

class Scrambler {
 public:
  Scrambler(const Sample& sample, std::uint32_t seed)
      : language_(sample.language), editor_(language_->grammar().editor), random_(seed) {}

  // Tries to rewrite each gap. Where lines or spaces count, most of that breaks the text, so each
  // stretch is kept only if the text stays valid.
  std::string scramble(std::string text, bool has_comment_in_every_gap) {
    constexpr std::size_t kStretches = 12;
    const std::vector<Token> tokens = reading_of(language_, text).tokens;
    const std::size_t stretch = tokens.size() / kStretches + 1;
    for (std::size_t end = tokens.size(); end > 1; end -= std::min(end, stretch)) {
      for (const bool keeps_lines : {false, true}) {
        std::string tried = text;
        for (std::size_t at = end - 1; at > 0 && at + stretch >= end; --at) {
          const Range gap{tokens[at - 1].end, tokens[at].start};
          const std::string old = text.substr(gap.start, gap.size());
          const bool is_edge = is_layout_kind(tokens[at - 1].kind) || old.find('\n') != old.npos;
          if (!without_whitespace(old).empty() || (keeps_lines && is_edge)) continue;
          tried.replace(gap.start, gap.size(), new_gap(old, keeps_lines, has_comment_in_every_gap));
        }
        if (!reading_of(language_, tried).is_valid) continue;
        text = tried;
        break;
      }
    }
    return text;
  }

  std::size_t below(std::size_t count) { return random_() % count; }

 private:
  std::string blanks() { return std::string(below(4), ' ') + (below(6) == 0 ? "\t" : ""); }

  std::string new_gap(const std::string& old, bool keeps_lines, bool has_comment) {
    std::string gap = old.find('\n') == old.npos && below(3) > 0 ? old : blanks();
    if (old.find('\n') != old.npos || (!keeps_lines && below(12) == 0)) {
      gap += std::string(1 + below(2) * below(4), '\n') + blanks() + blanks();
    }
    if (has_comment || below(15) == 0) {
      if (!editor_.block_comment_open.empty() && (keeps_lines || below(2) == 0)) {
        gap += ' ' + editor_.block_comment_open + " é " + editor_.block_comment_close + blanks();
      } else if (!editor_.line_comment.empty() && !keeps_lines) {
        gap += ' ' + editor_.line_comment + " note\n" + blanks();
      }
    }
    return gap.empty() ? old : gap;
  }

  const LanguagePtr language_;
  const EditorSettings& editor_;
  std::mt19937 random_;
};

// The comments that stand on the line of the token before them.
std::vector<std::size_t> comment_places(const std::string& text, const Reading& reading) {
  std::vector<std::size_t> places;
  for (std::size_t at = 1; at < reading.tokens.size(); ++at) {
    if (!reading.tokens[at].trivia) continue;
    const Offset start = reading.tokens[at - 1].start;
    const std::string before = text.substr(start, reading.tokens[at].start - start);
    if (before.find('\n') == before.npos) places.push_back(at);
  }
  return places;
}

void expect_promises(const LanguagePtr& language, const std::string& text,
                     const FormatOptions& options) {
  SCOPED_TRACE(text);
  const FormatResult result = format_result(language, text, options);
  const Reading before = reading_of(language, text);
  if (before.is_valid) {
    ASSERT_EQ(result.refusal.value_or(FormatRefusal()).reason, "");
  }
  EXPECT_EQ(result.first_error.has_value(), !before.is_valid);
  Offset reached = 0;
  for (const FormatEdit& edit : result.edits) {
    EXPECT_GE(edit.range.start, reached);
    reached = edit.range.end;
    EXPECT_EQ(without_whitespace(text.substr(edit.range.start, edit.range.size()) + edit.text), "");
  }
  const std::string output = apply_edits(text, result.edits);
  const Reading after = reading_of(language, output);
  ASSERT_EQ(before.spelled, after.spelled) << output;
  if (before.is_valid) {
    EXPECT_TRUE(before.nodes == after.nodes) << output;
  }
  if (!options.range) {
    EXPECT_EQ(apply_edits(output, format_result(language, output, options).edits), output);
  }
  EXPECT_EQ(comment_places(text, before), comment_places(output, after)) << output;
  EXPECT_EQ(output.starts_with(kByteOrderMark), text.starts_with(kByteOrderMark));
  const bool is_crlf = text.find('\r') != text.npos;
  EXPECT_EQ(std::ranges::count(output, '\r'), is_crlf ? std::ranges::count(output, '\n') : 0);
}

TEST(FormatPromises, HoldWhateverTheGapsAre) {
  for (const Sample& sample : valid_samples()) {
    SCOPED_TRACE(sample.language->grammar().name);
    ASSERT_FALSE(sample.text.empty());
    for (std::uint32_t seed = 0; seed < kRoundsPerSample && !HasFailure(); ++seed) {
      Scrambler scrambler(sample, seed);
      std::string text = scrambler.scramble(sample.text, seed % 4 == 0);
      if (seed % 5 == 0) text.resize(text.find_last_not_of('\n') + 1);
      if (seed % 2 == 0) text = with_crlf(text);
      if (seed % 3 == 0) text.insert(0, kByteOrderMark);
      FormatOptions options;
      if (seed % 3 > 0) options.indentation = Indentation{seed % 5 + 1, seed % 3 == 2};
      expect_promises(sample.language, text, options);

      const auto start = static_cast<Offset>(scrambler.below(text.size()));
      options.range = Range{start, start + static_cast<Offset>(scrambler.below(200))};
      expect_promises(sample.language, text, options);
      const std::size_t first = start == 0 ? 0 : text.find_last_of("\r\n", start - 1) + 1;
      for (const FormatEdit& edit : format_result(sample.language, text, options).edits) {
        EXPECT_GE(edit.range.start + 2, first);
        EXPECT_LE(edit.range.end, text.find('\n', options.range->end));
      }
    }
  }
}

TEST(FormatPromises, TheLineOfAMistakeStays) {
  for (const Sample& sample : valid_samples()) {
    SCOPED_TRACE(sample.language->grammar().name);
    for (std::uint32_t seed = 0; seed < kRoundsPerSample && !HasFailure(); ++seed) {
      Scrambler scrambler(sample, seed);
      std::string text = seed % 2 == 0 ? sample.text : scrambler.scramble(sample.text, false);
      const std::vector<Token> tokens = reading_of(sample.language, text).tokens;
      const Token lost = tokens[scrambler.below(tokens.size())];
      text.replace(lost.start, lost.range().size(), seed % 3 == 0 ? "  )  " : "  ");
      expect_promises(sample.language, text, {});

      const FormatResult result = format_result(sample.language, text);
      if (!result.first_error || *result.first_error >= text.size()) continue;
      const std::size_t start = text.find_last_of('\n', *result.first_error) + 1;
      const std::string line = text.substr(start, text.find('\n', start) - start);
      // A token that is missing at the end of a line is noticed on the next.
      if (text.find_first_not_of(" \t", start) >= *result.first_error) continue;
      EXPECT_NE(apply_edits(text, result.edits).find(line), text.npos) << line << "\nin\n" << text;
    }
  }
}

// Where no mark says otherwise, the lines are the author's.
TEST(FormatPromises, TheAuthorsLinesStay) {
  for (const Sample& sample : valid_samples()) {
    const std::string& name = sample.language->grammar().name;
    if (name != "lua" && name != "zig" && name != "python" && name != "inkling") continue;
    const auto lines_of = [](const std::string& text) {
      std::vector<std::string> lines;
      std::istringstream stream(text);
      for (std::string line; std::getline(stream, line);) lines.push_back(without_whitespace(line));
      std::erase(lines, "");
      return lines;
    };
    const std::string text = Scrambler(sample, 1).scramble(sample.text, false);
    EXPECT_EQ(lines_of(formatted(sample.language, text)), lines_of(text)) << name;
  }
}

TEST(FormatPromises, SlicesChangeNothing) {
  const LanguagePtr language = bundled("json");
  const std::string text = '[' + times(2000, R"({"a":[1 ,2]},)") + "1]";
  Document document = open(language, text);
  const Sliced<FormatResult> job = format_in_slices(*document.snapshot());
  int slices = 1;
  std::optional<FormatResult> result;
  while (!(result = job(Deadline::after({})))) ++slices;
  EXPECT_GT(slices, 100);
  EXPECT_TRUE(result == format_result(language, text));
}

// This is the check that the project's own grammars are formatted.
TEST(FormatPromises, WhatIsShippedIsFormatted) {
  const LanguagePtr inkling = bundled("inkling");
  std::size_t count = 0;
  for (const char* folder : {"/grammars", "/examples", "/bench", "/core"}) {
    for (const auto& entry :
         std::filesystem::recursive_directory_iterator(INKLING_SOURCE_DIR + std::string(folder))) {
      if (entry.path().extension() != ".inkling") continue;
      const std::string text = contents_of(entry.path().string());
      EXPECT_EQ(formatted(inkling, text), text) << "run: inkling format " << entry.path();
      ++count;
    }
  }
  EXPECT_GT(count, 40);
}

}  // namespace
}  // namespace inkling::documents
