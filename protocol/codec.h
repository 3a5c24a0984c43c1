// Between JSON and the structs of lsp.h. The definitions are in decode.cpp and encode.cpp, for each
// type that travels, so that nothing else has to compile nlohmann_json.
#pragma once

#include <string>

#include "protocol/message.h"

namespace inkling {

// Moves long strings out of `json`. Throws an `RpcError` that names the field at fault.
template <typename Params>
Params decode(Json& json);

// Bytes that are not UTF-8 become U+FFFD.
template <typename Value>
std::string encode(const Value& value);

namespace lsp {
struct Definitions;
}
std::string encode(const lsp::Definitions& definitions);

}  // namespace inkling
