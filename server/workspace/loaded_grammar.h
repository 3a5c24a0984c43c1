// One attempt to load a grammar, with its mistakes placed as the client counts.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "core/language/language.h"
#include "core/text/position.h"
#include "protocol/lsp.h"
#include "server/workspace/buffers.h"
#include "server/workspace/watcher.h"

namespace inkling {

struct Finding {
  lsp::Diagnostic diagnostic;
  // Edits that each mend it, the likeliest first.
  std::vector<lsp::TextEdit> fixes;

  auto operator<=>(const Finding&) const = default;
};

struct LoadedGrammar {
  LoadResult result;
  // By path.
  std::map<std::string, std::vector<Finding>> findings;
  // If there is no language, the first cause, with its place.
  std::string failure;
  // Of its files, with symbolic links followed.
  std::set<std::string> real_paths;
  // On its files, and on those that it misses.
  Watch watch;

  // Whether it has, or misses, a file at or below `path`.
  bool depends_on(const std::string& path) const;
  // The same, but the grammars that it embeds count too.
  bool is_changed_by(const std::string& path) const;
  // Both must have a language.
  bool has_same_files(const LoadedGrammar& other) const;
};

struct LoadOrder {
  std::string path;
  std::optional<std::string> start_rule;
  Buffers buffers;
  Encoding encoding = Encoding::kUtf16;
  // By name, the paths of the user's grammars that it is known to embed.
  std::map<std::string, std::string> named;
};

// Any thread may call it, and it does not throw.
LoadedGrammar load_grammar(const LoadOrder& order, const FileSystem& files, Watcher& watcher);

// Where the editor shows a range of a grammar file. It hides the byte order mark of one on disk.
lsp::Range range_in_grammar(const Text& text, Range range, bool is_open, Encoding encoding);

}  // namespace inkling
