#include "core/grammar/declare/reading.h"

#include <algorithm>
#include <utility>

#include "core/text/spelling.h"
#include "core/text/unicode.h"
#include "core/text/utf8.h"

namespace inkling {

bool GrammarSources::has_errors() const {
  return std::ranges::any_of(
      problems, [](const GrammarProblem& problem) { return problem.severity == Severity::kError; });
}

std::string_view Reading::text_at(Place place) const {
  const std::string_view text = sources.files[place.file].text;
  return text.substr(place.range.start, place.range.size());
}

Range word_around(std::string_view text, Offset caret) {
  const auto is_word_at = [&](std::size_t at) {
    return word_characters().contains(decode_utf8(text, at).code_point);
  };
  std::size_t start = caret;
  std::size_t end = caret;
  while (start > 0 && is_word_at(previous_character(text, start)))
    start = previous_character(text, start);
  while (end < text.size() && is_word_at(end)) end += decode_utf8(text, end).size;
  return {static_cast<Offset>(start), static_cast<Offset>(end)};
}

std::uint32_t Reading::add_file(SourceFile file, const Format& format) {
  sources.files.push_back(std::move(file));
  formats_.push_back(&format);
  return static_cast<std::uint32_t>(formats_.size() - 1);
}

void Reading::error(Place place, std::string message, std::optional<std::string> fix) {
  report({Severity::kError, place, std::move(message), std::move(fix)});
}

void Reading::warning(Place place, std::string message, std::optional<std::string> fix) {
  report({Severity::kWarning, place, std::move(message), std::move(fix)});
}

void Reading::report(GrammarProblem problem) {
  if (is_exhausted_) return;
  if (has_too_many_problems()) {
    // The notice stands for all that is dropped, so one error among them makes it an error.
    if (problem.severity == Severity::kError) sources.problems.back().severity = Severity::kError;
    return;
  }
  if (sources.problems.size() == kMaxGrammarProblems) {
    problem.message = "too many problems: only the first 1,000 are shown";
    problem.fix.reset();
  }
  sources.problems.push_back(std::move(problem));
}

std::optional<std::string_view> Reading::nearest(std::string_view name,
                                                 const std::vector<std::string_view>& known) {
  std::optional<std::string_view> best;
  std::size_t limit = std::min<std::size_t>((name.size() + 1) / 3, 3) + 1;
  for (const std::string_view candidate : known) {
    const auto [shorter, longer] = std::minmax({name.size(), candidate.size()});
    if (comparisons_left_ == 0) return std::nullopt;
    --comparisons_left_;
    if (longer - shorter >= limit || longer > kLongestQuotation) continue;
    const std::size_t distance = typing_distance(name, candidate);
    if (distance < limit) {
      limit = distance;
      best = candidate;
    }
  }
  return best;
}

std::optional<std::string_view> Reading::unknown(std::string_view what, const Name& name,
                                                 const std::vector<std::string_view>& known,
                                                 std::string_view advice) {
  std::string message = "unknown " + std::string(what) + " " + in_quotes(name.text);
  const auto meant = can_suggest() ? nearest(name.text, known) : std::nullopt;
  if (meant) {
    // A name from the command line stands nowhere, so there is nothing to replace.
    error(name.place, message + "; did you mean " + in_quotes(*meant) + "?",
          name.place == Place{} ? std::nullopt : std::optional<std::string>(*meant));
  } else {
    error(name.place, advice.empty() ? message : message.append("; ").append(advice));
  }
  return meant;
}

void Reading::note_use(Place use, Place definition) {
  if (!use.range.empty() && !definition.range.empty()) sources.uses.push_back({use, definition});
}

void Reading::too_deep(Place place) {
  if (!std::exchange(reported_depth_, true)) {
    error(place, "nested too deeply: the limit is " + std::to_string(kMaxGrammarDepth) + " levels");
  }
}

void Reading::too_large(Place place, std::string message) {
  error(place, std::move(message));
  is_exhausted_ = true;
}

bool Reading::afford(std::size_t bytes, Place place) {
  spent_ += bytes;
  if (spent_ > kMaxModelBytes && !is_exhausted_) {
    too_large(place, "the grammar is too large: its rules pass the limit of " +
                         std::to_string(kMaxModelBytes >> 20) + " MiB of memory");
  }
  return !is_exhausted();
}

}  // namespace inkling
