// The kinds of a grammar, found by name or by text. It keeps what the model has no place for: where
// each kind came from.
//
// One rule can have three names. `PLUS: '+' -> type(SIGN)` is PLUS in other token rules, and both
// SIGN and '+' in syntax rules. Each name may stand for several kinds: one in each mode, and one
// for each `OPEN ... CLOSE` alternative.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "core/grammar/declare/reading.h"

namespace inkling {

struct TokenOrigin {
  using Form = TokenDeclaration::Form;
  // Of two matches of one length, the earlier rank wins. `kNever` does not compete at all.
  enum class Rank : std::uint8_t { kSpecial, kRule, kPredefined, kNever };

  Form form = Form::kBare;
  Rank rank = Rank::kNever;
  // Its place among the declarations. What has none comes last.
  std::size_t turn = SIZE_MAX;
  ModeId mode = 0;
  // Its name in other token rules. Empty for a special that no rule names.
  std::string name;
  // The fixed text by which syntax rules can name it.
  std::optional<Literal> literal;
  // That text was not written, but worked out from a pattern such as `S E L E C T`.
  bool literal_is_derived = false;
  std::optional<TokenClass> written_class;
  // Where %soft lists it.
  std::optional<Place> soft;
  std::vector<ConditionDeclaration> conditions;
};

class TokenTable {
 public:
  // It starts with the built-in kinds.
  TokenTable(Reading& reading, const Declarations& declared, Grammar& grammar);

  std::size_t size() const { return origins_.size(); }
  TokenRule& rule(std::size_t kind) { return rules_[kind]; }
  TokenOrigin& origin(std::size_t kind) { return origins_[kind]; }

  // Nothing once the table is full.
  std::optional<KindId> add(TokenRule rule, TokenOrigin origin);
  void add_bare(const Name& name);
  // Makes a special of a rule that turned out to match one text.
  void set_fixed_text(KindId kind, Literal text);

  std::span<const KindId> named_in_patterns(const std::string& name) const;
  std::span<const KindId> named_in_syntax(const std::string& name) const;
  std::vector<KindId> specials_like(const Literal& literal) const;
  // The rule written with that name, else the first to take it with `type`. Empty if there is none.
  Place definition_of(const std::string& name) const;

  // These note the use for go-to-definition. An unknown name is reported, and gives no kinds.
  // The name at `place`, inside the pattern of `user`.
  std::vector<KindId> resolve_reference(Place place, KindId user);
  std::vector<KindId> resolve_token(const Name& name);
  std::vector<KindId> resolve_literal(const Literal& literal);

 private:
  using Index = std::unordered_map<std::string, std::vector<KindId>>;

  static std::span<const KindId> look_up(const Index& index, const std::string& key);
  void report_unknown(const Name& name, const Index& known);
  std::string_view why_unusable(const Name& name, bool in_pattern);

  Reading& reading_;
  const Declarations& declared_;
  std::vector<TokenRule>& rules_;
  std::vector<TokenOrigin> origins_;
  Index pattern_names_;
  Index syntax_names_;
  // With their case folded.
  Index texts_;
};

}  // namespace inkling
