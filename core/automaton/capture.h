// Finds what a rule's group matched, once the token is known. A DFA cannot tell, so this runs the
// rule's paths again over the token alone, each carrying its group's bounds.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "core/automaton/nfa.h"

namespace inkling {

class CaptureFinder {
 public:
  explicit CaptureFinder(const Nfa& nfa) : nfa_(nfa) {}

  // `token` is a match of the contender. Empty if the group took no part in it.
  std::string_view find(ContenderId contender, std::string_view token);

 private:
  struct Thread {
    std::uint32_t node = 0;
    std::size_t start = 0;
    std::size_t end = 0;
  };

  std::optional<std::string_view> find_by_counting(std::uint32_t start,
                                                   std::string_view token) const;
  std::string_view find_by_running(std::uint32_t start, std::string_view token);
  void follow(Thread thread, std::string_view token, std::size_t at);

  const Nfa& nfa_;
  std::vector<Thread> current_;
  std::vector<Thread> reached_;
  std::vector<Thread> pending_;
  std::vector<std::uint64_t> stamps_;
  std::uint64_t stamp_ = 0;
};

}  // namespace inkling
