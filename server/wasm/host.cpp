#include "server/wasm/host.h"

#include <stdexcept>

namespace inkling::host {

std::string take(Answer answer) {
  std::string text(static_cast<std::size_t>(answer < 0 ? ~answer : answer), '\0');
  if (!text.empty()) copy_answer(text.data());
  if (answer < 0) throw std::runtime_error(text);
  return text;
}

std::vector<std::string> take_list(Answer answer) {
  const std::string text = take(answer);
  std::vector<std::string> items;
  for (std::size_t at = 0; at < text.size(); at += items.back().size() + 1) {
    items.emplace_back(text.c_str() + at);
  }
  return items;
}

}  // namespace inkling::host
