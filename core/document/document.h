// The one path from text to results, for the server and the command line alike.
//
//   Document document(text, language);
//   document.advance(Deadline::never());
//   if (const auto snapshot = document.snapshot()) use(find_problems(*snapshot));
//
// An edit changes the text. `advance` then catches up, at the cost of what the edit touched.
//
// Documents that were given their language on the same thread share what prediction has learnt
// about it, so no two of those may be used at once.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/analysis/snapshot.h"
#include "core/language/language.h"
#include "core/text/deadline.h"
#include "core/text/range.h"
#include "core/text/text.h"
#include "core/tokenizer/chain.h"

namespace inkling {

class OtherFiles;

// Callers refuse a larger text, and an edit that would make one.
inline constexpr std::size_t kMaxDocumentBytes = std::size_t{64} << 20;
// A larger document gets lexical results only.
inline constexpr std::size_t kMaxParsedBytes = std::size_t{16} << 20;

// For the texts whose language a token of the document names, as a Markdown fence's label does.
struct InnerLanguages {
  // Null if there is no such language. It is asked for each such token.
  std::function<std::shared_ptr<const Language>(const std::string& name)> find;
  // How many documents are around this one.
  std::uint32_t depth = 0;
};

class Document {
 public:
  // The language may be null. `links` replaces the default chain, for this and any later language.
  explicit Document(std::string_view text, std::shared_ptr<const Language> language = nullptr,
                    std::optional<ChainBuilder> links = std::nullopt);
  Document(Document&&) noexcept;
  Document& operator=(Document&&) noexcept;
  ~Document();

  const Text& text() const;
  const std::shared_ptr<const Language>& language() const;
  void set_language(std::shared_ptr<const Language> language);
  // Without this, those texts are plain. Call it again when an answer of `find` changes.
  void set_inner_languages(InnerLanguages languages);

  // Lets its names mean those of other files, as seen from `path`. `others` must outlive it, or the
  // next call. With null, or before any call, a name that another file could explain is silent.
  void link(const OtherFiles* others, std::string path);
  // Call it when other files have changed in a way that affects this one, and then `advance`.
  void recheck_names();

  // The range is clamped to the text. A small edit puts the caret at its end; a large one leaves
  // no caret.
  void edit(Range range, std::string_view replacement);
  // An edit of the part that differs.
  void replace_text(std::string_view text);

  std::optional<Offset> caret() const;
  // Where the editor says its caret is. Anywhere but at `caret()`, that takes the caret and its
  // mark away, and the result is true.
  bool report_caret(Offset offset);

  // Works until all results are current, which it returns, or until the deadline.
  bool advance(Deadline deadline);
  bool is_current() const;
  // Does all but the check of the names.
  void index_names();

  // Nothing without a language, or until the tokens are current. From then until `is_current()`,
  // its results are lexical at first. The tree and then the names join them as they are ready.
  std::optional<Snapshot> snapshot();

  // Where text or highlights differ from the last call; at first, from an empty text. The changes
  // are in order and apart, and each counts in the text as those before it left it. No highlight,
  // old or new, crosses the edge of one. Call it only with a snapshot, or with no language.
  std::vector<Change> take_changes();

  // A parse that ran out of work would most likely do so again. After this call, edits start no new
  // one: the document stays current and lexical, and `awaits_retry`.
  void defer_retries();
  bool awaits_retry() const;
  // Tries that parse on the side, while the document is current, and says whether it has ended. If
  // it went well, the document has to `advance` again.
  bool retry_parse(Deadline deadline);

  // Why results became lexical only. It is given once.
  std::optional<std::string> take_notice();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace inkling
