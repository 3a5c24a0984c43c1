// Gathers edits of many indexed files into one, which the client can apply whole or not at all.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "server/features/features.h"

namespace inkling {

class FileEdits {
 public:
  struct Replacement {
    Range range;
    std::string text;

    bool operator==(const Replacement&) const = default;
  };

  // Once for each file. The ranges are in the text that its summary was made from, unless it is
  // `asked`. The result is why no file may be changed, as a sentence for the user.
  std::optional<std::string> add(const WorkspaceContext& context, const std::string& path,
                                 const std::vector<Replacement>& replacements,
                                 const OpenDocument* asked = nullptr);
  lsp::WorkspaceEdit take(const Client& client);

 private:
  lsp::WorkspaceEdit edit_;
  // By real path, since symbolic links can give one file many.
  std::map<std::string, std::vector<Replacement>> added_;
};

}  // namespace inkling
