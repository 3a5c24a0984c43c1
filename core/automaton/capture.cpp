#include "core/automaton/capture.h"

#include <utility>

#include "core/text/utf8.h"

namespace inkling {

std::string_view CaptureFinder::find(ContenderId contender, std::string_view token) {
  const std::uint32_t start = nfa_.rules[contender].start;
  const std::optional<std::string_view> counted = find_by_counting(start, token);
  return counted ? *counted : find_by_running(start, token);
}

// Most groups have a fixed number of characters on either side.
std::optional<std::string_view> CaptureFinder::find_by_counting(std::uint32_t start,
                                                                std::string_view token) const {
  using Op = NfaNode::Op;
  bool is_past_group = false;
  for (const NfaNode* node = &nfa_.nodes[start];; node = &nfa_.nodes[node->next]) {
    switch (node->op) {
      case Op::kChars:
        token = is_past_group ? token.substr(0, previous_character(token, token.size()))
                              : token.substr(decode_utf8(token).size);
        break;
      case Op::kCaptureStart:
        if (std::exchange(is_past_group, true)) return std::nullopt;
        node = &nfa_.nodes[node->other];
        break;
      case Op::kLineStart:
      case Op::kLineEnd:
      case Op::kInputStart:
      case Op::kPeek:
      case Op::kNotPeek:
        break;
      case Op::kAccept:
        return is_past_group ? std::optional(token) : std::nullopt;
      default:
        return std::nullopt;
    }
  }
}

std::string_view CaptureFinder::find_by_running(std::uint32_t start, std::string_view token) {
  using Op = NfaNode::Op;
  stamps_.resize(nfa_.nodes.size());
  reached_.clear();
  ++stamp_;
  follow({start}, token, 0);
  for (std::size_t at = 0; at < token.size();) {
    const Decoded decoded = decode_utf8(token, at);
    at += decoded.size;
    current_.swap(reached_);
    reached_.clear();
    ++stamp_;
    for (Thread thread : current_) {
      const NfaNode& node = nfa_.nodes[thread.node];
      if (node.op == Op::kChars && nfa_.sets[node.other].contains(decoded.code_point)) {
        thread.node = node.next;
      } else if (node.op != Op::kBackReference) {
        continue;
      }
      follow(thread, token, at);
    }
  }
  for (const Thread& thread : reached_) {
    const Op op = nfa_.nodes[thread.node].op;
    if (op == Op::kAccept || op == Op::kLookahead || op == Op::kNotLookahead) {
      return token.substr(thread.start, thread.end - thread.start);
    }
  }
  return {};
}

// The token is known to match, so \1 is taken to match anything, and assertions to hold, but for
// a peek at one of its own characters.
void CaptureFinder::follow(Thread thread, std::string_view token, std::size_t at) {
  using Op = NfaNode::Op;
  pending_.push_back(thread);
  while (!pending_.empty()) {
    thread = pending_.back();
    pending_.pop_back();
    if (std::exchange(stamps_[thread.node], stamp_) == stamp_) continue;
    const NfaNode& node = nfa_.nodes[thread.node];
    switch (node.op) {
      case Op::kSplit:
      case Op::kLazySplit:
        pending_.push_back({node.other, thread.start, thread.end});
        break;
      case Op::kCaptureStart:
        thread.start = thread.end = at;
        break;
      case Op::kCaptureEnd:
        thread.end = at;
        break;
      case Op::kBackReference:
        reached_.push_back(thread);
        break;
      case Op::kLineStart:
      case Op::kLineEnd:
      case Op::kInputStart:
      case Op::kInputEnd:
        break;
      case Op::kPeek:
      case Op::kNotPeek:
        if (at < token.size() && nfa_.sets[node.other].contains(
                                     decode_utf8(token, at).code_point) != (node.op == Op::kPeek)) {
          continue;
        }
        break;
      default:
        reached_.push_back(thread);
        continue;
    }
    pending_.push_back({node.next, thread.start, thread.end});
  }
}

}  // namespace inkling
