// The languages that one document names in its text, as a Markdown fence does with its label. They
// are loaded once they are asked for, so the first answer for a label may be "none".
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "core/language/language.h"
#include "server/workspace/workspace.h"

namespace inkling {

class Labels {
 public:
  // By the path of its grammar, each language as it was handed out.
  using Given = std::map<std::string, std::shared_ptr<const Language>>;

  Labels(Workspace& workspace, const std::string& document_path, bool are_fences);

  std::shared_ptr<const Language> find(const std::string& label);
  const Given& given() const { return given_; }

  // Whether a grammar that was asked for is yet to be loaded.
  bool is_loading() const;
  // True if `find` may now give another answer than it did. Its next ones will be fresh.
  bool refresh();

 private:
  Workspace& workspace_;
  std::string folder_;
  bool are_fences_;
  // The catalog's, when `known_` was read. It is 0 until the first label.
  std::uint64_t generation_ = 0;
  std::vector<GrammarClaim> known_;
  Given given_;
};

}  // namespace inkling
