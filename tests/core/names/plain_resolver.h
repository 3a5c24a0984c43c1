// A test language, and the slow and obvious way to resolve its names: a tree of scopes, read by
// recursive descent and searched from scratch for each use. It shares no code with the engine.
#pragma once

#include <algorithm>
#include <deque>
#include <map>
#include <optional>
#include <set>
#include <sstream>
#include <string>
#include <vector>

namespace inkling::names_test {

// Every token is followed by one space.
inline constexpr const char* kScopedGrammar = R"g(
%brackets "{" "}" "(" ")"
%kind entity @class
file: item*
value: "let" NAME[def variable, after] "=" expr ";"
     | "rec" NAME[def variable, ordered] "=" expr ";"
     | "fn" NAME[def function] ("(" NAME[def parameter] ")" block)[scope]
     | "say" expr ";"
     | block[scope]
block: "{" item* "}"
expr: expr "+" expr | NAME[ref variable | function | parameter]
)g";
inline constexpr const char* kPlainItems = "item: value\n";
inline constexpr const char* kLinkedItems = R"g(
item: value
    | "package" NAME[def namespace, merge] block[members]
    | "entity" NAME[def entity] ("extends" path[ref entity, extends])? ("{" field* "}")[members]
    | "open" NAME[ref namespace, open] ";"
    | "show" path[ref property] ";"
field: NAME[def property] ":" path[ref entity, type] ";"
path: NAME ("." NAME)*
)g";

class PlainResolver {
 public:
  // The text has no syntax errors.
  explicit PlainResolver(const std::string& text) {
    std::istringstream words(text);
    std::size_t offset = 0;
    for (std::string word; words >> word; offset += word.size()) {
      tokens_.push_back({word, offset = text.find(word, offset)});
    }
    Scope* top = &scopes_.emplace_back();
    while (at_ < tokens_.size()) read_item(top);
  }

  // From each use's offset to its symbol's, if it has one. Uses that need themselves are left out.
  std::map<std::size_t, std::optional<std::size_t>> targets() {
    std::map<std::size_t, std::optional<std::size_t>> all;
    for (const Use& use : uses_) {
      try {
        active_.clear();
        const Definition* found = resolve(&use);
        all[use.word.offset] = found != nullptr ? std::optional(found->word.offset) : std::nullopt;
      } catch (const Circular&) {
        continue;
      }
    }
    return all;
  }

 private:
  struct Word {
    std::string text;
    std::size_t offset = 0;
  };
  struct Scope;
  using Kinds = std::set<std::string>;
  struct Use {
    Word word;
    Scope* scope = nullptr;
    Kinds kinds;
    const Use* before = nullptr;
    bool is_last = true;
    bool is_open = false;
  };
  struct Definition {
    Word word;
    std::string kind;
    Scope* scope = nullptr;
    // Visible after this offset; or else in the whole scope.
    std::optional<std::size_t> from;
    Scope* body = nullptr;
    // Its base or its type.
    const Use* link = nullptr;
  };
  struct Scope {
    Scope* parent = nullptr;
    const Definition* owner = nullptr;
    std::vector<const Definition*> definitions;
    std::vector<const Use*> opens;
  };
  struct Circular {};

  bool accept(const std::string& text) {
    const bool sees = tokens_[at_].text == text;
    at_ += sees ? 1 : 0;
    return sees;
  }

  Definition& read_definition(Scope* scope, const std::string& kind) {
    Definition& definition = definitions_.emplace_back(Definition{tokens_[at_++], kind, scope});
    scope->definitions.push_back(&definition);
    return definition;
  }

  Use* read_path(Scope* scope, const Kinds& kinds) {
    Use* last = nullptr;
    do {
      if (last != nullptr) last->is_last = false;
      last = &uses_.emplace_back(Use{tokens_[at_++], scope, kinds, last});
    } while (accept("."));
    return last;
  }

  void read_expression(Scope* scope) {
    do read_path(scope, {"variable", "function", "parameter"});
    while (accept("+"));
    accept(";");
  }

  Scope* new_scope(Scope* parent, Definition* owner = nullptr) {
    Scope* scope = &scopes_.emplace_back(Scope{parent, owner});
    if (owner != nullptr) owner->body = scope;
    return scope;
  }

  void read_block(Scope* scope) {
    accept("{");
    while (!accept("}")) read_item(scope);
  }

  void read_entity(Scope* scope) {
    Definition& entity = read_definition(scope, "entity");
    if (accept("extends")) entity.link = read_path(scope, {"entity"});
    Scope* body = new_scope(scope, &entity);
    for (accept("{"); !accept("}"); accept(";")) {
      Definition& field = read_definition(body, "property");
      accept(":");
      field.link = read_path(body, {"entity"});
    }
  }

  void read_item(Scope* scope) {
    if (const bool is_let = accept("let"); is_let || accept("rec")) {
      Definition& variable = read_definition(scope, "variable");
      accept("=");
      read_expression(scope);
      variable.from = is_let ? tokens_[at_ - 1].offset : variable.word.offset;
    } else if (accept("fn")) {
      read_definition(scope, "function");
      Scope* inner = new_scope(scope);
      accept("(");
      read_definition(inner, "parameter");
      accept(")");
      read_block(inner);
    } else if (accept("say")) {
      read_expression(scope);
    } else if (accept("package")) {
      read_block(new_scope(scope, &read_definition(scope, "namespace")));
    } else if (accept("entity")) {
      read_entity(scope);
    } else if (const bool is_open = accept("open"); is_open || accept("show")) {
      Use* use = read_path(scope, {is_open ? "namespace" : "property"});
      use->is_open = is_open;
      if (is_open) scope->opens.push_back(use);
      accept(";");
    } else {
      read_block(new_scope(scope));
    }
  }

  // All the definitions of its symbol, in order.
  static std::vector<const Definition*> parts_of(const Definition* definition) {
    if (definition->kind != "namespace") return {definition};
    std::vector<const Scope*> scopes = {definition->scope};
    if (definition->scope->owner != nullptr) {
      scopes.clear();
      for (const Definition* part : parts_of(definition->scope->owner))
        scopes.push_back(part->body);
    }
    std::vector<const Definition*> parts;
    for (const Scope* scope : scopes) {
      for (const Definition* other : scope->definitions) {
        if (other->kind == "namespace" && other->word.text == definition->word.text) {
          parts.push_back(other);
        }
      }
    }
    return parts;
  }

  static const Definition* find_in(const Scope* scope, const Use* use, const Kinds& kinds,
                                   bool is_inside) {
    const Definition* whole = nullptr;
    const Definition* ordered = nullptr;
    for (const Definition* definition : scope->definitions) {
      if (definition->word.text != use->word.text) continue;
      if (!kinds.empty() && !kinds.contains(definition->kind)) continue;
      if (!definition->from && whole == nullptr) whole = definition;
      if (definition->from && (!is_inside || *definition->from < use->word.offset)) {
        ordered = definition;
      }
    }
    const Definition* found =
        ordered != nullptr && (is_inside || whole == nullptr) ? ordered : whole;
    return found == nullptr ? nullptr : parts_of(found).front();
  }

  const Definition* find_member(const Definition* owner, const Use* use, const Kinds& kinds,
                                const Scope* searched = nullptr) {
    for (std::set<const Definition*> seen; owner != nullptr && seen.insert(owner).second;
         owner = owner->link != nullptr ? resolve(owner->link) : nullptr) {
      for (const Definition* part : parts_of(owner)) {
        if (part->body == nullptr || part->body == searched) continue;
        if (const Definition* found = find_in(part->body, use, kinds, false)) return found;
      }
    }
    return nullptr;
  }

  const Definition* find(const Use* use, const Kinds& kinds) {
    if (use->before != nullptr) return find_member(resolve(use->before), use, kinds);
    for (const Scope* scope = use->scope; scope != nullptr; scope = scope->parent) {
      if (const Definition* found = find_in(scope, use, kinds, true)) return found;
      if (const Definition* found = find_member(scope->owner, use, kinds, scope)) return found;
      for (const Use* open : scope->opens) {
        if (use->is_open && open->word.offset >= use->word.offset) break;
        if (const Definition* found = find_member(resolve(open), use, kinds)) return found;
      }
    }
    return nullptr;
  }

  const Definition* resolve(const Use* use) {
    if (!active_.insert(use).second) throw Circular();
    const Definition* found =
        find(use, use->is_last ? use->kinds : Kinds{"namespace", "entity", "property"});
    if (found == nullptr && !use->is_last) found = find(use, {});
    active_.erase(use);
    return found;
  }

  std::vector<Word> tokens_;
  std::size_t at_ = 0;
  std::deque<Scope> scopes_;
  std::deque<Definition> definitions_;
  std::deque<Use> uses_;
  std::set<const Use*> active_;
};

}  // namespace inkling::names_test
