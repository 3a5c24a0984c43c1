// Where the bytes of an *inner* text lie in the *host* text that they were taken from.
//
//   host    > a = \"x{{ y }}\"
//   runs    mmkkkkeekhhhhhhhee      margin, kept, escape, hole
//   inner     a =  "x        "      which is `a = "x "`
//
// Both count from where the map starts.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "core/text/range.h"
#include "core/text/sum_list.h"
#include "core/text/text.h"

namespace inkling {

struct Run {
  enum class Kind : std::uint8_t {
    kKept,
    kEscape,  // Its last bytes are kept, or it stands for `meant`.
    kMargin,  // Nothing is.
    kHole,    // It stands for unknown text. The inner text may have a space for it.
  };
  struct Sum {
    Offset host = 0;
    Offset inner = 0;
    std::uint32_t holes = 0;

    Sum operator+(const Sum& next) const {
      return {host + next.host, inner + next.inner, holes + next.holes};
    }
  };

  Kind kind = Kind::kKept;
  // Its size in each text. The first is never 0.
  Offset host = 0;
  Offset inner = 0;
  char meant = 0;

  Sum sum() const { return {host, inner, kind == Kind::kHole ? 1U : 0U}; }
};

// The inner text of runs that start at `start` in `host`.
std::string inner_text_of(std::span<const Run> runs, const Text& host, Offset start);

class TextMap {
 public:
  // A run that both texts have.
  struct Part {
    Range host;
    Range inner;

    // For a range that overlaps `inner`.
    Range to_host(Range range) const;
  };

  Offset inner_size() const { return runs_.total().inner; }
  bool has_holes() const { return runs_.total().holes > 0; }
  std::vector<Run> runs() const;

  // Puts `runs` in the place of a range of the host, whose edges cut only kept runs. It returns
  // what the inner text had there.
  Range replace(Range host, const std::vector<Run>& runs);

  Offset to_inner(Offset host) const;
  // The place between two inner bytes: after a margin, and before a hole.
  Offset to_host(Offset inner) const;
  // Without the margins and holes at its edges.
  Range to_host(Range inner) const;
  // Whether what is typed there becomes inner text.
  bool is_open_at(Offset host) const;

  // Those that overlap the range, uncut.
  std::vector<Part> parts_in(Range host) const;
  // The range, with the holes that it touches.
  Range with_holes(Range host) const;
  // Whether a hole lies in the range or at an edge of it.
  bool has_hole_in(Range inner) const;

 private:
  using Entry = SumList<Run>::Entry;

  // The run that holds this byte.
  Entry at_host(Offset host) const;
  Entry at_inner(Offset inner) const;

  SumList<Run> runs_;
};

}  // namespace inkling
