// The commands, one file each. They return the exit code, or throw a `Refusal`.
#pragma once

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace inkling::cli {

// In rising order: a run ends with the worst of its files.
enum class Exit : std::uint8_t { kFine = 0, kInputHasErrors = 1, kCannotRun = 2 };

// Why a file or a whole command cannot be handled. It leads to `Exit::kCannotRun`.
class Refusal : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

enum class Colour : std::uint8_t { kAuto, kAlways, kNever };

enum class ProblemFormat : std::uint8_t { kText, kJsonl, kSarif, kGithub };

struct Options {
  // "-" is standard input.
  std::vector<std::string> files;
  std::optional<std::string> grammar;
  std::optional<std::string> start_rule;
  std::vector<std::string> import_roots;
  Colour colour = Colour::kAuto;
  bool jsonl = false;
  bool count = false;
  bool html = false;
  bool fragment = false;
  // Before each CSS class.
  std::optional<std::string> class_prefix;
  // What `tokenize` and `parse` show besides.
  bool modes = false;
  bool kinds = false;
  bool repairs = false;
  // Named files that no grammar claims are passed over.
  bool skips_unclaimed = false;
  // For `check`.
  ProblemFormat problem_format = ProblemFormat::kText;
  bool warnings_are_errors = false;
  // For `format`: write no file.
  bool check = false;
  bool diff = false;
  // For `test`.
  bool update = false;
  bool coverage = false;
  // 0: one for each core.
  unsigned threads = 0;
};

Exit tokenize(const Options& options);
Exit highlight(const Options& options);
// The style sheet for `highlight --html --fragment`.
Exit print_style_sheet(const Options& options);
Exit check(const Options& options);
Exit format(const Options& options);
Exit parse(const Options& options);
// Its one file is FILE:LINE:COLUMN.
Exit explain(const Options& options);
Exit names(const Options& options);
Exit test(const Options& options);
Exit languages(const Options& options);
// `name` is a new language's name or a .g4 file.
Exit init(const std::string& name, const std::vector<std::string>& file_patterns,
          const std::optional<std::string>& start_rule);

}  // namespace inkling::cli
