// Options, and the embedded code that never runs. What no %code binds is summed up in one warning.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <tuple>

#include "core/grammar/antlr/cursor.h"

namespace inkling::antlr {

class Ignored {
 public:
  enum class Code : std::uint8_t {
    kAction,
    kPredicate,
    kNamedAction,
    kArguments,
    kHandler,
    kSuperClass
  };

  void note(Code code, Place place) { pieces_.emplace(key_of(place), Piece{code, place}); }
  // In a rule, an empty sequence at its place stands in for each action and predicate.
  bool is_code(Place place) const { return pieces_.contains(key_of(place)); }
  // No %code binds it, and its rule is in use.
  void leave_unbound(Place place) { pieces_.at(key_of(place)).is_unbound = true; }

  // What overlays are chosen by: each superClass, and the `code_key` of each action and predicate.
  std::set<std::string, std::less<>> signs(const Reading& reading) const;
  // Gives the warning, if code is left. It stands at the first predicate, as those matter most, or
  // else at the first code. What only serves actions and predicates is left out if `is_explained`.
  void report(Reading& reading, bool is_explained) const;

 private:
  struct Piece {
    Code code;
    Place place;
    bool is_unbound = false;

    bool can_be_bound() const { return code == Code::kAction || code == Code::kPredicate; }
  };
  using Key = std::tuple<std::uint32_t, Offset, Offset>;

  static Key key_of(Place place) { return {place.file, place.range.start, place.range.end}; }

  std::map<Key, Piece> pieces_;
};

// What lies between the braces of an action or a predicate.
std::string_view code_at(const Reading& reading, Place place);
// Code with no spaces, no final `;` and no leading `this.`, `self.` or `$`. A leading `!` stays.
std::string code_key(std::string_view code);

// The options that change what a grammar means.
struct Options {
  std::optional<bool> ignore_case;
  std::optional<Name> token_vocabulary;
};

// Each of these moves past its construct if the cursor is at one, and says whether it was.

// `options { name = value; }`
bool accept_options(Cursor& cursor, Ignored& ignored, Options& options);
// `{ code }` or `{ code }?`
std::optional<Place> accept_action(Cursor& cursor, Ignored& ignored);
// `@name { code }` or `@scope::name { code }`
bool accept_named_action(Cursor& cursor, Ignored& ignored);
// `[ arguments ]`
bool accept_arguments(Cursor& cursor, Ignored& ignored);
// `<name = value, ...>`. Here the result is whether it holds `assoc = right`.
bool accept_element_options(Cursor& cursor);
// `name =` or `name +=`
bool accept_label(Cursor& cursor);

}  // namespace inkling::antlr
