#include "core/project/rename_in_files.h"

#include <algorithm>
#include <memory>
#include <set>
#include <tuple>
#include <utility>

#include "core/analysis/name_lookup.h"
#include "core/document/document.h"
#include "core/project/import_paths.h"
#include "core/project/summarize.h"
#include "core/project/symbol_search.h"
#include "core/text/position.h"
#include "core/text/quote.h"

namespace inkling {
namespace {

using WhyNot = std::optional<std::string>;

std::string quoted_file(std::string_view path) {
  return in_quotes(path.substr(path.rfind('/') + 1));
}

// For a document outside the workspace and the import roots, its own folder is one.
WhyNot why_not_editable(const FileIndex& index, const std::string& asker, const std::string& path,
                        const std::string& name) {
  if (index.is_prelude(path)) return in_quotes(name) + " is part of the language's prelude.";
  const auto holds_it = [&](const std::string& root) { return is_below(path, root); };
  if (index.is_in_workspace(path) ||
      (!index.is_in_workspace(asker) && parent_folder(path) == parent_folder(asker) &&
       std::ranges::none_of(index.folders().import_roots, holds_it))) {
    return std::nullopt;
  }
  return in_quotes(name) + " is in " + quoted_file(path) + ", which is outside the workspace.";
}

// An `optional` use that finds nothing may mean a private name of a file beside it, as a GraphQL
// fragment uses the variables of whichever query spreads it.
WhyNot why_not_local(const FileIndex& index, const Snapshot& snapshot, Offset offset) {
  Resolver& own = snapshot.names->resolver();
  if (own.grammar().names.sharing.reach == Sharing::Reach::kNone) return std::nullopt;
  const Meaning meaning = own.meaning_of(name_touching(snapshot, offset));
  if (meaning.is_symbol() && own.near().container_of(meaning.target) != kTopScope) {
    return std::nullopt;
  }
  const NameInfo name = *name_at(snapshot, offset);
  for (const std::string& path : index.files_mentioning(name.text)) {
    ClosedFile other(index, path);
    Resolver& file = other.resolver();
    if (!index.shares({own.path(), own.grammar()}, {path, file.grammar()})) continue;
    for (Spot at = 0; at != other.events().end(); at = other.events().next(at)) {
      if (is_written_name(other.events()[at]) && file.text_of(at) == name.text &&
          file.grammar().names.kinds[file.near().kind_of(at)].name == name.kind &&
          (!meaning.is_symbol() || is_free_name(file, at, file.meaning_of(at)))) {
        return in_quotes(name.text) + " may also be meant in " + quoted_file(path) + ".";
      }
    }
  }
  return std::nullopt;
}

// It finds the places, then edits each file's text into a second index, and then compares the two
// indices in each file that has either spelling.
class FileRenamer {
 public:
  FileRenamer(const FileIndex& index, const Snapshot& snapshot, const NameInfo& name,
              std::string new_name, FileProgress progress)
      : path_(snapshot.names->resolver().path()),
        text_(snapshot.text.str()),
        old_name_(name.text),
        new_name_(std::move(new_name)),
        before_(index_with(index, snapshot)),
        after_(*before_),
        progress_(std::move(progress)),
        search_(before_, path_, name.range.start, progress_) {}

  std::optional<FileRenaming> run(Deadline deadline) {
    if (!search_.run(deadline)) return std::nullopt;
    if (files_.empty()) plan();
    if (files_.empty())
      return FileRenaming{.refusal =
                              "The definition of " + in_quotes(old_name_) + " is not known."};
    for (const std::size_t total = files_.size() + compared_.size(); step_ < total;) {
      const std::size_t step = step_++;
      if (WhyNot refusal = step < files_.size() ? edit(files_[step])
                                                : compare(compared_[step - files_.size()])) {
        return FileRenaming{.refusal = std::move(refusal)};
      }
      if (progress_) progress_(step_, total);
      if (deadline.has_passed()) return std::nullopt;
    }
    return FileRenaming{.files = std::move(files_)};
  }

 private:
  void plan() {
    for (const SymbolSearch::Hit& hit : search_.hits()) {
      if (files_.empty() || files_.back().path != hit.info.file) files_.push_back({hit.info.file});
      files_.back().places.push_back(hit.info.range);
      renamed_.emplace(hit.info.file, hit.name);
      if (hit.info.is_definition) defining_files_.insert(hit.info.file);
    }
    std::set<std::string> paths;
    for (const std::string* name : {&old_name_, &new_name_}) {
      for (std::string& path : before_->files_mentioning(*name)) paths.insert(std::move(path));
    }
    compared_.assign(paths.begin(), paths.end());
    note_viewers();
  }

  // The files that could reach the symbol: through imports, however many, or by sharing.
  void note_viewers() {
    FileIndex without(*before_);
    without.take_affected();
    for (const std::string& path : defining_files_) without.put(path, nullptr);
    viewers_ = defining_files_;
    for (std::string& path : without.take_affected()) viewers_.insert(std::move(path));
  }

  std::optional<std::string> text_of(const std::string& path) const {
    if (path == path_) return text_;
    return before_->host().read ? before_->host().read(path) : std::nullopt;
  }

  std::string place_of(const std::string& path, Offset offset) const {
    const std::optional<std::string> text = text_of(path);
    if (!text) return "in " + quoted_file(path);
    return "on line " + std::to_string(line_of(Text(*text), offset) + 1) + " of " +
           quoted_file(path);
  }

  std::string why_no_name(const std::string& path) const {
    const bool is_special = std::ranges::any_of(
        before_->summary_of(path)->language()->grammar().tokens, [&](const TokenRule& rule) {
          return rule.special &&
                 (rule.special->ignore_case ? folded(rule.special->text) == folded(new_name_)
                                            : rule.special->text == new_name_);
        });
    return in_quotes(new_name_) +
           (is_special ? " is a keyword." : " is not a valid name in " + quoted_file(path) + ".");
  }

  static std::string has_errors(const std::string& path) {
    return quoted_file(path) + " has syntax errors, so not every use can be found.";
  }

  WhyNot edit(const FileRenaming::File& file) {
    if (WhyNot refusal = why_not_editable(*before_, path_, file.path, old_name_)) return refusal;
    const std::shared_ptr<const FileSummary> summary = before_->summary_of(file.path);
    if (summary->has_errors()) return has_errors(file.path);
    const std::optional<std::string> text = text_of(file.path);
    if (!text || !summary->is_of(*text)) {
      return quoted_file(file.path) + " has changed since it was indexed. Try again.";
    }
    if (text->size() + file.places.size() * new_name_.size() > kMaxParsedBytes) {
      return quoted_file(file.path) + " would become too large.";
    }
    std::string edited;
    Offset copied = 0;
    for (const Range place : file.places) {
      edited.append(*text, copied, place.start - copied).append(new_name_);
      copied = place.end;
    }
    std::shared_ptr<const FileSummary> now =
        summarize(edited.append(*text, copied), summary->language());
    if (now->has_errors() ||
        !reads_the_same(file.path, *before_->names_of(summary), *after_.names_of(now))) {
      return why_no_name(file.path);
    }
    after_.put(file.path, std::move(now));
    return std::nullopt;
  }

  // If so, a spot of one is the same name in the other.
  bool reads_the_same(const std::string& path, const FileNames& was, const FileNames& is) const {
    if (was.events.event_count() != is.events.event_count()) return false;
    for (Spot at = 0; at != was.events.end(); at = was.events.next(at)) {
      NameEvent event = was.events[at];
      const std::string_view text = event.is_name() ? was.table.text(event.name) : "";
      event.name = is.events[at].name;
      if (!event.says_the_same(is.events[at]) ||
          was.events.token_of(at) != is.events.token_of(at) ||
          (event.is_name() &&
           is.table.text(event.name) != (renamed_.contains({path, at}) ? new_name_ : text))) {
        return false;
      }
    }
    return true;
  }

  WhyNot compare(const std::string& path) {
    ClosedFile was(*before_, path);
    ClosedFile is(after_, path);
    const bool could_use = viewers_.contains(path);
    if (could_use && was.summary().has_errors() &&
        was.summary().mentions(hash_of_name(old_name_))) {
      return has_errors(path);
    }
    const NameHash old_hash = hash_of_name(old_name_);
    const NameHash new_hash = hash_of_name(new_name_);
    for (Spot at = 0; at != was.events().end(); at = was.events().next(at)) {
      if (!is_written_name(was.events()[at])) continue;
      const NameHash hash = hash_of_name(was.resolver().text_of(at));
      if (hash != old_hash && hash != new_hash) continue;
      if (WhyNot refusal = compare_name(was, is, at, could_use)) return refusal;
    }
    return std::nullopt;
  }

  static auto identity_of(const Resolver& resolver, Meaning meaning) {
    return std::tuple(meaning.is, meaning.target, resolver.file_of(meaning).path());
  }

  std::string place_of(const Resolver& resolver, Meaning symbol) const {
    const std::string& path = resolver.file_of(symbol).path();
    return place_of(path,
                    before_->names_of(before_->summary_of(path))->ranges[symbol.target].start);
  }

  WhyNot compare_name(ClosedFile& was, ClosedFile& is, Spot at, bool could_use) const {
    const Meaning meant = was.resolver().meaning_of(at);
    const Meaning means = is.resolver().meaning_of(at);
    const std::string_view text = was.resolver().text_of(at);
    const auto named = [&] {
      return in_quotes(text) + " " + place_of(was.resolver().path(), was.names().ranges[at].start);
    };
    if (meant.is == Meaning::Is::kUnsure && could_use && text == old_name_) {
      return "It is not known whether " + named() + " means the same thing.";
    }
    const bool is_same = identity_of(was.resolver(), meant) == identity_of(is.resolver(), means);
    if (was.resolver().near().is_definition(at)) {
      if (parts_from_overridden(was.resolver(), at)) {
        return "The " + named() + " overrides the one " +
               place_of(was.resolver(), was.resolver().overridden_by(at)) +
               ", and only one of them would change.";
      }
      const std::optional<Meaning> rival = is_same ? new_rival(was, is, at) : means;
      if (!rival) return std::nullopt;
      const bool is_renamed = renamed_.contains({was.resolver().path(), at});
      return in_quotes(new_name_) + " is already defined " +
             (is_renamed ? place_of(is.resolver(), *rival) : place_of(was.resolver(), meant)) + ".";
    }
    if (is.resolver().text_of(at) != text && is_spelt_like_builtin(is.resolver(), at)) {
      return in_quotes(new_name_) + " is built in.";
    }
    if (is_same) return std::nullopt;
    if (means.is == Meaning::Is::kBuiltin)
      return "The use of " + named() + " would mean a built-in.";
    if (!means.is_symbol()) return "The use of " + named() + " would lose its meaning.";
    return "The use of " + named() + " would be captured by the " + in_quotes(new_name_) + " " +
           place_of(is.resolver(), means) + ".";
  }

  bool parts_from_overridden(Resolver& file, Spot definition) const {
    const Meaning other = file.overridden_by(definition);
    return other.is_symbol() && renamed_.contains({file.path(), definition}) !=
                                    renamed_.contains({file.file_of(other).path(), other.target});
  }

  // A definition that could not be told from this one after the rename, here or in a file that
  // this one sees.
  std::optional<Meaning> new_rival(ClosedFile& was, ClosedFile& is, Spot definition) const {
    Resolver& old_file = was.resolver();
    Resolver& file = is.resolver();
    const Spot first = file.symbols().duplicated_by(definition);
    if (first != kNoSpot && old_file.symbols().duplicated_by(definition) == kNoSpot) {
      return file.meaning_of(first);
    }
    // Before the rename, each of the two finds the other by the other's name.
    const bool is_renamed = renamed_.contains({file.path(), definition});
    if (!is_renamed && file.text_of(definition) != new_name_) return std::nullopt;
    const Neighbours& near = old_file.near();
    const SoughtName other =
        old_file.sought(is_renamed ? new_name_ : old_name_,
                        file.grammar().names.kinds[near.kind_of(definition)].rivals);
    const Spot container = near.container_of(definition);
    const Spot owner = old_file.symbols().owner_of(container);
    Meaning found;
    if (container == near.root()) {
      found = old_file.find_at_top(other);
    } else if (owner != kNoSpot && !old_file.symbols().merged_path_of(owner).empty()) {
      found = old_file.find_member(old_file.meaning_of(owner), other);
    }
    if (!found.is_symbol()) return std::nullopt;
    const std::string& path = old_file.file_of(found).path();
    if (renamed_.contains({path, found.target}) == is_renamed) return std::nullopt;
    found.file = file.links().reach(path);
    return found;
  }

  const std::string path_;
  const std::string text_;
  const std::string old_name_;
  const std::string new_name_;
  std::shared_ptr<const FileIndex> before_;
  FileIndex after_;
  FileProgress progress_;
  SymbolSearch search_;

  std::vector<FileRenaming::File> files_;
  std::set<std::pair<std::string, Spot>> renamed_;
  std::set<std::string> defining_files_;
  std::set<std::string> viewers_;
  std::vector<std::string> compared_;
  std::size_t step_ = 0;
};

}  // namespace

Renaming prepare_rename_in_files(const FileIndex& index, const Snapshot& snapshot, Offset offset) {
  Renaming prepared = prepare_rename(snapshot, offset);
  if (prepared.refusal) return prepared;
  if (!is_seen_elsewhere(snapshot, offset)) {
    WhyNot refusal = why_not_local(index, snapshot, offset);
    return refusal ? Renaming{.refusal = std::move(refusal)} : prepared;
  }
  const NameInfo name = *name_at(snapshot, offset);
  const std::string& path = snapshot.names->resolver().path();
  if (WhyNot refusal = why_not_editable(
          index, path, name.target_file.empty() ? path : name.target_file, name.text)) {
    return {.refusal = std::move(refusal)};
  }
  if (!index.is_complete()) {
    return {.refusal = "The workspace is still being indexed, so not every use can be found yet."};
  }
  return prepared;
}

Sliced<FileRenaming> rename_in_files(const FileIndex& index, const Snapshot& snapshot,
                                     Offset offset, const std::string& new_name,
                                     FileProgress progress) {
  WhyNot refusal = prepare_rename_in_files(index, snapshot, offset).refusal;
  if (!refusal && new_name.empty()) refusal = "The new name is empty.";
  if (refusal) return [refusal](Deadline) { return FileRenaming{.refusal = refusal}; };
  if (is_seen_elsewhere(snapshot, offset)) {
    auto renamer = std::make_shared<FileRenamer>(index, snapshot, *name_at(snapshot, offset),
                                                 new_name, std::move(progress));
    return [renamer](Deadline deadline) { return renamer->run(deadline); };
  }
  return
      [rename = rename_symbol_in_slices(snapshot, offset, new_name),
       path = snapshot.names->resolver().path()](Deadline deadline) -> std::optional<FileRenaming> {
        std::optional<Renaming> renaming = rename(deadline);
        if (!renaming) return std::nullopt;
        if (renaming->refusal) return FileRenaming{.refusal = std::move(renaming->refusal)};
        return FileRenaming{.files = {{path, std::move(renaming->places)}}};
      };
}

}  // namespace inkling
