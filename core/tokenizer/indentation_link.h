// %newlines and %indent. Whether a line end counts depends on the tokens around it (brackets,
// comments, tokens that span lines), so this link takes no turns. The default tokenizer gives a
// NEWLINE for every line end between tokens, and this link revises each batch: it drops those that
// do not count, and adds INDENT and DEDENT.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "core/tokenizer/link.h"
#include "core/tokenizer/shared_stack.h"

namespace inkling {

// The width of the spaces and tabs that a line starts with.
std::uint32_t margin_width(std::string_view line);

class IndentationLink final : public Link {
 public:
  explicit IndentationLink(const Grammar& grammar);

  void scan(Cursor& /*cursor*/) override {}
  bool takes_turns() const override { return false; }
  void revise(Batch& batch) override;
  LinkState save() override;
  void restore(const LinkState& state) override { state_ = state.get<State>(); }

 private:
  // What a kind does. The first three are added to the bracket depth.
  enum Step : std::int8_t {
    kCloses = -1,
    kPlain = 0,
    kOpens = 1,
    kEndsLine = 2,
    kOpensLines = 3,
    kMayEndLine = 4
  };

  struct Block {
    std::uint32_t width = 0;
    // After a dedent to a depth that was never opened, lines of that depth count as this block's.
    std::uint32_t stray_width = 0;

    bool operator==(const Block&) const = default;
  };

  struct State {
    bool line_has_token = false;
    bool is_in_margin = true;
    std::uint32_t width = 0;
    // Open brackets since the last one in which line ends count, and the same outside each of
    // those.
    std::int64_t depth = 0;
    SharedStack<std::int64_t> outer_depths;
    Block block;
    SharedStack<Block> outer_blocks;

    bool operator==(const State&) const = default;
  };

  const Token* copy_plain(const Token* token, const Token* last);
  bool stays_in_block(const Token& first) const;
  void take(const Token& token);
  void take_space(const Token& space);
  void measure_margin(Offset end);
  void begin_line(const Token& first);
  void end_input(Offset end);
  void add_empty(KindId kind, Offset at, ModeId mode, Fault fault = Fault::kNone);

  bool indents_ = false;
  // By kind.
  std::vector<Step> steps_;
  State state_;

  // The batch being revised, and how much of its text the margin has been measured in.
  std::string_view text_;
  Offset measured_ = 0;
  Batch revised_;
};

}  // namespace inkling
