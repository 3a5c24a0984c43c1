// The modes that a scan is in, each with what the rule that pushed it captured.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "core/grammar/grammar.h"
#include "core/tokenizer/shared_stack.h"

namespace inkling {

// The current mode, and the nearest different one below it; or the same, if there is none.
struct ModePair {
  ModeId mode = 0;
  ModeId under = 0;

  ModePair pushing(ModeId pushed) const { return {pushed, pushed == mode ? under : mode}; }
  bool operator==(const ModePair&) const = default;
};

class ModeStack {
 public:
  ModeId mode() const { return top_.modes.mode; }
  ModePair modes() const { return top_.modes; }
  // It is valid until the stack next changes or is shared.
  std::string_view capture() const {
    return top_.has_capture ? captures_.top() : std::string_view();
  }
  std::size_t depth() const { return depth_; }
  bool is_initial() const { return depth_ == 0 && mode() == 0; }

  bool has_room_for(std::span<const ModeChange> changes) const {
    return depth_ + changes.size() <= kMaxDocumentDepth ||
           depth_ + std::ranges::count(changes, ModeChange::Op::kPush, &ModeChange::op) <=
               kMaxDocumentDepth;
  }

  void apply(std::span<const ModeChange> changes, std::string_view capture = {}) {
    for (const ModeChange change : changes) {
      if (change.op == ModeChange::Op::kPush) {
        below_.push(std::exchange(top_, {top_.modes.pushing(change.mode), !capture.empty()}));
        ++depth_;
        if (!capture.empty()) captures_.push(std::string(capture));
        continue;
      }
      if (top_.has_capture) captures_.pop();
      if (change.op == ModeChange::Op::kSet) {
        top_ = {{change.mode, depth_ == 0 ? change.mode : top_.modes.under}};
      } else if (depth_ > 0) {
        top_ = below_.pop();
        --depth_;
      }
    }
  }

  void share() {
    below_.share();
    captures_.share();
  }
  bool operator==(const ModeStack&) const = default;

 private:
  // Captures lie apart, so that a frame is cheap to push.
  struct alignas(4) Frame {
    ModePair modes;
    bool has_capture = false;

    bool operator==(const Frame&) const = default;
  };

  std::size_t depth_ = 0;
  Frame top_;
  SharedStack<Frame> below_;
  SharedStack<std::string> captures_;
};

}  // namespace inkling
