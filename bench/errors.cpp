// How well errors lead to their cause. make_mistakes.py lists edits that each put one mistake into
// a valid file. Inkling and tree-sitter read the results, and one function judges both.
#include <algorithm>
#include <cstddef>
#include <filesystem>
#include <functional>
#include <iostream>
#include <map>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

#include "bench/inputs.h"
#include "bench/process.h"
#include "bench/report.h"
#include "bench/sections.h"
#include "core/analysis/outline.h"
#include "core/analysis/problems.h"
#include "core/document/document.h"

namespace inkling::bench {
namespace {

struct MeasuredLanguage {
  const char* name;
  const char* title;
};
constexpr MeasuredLanguage kMeasuredLanguages[] = {
    {"zig", "Zig"}, {"python", "Python"}, {"json", "JSON"}};

struct Mistake {
  std::string kind;
  std::string path;
  Range range;
  // Where the opener that it leaves unclosed starts, or else `range.start`.
  Offset opener = 0;
  std::string text;

  std::string made_in(std::string valid) const {
    return valid.replace(range.start, range.size(), text);
  }
  // Where a byte outside `range` is after the edit.
  Offset moved(Offset offset) const {
    return offset < range.end ? offset : offset - range.size() + static_cast<Offset>(text.size());
  }
};

std::vector<Mistake> mistakes_in(const std::string& language) {
  std::istringstream list(read_input("mistakes_" + language + ".tsv"));
  std::vector<Mistake> mistakes;
  for (Mistake next; std::getline(list, next.kind, '\t');) {
    std::getline(list, next.path, '\t') >> next.range.start >> next.range.end >> next.opener;
    std::getline(list.ignore(), next.text);
    mistakes.push_back(next);
  }
  return mistakes;
}

// What a tool makes of a text.
struct Findings {
  std::vector<Problem> errors;
  std::vector<OutlineEntry> symbols;
};
using Tool = std::function<Findings(const std::string& text)>;

Tool inkling_for(const std::string& name) {
  return [language = load(in_project("grammars/" + name + ".inkling"))](const std::string& text) {
    Document document(text, language);
    document.advance(Deadline::never());
    const Snapshot snapshot = *document.snapshot();
    return Findings{find_problems(snapshot), find_outline(snapshot)};
  };
}

Tool tree_sitter_for(const std::string& name) {
  return [name](const std::string& text) {
    const std::vector<double> numbers =
        run({"./tree_sitter", "read", name, write_input("mistaken.txt", text)});
    Findings findings;
    for (std::size_t row = 0; row < numbers.size(); row += 4) {
      const auto column = [&](std::size_t index) {
        return static_cast<Offset>(numbers.at(row + index));
      };
      const Range range{column(0), column(1)};
      if (numbers.at(row + 3) < 0) {
        findings.errors.push_back({.range = range});
      } else {
        findings.symbols.push_back(
            {.range = range, .name_range = {column(2), column(2)}, .depth = column(3)});
      }
    }
    return findings;
  };
}

std::size_t line_at(const std::string& text, Offset offset) {
  return 1 + std::count(text.begin(), text.begin() + offset, '\n');
}

struct Score {
  std::size_t mistakes = 0;
  std::size_t with_one_error = 0;
  // The first error, or its related place, starts on the line of the mistake or of the opener.
  std::size_t at_the_cause = 0;
  // Top-level symbols that the edit does not touch, and what became of them.
  std::size_t symbols = 0;
  std::size_t symbols_kept = 0;
  std::size_t symbols_on_top = 0;

  void add(const Score& other) {
    mistakes += other.mistakes;
    with_one_error += other.with_one_error;
    at_the_cause += other.at_the_cause;
    symbols += other.symbols;
    symbols_kept += other.symbols_kept;
    symbols_on_top += other.symbols_on_top;
  }
};

struct Trial {
  const Mistake& mistake;
  std::string text;
  Findings findings;

  Score score(const Findings& before) const {
    Score score{.mistakes = 1};
    if (findings.errors.size() == 1) ++score.with_one_error;
    if (!findings.errors.empty() && leads_to_cause(findings.errors.front())) ++score.at_the_cause;
    for (const OutlineEntry& symbol : before.symbols) {
      const bool is_damaged =
          symbol.range.start <= mistake.range.end && mistake.range.start <= symbol.range.end;
      if (symbol.depth > 0 || is_damaged) continue;
      ++score.symbols;
      const auto kept =
          std::ranges::find(findings.symbols, mistake.moved(symbol.name_range.start),
                            [](const OutlineEntry& entry) { return entry.name_range.start; });
      if (kept == findings.symbols.end()) continue;
      ++score.symbols_kept;
      if (kept->depth == 0) ++score.symbols_on_top;
    }
    return score;
  }

  bool leads_to_cause(const Problem& error) const {
    return is_at_cause(error.range) || (error.related && is_at_cause(error.related->range));
  }

  bool is_at_cause(Range range) const {
    const std::size_t line = line_at(text, range.start);
    return line == line_at(text, mistake.range.start) || line == line_at(text, mistake.opener);
  }
};

// The tool's score on all the mistakes. `look` sees each trial.
Score try_mistakes(const std::vector<Mistake>& mistakes, const Tool& tool,
                   const std::function<void(const Trial&, const Score&)>& look = nullptr) {
  std::map<std::string, Findings> of_valid_files;
  Score total;
  for (const Mistake& mistake : mistakes) {
    const std::string valid = read_input(mistake.path);
    const auto [before, is_new] = of_valid_files.try_emplace(mistake.path);
    if (is_new) before->second = tool(valid);
    if (!before->second.errors.empty()) throw std::runtime_error("false error in " + mistake.path);
    const std::string text = mistake.made_in(valid);
    const Trial trial{mistake, text, tool(text)};
    const Score score = trial.score(before->second);
    if (look) look(trial, score);
    total.add(score);
  }
  return total;
}

// Also saves the text with the mistake, so that it can be opened.
void print_miss(const Trial& trial, const Score& score, std::size_t number) {
  constexpr std::size_t kErrorsShown = 4;
  const Mistake& mistake = trial.mistake;
  const std::string& text = trial.text;
  const Offset at = mistake.range.start;
  const std::size_t line_start = at == 0 ? 0 : text.rfind('\n', at - 1) + 1;
  const std::size_t rest = at + mistake.text.size();
  const std::string copy =
      "missed/" + std::to_string(number) + std::filesystem::path(mistake.path).extension().string();
  std::cout << mistake.path << ':' << line_at(text, at) << ": " << mistake.kind << ", "
            << trial.findings.errors.size() << " errors"
            << (score.at_the_cause == 0 ? ", not at the cause" : "") << ", symbols lost "
            << score.symbols - score.symbols_kept << ", nested "
            << score.symbols_kept - score.symbols_on_top << ", opener on line "
            << line_at(text, mistake.opener) << ", saved as " << write_input(copy, text) << "\n  | "
            << text.substr(line_start, at - line_start) << "«"
            << read_input(mistake.path).substr(at, mistake.range.size()) << "→" << mistake.text
            << "»" << text.substr(rest, text.find('\n', rest) - rest) << '\n';
  for (std::size_t i = 0; i < std::min(kErrorsShown, trial.findings.errors.size()); ++i) {
    const Problem& error = trial.findings.errors[i];
    std::cout << "  " << line_at(text, error.range.start) << ": " << error.message;
    if (error.related) std::cout << " (see " << line_at(text, error.related->range.start) << ')';
    std::cout << '\n';
  }
}

std::string table_row(const std::string& title, const Score& score) {
  return "| " + title + " | " + share(score.with_one_error, score.mistakes).text + " | " +
         share(score.at_the_cause, score.mistakes).text + " | " +
         share(score.symbols_kept, score.symbols).text + " | " +
         share(score.symbols_on_top, score.symbols).text + " |\n";
}

}  // namespace

void compare_errors() {
  for (const auto [name, title] : kMeasuredLanguages) {
    const std::vector<Mistake> mistakes = mistakes_in(name);
    const Score ours = try_mistakes(mistakes, inkling_for(name));
    const Score theirs = try_mistakes(mistakes, tree_sitter_for(name));
    const auto print = [&, language = std::string(title)](const char* figure,
                                                          std::size_t Score::* part,
                                                          std::size_t Score::* all) {
      print_row("A mistake in " + language + ": " + figure, share(ours.*part, ours.*all),
                share(theirs.*part, theirs.*all).of("tree-sitter"));
    };
    print("exactly one error", &Score::with_one_error, &Score::mistakes);
    print("the error is at the cause", &Score::at_the_cause, &Score::mistakes);
    print("other top-level symbols stay in the outline", &Score::symbols_kept, &Score::symbols);
  }
}

void list_missed_mistakes(const std::vector<std::string>& only) {
  const auto is_wanted = [&](std::size_t index, const std::string& word) {
    return index >= only.size() || only[index] == word;
  };
  std::filesystem::create_directory("missed");
  std::string table =
      "| Mistakes | One error | At the cause | Symbols kept | Still on top |\n"
      "|---|---|---|---|---|\n";
  for (const auto [name, title] : kMeasuredLanguages) {
    if (!is_wanted(0, name)) continue;
    std::vector<Mistake> mistakes = mistakes_in(name);
    std::erase_if(mistakes, [&](const Mistake& mistake) { return !is_wanted(1, mistake.kind); });
    std::map<std::string, Score> by_kind;
    const Score total =
        try_mistakes(mistakes, inkling_for(name), [&](const Trial& trial, const Score& score) {
          by_kind[trial.mistake.kind].add(score);
          if (score.with_one_error == 0 || score.at_the_cause == 0 ||
              score.symbols_on_top < score.symbols) {
            print_miss(trial, score, &trial.mistake - mistakes.data());
          }
        });
    for (const auto& [kind, score] : by_kind) table += table_row(title + (", " + kind), score);
    table += table_row(title + std::string(", all"), total);
  }
  std::cout << '\n' << table;
}

}  // namespace inkling::bench
