#include "core/text/text.h"

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "core/text/position.h"
#include "core/text/utf8.h"
#include "tests/support/random_edits.h"

namespace inkling {

void PrintTo(Position position, std::ostream* out) {
  *out << position.line << ':' << position.column;
}

namespace {

constexpr std::array kEncodings = {Encoding::kUtf8, Encoding::kUtf16, Encoding::kUtf32};

// A place that a position can name, found the slow way.
struct Stop {
  Offset offset = 0;
  Position position;
  Offset units = 0;
};

std::vector<Stop> all_stops(std::string_view text, Encoding encoding) {
  std::vector<Stop> stops(1);
  for (Stop stop; stop.offset < text.size(); stops.push_back(stop)) {
    const Decoded character = decode_utf8(text, stop.offset);
    Offset size = character.size;
    Offset width = encoding == Encoding::kUtf8 ? size : 1;
    if (encoding == Encoding::kUtf16 && size == 4) width = 2;
    if (text.substr(stop.offset, 2) == "\r\n") size = width = 2;
    stop.offset += size;
    stop.units += width;
    stop.position.column += width;
    if (character.code_point == '\n' || character.code_point == '\r') {
      stop.position = {stop.position.line + 1, 0};
    }
  }
  return stops;
}

template <typename Key>
Stop last_stop_up_to(const std::vector<Stop>& stops, Key Stop::* key, Key value) {
  return *(std::ranges::upper_bound(stops, value, {}, key) - 1);
}

void expect_conversions(const Text& text, std::string_view plain, Encoding encoding,
                        RandomEdits& random) {
  const std::vector<Stop> stops = all_stops(plain, encoding);
  PositionWalker walker(text, encoding);
  Offset offset = 0;
  for (int i = 0; i < 60; ++i) {
    offset = i % 10 == 0 ? random.below(plain.size() + 3) : offset + random.below(i * 3);
    const Stop stop = last_stop_up_to(stops, &Stop::offset, offset);
    ASSERT_EQ(position_of(text, offset, encoding), stop.position) << offset;
    ASSERT_EQ(walker.move_to(offset), stop.position) << offset;
    ASSERT_EQ(walker.offset(), stop.offset);
    ASSERT_EQ(walker.units(), stop.units);

    const Position near{stop.position.line + random.below(2),
                        stop.position.column + random.below(4)};
    ASSERT_EQ(offset_of(text, near, encoding),
              last_stop_up_to(stops, &Stop::position, near).offset);

    if (i % 7 != 0) continue;
    const Stop end = last_stop_up_to(stops, &Stop::position, {stop.position.line, UINT32_MAX});
    ASSERT_EQ(walker.move_to_line_end(text.size()), end.position);
    ASSERT_EQ(walker.move_to_next_line(),
              last_stop_up_to(stops, &Stop::position, {stop.position.line + 1, 0}).position);
  }
}

void replace_at(Text& text, Position start, Position end, std::string_view replacement) {
  text.replace({offset_of(text, start, Encoding::kUtf16), offset_of(text, end, Encoding::kUtf16)},
               replacement);
}

TEST(Position, CountsColumnsInEachEncoding) {
  const Text text("let s = \"🦊\" §");
  EXPECT_EQ(position_of(text, 15, Encoding::kUtf16), (Position{0, 13}));
  EXPECT_EQ(position_of(text, 15, Encoding::kUtf8), (Position{0, 15}));
  EXPECT_EQ(position_of(text, 15, Encoding::kUtf32), (Position{0, 12}));
}

TEST(Position, CountsAByteOrderMarkAsACharacter) {
  EXPECT_EQ(position_of(Text("\xEF\xBB\xBFlet"), 3, Encoding::kUtf16), (Position{0, 1}));
}

TEST(Position, LinesEndOnlyAtLfCrlfAndCr) {
  const Text text("a\nb\r\nc\rd\f\v\u2028\u0085e");
  EXPECT_EQ(text.extent().line_ends, 3);
  EXPECT_EQ(text.slice(line_range(text, 1)), "b");
  EXPECT_EQ(text.slice(line_range(text, 3)), "d\f\v\u2028\u0085e");
  EXPECT_EQ(line_range(text, UINT32_MAX), (Range{text.size(), text.size()}));
}

TEST(Position, IsClampedToItsLineAndToTheText) {
  Text text("ab\r\ncd");
  replace_at(text, {0, 1}, {0, 500}, "");
  EXPECT_EQ(text.str(), "a\r\ncd");
  replace_at(text, {1, 1}, {70, 0}, "!");
  EXPECT_EQ(text.str(), "a\r\nc!");
  EXPECT_EQ(offset_of(text, {1, UINT32_MAX}, Encoding::kUtf8), 5);
}

TEST(Position, InsideASurrogatePairMovesToItsStart) {
  Text text("\"🦊\"");
  replace_at(text, {0, 2}, {0, 2}, "x");
  EXPECT_EQ(text.str(), "\"x🦊\"");
}

TEST(Position, WalkerStopsAtALimitBeforeTheLineEnd) {
  const Text text("aé bc\nd");
  PositionWalker walker(text, Encoding::kUtf16);
  EXPECT_EQ(walker.move_to_line_end(5), (Position{0, 4}));
  EXPECT_EQ(walker.move_to_line_end(8), (Position{0, 5}));
}

TEST(Text, IsMeasuredInBlocksAsItIsByCharacters) {
  // Those at which a rule of UTF-8 changes.
  constexpr std::string_view kBytes =
      "a\r\n\x7F\x80\x80\x8F\x90\x9F\xA0\xBF\xBF\xC0\xC1\xC2\xDF\xE0\xE1\xED\xEF\xF0\xF1\xF4\xF5";
  RandomEdits random(1);
  for (int round = 0; round < 500; ++round) {
    std::string text(random.below(700), ' ');
    for (char& byte : text) byte = kBytes[random.below(kBytes.size())];
    Extent sum;
    while (sum.bytes < text.size()) {
      const std::string_view rest = std::string_view(text).substr(sum.bytes);
      sum = sum + measure(rest.substr(0, rest.starts_with("\r\n") ? 2 : decode_utf8(rest).size));
    }
    ASSERT_EQ(measure(text), sum) << round;
  }
}

TEST(Text, CanBeEmpty) {
  Text text("abc");
  text.replace({0, 99}, "");
  EXPECT_EQ(text.extent(), Extent{});
  EXPECT_EQ(text.piece_at(0), "");
  EXPECT_EQ(offset_of(text, {3, 3}, Encoding::kUtf16), 0);
  text.replace({7, 9}, "x");
  EXPECT_EQ(text.str(), "x");
}

TEST(Text, JoinsWhatAnEditBringsTogetherAtAChunkEdge) {
  for (const std::string whole : {"\r\n", "🦊"}) {
    Text text(std::string(20'000, 'a'));
    const auto edge = static_cast<Offset>(text.piece_at(0).size());
    text.replace({edge - 1, edge}, whole.substr(0, 1));
    text.replace({edge, edge + 1}, whole.substr(1));
    EXPECT_EQ(text.extent(), measure(text.str()));
    EXPECT_TRUE(text.piece_at(edge - 1).starts_with(whole));
  }
}

TEST(Text, FindsTheSmallestDifference) {
  EXPECT_EQ(Text("let x").difference("let yx"), (Change{4, 4, 5}));
  EXPECT_EQ(Text("aaa").difference("aa"), (Change{2, 3, 2}));
  EXPECT_EQ(Text("").difference("ab"), (Change{0, 0, 2}));
  EXPECT_TRUE(Text("same").difference("same").empty());
}

TEST(Text, EqualsAPlainStringAfterRandomEdits) {
  for (std::uint32_t seed = 0; seed < 6; ++seed) {
    SCOPED_TRACE(seed);
    RandomEdits random(seed);
    std::string plain;
    while (plain.size() < 30'000) {
      plain += random.awkward_text(random.below(300)) + std::string(random.below(seed * 999), 'x');
      for (Offset i = random.below(400); i > 0; --i) plain += "\r\nab"[random.below(4)];
    }
    Text text(plain);
    for (int i = 0; i < 60; ++i) {
      const TextEdit edit = random.next(plain);
      std::string before = plain;
      edit.apply_to(plain);
      const auto [start, old_end, new_end] = text.difference(plain);
      ASSERT_LE(old_end - start, edit.range.size());
      ASSERT_EQ(before.replace(start, old_end - start, plain, start, new_end - start), plain);

      text.replace(edit.range, edit.replacement);
      ASSERT_EQ(text.str(), plain);
      ASSERT_NO_FATAL_FAILURE(expect_conversions(text, plain, kEncodings[i % 3], random));
    }
  }
}

}  // namespace
}  // namespace inkling
