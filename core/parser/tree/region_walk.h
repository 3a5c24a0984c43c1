// An ordered cursor over a tree, for whatever reads marks. It tells of each token in turn, and of
// each region (core/grammar/marks.h) that starts or ends between two. What it tells does not depend
// on where spans end.
//
//   struct Listener {
//     void enter(RegionId region, std::uint32_t next_token);
//     void leave(RegionId region, std::uint32_t next_token);
//     void token(std::uint32_t token, const SyntaxState& match, bool as_name);
//     void missing(std::uint32_t next_token, const SyntaxState& match);  // A repair inserted it.
//     void skipped(SyntaxRange tokens);
//   };
#pragma once

#include <cstdint>
#include <vector>

#include "core/parser/tree/syntax_tree.h"
#include "core/parser/tree/tree_walk.h"

namespace inkling {

template <typename Listener>
class RegionWalk : private TreeVisitor {
 public:
  // It starts with the span that holds `token`, and first enters the regions that are open there.
  RegionWalk(const SyntaxTree& tree, std::uint32_t token, Listener& listener)
      : regions_(tree.tables().grammar().regions),
        walk_(tree.tables(), tree.spans(), token == 0 ? 0 : tree.spans().holding(token).index),
        listener_(listener) {
    for (const OpenNode& node : walk_.open_nodes()) {
      reach(*node.call);
      open();
    }
  }

  bool is_done() const { return walk_.is_done(); }
  // The token that it tells of next.
  std::uint32_t position() const { return walk_.position(); }
  // From the root inward. A listener may ask at any time.
  const std::vector<OpenNode>& open_nodes() const { return walk_.open_nodes(); }
  void play_span() { walk_.play_span(*this); }

 private:
  friend class SpanPlayer;

  void reach(const SyntaxState& state) {
    if (state.region != current_) move_to(state.region);
  }
  void open() { current_ = kNoRegion; }
  void close(const OpenNode& node, std::uint32_t /*end*/, const SyntaxState* wrap) {
    if (wrap != nullptr) return;
    if (current_ != kNoRegion) move_to(kNoRegion);
    current_ = node.call->region;
  }
  void token(const OpenNode& /*node*/, std::uint32_t token, const SyntaxState& match,
             bool as_name) {
    listener_.token(token, match, as_name);
  }
  void missing(const OpenNode& /*node*/, const SyntaxState& match) {
    listener_.missing(position(), match);
  }
  void skip(SyntaxRange tokens) { listener_.skipped(tokens); }

  // It recurses as deep as one rule nests, which is capped.
  void move_to(RegionId region) {
    for (; current_ > region; current_ = regions_[current_].parent) {
      listener_.leave(current_, position());
    }
    if (current_ == region) return;
    if (regions_[region].parent != current_) move_to(regions_[region].parent);
    current_ = region;
    listener_.enter(region, position());
  }

  const std::vector<Region>& regions_;
  TreeWalk walk_;
  Listener& listener_;
  // The innermost open region of the innermost open node.
  RegionId current_ = kNoRegion;
};

}  // namespace inkling
