#include "server/grammars/walk_folder.h"

#include <algorithm>
#include <memory>
#include <string_view>
#include <utility>

#include "core/text/path.h"
#include "core/text/utf8.h"
#include "server/grammars/glob.h"
#include "server/system/path.h"

namespace inkling {
namespace {

constexpr std::size_t kMostIgnoreBytes = 1 << 20;

struct IgnoreRule {
  // For `glob_matches`, against a path that starts with `/` at the rule's folder.
  std::string pattern;
  bool is_negated = false;
  bool needs_folder = false;
};

// Git has no braces, and it has escapes.
std::string glob_of_ignore_line(std::string_view line) {
  std::string glob = line.find('/') == std::string_view::npos || line.starts_with('/') ? "" : "/";
  for (std::size_t at = 0; at < line.size(); ++at) {
    const bool is_escaped = line[at] == '\\' && at + 1 < line.size();
    const char byte = line[is_escaped ? ++at : at];
    if (byte == '{' || (is_escaped && (byte == '*' || byte == '?' || byte == '['))) {
      glob += {'[', byte, ']'};
    } else {
      glob += byte;
    }
  }
  return glob;
}

std::vector<IgnoreRule> read_ignore_rules(std::string_view text) {
  if (text.starts_with(kByteOrderMark)) text.remove_prefix(kByteOrderMark.size());
  std::vector<IgnoreRule> rules;
  while (!text.empty()) {
    std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    while (line.ends_with('\r') || (line.ends_with(' ') && !line.ends_with("\\ "))) {
      line.remove_suffix(1);
    }
    if (line.starts_with('#')) continue;
    IgnoreRule rule{.is_negated = line.starts_with('!'), .needs_folder = line.ends_with('/')};
    if (rule.is_negated) line.remove_prefix(1);
    if (rule.needs_folder) line.remove_suffix(1);
    rule.pattern = glob_of_ignore_line(line);
    if (!line.empty()) rules.push_back(std::move(rule));
  }
  return rules;
}

// The rules of one folder, and those of the folders above it.
struct IgnoreRules {
  std::string folder;
  std::vector<IgnoreRule> rules;
  std::shared_ptr<const IgnoreRules> outer;
};
using SharedIgnoreRules = std::shared_ptr<const IgnoreRules>;

SharedIgnoreRules with_rules_of(const FileSystem& files, const std::string& folder,
                                SharedIgnoreRules outer) {
  const FileContents contents = files.read(path_in(folder, ".gitignore"), kMostIgnoreBytes);
  if (!contents.text) return outer;
  return std::make_shared<IgnoreRules>(
      IgnoreRules{folder, read_ignore_rules(*contents.text), std::move(outer)});
}

SharedIgnoreRules rules_above(const FileSystem& files, const std::string& folder) {
  std::vector<std::string> above;
  for (std::string at = folder; files.status(path_in(at, ".git")).kind == FileKind::kMissing;) {
    // It is in no repository.
    if (at == root_of(at)) return nullptr;
    above.push_back(at = folder_of(at));
  }
  SharedIgnoreRules rules;
  for (; !above.empty(); above.pop_back()) rules = with_rules_of(files, above.back(), rules);
  return rules;
}

// The last rule that matches decides.
bool leaves_out(const IgnoreRules* rules, const std::string& path, bool is_folder) {
  if (file_name_of(path) == ".git") return true;
  for (; rules != nullptr; rules = rules->outer.get()) {
    const std::string below = "/" + relative_path(path, rules->folder);
    const auto rule =
        std::find_if(rules->rules.rbegin(), rules->rules.rend(), [&](const auto& one) {
          return (is_folder || !one.needs_folder) &&
                 glob_matches(one.pattern, below, is_windows_path(path));
        });
    if (rule != rules->rules.rend()) return !rule->is_negated;
  }
  return false;
}

}  // namespace

FolderContents walk_folder(const FileSystem& files, const std::string& folder) {
  return walk_part(files, folder, folder, [](const std::string&) { return true; });
}

FolderContents walk_part(const FileSystem& files, const std::string& top, const std::string& folder,
                         const std::function<bool(const std::string&)>& enters) {
  SharedIgnoreRules above = rules_above(files, top);
  for (std::string at = top; at != folder; at = folder.substr(0, folder.find('/', at.size() + 1))) {
    above = with_rules_of(files, at, above);
  }
  FolderContents contents;
  std::vector<std::pair<std::string, SharedIgnoreRules>> pending;
  pending.emplace_back(folder, std::move(above));
  while (!pending.empty()) {
    auto [path, outer] = std::move(pending.back());
    pending.pop_back();
    if (!enters(path)) continue;
    const SharedIgnoreRules rules = with_rules_of(files, path, std::move(outer));
    for (FolderEntry& entry : files.list(path)) {
      const bool is_folder = entry.kind == FileKind::kFolder && !entry.is_link;
      if (leaves_out(rules.get(), entry.path, is_folder)) continue;
      if (is_folder) {
        pending.emplace_back(std::move(entry.path), rules);
      } else if (entry.kind == FileKind::kFile) {
        contents.files.push_back(std::move(entry.path));
      }
    }
    contents.folders.push_back(std::move(path));
  }
  std::ranges::sort(contents.files);
  std::ranges::sort(contents.folders);
  return contents;
}

bool is_ignored(const FileSystem& files, const std::string& folder, const std::string& path) {
  if (!is_at_or_below(path, folder)) return true;
  SharedIgnoreRules rules = rules_above(files, folder);
  for (std::string at = folder; at != path;) {
    rules = with_rules_of(files, at, rules);
    at = path.substr(0, path.find('/', at.size() + 1));
    const FileStatus status = files.status(at);
    if (at != path && status.is_link) return true;
    const bool is_folder = at != path || (status.kind == FileKind::kFolder && !status.is_link);
    if (leaves_out(rules.get(), at, is_folder)) return true;
  }
  return false;
}

}  // namespace inkling
