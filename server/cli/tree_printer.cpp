#include "server/cli/tree_printer.h"

#include <algorithm>
#include <cstdint>
#include <functional>
#include <string_view>
#include <utility>
#include <vector>

#include "core/parser/parser.h"
#include "server/cli/escape.h"
#include "server/cli/tree_steps.h"

namespace inkling::cli {
namespace {

// The tokens that the parser saw, by syntax index.
std::vector<Token> syntax_tokens(const TokenStore& store) {
  std::vector<Token> tokens;
  store.read(0, store.size(), tokens);
  std::erase_if(tokens, [](const Token& token) { return token.trivia; });
  return tokens;
}

class TreePrinter {
 public:
  TreePrinter(const Options& options, const Snapshot& snapshot, std::string& out)
      : options_(options),
        snapshot_(snapshot),
        grammar_(snapshot.language.grammar()),
        out_(out),
        tokens_(syntax_tokens(snapshot.tokens)) {}

  // `opening` starts each JSON object.
  void print(const std::string& opening, const std::function<void()>& after_step) {
    for_each_step(snapshot_.parser->tree(), [&](TreeStep step, std::uint32_t depth) {
      if (!options_.repairs && step.op == Op::kSkipped) step.op = Op::kToken;
      if (!options_.repairs && !repair_name(step).empty()) return;
      if (options_.jsonl) {
        print_object(opening, step, depth);
      } else {
        print_text(step, depth);
      }
      after_step();
    });
    if (!options_.jsonl) out_ += '\n';
  }

 private:
  using Op = TreeStep::Op;

  // Deeper nodes are indented no further, or a long chain would print a quadratic amount.
  static constexpr std::uint32_t kDeepestIndent = 50;

  static std::string_view repair_name(const TreeStep& step) {
    if (step.op == Op::kInserted) return "inserted";
    if (step.op == Op::kSkipped) return "skipped";
    return step.op == Op::kGaveUp ? "gave up" : "";
  }

  // From its first token to its last. An empty step lies where the next token starts.
  Range bytes_of(const TreeStep& step) const {
    if (step.tokens.start >= tokens_.size()) return {snapshot_.text.size(), snapshot_.text.size()};
    const Offset start = tokens_[step.tokens.start].start;
    return {start, step.tokens.empty() ? start : tokens_[step.tokens.end - 1].end};
  }

  const TokenRule& rule_of_token(const TreeStep& step) const {
    if (step.op == Op::kInserted) return grammar_.tokens[step.id];
    const TokenRule& rule = grammar_.tokens[tokens_[step.tokens.start].kind];
    return step.as_name ? grammar_.tokens[*rule.special->soft_as] : rule;
  }

  void print_object(const std::string& opening, const TreeStep& step, std::uint32_t depth) {
    if (step.op == Op::kClose || (step.op == Op::kToken && !options_.kinds)) return;
    const auto add = [&](std::string_view key, std::string_view value) {
      out_ += key;
      append_json(out_, value);
      out_ += ',';
    };
    const Range bytes = bytes_of(step);
    out_ += opening;
    if (!repair_name(step).empty()) add(R"("repair":)", repair_name(step));
    if (step.op == Op::kOpen) {
      add(R"("rule":)", grammar_.rules[step.id].name);
    } else if (step.op != Op::kGaveUp) {
      add(R"("kind":)", rule_of_token(step).name);
      if (step.op != Op::kInserted) add(R"("text":)", snapshot_.text.slice(bytes));
    }
    out_ += R"("depth":)";
    append_number(out_, depth);
    out_ += R"(,"start":)";
    append_number(out_, bytes.start);
    out_ += R"(,"end":)";
    append_number(out_, bytes.end);
    out_ += "}\n";
  }

  // Each rule starts a line, and so does what follows one.
  void print_text(const TreeStep& step, std::uint32_t depth) {
    const bool follows_rule = std::exchange(after_rule_, step.op == Op::kClose);
    if (step.op == Op::kClose) {
      out_ += ')';
      return;
    }
    if (depth > 0 && (follows_rule || step.op == Op::kOpen)) {
      out_.append("\n").append(std::size_t{2} * std::min(depth, kDeepestIndent), ' ');
    } else if (depth > 0) {
      out_ += ' ';
    }
    if (step.op == Op::kOpen) {
      out_ += "(" + printable(grammar_.rules[step.id].name);
    } else if (step.op == Op::kToken) {
      print_token(step);
    } else {
      out_.append("<").append(repair_name(step));
      if (step.op != Op::kGaveUp) {
        out_ += ' ';
        print_token(step);
      }
      out_ += '>';
    }
  }

  // Its quoted text, or its kind if it has no text to show.
  void print_token(const TreeStep& step) {
    const TokenRule& rule = rule_of_token(step);
    const bool is_named = !rule.special || rule.special->text != rule.name;
    const std::string text = step.op == Op::kInserted && rule.special
                                 ? rule.special->text
                                 : snapshot_.text.slice(bytes_of(step));
    if (text.empty()) {
      out_ += printable(rule.name);
      return;
    }
    if (options_.kinds && is_named) out_ += printable(rule.name) + ":";
    append_quoted(out_, text);
  }

  const Options& options_;
  const Snapshot& snapshot_;
  const Grammar& grammar_;
  std::string& out_;
  std::vector<Token> tokens_;
  bool after_rule_ = false;
};

}  // namespace

void print_tree(const Options& options, const std::string& path, const Snapshot& snapshot,
                Report& report) {
  if (!options.jsonl) report.out += file_heading(options, path);
  TreePrinter(options, snapshot, report.out).print(json_opening(options, path), [&] {
    report.flush_if_full();
  });
}

std::string tree_as_text(const Snapshot& snapshot) {
  const Options plain;
  std::string text;
  TreePrinter(plain, snapshot, text).print("", [] {});
  return text;
}

}  // namespace inkling::cli
