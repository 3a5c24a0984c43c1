#include "core/analysis/explain_error.h"

#include <algorithm>
#include <utility>

#include "core/analysis/candidates.h"
#include "core/analysis/missing_tokens.h"
#include "core/analysis/token_lookup.h"
#include "core/grammar/declare/reading.h"
#include "core/parser/parser.h"
#include "core/parser/tables/syntax_tables.h"
#include "core/text/position.h"
#include "core/tokenizer/describe_fault.h"

namespace inkling {
namespace {

std::string described_text(const Snapshot& snapshot, const Token& token) {
  return snapshot.text.slice({token.start, std::min(token.end, token.start + kDescribedBytes)});
}

void suggest(std::vector<std::string> fixes, Problem& problem) {
  if (fixes.empty()) return;
  problem.message += "; did you mean " + in_quotes(fixes.front()) + "?";
  problem.fixes = std::move(fixes);
}

// The keywords that can stand in the place of a token, and are spelt nearly as it is.
std::vector<std::string> keywords_meant(const Snapshot& snapshot, std::uint32_t index) {
  const Grammar& grammar = snapshot.language.grammar();
  const Token token = snapshot.tokens.at(index);
  // A single letter is near too many keywords to suggest one by its spelling alone.
  if (snapshot.parser == nullptr || grammar.tokens[token.kind].special ||
      token.range().size() < 2) {
    return {};
  }
  std::vector<KindId> near =
      snapshot.language.syntax()->keywords().near(described_text(snapshot, token));
  return near.empty() ? std::vector<std::string>()
                      : spell(grammar, narrow(snapshot, std::move(near), index));
}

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
    if (mend_.is_respelling && (mend_.lead > 0 || error_.expected.size() == 1))
      return misspelling();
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
    return with_earlier_cause(std::move(problem));
  }

 private:
  std::uint32_t line(Offset offset) const { return line_of(snapshot_.text, offset); }
  Range gap() const {
    const Offset end = end_of_syntax_before(tokens_, place_);
    return {end, end};
  }
  bool is_at_line_end() const { return ends_a_line(snapshot_, place_); }

  Problem at_found_token() const {
    if (error_.token == tokens_.syntax_size() || error_.found == kNewlineKind) {
      const Offset end = end_of_syntax_before(tokens_, error_.token);
      return {{end, end}, describe_error(grammar_, error_)};
    }
    const std::uint32_t index = tokens_.index_of_syntax(error_.token);
    const Token token = tokens_.at(index);
    Problem problem{token.range(),
                    describe_error(grammar_, error_, described_text(snapshot_, token))};
    const bool is_mended_earlier = mend_.is_sure && mend_.lead > 0 && mend_.removed == 0;
    const std::optional<Mark> mark = longest_prefix_from(snapshot_, index);
    if (mark && !is_mended_earlier) {
      suggest(spell(grammar_, narrow(snapshot_, *mark)), problem);
      if (!problem.fixes.empty()) problem.range = mark->range;
    }
    // A name that fits once something is inserted before it is not misspelt.
    const bool is_mended_otherwise = mend_.is_sure && mend_.removed == 0;
    if (problem.fixes.empty() && !is_mended_otherwise)
      suggest(keywords_meant(snapshot_, index), problem);
    return problem;
  }

  Problem unfinished_line() const {
    const Offset end = end_of_syntax_before(tokens_, error_.token);
    return {{end, end}, describe_expected(grammar_, error_) + " at the end of the line"};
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
    // Where several operators would do, the choice of one is no advice.
    const bool is_only_choice =
        mend_.lead == 0 && error_.expected.size() == 1 && !error_.expects_more;
    if (is_ending || is_only_choice || (mend_.is_sure && error_.found == kNewlineKind)) {
      insertion = insertion_for(snapshot_, place_, mend_.inserted, unclosed);
    }
    if (unclosed) return with_opener(std::move(found), *unclosed, std::move(insertion));

    const bool ends_line =
        is_at_line_end() && (tables_.ends_item(mend_.inserted.back()) || is_only_choice);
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
    found.fixes = {""};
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

Problem explain_fault(const Snapshot& snapshot, std::uint32_t index) {
  const Token token = snapshot.tokens.at(index);
  Problem problem{token.range(), describe_fault(snapshot.language.lexicon(), token,
                                                described_text(snapshot, token))};
  if (token.fault == Fault::kUnknown) suggest(keywords_meant(snapshot, index), problem);
  if (token.fault != Fault::kStranded) return problem;
  if (const auto mark = mark_of_prefix(snapshot, index, token.end)) {
    std::vector<KindId> fixes;
    if (mark->candidates.size() > 1) fixes = narrow(snapshot, *mark);
    problem.fixes = spell(snapshot.language.grammar(), fixes.empty() ? mark->candidates : fixes);
  }
  return problem;
}

Problem explain_error(const Snapshot& snapshot, const SyntaxError& error) {
  return ErrorExplainer(snapshot, error).explain();
}

}  // namespace inkling
