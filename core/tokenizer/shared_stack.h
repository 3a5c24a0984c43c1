// A stack whose copies share their items, so that every chunk of a document can keep one. Between
// copies it is a plain vector, and pushing allocates nothing.
#pragma once

#include <cassert>
#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

namespace inkling {

template <typename Item>
class SharedStack {
 public:
  std::size_t size() const { return own_.size() + (shared_ ? shared_->depth : 0); }
  bool empty() const { return own_.empty() && !shared_; }
  const Item& top() const { return own_.empty() ? shared_->item : own_.back(); }

  void push(Item item) { own_.push_back(std::move(item)); }
  Item pop() {
    assert(!empty());
    if (own_.empty()) return pop_shared();
    Item item = std::move(own_.back());
    own_.pop_back();
    return item;
  }

  // Call it before copying or comparing.
  void share() {
    for (Item& item : own_) {
      const std::size_t depth = shared_ ? shared_->depth + 1 : 1;
      shared_ = std::make_shared<Node>(std::move(item), depth, std::move(shared_));
    }
    own_.clear();
  }

  bool operator==(const SharedStack& other) const {
    if (size() != other.size() || own_ != other.own_) return false;
    const Node* left = shared_.get();
    const Node* right = other.shared_.get();
    for (; left != right; left = left->below.get(), right = right->below.get()) {
      if (!(left->item == right->item)) return false;
    }
    return true;
  }

 private:
  struct Node {
    Node(Item item, std::size_t depth, std::shared_ptr<Node> below)
        : item(std::move(item)), depth(depth), below(std::move(below)) {}
    // In a loop, since a deep stack would overflow the call stack.
    ~Node() {
      while (below && below.use_count() == 1) below = std::exchange(below->below, nullptr);
    }

    Item item;
    std::size_t depth;
    std::shared_ptr<Node> below;
  };

  [[gnu::noinline]] Item pop_shared() { return std::exchange(shared_, shared_->below)->item; }

  std::shared_ptr<Node> shared_;
  std::vector<Item> own_;
};

}  // namespace inkling
