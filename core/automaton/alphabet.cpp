#include "core/automaton/alphabet.h"

#include <algorithm>

#include "core/automaton/partition.h"

namespace inkling {
namespace {

// Bounds the time and memory that very many overlapping sets could take.
constexpr std::size_t kMaxRunVisits = 20'000'000;

// Where any set starts or stops. Between two of these, all characters are alike.
std::vector<char32_t> find_run_starts(std::span<const CharSet> sets) {
  std::vector<char32_t> starts = {0, '\n', '\n' + 1, '\r', '\r' + 1};
  for (const CharSet& set : sets) {
    for (const CharRange range : set.ranges()) {
      starts.push_back(range.first);
      starts.push_back(range.last + 1);
    }
  }
  std::ranges::sort(starts);
  starts.erase(std::unique(starts.begin(), starts.end()), starts.end());
  return starts;
}

template <typename Visit>
void for_each_run(const CharSet& set, const std::vector<char32_t>& starts, Visit visit) {
  auto run = starts.begin();
  for (const CharRange range : set.ranges()) {
    run = std::lower_bound(run, starts.end(), range.first);
    for (; *run <= range.last; ++run) visit(static_cast<std::size_t>(run - starts.begin()));
  }
}

}  // namespace

std::optional<Alphabet> Alphabet::of(std::span<const CharSet> sets) {
  Alphabet alphabet;
  const std::vector<char32_t>& starts = alphabet.run_starts_ = find_run_starts(sets);

  Partition partition;
  partition.reset(starts.size());
  std::size_t visits = 0;
  const auto separate = [&](const CharSet& set) {
    partition.begin_subset();
    for_each_run(set, starts, [&](std::size_t run) {
      partition.add(run);
      ++visits;
    });
  };
  separate(CharSet('\n'));
  separate(CharSet('\r'));
  for (const CharSet& set : sets) {
    separate(set);
    if (visits > kMaxRunVisits) return std::nullopt;
  }

  constexpr Letter kUnnumbered = UINT16_MAX;
  std::vector<Letter> letter_of_group(partition.group_bound(), kUnnumbered);
  for (std::size_t run = 0; run < starts.size(); ++run) {
    Letter& letter = letter_of_group[partition.group_of(run)];
    if (letter == kUnnumbered) {
      if (alphabet.size() == kMaxLetters) return std::nullopt;
      letter = static_cast<Letter>(alphabet.size());
      alphabet.examples_.push_back(starts[run]);
    }
    alphabet.run_letters_.push_back(letter);
  }
  for (char32_t c = 0; c < alphabet.direct_.size(); ++c) alphabet.direct_[c] = alphabet.search(c);

  std::vector<bool> is_past_ascii(alphabet.size());
  for (std::size_t run = 0; run < starts.size(); ++run) {
    const Letter letter = alphabet.run_letters_[run];
    if (is_past_ascii[letter] || (run + 1 < starts.size() && starts[run + 1] <= 0x80)) continue;
    is_past_ascii[letter] = true;
    alphabet.letters_past_ascii_.push_back(letter);
  }

  for (const CharSet& set : sets) {
    std::vector<Letter>& letters = alphabet.letters_in_.emplace_back();
    for_each_run(set, starts, [&](std::size_t run) {
      const Letter letter = alphabet.run_letters_[run];
      if (alphabet.examples_[letter] == starts[run]) letters.push_back(letter);
    });
  }
  return alphabet;
}

Letter Alphabet::search(char32_t character) const {
  return run_letters_[std::ranges::upper_bound(run_starts_, character) - run_starts_.begin() - 1];
}

}  // namespace inkling
