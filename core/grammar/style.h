// What a grammar says about layout: %format, and the marks for the formatter. They are apart from
// the marks for names, and make no region, so they change nothing in how a document is parsed.
#pragma once

#include <cstdint>
#include <optional>

namespace inkling {

// The marks on one part of a syntax rule.
struct StyleMarks {
  enum class Space : std::uint8_t { kUnsaid, kOne, kTight };
  enum class Break : std::uint8_t { kUnsaid, kLine, kBlank };
  // `indent before` counts only if the part itself starts a line.
  enum class Indent : std::uint8_t { kUnsaid, kIfFirst, kAlways };

  struct Side {
    Space space = Space::kUnsaid;
    Break line = Break::kUnsaid;

    bool operator==(const Side&) const = default;
  };

  Side before;
  Side after;
  Indent indent = Indent::kUnsaid;
  bool fits = false;
  bool is_verbatim = false;

  bool operator==(const StyleMarks&) const = default;
};

// %format. What is not written is empty.
struct FormatSettings {
  static constexpr std::uint32_t kTab = 0;

  // Columns, or `kTab`.
  std::optional<std::uint32_t> indent;
  std::optional<std::uint32_t> width;
  std::optional<std::uint32_t> blank_lines;

  bool operator==(const FormatSettings&) const = default;
};

}  // namespace inkling
