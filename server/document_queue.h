// An open document with what it has yet to do. Its edits and requests run in the order they came,
// so each request sees the text that it was about, and only its own document waits for it. The
// exception is a `Chore` in a large document.
//
// For example, an editor opens a file, asks for a hover, and types a key, all before the grammar
// has loaded:
//
//   message or call   what happens                                      queue after   `work` says
//   open              nothing is ahead, so the text is taken at once
//   ask               a request always queues                           hover
//   change            it must not overtake the hover                    hover, edit
//   work              the grammar is still loading                      hover, edit   kWaiting
//   work              it takes the language; the slice ends mid-parse   hover, edit   kMore
//   work              the parse ends, and its diagnostics go out.
//                     The hover is answered, the edit is applied, and
//                     the new text is parsed and reported on                          kDone
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <exception>
#include <functional>
#include <optional>
#include <vector>

#include "core/analysis/names.h"
#include "server/client/client.h"
#include "server/client/open_document.h"
#include "server/features/features.h"
#include "server/index/workspace_index.h"
#include "server/system/progress.h"
#include "server/workspace/labels.h"
#include "server/workspace/workspace.h"

namespace inkling {

// What a request waits for.
enum class Need : std::uint8_t {
  kColours,      // Everything, unless that is slow and the client can be told to ask again.
  kSomeColours,  // The same, but for the check of the names that it does not read.
  kParse,        // The tree and the index of names.
  kNames,        // Those, and in a grammar file the reading of it.
  kAllFiles,     // Those, and for a moment the index of the workspace.
  kFindings,     // Those, and the check of all names.
};

// What editors ask for by themselves after each key, and what may read the whole document. In a
// large one it gives way to all else, and an edit ends it: the editor then asks again.
enum class Chore : std::uint8_t {
  kNone,
  kAtCaret,  // It is done as soon as nothing else is.
  kSurvey,   // It also waits for a pause in typing.
};

class DocumentQueue {
 public:
  DocumentQueue(const std::string& uri, Client& client, Workspace& workspace,
                WorkspaceIndex& index);

  // Each is done at once, unless a request is ahead of it.
  void open(const lsp::DidOpenParams& params);
  void change(lsp::DidChangeParams params);
  void refuse(const std::string& reason);
  void move_caret(const lsp::CaretParams& params);
  // Requests that are queued still get their answers.
  void close();
  // Instead of `open` and `close`, to answer a request about a closed file.
  void ask_closed(const std::string& text, Need need, Job job, const Reply& reply);

  void ask(Need need, Job job, const Reply& reply, Chore chore = Chore::kNone);
  // Its diagnostics or its hint may have changed, though its text has not.
  void report_again() { needs_hint_ = needs_diagnostics_ = true; }
  // Other files have changed in a way that affects it.
  void follow_other_files();
  Progress work(Deadline deadline);

  bool is_closed() const { return is_closed_; }
  // Whether it is not known yet which language it has.
  bool awaits_language() const;
  bool has_old_language() const { return wanted_language() != document.document.language(); }
  // Whether a change to some other grammar could matter to it.
  bool has_labels() const { return labels_ != nullptr; }
  // What its queue is taken to cost, in bytes.
  std::size_t backlog() const;

  OpenDocument document;

 private:
  struct Request {
    Need need;
    Job job;
    Reply reply;
    Clock::Time asked;
    bool is_started = false;
  };
  struct WaitingChore {
    Chore kind;
    Request request;
    // The request's job as it was at first, for a new start.
    Job fresh_job;
  };
  // An edit or a request.
  struct Task {
    std::function<void()> edit;
    std::optional<Request> request;
    std::size_t weight = 0;
  };

  // Edits.
  void edit(std::size_t bytes, std::function<void()> apply);
  void apply_edit(const std::function<void()>& apply);
  void give_up(const std::exception& error);
  void note_new_text();

  // The queue.
  void push(Task task);
  Progress run_tasks(Deadline deadline);
  Progress run(Request& request, Deadline deadline);
  Progress run_chores(Deadline deadline);
  // Work that was paused must not go on once the snapshot has changed.
  void restart_paused_work();
  void drop_chores(const RpcError& error);

  // Making the document ready for a request, step by step.
  Progress prepare(Need need, Deadline deadline);
  bool awaits_other_files(const Request& request) const;
  void take_language();
  void follow_labels();
  bool awaits_labelled_languages();
  bool parse(Deadline deadline);
  bool has_names();
  bool can_do_with_lexical_colours();
  bool is_grammar_being_read() const;

  // Telling the client, unasked, about a document that is ready.
  void report();
  Progress retry_parse(Deadline deadline);
  Progress fade_unused_names(Deadline deadline);
  void forget_unused_names();
  void show_notices();
  bool awaits_pause_in_typing() const;

  Clock::Time now() const { return workspace_.system.clock.now(); }
  std::shared_ptr<const Language> wanted_language() const;
  FeatureContext context() { return {document, client_, workspace_.library, index_}; }

  Client& client_;
  Workspace& workspace_;
  WorkspaceIndex& index_;
  std::deque<Task> tasks_;
  std::deque<WaitingChore> chores_;
  // That of `tasks_`.
  std::size_t backlog_ = 0;
  Clock::Time opened_ = now();
  Clock::Time changed_;
  // The same, but opening does not count.
  std::optional<Clock::Time> typed_;
  Clock::Time published_;
  // Spent on catching up since it was last current.
  Clock::Duration worked_{};
  // Null unless its grammar embeds other languages.
  std::shared_ptr<Labels> labels_;
  Sliced<std::vector<NameInfo>> find_unused_;
  bool has_been_ready_ = false;
  // The client may have had answers that rest on the labels' present languages.
  bool has_served_labels_ = false;
  bool sent_lexical_colours_ = false;
  bool needs_hint_ = true;
  bool needs_diagnostics_ = true;
  // The user is yet to be told why it is not served.
  bool needs_excuse_ = false;
  bool is_closed_ = false;
};

}  // namespace inkling
