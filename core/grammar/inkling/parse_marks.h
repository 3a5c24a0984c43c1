// Reads marks, and the directives that go with them. Each starts after the directive's word.
#pragma once

#include <vector>

#include "core/grammar/declare/mark_declarations.h"
#include "core/grammar/inkling/definition_cursor.h"

namespace inkling {

// Whether the cursor is at a `[` that the name of a mark follows.
bool sees_mark_list(const DefinitionCursor& cursor);
// It starts at the `[`.
std::vector<MarkDeclaration> parse_marks(DefinitionCursor& cursor);

void parse_mark_directive(DefinitionCursor& cursor, std::vector<OutsideMarks>& declared);
void parse_format_directive(DefinitionCursor& cursor, FormatSettings& declared);
void parse_kind_directive(DefinitionCursor& cursor, NameDeclarations& declared);
void parse_builtin_directive(DefinitionCursor& cursor, NameDeclarations& declared);
void parse_separator_directive(DefinitionCursor& cursor, NameDeclarations& declared);
void parse_imports_directive(DefinitionCursor& cursor, NameDeclarations& declared);
void parse_share_directive(DefinitionCursor& cursor, Place place, NameDeclarations& declared);
void parse_prelude_directive(DefinitionCursor& cursor, NameDeclarations& declared);
void parse_quoted_directive(DefinitionCursor& cursor, NameDeclarations& declared);

}  // namespace inkling
