// Moves what each %mark says onto the rule that it names, as if it had been written there.
#include <algorithm>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "core/grammar/resolve/draft.h"

namespace inkling {
namespace {

class OutsideMarker {
 public:
  OutsideMarker(Reading& reading, const OutsideMarks& outside)
      : reading_(reading), outside_(outside) {}

  void mark(RuleDeclaration& rule) {
    std::vector<Term*> bodies;
    std::vector<std::string_view> labels;
    for (AlternativeDeclaration& alternative : rule.alternatives) {
      const std::string& label = alternative.body.label;
      if (!label.empty()) labels.emplace_back(label);
      if (!outside_.alternative || outside_.alternative->text == label) {
        bodies.push_back(&alternative.body);
      }
    }
    if (bodies.empty()) return report("alternative", *outside_.alternative, labels);
    if (outside_.symbol) {
      for (Term* body : bodies) mark_symbols_in(*body);
      if (!has_found_symbol_) report("symbol", *outside_.symbol, symbols_);
      return;
    }
    if (!outside_.alternative) add_marks(rule.marks);
    for (Term* body : bodies) {
      if (outside_.alternative) add_marks(body->marks);
      if (outside_.role) give_role(*body, *outside_.role);
    }
  }

  // The symbol is a rule or a token, and not a literal or an element's label.
  bool has_found_name() const { return has_found_name_; }

 private:
  void report(std::string_view what, const Name& name, const std::vector<std::string_view>& known) {
    if (!reading_.has_every_rule()) return;
    reading_.unknown(what, name, known, in_quotes(outside_.rule.text) + " has no such part");
  }

  void mark_symbols_in(Term& whole) {
    if (whole.op == Term::Op::kNot) return;
    for (Term& term : whole.parts) {
      const bool is_literal = term.op == Term::Op::kLiteral;
      if (!term.label.empty()) symbols_.emplace_back(term.label);
      if (!term.text.empty() && !is_literal) symbols_.emplace_back(term.text);
      const std::string& wanted = outside_.symbol->text;
      if ((term.text != wanted || is_literal != outside_.symbol_is_literal) &&
          (term.label != wanted || outside_.symbol_is_literal)) {
        mark_symbols_in(term);
        continue;
      }
      has_found_symbol_ = true;
      has_found_name_ = has_found_name_ || (!is_literal && term.text == wanted);
      add_marks(term.marks);
      if (outside_.role) give_role(term, *outside_.role);
    }
  }

  // A later `def`, `ref`, `member` or `none` takes the place of an earlier one and its options.
  void add_marks(std::vector<MarkDeclaration>& marks) {
    const auto is_naming = [](const MarkDeclaration& mark) { return kNamingMarks.has(mark.id); };
    if (std::ranges::any_of(outside_.marks, is_naming) && std::ranges::any_of(marks, is_naming)) {
      std::erase_if(marks, [](const MarkDeclaration& mark) {
        return !mark.is_style() && !kEmbeddingMarks.has(mark.id);
      });
    }
    for (const MarkDeclaration& mark : outside_.marks) {
      const std::size_t size = sizeof(mark) + mark.text.size() + mark.kinds.size() * sizeof(Name);
      if (reading_.afford(size, outside_.rule.place)) marks.push_back(mark);
    }
  }

  Reading& reading_;
  const OutsideMarks& outside_;
  std::vector<std::string_view> symbols_;
  bool has_found_symbol_ = false;
  bool has_found_name_ = false;
};

}  // namespace

void apply_outside_marks(Draft& draft) {
  if (draft.declared.outside_marks.empty()) return;
  std::unordered_map<std::string_view, RuleDeclaration*> rules;
  std::vector<std::string_view> names;
  for (RuleDeclaration& rule : draft.declared.rules) {
    rules.emplace(rule.name.text, &rule);
    names.emplace_back(rule.name.text);
  }
  for (const OutsideMarks& outside : draft.declared.outside_marks) {
    if (const auto rule = rules.find(outside.rule.text); rule != rules.end()) {
      draft.reading.note_use(outside.rule.place, rule->second->name.place);
      OutsideMarker marker(draft.reading, outside);
      marker.mark(*rule->second);
      if (!outside.symbol || !marker.has_found_name()) continue;
      const Name& symbol = *outside.symbol;
      const auto named = rules.find(symbol.text);
      draft.reading.note_use(symbol.place, named == rules.end()
                                               ? draft.tokens.definition_of(symbol.text)
                                               : named->second->name.place);
    } else if (draft.reading.trusts_names()) {
      draft.reading.unknown("rule", outside.rule, names, "%mark starts with a syntax rule");
    }
  }
}

}  // namespace inkling
