#include "server/cli/inner_languages.h"

#include <map>
#include <memory>
#include <mutex>
#include <set>
#include <vector>

#include "server/cli/choose_language.h"
#include "server/cli/diagnostics.h"
#include "server/cli/escape.h"
#include "server/cli/input.h"
#include "server/grammars/fences.h"
#include "server/system/path.h"

namespace inkling::cli {
namespace {

class LabelledGrammars {
 public:
  std::optional<std::string> find(const std::string& label, const std::string& folder,
                                  bool is_fence) {
    const std::lock_guard lock(mutex_);
    const auto [known, is_new] = known_.try_emplace(folder);
    if (is_new) known->second = grammars_known_in(folder);
    return grammar_for_label(label, known->second, is_fence);
  }

  // Null if it has errors.
  std::shared_ptr<const Language> load(const std::string& grammar) {
    const std::lock_guard lock(mutex_);
    const auto [known, is_new] = languages_.try_emplace(grammar);
    try {
      if (is_new) known->second = load_grammar(grammar, std::nullopt).language;
    } catch (const Refusal&) {
      return nullptr;
    }
    return known->second;
  }

 private:
  std::mutex mutex_;
  // By folder, and by path.
  std::map<std::string, std::vector<GrammarClaim>> known_;
  std::map<std::string, std::shared_ptr<const Language>> languages_;
};

}  // namespace

InnerLanguages inner_languages_for(const Language& host, const std::string& name, Report& report) {
  static LabelledGrammars grammars;
  return {[name, &report, is_fence = finds_fences(host), folder = folder_of(absolute_path(name)),
           broken = std::make_shared<std::set<std::string>>()](const std::string& label) {
    const std::optional<std::string> grammar = grammars.find(label, folder, is_fence);
    std::shared_ptr<const Language> language = grammar ? grammars.load(*grammar) : nullptr;
    if (grammar && !language && broken->insert(*grammar).second) {
      report.err += printable(input_name(name) + ": warning: the grammar " + short_path(*grammar) +
                              " has errors, so the text in that language is not read") +
                    "\n";
    }
    return language;
  }};
}

}  // namespace inkling::cli
