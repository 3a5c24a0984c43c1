// Spells out each use of a rule with parameters as a rule of its own. With
//
//   list<item>: item ("," item)*
//
// the symbol `list<expr>` becomes a call of the new rule `list<0>: expr ("," expr)*`. Uses with
// equal arguments share one rule.
#include <algorithm>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <unordered_set>
#include <utility>
#include <vector>

#include "core/grammar/declare/graph_walk.h"
#include "core/grammar/resolve/draft.h"

namespace inkling {
namespace {

// Two arguments with one spelling mean the same.
void append_spelling(const Term& term, std::string& spelling) {
  spelling +=
      {'(', static_cast<char>(term.op), term.ignore_case ? 'i' : ' ', term.lazy ? '?' : ' '};
  spelling += std::to_string(term.text.size()) + ':' + term.text;
  if (term.role) spelling += '@' + class_name(*term.role);
  for (const MarkDeclaration& mark : term.marks) {
    const Place place = mark.word.place;
    spelling += '[' + std::to_string(place.file) + ':' + std::to_string(place.range.start);
  }
  for (const Term& part : term.parts) append_spelling(part, spelling);
  spelling += ')';
}

std::optional<std::size_t> parameter_named_by(const Term& term, const RuleDeclaration& rule) {
  if (term.op != Term::Op::kRule) return std::nullopt;
  const auto found = std::ranges::find(rule.parameters, term.text, &Name::text);
  if (found == rule.parameters.end()) return std::nullopt;
  return found - rule.parameters.begin();
}

class ParameterExpander {
 public:
  explicit ParameterExpander(Draft& draft) : draft_(draft), reading_(draft.reading) {}

  void expand() {
    std::vector<RuleDeclaration>& rules = draft_.declared.rules;
    take_templates(rules);
    refuse_endless_templates();
    for (RuleDeclaration& rule : rules) fill_in(rule, {});
    make_instances(rules);
    // One that nothing uses is still checked, and then reported as unreachable.
    for (Template& unused : templates_) {
      if (!unused.is_used) instance_of(unused, {});
    }
    make_instances(rules);
  }

 private:
  struct Template {
    RuleDeclaration rule;
    // Where its parameters start, among those of all.
    std::uint32_t first_parameter = 0;
    bool is_endless = false;
    bool is_used = false;
  };
  struct Instance {
    const Template* source = nullptr;
    std::string name;
    std::vector<Term> arguments;
  };

  void take_templates(std::vector<RuleDeclaration>& rules) {
    for (const RuleDeclaration& rule : rules) {
      if (rule.parameters.empty()) plain_names_.insert(rule.name.text);
    }
    for (const RuleDeclaration& rule : rules) {
      if (rule.parameters.empty()) continue;
      if (plain_names_.contains(rule.name.text) ||
          !template_ids_.try_emplace(rule.name.text, templates_.size()).second) {
        reading_.error(rule.name.place, in_quotes(rule.name.text) + " is already defined");
        continue;
      }
      templates_.push_back({rule, parameter_count_});
      parameter_count_ += static_cast<std::uint32_t>(rule.parameters.size());
    }
    std::erase_if(rules, [](const RuleDeclaration& rule) { return !rule.parameters.empty(); });
  }

  Template* template_named_by(const Term& term) {
    if (term.op != Term::Op::kRule) return nullptr;
    const auto found = template_ids_.find(term.text);
    return found == template_ids_.end() ? nullptr : &templates_[found->second];
  }

  // An argument that is passed on inside a larger one.
  struct Growth {
    Template* user;
    const Term* use;
    std::uint32_t from;
    std::uint32_t to;
  };

  void trace_arguments(Template& user, const Term& use, RuleGraph& flow,
                       std::vector<Growth>& growths) {
    const Template* used = parameter_named_by(use, user.rule) ? nullptr : template_named_by(use);
    if (used == nullptr || use.parts.size() != used->rule.parameters.size()) return;
    for (std::uint32_t at = 0; at < use.parts.size(); ++at) {
      for_each_term(use.parts[at], [&](const Term& term) {
        const std::optional<std::size_t> parameter = parameter_named_by(term, user.rule);
        if (!parameter) return;
        const auto from = static_cast<std::uint32_t>(user.first_parameter + *parameter);
        flow[from].push_back({used->first_parameter + at});
        const bool is_bare = &term == &use.parts[at] && term.marks.empty();
        if (!is_bare) growths.push_back({&user, &use, from, used->first_parameter + at});
      });
    }
  }

  // There is no end if an argument can come back to its own parameter, larger than it was.
  void refuse_endless_templates() {
    RuleGraph flow(parameter_count_);
    std::vector<Growth> growths;
    for (Template& user : templates_) {
      for_each_term(user.rule, [&](const Term& use) { trace_arguments(user, use, flow, growths); });
    }
    const std::vector<std::uint32_t> component = strong_components(flow);
    for (const auto& [user, use, from, to] : growths) {
      if (component[from] != component[to] || std::exchange(user->is_endless, true)) continue;
      const std::string& parameter = user->rule.parameters[from - user->first_parameter].text;
      reading_.error(use->place, in_quotes(user->rule.name.text) +
                                     " expands for ever: this use leads back to it with more in " +
                                     in_quotes(parameter) + " each time; pass that on as it is");
    }
  }

  // After a mistake, any token stands in for the arguments.
  std::string instance_of(Template& source, std::vector<Term> arguments) {
    source.is_used = true;
    if (source.is_endless || arguments.size() != source.rule.parameters.size()) {
      arguments.assign(source.rule.parameters.size(),
                       {.op = Term::Op::kNot, .place = source.rule.name.place});
    }
    std::string spelling = source.rule.name.text;
    for (const Term& argument : arguments) append_spelling(argument, spelling);
    const auto [entry, is_new] = instance_names_.try_emplace(std::move(spelling));
    if (is_new) {
      entry->second = source.rule.name.text + '<' + std::to_string(instance_names_.size()) + '>';
      waiting_.push_back({&source, entry->second, std::move(arguments)});
    }
    return entry->second;
  }

  void make_instances(std::vector<RuleDeclaration>& rules) {
    while (!waiting_.empty() && !reading_.is_exhausted()) {
      const Instance instance = std::move(waiting_.back());
      waiting_.pop_back();
      RuleDeclaration rule = instance.source->rule;
      rule.name.text = instance.name;
      fill_in(rule, instance.arguments);
      rule.parameters.clear();
      if (reading_.afford(size_in_memory(rule) + rule.documentation.size(), rule.name.place))
        rules.push_back(std::move(rule));
    }
  }

  void fill_in(RuleDeclaration& rule, const std::vector<Term>& arguments) {
    for (AlternativeDeclaration& alternative : rule.alternatives) {
      fill_in(alternative.body, rule, arguments, 0);
    }
  }

  void fill_in(Term& term, const RuleDeclaration& rule, const std::vector<Term>& arguments,
               std::size_t depth) {
    for (Term& part : term.parts) fill_in(part, rule, arguments, depth + 1);
    if (term.op != Term::Op::kRule) return;
    std::vector<Term> given = std::exchange(term.parts, {});
    const std::optional<std::size_t> parameter = parameter_named_by(term, rule);
    Template* source = parameter ? nullptr : template_named_by(term);
    if (source != nullptr || !given.empty())
      check_count(term, source, given.size(), parameter.has_value());
    if (parameter) {
      reading_.note_use(term.place, rule.parameters[*parameter].place);
      substitute(term, arguments[*parameter], depth);
    }
    if (given.empty() && source == nullptr) return;
    draft_.arguments.insert(draft_.arguments.end(), given.begin(), given.end());
    if (source != nullptr) term.text = instance_of(*source, std::move(given));
  }

  void check_count(const Term& use, const Template* source, std::size_t given, bool is_parameter) {
    // What is left of a rule that did not parse has lost its arguments.
    if (given == 0 && !reading_.has_every_rule()) return;
    const std::string name = in_quotes(use.text);
    if (source == nullptr) {
      if (is_parameter || plain_names_.contains(use.text))
        reading_.error(use.place, name + " takes no arguments");
    } else if (const std::vector<Name>& parameters = source->rule.parameters;
               given != parameters.size()) {
      std::string form = use.text;
      for (const Name& parameter : parameters)
        form += (form == use.text ? "<" : ", ") + parameter.text;
      reading_.error(use.place, name + " takes " + std::to_string(parameters.size()) +
                                    (parameters.size() == 1 ? " argument: " : " arguments: ") +
                                    form + '>');
    }
  }

  void substitute(Term& use, const Term& argument, std::size_t depth) {
    Term result{.op = Term::Op::kNot, .place = use.place};
    if (depth + depth_of(argument) > 2 * kMaxGrammarDepth) {
      reading_.too_deep(use.place);
    } else if (!reading_.is_exhausted() && reading_.afford(size_in_memory(argument), use.place)) {
      result = argument;
    }
    if (!use.marks.empty()) {
      if (!result.marks.empty()) result = {.parts = {result}, .place = use.place};
      result.marks = std::move(use.marks);
    }
    if (use.role) give_role(result, *use.role);
    use = std::move(result);
  }

  static std::size_t depth_of(const Term& term) {
    std::size_t deepest = 0;
    for (const Term& part : term.parts) deepest = std::max(deepest, depth_of(part));
    return deepest + 1;
  }

  Draft& draft_;
  Reading& reading_;
  std::unordered_set<std::string> plain_names_;
  std::vector<Template> templates_;
  std::map<std::string, std::size_t> template_ids_;
  std::uint32_t parameter_count_ = 0;
  std::map<std::string, std::string> instance_names_;
  std::vector<Instance> waiting_;
};

}  // namespace

void expand_parameters(Draft& draft) {
  ParameterExpander(draft).expand();
}

}  // namespace inkling
