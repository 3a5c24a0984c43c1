// The text of a corpus file, which holds test cases:
//
//   %grammar ../sums.inkling
//
//   === A sum
//   1 + 2
//   --- tree
//   (sum "1" "+" "2")
//
// It is kept line for line, so that writing it back changes only the expectations that were set.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace inkling::cli {

inline constexpr std::string_view kCorpusExtension = ".corpus";

enum class Aspect : std::uint8_t { kTree, kErrors, kFormat, kTokens, kColours, kOutline };

std::string_view name_of(Aspect aspect);

struct Expectation {
  Aspect aspect = Aspect::kTree;
  // Each line ends in LF, and the last is not blank.
  std::string text;
  // Counted from 0: that of its `---`, and the one after its text.
  std::size_t first_line = 0;
  std::size_t end_line = 0;
};

struct CorpusCase {
  std::string name;
  std::string input;
  std::vector<Expectation> expectations;
  // Counted from 0: that of its `===`, and the one after its last text.
  std::size_t first_line = 0;
  std::size_t end_line = 0;
};

class CorpusFile {
 public:
  // It throws a `Refusal` that names the place of a mistake.
  CorpusFile(std::string name, std::string_view text);

  const std::optional<std::string>& grammar() const { return grammar_; }
  const std::optional<std::string>& start_rule() const { return start_rule_; }
  const std::vector<CorpusCase>& cases() const { return cases_; }

  // The text with these in the place of its lines. They are in order, and one that covers no line
  // is new.
  std::string with(const std::vector<Expectation>& changed) const;

 private:
  void read_setting(std::size_t line);
  void refuse_tight_fences(std::size_t first, std::size_t last, bool is_document) const;
  CorpusCase read_case(std::size_t& line) const;
  std::string read_block(std::size_t& line, std::size_t& end) const;
  std::optional<std::string_view> after_fence(std::string_view line, char mark) const;
  [[noreturn]] void refuse(std::size_t line, const std::string& reason) const;

  std::string name_;
  std::string byte_order_mark_;
  std::string line_end_ = "\n";
  std::vector<std::string> lines_;
  // How many `=` start a case, and how many `-` an expectation.
  std::size_t fence_ = 0;
  std::optional<std::string> grammar_;
  std::optional<std::string> start_rule_;
  std::vector<CorpusCase> cases_;
};

// As an expectation holds it: with LF, and no blank lines at the end.
std::string as_block(std::string_view text);
std::vector<std::string> lines_of(std::string_view text);

}  // namespace inkling::cli
