// One document's names, kept current across edits: the third stage, after tokens and tree. It has
// two steps. `update` reads events again for the tokens that changed, after which any name can be
// looked up. `check().advance` then finds the errors in the rest of the document.
//
// Those who read a snapshot use core/analysis/names.h instead.
#pragma once

#include <cstdint>
#include <memory>

#include "core/names/name_check.h"
#include "core/text/deadline.h"
#include "core/text/range.h"

namespace inkling {

class SyntaxTree;
class Text;
class TokenStore;

class NameIndex {
 public:
  // It starts out not current: the first `update` reads everything.
  explicit NameIndex(const Grammar& grammar);
  NameIndex(const NameIndex&) = delete;
  NameIndex& operator=(const NameIndex&) = delete;
  ~NameIndex();

  // For each change to the tokens' kinds or texts, or to the nodes around them, by syntax index.
  // It abandons an update that is under way.
  void note_change(Change tokens);
  bool is_current() const { return is_current_; }
  // Works until it is current, which it returns, or until the deadline.
  bool update(const SyntaxTree& tree, const TokenStore& tokens, const Text& text,
              Deadline deadline);
  // The tokens that the last update read.
  SyntaxRange updated_tokens() const { return updated_; }
  // Most of its spellings are no longer in the document, so a new index would be much smaller.
  bool is_worn() const;

  // The rest needs it current. Looking up fills caches, which changes no result.
  const NameTable& table() const { return table_; }
  const EventList& events() const { return events_; }
  const Neighbours& near() const { return near_; }
  Resolver& resolver() const { return resolver_; }
  NameCheck& check() const { return check_; }

 private:
  struct Update;

  void start_update(const SyntaxTree& tree, const TokenStore& tokens, const Text& text);
  void finish_update();
  EventChange compare(std::vector<NameEvent> before, Spot first, Spot last);

  const Grammar& grammar_;
  NameTable table_;
  EventList events_{table_};
  Neighbours near_{grammar_, events_};
  mutable Resolver resolver_{grammar_, table_, events_};
  mutable NameCheck check_{grammar_, table_, events_, resolver_};

  bool is_current_ = false;
  bool has_events_ = false;
  Change change_;
  SyntaxRange updated_;
  std::unique_ptr<Update> update_;
};

}  // namespace inkling
