#include "server/cli/tree_steps.h"

#include <cstddef>
#include <vector>

#include "core/parser/tree/tree_walk.h"

namespace inkling::cli {
namespace {

// An operator wraps a node that has been opened already, so several nodes can open at one step.
// They are known as each closes, the innermost first.
struct StepRecorder : TreeVisitor {
  static constexpr std::uint32_t kNoNode = UINT32_MAX;

  struct Node {
    TreeStep step;
    std::uint32_t inner = kNoNode;
  };

  const TreeWalk& walk;
  const Repair* repair = nullptr;
  std::size_t inserted = 0;
  std::vector<TreeStep> steps;
  std::vector<Node> nodes;
  // For each kOpen in turn, its outermost node.
  std::vector<std::uint32_t> outermost;
  // The indices into that of the open nodes.
  std::vector<std::size_t> unclosed;

  SyntaxRange here() const { return {walk.position(), walk.position()}; }

  void open() {
    steps.push_back({TreeStep::Op::kOpen});
    unclosed.push_back(outermost.size());
    outermost.push_back(kNoNode);
  }
  void close(const OpenNode& node, std::uint32_t end, const SyntaxState* wrap) {
    std::uint32_t& last = outermost[unclosed.back()];
    nodes.push_back({{TreeStep::Op::kOpen, {node.start, end}, node.call->callee}, last});
    last = static_cast<std::uint32_t>(nodes.size() - 1);
    steps.push_back({TreeStep::Op::kClose, {end, end}});
    if (wrap == nullptr) unclosed.pop_back();
  }
  void token(const OpenNode& /*node*/, std::uint32_t index, const SyntaxState& /*match*/,
             bool as_name) {
    steps.push_back({TreeStep::Op::kToken, {index, index + 1}, 0, as_name});
  }
  void missing(const OpenNode& /*node*/, const SyntaxState& /*match*/) {
    steps.push_back({TreeStep::Op::kInserted, here(), repair->inserted[inserted++]});
  }
  void skip(Range tokens) {
    for (std::uint32_t index = tokens.start; index < tokens.end && !unclosed.empty(); ++index) {
      steps.push_back({TreeStep::Op::kSkipped, {index, index + 1}});
    }
  }
};

}  // namespace

void for_each_step(const SyntaxTree& tree,
                   const std::function<void(const TreeStep&, std::uint32_t depth)>& visit) {
  TreeWalk walk(tree.tables(), tree.spans(), 0);
  StepRecorder recorder{.walk = walk};
  for (std::size_t span = 0; !walk.is_done(); ++span) {
    const Repair* repair = recorder.repair = tree.spans().at(span).item->repair.get();
    recorder.inserted = 0;
    walk.play_span(recorder);
    if (repair == nullptr || repair->stops || repair->resume == kNoSyntaxState) continue;
    // The span's last steps close the nodes that are left unfinished.
    recorder.steps.insert(recorder.steps.end() - repair->abandoned,
                          {TreeStep::Op::kGaveUp, recorder.here()});
  }

  std::uint32_t depth = 0;
  auto outermost = recorder.outermost.begin();
  for (const TreeStep& step : recorder.steps) {
    if (step.op == TreeStep::Op::kClose) --depth;
    if (step.op != TreeStep::Op::kOpen) {
      visit(step, depth);
      continue;
    }
    for (std::uint32_t node = *outermost++; node != StepRecorder::kNoNode;
         node = recorder.nodes[node].inner) {
      visit(recorder.nodes[node].step, depth++);
    }
  }
}

}  // namespace inkling::cli
