// The modes that a scan is in, each with what the rule that pushed it captured.
#pragma once

#include <cstdint>
#include <memory>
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
  std::string_view capture() const { return top_.capture ? *top_.capture : std::string_view(); }
  bool is_initial() const { return below_.empty() && mode() == 0; }

  bool has_room_for(std::span<const ModeChange> changes) const {
    if (below_.size() + changes.size() <= kMaxDocumentDepth) return true;
    std::size_t depth = below_.size();
    for (const ModeChange change : changes) depth += change.op == ModeChange::Op::kPush ? 1 : 0;
    return depth <= kMaxDocumentDepth;
  }

  void apply(std::span<const ModeChange> changes, std::string_view capture = {}) {
    for (const ModeChange change : changes) {
      if (change.op == ModeChange::Op::kSet) {
        top_ = {{change.mode, below_.empty() ? change.mode : top_.modes.under}};
      } else if (change.op == ModeChange::Op::kPush) {
        below_.push(std::exchange(top_, {top_.modes.pushing(change.mode)}));
        if (!capture.empty()) top_.capture = std::make_shared<const std::string>(capture);
      } else if (!below_.empty()) {
        top_ = below_.pop();
      }
    }
  }

  void share() { below_.share(); }
  bool operator==(const ModeStack&) const = default;

 private:
  struct Frame {
    ModePair modes;
    std::shared_ptr<const std::string> capture;

    bool operator==(const Frame& other) const {
      return modes.mode == other.modes.mode &&
             (capture && other.capture ? *capture == *other.capture : capture == other.capture);
    }
  };

  Frame top_;
  SharedStack<Frame> below_;
};

}  // namespace inkling
