// Gives each token rule, special and predefined token its kind, and finds kinds by name or by text.
// It keeps what the model has no place for: where each kind came from.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "core/grammar/declare/declarations.h"
#include "core/grammar/declare/reading.h"
#include "core/grammar/resolve/mode_table.h"

namespace inkling {

struct TokenOrigin {
  // Of two matches of one length, the earlier rank wins. `kNever` does not compete at all.
  enum class Rank : std::uint8_t { kSpecial, kRule, kPredefined, kNever };

  Rank rank = Rank::kNever;
  // Within a rank, the earlier turn wins.
  std::size_t turn = 0;
  TokenDeclaration::Form form = TokenDeclaration::Form::kRule;
  ModeId mode = 0;
  // As it was declared, before any `type(X)`. Empty for a special that no rule names.
  std::string name;
  // The fixed text by which syntax rules can name it.
  std::optional<Literal> literal;
  std::optional<TokenClass> written_class;
  // Where %soft lists it.
  std::optional<Place> soft;
  // The rule's one text was worked out from its pattern, so a .g4 literal does not mean it.
  bool literal_is_derived = false;
};

class TokenTable {
 public:
  // Moves the named tokens out of `declared` and into `grammar`.
  TokenTable(Reading& reading, Declarations& declared, ModeTable& modes, Grammar& grammar);

  std::size_t size() const { return origins_.size(); }
  TokenRule& rule(std::size_t kind) { return grammar_.tokens[kind]; }
  const TokenOrigin& origin(std::size_t kind) const { return origins_[kind]; }
  bool is_antlr(std::size_t kind) const;

  // The rules that a name inside the pattern of `user` stands for. None, after an error.
  std::vector<KindId> resolve_reference(Place place, KindId user);
  // Makes a special of a .g4 rule that turned out to match one text.
  void set_fixed_text(KindId kind, Literal text);

  // Adds the specials that no rule names: those that directives list, and the literals of syntax
  // rules and brackets. It comes after `set_fixed_text`, and before the calls below.
  void add_unnamed_specials();
  // The kinds that a token or a literal in a syntax rule matches. None, after an error.
  std::vector<KindId> resolve_symbol(const Term& symbol);
  std::vector<KindId> specials_like(const Literal& literal) const;
  void apply_highlights();

  // Settles the predefined tokens, and lists each mode's rules.
  void fill_modes();

 private:
  using Index = std::unordered_map<std::string, std::vector<KindId>>;

  std::optional<KindId> add(TokenRule rule, TokenOrigin origin);
  void add_named(TokenDeclaration& token, std::size_t turn);
  bool claim_name(const TokenDeclaration& token, ModeId mode);
  void add_bare(const Name& name);
  void add_predefined();
  void give_literal(TokenRule& rule, TokenOrigin& origin, Literal literal) const;
  void add_listed_special(const TokenDeclaration& token, std::size_t turn);
  void add_literal(const Literal& literal);
  std::vector<KindId> resolve_token(const Name& name);
  void report_unknown(const Name& name, const Index& known);
  void settle_predefined();
  void fill_mode(ModeId mode, const std::vector<std::vector<KindId>>& own_kinds);

  Reading& reading_;
  Declarations& declared_;
  ModeTable& modes_;
  Grammar& grammar_;
  std::vector<TokenOrigin> origins_;
  // By the name in patterns, by the name in syntax rules, and by text with its case folded.
  Index declared_names_;
  Index token_names_;
  Index texts_;
  std::vector<KindId> predefined_;
  bool has_token_rules_ = false;
};

}  // namespace inkling
