// What all the stages of reading one grammar share: its files, the problems found so far, and a
// budget that keeps a hostile grammar from exhausting memory.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/grammar/declare/declarations.h"
#include "core/grammar/declare/format.h"
#include "core/grammar/read_grammar.h"
#include "core/text/quote.h"

namespace inkling {

// The memory that the patterns and syntax rules of a grammar may take.
inline constexpr std::size_t kMaxModelBytes = std::size_t{128} << 20;

// The letters, digits and underscores on both sides of the caret.
Range word_around(std::string_view text, Offset caret);

class Reading {
 public:
  GrammarSources sources;

  std::uint32_t add_file(SourceFile file, const Format& format);
  const Format& format(Place place) const { return *formats_[place.file]; }
  // What is declared keeps the meaning that it has in its own file's format.
  const Conventions& conventions(Place place) const { return format(place).conventions; }
  // It was not asked for, but came with a format's reader.
  bool is_overlay(Place place) const { return place.file >= first_overlay_; }
  bool has_overlays() const { return first_overlay_ < sources.files.size(); }
  // The files that are added from now on are overlays.
  void begin_overlays() { first_overlay_ = sources.files.size(); }
  // Valid until the next file is added.
  std::string_view text_at(Place place) const;

  void error(Place place, std::string message, std::optional<std::string> fix = std::nullopt);
  void warning(Place place, std::string message, std::optional<std::string> fix = std::nullopt);
  // "unknown `what` 'name'", with the nearest of `known` as the fix, or else with `advice`.
  // Returns that fix.
  std::optional<std::string_view> unknown(std::string_view what, const Name& name,
                                          const std::vector<std::string_view>& known,
                                          std::string_view advice = {});
  void too_deep(Place place);
  bool has_too_many_problems() const { return sources.problems.size() > kMaxGrammarProblems; }

  // False once a file could not be read: it may define the names that seem unknown or unused.
  bool trusts_names() const { return sources.missing_paths.empty() && !is_exhausted(); }
  // Call it once the files are parsed. After an error there, some rules are stand-ins, and what
  // follows from the rules as a whole is not reported.
  void end_parsing() { has_stand_ins_ = sources.has_errors(); }
  bool has_every_rule() const { return trusts_names() && !has_stand_ins_; }
  bool can_suggest() const { return comparisons_left_ > 0 && !has_too_many_problems(); }
  // An included file may hold more than this grammar needs.
  bool warns_of_unused(Place place) const {
    return place.file == 0 && conventions(place).warns_of_dead_parts && has_every_rule();
  }
  // For go-to-definition. What is predefined has an empty place, and is left out.
  void note_use(Place use, Place definition);

  // Counts memory against `kMaxModelBytes`. The first call to go past it reports an error.
  bool afford(std::size_t bytes, Place place);
  // Reports a limit on size. Declarations are missing from then on, so nothing more is reported.
  void too_large(Place place, std::string message);
  bool is_exhausted() const { return is_exhausted_; }

 private:
  void report(GrammarProblem problem);
  std::optional<std::string_view> nearest(std::string_view name,
                                          const std::vector<std::string_view>& known);

  std::vector<const Format*> formats_;
  std::size_t first_overlay_ = SIZE_MAX;
  std::size_t spent_ = 0;
  // Suggestions stop here, or a thousand unknown names among thousands of known ones take minutes.
  std::size_t comparisons_left_ = 200'000;
  bool reported_depth_ = false;
  bool has_stand_ins_ = false;
  bool is_exhausted_ = false;
};

}  // namespace inkling
