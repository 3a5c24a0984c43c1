// Tokenizing, in this process and as a whole one. Rounds alternate between Inkling and its peers,
// so that a slow spell of the machine hits them alike.
#include <algorithm>
#include <stdexcept>
#include <string>

#include "bench/inputs.h"
#include "bench/process.h"
#include "bench/report.h"
#include "bench/sections.h"

namespace inkling::bench {
namespace {

constexpr int kTokenizingRounds = 5;
constexpr std::size_t kPieceBytes = std::size_t{64} << 10;

struct Tokenizing {
  std::shared_ptr<const Language> language;
  std::string text;
  double best = kNever;
  std::size_t count = 0;
  Batch batch;

  void time_round() {
    best = best_of(4, [this] { tokenize(); }, best);
  }

  void tokenize() {
    Chain chain = language->make_chain();
    count = 0;
    for (std::size_t at = 0; at < text.size(); at += kPieceBytes) {
      chain.push(std::string_view(text).substr(at, kPieceBytes), at + kPieceBytes >= text.size());
      while (chain.pull(batch)) count += batch.tokens().size();
    }
  }

  Figure figure() const { return rate(text.size(), best); }
};

}  // namespace

void compare_tokenizing() {
  Tokenizing zig{load(in_project("grammars/zig.inkling")), concatenated("zig_files.txt")};
  Tokenizing python{load(in_project("grammars/python.inkling")), concatenated("python_files.txt")};
  Tokenizing config{load(in_project("examples/config/config.inkling")),
                    repeated(in_project("examples/config"), ".config", 10 * kMegabyte)};
  Tokenizing dense{config.language,
                   repeated(in_project("examples/config"), "site.config", 10 * kMegabyte)};
  Tokenizing prose{load(in_project("examples/template/template.inkling")),
                   repeated(in_project("examples/template"), ".template", 10 * kMegabyte)};
  Tokenizing plain{load(in_project("bench/grammars/zig_lexical.inkling")), zig.text};
  Tokenizing conditional{load(in_project("bench/grammars/zig_with_regex.inkling")), zig.text};
  Tokenizing lines{load(in_project("bench/grammars/python_with_regex.inkling")), python.text};
  const std::string path = write_input("std.zig", zig.text);
  double by_hand = kNever;
  double generated = kNever;
  for (int round = 0; round < kTokenizingRounds; ++round) {
    for (Tokenizing* ours : {&zig, &python, &config, &dense, &prose, &plain, &conditional, &lines})
      ours->time_round();
    by_hand = std::min(by_hand, run({"./zig_tokenizer", "time", path}).at(1));
    const std::vector<double> result = run({"./re2c_lexer", path});
    if (result.at(0) != static_cast<double>(zig.count)) {
      throw std::runtime_error("re2c and Inkling find different numbers of tokens");
    }
    generated = std::min(generated, result.at(1));
  }
  const std::size_t size = zig.text.size();
  print_row("Tokenize Zig", zig.figure(), rate(size, by_hand).of("std.zig.Tokenizer"), at_least(4));
  print_row("Tokenize Zig", zig.figure(), rate(size, generated).of("re2c"), at_least(1));
  print_row("Tokenize Python", python.figure(), zig.figure().of("Zig"), at_least(0.5));
  print_row("Tokenize with modes", config.figure(), zig.figure().of("Zig"), at_least(0.7));
  print_row("The same, `site.config` alone", dense.figure(), zig.figure().of("Zig"), at_least(0.5));
  print_row("Tokenize the template example", prose.figure(), zig.figure().of("Zig"));
  print_row("Tokenize with `not_after`", conditional.figure(),
            plain.figure().of("without the rule"), at_least(0.7));
  print_row("The same under `%indent`", lines.figure(), python.figure().of("without the rule"),
            at_least(0.7));
}

void compare_processes() {
  const std::string text = concatenated("zig_files.txt");
  const std::string path = write_input("std.zig", text);
  const Command ours = {"./inkling", "tokenize", "--count", "--grammar", "zig", path};
  const Command theirs = {"./zig_tokenizer", "count", path};
  double our_best = kNever;
  double their_best = kNever;
  for (int round = 0; round < kTokenizingRounds; ++round) {
    our_best = best_of(4, [&] { run(ours); }, our_best);
    their_best = best_of(4, [&] { run(theirs); }, their_best);
  }
  print_row("Tokenize Zig, whole process", rate(text.size(), our_best),
            rate(text.size(), their_best).of("a Zig program"), at_least(1.6));
}

}  // namespace inkling::bench
