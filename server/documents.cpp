#include "server/documents.h"

#include <algorithm>
#include <utility>

#include "protocol/log.h"
#include "protocol/uri.h"
#include "server/features/languages.h"

namespace inkling {
namespace {

// Closing a document of this size frees enough to be worth giving back.
constexpr Offset kLargeDocumentBytes = 1 << 20;

}  // namespace

Documents::Documents(Client& client, Workspace& workspace, WorkspaceIndex& index)
    : client_(client),
      workspace_(workspace),
      index_(index),
      reports_(client, workspace),
      closed_reports_(client, workspace.library, index) {}

Documents::Entry* Documents::touch(const std::string& uri) {
  const auto found = open_.find(normalize_uri(uri));
  if (found == open_.end()) return nullptr;
  schedule(*found->second);
  return found->second;
}

// At the front: most work is brief, and the latest is what the user waits for.
void Documents::schedule(Entry& entry) {
  if (!std::exchange(entry.is_scheduled, true)) scheduled_.push_front(&entry);
  waiting_ = 0;
}

Documents::Entry& Documents::add(const std::string& uri) {
  close(uri);
  Entry& entry = entries_.emplace_back(uri, client_, workspace_, index_);
  open_[normalize_uri(uri)] = &entry;
  if (entry.document.is_grammar) reports_.withdraw(entry.document.path);
  if (entry.document.is_file) closed_reports_.withdraw(entry.document.path);
  schedule(entry);
  catalog_generation_ = 0;
  return entry;
}

void Documents::open(const lsp::DidOpenParams& params) {
  add(params.uri).open(params);
}

void Documents::change(lsp::DidChangeParams params) {
  if (Entry* entry = touch(params.uri)) return entry->change(std::move(params));
  write_log(LogLevel::kWarning, "a change to " + encode(params.uri) + ", which is not open");
}

void Documents::close(const std::string& uri) {
  if (Entry* entry = touch(uri)) {
    entry->close();
    open_.erase(normalize_uri(uri));
    catalog_generation_ = 0;
  }
}

void Documents::remove(const Entry& entry) {
  const bool is_large = entry.document.document.text().size() > kLargeDocumentBytes;
  entries_.remove_if([&](const Entry& other) { return &other == &entry; });
  catalog_generation_ = 0;
  if (is_large) workspace_.system.release_memory();
}

void Documents::refuse(const std::string& uri, const std::string& reason, bool opens) {
  if (Entry* entry = opens ? &add(uri) : touch(uri)) entry->refuse(reason);
}

void Documents::move_caret(const lsp::CaretParams& params) {
  if (Entry* entry = touch(params.uri)) entry->move_caret(params);
}

void Documents::set_language(const lsp::SetLanguageParams& params) {
  const std::string key = normalize_uri(params.uri);
  if (!params.language) {
    choices_.erase(key);
  } else if (const std::optional<std::string> grammar = grammar_named(*params.language)) {
    choices_[key] = {*params.language, *grammar};
  } else {
    return client_.show(lsp::MessageType::kError,
                        "there is no language named " + encode(params.language->substr(0, 200)));
  }
  if (Entry* entry = touch(params.uri)) entry->generation = catalog_generation_ = 0;
}

std::optional<std::string> Documents::grammar_named(const std::string& name) {
  std::vector<GrammarClaim> claims = workspace_.catalog.known();
  for (const Entry& entry : entries_) {
    const std::optional<std::string>& grammar = entry.document.grammar;
    if (grammar && !entry.document.is_markdown() && workspace_.library.read(*grammar).text) {
      claims.push_back(workspace_.catalog.claim_of(*grammar));
    }
  }
  // A bundled grammar's name is all that it can be asked for by, so that comes first.
  auto chosen = std::ranges::find(
      claims, name, [](const GrammarClaim& claim) { return public_name_of(claim.path); });
  if (chosen == claims.end()) chosen = std::ranges::find(claims, name, &GrammarClaim::name);
  return chosen == claims.end() ? std::nullopt : std::optional(chosen->path);
}

std::optional<std::string> Documents::grammar_for(const OpenDocument& open) {
  const auto found = choices_.find(normalize_uri(open.uri));
  if (found == choices_.end()) {
    const bool says_markdown = open.language_id == "markdown";
    if (says_markdown && client_.options.fences) return std::string(kFenceGrammar);
    std::optional<std::string> claimed =
        workspace_.catalog.grammar_for(open.path, open.is_nameless() ? open.language_id : "");
    if (!claimed && (says_markdown || is_markdown_path(open.path))) claimed = kFenceGrammar;
    return claimed;
  }
  Choice& choice = found->second;
  if (workspace_.library.read(choice.grammar).text) {
    choice.name = workspace_.catalog.claim_of(choice.grammar).name;
    return choice.grammar;
  }
  // Its file may have been renamed.
  std::optional<std::string> renamed = grammar_named(choice.name);
  choice.grammar = renamed.value_or(choice.grammar);
  return renamed;
}

void Documents::ask(const std::string& uri, Need need, Job job, const Reply& reply, Chore chore) {
  if (Entry* entry = touch(uri)) return entry->ask(need, std::move(job), reply, chore);
  OpenDocument nothing(uri, client_.encoding, workspace_.system.files);
  const bool is_indexed = nothing.is_file && index_.language_of_closed(nothing.path);
  if (const auto text = is_indexed ? index_.read(nothing.path) : std::nullopt) {
    Entry& entry = entries_.emplace_back(uri, client_, workspace_, index_);
    entry.ask_closed(*text, need, std::move(job), reply);
    catalog_generation_ = 0;
    return schedule(entry);
  }
  job({nothing, client_, workspace_.library, index_}, reply, Deadline::never());
}

void Documents::report_again() {
  for (Entry& entry : entries_) {
    entry.report_again();
    schedule(entry);
  }
}

Progress Documents::work(Deadline deadline) {
  follow_grammars();
  while (waiting_ < scheduled_.size()) {
    Entry& entry = *scheduled_.front();
    scheduled_.pop_front();
    const std::size_t labelled = entry.document.labelled_grammars.size();
    const Progress progress = entry.work(deadline);
    if (entry.document.labelled_grammars.size() != labelled) catalog_generation_ = 0;
    if (progress == Progress::kDone) {
      entry.is_scheduled = false;
      if (entry.is_closed()) remove(entry);
    } else {
      scheduled_.push_back(&entry);
      waiting_ = progress == Progress::kWaiting ? waiting_ + 1 : 0;
    }
    follow_grammars();
    if (deadline.has_passed()) break;
  }
  send_languages();
  if (waiting_ < scheduled_.size()) return Progress::kMore;
  return std::exchange(waiting_, 0) > 0 ? Progress::kWaiting : Progress::kDone;
}

Progress Documents::follow_files(Deadline deadline) {
  const Progress progress = index_.work(deadline);
  for (const std::string& path : index_.take_affected()) {
    const OpenDocument* open = index_.find_open(path);
    if (Entry* entry = open == nullptr ? nullptr : touch(open->uri)) {
      entry->follow_other_files();
    } else {
      closed_reports_.note(path);
    }
  }
  if (grammars_of_index_ != index_.grammars()) {
    grammars_of_index_ = index_.grammars();
    catalog_generation_ = 0;
    return Progress::kMore;
  }
  if (progress == Progress::kMore || (index_.files() && !index_.is_current())) return progress;
  const Progress checking = closed_reports_.work(deadline);
  if (checking == Progress::kDone && closed_reports_.end_run()) workspace_.system.release_memory();
  return checking;
}

std::size_t Documents::backlog() const {
  std::size_t bytes = 0;
  for (const Entry* entry : scheduled_) bytes += entry->backlog();
  return bytes;
}

void Documents::follow_grammars() {
  // A load that is taken in here can change what its grammar claims.
  while (catalog_generation_ != workspace_.catalog.generation()) {
    catalog_generation_ = workspace_.catalog.generation();
    find_grammars();
    workspace_.library.advance();
    library_generation_ = 0;
  }
  if (library_generation_ == workspace_.library.generation()) return;
  library_generation_ = workspace_.library.generation();
  are_languages_stale_ = true;
  for (Entry& entry : entries_) {
    const OpenDocument& open = entry.document;
    if (open.is_grammar || open.refusal) entry.report_again();
    if (open.is_grammar || open.refusal || entry.has_old_language() || entry.has_labels()) {
      schedule(entry);
    }
    if (open.grammar) reports_.explain_failure(*open.grammar);
  }
  for (const std::string& grammar : workspace_.catalog.given()) reports_.explain_failure(grammar);
  reports_.publish();
}

void Documents::find_grammars() {
  Catalog& catalog = workspace_.catalog;
  std::map<std::string, Use> uses;
  for (Entry& entry : entries_) {
    OpenDocument& open = entry.document;
    if (std::exchange(entry.generation, catalog_generation_) != catalog_generation_) {
      open.grammar = grammar_for(open);
    }
    if (open.grammar) uses[*open.grammar] = Use::kServed;
    for (const std::string& grammar : open.labelled_grammars) uses[grammar] = Use::kServed;
    if (open.is_grammar) uses.try_emplace(open.path, Use::kEdited);
  }
  for (const std::string& grammar : catalog.given()) uses[grammar] = Use::kServed;
  const std::vector<std::string>& others = catalog.in_workspace();
  for (std::size_t i = 0; i < std::min(others.size(), kMaxCheckedGrammars); ++i) {
    uses.try_emplace(others[i], Use::kChecked);
  }
  for (const std::string& grammar : grammars_of_index_) uses.try_emplace(grammar, Use::kChecked);
  workspace_.library.set_uses(uses);
}

// Not while a document waits for its language: the client would take it for having none.
void Documents::send_languages() {
  if (!are_languages_stale_ || !client_.is_initialized ||
      !client_.options.languages_notifications ||
      std::ranges::any_of(scheduled_, &Entry::awaits_language)) {
    return;
  }
  are_languages_stale_ = false;
  std::vector<const OpenDocument*> documents;
  for (const Entry& entry : entries_) {
    if (!entry.is_closed()) documents.push_back(&entry.document);
  }
  std::string json = encode(list_languages(workspace_, documents));
  if (std::exchange(sent_languages_, json) == json) return;
  client_.endpoint.notify_json("inkling/languages", std::move(json));
}

}  // namespace inkling
