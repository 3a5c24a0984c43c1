#include "core/document/rename.h"

#include <algorithm>
#include <cstdint>
#include <memory>
#include <string_view>
#include <tuple>
#include <utility>

#include "core/analysis/name_lookup.h"
#include "core/document/document.h"
#include "core/parser/parser.h"
#include "core/text/position.h"
#include "core/text/quote.h"

namespace inkling {
namespace {

Renaming refused(std::string reason) {
  return {.refusal = std::move(reason)};
}

class Renamer {
 public:
  Renamer(const Snapshot& snapshot, Offset offset, std::string new_name)
      : old_(snapshot),
        new_name_(std::move(new_name)),
        name_(name_touching(snapshot, offset)),
        find_places_(find_references_in_slices(snapshot, offset)) {}

  std::optional<Renaming> run(Deadline deadline) {
    if (!copy_) {
      const std::optional<std::vector<NameInfo>> names = find_places_(deadline);
      if (!names) return std::nullopt;
      for (const NameInfo& name : *names) places_.push_back(name.range);
      if (std::optional<std::string> reason = make_copy()) return refused(std::move(*reason));
    }
    if (!copy_->advance(deadline)) return std::nullopt;
    const std::optional<Snapshot> now = copy_->snapshot();
    if (!now || !reads_the_same(*now)) return refused(why_no_name());
    const EventList& events = old_.names->events();
    while (old_spot_ != events.end()) {
      if (std::optional<std::string> reason = compare_next(*now))
        return refused(std::move(*reason));
      if (index_in_chunk(old_spot_) == 0 && deadline.has_passed()) return std::nullopt;
    }
    return Renaming{.places = std::move(places_)};
  }

 private:
  std::optional<std::string> make_copy() {
    std::string text;
    Offset copied = 0;
    for (const Range place : places_) {
      text += old_.text.slice({copied, place.start});
      text += new_name_;
      copied = place.end;
      if (text.size() + old_.text.size() - copied > kMaxParsedBytes) {
        return "The document would become too large.";
      }
    }
    text += old_.text.slice({copied, old_.text.size()});
    // The copy does not outlive the snapshot, so it need not own the language.
    copy_.emplace(text, std::shared_ptr<const Language>(std::shared_ptr<void>(), &old_.language));
    const Resolver& resolver = old_.names->resolver();
    copy_->link(resolver.links().others(), resolver.path());
    return std::nullopt;
  }

  bool reads_the_same(const Snapshot& now) const {
    return now.names != nullptr && now.tokens.size() == old_.tokens.size() &&
           now.tokens.fault_count() == old_.tokens.fault_count() &&
           now.parser->tree().errors(0).total == old_.parser->tree().errors(0).total &&
           now.parser->tree().node_count() == old_.parser->tree().node_count() &&
           now.names->events().event_count() == old_.names->events().event_count();
  }

  std::string why_no_name() const {
    const bool is_special =
        std::ranges::any_of(old_.language.grammar().tokens, [&](const TokenRule& rule) {
          return rule.special &&
                 (rule.special->ignore_case ? folded(rule.special->text) == folded(new_name_)
                                            : rule.special->text == new_name_);
        });
    return in_quotes(new_name_) + (is_special ? " is a keyword." : " is not a valid name here.");
  }

  std::string line_of(Spot old_name) const {
    return "line " +
           std::to_string(inkling::line_of(old_.text, range_of_name(old_, old_name).start) + 1);
  }

  // Both documents have the same tokens, so those say where a definition is.
  static std::tuple<Meaning::Is, std::uint32_t, std::string_view> target_of(const NameIndex& index,
                                                                            Meaning meaning) {
    const Resolver& file = index.resolver().file_of(meaning);
    return {meaning.is,
            meaning.is_symbol() ? file.events().token_of(meaning.target) : meaning.target,
            file.path()};
  }

  std::optional<std::string> compare_next(const Snapshot& now) {
    const EventList& old_events = old_.names->events();
    const EventList& new_events = now.names->events();
    const Spot before = std::exchange(old_spot_, old_events.next(old_spot_));
    const Spot after = std::exchange(new_spot_, new_events.next(new_spot_));
    NameEvent event = old_events[before];
    event.name = new_events[after].name;
    if (!event.says_the_same(new_events[after]) ||
        old_events.token_of(before) != new_events.token_of(after)) {
      return why_no_name();
    }
    return event.is_name() ? compare_names(now, before, after) : std::nullopt;
  }

  std::optional<std::string> compare_names(const Snapshot& now, Spot before, Spot after) {
    const NameIndex& was = *old_.names;
    const NameIndex& is = *now.names;
    const NameId old_name = was.events()[before].name;
    const bool is_like_old = was.table().key(old_name) == was.table().key(was.events()[name_].name);
    const bool is_renamed = is_like_old && renamed_ < places_.size() &&
                            range_of_name(old_, before) == places_[renamed_] &&
                            old_name != kMissingName;
    renamed_ += is_renamed ? 1 : 0;
    const std::string_view text = is.table().text(is.events()[after].name);
    if (text != (is_renamed ? new_name_ : was.table().text(old_name))) return why_no_name();

    const Meaning meant = was.resolver().meaning_of(before);
    const Meaning means = is.resolver().meaning_of(after);
    const auto named = [&] {
      return in_quotes(was.table().text(old_name)) + " on " + line_of(before);
    };
    if (meant.is == Meaning::Is::kUnsure && is_like_old) {
      return "It is not known whether " + named() + " means the same thing.";
    }
    if (is.near().is_definition(after)) {
      if (is_like_old && was.resolver().overridden_by(before).is_symbol() &&
          !is.resolver().overridden_by(after).is_symbol()) {
        return "The " + named() + " overrides another, and only one of them would change.";
      }
      const Spot first = is.resolver().symbols().duplicated_by(after);
      const bool is_new_duplicate =
          first != kNoSpot && was.resolver().symbols().duplicated_by(before) == kNoSpot;
      if (!is_new_duplicate && target_of(was, meant) == target_of(is, means)) return std::nullopt;
      const Spot other =
          is_renamed ? old_name_like(is, is_new_duplicate ? first : means.target) : before;
      return in_quotes(new_name_) + " is already defined on " + line_of(other) + ".";
    }
    if (target_of(was, meant) != target_of(is, means)) {
      if (means.is == Meaning::Is::kBuiltin)
        return "The use of " + named() + " would mean a built-in.";
      if (means.is != Meaning::Is::kDefined)
        return "The use of " + named() + " would lose its meaning.";
      if (means.file != kHomeFile)
        return "The use of " + named() + " would mean one in another file.";
      return "The use of " + named() + " would be captured by the " + in_quotes(text) + " on " +
             line_of(old_name_like(is, means.target)) + ".";
    }
    if (is_renamed && text != was.table().text(old_name) &&
        is_spelt_like_builtin(is.resolver(), after)) {
      return in_quotes(new_name_) + " is built in.";
    }
    const bool joins_free_names =
        !is_renamed && !is_like_old && is_free_name(now, after, means) &&
        is.table().key(is.events()[after].name) ==
            is.table().key(is.table().find(new_name_).value_or(kMissingName)) &&
        is_free_name(old_, name_, was.resolver().meaning_of(name_));
    if (joins_free_names)
      return in_quotes(new_name_) + " is already used on " + line_of(before) + ".";
    return std::nullopt;
  }

  Spot old_name_like(const NameIndex& is, Spot name) const {
    return old_.names->events().first_from(is.events().token_of(name));
  }

  Snapshot old_;
  std::string new_name_;
  Spot name_;
  Sliced<std::vector<NameInfo>> find_places_;
  std::vector<Range> places_;
  std::optional<Document> copy_;
  // The next events to compare, and how many of the places have been passed.
  Spot old_spot_ = 0;
  Spot new_spot_ = 0;
  std::size_t renamed_ = 0;
};

}  // namespace

Renaming prepare_rename(const Snapshot& snapshot, Offset offset) {
  const std::optional<NameInfo> name = name_at(snapshot, offset);
  if (!name) return refused("There is no name here that can be renamed.");
  const std::string text = in_quotes(name->text);
  if (name->status == NameInfo::Status::kBuiltin) return refused(text + " is built in.");
  if (name->status == NameInfo::Status::kFree) return {.places = {name->range}};
  if (!name->target) return refused("The definition of " + text + " is not known.");
  const Meaning meaning = snapshot.names->resolver().meaning_of(name_touching(snapshot, offset));
  const Resolver& file = snapshot.names->resolver().file_of(meaning);
  if (is_implicit_name(file, meaning.target)) {
    return refused(text + " is a name that the language gives.");
  }
  const auto looks_for_it = [&](const Region& region) {
    return region.marks.has(MarkId::kWithin) &&
           (region.text == name->text || region.other_text == name->text);
  };
  if (file.near().container_of(meaning.target) == file.near().root() &&
      std::ranges::any_of(file.grammar().regions, looks_for_it)) {
    return refused(text + " is a name that the language looks for.");
  }
  return {.places = {name->range}};
}

Renaming rename_symbol(const Snapshot& snapshot, Offset offset, const std::string& new_name) {
  return run_to_end(rename_symbol_in_slices(snapshot, offset, new_name));
}

Sliced<Renaming> rename_symbol_in_slices(const Snapshot& snapshot, Offset offset,
                                         const std::string& new_name) {
  Renaming prepared = prepare_rename(snapshot, offset);
  if (!prepared.refusal && new_name.empty()) prepared = refused("The new name is empty.");
  if (!prepared.refusal && is_seen_elsewhere(snapshot, offset)) {
    prepared = refused("Other files may use this name, and they are not indexed.");
  }
  // A repair is a guess, and so is what it makes of the names around it.
  if (!prepared.refusal &&
      snapshot.parser->tree().errors(0).total + snapshot.tokens.fault_count() > 0) {
    prepared = refused("The document has syntax errors, so not every use can be found.");
  }
  if (prepared.refusal) return [prepared](Deadline) { return prepared; };
  return [renamer = std::make_shared<Renamer>(snapshot, offset, new_name)](Deadline deadline) {
    return renamer->run(deadline);
  };
}

}  // namespace inkling
