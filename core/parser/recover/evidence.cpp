#include "core/parser/recover/evidence.h"

#include <string>
#include <utility>

namespace inkling {

void Evidence::reach_back(std::uint32_t first) {
  earlier_cues_.resize(window_start_ - std::min(first, window_start_));
  window_.read(first, earlier_cues_);
}

void Evidence::note_text(std::uint32_t first, std::uint32_t last) {
  text_start_ = std::min(text_start_, first);
  text_end_ = std::max(text_end_, last);
}

std::vector<Margin> Evidence::margins(std::uint32_t first, std::uint32_t last) {
  note_text(first, last);
  std::vector<Margin> margins(last - first, 0);
  window_.source().read_margins(first, std::span(margins).first(std::min(last, size_) - first));
  for (std::uint32_t token = first; token < last; ++token) {
    if (margins[token - first] != kMidLine) clues_.push_back({token, margins[token - first]});
  }
  return margins;
}

std::vector<NearKeyword> Evidence::near_keywords(const SyntaxTables& tables, std::uint32_t first,
                                                 std::uint32_t last) {
  constexpr std::size_t kShortWord = 2;
  last = std::min(last, size_);
  if (first >= last || tables.keywords().all().empty()) return {};
  note_text(first, last);
  std::vector<std::string> words(last - first);
  window_.source().read_words(first, words);
  std::vector<NearKeyword> near;
  for (std::uint32_t token = last; token-- > first;) {
    if (tables.grammar().tokens[kind(token)].special) continue;
    const std::string& word = words[token - first];
    for (const KindId keyword : tables.keywords().near(word)) {
      near.push_back({token, keyword, word.size() <= kShortWord});
      clues_.push_back({.token = token, .is_near_keyword = true});
    }
  }
  return near;
}

std::vector<Clue> Evidence::take_clues() {
  // Of those for one token, one that is near a keyword is kept: any edit there outdates it.
  std::ranges::sort(clues_, {},
                    [](Clue clue) { return std::pair(clue.token, !clue.is_near_keyword); });
  clues_.erase(std::ranges::unique(clues_, {}, &Clue::token).begin(), clues_.end());
  return std::move(clues_);
}

Clue read_clue(const SyntaxTables& tables, const KindSource& source, std::uint32_t token) {
  Clue clue{token};
  KindId kind = kInvalidKind;
  std::string word;
  source.read(token, {&kind, 1});
  source.read_margins(token, {&clue.margin, 1});
  source.read_words(token, {&word, 1});
  clue.is_near_keyword =
      !tables.grammar().tokens[kind].special && !tables.keywords().near(word).empty();
  return clue;
}

}  // namespace inkling
