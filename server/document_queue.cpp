#include "server/document_queue.h"

#include <algorithm>
#include <cassert>
#include <chrono>
#include <exception>
#include <utility>

#include "core/analysis/candidates.h"
#include "core/analysis/name_hint.h"
#include "core/analysis/name_problems.h"
#include "protocol/log.h"
#include "server/features/diagnostics.h"
#include "server/system/path.h"

namespace inkling {
namespace {

// How long an answer is held for a better one, be it for a scan, a parse or other files.
constexpr auto kPatience = std::chrono::milliseconds(200);
// A longer list of diagnostics costs more than a keystroke, so it waits for a pause in typing.
constexpr std::size_t kCheapDiagnostics = 16;
constexpr auto kTypingPause = std::chrono::milliseconds(30);
constexpr auto kLongestDelay = std::chrono::milliseconds(500);
// Finding the unused names reads the whole document, so in a larger one the errors go out first.
constexpr Offset kBytesFadedAtOnce = 64 << 10;
// In a larger document, a chore would hold a key up for several milliseconds.
constexpr Offset kBytesSurveyedInTurn = 256 << 10;
constexpr auto kPauseBeforeSurvey = std::chrono::milliseconds(300);
// A parse that ran out of work took seconds, and the next one most likely will too.
constexpr auto kPauseBeforeRetry = std::chrono::seconds(1);
// What a queued task is taken to cost beyond its text.
constexpr std::size_t kTaskBytes = 1024;

bool has_caret_mark(const Snapshot& snapshot) {
  if (being_typed(snapshot) || find_name_hint(snapshot)) return true;
  const std::optional<InnerText> inner =
      snapshot.caret ? find_inner_text(snapshot, *snapshot.caret) : std::nullopt;
  return inner && has_caret_mark(inner->snapshot);
}

}  // namespace

DocumentQueue::DocumentQueue(const std::string& uri, Client& client, Workspace& workspace,
                             WorkspaceIndex& index)
    : document(uri, client.encoding, workspace.system.files),
      client_(client),
      workspace_(workspace),
      index_(index) {}

void DocumentQueue::open(const lsp::DidOpenParams& params) {
  document.language_id = params.language_id;
  apply_edit([&] {
    document.open(params.version, params.text);
    note_new_text();
  });
  index_.note_open(document);
}

void DocumentQueue::change(lsp::DidChangeParams params) {
  std::size_t bytes = 0;
  for (const lsp::ContentChange& change : params.changes) {
    bytes += sizeof change + change.text.size();
  }
  ++document.queued_edits;
  edit(bytes, [this, params = std::move(params)] {
    --document.queued_edits;
    document.change(params);
    typed_ = now();
    note_new_text();
    const bool has_colours =
        document.is_markdown() ? !document.labelled_grammars.empty() : document.grammar.has_value();
    if (client_.options.refresh_on_change && has_colours) client_.refresh_tokens();
  });
}

void DocumentQueue::refuse(const std::string& reason) {
  edit(0, [this, reason] {
    document.refuse(reason);
    note_new_text();
    if (!is_closed_) index_.note_open(document);
  });
}

void DocumentQueue::move_caret(const lsp::CaretParams& params) {
  edit(0, [this, version = params.version, position = params.position] {
    if (version && version != document.version) return;
    const bool may_have_mark = [this] {
      const std::optional<Snapshot> snapshot = document.document.snapshot();
      if (!snapshot || !document.document.is_current()) return document.grammar.has_value();
      return has_caret_mark(*snapshot);
    }();
    if (!document.move_caret(position)) return;
    restart_paused_work();
    report_again();
    if (!may_have_mark) return;
    client_.refresh_tokens();
    client_.refresh_hints();
  });
}

void DocumentQueue::close() {
  is_closed_ = true;
  if (document.is_grammar) workspace_.set_buffer(document.path, std::nullopt);
  index_.note_closed(document);
  clear_diagnostics(client_, document.uri);
  push_hint({document, client_, workspace_.library, index_, std::nullopt});
}

void DocumentQueue::ask_closed(const std::string& text, Need need, Job job, const Reply& reply) {
  document.open(0, text);
  ask(need, std::move(job), reply);
  is_closed_ = true;
}

void DocumentQueue::follow_other_files() {
  document.document.recheck_names();
  forget_unused_names();
  report_again();
  client_.refresh_tokens();
}

void DocumentQueue::edit(std::size_t bytes, std::function<void()> apply) {
  if (tasks_.empty()) return apply_edit(apply);
  push({.edit = std::move(apply), .weight = kTaskBytes + bytes});
}

void DocumentQueue::apply_edit(const std::function<void()>& apply) {
  const bool was_refused = document.refusal.has_value();
  try {
    apply();
  } catch (const std::exception& error) {
    give_up(error);
  }
  if (document.refusal && !was_refused) needs_excuse_ = true;
}

// Out of memory, say. The document may be half changed, and the others are not.
void DocumentQueue::give_up(const std::exception& error) {
  write_log(LogLevel::kError, encode(document.uri) + ": " + error.what());
  document.refuse(std::string("the server failed on it: ") + error.what());
  needs_excuse_ = true;
  note_new_text();
}

void DocumentQueue::note_new_text() {
  changed_ = now();
  drop_chores({ErrorCode::kContentModified, "the document has changed"});
  forget_unused_names();
  report_again();
  index_.note_edit(document);
  if (document.is_grammar && !is_closed_) {
    workspace_.set_buffer(document.path, Buffer{document.uri, document.as_grammar()});
  }
}

void DocumentQueue::ask(Need need, Job job, const Reply& reply, Chore chore) {
  Request request{need, std::move(job), reply, now()};
  if (chore == Chore::kNone || document.document.text().size() <= kBytesSurveyedInTurn) {
    return push({.request = std::move(request), .weight = kTaskBytes});
  }
  // It joins the chores once the edits before it are made.
  edit(0, [this, waiting = WaitingChore{chore, request, request.job}] {
    waiting.kind == Chore::kAtCaret ? chores_.push_front(waiting) : chores_.push_back(waiting);
  });
}

std::size_t DocumentQueue::backlog() const {
  return backlog_ + chores_.size() * kTaskBytes;
}

void DocumentQueue::push(Task task) {
  assert(!is_closed_);
  backlog_ += task.weight;
  tasks_.push_back(std::move(task));
}

Progress DocumentQueue::work(Deadline deadline) try {
  if (const Progress progress = run_tasks(deadline); progress != Progress::kDone) return progress;
  assert(backlog_ == 0);
  if (is_closed_ && chores_.empty()) return Progress::kDone;
  // The diagnostics come before the chores.
  Progress progress = prepare(Need::kFindings, deadline);
  if (progress == Progress::kDone) progress = run_chores(deadline);
  if (progress != Progress::kDone || is_closed_) return progress;
  if (needs_diagnostics_) return Progress::kWaiting;
  return document.document.awaits_retry() ? retry_parse(deadline) : fade_unused_names(deadline);
} catch (const std::exception& error) {
  if (!tasks_.empty() && tasks_.front().request) {
    tasks_.front().request->reply.fail({ErrorCode::kInternalError, error.what()});
  }
  drop_chores({ErrorCode::kInternalError, error.what()});
  give_up(error);
  return Progress::kMore;
}

Progress DocumentQueue::run_tasks(Deadline deadline) {
  while (!tasks_.empty()) {
    Task& task = tasks_.front();
    if (task.request) {
      const Progress progress = run(*task.request, deadline);
      if (progress != Progress::kDone) return progress;
    } else {
      apply_edit(task.edit);
    }
    // What a changed grammar means for the documents is worked out between calls.
    const bool changed_grammar = !task.request && document.is_grammar;
    backlog_ -= task.weight;
    tasks_.pop_front();
    if (changed_grammar || (!tasks_.empty() && deadline.has_passed())) return Progress::kMore;
  }
  return Progress::kDone;
}

Progress DocumentQueue::run(Request& request, Deadline deadline) {
  if (request.reply.is_answered()) return Progress::kDone;
  if (!request.is_started) {
    const Progress progress = prepare(request.need, deadline);
    if (progress != Progress::kDone) return progress;
    if (awaits_other_files(request)) {
      index_.hurry();
      restart_paused_work();
      return Progress::kWaiting;
    }
    request.is_started = true;
  }
  return request.job(context(), request.reply, deadline) ? Progress::kDone : Progress::kMore;
}

Progress DocumentQueue::run_chores(Deadline deadline) {
  while (!chores_.empty()) {
    WaitingChore& chore = chores_.front();
    const bool is_typing = typed_ && now() < *typed_ + kPauseBeforeSurvey && !is_closed_;
    if (chore.kind == Chore::kSurvey && is_typing && !chore.request.reply.is_answered()) {
      return Progress::kWaiting;
    }
    const Progress progress = run(chore.request, deadline);
    if (progress != Progress::kDone) return progress;
    chores_.pop_front();
    if (!chores_.empty() && deadline.has_passed()) return Progress::kMore;
  }
  return Progress::kDone;
}

void DocumentQueue::restart_paused_work() {
  find_unused_ = nullptr;
  for (WaitingChore& chore : chores_) {
    if (std::exchange(chore.request.is_started, false)) chore.request.job = chore.fresh_job;
  }
}

void DocumentQueue::drop_chores(const RpcError& error) {
  for (const WaitingChore& chore : std::exchange(chores_, {})) chore.request.reply.fail(error);
}

bool DocumentQueue::awaits_language() const {
  if (document.grammar && workspace_.library.is_loading(*document.grammar)) return true;
  return !has_been_ready_ && workspace_.catalog.may_improve(document.path, document.grammar) &&
         now() < opened_ + kPatience;
}

// Only briefly: the index may have thousands of files to go.
bool DocumentQueue::awaits_other_files(const Request& request) const {
  if (request.need < Need::kParse || now() >= request.asked + kPatience) return false;
  if (!document.index && !links_files(document.document.language().get())) return false;
  if (index_.lacks_edits_beside(document)) return true;
  const bool is_new = request.need >= Need::kNames && now() < opened_ + kPatience;
  return (is_new || request.need == Need::kAllFiles) && !index_.is_current();
}

std::shared_ptr<const Language> DocumentQueue::wanted_language() const {
  if (!document.grammar || document.refusal) return nullptr;
  return workspace_.library.language(*document.grammar);
}

Progress DocumentQueue::prepare(Need need, Deadline deadline) {
  if (awaits_language()) return Progress::kWaiting;
  take_language();
  if (labels_ && labels_->refresh()) {
    follow_labels();
    if (std::exchange(has_served_labels_, false)) client_.refresh_all();
  }
  const bool is_current = parse(deadline);
  if (awaits_labelled_languages()) return Progress::kWaiting;
  has_served_labels_ = true;
  if (!is_current) {
    if (need != Need::kColours && need != Need::kFindings && has_names()) return Progress::kDone;
    const bool is_for_colours = need == Need::kColours || need == Need::kSomeColours;
    if (!is_for_colours || !can_do_with_lexical_colours()) return Progress::kMore;
    sent_lexical_colours_ = true;
    return Progress::kDone;
  }
  if (!is_closed_) report();
  return need >= Need::kNames && is_grammar_being_read() ? Progress::kWaiting : Progress::kDone;
}

void DocumentQueue::take_language() {
  const bool was_ready = std::exchange(has_been_ready_, true);
  if (!has_old_language()) return;
  document.document.defer_retries();
  document.link(nullptr);
  document.document.set_language(wanted_language());
  const std::shared_ptr<const Language>& language = document.document.language();
  labels_ = language && !language->grammar().embeddings.empty()
                ? std::make_shared<Labels>(workspace_, document.path, document.is_markdown())
                : nullptr;
  has_served_labels_ = false;
  if (labels_) follow_labels();
  index_.link(document);
  if (!is_closed_) index_.note_open(document);
  document.snippets.reset();
  document.sent_tokens.forget();
  document.published_version.reset();
  forget_unused_names();
  report_again();
  if (was_ready) client_.refresh_all();
}

void DocumentQueue::follow_labels() {
  document.document.set_inner_languages({std::bind_front(&Labels::find, labels_)});
  forget_unused_names();
  report_again();
}

bool DocumentQueue::awaits_labelled_languages() {
  if (!labels_) return false;
  std::vector<std::string>& wanted = document.labelled_grammars;
  for (const auto& [grammar, language] : labels_->given()) {
    if (std::ranges::count(wanted, grammar) == 0) wanted.push_back(grammar);
  }
  return labels_->is_loading();
}

// True once the tokens and the tree are those of the current text.
bool DocumentQueue::parse(Deadline deadline) {
  const Clock::Time start = now();
  const bool is_current = document.document.advance(deadline);
  worked_ = is_current ? Clock::Duration() : worked_ + (now() - start);
  return is_current;
}

// A grammar file's own names come from the library.
bool DocumentQueue::has_names() {
  const std::optional<Snapshot> snapshot = document.document.snapshot();
  return snapshot && snapshot->names != nullptr && !document.is_grammar &&
         (!labels_ || snapshot->inner != nullptr);
}

// The parse is slow, the tokens are there, and the client can be told to ask again.
bool DocumentQueue::can_do_with_lexical_colours() {
  return worked_ >= kPatience && client_.capabilities.semantic_tokens_refresh &&
         document.document.snapshot().has_value();
}

// A grammar file gets its findings from the library, not from its own parse.
bool DocumentQueue::is_grammar_being_read() const {
  return document.is_grammar && workspace_.library.is_reading(document.path);
}

void DocumentQueue::report() {
  if (std::exchange(sent_lexical_colours_, false)) client_.refresh_tokens();
  show_notices();
  if (std::exchange(needs_hint_, false)) push_hint(context());
  if (!needs_diagnostics_ || is_grammar_being_read() || awaits_pause_in_typing()) return;
  needs_diagnostics_ = false;
  published_ = now();
  if (!document.unused_names && document.document.text().size() <= kBytesFadedAtOnce &&
      client_.capabilities.unnecessary_tag && has_names()) {
    document.unused_names = find_unused_names(*document.document.snapshot());
  }
  publish_diagnostics(context());
}

Progress DocumentQueue::retry_parse(Deadline deadline) {
  if (now() < changed_ + kPauseBeforeRetry) return Progress::kWaiting;
  if (document.document.retry_parse(deadline) && !document.document.is_current()) {
    sent_lexical_colours_ = true;
    report_again();
    index_.note_edit(document);
  }
  return Progress::kMore;
}

Progress DocumentQueue::fade_unused_names(Deadline deadline) {
  if (document.unused_names || !client_.capabilities.unnecessary_tag || !has_names()) {
    return Progress::kDone;
  }
  if (now() < changed_ + kPauseBeforeSurvey) return Progress::kWaiting;
  if (!find_unused_) find_unused_ = find_unused_names_in_slices(*document.document.snapshot());
  document.unused_names = find_unused_(deadline);
  if (!document.unused_names) return Progress::kMore;
  find_unused_ = nullptr;
  publish_diagnostics(context());
  return Progress::kDone;
}

void DocumentQueue::forget_unused_names() {
  document.unused_names.reset();
  restart_paused_work();
}

void DocumentQueue::show_notices() {
  const auto show = [this](lsp::MessageType type, const std::string& rest) {
    client_.show(type, std::string(file_name_of(document.path)) + rest);
  };
  if (document.is_markdown()) return;
  if (const std::optional<std::string> notice = document.document.take_notice()) {
    show(lsp::MessageType::kWarning, ": " + *notice);
  }
  // Some editors open every plain text with the server, and most of those are not its business.
  if (document.refusal && document.grammar && std::exchange(needs_excuse_, false)) {
    show(lsp::MessageType::kError, " is not served: " + *document.refusal);
    client_.refresh_all();
  }
}

bool DocumentQueue::awaits_pause_in_typing() const {
  return document.published.size() > kCheapDiagnostics && now() < changed_ + kTypingPause &&
         now() < published_ + kLongestDelay;
}

}  // namespace inkling
