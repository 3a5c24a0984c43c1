#include "server/cli/choose_language.h"

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "server/cli/diagnostics.h"
#include "server/cli/input.h"
#include "server/grammars/bundled.h"
#include "server/grammars/fences.h"
#include "server/grammars/grammar_file.h"
#include "server/system/path.h"
#include "server/system/process.h"

namespace inkling::cli {
namespace {

// Keeps a call from a home folder quick.
constexpr std::size_t kMostFoldersScanned = 5000;

// These bundled languages came after 0.1.0, so a grammar below the current folder keeps its files.
constexpr std::array<std::string_view, 4> kLastResorts = {"antlr", "graphql", "lua", "protobuf"};

FileContents read_local(const std::string& path) {
  return read_grammar_file(local_files(), path);
}

template <typename Value>
std::function<Value(const std::string&)> remembered(
    std::function<Value(const std::string&)> compute) {
  return [compute = std::move(compute),
          known = std::map<std::string, Value>()](const std::string& key) mutable {
    auto found = known.find(key);
    if (found == known.end()) found = known.emplace(key, compute(key)).first;
    return found->second;
  };
}

// The current folder stands for the workspace, and only the grammars directly in it are searched.
GrammarSearch search_from_here() {
  GrammarSearch search;
  search.list_folder = remembered<std::vector<std::string>>(
      [](const std::string& folder) { return grammars_among(local_files().list(folder)); });
  search.claim_of = remembered<GrammarClaim>(
      [](const std::string& path) { return read_claim(path, read_local); });
  search.user_folder = user_grammar_folder(local_files());
  search.workspace = search.list_folder(local_files().current_folder());
  return search;
}

// Finding these takes a scan, so they come last, even after bundled ones.
std::vector<std::string> grammars_below_here() {
  std::size_t scanned = 0;
  return grammars_below(local_files().current_folder(), [&](const std::string& folder) {
    return ++scanned <= kMostFoldersScanned ? local_files().list(folder)
                                            : std::vector<FolderEntry>();
  });
}

bool has_errors(const std::string& grammar) {
  FileContents contents = read_local(grammar);
  return !contents.text ||
         read_grammar({grammar, std::move(*contents.text)}, read_local).sources.has_errors();
}

}  // namespace

class Chooser::Search {
 public:
  explicit Search(const Options& options) : options_(options) {
    if (options.grammar) given_ = given_grammar_path(*options.grammar);
  }

  Choice choose(const std::string& file) {
    try {
      const std::string grammar = given_ ? *given_ : find_for(file);
      Choice choice = choose_grammar(grammar);
      choice.grammar = grammar;
      choice.may_be_a_slip = given_ && is_grammar_path(file) &&
                             !read_claim(*given_, read_local).covers(absolute_path(file));
      return choice;
    } catch (const Refusal& refusal) {
      return {.messages = refusal_line(refusal), .is_refused = true};
    }
  }

  Choice choose_grammar(const std::string& path) {
    const auto [known, is_new] = languages_.try_emplace(path);
    try {
      Choice choice = is_new ? load(path) : Choice{.language = known->second};
      known->second = choice.language;
      choice.is_refused = choice.language == nullptr;
      return choice;
    } catch (const Refusal& refusal) {
      return {.messages = refusal_line(refusal), .is_refused = true};
    }
  }

  std::optional<GrammarClaim> claim_for(const std::string& path, bool only_given) {
    if (!search_) search_ = search_from_here();
    if (given_) {
      if (GrammarClaim claim = search_->claim_of(*given_); claim.covers(path)) return claim;
      if (only_given) return std::nullopt;
    }
    std::optional<GrammarClaim> claim = find_nearby(path);
    return claim ? claim : find_below_here(path);
  }

 private:
  std::optional<GrammarClaim> find_nearby(const std::string& path) {
    std::optional<GrammarClaim> claim = find_grammar(path, *search_);
    const std::optional<std::string> bundled = claim ? bundled_name(claim->path) : std::nullopt;
    const bool yields = bundled && std::ranges::count(kLastResorts, *bundled) > 0;
    return yields && !wide_search().workspace.empty() ? find_below_here(path) : claim;
  }

  std::optional<GrammarClaim> find_below_here(const std::string& path) {
    return find_grammar(path, wide_search());
  }

  const GrammarSearch& wide_search() {
    if (!wide_search_) {
      wide_search_ = search_;
      wide_search_->workspace = grammars_below_here();
    }
    return *wide_search_;
  }

  std::string find_for(const std::string& file) {
    if (file == "-")
      throw Refusal("standard input has no name to pick a grammar by: use --grammar");
    if (!search_) search_ = search_from_here();
    const std::string path = absolute_path(file);
    if (const auto claim = find_nearby(path)) return claim->path;
    const FileKind kind = local_files().status(path).kind;
    if (kind == FileKind::kMissing) {
      throw Refusal("cannot read " + file + ": no such file or folder");
    }
    if (kind == FileKind::kFolder) throw Refusal("cannot read " + file + ": it is a folder");
    if (const auto claim = find_below_here(path)) return claim->path;
    if (is_markdown_path(path)) return std::string(kFenceGrammar);
    for (const std::string& grammar : search_->list_folder(folder_of(path))) {
      if (has_errors_(grammar)) {
        throw Refusal("no grammar claims " + file + ", but " + short_path(grammar) +
                      " has errors. See `inkling check " + short_path(grammar) + "`");
      }
    }
    throw Refusal("no grammar claims " + file +
                  ". Name one with --grammar, or see `inkling languages` and `inkling init`");
  }

  Choice load(const std::string& path) const {
    const LoadResult loaded = load_grammar(path, options_.start_rule);
    Choice choice = {.language = loaded.language};
    append_grammar_problems(
        choice.messages, loaded.sources,
        {.colour = uses_colour(options_, Stream::kErr), .shows_source = !loaded.language});
    if (!loaded.language) {
      choice.messages += refusal_line(Refusal("the grammar " + short_path(path) + " has errors"));
    }
    return choice;
  }

  const Options& options_;
  std::optional<std::string> given_;
  std::optional<GrammarSearch> search_;
  std::optional<GrammarSearch> wide_search_;
  std::function<bool(const std::string&)> has_errors_ = remembered<bool>(has_errors);
  std::map<std::string, std::shared_ptr<const Language>> languages_;
};

Chooser::Chooser(const Options& options) : search_(std::make_unique<Search>(options)) {}
Chooser::~Chooser() = default;

Choice Chooser::choose(const std::string& file) {
  return search_->choose(file);
}

std::optional<Choice> Chooser::choose_if_claimed(const std::string& path, bool only_given) {
  if (is_grammar_path(path)) return std::nullopt;
  const std::optional<GrammarClaim> claim = search_->claim_for(path, only_given);
  return claim ? std::optional(search_->choose_grammar(claim->path)) : std::nullopt;
}

bool Chooser::claims(const std::string& path) {
  return search_->claim_for(path, true).has_value();
}

std::string Chooser::language_name_of(const std::string& path) {
  if (is_grammar_path(path)) return {};
  return search_->claim_for(path, false).value_or(GrammarClaim()).name;
}

std::string given_grammar_path(const std::string& grammar) {
  std::string path = grammar_path_for(local_files(), grammar, local_files().current_folder());
  if (is_grammar_path(path) || read_local(path).text) return path;
  if (read_local(path + ".inkling").text) return path + ".inkling";
  std::string names;
  for (const BundledGrammar& bundled : bundled_grammars()) {
    names.append(names.empty() ? "" : ", ").append(bundled.name);
  }
  for (const GrammarClaim& claim : grammars_known_here()) {
    if (claim.name == grammar) return claim.path;
  }
  throw Refusal("--grammar " + grammar + " is neither a grammar file nor one of " + names +
                ", nor another language that `inkling languages` lists");
}

LoadResult load_grammar(const std::string& path, const std::optional<std::string>& start_rule) {
  FileContents contents = read_local(path);
  if (!contents.text) throw Refusal("cannot read " + short_path(path) + ": " + contents.error);
  refuse_wide_encoding(short_path(path), *contents.text);
  const SourceFile file{path, std::move(*contents.text)};
  const auto find_named = [&](const std::string& name) {
    return own_grammar_named(name, grammars_known_in(folder_of(path)));
  };
  LoadResult loaded = load_through_links(local_files(), file, read_local, start_rule, find_named);
  if (!loaded.language && start_rule &&
      load_through_links(local_files(), file, read_local, std::nullopt, find_named).language) {
    const auto error =
        std::ranges::find(loaded.sources.problems, Severity::kError, &GrammarProblem::severity);
    throw Refusal("--start: " + error->message);
  }
  return loaded;
}

std::vector<GrammarClaim> grammars_known_here(const std::vector<std::string>& given) {
  return grammars_known_in(local_files().current_folder(), given);
}

std::vector<GrammarClaim> grammars_known_in(const std::string& folder,
                                            const std::vector<std::string>& given) {
  GrammarSearch search = search_from_here();
  search.given = given;
  std::vector<GrammarClaim> claims = known_grammars(folder, search);
  for (const std::string& path : grammars_below_here()) {
    if (std::ranges::find(claims, path, &GrammarClaim::path) == claims.end()) {
      claims.push_back(search.claim_of(path));
    }
  }
  return claims;
}

void refuse_repeated_input(const Options& options) {
  if (std::ranges::count(options.files, "-") > 1) {
    throw Refusal("standard input can be read only once");
  }
}

Exit run_with_choice(const std::string& file, const Choice& choice, Report& report,
                     const std::function<Exit()>& job) {
  report.err += choice.messages;
  report.flush();
  if (choice.is_refused) return Exit::kCannotRun;
  const Exit exit = job();
  if (exit == Exit::kInputHasErrors && choice.may_be_a_slip) {
    report.err += message_line("--grammar made " + file +
                               " a document. To check it as a grammar: inkling check " + file);
  }
  return exit;
}

Exit for_each_file(const Options& options, const FileJob& job) {
  refuse_repeated_input(options);
  Chooser chooser(options);
  std::vector<Choice> choices;
  choices.reserve(options.files.size());
  for (const std::string& file : options.files) choices.push_back(chooser.choose(file));
  return run_jobs(options, [&](std::size_t index, Report& report) {
    const std::string& file = options.files[index];
    return run_with_choice(file, choices[index], report,
                           [&] { return job(file, choices[index].language, report); });
  });
}

}  // namespace inkling::cli
