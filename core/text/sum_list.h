// A list that keeps running sums of its items, so that finding a position and replacing a run of
// items each cost the logarithm of its length. Text and tokens are chunked on it.
//
// It is a treap ordered by index. `Item::sum()` gives an item's summary, whose default value is
// zero and whose `+` is associative.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

namespace inkling {

template <typename Item>
class SumList {
 public:
  using Sum = decltype(std::declval<const Item&>().sum());

  // An item and what precedes it. Past the end, `item` is null and `before` is the total.
  struct Entry {
    const Item* item = nullptr;
    std::size_t index = 0;
    Sum before{};
  };

  std::size_t size() const { return count_of(root_); }
  bool empty() const { return !root_; }
  Sum total() const { return sum_of(root_); }

  Entry at(std::size_t index) const {
    return descend([index](const Sum&, std::size_t count) { return count > index; });
  }

  // The first item for which `reached` holds of the sum up to and including it. Once `reached`
  // holds, it must hold for every longer prefix.
  template <typename Predicate>
  Entry find(Predicate reached) const {
    return descend([&reached](const Sum& sum, std::size_t) { return reached(sum); });
  }

  // Like `find`, as if the list started at `first`: `before` sums the items from there on.
  template <typename Predicate>
  Entry find_from(std::size_t first, Predicate reached) const {
    Entry entry{.index = size()};
    search_from(root_.get(), 0, first, reached, entry);
    return entry;
  }

  // The last item before `last` for which `reached` holds of the sum from it up to `last`.
  // `before` sums the items between the two. If there is none, `item` is null and `index` is 0.
  template <typename Predicate>
  Entry find_back(std::size_t last, Predicate reached) const {
    Entry entry;
    search_back(root_.get(), 0, last, reached, entry);
    return entry;
  }

  // Puts `items` in the place of [first, last).
  void replace(std::size_t first, std::size_t last, std::vector<Item> items) {
    auto [head, tail] = split(std::move(root_), last);
    root_ = join(join(split(std::move(head), first).first, build(items)), std::move(tail));
  }

 private:
  struct Node;
  using Tree = std::unique_ptr<Node>;
  struct Node {
    Item item;
    Sum own;
    std::uint32_t priority = 0;
    std::uint32_t count = 1;
    Sum total{};
    Tree left{};
    Tree right{};
  };

  static std::size_t count_of(const Tree& tree) { return tree ? tree->count : 0; }
  static Sum sum_of(const Tree& tree) { return tree ? tree->total : Sum{}; }

  static Tree summed(Tree tree) {
    tree->count = static_cast<std::uint32_t>(count_of(tree->left) + 1 + count_of(tree->right));
    tree->total = sum_of(tree->left) + tree->own + sum_of(tree->right);
    return tree;
  }

  template <typename Predicate>
  Entry descend(Predicate reached) const {
    Entry entry;
    for (const Node* node = root_.get(); node != nullptr;) {
      const Sum before = entry.before + sum_of(node->left);
      const std::size_t index = entry.index + count_of(node->left);
      if (node->left && reached(before, index)) {
        node = node->left.get();
        continue;
      }
      const Sum through = before + node->own;
      if (reached(through, index + 1)) return {&node->item, index, before};
      entry = {nullptr, index + 1, through};
      node = node->right.get();
    }
    return entry;
  }

  // `offset` is the index of the subtree's first item.
  template <typename Predicate>
  static bool search_from(const Node* node, std::size_t offset, std::size_t first,
                          Predicate& reached, Entry& entry) {
    if (node == nullptr || offset + node->count <= first) return false;
    if (const Sum all = entry.before + node->total; offset >= first && !reached(all)) {
      entry.before = all;
      return false;
    }
    if (search_from(node->left.get(), offset, first, reached, entry)) return true;
    const std::size_t index = offset + count_of(node->left);
    if (index >= first) {
      const Sum through = entry.before + node->own;
      if (reached(through)) {
        entry = {&node->item, index, entry.before};
        return true;
      }
      entry.before = through;
    }
    return search_from(node->right.get(), index + 1, first, reached, entry);
  }

  template <typename Predicate>
  static bool search_back(const Node* node, std::size_t offset, std::size_t last,
                          Predicate& reached, Entry& entry) {
    if (node == nullptr || offset >= last) return false;
    if (const Sum all = node->total + entry.before; offset + node->count <= last && !reached(all)) {
      entry.before = all;
      return false;
    }
    const std::size_t index = offset + count_of(node->left);
    if (search_back(node->right.get(), index + 1, last, reached, entry)) return true;
    if (index < last) {
      const Sum through = node->own + entry.before;
      if (reached(through)) {
        entry = {&node->item, index, entry.before};
        return true;
      }
      entry.before = through;
    }
    return search_back(node->left.get(), offset, last, reached, entry);
  }

  // The first `count` items, and the rest.
  static std::pair<Tree, Tree> split(Tree tree, std::size_t count) {
    if (!tree) return {};
    const std::size_t on_left = count_of(tree->left);
    if (count <= on_left) {
      auto [head, tail] = split(std::move(tree->left), count);
      tree->left = std::move(tail);
      return {std::move(head), summed(std::move(tree))};
    }
    auto [head, tail] = split(std::move(tree->right), count - on_left - 1);
    tree->right = std::move(head);
    return {summed(std::move(tree)), std::move(tail)};
  }

  static Tree join(Tree head, Tree tail) {
    if (!head) return tail;
    if (!tail) return head;
    if (head->priority > tail->priority) {
      head->right = join(std::move(head->right), std::move(tail));
      return summed(std::move(head));
    }
    tail->left = join(std::move(head), std::move(tail->left));
    return summed(std::move(tail));
  }

  // Linear in the number of items: only the tree's right edge is open at any time.
  Tree build(std::vector<Item>& items) {
    std::vector<Tree> edge;
    const auto close_up_to = [&edge](std::uint32_t priority) {
      Tree closed;
      for (; !edge.empty() && edge.back()->priority <= priority; edge.pop_back()) {
        edge.back()->right = std::move(closed);
        closed = summed(std::move(edge.back()));
      }
      return closed;
    };
    for (Item& item : items) {
      const Sum own = item.sum();
      Tree node = std::make_unique<Node>(Node{std::move(item), own, next_priority()});
      node->left = close_up_to(node->priority);
      edge.push_back(std::move(node));
    }
    return close_up_to(UINT32_MAX);
  }

  std::uint32_t next_priority() {
    random_ = random_ * 6364136223846793005U + 1442695040888963407U;
    return static_cast<std::uint32_t>(random_ >> 32);
  }

  Tree root_;
  std::uint64_t random_ = 0;
};

}  // namespace inkling
