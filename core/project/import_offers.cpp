// The imports that would bring a name in. The grammar gives their forms, and a copy of the document
// says whether each parses and works.
#include <algorithm>
#include <memory>
#include <set>
#include <utility>

#include "core/analysis/name_lookup.h"
#include "core/analysis/visible_names.h"
#include "core/document/document.h"
#include "core/parser/parser.h"
#include "core/project/closed_file.h"
#include "core/project/import_paths.h"
#include "core/project/import_texts.h"
#include "core/project/imports.h"
#include "core/text/position.h"
#include "core/text/utf8.h"

namespace inkling {
namespace {

// Each trial costs an edit of a copy, and the copy costs an opening.
constexpr Offset kLargestTriedDocument = 1 << 20;
constexpr std::size_t kMostImportFixes = 5;
constexpr std::size_t kMostImportTrials = 200;
constexpr std::size_t kMostFilesOffered = 500;
// With no import to follow, a new one is tried before each of the first so many lines of code.
constexpr std::size_t kMostImportPlaces = 6;

// A file of the package `a.b` in `src/a/b` is imported from `src`.
std::string root_by_package(const Resolver& file) {
  std::string folders;
  for (Spot at = file.near().package_name(); at != kNoSpot; at = file.near().previous_in_path(at)) {
    folders.insert(0, folders.empty() ? "" : "/").insert(0, file.text_of(at));
  }
  return folders.empty() ? "" : root_of_import(parent_folder(file.path()), folders);
}

class ImportOfferFinder {
 public:
  // `typed` is replaced by each name that is tried.
  ImportOfferFinder(const FileIndex& index, const Snapshot& snapshot, Range typed,
                    std::size_t limit)
      : index_(index),
        snapshot_(snapshot),
        home_(snapshot.names->resolver()),
        typed_(typed),
        limit_(limit),
        style_(usual_import_style(home_)) {}

  std::vector<ImportOffer> find(const std::function<bool(std::string_view)>& accepts) && {
    if (snapshot_.text.size() > kLargestTriedDocument) return {};
    for (const std::string& path : files_listing(accepts)) {
      ClosedFile file(index_, path);
      const EventList& events = file.events();
      for (Spot at = 0; at != events.end() && goes_on(); at = events.next(at)) {
        if (events[at].type == NameEvent::Type::kDefine && is_written_name(events[at]) &&
            accepts(file.resolver().text_of(at))) {
          try_definition(file.resolver(), at);
        }
      }
      if (!goes_on()) break;
    }
    return std::move(offers_);
  }

 private:
  bool goes_on() const { return offers_.size() < limit_ && trials_ < kMostImportTrials; }

  // The nearest first.
  std::vector<std::string> files_listing(
      const std::function<bool(std::string_view)>& accepts) const {
    std::vector<std::pair<std::ptrdiff_t, std::string>> ranked;
    std::vector<std::string> paths = index_.paths();
    for (const Prelude& prelude : home_.grammar().names.preludes) {
      if (prelude.stands_for.size() == 1) paths.push_back(prelude.path);
    }
    for (std::string& path : paths) {
      const std::shared_ptr<const FileSummary> summary = index_.summary_of(path);
      if (path == home_.path() || !summary || !summary->lists(accepts)) continue;
      const auto distance = std::ranges::count(path_from(parent_folder(home_.path()), path), '/');
      ranked.emplace_back(distance, std::move(path));
    }
    std::ranges::sort(ranked);
    paths.clear();
    for (auto& [distance, path] : ranked) {
      if (paths.size() < kMostFilesOffered) paths.push_back(std::move(path));
    }
    return paths;
  }

  void try_definition(Resolver& file, Spot definition) {
    const Spot container = file.near().container_of(definition);
    const Spot owner = file.symbols().owner_of(container);
    const bool is_top = container == kTopScope || !file.symbols().merged_path_of(owner).empty();
    if (!is_top || file.near().marks_of(definition).has(MarkId::kPackage) ||
        !file.is_seen_elsewhere(definition)) {
      return;
    }
    const std::string name(file.text_of(definition));
    if (!tried_.emplace(file.path(), name).second) return;
    const std::string within = container_path_of(file, definition);
    const std::string whole =
        within.empty() ? name : within + home_.grammar().names.separator + name;
    for (const ImportForm& form : home_.grammar().names.import_forms) {
      const std::optional<std::string> statement = write_statement(form, file, name, whole);
      if (!statement) continue;
      const std::optional<Insertion> insertion = try_statement(*statement, name, file.path());
      if (!insertion) continue;
      const NameKind& kind = file.grammar().names.kinds[file.near().kind_of(definition)];
      return offers_.push_back(
          {name, kind.name, kind.token_class, file.path(), *statement, *insertion});
    }
  }

  std::optional<std::string> write_statement(const ImportForm& form, const Resolver& file,
                                             const std::string& name,
                                             const std::string& whole) const {
    const std::string& target = file.path();
    const bool names_file = form.text.find(ImportForm::kFile) != std::string::npos;
    ImportStyle style = style_;
    style.is_quoted = form.is_quoted;
    if (style.root.empty()) style.root = root_by_package(file);
    std::optional<std::string> path =
        names_file ? write_import_path(index_, {home_.path(), home_.grammar()}, target, style) : "";
    for (const Prelude& prelude : home_.grammar().names.preludes) {
      if (prelude.path == target && !prelude.stands_for.empty()) path = prelude.stands_for.front();
    }
    if (!path) return std::nullopt;
    std::string statement;
    for (const char byte : form.text) {
      statement += byte == ImportForm::kFile   ? *path
                   : byte == ImportForm::kName ? (names_file ? name : whole)
                                               : std::string(1, byte);
    }
    return statement;
  }

  Offset line_after(std::uint32_t token) const {
    const TokenStore& tokens = snapshot_.tokens;
    const Offset offset = tokens.at(tokens.index_of_syntax(token)).start;
    return line_range(snapshot_.text, line_of(snapshot_.text, offset) + 1).start;
  }

  // The comments just above a line belong to it.
  std::uint32_t first_line_with_comments(std::uint32_t token) const {
    const TokenStore& tokens = snapshot_.tokens;
    const Text& text = snapshot_.text;
    std::uint32_t index = tokens.index_of_syntax(token);
    std::uint32_t line = line_of(text, tokens.at(index).start);
    for (; index > 0 && tokens.at(index - 1).trivia; --index) {
      const Token comment = tokens.at(index - 1);
      const std::uint32_t first = line_of(text, comment.start);
      const bool trails_code = index > 1 && line_of(text, tokens.at(index - 2).end - 1) == first;
      if (trails_code || line_of(text, comment.end - 1) + 1 < line) break;
      line = first;
    }
    return line;
  }

  // The starts of lines: after the last import, after the package, and near the top.
  std::vector<Offset> find_places() const {
    std::vector<Offset> places;
    const EventList& events = home_.events();
    Spot last = kNoSpot;
    for (Spot at = 0; at != events.end(); at = events.next(at)) {
      if (!events[at].is_name()) continue;
      const MarkSet marks = home_.near().marks_of(at);
      if (marks.has_any(
              {MarkId::kImport, MarkId::kUse, MarkId::kOpen, MarkId::kPackage, MarkId::kAlias})) {
        last = at;
      } else if (home_.near().is_definition(at)) {
        break;
      }
    }
    const TokenStore& tokens = snapshot_.tokens;
    if (last != kNoSpot && events.token_of(last) < tokens.syntax_size()) {
      places.push_back(line_after(events.token_of(last)));
    }
    for (std::uint32_t token = 0;
         token < tokens.syntax_size() && places.size() < kMostImportPlaces;) {
      const Offset line = line_range(snapshot_.text, first_line_with_comments(token)).start;
      // A byte order mark stays first.
      places.push_back(line == 0 && snapshot_.text.slice({0, 3}) == "\xEF\xBB\xBF" ? 3 : line);
      token = std::max(token + 1, tokens.syntax_index(tokens.index_after(line_after(token))));
    }
    std::erase_if(places, [&](Offset place) { return place > typed_.start; });
    return places;
  }

  // What the copy makes of a name.
  struct Reading {
    bool is_known = false;
    std::string target_file;
    std::size_t errors = SIZE_MAX;
  };

  Reading read_copy(Offset start, const std::string& name) {
    copy_->index_names();
    const Snapshot now = *copy_->snapshot();
    if (now.names == nullptr) return {};
    Reading reading{.errors = now.tokens.fault_count() + now.parser->tree().errors(0).total};
    if (const std::optional<NameInfo> info = name_at(now, start)) {
      reading.is_known = info->target || info->status == NameInfo::Status::kBuiltin;
      reading.target_file = info->target_file;
      return reading;
    }
    // The parser skips a statement that is only begun.
    const VisibleNames visible = find_visible_names(now, start + static_cast<Offset>(name.size()));
    const auto found = std::ranges::find(visible.names, name, &VisibleName::text);
    reading.is_known = found != visible.names.end();
    if (reading.is_known) reading.target_file = found->target_file;
    return reading;
  }

  std::optional<Insertion> try_statement(const std::string& statement, const std::string& name,
                                         const std::string& target) {
    if (!copy_) {
      copy_.emplace(snapshot_.text.str(), snapshot_.language.shared_from_this());
      copy_->link(&index_, home_.path());
      copied_name_ = typed_;
      places_ = find_places();
    }
    ++trials_;
    copy_->edit(copied_name_, name);
    copied_name_.end = typed_.start + static_cast<Offset>(name.size());
    const Reading before = read_copy(typed_.start, name);
    if (before.is_known) return std::nullopt;
    const Offset first_end = line_range(snapshot_.text, 0).end;
    const std::string text =
        statement + (snapshot_.text.slice({first_end, first_end + 2}) == "\r\n" ? "\r\n" : "\n");
    const auto size = static_cast<Offset>(text.size());
    for (const Offset place : places_) {
      copy_->edit({place, place}, text);
      const Reading after = read_copy(typed_.start + size, name);
      copy_->edit({place, place + size}, "");
      if (after.errors > before.errors) continue;
      // It parses there, so no other place would do better.
      return after.target_file == target ? std::optional(Insertion{place, text}) : std::nullopt;
    }
    return std::nullopt;
  }

  const FileIndex& index_;
  const Snapshot& snapshot_;
  const Resolver& home_;
  const Range typed_;
  const std::size_t limit_;
  const ImportStyle style_;

  std::optional<Document> copy_;
  Range copied_name_;
  std::vector<Offset> places_;
  std::set<std::pair<std::string, std::string>> tried_;
  std::size_t trials_ = 0;
  std::vector<ImportOffer> offers_;
};

bool can_offer_imports(const Snapshot& snapshot) {
  return snapshot.names != nullptr && snapshot.names->resolver().links().others() != nullptr &&
         !snapshot.language.grammar().names.import_forms.empty();
}

}  // namespace

std::vector<ImportOffer> find_import_fixes(const FileIndex& index, const Snapshot& snapshot,
                                           Offset offset) {
  if (!can_offer_imports(snapshot)) return {};
  Spot name = name_touching(snapshot, offset);
  Resolver& file = snapshot.names->resolver();
  if (name == kNoSpot || file.meaning_of(name).is != Meaning::Is::kUnknown) return {};
  // In `a.b.C`, it is `C` that says which file is meant.
  std::vector<ImportOffer> offers;
  for (; name != kNoSpot && offers.empty(); name = file.near().next_in_path(name)) {
    if (!is_written_name(file.events()[name])) break;
    const std::string text(file.text_of(name));
    offers = ImportOfferFinder(index, snapshot, range_of_name(snapshot, name), kMostImportFixes)
                 .find([&](std::string_view other) { return other == text; });
  }
  return offers;
}

std::vector<ImportOffer> find_importable_names(const FileIndex& index, const Snapshot& snapshot,
                                               Offset offset, std::size_t limit) {
  if (!can_offer_imports(snapshot)) return {};
  const VisibleNames visible = find_visible_names(snapshot, offset, 0);
  if (!visible.expects_use || visible.typed.empty()) return {};
  const std::string start = folded(snapshot.text.slice(visible.typed));
  return ImportOfferFinder(index, snapshot, visible.typed, limit).find([&](std::string_view name) {
    return name.size() >= start.size() &&
           std::ranges::equal(name.substr(0, start.size()), start, {}, to_ascii_lower);
  });
}

}  // namespace inkling
