// Links the names in syntax rules, picks the start rule, and checks that the rules can be parsed
// with.
#pragma once

#include <optional>
#include <string>

#include "core/grammar/declare/declarations.h"
#include "core/grammar/declare/reading.h"
#include "core/grammar/resolve/token_table.h"

namespace inkling {

void resolve_syntax(Reading& reading, const Declarations& declared, TokenTable& tokens,
                    const std::optional<std::string>& start_rule, Grammar& grammar);

}  // namespace inkling
