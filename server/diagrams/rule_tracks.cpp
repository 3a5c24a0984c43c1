#include "server/diagrams/rule_tracks.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <string_view>
#include <utility>

#include "core/grammar/declare/reading.h"
#include "core/grammar/resolve/formats.h"
#include "core/text/quote.h"
#include "core/text/utf8.h"

namespace inkling {
namespace {

constexpr std::size_t kMostTracks = 600;
// More than a label shows.
constexpr std::size_t kLongestLabel = 2 * kLongestQuotation;

Track track_box(Track::Shape shape, std::string_view label, std::string_view name = {}) {
  return {shape, std::string(label.substr(0, kLongestLabel)), {}, std::string(name)};
}

Track track_note(std::string_view label) {
  return track_box(Track::Shape::kNote, label);
}

Track literal_box(std::string_view text) {
  return track_box(Track::Shape::kLiteral, text);
}

Track track_around(Track::Shape shape, Track part) {
  Track whole{.shape = shape};
  whole.parts.push_back(std::move(part));
  return whole;
}

Track repeated_track(Track part, std::uint32_t min, std::uint32_t max) {
  if (max != 1) {
    const std::string count =
        std::to_string(min) + (max == min          ? ""
                               : max == kUnbounded ? " or more"
                                                   : " to " + std::to_string(max));
    part = track_around(Track::Shape::kLoop, std::move(part));
    part.parts.push_back(min <= 1 && max == kUnbounded ? Track{} : track_note(count + " times"));
  }
  return min == 0 ? track_around(Track::Shape::kOptional, std::move(part)) : std::move(part);
}

// For `item ("," item)*`, the comma. Otherwise null.
const Track* separator_between(const Track& item, const Track& next) {
  if (next.shape != Track::Shape::kOptional) return nullptr;
  const Track& loop = next.parts[0];
  if (loop.shape != Track::Shape::kLoop || loop.parts[1].is_box()) return nullptr;
  const Track& body = loop.parts[0];
  const bool fits = body.shape == Track::Shape::kSequence && body.parts.size() == 2 &&
                    body.parts[0].is_box() && body.parts[1] == item;
  return fits ? body.parts.data() : nullptr;
}

// A part of the same shape is spliced in, and one part alone stands for the whole.
Track joined_tracks(Track::Shape shape, std::vector<Track> parts) {
  Track whole{.shape = shape};
  for (Track& part : parts) {
    const bool follows = shape == Track::Shape::kSequence && !whole.parts.empty();
    if (const Track* separator = follows ? separator_between(whole.parts.back(), part) : nullptr) {
      whole.parts.back() = track_around(Track::Shape::kLoop, std::move(whole.parts.back()));
      whole.parts.back().parts.push_back(*separator);
    } else if (part.shape == shape) {
      std::ranges::move(part.parts, std::back_inserter(whole.parts));
    } else {
      whole.parts.push_back(std::move(part));
    }
  }
  if (whole.parts.empty() && shape == Track::Shape::kChoice) return track_note("never");
  return whole.parts.size() == 1 ? std::move(whole.parts[0]) : std::move(whole);
}

// For one rule.
class TrackMaker {
 public:
  explicit TrackMaker(const Reading& reading) : reading_(reading) {}

  template <typename Parts>
  Track join(Track::Shape shape, const Parts& parts) {
    std::vector<Track> tracks;
    for (const auto& part : parts) {
      if (++made_ > kMostTracks) {
        tracks.push_back(track_note("…"));
        break;
      }
      tracks.push_back(track_of(part));
    }
    return joined_tracks(shape, std::move(tracks));
  }

 private:
  std::string_view written(Place place) const { return reading_.text_at(place); }

  Track track_of(const AlternativeDeclaration& alternative) { return track_of(alternative.body); }

  Track track_of(const Term& term) {
    switch (term.op) {
      case Term::Op::kSequence:
        return join(Track::Shape::kSequence, term.parts);
      case Term::Op::kChoice:
        return join(Track::Shape::kChoice, term.parts);
      case Term::Op::kOptional:
        return repeated_track(track_of(term.parts[0]), 0, 1);
      case Term::Op::kStar:
        return repeated_track(track_of(term.parts[0]), 0, kUnbounded);
      case Term::Op::kPlus:
        return repeated_track(track_of(term.parts[0]), 1, kUnbounded);
      case Term::Op::kToken:
        return track_box(Track::Shape::kToken, term.text, term.text);
      case Term::Op::kLiteral:
        return literal_box(term.text);
      case Term::Op::kRule:
        return track_box(Track::Shape::kRule, term.text + arguments_of(term), term.text);
      case Term::Op::kNot:
        return track_box(Track::Shape::kToken,
                         term.parts.empty() ? "any token" : written(term.place));
      case Term::Op::kError:
        return track_note("error");
      case Term::Op::kWarn:
        return track_note("warning");
      default:
        return track_note(written(term.place));
    }
  }

  std::string arguments_of(const Term& call) const {
    std::string list;
    for (const Term& argument : call.parts) {
      list.append(list.empty() ? "<" : ", ")
          .append(written(argument.place).substr(0, kLongestLabel));
    }
    return list.empty() ? list : list + ">";
  }

  Track track_of(const TokenDeclaration* token) {
    if (token->literal) return literal_box(token->literal->text);
    Track opener = track_of(token->pattern);
    if (!token->enclosure) return opener;
    return joined_tracks(Track::Shape::kSequence,
                         {std::move(opener), track_box(Track::Shape::kToken, "any text"),
                          track_of(token->enclosure->close)});
  }

  // The one character that it matches, or none.
  static std::string character_of(const Pattern& pattern) {
    if (pattern.op != Pattern::Op::kChars || pattern.chars.ranges().size() != 1) return "";
    const CharRange range = pattern.chars.ranges()[0];
    std::string character;
    if (range.first == range.last) append_utf8(character, range.first);
    return character;
  }

  Track track_of(const Pattern& pattern) {
    switch (pattern.op) {
      case Pattern::Op::kSequence:
        return sequence_of(pattern);
      case Pattern::Op::kChoice:
        return join(Track::Shape::kChoice, pattern.parts);
      case Pattern::Op::kRepeat:
        return repeated_track(track_of(pattern.parts[0]), pattern.min, pattern.max);
      case Pattern::Op::kCapture:
        return track_of(pattern.parts[0]);
      case Pattern::Op::kReference:
        return track_box(Track::Shape::kRule, written(pattern.place), written(pattern.place));
      case Pattern::Op::kChars:
        if (const std::string one = character_of(pattern); !one.empty()) return literal_box(one);
        if (written(pattern.place) == ".") {
          return track_box(Track::Shape::kToken,
                           pattern.chars.contains('\n') ? "any character" : "any but a line end");
        }
        [[fallthrough]];
      case Pattern::Op::kBackReference:
        return track_box(Track::Shape::kToken, written(pattern.place));
      default:
        return track_note(written(pattern.place));
    }
  }

  // Single characters in a row share a box.
  Track sequence_of(const Pattern& sequence) {
    std::vector<Track> tracks;
    const Pattern* last = nullptr;
    for (const Pattern& part : sequence.parts) {
      const std::string character = character_of(part);
      const bool is_same_literal = last != nullptr && part.place == last->place;
      if (!character.empty() && last != nullptr && !character_of(*last).empty() &&
          tracks.back().shape == Track::Shape::kLiteral) {
        tracks.back().label += character;
      } else if (is_same_literal) {
        // A literal in any case has a set for each letter.
        tracks.back() = track_box(Track::Shape::kToken, written(part.place));
      } else if (++made_ > kMostTracks) {
        tracks.push_back(track_note("…"));
        break;
      } else {
        tracks.push_back(track_of(part));
      }
      last = &part;
    }
    return joined_tracks(Track::Shape::kSequence, std::move(tracks));
  }

  const Reading& reading_;
  std::size_t made_ = 0;
};

}  // namespace

RuleTracks read_rule_tracks(SourceFile file) {
  Reading reading;
  const Format& format = format_of(file.path);
  const std::uint32_t id = reading.add_file(std::move(file), format);
  const Declarations declared = format.make_reader(reading)->parse(id, std::nullopt);

  RuleTracks tracks{.has_errors = reading.sources.has_errors()};
  const auto add = [&](const Name& name, const std::string& documentation, const auto& choices) {
    tracks.rules.push_back({name.text, name.place.range, documentation,
                            TrackMaker(reading).join(Track::Shape::kChoice, choices)});
  };
  for (const RuleDeclaration& rule : declared.rules) {
    add(rule.name, rule.documentation, rule.alternatives);
  }
  // One rule may have been read as several declarations.
  std::vector<const TokenDeclaration*> pieces;
  for (std::size_t i = 0; i < declared.tokens.size(); ++i) {
    const TokenDeclaration& token = declared.tokens[i];
    using Form = TokenDeclaration::Form;
    if (token.form != Form::kRule && token.form != Form::kFragment) continue;
    pieces.push_back(&token);
    const bool is_last = i + 1 == declared.tokens.size();
    if (!is_last && declared.tokens[i + 1].name.place == token.name.place) continue;
    add(token.name, pieces.front()->documentation, pieces);
    pieces.clear();
  }
  std::ranges::sort(tracks.rules, {}, [](const RuleTrack& rule) { return rule.name_range.start; });
  return tracks;
}

}  // namespace inkling
