#include "core/analysis/remarks.h"

#include <algorithm>

#include "core/analysis/token_lookup.h"
#include "core/parser/parser.h"
#include "core/text/position.h"

namespace inkling {
namespace {

Range range_of_remark(const Snapshot& snapshot, SyntaxRange tokens) {
  const Range bytes = tokens.empty() ? Range{} : visible_bytes_of(snapshot.tokens, tokens);
  if (bytes.empty()) {
    const Offset end = end_of_syntax_before(snapshot.tokens, tokens.start);
    return {end, end};
  }
  const Offset line_end = line_range(snapshot.text, line_of(snapshot.text, bytes.start)).end;
  return {bytes.start, std::max(bytes.start, std::min(bytes.end, line_end))};
}

}  // namespace

std::vector<Problem> find_remarks(const Snapshot& snapshot, Severity severity, std::size_t limit) {
  std::vector<Problem> problems;
  if (snapshot.parser == nullptr) return problems;
  for (const RemarkedNode& node : snapshot.parser->tree().remarks(severity, limit)) {
    problems.push_back({.range = range_of_remark(snapshot, node.tokens),
                        .message = snapshot.language.grammar().remarks[node.remark].message,
                        .severity = severity});
  }
  return problems;
}

}  // namespace inkling
