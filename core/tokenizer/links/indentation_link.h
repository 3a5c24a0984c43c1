// %newlines and %indent. Whether a line end counts depends on the tokens around it (brackets,
// comments, tokens that span lines), so this link takes no turns. The default tokenizer gives a
// NEWLINE for every line end between tokens, and this link revises each batch: it drops those that
// do not count, and adds INDENT and DEDENT.
//
// A bracket hides line ends, so one that is never closed would make one line of all the rest. At a
// line in brackets that looks like a new statement, the link therefore searches for the closer. If
// that is lost, it forgets the open brackets and gives an empty NEWLINE. The parser reports the
// rest.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "core/tokenizer/link.h"
#include "core/tokenizer/links/closer_search.h"
#include "core/tokenizer/links/line_rules.h"
#include "core/tokenizer/shared_stack.h"

namespace inkling {

// The width of the spaces and tabs that a line starts with.
std::uint32_t margin_width(std::string_view line);

class IndentationLink final : public Link {
 public:
  explicit IndentationLink(const LineRules& rules) : rules_(rules) {}

  void scan(Cursor& /*cursor*/) override {}
  bool takes_turns() const override { return false; }
  void revise(Batch& batch) override;
  bool is_waiting() const override { return search_.has_value(); }
  bool allows_cuts() const override { return true; }
  LinkState save() override;
  void restore(const LinkState& state) override;

 private:
  struct Block {
    std::uint32_t width = 0;
    // After a dedent to a depth that was never opened, lines of that depth count as this block's.
    // So it is always the margin of the latest statement.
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
    // In brackets: the latest kind of earlier batches that the parser sees.
    KindId previous = 0;
    // A search found neither the closer nor a mistake, so it takes a mistake to start another.
    bool trusts_brackets = false;
    Block block;
    SharedStack<Block> outer_blocks;

    bool operator==(const State&) const = default;
  };

  std::size_t revise_tokens(std::span<const Token> tokens, bool input_ends);
  const Token* copy_plain(const Token* token, const Token* last);
  bool starts_plain_line(const Token& first, std::int64_t depth);
  bool check_brackets(std::span<const Token> tokens, std::size_t index, bool input_ends);
  bool looks_like_new_statement(const Token& first) const;
  KindId previous_kind() const;
  void take(const Token& token);
  void take_space(const Token& space);
  void measure_margin(Offset end);
  void begin_line(const Token& first);
  void end_input(Offset end);
  void add_empty(KindId kind, Offset at, ModeId mode, Fault fault = Fault::kNone);

  const LineRules& rules_;
  State state_;

  // The batch being revised, and how much of its text the margin has been measured in.
  std::string_view text_;
  Offset measured_ = 0;
  Batch revised_;

  // The search that needs more tokens, and those from its start on.
  std::optional<CloserSearch> search_;
  std::vector<Token> undecided_;
  // Indexes in the tokens being revised. The brackets are sound before `sound_end_`. A search that
  // starts before `searched_end_` also stops there, or else overlapping ones could keep a batch
  // waiting for ever.
  std::size_t sound_end_ = 0;
  std::size_t searched_end_ = 0;
};

}  // namespace inkling
