#include "core/document/change_list.h"

#include <gtest/gtest.h>

#include <string>

#include "tests/support/random_edits.h"

namespace inkling {
namespace {

TEST(ChangeList, KeepsDistantChangesApartAndJoinsThoseThatTouch) {
  ChangeList list;
  list.add({100, 101, 101});
  list.add({10, 10, 15});
  list.add({15, 17, 15});
  EXPECT_EQ(list.take(), (std::vector<Change>{{10, 12, 15}, {103, 104, 104}}));
  EXPECT_TRUE(list.take().empty());
}

TEST(ChangeList, JoinsOnlyNeighboursWhenItIsFull) {
  ChangeList list;
  for (Offset i = 0; i < ChangeList::kMaxChanges + 1; ++i)
    list.add({100 * i, 100 * i, 100 * i + 1});
  const std::vector<Change> changes = list.take();
  ASSERT_EQ(changes.size(), ChangeList::kMaxChanges / 2 + 1);
  EXPECT_EQ(changes[1], (Change{200, 299, 301}));
}

TEST(ChangeList, TurnsTheOldTextIntoTheNew) {
  RandomEdits edits(1);
  for (const int count : {1, 2, 3, 5, 8, 13, 50, 300}) {
    std::string copy = edits.awkward_text(2000);
    std::string text = copy;
    ChangeList list;
    for (int i = 0; i < count; ++i) {
      const TextEdit edit = edits.next(text);
      edit.apply_to(text);
      list.add({edit.range.start, edit.range.end,
                static_cast<Offset>(edit.range.start + edit.replacement.size())});
    }
    const std::vector<Change> changes = list.take();
    EXPECT_LE(changes.size(), ChangeList::kMaxChanges);
    for (const auto [start, old_end, new_end] : changes) {
      copy.replace(start, old_end - start, text, start, new_end - start);
    }
    EXPECT_EQ(copy, text) << count << " edits";
  }
}

}  // namespace
}  // namespace inkling
