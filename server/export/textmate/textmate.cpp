// A pushed mode is a `begin` and an `end`. TextMate has nothing for `mode(M)`, which is done in two
// ways. At the bottom of the stack nothing can pop, so the new mode just lies on top of the old.
// Above it, modes that replace each other take turns inside one outer rule: each ends just before
// the token that leaves it, and the outer rule reads that token.
#include "server/export/textmate/textmate.h"

#include <algorithm>
#include <array>
#include <map>
#include <nlohmann/json.hpp>
#include <optional>
#include <span>
#include <string_view>
#include <utility>

#include "core/grammar/pattern_builders.h"
#include "core/text/utf8.h"
#include "server/export/textmate/groups.h"
#include "server/export/textmate/regex.h"
#include "server/export/textmate/rule_shapes.h"

namespace inkling {
namespace textmate {
namespace {

using nlohmann::json;

// By `ClassType`. They are what VS Code falls back to for a semantic token, so colours do not jump.
constexpr std::array<std::string_view, kClassTypeNames.size()> kScopes = {
    "entity.name.namespace",
    "entity.name.type",
    "entity.name.type.class",
    "entity.name.type.enum",
    "entity.name.type.interface",
    "entity.name.type.struct",
    "entity.name.type.parameter",
    "variable.parameter",
    "variable.other.readwrite",
    "variable.other.property",
    "variable.other.enummember",
    "variable.other.event",
    "entity.name.function",
    "entity.name.function.member",
    "entity.name.function.preprocessor",
    "keyword.control",
    "storage.modifier",
    "comment",
    "string",
    "constant.numeric",
    "string.regexp",
    "keyword.operator",
    "entity.name.function.decorator"};

std::string_view scope_of(TokenClass token_class) {
  const ClassType type = token_class.type;
  if (type == ClassType::kComment && (token_class.modifiers & kDocumentationModifier) != 0) {
    return "comment.block.documentation";
  }
  if ((token_class.modifiers & kDefaultLibraryModifier) != 0) {
    if (type == ClassType::kFunction) return "support.function";
    if (type == ClassType::kType) return "support.type";
  }
  return kScopes[static_cast<std::size_t>(type)];
}

json including(const std::string& key) {
  return {{"include", "#" + key}};
}

class Writer {
 public:
  Writer(const Grammar& grammar, std::string suffix, std::vector<GrammarProblem>& warnings)
      : grammar_(grammar),
        suffix_(std::move(suffix)),
        warnings_(warnings),
        modes_(find_groups(grammar, warnings)) {}

  json write() {
    for (std::size_t mode = 0; mode < modes_.size(); ++mode) add_mode(static_cast<ModeId>(mode));
    json patterns = bottom_patterns(0, std::nullopt);
    while (!unwritten_.empty()) {
      const auto [mode, below] = unwritten_.back();
      unwritten_.pop_back();
      json more = bottom_patterns(mode, below);
      repository_[bottom_key(mode, below)]["patterns"] = std::move(more);
    }
    return {{"patterns", std::move(patterns)}, {"repository", std::move(repository_)}};
  }

 private:
  using Groups = std::vector<const Group*>;

  const TokenRule& rule_of(const Group& group) const { return grammar_.tokens[group.kinds[0]]; }

  std::string key_of(ModeId mode) const {
    return plain_name(grammar_.modes[mode].name) + "-" + std::to_string(mode);
  }
  std::string bottom_key(ModeId mode, ModeId below) const {
    return key_of(mode) + "-after-" + key_of(below);
  }

  json named(json rule, TokenClass token_class) const {
    if (token_class.type == ClassType::kNone) return rule;
    rule["name"] = std::string(scope_of(token_class)) + suffix_;
    return rule;
  }

  // The tokens that do not leave the mode.
  void add_mode(ModeId mode) {
    json patterns = json::array();
    for (const Group& group : modes_[mode].groups) {
      for (const LongWin& win : group.wins.on_several_lines) {
        patterns.push_back(long_token(group, win));
      }
      const Regex& regex = group.wins.on_one_line;
      if (group.leaves() || regex.is_impossible()) continue;
      if (rule_of(group).enclosure) {
        patterns.push_back(enclosed_token(group));
      } else if (group.effect.pushes.empty()) {
        patterns.push_back(named({{"match", regex.text()}}, group.token_class));
      } else {
        patterns.push_back(begun_by(group, pushed(group.effect.pushes.front())));
      }
    }
    if (!modes_[mode].text.is_impossible()) {
      const KindId kind =
          grammar_.segment_word_kind ? *grammar_.segment_word_kind : *grammar_.modes[mode].text;
      patterns.push_back(
          named({{"match", modes_[mode].text.text()}}, grammar_.tokens[kind].token_class));
    }
    repository_[key_of(mode)]["patterns"] = std::move(patterns);
  }

  json long_token(const Group& group, const LongWin& win) {
    Regex end = win.last_line;
    if (group.effect != StackEffect()) {
      // Where its last line would be such a token too, the mode reads that line.
      if (win.last_line == group.wins.on_one_line) {
        end = end.inside("(?=");
      } else {
        warn(warnings_, rule_of(group), "changes the mode only if this token has one line");
      }
    }
    end |= win.middle_line.inside("(?!");
    return named({{"begin", win.first_line.text()}, {"end", Regex::atom("^").then(end).text()}},
                 group.token_class);
  }

  json enclosed_token(const Group& group) {
    const TokenRule& rule = rule_of(group);
    const Enclosure& enclosure = *rule.enclosure;
    const std::vector<TokenRule>& rules = grammar_.tokens;
    if (has_op(enclosure.close, Pattern::Op::kBackReference, rules) &&
        !has_op(rule.pattern, Pattern::Op::kCapture, rules)) {
      warn(warnings_, rule, "takes a closer's \\1 only from its own opener: here it is empty");
    }
    const Regex close = closer_regex(enclosure.close, rules);
    json token = {{"end", close.text()}};
    if (!enclosure.escape.empty()) {
      const Regex escape = Regex::of(text_pattern(enclosure.escape, false, {}), rules);
      const bool doubles = escape == close;
      const Regex hidden = doubles ? escape : Regex::of(CharSet::all());
      token["patterns"].push_back({{"match", escape.then(hidden).text()}});
      if (doubles) token["applyEndPatternLast"] = true;
    }
    if (enclosure.nests) {
      const std::string key = "nested-" + std::to_string(group.kinds[0]);
      token["patterns"].push_back(including(key));
      token["begin"] = Regex::of(rule.pattern, rules, true).text();
      repository_[key] = token;
    }
    token["begin"] = group.wins.on_one_line.text();
    return named(std::move(token), group.token_class);
  }

  // Completes the rule for the first mode that the group enters.
  json begun_by(const Group& group, json rule) {
    rule["begin"] = group.wins.on_one_line.text();
    if (group.token_class.type != ClassType::kNone) {
      rule["beginCaptures"]["0"] = named(json::object(), group.token_class);
    }
    const std::vector<ModeId>& pushes = group.effect.pushes;
    json* outer = &rule;
    for (std::size_t i = 1; i < pushes.size(); ++i) {
      if (!group.leaves() && modes_replacing(pushes[i - 1]).size() > 1) {
        warn(warnings_, rule_of(group), "cannot push twice onto a mode that has mode(...) rules");
      }
      (*outer)["end"] = "(?!\\G)(?:" + (*outer)["end"].get<std::string>() + ")";
      json& patterns = (*outer)["patterns"];
      outer = &*patterns.insert(patterns.begin(), pushed(pushes[i]));
      (*outer)["begin"] = "\\G";
    }
    return rule;
  }

  json ended_by(const Groups& groups, json patterns) {
    json rule = {{"patterns", std::move(patterns)}};
    Regex end;
    std::size_t count = 0;
    for (const Group* group : groups) {
      const Regex before = end;
      if (group->effect.pops > 1) {
        warn(warnings_, rule_of(*group), "pops once: the mode below then reads this token again");
        end |= group->wins.on_one_line.inside("(?=");
        continue;
      }
      end |= group->wins.on_one_line.inside("(");
      if (end == before) continue;
      rule["endCaptures"][std::to_string(++count)] = named(json::object(), group->token_class);
    }
    rule["end"] = end.text();
    return rule;
  }

  Groups leaving(ModeId mode) const {
    Groups groups;
    for (const Group& group : modes_[mode].groups) {
      if (group.leaves() && !group.wins.on_one_line.is_impossible()) groups.push_back(&group);
    }
    return groups;
  }

  // The mode itself, and all that `mode(M)` can lead to from it.
  std::vector<ModeId> modes_replacing(ModeId mode) const {
    std::vector<ModeId> modes = {mode};
    for (std::size_t i = 0; i < modes.size(); ++i) {
      for (const Group* group : leaving(modes[i])) {
        const std::vector<ModeId>& pushes = group->effect.pushes;
        if (pushes.empty() || std::ranges::count(modes, pushes[0]) > 0) continue;
        modes.push_back(pushes[0]);
      }
    }
    return modes;
  }

  Regex any_leaving(ModeId mode) const {
    Regex any;
    for (const Group* group : leaving(mode)) any |= group->wins.on_one_line;
    return any;
  }

  json until_left(ModeId mode) const {
    return {{"end", any_leaving(mode).inside("(?=").text()},
            {"patterns", json::array({including(key_of(mode))})}};
  }

  // All but the `begin` of a rule that pushes the mode.
  json pushed(ModeId mode) {
    const std::vector<ModeId> modes = modes_replacing(mode);
    if (modes.size() == 1) return ended_by(leaving(mode), json::array({including(key_of(mode))}));

    const std::string key = key_of(mode) + "-replaced";
    const bool is_new = !repository_.contains(key);
    if (is_new) repository_[key]["patterns"] = json::array();
    Groups pops;
    Groups replacements;
    for (const ModeId member : modes) {
      for (const Group* group : leaving(member)) {
        (group->effect.pushes.empty() ? pops : replacements).push_back(group);
      }
    }
    // In doubt a token pops, since the mode below is the likeliest to find its way again.
    std::map<std::string, StackEffect> effects;
    for (const Groups* groups : {&pops, &replacements}) {
      for (const Group* group : *groups) {
        const auto [known, is_first] =
            effects.try_emplace(group->wins.on_one_line.text(), group->effect);
        if (known->second != group->effect ||
            has_op(rule_of(*group).pattern, Pattern::Op::kBackReference, grammar_.tokens)) {
          warn(warnings_, rule_of(*group),
               "forgets, above a push, which mode a token leaves and what \\1 was: this rule can "
               "be taken for that of another mode");
        }
        if (groups == &pops || !is_new || !is_first) continue;
        json replacement = begun_by(*group, until_left(group->effect.pushes[0]));
        repository_[key]["patterns"].push_back(std::move(replacement));
      }
    }
    json first = until_left(mode);
    first["begin"] = "\\G" + any_leaving(mode).inside("(?!").text();
    json rule = ended_by(pops, json::array({std::move(first), including(key)}));
    rule["applyEndPatternLast"] = true;
    return rule;
  }

  // For a mode at the bottom of the stack, which has replaced `below`.
  json bottom_patterns(ModeId mode, std::optional<ModeId> below) {
    json patterns = json::array();
    for (const Group* group : leaving(mode)) {
      const std::vector<ModeId>& pushes = group->effect.pushes;
      if (pushes.empty()) {
        // There is nothing to pop here, and nothing that \1 stands for.
        if (has_op(rule_of(*group).pattern, Pattern::Op::kBackReference, grammar_.tokens)) continue;
        patterns.push_back(named({{"match", group->wins.on_one_line.text()}}, group->token_class));
      } else if (pushes.size() > 1 || pushes[0] != below) {
        patterns.push_back(begun_by(*group, on_top_of(pushes[0], mode)));
      }
    }
    patterns.push_back(including(key_of(mode)));
    return patterns;
  }

  json on_top_of(ModeId mode, ModeId below) {
    const std::string key = bottom_key(mode, below);
    if (!repository_.contains(key)) {
      repository_[key] = json::object();
      unwritten_.emplace_back(mode, below);
    }
    Groups back = leaving(mode);
    std::erase_if(back, [&](const Group* group) {
      return group->effect != StackEffect{.pops = 1, .pushes = {below}};
    });
    return ended_by(back, json::array({including(key)}));
  }

  const Grammar& grammar_;
  const std::string suffix_;
  std::vector<GrammarProblem>& warnings_;
  const std::vector<ModeGroups> modes_;
  json repository_ = json::object();
  std::vector<std::pair<ModeId, ModeId>> unwritten_;
};

// "*.zig" is "zig", and "Todofile" itself. Other patterns have no such form.
json file_types(const std::vector<std::string>& patterns) {
  json types = json::array();
  for (std::string_view pattern : patterns) {
    if (pattern.starts_with("*.")) pattern.remove_prefix(2);
    if (pattern.find_first_of("*?[{/") == std::string_view::npos) types.push_back(pattern);
  }
  return types;
}

}  // namespace
}  // namespace textmate

TextMateGrammar to_textmate(Grammar grammar, const std::string& scope) {
  for (const Mode& mode : grammar.modes) {
    for (const KindId kind : mode.rules) textmate::spell_out_nesting(kind, grammar.tokens);
  }
  TextMateGrammar result;
  nlohmann::json whole =
      textmate::Writer(grammar, scope.substr(scope.rfind('.')), result.warnings).write();
  whole["name"] = grammar.name;
  whole["scopeName"] = scope;
  whole["fileTypes"] = textmate::file_types(grammar.file_patterns);
  result.json = whole.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) + "\n";
  return result;
}

std::string plain_name(const std::string& name) {
  std::string plain;
  for (const char byte : name) {
    const char lower = to_ascii_lower(byte);
    if ((lower >= 'a' && lower <= 'z') || (lower >= '0' && lower <= '9')) {
      plain += lower;
    } else if (!plain.empty() && plain.back() != '-') {
      plain += '-';
    }
  }
  if (plain.ends_with('-')) plain.pop_back();
  return plain.empty() ? "language" : plain;
}

}  // namespace inkling
