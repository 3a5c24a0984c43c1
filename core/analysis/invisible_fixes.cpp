#include "core/analysis/invisible_fixes.h"

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "core/analysis/token_lookup.h"
#include "core/text/invisible.h"
#include "core/text/unicode.h"
#include "core/text/utf8.h"
#include "core/tokenizer/lexicon.h"

namespace inkling {
namespace {

constexpr Offset kLongestMendedToken = 4096;

bool is_between_words(const Text& text, Range range) {
  constexpr auto kReach = static_cast<Offset>(kLongestCharacter);
  const std::string before = text.slice({range.start - std::min(range.start, kReach), range.start});
  const std::string after = text.slice({range.end, std::min(range.end + kReach, text.size())});
  const auto is_word_at = [](const std::string& side, std::size_t at) {
    return word_characters().contains(decode_utf8(side, at).code_point);
  };
  return !before.empty() && !after.empty() && is_word_at(after, 0) &&
         is_word_at(before, previous_character(before, before.size()));
}

// False if there are none.
bool add_fixes_to(const Snapshot& snapshot, Problem& problem) {
  if (problem.range.empty() || problem.range.size() > kLongestMendedToken) return false;
  const std::optional<std::uint32_t> index = token_holding(snapshot.tokens, problem.range.start);
  if (!index) return false;
  const Token token = snapshot.tokens.at(*index);
  const std::string text = snapshot.text.slice(problem.range);
  const std::string shown = replace_invisible(text, "");
  if (token.range() != problem.range || shown == text) return false;
  const Lexicon& lexicon = snapshot.language.lexicon();
  if (token.fault != Fault::kUnknown && !shown.empty() &&
      lexicon.specials().compare(token.mode, shown).length != shown.size()) {
    return false;
  }

  std::vector<std::string> fixes = {shown};
  // A no-break space was meant as a space, and to remove one would join two words, or change
  // the depth of its line.
  if (space_characters().contains(decode_utf8(text).code_point) &&
      lexicon.grammar().modes[token.mode].delimiters.contains(' ')) {
    if (snapshot.language.grammar().layout == Layout::kIndent ||
        is_between_words(snapshot.text,
                         {token.start, token.end - static_cast<Offset>(shown.size())}))
      fixes.clear();
    fixes.insert(fixes.begin(), replace_invisible(text, " "));
  }
  std::erase(problem.fixes, shown);
  problem.fixes.insert(problem.fixes.begin(), fixes.begin(), fixes.end());
  return true;
}

bool is_stranded(const TokenStore& tokens, Range range) {
  const std::optional<std::uint32_t> index = token_holding(tokens, range.start);
  return index && tokens.at(*index).fault == Fault::kStranded;
}

}  // namespace

void add_invisible_fixes(const Snapshot& snapshot, std::vector<Problem>& problems) {
  for (auto problem = problems.begin(); problem != problems.end(); ++problem) {
    if (!add_fixes_to(snapshot, *problem) || problem == problems.begin()) continue;
    const Range before = problem[-1].range;
    if (before.end == problem->range.start && is_stranded(snapshot.tokens, before)) {
      problem = problems.erase(problem - 1);
    }
  }
}

}  // namespace inkling
