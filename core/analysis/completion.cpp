#include "core/analysis/completion.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <unordered_set>
#include <utility>

#include "core/analysis/candidates.h"
#include "core/analysis/definition_text.h"
#include "core/analysis/document_names.h"
#include "core/analysis/token_lookup.h"
#include "core/analysis/visible_names.h"
#include "core/analysis/words.h"
#include "core/parser/tables/syntax_tables.h"

namespace inkling {
namespace {

constexpr std::size_t kMostClosedBlocks = 64;

// A special's own `///` text, or else that of the only syntax rule that uses it.
std::string documentation_of_special(const Language& language, KindId kind) {
  const Grammar& grammar = language.grammar();
  const std::string& own = grammar.tokens[kind].documentation;
  if (!own.empty() || !language.syntax()) return own;
  std::optional<RuleId> user;
  for (const SyntaxStateId id : language.syntax()->matchers(kind)) {
    const SyntaxState& match = language.syntax()->state(id);
    if (language.syntax()->set(match).negated) continue;
    if (user && user != match.rule) return {};
    user = match.rule;
  }
  return user && *user < grammar.rules.size() ? grammar.rules[*user].documentation : std::string();
}

// Where a token would be written.
struct Gap {
  // The first token that starts there or later.
  std::uint32_t index = 0;
  Offset offset = 0;
  ModeId mode = 0;
  // The INDENT or the DEDENTs that would come before it. A blank line has none as yet.
  std::vector<KindId> block_edges;
};

Gap gap_at(const Snapshot& snapshot, Offset offset) {
  const Grammar& grammar = snapshot.language.grammar();
  const TokenStore& tokens = snapshot.tokens;
  Gap gap{.index = tokens.index_after(offset), .offset = offset};
  while (gap.index > 0 && tokens.at(gap.index - 1).start >= offset) --gap.index;
  if (grammar.modes.size() == 1 && grammar.layout != Layout::kIndent) return gap;

  // This character is no delimiter, and unlike a letter it does not join the token before it.
  for (const Token& token : tokens.tokens_if_typed(snapshot.text, offset, "\x01")) {
    if (!is_layout_kind(token.kind)) {
      gap.mode = token.mode;
    } else if (token.start == offset && gap.block_edges.size() < kMostClosedBlocks) {
      gap.block_edges.push_back(token.kind);
    }
  }
  return gap;
}

// Those of `kinds` that can stand in the gap.
std::vector<KindId> fitting_in(const Snapshot& snapshot, Gap gap,
                               const std::vector<KindId>& kinds) {
  std::vector<KindId> fitting = narrow(snapshot, kinds, gap.index, gap.block_edges, gap.offset);
  if (!fitting.empty() || snapshot.language.grammar().layout != Layout::kIndent) return fitting;

  // Nothing fits at this depth, or an earlier mistake has put the parser at another.
  while (fitting.empty() && !gap.block_edges.empty()) {
    gap.block_edges.pop_back();
    fitting = narrow(snapshot, kinds, gap.index, gap.block_edges);
  }
  return fitting.empty() ? narrow(snapshot, kinds, gap.index, {kIndentKind}) : fitting;
}

class Completer {
 public:
  Completer(const Snapshot& snapshot, Offset offset)
      : snapshot_(snapshot),
        grammar_(snapshot.language.grammar()),
        offset_(offset),
        token_end_(offset),
        visible_(find_visible_names(snapshot, offset)) {}

  CompletionList find() && {
    add_everything();
    return {std::move(found_), visible_.is_cut};
  }

 private:
  void add_everything() {
    const auto index = offset_ == 0 ? std::nullopt : token_holding(snapshot_.tokens, offset_ - 1);
    if (index) token_end_ = snapshot_.tokens.at(*index).end;

    // In `else i▸` the text may be on its way to `else if`, or `i` may start another token.
    const std::optional<Mark> phrase = fitting_phrase(snapshot_, offset_);
    if (phrase && snapshot_.tokens.at(phrase->first_token).end != offset_) {
      add_specials(phrase->range, phrase->candidates);
      if (!special_fits(snapshot_, phrase->first_token)) return;
    }
    const std::optional<Mark> mark =
        mark_at_caret(snapshot_.language.lexicon(), snapshot_.text, snapshot_.tokens, offset_);
    if (mark) add_specials(mark->range, narrow(snapshot_, *mark));
    if (index) {
      complete_token(*index, mark.has_value());
    } else if (!mark) {
      add_what_can_start(false);
    }
    // A name in quotes has been passed over so far.
    if (index && visible_.typed.start > snapshot_.tokens.at(*index).start && offset_ < token_end_) {
      token_end_ = offset_;
      add_visible_names();
    }
  }

  // The token at `index` holds the byte before the offset.
  void complete_token(std::uint32_t index, bool is_marked) {
    const Token token = snapshot_.tokens.at(index);
    if (holds_prose(token)) return;
    const std::size_t count_before = found_.size();
    if (!is_marked) add_longer_specials(index, token);
    const bool is_in_word = follows_word_character();
    if (is_in_word || is_name_kind(grammar_, token.kind)) {
      add_names({token.start, offset_}, narrow(snapshot_, name_kinds(token.mode), index));
    }
    if (is_marked || offset_ < token.end) return;

    // Without a parse, or after a name that may be unfinished, what follows is only a guess.
    const bool can_go_on = found_.size() > count_before;
    const bool is_known_whole =
        snapshot_.parser != nullptr && token.is_valid() &&
        (grammar_.tokens[token.kind].special ? special_fits(snapshot_, index) : !can_go_on);
    if (is_known_whole || (!can_go_on && !is_in_word)) add_what_can_start(is_in_word);
  }

  // There is no mark inside a token or after a complete special, yet either can be continued.
  void add_longer_specials(std::uint32_t index, const Token& token) {
    const std::optional<Mark> prefix = mark_of_prefix(snapshot_, index, offset_);
    if (!prefix) return;
    std::vector<KindId> specials = narrow(snapshot_, *prefix);
    // Editors preselect the first item, which must not replace a finished keyword.
    if (!specials.empty() && offset_ == token.end && grammar_.tokens[token.kind].special &&
        special_fits(snapshot_, index)) {
      specials.insert(specials.begin(), token.kind);
    }
    add_specials(prefix->range, specials);
  }

  // Straight after a word, another word would become a part of it.
  void add_what_can_start(bool is_after_word) {
    const Gap gap = gap_at(snapshot_, offset_);
    std::vector<KindId> kinds = grammar_.modes[gap.mode].rules;
    std::erase_if(kinds, [&](KindId kind) {
      const TokenRule& rule = grammar_.tokens[kind];
      if (!rule.special) return !is_name_kind(grammar_, kind);
      return !rule.error.empty() || rule.channel == Channel::kDropped;
    });
    std::vector<KindId> specials;
    std::vector<KindId> names;
    for (const KindId kind : fitting_in(snapshot_, gap, kinds)) {
      const std::optional<Special>& special = grammar_.tokens[kind].special;
      if (is_after_word && (!special || leading_word_size(special->text) > 0)) continue;
      (special ? specials : names).push_back(kind);
    }
    add_specials({offset_, offset_}, specials);
    add_names({offset_, offset_}, names);
  }

  void add_specials(Range typed, const std::vector<KindId>& specials) {
    std::unordered_set<std::string_view> seen;
    for (const KindId kind : specials) {
      const TokenRule& rule = grammar_.tokens[kind];
      if (!seen.insert(rule.special->text).second) continue;
      found_.push_back({typed, rule.special->text, rule.token_class,
                        documentation_of_special(snapshot_.language, kind), token_end_});
    }
  }

  // Each is added once, however often this is called.
  void add_visible_names() {
    std::vector<VisibleName> names = std::exchange(visible_.names, {});
    // Editors preselect the first item, which must not replace a finished name.
    const auto same =
        std::ranges::find(names, snapshot_.text.slice(visible_.typed), &VisibleName::text);
    if (same != names.end()) std::rotate(names.begin(), same, same + 1);
    const NameSpeller speller(snapshot_, visible_.typed);
    for (VisibleName& name : names) {
      std::string written = speller.spell(name.text);
      if (written == name.text) name.text.clear();
      found_.push_back({.range = visible_.typed,
                        .text = std::move(written),
                        .token_class = name.token_class,
                        .documentation = std::move(name.documentation),
                        .token_end = visible_.typed.empty() ? offset_ : token_end_,
                        .is_name = true,
                        .name_kind = std::move(name.kind),
                        .comment = name.target ? comment_above(snapshot_, *name.target) : "",
                        .unquoted = std::move(name.text)});
    }
  }

  // Where the marks say that a use can stand, they say which names fit. Elsewhere any may.
  void add_names(Range typed, const std::vector<KindId>& kinds) {
    const bool may_be_unmarked_member =
        visible_.are_members && visible_.expects_other_name && visible_.names.empty();
    if (visible_.expects_use && !may_be_unmarked_member) {
      if (typed == visible_.typed) add_visible_names();
      return;
    }
    for (DocumentName& name : find_names(snapshot_, typed, kinds)) {
      found_.push_back({.range = typed,
                        .text = std::move(name.text),
                        .token_class = grammar_.tokens[name.kind].token_class,
                        .token_end = token_end_,
                        .is_name = true});
    }
  }

  std::vector<KindId> name_kinds(ModeId mode) const {
    std::vector<KindId> kinds = grammar_.modes[mode].rules;
    std::erase_if(kinds, [&](KindId kind) { return !is_name_kind(grammar_, kind); });
    return kinds;
  }

  bool holds_prose(const Token& token) const {
    const TokenRule& rule = grammar_.tokens[token.kind];
    const ClassType type = rule.token_class.type;
    return !rule.special && (type == ClassType::kComment || type == ClassType::kString ||
                             type == ClassType::kRegexp);
  }

  bool follows_word_character() const {
    const Offset start = offset_ - std::min<Offset>(offset_, kLongestCharacter);
    return ends_in_word_character(snapshot_.text.slice({start, offset_}));
  }

  const Snapshot& snapshot_;
  const Grammar& grammar_;
  const Offset offset_;
  Offset token_end_;
  VisibleNames visible_;
  std::vector<Completion> found_;
};

}  // namespace

std::vector<Completion> find_completions(const Snapshot& snapshot, Offset offset) {
  return find_completion_list(snapshot, offset).items;
}

CompletionList find_completion_list(const Snapshot& snapshot, Offset offset) {
  return Completer(snapshot, std::min(offset, snapshot.text.size())).find();
}

}  // namespace inkling
