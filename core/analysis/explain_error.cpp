#include "core/analysis/explain_error.h"

#include <algorithm>
#include <utility>

#include "core/analysis/candidates.h"
#include "core/analysis/missing_tokens.h"
#include "core/analysis/token_lookup.h"
#include "core/analysis/words.h"
#include "core/parser/parser.h"
#include "core/parser/tables/syntax_tables.h"
#include "core/text/position.h"
#include "core/text/quote.h"
#include "core/tokenizer/describe_fault.h"
#include "core/tokenizer/mode_exits.h"

namespace inkling {
namespace {

class ErrorExplainer {
 public:
  ErrorExplainer(const Snapshot& snapshot, const SyntaxError& error)
      : snapshot_(snapshot),
        tokens_(snapshot.tokens),
        grammar_(snapshot.language.grammar()),
        tables_(*snapshot.language.syntax()),
        error_(error),
        mend_(error.mend.value_or(Mend{})),
        place_(error.token - mend_.lead) {}

  Problem explain() const {
    Problem problem = explain_by_mend();
    const bool is_at_end = error_.token == tokens_.syntax_size() && error_.token > 0;
    if (is_at_end && !problem.related && !problem.insertion && problem.fixes.empty()) {
      problem.related = unfinished_far_above();
    }
    return problem;
  }

 private:
  Problem explain_by_mend() const {
    if (mend_.is_respelling && (mend_.lead > 0 || error_.expected.size() == 1))
      return misspelling();
    if (mend_.spacing != 0) return wrong_spacing();
    Problem problem = at_found_token();
    if (!error_.mend) return problem;
    if (mend_.removed > 1) return mend_.lead > 0 ? unfinished_line() : problem;
    if (mend_.removed == 0 && (problem.fixes.empty() || is_at_line_end())) {
      return with_missing_tokens(std::move(problem));
    }
    if (!problem.fixes.empty() || !mend_.is_sure) return problem;
    if (mend_.inserted.empty() && !is_layout_kind(syntax_token(tokens_, place_).kind)) {
      return with_stray_token(std::move(problem));
    }
    if (is_wrong_sign()) problem.fixes = spell(grammar_, mend_.inserted);
    return with_earlier_cause(std::move(problem));
  }

  std::uint32_t line(Offset offset) const { return line_of(snapshot_.text, offset); }
  Range gap() const {
    const Offset end = end_of_syntax_before(tokens_, place_);
    return {end, end};
  }
  bool is_at_line_end() const { return ends_a_line(snapshot_, place_); }

  // Where several operators would do, the choice of one is no advice.
  bool is_only_choice() const {
    return mend_.lead == 0 && error_.expected.size() == 1 && !error_.expects_more;
  }

  // As the `]` in `{1, 2]`. A name or a value is the user's own, and no fix replaces one.
  bool is_wrong_sign() const {
    if (mend_.lead > 0 || mend_.inserted.size() != 1) return false;
    const KindId right = mend_.inserted.front();
    if (!grammar_.tokens[error_.found].special || !grammar_.tokens[right].special) return false;
    const bool are_closers = tables_.nesting(error_.found) < 0 && tables_.nesting(right) < 0;
    if (!are_closers && !is_only_choice()) return false;
    const Token wrong = syntax_token(tokens_, place_);
    const std::string& text = grammar_.tokens[right].special->text;
    // The text after it was read in the mode that the wrong one left.
    return only_pops(grammar_.tokens[wrong.kind]) == only_pops(grammar_.tokens[right]) &&
           keeps_its_neighbours(wrong, text);
  }

  // Whether the tokens on both sides stay what they are if `text` replaces this one. In `fn)f`, the
  // bracket is all that parts two words.
  bool keeps_its_neighbours(const Token& token, const std::string& text) const {
    // Segments have no automaton to ask.
    if (grammar_.segment_word_kind) return false;
    const std::string after = snapshot_.text.slice({token.end, token.end + kDescribedBytes});
    if (!text.empty() && match_in_place_of(snapshot_, token, text + after).length > text.size())
      return false;
    const auto index = token.start == 0 ? std::nullopt : token_holding(tokens_, token.start - 1);
    if (!index) return true;
    const Token before = tokens_.at(*index);
    const std::string joined = described_text(snapshot_, before) + text + after;
    return match_in_place_of(snapshot_, before, joined).length <= before.range().size();
  }

  // The start of what the end of input cuts short, if that is on an earlier line.
  std::optional<RelatedPlace> unfinished_far_above() const {
    const std::optional<std::uint32_t> start =
        snapshot_.parser->tree().start_of_node_unfinished_after(error_.token - 1);
    if (!start) return std::nullopt;
    const Range first = syntax_token(tokens_, *start).range();
    if (line(first.start) >= line(end_of_syntax_before(tokens_, error_.token))) return std::nullopt;
    return RelatedPlace{first, "what starts here is not finished"};
  }

  Problem at_found_token() const {
    if (error_.token == tokens_.syntax_size() || error_.found == kNewlineKind) {
      const Offset end = end_of_syntax_before(tokens_, error_.token);
      return {{end, end}, describe_error(grammar_, error_)};
    }
    const std::uint32_t index = tokens_.index_of_syntax(error_.token);
    const Token token = tokens_.at(index);
    Problem problem{token.range(),
                    describe_error(grammar_, error_, described_text(snapshot_, token))};
    // A token that fits once something is inserted is not misspelt. It may be half-typed, but not
    // if the insertion is further back, or is the closer that `a: F(b = 1;` lacks.
    const bool is_mended_otherwise = mend_.is_sure && mend_.removed == 0;
    const bool is_whole =
        is_mended_otherwise && (mend_.lead > 0 || tables_.nesting(mend_.inserted.front()) < 0);
    const std::optional<Mark> mark = longest_prefix_from(snapshot_, index);
    if (mark && !is_whole) {
      suggest(spell(grammar_, narrow_to_fixes(snapshot_, *mark)), problem);
      if (!problem.fixes.empty()) problem.range = mark->range;
    }
    if (problem.fixes.empty() && !is_mended_otherwise) {
      // Of the keywords that could stand there, the repair has the one that fits what follows.
      suggest(
          mend_.is_respelling ? spell(grammar_, mend_.inserted) : keywords_meant(snapshot_, index),
          problem);
    }
    return problem;
  }

  Problem unfinished_line() const {
    const Offset end = end_of_syntax_before(tokens_, error_.token);
    return {{end, end}, describe_expected(grammar_, error_) + " at the end of the line"};
  }

  Problem wrong_spacing() const {
    const Token token = syntax_token(tokens_, place_);
    Problem problem{token.range(),
                    describe_error(grammar_, error_, described_text(snapshot_, token))};
    if (place_ == 0 || is_layout_kind(token.kind) || mend_.spacing == kLineBreak) return problem;
    // A fix must not swallow a comment.
    const Token before = tokens_.at(tokens_.index_of_syntax(place_) - 1);
    if (before.trivia || is_layout_kind(before.kind)) return problem;
    if (before.end == token.start) {
      problem.insertion = {token.start, " "};
    } else if (line(before.end) == line(token.start) && (mend_.spacing & kTouching) != 0) {
      // Two words would become one.
      const bool would_join =
          ends_in_word_character(snapshot_.text.slice(
              {before.end - std::min<Offset>(before.range().size(), kLongestCharacter),
               before.end})) &&
          leading_word_size(described_text(snapshot_, token)) > 0;
      problem.range = {before.end, token.start};
      if (!would_join) problem.fixes = {""};
    }
    return problem;
  }

  Problem misspelling() const {
    const Token word = syntax_token(tokens_, place_);
    Problem problem{word.range(), "unexpected " + in_quotes(described_text(snapshot_, word))};
    suggest(spell(grammar_, mend_.inserted), problem);
    return problem;
  }

  Problem with_missing_tokens(Problem found) const {
    const KindId first = mend_.inserted.front();
    const bool is_ending = tables_.ends_item(first);
    std::optional<Insertion> insertion;
    const std::optional<Unclosed> unclosed =
        is_ending ? find_unclosed(snapshot_, error_) : std::nullopt;
    if (is_ending || is_only_choice() || (mend_.is_sure && error_.found == kNewlineKind)) {
      insertion = insertion_for(snapshot_, place_, mend_.inserted, unclosed);
    }
    if (unclosed) return with_opener(std::move(found), *unclosed, std::move(insertion));

    const bool ends_line =
        is_at_line_end() && (tables_.ends_item(mend_.inserted.back()) || is_only_choice());
    if (ends_line && found.range != gap()) {
      SyntaxError shown = error_;
      if (is_ending || mend_.lead > 0) shown = {.expected = {{.id = first}}};
      found = {gap(), describe_expected(grammar_, shown) +
                          (first == kNewlineKind ? "" : " at the end of the line")};
    } else if (mend_.lead > 0) {
      return with_earlier_cause(std::move(found));
    }
    return with_insertion(std::move(found), std::move(insertion));
  }

  Problem with_opener(Problem found, const Unclosed& unclosed,
                      std::optional<Insertion> insertion) const {
    const std::string opener = in_quotes(described_text(snapshot_, unclosed.opener));
    const std::string closer = describe_kind(grammar_, unclosed.closer);
    const bool is_far = line(unclosed.opener.start) != line(gap().end);
    if (is_far || (is_at_line_end() && tables_.nesting(unclosed.opener.kind) > 0)) {
      found = {.range = unclosed.opener.range(),
               .message = opener + " is never closed: expected " + closer,
               .related = RelatedPlace{gap(), closer + " would fit after this"}};
      if (is_far) found.message += " after line " + std::to_string(line(gap().end) + 1);
    } else {
      if (is_at_line_end() && found.range != gap()) {
        found = {gap(), "expected " + closer + " at the end of the line"};
      } else if (mend_.is_sure && line(found.range.start) != line(gap().end)) {
        const Token next = syntax_token(tokens_, place_);
        found = {next.range(),
                 "expected " + closer + " before " + in_quotes(described_text(snapshot_, next))};
      }
      found.related = {unclosed.opener.range(), "this " + opener + " is still open"};
    }
    return with_insertion(std::move(found), std::move(insertion));
  }

  static Problem with_insertion(Problem problem, std::optional<Insertion> insertion) {
    if (insertion && problem.range == Range{insertion->offset, insertion->offset}) {
      problem.fixes = {std::move(insertion->text)};
    } else {
      problem.insertion = std::move(insertion);
    }
    return problem;
  }

  Problem with_stray_token(Problem found) const {
    const Token stray = syntax_token(tokens_, place_);
    if (mend_.lead > 0 && line(stray.start) == line(found.range.start)) return found;
    if (mend_.lead > 0 || error_.expected.empty()) {
      found = {stray.range(), "unexpected " + describe_kind(grammar_, stray.kind,
                                                            described_text(snapshot_, stray))};
      if (error_.expected.empty()) found.message += ": it closes a block that is not finished";
    }
    found.fixes = {keeps_its_neighbours(stray, "") ? "" : " "};
    // What follows it must keep the line's depth.
    if (grammar_.layout == Layout::kIndent &&
        (place_ == 0 || is_layout_kind(syntax_token(tokens_, place_ - 1).kind))) {
      const std::string after = snapshot_.text.slice({stray.end, stray.end + kDescribedBytes});
      found.range.end += std::min(after.find_first_not_of(" \t"), after.size());
    }
    return found;
  }

  // The repair is a guess among several, so the error stays where it was found.
  Problem with_earlier_cause(Problem found) const {
    const Range cause =
        mend_.removed > 0 || !is_at_line_end() ? syntax_token(tokens_, place_).range() : gap();
    if (mend_.lead > 0 && line(cause.start) != line(found.range.start)) {
      found.related = {cause, "the mistake may be here"};
    }
    return found;
  }

  const Snapshot& snapshot_;
  const TokenStore& tokens_;
  const Grammar& grammar_;
  const SyntaxTables& tables_;
  const SyntaxError& error_;
  const Mend mend_;
  // The syntax index at which the mend starts.
  const std::uint32_t place_;
};

}  // namespace

Problem explain_error(const Snapshot& snapshot, const SyntaxError& error) {
  return ErrorExplainer(snapshot, error).explain();
}

void suggest(std::vector<std::string> fixes, Problem& problem) {
  if (fixes.empty()) return;
  problem.message += "; did you mean " + in_quotes(fixes.front()) + "?";
  problem.fixes = std::move(fixes);
}

}  // namespace inkling
