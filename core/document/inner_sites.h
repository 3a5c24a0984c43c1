// A *site* is a token that embeds a text. This is the list of a document's sites, and the results
// that are read from it. embedded_texts.h keeps it current.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "core/analysis/inner_texts.h"
#include "core/document/inner_document.h"
#include "core/embed/wrapping.h"
#include "core/text/sum_list.h"

namespace inkling {

struct Site {
  // Joined sites count only their bytes.
  struct Sum {
    Offset bytes = 0;
    // How many sites are not current, and how many are large.
    std::uint32_t stale = 0;
    std::uint32_t large = 0;
    std::uint32_t problems = 0;
    std::uint32_t errors = 0;

    Sum operator+(const Sum& next) const {
      return {bytes + next.bytes, stale + next.stale, large + next.large, problems + next.problems,
              errors + next.errors};
    }
  };

  // The bytes since the token of the site before, and those of its own.
  Offset gap = 0;
  Offset size = 0;
  bool is_joined = false;
  std::shared_ptr<const Wrapping> wrapping;
  // Joined sites share one, whose map starts with the host. Any other map starts with the content.
  std::shared_ptr<InnerDocument> inner;

  Sum sum() const;
};

struct PlacedSite : Site {
  std::size_t index = 0;
  Range token;

  Range content() const { return wrapping->content_of(token); }
  Offset map_start() const { return is_joined ? 0 : content().start; }
};

class InnerSites : public InnerTexts {
 public:
  explicit InnerSites(const Text& host) : host_(host) {}

  std::optional<InnerText> at(Offset offset) const override;
  void for_each(const std::function<void(const InnerText&)>& visit) const override;
  bool is_joined_at(Offset offset) const override;
  bool can_write(Range range, std::string_view text) const override;
  void merge_highlights(Range range, std::vector<Highlight>& highlights) const override;
  std::vector<Problem> problems() const override;
  std::vector<Hint> hints(Range range) const override;
  Sliced<std::vector<Fold>> folds() const override;
  Sliced<std::vector<OutlineEntry>> outline() const override;

 protected:
  static std::optional<PlacedSite> placed(const SumList<Site>::Entry& entry);
  // The first one whose token ends after the offset.
  std::optional<PlacedSite> site_after(Offset offset) const;
  // The first one from that index on that adds to this count.
  std::optional<PlacedSite> next_site_with(std::uint32_t Site::Sum::* count,
                                           std::size_t index) const;
  // Those whose tokens overlap the range.
  std::vector<PlacedSite> sites_in(Range range) const;
  // The one whose content holds the offset or ends there, outside its margins and escapes.
  std::optional<PlacedSite> site_open_at(Offset offset) const;

  const Text& host_;
  // The host's. It is null until there are sites.
  const TokenStore* tokens_ = nullptr;
  SumList<Site> sites_;
  // One for each language.
  std::vector<std::shared_ptr<InnerDocument>> joined_;

 private:
  struct PlacedDocument {
    InnerDocument* inner = nullptr;
    Offset start = 0;

    Range to_host(Range range) const;
    Range to_inner(Range range) const;
  };

  // Each once.
  std::vector<PlacedDocument> documents_of(const std::vector<PlacedSite>& sites) const;
  InnerText text_of(PlacedDocument document, std::optional<Offset> asked) const;
  Problem to_host(Problem problem, PlacedDocument document) const;
  template <typename Item, typename Add>
  Sliced<std::vector<Item>> gather(Add add) const;
};

}  // namespace inkling
