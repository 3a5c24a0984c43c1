#include "core/grammar/antlr/bind_code.h"

#include <algorithm>
#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/grammar/pattern_builders.h"

namespace inkling::antlr {
namespace {

using MeaningForm = CodeMeaning::Form;

// False if the meaning has no opposite.
bool negate(CodeMeaning& meaning) {
  switch (meaning.form) {
    case MeaningForm::kTrue:
    case MeaningForm::kFalse:
      meaning.form = meaning.form == MeaningForm::kTrue ? MeaningForm::kFalse : MeaningForm::kTrue;
      return true;
    case MeaningForm::kGuards:
      meaning.guards = {
          .op = Term::Op::kNotAhead, .parts = {meaning.guards}, .place = meaning.place};
      return true;
    case MeaningForm::kPattern:
      if (!meaning.pattern.is_lookahead() || meaning.actions) return false;
      meaning.pattern.op = meaning.pattern.op == Pattern::Op::kLookahead
                               ? Pattern::Op::kNotLookahead
                               : Pattern::Op::kLookahead;
      return true;
    case MeaningForm::kActions:
      if (meaning.actions->conditions.size() != 1) return false;
      meaning.actions->conditions.front().negated ^= true;
      return true;
  }
  return false;
}

// `_input.LA(1) != 'x'` is ANTLR's own way to test the next character, whatever the language.
std::optional<CodeMeaning> as_test_of_next_character(std::string_view key, Place place) {
  constexpr std::string_view kNext = "_input.LA(1)";
  if (!key.starts_with(kNext)) return std::nullopt;
  key.remove_prefix(kNext.size());
  const bool is_equal = key.starts_with("=='");
  if ((!is_equal && !key.starts_with("!='")) || key.size() != 5 || key[4] != '\'' ||
      static_cast<unsigned char>(key[3]) > '~') {
    return std::nullopt;
  }
  const auto op = is_equal ? Pattern::Op::kLookahead : Pattern::Op::kNotLookahead;
  const Pattern next = chars_pattern(CharSet::of(key.substr(3, 1)), place);
  return CodeMeaning{
      .form = MeaningForm::kPattern, .pattern = wrapped_pattern(op, next, place), .place = place};
}

class CodeBinder {
 public:
  CodeBinder(Reading& reading, Ignored& ignored, Declarations& merged)
      : reading_(reading), ignored_(ignored), merged_(merged) {
    for (const CodeDeclaration& code : merged.codes) {
      for (const Literal& text : code.texts) meanings_.emplace(code_key(text.text), &code.meaning);
    }
    for (const Name& drop : merged.drops) dropped_.insert(drop.text);
  }

  bool run() && {
    for (RuleDeclaration& rule : merged_.rules) {
      is_in_use_ = !dropped_.contains(rule.name.text);
      for (AlternativeDeclaration& alternative : rule.alternatives) bind_parts(alternative.body);
    }
    for (TokenDeclaration& token : std::exchange(merged_.tokens, {})) {
      is_in_use_ = !dropped_.contains(token.name.text);
      bind_token(std::move(token));
    }
    warn_of_unused_lines();
    return binds_some_;
  }

 private:
  template <typename Part>
  bool is_code(const Part& part) const {
    return part.op == Part::Op::kSequence && part.parts.empty() && ignored_.is_code(part.place);
  }

  std::optional<CodeMeaning> find_meaning(const std::string& key, Place place) {
    if (const auto found = meanings_.find(key); found != meanings_.end()) {
      const Place line = found->second->place;
      binds_some_ = true;
      reading_.note_use(place, line);
      if (!reading_.afford(line.range.size() * sizeof(Term), place)) return CodeMeaning{};
      return *found->second;
    }
    if (key == "true" || key.empty()) return CodeMeaning{};
    if (key == "false") return CodeMeaning{.form = MeaningForm::kFalse};
    return std::nullopt;
  }

  CodeMeaning meaning_at(Place place, bool is_in_token) {
    const std::string key = code_key(code_at(reading_, place));
    std::optional<CodeMeaning> meaning = find_meaning(key, place);
    // In `!a && b`, the sign does not cover the whole.
    if (!meaning && key.starts_with('!') && key.find_first_of("&|") == std::string::npos) {
      meaning = find_meaning(key.substr(1), place);
      if (meaning && !negate(*meaning)) {
        return refuse(*meaning, place, "has no opposite, so write a line of its own for");
      }
    }
    if (!meaning && is_in_token) meaning = as_test_of_next_character(key, place);
    if (!meaning) {
      if (is_in_use_) ignored_.leave_unbound(place);
      return {};
    }
    if (meaning->form == MeaningForm::kGuards && is_in_token) {
      return refuse(*meaning, place, "belongs in a parser rule, and a lexer rule holds");
    }
    if (meaning->form > MeaningForm::kGuards && !is_in_token) {
      return refuse(*meaning, place, "belongs in a lexer rule, and a parser rule holds");
    }
    return std::move(*meaning);
  }

  CodeMeaning refuse(const CodeMeaning& meaning, Place code, const std::string& why) {
    reading_.error(meaning.place, "this meaning " + why + " " + in_quotes(reading_.text_at(code)));
    return {};
  }

  void bind_parts(Term& whole) {
    std::size_t kept = 0;
    for (Term& part : whole.parts) {
      if (!is_code(part)) {
        bind_parts(part);
      } else if (CodeMeaning meaning = meaning_at(part.place, false);
                 meaning.form == MeaningForm::kGuards) {
        part = std::move(meaning.guards);
      } else if (meaning.form == MeaningForm::kFalse) {
        part.op = Term::Op::kChoice;
      } else {
        continue;
      }
      if (Term& slot = whole.parts[kept++]; &slot != &part) slot = std::move(part);
    }
    whole.parts.resize(kept);
  }

  // An alternative with conditions or actions of its own becomes a declaration of its own.
  void bind_token(TokenDeclaration token) {
    if (token.pattern.op != Pattern::Op::kChoice) {
      for (const CodeMeaning& meaning : bind_branch(token.pattern, token)) act(token, meaning);
      merged_.tokens.push_back(std::move(token));
      return;
    }
    const Place place = token.pattern.place;
    std::vector<Pattern> plain;
    std::vector<TokenDeclaration> apart;
    bool any_competes = false;
    for (Pattern& branch : std::exchange(token.pattern.parts, {})) {
      token.competes = true;
      const std::vector<CodeMeaning> meanings = bind_branch(branch, token);
      if (meanings.empty()) {
        any_competes |= token.competes;
        plain.push_back(std::move(branch));
      } else if (reading_.afford(sizeof token + token.documentation.size(), place)) {
        apart.push_back(token);
        apart.back().pattern = std::move(branch);
        for (const CodeMeaning& meaning : meanings) act(apart.back(), meaning);
      }
    }
    for (TokenDeclaration& branch : apart) merged_.tokens.push_back(std::move(branch));
    if (plain.empty()) return;
    token.competes = any_competes;
    token.pattern = joined_pattern(Pattern::Op::kChoice, std::move(plain), place);
    merged_.tokens.push_back(std::move(token));
  }

  // Returns the meanings that are about the whole token.
  std::vector<CodeMeaning> bind_branch(Pattern& pattern, TokenDeclaration& token) {
    std::vector<CodeMeaning> meanings;
    const bool is_whole = token.form != TokenDeclaration::Form::kFragment;
    bind_pattern(pattern, token, is_whole ? &meanings : nullptr);
    return meanings;
  }

  // `meanings` is null where a match of the token need not pass. False if nothing takes the place
  // of the code that `pattern` was.
  bool bind_pattern(Pattern& pattern, TokenDeclaration& token, std::vector<CodeMeaning>* meanings) {
    if (is_code(pattern)) return bind_in_pattern(pattern, token, meanings);
    if (pattern.op != Pattern::Op::kSequence) {
      for (Pattern& part : pattern.parts) bind_pattern(part, token, nullptr);
      return true;
    }
    std::size_t kept = 0;
    for (Pattern& part : pattern.parts) {
      if (!bind_pattern(part, token, meanings)) continue;
      if (Pattern& slot = pattern.parts[kept++]; &slot != &part) slot = std::move(part);
    }
    if (kept == pattern.parts.size()) return true;
    pattern.parts.resize(kept);
    pattern = joined_pattern(Pattern::Op::kSequence, std::move(pattern.parts), pattern.place);
    return true;
  }

  bool bind_in_pattern(Pattern& code, TokenDeclaration& token, std::vector<CodeMeaning>* meanings) {
    CodeMeaning meaning = meaning_at(code.place, true);
    if (meaning.actions && meanings == nullptr) {
      meaning = refuse(meaning, code.place, "is about a whole token, and only a part of one holds");
    }
    if (meaning.actions) meanings->push_back(meaning);
    if (meaning.form == MeaningForm::kTrue || meaning.form == MeaningForm::kActions) return false;
    const bool is_false = meaning.form == MeaningForm::kFalse;
    code = is_false ? impossible_pattern(code.place) : std::move(meaning.pattern);
    token.keeps_pattern = true;
    if (is_false && meanings != nullptr) token.competes = false;
    return true;
  }

  static void act(TokenDeclaration& token, const CodeMeaning& meaning) {
    const TokenDeclaration& from = *meaning.actions;
    token.conditions.insert(token.conditions.end(), from.conditions.begin(), from.conditions.end());
    // Code runs before the commands that end the rule.
    token.mode_actions.insert(token.mode_actions.begin(), from.mode_actions.begin(),
                              from.mode_actions.end());
    if (from.channel != Channel::kSyntax) token.channel = from.channel;
    if (from.renamed) token.renamed = from.renamed;
    if (!from.error.empty()) token.error = from.error;
  }

  void warn_of_unused_lines() {
    if (merged_.codes.empty()) return;
    const auto signs = ignored_.signs(reading_);
    for (const CodeDeclaration& code : merged_.codes) {
      for (const Literal& text : code.texts) {
        const std::string key = code_key(text.text);
        if (reading_.warns_of_unused(text.place) && !signs.contains(key) &&
            !signs.contains("!" + key)) {
          reading_.warning(text.place, "no action or predicate has this text");
        }
      }
    }
  }

  Reading& reading_;
  Ignored& ignored_;
  Declarations& merged_;
  // By `code_key`.
  std::map<std::string, const CodeMeaning*> meanings_;
  std::set<std::string_view> dropped_;
  bool is_in_use_ = true;
  bool binds_some_ = false;
};

}  // namespace

bool bind_code(Reading& reading, Ignored& ignored, Declarations& merged) {
  return CodeBinder(reading, ignored, merged).run();
}

}  // namespace inkling::antlr
