#include "core/language/embedded_languages.h"

#include <algorithm>
#include <deque>
#include <map>
#include <memory>
#include <utility>
#include <vector>

#include "core/text/path.h"
#include "core/text/quote.h"

namespace inkling {
namespace {

class EmbeddedLoader {
 public:
  EmbeddedLoader(LoadResult& host, const LoadAlone& load, const ReadFile& read_file,
                 const FindGrammar& find_grammar)
      : host_(host), load_(load), read_file_(read_file), find_grammar_(find_grammar) {
    members_.push_back({host});
  }

  void run() {
    for (std::size_t at = 0; at < members_.size(); ++at) {
      Member& member = members_[at];
      if (!member.loaded.language) continue;
      for (const Embedding& embedding : member.loaded.language->grammar().embeddings) {
        const Place blamed = at == 0 ? embedding.place : member.blamed;
        member.inner.push_back(embedding.language.empty() ? std::nullopt
                                                          : add(member.loaded, embedding, blamed));
      }
    }
    host_.language = host_.sources.has_errors() ? nullptr : link();
  }

 private:
  struct Member {
    LoadResult loaded;
    // The host's `embed` that leads here.
    Place blamed;
    // By embedding, an index into `members_`.
    std::vector<std::optional<std::size_t>> inner;
  };

  std::optional<SourceFile> read(const std::string& path) {
    if (path == host_.sources.files[0].path) return host_.sources.files[0];
    FileContents contents = read_file_(path);
    if (contents.text) return SourceFile{path, std::move(*contents.text)};
    host_.sources.missing_paths.push_back(path);
    return std::nullopt;
  }

  std::optional<SourceFile> find(const LoadResult& owner, const Embedding& embedding) {
    const std::string& name = embedding.language;
    const std::string& written_in = owner.sources.files[embedding.place.file].path;
    if (name.find('\0') != std::string::npos) return std::nullopt;
    if (is_grammar_path(name)) return read(path_beside(written_in, name));
    if (name == owner.name) return owner.sources.files[0];
    for (const char* extension : {".inkling", ".g4"}) {
      if (auto file = read(path_beside(written_in, name + extension))) return file;
    }
    host_.sources.language_names.push_back(name);
    const std::optional<std::string> known = find_grammar_ ? find_grammar_(name) : std::nullopt;
    return read(known.value_or(std::string(kBundledFolder) + name + ".inkling"));
  }

  std::optional<std::size_t> add(const LoadResult& owner, const Embedding& embedding,
                                 Place blamed) {
    const auto fail = [&](const std::string& reason) {
      host_.sources.problems.push_back(
          {.place = blamed,
           .message = "cannot embed " + in_quotes(embedding.language) + ": " + reason});
      return std::nullopt;
    };
    std::optional<SourceFile> file = find(owner, embedding);
    if (!file) {
      return fail(is_grammar_path(embedding.language)
                      ? "there is no such file, or it cannot be read"
                      : "no language has that name. For a grammar elsewhere, write its path");
    }
    const auto key = std::pair(file->path, embedding.start_rule);
    if (!known_.contains(key)) {
      if (members_.size() > kMaxEmbeddedGrammars) {
        return fail("the limit is " + std::to_string(kMaxEmbeddedGrammars) + " embedded grammars");
      }
      known_[key] = members_.size();
      members_.push_back({load_(std::move(*file), embedding.start_rule), blamed});
      note_files(members_.back().loaded);
    }
    const LoadResult& loaded = members_[known_[key]].loaded;
    if (loaded.language) return known_[key];
    return fail(first_error_in(loaded.sources));
  }

  static std::string first_error_in(const GrammarSources& sources) {
    const GrammarProblem& error =
        *std::ranges::find(sources.problems, Severity::kError, &GrammarProblem::severity);
    const SourceFile& file = sources.files[error.place.file];
    if (error.place.range == Range{}) return error.message;
    const std::string_view before = std::string_view(file.text).substr(0, error.place.range.start);
    return std::string(last_name_of(file.path)) + ":" +
           std::to_string(std::ranges::count(before, '\n') + 1) + ": " + error.message;
  }

  void note_files(const LoadResult& inner) {
    GrammarSources& all = host_.sources;
    std::ranges::copy(inner.sources.files, std::back_inserter(all.embedded_files));
    std::ranges::copy(inner.sources.missing_paths, std::back_inserter(all.missing_paths));
    if (!inner.language) return;
    for (const Prelude& prelude : inner.language->grammar().names.preludes) {
      all.embedded_files.push_back({prelude.path, prelude.text});
    }
  }

  // Grammars may embed each other, and a ring of owners would never be freed. So each depth has a
  // language of its own, and all of those share the compiled rules.
  std::shared_ptr<const Language> link() const {
    std::vector<std::shared_ptr<const Language>> deeper(members_.size());
    for (std::uint32_t depth = 0; depth <= kMaxEmbeddingDepth; ++depth) {
      std::vector<std::shared_ptr<const Language>> level;
      for (const Member& member : members_) {
        std::vector<std::shared_ptr<const Language>> inner;
        inner.reserve(member.inner.size());
        for (const auto& index : member.inner) inner.push_back(index ? deeper[*index] : nullptr);
        std::shared_ptr<const Language> language = member.loaded.language;
        if (!inner.empty()) language = language->embedding(std::move(inner));
        level.push_back(std::move(language));
      }
      deeper = std::move(level);
    }
    return deeper.front();
  }

  LoadResult& host_;
  const LoadAlone& load_;
  const ReadFile& read_file_;
  const FindGrammar& find_grammar_;
  // The first is the host.
  std::deque<Member> members_;
  // By path and start rule.
  std::map<std::pair<std::string, std::optional<std::string>>, std::size_t> known_;
};

}  // namespace

void load_embedded_languages(LoadResult& host, const LoadAlone& load, const ReadFile& read_file,
                             const FindGrammar& find_grammar) {
  EmbeddedLoader(host, load, read_file, find_grammar).run();
}

}  // namespace inkling
