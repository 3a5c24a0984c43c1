#include "core/grammar/inkling/format.h"

#include <algorithm>
#include <string>

#include "core/grammar/inkling/completion.h"
#include "core/grammar/inkling/parse_inkling.h"
#include "core/grammar/inkling/regex_parser.h"
#include "core/grammar/inkling/vocabulary.h"

namespace inkling {
namespace {

class InklingReader final : public FormatReader {
 public:
  explicit InklingReader(Reading& reading) : reading_(reading) {}

  static std::unique_ptr<FormatReader> make(Reading& reading) {
    return std::make_unique<InklingReader>(reading);
  }

  Declarations parse(std::uint32_t file, std::optional<Place> /*included_at*/) override {
    return parse_inkling(reading_, file);
  }

  void finish(Declarations& merged) override {
    for (const auto& [name, regex, help] : kPredefinedTokens) {
      if (merged.segments ? name != kWordToken : merged.strict) continue;
      merged.fallback_tokens.push_back(
          {.form = TokenDeclaration::Form::kPredefined,
           .name = {std::string(name)},
           .pattern = parse_regex(reading_, "/" + std::string(regex) + "/", {}),
           .documentation = std::string(help)});
    }
  }

 private:
  Reading& reading_;
};

std::string_view why_token_is_missing(std::string_view token) {
  if (token == "NEWLINE") return "needs %newlines or %indent, or a rule of that name";
  if (token == "INDENT" || token == "DEDENT") return "needs %indent";
  if (std::ranges::count(kPredefinedTokens, token, &PredefinedToken::name) == 0) return {};
  return "needs a rule: it is not predefined with %strict, %segments or another tool's grammar";
}

}  // namespace

constexpr Format kInklingFormat = {
    .extension = ".inkling",
    .conventions = {.delimiters = " \t\r\n",
                    .named_specials_win_ties = true,
                    .spaces_in_specials_stretch = true,
                    .lazy_rules_end_at_first_match = true,
                    .refuses_recursive_tokens = true,
                    .refuses_empty_tokens = true,
                    .reserves_built_in_names = true,
                    .start_covers_input = true,
                    .warns_of_dead_parts = true,
                    .later_include_wins = true,
                    .refuses_include_cycles = true,
                    .keeps_included_start = true,
                    .advice_on_modes = "declare it with %mode",
                    .why_missing = why_token_is_missing},
    .make_reader = InklingReader::make,
    .complete = complete_inkling,
};

}  // namespace inkling
