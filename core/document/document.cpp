#include "core/document/document.h"

#include <algorithm>
#include <utility>

#include "core/analysis/name_hint.h"
#include "core/analysis/open_modes.h"
#include "core/analysis/survey.h"
#include "core/analysis/token_lookup.h"
#include "core/document/catch_up.h"
#include "core/document/change_list.h"
#include "core/document/embedded_texts.h"
#include "core/names/name_index.h"
#include "core/parser/parser.h"
#include "core/parser/stored_kinds.h"
#include "core/text/per_thread.h"
#include "core/text/utf8.h"

namespace inkling {
namespace {

// An edit that inserts more is a paste or a tool's work, and nobody is typing at its end.
constexpr std::size_t kLongestTypedEdit = 64;

// A cache lives as long as a document uses it. The latest lives on, for a thread that opens files
// one after another.
std::shared_ptr<PredictionCache> thread_prediction_cache(
    const std::shared_ptr<const SyntaxTables>& tables) {
  struct Entry {
    const SyntaxTables* tables;
    std::weak_ptr<PredictionCache> cache;
  };
  struct Caches {
    std::vector<Entry> entries;
    std::shared_ptr<PredictionCache> latest;
  };
  auto& [entries, latest] = per_thread<Caches>();

  std::erase_if(entries, [](const Entry& entry) { return entry.cache.expired(); });
  const auto entry = std::ranges::find(entries, tables.get(), &Entry::tables);
  latest = entry == entries.end() ? nullptr : entry->cache.lock();
  if (!latest) {
    latest = make_prediction_cache(tables);
    entries.push_back({tables.get(), latest});
  }
  return latest;
}

// Whether `now` is the mark `before`, and the change has at most moved it.
bool is_same_mark(const std::optional<Mark>& before, const std::optional<Mark>& now,
                  Change change) {
  if (!before || !now || before->candidates != now->candidates) return false;
  if (before->range.end <= change.start) return before->range == now->range;
  const Offset shift = change.new_end - change.old_end;
  return before->range.start >= change.old_end &&
         Range{before->range.start + shift, before->range.end + shift} == now->range;
}

std::string lexical_only_notice(const std::string& cause) {
  return "This document " + cause + ", so it gets colours and errors from its tokens only.";
}

}  // namespace

struct Document::State {
  // The last that is finished.
  enum class Stage : std::uint8_t { kTokens, kTree, kNames, kCheck };

  Text text;
  std::optional<ChainBuilder> links;
  std::shared_ptr<const Language> language;
  std::optional<TokenStore> tokens;
  std::optional<Parser> parser;
  std::unique_ptr<NameIndex> names;
  InnerLanguages inner_languages;
  std::unique_ptr<EmbeddedTexts> inner;
  mutable Surveys surveys;
  const OtherFiles* others = nullptr;
  std::string path;

  std::optional<Offset> caret;
  // These and `changes` count in the text as it was when the tokens were last current.
  std::optional<Mark> caret_mark;
  std::optional<Mark> end_mark;

  CatchUp catch_up;
  ChangeList changes;
  bool has_all_changed = true;
  // At the last `take_changes`.
  Offset taken_size = 0;
  Stage taken_at = Stage::kTokens;
  bool has_taken_inner = false;
  // The half-typed name then, unless `changes` has it already.
  std::optional<Range> taken_name_hint;

  std::optional<std::string> notice;
  bool has_given_notice = false;

  bool defers_retries = false;
  // For the text since the last edit, which `parser` has not been told of.
  std::optional<Parser> retry;

  bool has_tree() const {
    return parser && parser->is_current() && parser->status() == ParseStatus::kParsed;
  }

  bool has_names() const { return has_tree() && names && names->is_current(); }
  Stage stage() const {
    if (!has_names()) return has_tree() ? Stage::kTree : Stage::kTokens;
    return names->check().is_done() ? Stage::kCheck : Stage::kNames;
  }

  bool advance(Deadline deadline) {
    return advance_before_check(deadline) && check_names(deadline);
  }
  bool advance_before_check(Deadline deadline) {
    return advance_tokens(deadline) && advance_parser(deadline) &&
           (!inner || inner->advance(snapshot(), deadline)) && update_names(deadline);
  }
  bool has_inner() const {
    return inner && tokens->is_current() && (!parser || parser->is_current()) &&
           inner->is_current();
  }
  Snapshot snapshot() const {
    return {.language = *language,
            .text = text,
            .tokens = *tokens,
            .parser = has_tree() ? &*parser : nullptr,
            .caret = caret,
            .caret_mark = caret_mark,
            .end_mark = end_mark,
            .names = has_names() ? names.get() : nullptr,
            .inner = has_inner() ? inner.get() : nullptr,
            .surveys = &surveys};
  }
  void restart_inner();
  bool advance_tokens(Deadline deadline);
  bool advance_parser(Deadline deadline);
  bool update_names(Deadline deadline);
  bool check_names(Deadline deadline);
  // What the resolver remembers of other files holds only until they change.
  void drop_stale_links() const {
    if (names && names->resolver().links().is_stale()) names->resolver().forget();
  }
  void touch_recoloured_names();
  void feed_parser(const TokenChange& change);
  void tell_parser_of_open_mode() {
    if (!parser) return;
    (retry ? retry : parser)
        ->set_first_misread(find_first_misread(snapshot()), tokens->syntax_size());
  }
  Change bytes_changed(const TokenChange& change) const;
  void update_marks(Change bytes);
  void set_caret(std::optional<Offset> offset);
  void give_notice(const std::string& cause);
};

bool Document::State::advance_tokens(Deadline deadline) {
  if (tokens->is_current()) return true;
  const std::optional<TokenChange> change = tokens->advance(text, deadline);
  if (!change) return false;
  feed_parser(*change);
  tell_parser_of_open_mode();
  const Change bytes = bytes_changed(*change);
  if (inner) inner->note_change({bytes.start, bytes.new_end});
  surveys.note_edit({bytes.start, bytes.new_end}, text.size());
  update_marks(bytes);
  return true;
}

bool Document::State::advance_parser(Deadline deadline) {
  if (!parser || parser->is_current()) return true;
  const std::optional<ParseReport> report = parser->advance(StoredKinds(*tokens, text), deadline);
  if (!report) return false;
  if (report->status != ParseStatus::kParsed) names.reset();
  switch (report->status) {
    case ParseStatus::kParsed:
      for (const SyntaxRange changed : report->changed_roles)
        changes.touch(bytes_of(*tokens, changed));
      if (const SyntaxRange range = report->changed_regions; names) {
        names->note_change({range.start, range.end + 1, range.end + 1});
      }
      if (const std::uint32_t end = tokens->syntax_size(); end > 0) {
        const SyntaxRange range = report->changed_regions;
        const Range bytes =
            bytes_of(*tokens, {std::min(range.start, end - 1), std::min(range.end + 1, end)});
        surveys.note_new_spans(bytes, text.size());
        if (inner) inner->note_change(bytes);
      }
      break;
    case ParseStatus::kOverBudget:
      give_notice("takes more than the parser's work budget");
      break;
    case ParseStatus::kTooDeep:
      give_notice("nests rules more than " + std::to_string(kMaxDocumentDepth) + " deep");
      break;
  }
  return true;
}

bool Document::State::update_names(Deadline deadline) {
  if (!has_tree() || language->grammar().names.kinds.empty()) return true;
  if (!names || names->is_worn()) {
    names = std::make_unique<NameIndex>(language->grammar());
    names->resolver().link(others, path);
  }
  if (!names->is_current()) {
    if (!names->update(parser->tree(), *tokens, text, deadline)) return false;
    const SyntaxRange read{names->updated_tokens().start,
                           std::min(names->updated_tokens().end, tokens->syntax_size())};
    if (!read.empty()) changes.touch(bytes_of(*tokens, read));
  }
  return true;
}

bool Document::State::check_names(Deadline deadline) {
  if (!has_names()) return true;
  drop_stale_links();
  const bool is_checked = names->check().advance(deadline);
  touch_recoloured_names();
  return is_checked;
}

// A reader of a snapshot can have names checked too, so this also comes before each edit.
void Document::State::touch_recoloured_names() {
  if (!names) return;
  for (const SyntaxRange changed : names->check().take_changed_tokens()) {
    // A name that is missing at the end of input has no token.
    const SyntaxRange real{changed.start, std::min(changed.end, tokens->syntax_size())};
    if (!real.empty()) changes.touch(bytes_of(*tokens, real));
  }
}

void Document::State::feed_parser(const TokenChange& change) {
  if (!language->syntax()) return;
  retry.reset();
  if (text.size() > kMaxParsedBytes) {
    parser.reset();
    names.reset();
    give_notice("is larger than " + std::to_string(kMaxParsedBytes >> 20) + " MiB");
  } else if (parser && defers_retries && parser->status() == ParseStatus::kOverBudget) {
    retry = parser->sibling();
  } else if (parser) {
    // The token after the edit may have another margin now.
    const std::uint32_t after = tokens->syntax_index(tokens->index_after(change.bytes.new_end));
    const SyntaxRange rewritten{tokens->syntax_index(tokens->index_after(change.bytes.start)),
                                std::min(after + 1, tokens->syntax_size())};
    if (!change.kinds.empty() ||
        parser->minds_rewriting(StoredKinds(*tokens, text), rewritten, change.is_inside_token)) {
      parser->note_edit(change.kinds, rewritten);
    }
    if (!names) return;
    names->note_change(change.kinds);
    names->note_change({rewritten.start, rewritten.end, rewritten.end});
  } else {
    parser.emplace(thread_prediction_cache(language->syntax()));
  }
}

// Widens the change to whole tokens, and to the kinds that changed. Among tokens of one kind, those
// can lie away from the edit, and the tokens in between then have their neighbours' roles.
Change Document::State::bytes_changed(const TokenChange& change) const {
  Range range{change.bytes.start, change.bytes.new_end};
  const auto cover = [&](std::uint32_t index) {
    if (index == tokens->size()) return;
    const Token token = tokens->at(index);
    range = {std::min(range.start, token.start), std::max(range.end, token.end)};
  };
  for (const Offset edge : {range.start, range.end}) {
    const std::uint32_t index = tokens->index_after(edge);
    if (index < tokens->size() && tokens->at(index).start < edge) cover(index);
  }
  if (parser && !change.kinds.empty() && tokens->syntax_size() > 0) {
    const std::uint32_t last = tokens->syntax_size() - 1;
    cover(tokens->index_of_syntax(std::min(change.kinds.start, last)));
    cover(tokens->index_of_syntax(std::max(change.kinds.new_end, 1U) - 1));
  }
  return {range.start, change.bytes.old_end + (range.end - change.bytes.new_end), range.end};
}

// Records the change in the text, and with it the marks that come and go.
void Document::State::update_marks(Change bytes) {
  const Lexicon& lexicon = language->lexicon();
  std::vector<Range> appeared;
  std::vector<SyntaxRange> incomplete;
  const auto update = [&](std::optional<Mark>& mark, std::optional<Mark> now) {
    if (!is_same_mark(mark, now, bytes)) {
      if (mark) changes.touch(mark->range);
      if (now) appeared.push_back(now->range);
    }
    mark = std::move(now);
    if (mark && parser) incomplete.push_back(syntax_range_of(*tokens, *mark));
  };
  if (taken_name_hint) changes.touch(*std::exchange(taken_name_hint, std::nullopt));
  update(caret_mark, caret ? mark_at_caret(lexicon, text, *tokens, *caret) : std::nullopt);
  // Most embedded texts end in a word, and are finished all the same.
  update(end_mark, inner_languages.depth == 0 ? mark_at_end(lexicon, text, *tokens) : std::nullopt);
  changes.add(bytes);
  for (const Range range : appeared) changes.touch(range);
  if (parser) parser->set_incomplete(std::move(incomplete));
}

void Document::State::set_caret(std::optional<Offset> offset) {
  const bool had_inner = has_inner();
  caret = offset;
  if (tokens && tokens->is_current()) update_marks({});
  if (inner) inner->note_new_caret();
  // Only a mark moves, and the caller need not advance for that.
  if (had_inner) inner->advance(snapshot(), Deadline::never());
}

void Document::State::restart_inner() {
  const bool embeds = language && !language->grammar().embeddings.empty();
  has_all_changed |= embeds;
  inner = embeds ? std::make_unique<EmbeddedTexts>(text, inner_languages) : nullptr;
}

void Document::State::give_notice(const std::string& cause) {
  if (!std::exchange(has_given_notice, true)) notice = lexical_only_notice(cause);
}

Document::Document(std::string_view text, std::shared_ptr<const Language> language,
                   std::optional<ChainBuilder> links)
    : state_(std::make_unique<State>(State{.text = Text(text), .links = std::move(links)})) {
  set_language(std::move(language));
}

Document::Document(Document&&) noexcept = default;
Document& Document::operator=(Document&&) noexcept = default;
Document::~Document() = default;

const Text& Document::text() const {
  return state_->text;
}

const std::shared_ptr<const Language>& Document::language() const {
  return state_->language;
}

void Document::set_language(std::shared_ptr<const Language> language) {
  State& state = *state_;
  if (language == state.language) return;
  state.names.reset();
  state.parser.reset();
  state.retry.reset();
  state.tokens.reset();
  state.surveys = {};
  state.caret_mark.reset();
  state.end_mark.reset();
  state.taken_name_hint.reset();
  state.has_all_changed = true;
  state.language = std::move(language);
  state.restart_inner();
  if (!state.language) return;
  state.tokens.emplace(state.links ? state.language->make_chain(*state.links)
                                   : state.language->make_chain());
}

void Document::set_inner_languages(InnerLanguages languages) {
  state_->inner_languages = std::move(languages);
  state_->restart_inner();
}

void Document::link(const OtherFiles* others, std::string path) {
  State& state = *state_;
  state.others = others;
  state.path = std::move(path);
  if (state.names) state.names->resolver().link(others, state.path);
  recheck_names();
}

void Document::recheck_names() {
  if (state_->names) state_->names->check().make_all_stale();
}

void Document::edit(Range range, std::string_view replacement) {
  State& state = *state_;
  range.end = std::min(range.end, state.text.size());
  range.start = std::min(range.start, range.end);
  const Change change{range.start, range.end,
                      range.start + static_cast<Offset>(replacement.size())};
  if (!change.empty()) {
    if (state.tokens) {
      state.catch_up.before_edit(range.start, state.text.size(),
                                 [&] { return state.advance_before_check(Deadline::after({})); });
    }
    state.touch_recoloured_names();
    state.text.replace(range, replacement);
    if (state.inner) state.inner->note_edit(change);
    if (state.tokens) {
      state.tokens->note_edit(change);
    } else {
      state.has_all_changed = true;
    }
  }
  state.set_caret(replacement.size() <= kLongestTypedEdit ? std::optional(change.new_end)
                                                          : std::nullopt);
}

void Document::replace_text(std::string_view text) {
  Change change = state_->text.difference(text);
  if (change.empty()) return;
  // Two characters can share their last bytes, and the caret belongs after those.
  for (int i = 0; i < 3 && change.new_end < text.size(); ++i, ++change.old_end, ++change.new_end) {
    if (!is_continuation_byte(text[change.new_end])) break;
  }
  edit({change.start, change.old_end}, text.substr(change.start, change.new_end - change.start));
}

std::optional<Offset> Document::caret() const {
  return state_->caret;
}

bool Document::report_caret(Offset offset) {
  if (!state_->caret || state_->caret == offset) return false;
  state_->set_caret(std::nullopt);
  return true;
}

bool Document::advance(Deadline deadline) {
  if (state_->language && !state_->advance(deadline)) return false;
  state_->catch_up = {};
  return true;
}

void Document::index_names() {
  if (!state_->language) return;
  state_->advance_tokens(Deadline::never());
  state_->advance_parser(Deadline::never());
  state_->update_names(Deadline::never());
}

bool Document::is_current() const {
  const State& state = *state_;
  if (!state.language) return true;
  if (!state.tokens->is_current() || (state.parser && !state.parser->is_current())) return false;
  if (state.inner && !state.inner->is_current()) return false;
  return !state.has_tree() || state.language->grammar().names.kinds.empty() ||
         state.stage() == State::Stage::kCheck;
}

std::optional<Snapshot> Document::snapshot() {
  State& state = *state_;
  if (!state.language || !state.tokens->is_current()) return std::nullopt;
  state.drop_stale_links();
  return state.snapshot();
}

std::vector<Change> Document::take_changes() {
  State& state = *state_;
  state.touch_recoloured_names();
  if (const std::optional<Snapshot> now = snapshot(); now && !state.taken_name_hint) {
    if (const std::optional<NameHint> hint = find_name_hint(*now)) {
      state.changes.touch(state.taken_name_hint.emplace(hint->token));
    }
  }
  std::vector<Change> changes = state.changes.take();
  const bool has_inner = state.has_inner();
  if (has_inner) {
    changes = state.inner->take_changes(state.snapshot(), changes);
  } else if (state.inner) {
    state.inner->drop_changes();
  }
  state.has_all_changed |= std::exchange(state.has_taken_inner, has_inner) != has_inner;
  // Until the check is done, it is not known which names have another colour.
  if (state.has_all_changed || state.taken_at != state.stage() ||
      state.stage() == State::Stage::kNames) {
    changes = {Change{0, state.taken_size, state.text.size()}};
    if (changes.front().empty()) changes.clear();
  }
  state.has_all_changed = false;
  state.taken_size = state.text.size();
  state.taken_at = state.stage();
  return changes;
}

void Document::defer_retries() {
  state_->defers_retries = true;
}

bool Document::awaits_retry() const {
  return state_->retry && state_->tokens->is_current();
}

bool Document::retry_parse(Deadline deadline) {
  State& state = *state_;
  if (!awaits_retry()) return true;
  if (!state.retry->advance(StoredKinds(*state.tokens, state.text), deadline)) return false;
  // The tree comes the usual way, so that all that depends on it hears of it.
  if (state.retry->status() == ParseStatus::kParsed) {
    state.parser = state.retry->sibling();
    state.update_marks({});
  }
  state.retry.reset();
  state.tell_parser_of_open_mode();
  return true;
}

std::optional<std::string> Document::take_notice() {
  return std::exchange(state_->notice, std::nullopt);
}

}  // namespace inkling
