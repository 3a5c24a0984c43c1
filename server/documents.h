// All open documents. It gives each its grammar, and shares the time among those with work to do.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <list>
#include <map>
#include <optional>
#include <set>
#include <string>

#include "protocol/extensions.h"
#include "server/document_queue.h"
#include "server/features/closed_reports.h"
#include "server/features/diagnostics.h"

namespace inkling {

// How many of the workspace's grammars are checked though nothing uses them.
inline constexpr std::size_t kMaxCheckedGrammars = 100;

class Documents {
 public:
  Documents(Client& client, Workspace& workspace, WorkspaceIndex& index);

  void open(const lsp::DidOpenParams& params);
  void change(lsp::DidChangeParams params);
  void close(const std::string& uri);
  // A message that opened or changed it was lost.
  void refuse(const std::string& uri, const std::string& reason, bool opens);
  void move_caret(const lsp::CaretParams& params);
  void set_language(const lsp::SetLanguageParams& params);
  void ask(const std::string& uri, Need need, Job job, const Reply& reply, Chore chore);
  void report_again();

  Progress work(Deadline deadline);
  // Advances the index, and what follows from it. Not after `work` has returned `kMore`.
  Progress follow_files(Deadline deadline);
  // The queued edits and requests, in bytes.
  std::size_t backlog() const;

 private:
  struct Entry : DocumentQueue {
    using DocumentQueue::DocumentQueue;

    // The catalog's, when its grammar was found.
    std::uint64_t generation = 0;
    bool is_scheduled = false;
  };

  // A language that a document was given by name.
  struct Choice {
    std::string name;
    std::string grammar;
  };

  // The open document with this URI, which is then due for work; or null.
  Entry* touch(const std::string& uri);
  Entry& add(const std::string& uri);
  void schedule(Entry& entry);
  void remove(const Entry& entry);
  std::optional<std::string> grammar_named(const std::string& name);
  std::optional<std::string> grammar_for(const OpenDocument& open);
  void follow_grammars();
  void find_grammars();
  void send_languages();

  Client& client_;
  Workspace& workspace_;
  WorkspaceIndex& index_;
  GrammarReports reports_;
  ClosedReports closed_reports_;
  std::set<std::string> grammars_of_index_;
  // A closed one stays until its requests are answered.
  std::list<Entry> entries_;
  // These two are by normalised URI.
  std::map<std::string, Entry*> open_;
  std::map<std::string, Choice> choices_;
  std::deque<Entry*> scheduled_;
  // How many of them in a row had to wait, counted from the back, where they went. It outlasts a
  // slice, or a server with more of them than one slice can visit would never rest.
  std::size_t waiting_ = 0;
  // As last followed. No generation is 0, so that asks for another look.
  std::uint64_t catalog_generation_ = 0;
  std::uint64_t library_generation_ = 0;
  bool are_languages_stale_ = true;
  std::string sent_languages_;
};

}  // namespace inkling
