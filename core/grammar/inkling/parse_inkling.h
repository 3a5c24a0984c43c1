// Reads one .inkling file into declarations, a definition at a time.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/grammar/declare/declarations.h"
#include "core/grammar/declare/reading.h"
#include "core/grammar/inkling/definition_cursor.h"

namespace inkling {

Declarations parse_inkling(Reading& reading, std::uint32_t file);

// Both start after the rule's colon, and `head` has its name and documentation. A rule with a
// mistake is still declared, so that its uses are not reported too.
std::vector<TokenDeclaration> parse_token_rule(DefinitionCursor& cursor, TokenDeclaration head);
RuleDeclaration parse_syntax_rule(DefinitionCursor& cursor, RuleDeclaration head);

// Reads `-> action, ...` into the token, and what is about OPEN ... CLOSE into `enclosure`, which
// is null if the rule has no such part. False if no `->` is next.
bool parse_actions(DefinitionCursor& cursor, TokenDeclaration& token, Enclosure* enclosure);
// The same, with no `->`.
void parse_action_list(DefinitionCursor& cursor, TokenDeclaration& token, Enclosure* enclosure);
// What a copy of all but its patterns costs.
std::size_t bytes_to_copy(const TokenDeclaration& token);

// Whether `&`, `!`, %sameline, %nextline or %tight comes next, and that guard.
bool sees_guard(const DefinitionCursor& cursor);
Term parse_guard(DefinitionCursor& cursor);

// A literal that users will read, which must be one line of plain text.
std::optional<std::string> parse_message(DefinitionCursor& cursor, std::string_view what);

// A name or a literal as part of a syntax rule.
Term symbol_term(const Lexeme& symbol);

}  // namespace inkling
