// The result of a parse. It is stored as a balanced list of spans (span.h), and a query replays
// only the spans that it needs: it costs its answer, the nesting there, and a logarithm.
//
// A node that matched nothing has an empty range, and tokens that
// recovery skipped lie inside the nodes that were open before them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "core/grammar/grammar.h"
#include "core/parser/tree/syntax_error.h"
#include "core/text/range.h"

namespace inkling {

class SpanList;
class SyntaxTables;

struct SyntaxNode {
  RuleId rule = 0;
  // 0 for the root.
  std::uint32_t depth = 0;
  SyntaxRange tokens;

  bool operator==(const SyntaxNode&) const = default;
};

// What the parse adds to a token's colour.
struct Role {
  // The outermost SYMBOL@class around the token.
  std::optional<TokenClass> token_class;
  // A %soft special that was read as its `Special::soft_as`.
  bool as_name = false;

  bool operator==(const Role&) const = default;
};

// A rule's alternative that holds symbols whose class has `.definition`.
struct Definition {
  // The tokens of each such symbol, in order. Neither the list nor a range in it is empty.
  std::vector<SyntaxRange> labels;
  // That of the first label.
  TokenClass token_class;
  SyntaxRange tokens;
  // How many definitions are around it.
  std::uint32_t depth = 0;

  bool operator==(const Definition&) const = default;
};

// A node whose alternative has `-> error("...")` or `-> warn("...")`.
struct RemarkedNode {
  // An index into `Grammar::remarks`.
  std::uint32_t remark = 0;
  SyntaxRange tokens;

  bool operator==(const RemarkedNode&) const = default;
};

// A view, valid until its parser is next advanced.
class SyntaxTree {
 public:
  SyntaxTree(const SyntaxTables& tables, const SpanList& spans) : tables_(tables), spans_(spans) {}

  // For a walk: see region_walk.h.
  const SyntaxTables& tables() const { return tables_; }
  const SpanList& spans() const { return spans_; }

  std::uint64_t node_count() const;
  // Every node, in pre-order.
  std::vector<SyntaxNode> nodes() const;
  // The nodes that hold the token, from the root inward.
  std::vector<SyntaxNode> path_at(std::uint32_t token) const;

  // One role for each token of the range.
  std::vector<Role> roles(SyntaxRange tokens) const;
  // In pre-order.
  std::vector<Definition> definitions() const;
  SyntaxErrors errors(std::size_t limit) const;
  // The first ones to end.
  std::vector<RemarkedNode> remarks(Severity severity, std::size_t limit) const;
  std::uint32_t remark_count(Severity severity) const;
  // For each token that the mend of the error at `token` inserted, where its node starts.
  std::vector<std::uint32_t> starts_of_mended_nodes(std::uint32_t token, const Mend& mend) const;
  // Where the innermost node starts that holds this token and could not end with it.
  std::optional<std::uint32_t> start_of_node_unfinished_after(std::uint32_t token) const;
  // Where a start rule that need not cover its input has ended, if tokens are left.
  std::optional<std::uint32_t> first_unread() const;

 private:
  const SyntaxTables& tables_;
  const SpanList& spans_;
};

}  // namespace inkling
