// `inkling parse`: the tree on standard output, and any errors on standard error.
#include <algorithm>

#include "core/analysis/problems.h"
#include "core/parser/parser.h"
#include "server/cli/analysed_file.h"
#include "server/cli/choose_language.h"
#include "server/cli/commands.h"
#include "server/cli/diagnostics.h"

namespace inkling::cli {
namespace {

// The tokens that the parser saw, by syntax index.
std::vector<Token> syntax_tokens(const TokenStore& store) {
  std::vector<Token> tokens;
  store.read(0, store.size(), tokens);
  std::erase_if(tokens, [](const Token& token) { return token.trivia; });
  return tokens;
}

// From a node's first token to its last. An empty node lies where the next token starts.
Range node_bytes(const SyntaxNode& node, const std::vector<Token>& tokens, Offset text_size) {
  if (node.tokens.start >= tokens.size()) return {text_size, text_size};
  const Offset start = tokens[node.tokens.start].start;
  return {start, node.tokens.empty() ? start : tokens[node.tokens.end - 1].end};
}

void print_node_objects(const Snapshot& snapshot, const std::string& opening, Report& report) {
  const std::vector<Token> tokens = syntax_tokens(snapshot.tokens);
  for (const SyntaxNode& node : snapshot.parser->tree().nodes()) {
    const Range bytes = node_bytes(node, tokens, snapshot.text.size());
    report.out.append(opening).append(R"("rule":)");
    append_json(report.out, snapshot.language.grammar().rules[node.rule].name);
    report.out += R"(,"depth":)";
    append_number(report.out, node.depth);
    report.out += R"(,"start":)";
    append_number(report.out, bytes.start);
    report.out += R"(,"end":)";
    append_number(report.out, bytes.end);
    report.out += "}\n";
    report.flush_if_full();
  }
}

// Each rule starts a line. A token is its quoted text, or its kind if it has no text to show.
class TreePrinter {
 public:
  TreePrinter(const Snapshot& snapshot, Report& report)
      : snapshot_(snapshot), report_(report), tokens_(syntax_tokens(snapshot.tokens)) {}

  void print() {
    for (const SyntaxNode& node : snapshot_.parser->tree().nodes()) {
      close_down_to(node.depth);
      if (node.depth == 0) next_token_ = node.tokens.start;
      print_tokens_until(node.tokens.start);
      if (node.depth > 0) start_line();
      report_.out += "(" + printable(snapshot_.language.grammar().rules[node.rule].name);
      open_ends_.push_back(node.tokens.end);
    }
    close_down_to(0);
    report_.out += '\n';
  }

 private:
  // Deeper nodes are indented no further, or a long chain would print a quadratic amount.
  static constexpr std::size_t kDeepestIndent = 50;

  void start_line() {
    report_.out += '\n';
    report_.flush_if_full();
    report_.out.append(2 * std::min(open_ends_.size(), kDeepestIndent), ' ');
    after_rule_ = false;
  }

  void print_tokens_until(std::uint32_t end) {
    for (; next_token_ < end; ++next_token_) {
      if (after_rule_) {
        start_line();
      } else {
        report_.out += ' ';
      }
      const Token& token = tokens_[next_token_];
      if (token.range().empty()) {
        report_.out += printable(snapshot_.language.grammar().tokens[token.kind].name);
      } else {
        append_quoted(report_.out, snapshot_.text.slice(token.range()));
      }
    }
  }

  void close_down_to(std::size_t depth) {
    for (; open_ends_.size() > depth; open_ends_.pop_back()) {
      print_tokens_until(open_ends_.back());
      report_.out += ')';
      after_rule_ = true;
    }
  }

  const Snapshot& snapshot_;
  Report& report_;
  std::vector<Token> tokens_;
  // Where each open node ends.
  std::vector<std::uint32_t> open_ends_;
  std::uint32_t next_token_ = 0;
  bool after_rule_ = false;
};

}  // namespace

Exit parse(const Options& options) {
  return for_each_file(options, [&](const std::string& path, const auto& language, Report& report) {
    if (!language->syntax()) {
      throw Refusal("the grammar of " + input_name(path) +
                    " has no syntax rules. Try `inkling tokenize`");
    }
    Document document = analyse_file(path, language, report);
    Snapshot snapshot = *document.snapshot();
    // An unknown name spoils no tree.
    snapshot.names = nullptr;
    if (snapshot.parser == nullptr) throw Refusal("there is no tree for " + input_name(path));
    if (options.jsonl) {
      print_node_objects(snapshot, json_opening(options, path), report);
    } else {
      report.out += file_heading(options, path);
      TreePrinter(snapshot, report).print();
    }
    const std::vector<Problem> problems = find_problems(snapshot);
    append_problems(report.err, input_name(path), document.text(), problems,
                    {.colour = uses_colour(options, Stream::kErr)});
    return problems.empty() ? Exit::kFine : Exit::kInputHasErrors;
  });
}

}  // namespace inkling::cli
