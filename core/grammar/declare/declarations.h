// What one grammar file says, before any name is looked up. Each format's parser produces this, and
// includes, overriding, name resolution and the checks are shared from there on.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/grammar/declare/mark_declarations.h"
#include "core/grammar/grammar.h"

namespace inkling {

// The mode that scanning starts in. It needs no declaration.
inline constexpr std::string_view kMainMode = "main";
// The token of a word: the one predefined token that %segments keeps.
inline constexpr std::string_view kWordToken = "NAME";

struct Literal {
  // With escapes decoded. Never empty.
  std::string text;
  bool ignore_case = false;
  Place place;
};

struct ModeAction {
  ModeChange::Op op = ModeChange::Op::kPush;
  Name mode;
};

struct Term;

// A `TokenCondition` with names in place of kinds.
struct ConditionDeclaration {
  TokenCondition::Op op = TokenCondition::Op::kAfter;
  bool negated = false;
  // Tokens and literals, and for `kAfter` syntax rules too.
  std::vector<Term> symbols;
  Place place;
};

// A token rule. One written with several `OPEN ... CLOSE` alternatives is several of these, whose
// names have one place.
struct TokenDeclaration {
  enum class Form : std::uint8_t {
    kRule,
    kFragment,    // only ever part of other rules
    kSpecial,     // %specials: a literal with no name
    kSoft,        // %soft: likewise
    kText,        // %text: a name with no pattern
    kPredefined,  // a rule that competes only once something calls for it
    kBare,        // a name that syntax rules may use, and that no text has
  };

  Form form = Form::kRule;
  Name name;
  std::string mode{kMainMode};
  // Set if the rule is one literal, by which syntax rules can then name it. It replaces `pattern`.
  std::optional<Literal> literal;
  // A reference names the rule whose name is the file's text at the reference's `place`. Every
  // capturing group is still a `kCapture`.
  Pattern pattern;
  std::optional<Enclosure> enclosure;
  // ANTLR's `type(X)`: the tokens take this name.
  std::optional<Name> renamed;
  // Whatever is skipped is `kTrivia`. The resolver finds out what is only whitespace.
  Channel channel = Channel::kSyntax;
  // As in `TokenRule`.
  std::optional<bool> hides_token;
  std::vector<ModeAction> mode_actions;
  // They cover the whole rule. A reader gives an alternative with its own a declaration of its own.
  std::vector<ConditionDeclaration> conditions;
  std::string error;
  // The language in `embed("...")`.
  std::optional<Name> embedded;
  bool is_joined = false;
  std::optional<TokenClass> token_class;
  std::string documentation;
  // Code has added to `pattern`, so `literal` only names the rule.
  bool keeps_pattern = false;
  // Code that is always false rules it out.
  bool competes = true;
};

// Part of a syntax rule: an `Expr` with names in place of ids.
struct Term {
  enum class Op : std::uint8_t {
    kSequence,
    kChoice,  // with no parts it never matches, and `drop_rules` prunes what needs it
    kOptional,
    kStar,
    kPlus,
    kToken,    // the token `text`, which may be EOF
    kLiteral,  // the special `text`
    kRule,     // the rule `text`, with `parts` as its arguments
    kNot,      // any token but `parts`, which are tokens and literals; `.` has none
    // Guards. One that always holds is an empty sequence, and `kNotAhead` of that never does.
    kAhead,     // &parts[0]
    kNotAhead,  // !parts[0], which may itself be a guard
    kSameLine,
    kNextLine,
    kTight,
    // These two end an alternative, and `text` is their message.
    kError,
    kWarn,
    kNodeEnd,  // what came before was spelled out from the rule `text`
  };

  Op op = Op::kSequence;
  std::vector<Term> parts;
  std::string text;
  bool ignore_case = false;
  bool lazy = false;
  std::optional<TokenClass> role;
  Place place;
  std::vector<MarkDeclaration> marks;
  // ANTLR's `label=`; for an alternative's body, its `#Label`.
  std::string label;
};

// A class on a group or a repeat goes to each symbol in it, so the outer class wins.
inline void give_role(Term& term, TokenClass role) {
  if (term.op == Term::Op::kNot || !term.text.empty()) {
    term.role = role;
    return;
  }
  for (Term& part : term.parts) give_role(part, role);
}

struct AlternativeDeclaration {
  // Always a sequence.
  Term body;
  bool right_associative = false;
};

struct RuleDeclaration {
  Name name;
  std::vector<AlternativeDeclaration> alternatives;
  std::string documentation;
  // From `%mark RULE`.
  std::vector<MarkDeclaration> marks;
  std::vector<Name> parameters;
};

template <typename Visit>
void for_each_term(const Term& term, const Visit& visit) {
  visit(term);
  for (const Term& part : term.parts) for_each_term(part, visit);
}

template <typename Visit>
void for_each_term(const RuleDeclaration& rule, const Visit& visit) {
  for (const AlternativeDeclaration& alternative : rule.alternatives) {
    for_each_term(alternative.body, visit);
  }
}

// About what a copy takes.
template <typename TermOrRule>
std::size_t size_in_memory(const TermOrRule& whole) {
  std::size_t bytes = 0;
  for_each_term(whole, [&bytes](const Term& term) {
    bytes += sizeof(Term) + sizeof(Expr) + term.text.size() + term.label.size() +
             term.marks.size() * sizeof(MarkDeclaration);
  });
  return bytes;
}

// A mode may be declared many times, as a file returns to it.
struct ModeDeclaration {
  Name name;
  std::optional<Name> parent;
  std::optional<CharSet> delimiters;
};

struct IncludeDeclaration {
  // Relative to the including file's folder.
  Name path;
  // How many of the file's own token declarations come before the included ones.
  std::size_t tokens_before = 0;
  // The file may also lie in a folder of %search.
  bool is_import = false;
};

struct HighlightDeclaration {
  // A token or a literal.
  Term symbol;
  TokenClass token_class;
};

struct LabelDeclaration {
  // A token, a literal or a rule.
  Term symbol;
  std::string words;
};

struct BracketDeclaration {
  Literal open;
  Literal close;
};

// What %code says that some embedded code means.
struct CodeMeaning {
  enum class Form : std::uint8_t { kTrue, kFalse, kGuards, kPattern, kActions };

  Form form = Form::kTrue;
  Term guards;
  Pattern pattern;
  // Only its actions and conditions count. A pattern may have some too.
  std::optional<TokenDeclaration> actions;
  Place place;
};

struct CodeDeclaration {
  std::vector<Literal> texts;
  CodeMeaning meaning;
};

struct Declarations {
  std::vector<IncludeDeclaration> includes;
  // %search. Like includes, they are relative to the file's folder.
  std::vector<Literal> import_folders;
  // Once merged, those of the strongest file come first.
  std::vector<CodeDeclaration> codes;
  // %drop: tokens and syntax rules.
  std::vector<Name> drops;
  // The names after %newlines or %indent: what the grammar calls NEWLINE, INDENT and DEDENT.
  std::vector<Name> layout_names;
  std::vector<ModeDeclaration> modes;
  std::vector<TokenDeclaration> tokens;
  // Predefined and bare tokens. Each counts only if no other token has its name.
  std::vector<TokenDeclaration> fallback_tokens;
  std::vector<RuleDeclaration> rules;
  std::vector<HighlightDeclaration> highlights;
  std::vector<LabelDeclaration> labels;
  std::vector<BracketDeclaration> brackets;
  // If no file has `brackets`: the pairs to take where both ends are specials.
  std::vector<BracketDeclaration> likely_brackets;
  // The openers listed after %newlines or %indent.
  std::vector<Literal> newline_brackets;
  // Once merged, those of the strongest file come last.
  std::vector<OutsideMarks> outside_marks;
  NameDeclarations names;
  FormatSettings format;

  // These two count only in the file that was asked for.
  std::optional<std::string> language;
  std::vector<std::string> file_patterns;

  // Merging finds it: what the first mode drops if it lists no delimiters.
  CharSet usual_delimiters;

  std::optional<Name> start;
  Layout layout = Layout::kFree;
  bool ignore_case = false;
  bool recovers_by_line = false;
  // No predefined tokens.
  bool strict = false;
  bool segments = false;
  // What is left empty is inferred from the rules. `%quotes` alone asks for no quotes.
  EditorSettings editor;
  bool declares_quotes = false;
};

}  // namespace inkling
