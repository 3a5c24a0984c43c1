// Keeps a document's inner texts current. After an edit, once the host has its tree:
//
// 1. The tokens that changed are searched for sites (inner_sites.h).
// 2. A site that was there before keeps its inner document, and an edit inside it is passed on.
// 3. Each inner document that is new or was edited catches up, in slices.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "core/document/change_list.h"
#include "core/document/inner_sites.h"
#include "core/embed/token_search.h"

namespace inkling {

class EmbeddedTexts final : public InnerSites {
 public:
  EmbeddedTexts(const Text& host, InnerLanguages languages);

  void note_edit(Change edit);
  // The host's tokens there, or its tree around them, may be others.
  void note_change(Range range);
  void note_new_caret() { has_new_caret_ = true; }

  bool is_current() const;
  // `host` has current tokens and, if it is to have one, a current tree.
  bool advance(const Snapshot& host, Deadline deadline);

  // Turns the changes of the host's own colours into those of all colours, as
  // `Document::take_changes` gives them. An edit inside a long token need not change all of it.
  std::vector<Change> take_changes(const Snapshot& host, const std::vector<Change>& own);
  void drop_changes() { changes_.take(); }

 private:
  void take_caret_away();
  void place_caret(std::optional<Offset> caret);
  void update_sum(const PlacedSite& site);

  void replace_sites(const Snapshot& host, EmbeddingTokens found);
  std::optional<PlacedSite> site_for(const Language& host, EmbeddingToken token);
  bool take_over(PlacedSite& site, const PlacedSite& old);
  void pass_edit_on(const PlacedSite& site);
  void rejoin(InnerDocument& inner, Range range);
  bool advance_document(InnerDocument& inner, Offset start, Deadline deadline);

  const InnerLanguages languages_;
  // For the inner documents.
  const InnerLanguages deeper_;

  // Since the sites were last current: all edits as one, and the range that needs a search.
  Change edit_;
  std::optional<Range> changed_;
  bool had_tree_ = false;
  Sliced<EmbeddingTokens> search_;
  // Where the caret was put into a site, counted as the sites are.
  std::optional<Offset> caret_;
  bool has_new_caret_ = true;
  // Most sites have the same as the one before.
  std::shared_ptr<const Wrapping> last_wrapping_;
  ChangeList changes_;
};

}  // namespace inkling
