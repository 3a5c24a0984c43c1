// Options, and the embedded code that never runs. All of it is summed up in one warning.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "core/grammar/antlr/cursor.h"

namespace inkling::antlr {

class Ignored {
 public:
  enum class Code : std::uint8_t { kAction, kPredicate, kNamedAction, kArguments, kSuperClass };

  void note(Code code, Place place);
  // Gives the warning, if there was any code. It stands at the first predicate, as those matter
  // most, or else at the first code.
  void report(Reading& reading) const;

 private:
  std::array<std::size_t, 5> counts_ = {};
  std::optional<Place> place_;
};

// The options that change what a grammar means.
struct Options {
  std::optional<bool> ignore_case;
  std::optional<Name> token_vocabulary;
};

// Each of these moves past its construct if the cursor is at one, and says whether it was.

// `options { name = value; }`
bool accept_options(Cursor& cursor, Ignored& ignored, Options& options);
// `{ code }` or `{ code }?`
bool accept_action(Cursor& cursor, Ignored& ignored);
// `@name { code }` or `@scope::name { code }`
bool accept_named_action(Cursor& cursor, Ignored& ignored);
// `[ arguments ]`
bool accept_arguments(Cursor& cursor, Ignored& ignored);
// `<name = value, ...>`. Here the result is whether it holds `assoc = right`.
bool accept_element_options(Cursor& cursor);
// `name =` or `name +=`
bool accept_label(Cursor& cursor);

}  // namespace inkling::antlr
