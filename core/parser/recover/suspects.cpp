#include "core/parser/recover/suspects.h"

#include <algorithm>
#include <optional>

#include "core/tokenizer/token.h"

namespace inkling {
namespace {

constexpr std::size_t kMaxSuspectsOfAKind = 6;
// How many nodes are searched for the one that a line belongs to.
constexpr std::size_t kMaxClimb = 64;

class LayoutJudge : public TreeVisitor {
 public:
  LayoutJudge(const SyntaxTables& tables, const SpanPlayer& player, Evidence& evidence,
              std::uint32_t first, std::span<const Margin> margins)
      : tables_(tables),
        open_(player.open_nodes()),
        evidence_(evidence),
        first_(first),
        margins_(margins),
        blocks_(open_.size()) {}

  void open() { blocks_.emplace_back(); }

  void token(const OpenNode& /*node*/, std::uint32_t token, const SyntaxState& match, bool) {
    if (token < first_) return;
    // The nodes from this depth on start with the token.
    std::size_t starting = open_.size();
    while (starting > 1 && open_[starting - 1].start == token) --starting;
    const KindId kind = evidence_.kind(token);
    const bool is_own_part =
        starting == open_.size() && tables_.punctuation(kind) != Punctuation::kSeparator;

    if (const Margin margin = margins_[token - first_]; margin != kMidLine) {
      const std::size_t owner = is_own_part ? open_.size() - 1 : unfinished_node(starting, match);
      judge_closers_of_last_line(blocks_[owner], margin, tables_.nesting(kind) < 0);
      judge_line(blocks_[owner], token, margin, is_own_part);
      line_margin_ = margin;
    }
    if (is_own_part && tables_.nesting(kind) < 0 && !is_layout_kind(kind)) {
      closers_.push_back({token, blocks_.back().margin});
      // After `b) {` in a condition of two lines, the block belongs to the first of them.
      if (line_margin_ != kMidLine) line_margin_ = std::min(line_margin_, blocks_.back().margin);
    }
    for (Block& block : std::span(blocks_).subspan(starting)) block.margin = line_margin_;
  }

  void close(const OpenNode& node, std::uint32_t /*end*/, const SyntaxState* wrap) {
    if (wrap != nullptr) return;
    const Block closed = blocks_.back();
    blocks_.pop_back();
    if (closed.leftmost >= closed.margin) return;
    // It took the closer of a block further out, which inherits the blame.
    const SyntaxState* inner_call = node.call;
    const std::size_t outermost = blocks_.size() - std::min(blocks_.size(), kMaxClimb);
    for (std::size_t i = blocks_.size(); i-- > outermost;) {
      Block& outer = blocks_[i];
      const bool is_unfinished = !tables_.state(inner_call->next).nullable;
      if (is_unfinished && (outer.margin <= closed.leftmost || outer.margin == kMidLine)) {
        if (!outer.culprit) outer.culprit = closed.culprit ? closed.culprit : closed.left_at;
        return;
      }
      inner_call = open_[i].call;
    }
  }

  std::vector<Suspect> suspects() const {
    std::vector<Suspect> found;
    for (std::size_t i = blocks_.size(); i-- > 0 && found.size() < kMaxSuspectsOfAKind;) {
      for (const std::optional<std::uint32_t> token : {blocks_[i].culprit, blocks_[i].left_at}) {
        if (token) found.push_back({Suspect::Mistake::kLostCloser, *token});
      }
    }
    found.insert(found.end(), early_closers_.begin(), early_closers_.end());
    return found;
  }

 private:
  // What is known of an open node.
  struct Block {
    // That of the line where it starts, or `kMidLine` if that lies before the first token.
    Margin margin = kMidLine;
    // The first line that left it, and the least margin of those that did.
    std::optional<std::uint32_t> left_at;
    Margin leftmost = kMidLine;
    // Where the text left a node inside it, which then took this one's closer.
    std::optional<std::uint32_t> culprit;
  };
  struct Closer {
    std::uint32_t token = 0;
    Margin block_margin = kMidLine;
  };

  // The depth of the innermost node that began before this token, and needs more after it.
  std::size_t unfinished_node(std::size_t starting, const SyntaxState& match) const {
    std::size_t depth = starting - 1;
    for (; depth > 0 && starting - depth < kMaxClimb; --depth) {
      const SyntaxStateId rest =
          depth + 1 < open_.size() ? open_[depth + 1].call->next : match.next;
      if (!tables_.state(rest).nullable) break;
    }
    return depth;
  }

  static void judge_line(Block& block, std::uint32_t token, Margin margin, bool is_own_part) {
    if (block.margin == kMidLine) return;
    if (margin == block.margin && is_own_part) {
      // Its closer, or its `else`, stands where it should.
      block = {.margin = margin};
    } else if (margin <= block.margin) {
      if (!block.left_at) block.left_at = token;
      block.leftmost = std::min(block.leftmost, margin);
    } else if (!block.left_at) {
      block.culprit.reset();
    }
  }

  // A closer came too early if the next line is indented as if its block were still open.
  void judge_closers_of_last_line(const Block& owner, Margin margin, bool starts_with_closer) {
    for (const auto [token, block_margin] : closers_) {
      const bool is_inside =
          margin > block_margin || (margin == block_margin && starts_with_closer);
      const bool has_owner_outside =
          owner.margin < block_margin || &owner == blocks_.data() || owner.margin == kMidLine;
      if (!is_inside || !has_owner_outside || margins_[token - first_] == block_margin ||
          early_closers_.size() >= kMaxSuspectsOfAKind) {
        continue;
      }
      if (const std::optional<std::uint32_t> body = start_of_body_above(token)) {
        early_closers_.push_back({Suspect::Mistake::kLostOpener, *body});
      }
      early_closers_.push_back({Suspect::Mistake::kStrayCloser, token});
    }
    closers_.clear();
  }

  // The first of the deeper lines just above a closer that starts its line.
  std::optional<std::uint32_t> start_of_body_above(std::uint32_t closer) const {
    const Margin own = margins_[closer - first_];
    std::optional<std::uint32_t> body;
    for (std::uint32_t token = closer; own != kMidLine && token-- > first_;) {
      const Margin margin = margins_[token - first_];
      if (margin <= own) return body;
      if (margin != kMidLine) body = token;
    }
    return std::nullopt;
  }

  const SyntaxTables& tables_;
  const std::vector<OpenNode>& open_;
  Evidence& evidence_;
  const std::uint32_t first_;
  const std::span<const Margin> margins_;
  // One for each open node.
  std::vector<Block> blocks_;
  Margin line_margin_ = kMidLine;
  // Those of the current line.
  std::vector<Closer> closers_;
  std::vector<Suspect> early_closers_;
};

}  // namespace

std::vector<Suspect> find_suspects(const SyntaxTables& tables, const History& history,
                                   Evidence& evidence, std::uint32_t first,
                                   std::span<const Margin> margins) {
  if (std::ranges::all_of(margins, [](Margin margin) { return margin == kMidLine; })) return {};
  SpanPlayer player = history.player();
  LayoutJudge judge(tables, player, evidence, first, margins);
  history.play(player, judge);
  return judge.suspects();
}

}  // namespace inkling
