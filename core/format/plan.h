// What the grammar wants of each gap between words. It comes from one walk over the tree, and does
// not depend on how the text is laid out now.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "core/format/sheet.h"
#include "core/format/style.h"
#include "core/parser/tree/syntax_tree.h"
#include "core/text/deadline.h"

namespace inkling::formatting {

using WordRange = RangeOf<struct WordUnit>;

// How a word that starts a line finds its margin, apart from the block that it is in.
enum class Tie : std::uint8_t {
  kNone,
  kItem,       // As `other`, the first item of its list.
  kOutermost,  // At the left edge.
  kStatement,  // At the margin of its INDENT.
  kCloser,     // As the line of `other`.
  kKeyword,    // Likewise, if a body after `other` started a line.
};

struct Wish {
  // The first word of the innermost node or item that goes on here.
  WordId continues = 0;
  WordId other = 0;
  // For the first word of a block: what closes that.
  WordId closer = kNone;
  // The outermost block and group that start here.
  std::uint32_t block = kNone;
  std::uint32_t group = kNone;
  // The group whose breaking puts this word at the start of a line.
  std::uint32_t broken_by = kNone;
  Tie tie = Tie::kNone;
  Pad before = Pad::kAny;
  Pad after = Pad::kAny;
  StyleMarks::Break line : 2 = StyleMarks::Break::kUnsaid;
  bool follows_newline : 1 = false;
  bool is_prefix : 1 = false;
  bool is_operator : 1 = false;
  // A bracket or a keyword, that an empty line need not keep its distance from.
  bool opens : 1 = false;
  // A list of a keyword block comes next, or would if it were not empty.
  bool precedes_body : 1 = false;
};

// Words whose lines are one level deeper than the line of `head`.
struct Block {
  enum class Form : std::uint8_t { kBracket, kBody, kSection, kMarked, kMarkedIfFirst, kIndent };

  WordRange words;
  WordId head = 0;
  // For a body: the first word of its keyword block.
  WordId root = 0;
  // The next one inward that starts at the same word.
  std::uint32_t next = kNone;
  Form form = Form::kBracket;
  PartId part = kNoPart;
};

// What `fit` is on.
struct Group {
  WordRange words;
  std::uint32_t next = kNone;
  PartId part = kNoPart;
  bool has_brackets = false;
};

struct Plan {
  // By word.
  std::vector<Wish> wishes;
  std::vector<Block> blocks;
  std::vector<Group> groups;
  // Some `line`, `blank` or `fit` applies.
  bool adds_breaks = false;
  std::vector<WordRange> verbatim;
  // Around each syntax error.
  std::vector<WordRange> damaged;
  // What a start rule that need not cover its input has left.
  WordId first_unread = kNone;
  // By word, where asked for: a hash of the tree's events since the word before.
  std::vector<std::uint32_t> events;
};

// With no tree it goes by the tokens alone. All that it is given must outlive the job.
Sliced<Plan> make_plan(const Sheet& sheet, const Style& style, std::optional<SyntaxTree> tree,
                       bool hashes_events);

}  // namespace inkling::formatting
