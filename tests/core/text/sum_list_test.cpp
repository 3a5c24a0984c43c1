#include "core/text/sum_list.h"

#include <gtest/gtest.h>

#include <numeric>
#include <random>

namespace inkling {
namespace {

struct Weight {
  unsigned value;
  unsigned sum() const { return value; }
};

TEST(SumList, AgreesWithAVectorUnderRandomReplacements) {
  std::mt19937 random(1);
  SumList<Weight> list;
  std::vector<unsigned> plain;
  for (int round = 0; round < 500; ++round) {
    const std::size_t first = random() % (plain.size() + 1);
    const std::size_t last = std::min(plain.size(), first + random() % 4);
    std::vector<Weight> items(random() % 6);
    plain.erase(plain.begin() + std::ptrdiff_t(first), plain.begin() + std::ptrdiff_t(last));
    for (std::size_t i = 0; i < items.size(); ++i) {
      items[i].value = 1 + random() % 9;
      plain.insert(plain.begin() + std::ptrdiff_t(first + i), items[i].value);
    }
    list.replace(first, last, items);

    ASSERT_EQ(list.size(), plain.size());
    unsigned before = 0;
    for (std::size_t i = 0; i < plain.size(); before += plain[i++]) {
      ASSERT_EQ(list.at(i).item->value, plain[i]);
      ASSERT_EQ(list.at(i).before, before);
      ASSERT_EQ(list.find([&](unsigned sum) { return sum > before; }).index, i);
    }
    ASSERT_EQ(list.at(plain.size()).item, nullptr);
    ASSERT_EQ(list.total(), before);
  }
}

}  // namespace
}  // namespace inkling
