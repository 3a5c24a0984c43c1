// Snippets from the syntax rules: beside the keyword `if`, all of `if ‹expr› then ‹body› end`.
//
// A keyword's constructs (constructs.h) are cut down to skeletons (skeleton.h). Each is filled in
// to make a small document (samples.h), which is parsed and formatted, and the snippet is what
// became of it there. That is done once for a keyword. The parser then says which fit at a place.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "core/analysis/completion.h"
#include "core/analysis/snapshot.h"

namespace inkling {

struct SnippetPart {
  // Lines end in LF, and are indented from the first by tabs, unless %format says how.
  std::string text;
  // The user is to replace the text, which may be empty.
  bool is_stop = false;
  // It is the last stop, and has lines of its own.
  bool is_last_body = false;
};

struct Snippet {
  // Such as "if … then … end".
  std::string label;
  std::vector<SnippetPart> parts;
  // The tokens of one way to fill it in.
  std::vector<KindId> sample;
};

// Use it on the thread of the language's documents.
class Snippets {
 public:
  struct Offer {
    const Completion* keyword;
    const Snippet* snippet;
  };

  explicit Snippets(std::shared_ptr<const Language> language);
  ~Snippets();

  // Those that fit, for the first few keywords that something has been typed of.
  std::vector<Offer> find(const Snapshot& snapshot, const std::vector<Completion>& completions);

 private:
  struct State;

  std::shared_ptr<const Language> language_;
  std::unique_ptr<State> state_;
};

}  // namespace inkling
