#include "protocol/json_writer.h"

#include <algorithm>
#include <nlohmann/json.hpp>

namespace inkling {

void JsonWriter::write_string(std::string_view string) {
  const auto is_plain = [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; };
  if (std::ranges::all_of(string, is_plain)) {
    text_.append("\"").append(string).append("\"");
  } else {
    text_ += nlohmann::json(string).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
  }
}

}  // namespace inkling
