// Which grammar files there are, and which documents each claims. It remembers what it has read
// until it hears of a change, and scans the workspace folders in the background.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "server/grammars/find_grammar.h"
#include "server/workspace/background.h"
#include "server/workspace/buffers.h"
#include "server/workspace/watcher.h"

namespace inkling {

// The shallowest this many count. One beside or above a document always does.
inline constexpr std::size_t kMaxWorkspaceGrammars = 1000;

class Catalog {
 public:
  Catalog(const System& system, Watcher& watcher, const Buffers& buffers);
  Catalog(const Catalog&) = delete;
  Catalog& operator=(const Catalog&) = delete;
  ~Catalog();

  // Paths, in the order to try them.
  void set_given(std::vector<std::string> paths);
  const std::vector<std::string>& given() const { return search_.given; }
  // Before the first `advance`. No grammar then counts as one of the workspace's.
  void forgo_scans() { scans_ = false; }
  void add_root(const std::string& folder);
  void remove_root(const std::string& folder);
  const std::set<std::string>& roots() const { return roots_; }
  // Those in the workspace folders, shallowest first.
  const std::vector<std::string>& in_workspace() const { return search_.workspace; }

  // If no pattern claims the document, it gets the language named `language_id`, in any case.
  std::optional<std::string> grammar_for(const std::string& document_path,
                                         const std::string& language_id);
  // For thousands of files: it takes the scan's word for the grammars in a workspace folder.
  std::optional<std::string> grammar_for_closed(const std::string& document_path);
  // Whether the scan could still find a grammar that comes before this answer of `grammar_for`.
  bool may_improve(const std::string& document_path,
                   const std::optional<std::string>& grammar) const;
  // In the order of search. Of those that are only beside or above some document, it has the ones
  // in or above `folder`.
  std::vector<GrammarClaim> known(const std::optional<std::string>& folder = std::nullopt);
  GrammarClaim claim_of(const std::string& path);
  // A grammar goes on claiming what it did when it last loaded, so that a mistake in its %files
  // takes no language away.
  void note_good_load(const GrammarClaim& claim);

  // The file or its buffer changed, appeared or went.
  void note_file(const std::string& path);
  void note_folder(const std::string& folder);
  // Takes in a finished scan, and starts the next.
  void advance();
  bool is_scanning() const { return scan_ || !unscanned_.empty(); }

  // Grows whenever an answer may have changed.
  std::uint64_t generation() const { return generation_; }

 private:
  struct Listing {
    std::vector<std::string> grammars;
    Watch watch;
  };
  struct Claim {
    GrammarClaim claim;
    Watch watch;
  };
  struct Scan {
    std::vector<std::string> grammars;
    // By folder.
    std::map<std::string, Watch> watches;
  };

  bool exists(const std::string& path) const;
  void forget_below(const std::string& folder);
  const std::vector<std::string>& grammars_in(const std::string& folder);
  bool is_in_workspace(const std::string& path) const;
  void revise_workspace(std::vector<std::string> additions);
  void start_scan();
  void finish_scan();

  const System& system_;
  Watcher& watcher_;
  const Buffers& buffers_;
  GrammarSearch search_;
  std::set<std::string> roots_;
  std::set<std::string> unscanned_;
  std::map<std::string, Watch> scanned_;
  std::map<std::string, Listing> listings_;
  std::map<std::string, Claim> claims_;
  std::map<std::string, GrammarClaim> good_claims_;
  std::uint64_t generation_ = 1;
  bool scans_ = true;
  std::atomic<bool> is_stopping_ = false;
  std::unique_ptr<Background<Scan>> scan_;
};

}  // namespace inkling
