// `inkling tokenize`: input goes through the chain piece by piece, so memory stays flat.
#include <algorithm>
#include <atomic>
#include <cstdint>
#include <optional>

#include "core/text/per_thread.h"
#include "core/text/text.h"
#include "core/tokenizer/describe_fault.h"
#include "core/tokenizer/store/marks.h"
#include "server/cli/choose_language.h"
#include "server/cli/commands.h"
#include "server/cli/escape.h"
#include "server/cli/input.h"

namespace inkling::cli {
namespace {

struct TokenRow {
  std::uint64_t index = 0;
  std::uint64_t start = 0;
  std::string_view kind;
  std::string_view text;
  std::string token_class;
  bool partial = false;
  bool trivia = false;
  std::optional<std::string> error;
  // Only with --modes.
  std::optional<std::string_view> mode;
};

TokenRow describe_token(const Language& language, const Batch& batch, const Token& token,
                        std::uint64_t index) {
  const std::vector<TokenRule>& rules = language.grammar().tokens;
  const std::string_view text = batch.text_of(token);
  KindId coloured_as = token.kind;
  if (token.fault == Fault::kStranded) {
    const std::vector<KindId> candidates = find_candidates(language.lexicon(), token.mode, text);
    if (!candidates.empty()) coloured_as = candidates.front();
  }
  TokenRow row = {.index = index,
                  .start = batch.start + token.start,
                  .kind = rules[token.kind].name,
                  .text = text,
                  .token_class = class_name(rules[coloured_as].token_class),
                  .partial = token.partial,
                  .trivia = token.trivia};
  if (!token.is_valid()) {
    row.error = describe_fault(language.lexicon(), token, text.substr(0, kDescribedBytes));
  }
  return row;
}

void append_token_object(std::string& out, std::string_view opening, const TokenRow& row) {
  out.append(opening).append(R"("index":)");
  append_number(out, row.index);
  out += R"(,"start":)";
  append_number(out, row.start);
  out += R"(,"end":)";
  append_number(out, row.start + row.text.size());
  out += R"(,"kind":)";
  append_json(out, row.kind);
  out += R"(,"text":)";
  append_json(out, row.text);
  out += R"(,"class":)";
  append_json(out, row.token_class);
  out += row.partial ? R"(,"partial":true)" : R"(,"partial":false)";
  out += row.trivia ? R"(,"trivia":true)" : R"(,"trivia":false)";
  if (row.mode) {
    out += R"(,"mode":)";
    append_json(out, *row.mode);
  }
  if (row.error) {
    out += R"(,"error":)";
    append_json(out, *row.error);
  }
  out += "}\n";
}

class TokenTable {
 public:
  TokenTable(const Grammar& grammar, bool shows_modes) : shows_modes_(shows_modes) {
    for (const Mode& mode : grammar.modes) {
      mode_width_ = std::max(mode_width_, std::min(mode.name.size(), kWidestKind));
    }
    for (const TokenRule& rule : grammar.tokens) {
      kind_width_ = std::max(kind_width_, std::min(rule.name.size(), kWidestKind));
      class_width_ = std::max(class_width_, class_name(rule.token_class).size());
    }
  }

  void append_heading(std::string& out) const {
    append_cells(out, "INDEX", "START", "END", "KIND", "CLASS");
    if (shows_modes_) append_cell(out, "MODE", mode_width_);
    out += "TEXT\n";
  }

  void append_row(std::string& out, const TokenRow& row) const {
    append_cells(out, std::to_string(row.index), std::to_string(row.start),
                 std::to_string(row.start + row.text.size()), printable(row.kind), row.token_class);
    if (row.mode) append_cell(out, printable(*row.mode), mode_width_);
    const std::size_t shown = row.text.size() > kLongestText
                                  ? boundary_at_or_before(row.text, kLongestText)
                                  : kLongestText;
    append_quoted(out, row.text.substr(0, shown));
    if (shown < row.text.size()) out += "...";
    if (row.partial) out += "  partial";
    if (row.trivia) out += "  trivia";
    if (row.error) out += "  error: " + printable(*row.error);
    out += '\n';
  }

 private:
  static constexpr std::size_t kWidestKind = 24;
  static constexpr std::size_t kLongestText = 72;

  void append_cells(std::string& out, std::string_view index, std::string_view start,
                    std::string_view end, std::string_view kind, std::string_view name) const {
    for (const std::string_view number : {index, start, end}) append_cell(out, number, 5);
    append_cell(out, kind, kind_width_);
    append_cell(out, name, class_width_);
  }

  std::size_t kind_width_ = 4;
  std::size_t class_width_ = 5;
  std::size_t mode_width_ = 4;
  bool shows_modes_;
};

// Kept from file to file, so that its memory is warm.
struct WarmBatch {
  Batch batch;
};

void stream_batches(Input& input, const Language& language, Report& report, const auto& use) {
  Batch& batch = per_thread<WarmBatch>().batch;
  Chain chain = language.make_chain();
  for (bool is_final = false; !is_final;) {
    const std::string_view piece = input.next_piece();
    is_final = piece.empty();
    chain.push(piece, is_final);
    while (chain.pull(batch)) use(batch);
    report.note_bytes_read(piece.size());
    if (!report.out.empty() && input.may_wait()) report.flush();
  }
}

void print_tokens(const Options& options, const std::string& path, const Language& language,
                  Report& report) {
  Input input(path);
  const std::string opening = json_opening(options, path);
  const TokenTable table(language.grammar(), options.modes);
  std::uint64_t index = 0;
  stream_batches(input, language, report, [&](const Batch& batch) {
    for (const Token& token : batch.tokens()) {
      TokenRow row = describe_token(language, batch, token, index++);
      if (options.modes) row.mode = language.grammar().modes[token.mode].name;
      if (options.jsonl) {
        append_token_object(report.out, opening, row);
      } else {
        if (row.index == 0) {
          report.out += file_heading(options, path);
          table.append_heading(report.out);
        }
        table.append_row(report.out, row);
      }
      report.flush_if_full();
    }
  });
}

Exit count_tokens(const Options& options) {
  std::atomic<std::uint64_t> total = 0;
  const Exit exit =
      for_each_file(options, [&](const std::string& path, const auto& language, Report& report) {
        Input input(path);
        stream_batches(input, *language, report,
                       [&](const Batch& batch) { total += batch.tokens().size(); });
        return Exit::kFine;
      });
  // A total that leaves out a file would mislead.
  if (exit == Exit::kFine) write_to(Stream::kOut, std::to_string(total) + "\n");
  return exit;
}

}  // namespace

Exit tokenize(const Options& options) {
  if (options.count) return count_tokens(options);
  return for_each_file(options, [&](const std::string& path, const auto& language, Report& report) {
    print_tokens(options, path, *language, report);
    return Exit::kFine;
  });
}

}  // namespace inkling::cli
