// One document's parse, kept current across edits. An edit costs the spans that looked at the
// edited tokens, plus the nesting there. Any input gives a tree, or a status that says why not.
//
//   auto cache = make_prediction_cache(language.syntax());  // One for a language and a thread.
//   Parser parser(cache);
//   parser.advance(StoredKinds(tokens, text), Deadline::never());
//   parser.tree().errors(200);
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "core/grammar/grammar.h"
#include "core/parser/predict/work_budget.h"
#include "core/parser/run/kind_source.h"
#include "core/parser/tree/syntax_error.h"
#include "core/parser/tree/syntax_tree.h"
#include "core/text/deadline.h"
#include "core/text/range.h"

namespace inkling {

class PredictionCache;
class SyntaxTables;

inline constexpr std::size_t kPredictionCacheBytes = std::size_t{64} << 20;

// What prediction has learnt about a language. The parsers of one thread may share it. Past
// `max_bytes` it starts afresh, which costs time and changes no result.
std::shared_ptr<PredictionCache> make_prediction_cache(
    std::shared_ptr<const SyntaxTables> tables, std::size_t max_bytes = kPredictionCacheBytes);

// An input with more syntax errors than this counts as over the work budget.
inline constexpr std::uint32_t kMaxRepairs = 100'000;

struct ParseOptions {
  // The work budget of one parse, in steps of prediction and recovery.
  std::uint64_t base_work = 100'000'000;
  std::uint64_t work_per_token = 500;
  // The usual length of a span. It changes no result.
  std::uint32_t span_tokens = 128;
  // Errors past this many get a hasty repair, and a message that lists nothing.
  std::uint32_t careful_repairs = 220;
  // So do those from this token on: see `Parser::set_first_misread`.
  std::uint32_t first_misread = UINT32_MAX;
};

struct ParseReport {
  ParseStatus status = ParseStatus::kParsed;
  // They cover every token that is new or whose role differs from the last report. They are in
  // order and apart, and none is empty.
  std::vector<SyntaxRange> changed_roles;
  // It covers, ends included, every token that is new or whose span or regions may differ.
  SyntaxRange changed_regions;
  std::uint64_t nodes_reused = 0;
  std::uint64_t nodes_built = 0;
};

class Parser {
 public:
  // The parser starts out not current: the first `advance` parses everything.
  explicit Parser(std::shared_ptr<PredictionCache> cache, ParseOptions options = {});
  Parser(Parser&&) noexcept;
  Parser& operator=(Parser&&) noexcept;
  ~Parser();

  // A parser for another text of the language. It shares this one's cache.
  Parser sibling() const;

  // Call it after each edit. `rewritten` are the tokens whose spelling, margin or spacing may have
  // changed, counted after the edit. It abandons a parse that is under way.
  void note_edit(Change kinds, SyntaxRange rewritten = {});
  // Whether it matters that tokens whose kinds stay have been rewritten to what `now` holds.
  bool minds_rewriting(const KindSource& now, SyntaxRange rewritten, bool keeps_spacing) const;
  // The tokens that are marked incomplete, as of the edits noted so far. They may yet become
  // something else, so no parse reuses a span that holds one. It starts no parse itself.
  void set_incomplete(std::vector<SyntaxRange> tokens);
  // From this token on, the tokenizer is in a mode that is never closed, so errors mean nothing and
  // get a hasty repair. `UINT32_MAX` is for none. Both numbers count the tokens as the edits so far
  // leave them.
  void set_first_misread(std::uint32_t token, std::uint32_t token_count);
  bool is_current() const;
  // Parses until the tree is current, and reports what changed since it last was; or until the
  // deadline, and returns nothing.
  std::optional<ParseReport> advance(const KindSource& kinds, Deadline deadline);

  // These describe the last finished parse. Unless it is `kParsed`, the tree is empty.
  ParseStatus status() const;
  SyntaxTree tree() const;

  // The rest needs a current parser, and gives nothing if there is no tree or the budget runs out.

  // The kinds that can follow the tokens before `token`, in ascending order, whatever stands there
  // now. `kEndOfInputKind` is one if the input could end. A %soft special is listed only where it
  // is a keyword. With `then`, they are the kinds that can follow those too. Guards take the
  // token to have `spacing`, by default that of the one that stands there.
  std::optional<std::vector<KindId>> expected_at(const KindSource& kinds, std::uint32_t token,
                                                 const std::vector<KindId>& then = {},
                                                 std::optional<Spacing> spacing = {}) const;
  // The errors if `tokens`, which is not empty, were one token of the kind `candidate`. Their
  // positions count the real tokens. It costs at most what that edit would. Past `reach` more
  // tokens, the errors are taken to stay as they are.
  std::optional<SyntaxErrors> errors_with(const KindSource& kinds, SyntaxRange tokens,
                                          KindId candidate, std::size_t limit,
                                          std::uint32_t reach = UINT32_MAX) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace inkling
