#include "server/grammars/glob.h"

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "core/grammar/grammar.h"
#include "core/text/path.h"
#include "core/text/unicode.h"
#include "core/text/utf8.h"

namespace inkling {
namespace {

std::u32string glob_characters(std::string_view text, bool folds_case) {
  std::u32string characters;
  for (std::size_t at = 0; at < text.size();) {
    const Decoded decoded = decode_utf8(text, at);
    characters += folds_case ? fold_case(decoded.code_point) : decoded.code_point;
    at += decoded.size;
  }
  return characters;
}

bool glob_set_holds(std::u32string_view set, char32_t character) {
  const bool negated = set.starts_with(U'!') || set.starts_with(U'^');
  for (std::size_t i = negated ? 1 : 0; i < set.size(); ++i) {
    const char32_t first = set[i];
    if (i + 2 < set.size() && set[i + 1] == U'-') i += 2;
    if (first <= character && character <= set[i]) return !negated;
  }
  return negated;
}

class GlobMatcher {
 public:
  GlobMatcher(std::u32string path, bool anchored)
      : path_(std::move(path)), reached_(path_.size() + 1) {
    reached_[0] = 1;
    if (!anchored) skip_folders();
  }

  bool matches(std::u32string_view pattern) {
    while (!pattern.empty()) pattern.remove_prefix(step(pattern));
    return groups_.empty() && reached_.back() != 0;
  }

 private:
  using Offsets = std::vector<char>;
  struct Group {
    Offsets entered;
    Offsets left;
  };

  // Applies the pattern's first element, and returns its length.
  std::size_t step(std::u32string_view pattern) {
    const char32_t first = pattern[0];
    if (pattern.starts_with(U"**/")) {
      skip_folders();
      return 3;
    }
    if (first == U'*') {
      const bool crosses_folders = pattern == U"**";
      skip_run(crosses_folders);
      return crosses_folders ? 2 : 1;
    }
    if (const std::size_t close = first == U'[' ? pattern.substr(0, kLongestSet).find(U']', 2)
                                                : std::u32string_view::npos;
        close != std::u32string_view::npos) {
      take(
          [&](char32_t c) { return c != U'/' && glob_set_holds(pattern.substr(1, close - 1), c); });
      return close + 1;
    }
    if (first == U'{' && groups_.size() < kMaxGrammarDepth) {
      groups_.push_back({reached_, Offsets(reached_.size())});
    } else if ((first == U',' || first == U'}') && !groups_.empty()) {
      end_alternative(first == U'}');
    } else {
      take([&](char32_t c) { return first == U'?' ? c != U'/' : c == first; });
    }
    return 1;
  }

  void take(const auto& accepts) {
    for (std::size_t i = path_.size(); i > 0; --i) {
      reached_[i] = static_cast<char>(reached_[i - 1] != 0 && accepts(path_[i - 1]));
    }
    reached_[0] = 0;
  }

  void skip_run(bool crosses_folders) {
    for (std::size_t i = 0; i < path_.size(); ++i) {
      if (reached_[i] != 0 && (crosses_folders || path_[i] != U'/')) reached_[i + 1] = 1;
    }
  }

  void skip_folders() {
    const auto first = static_cast<std::size_t>(std::ranges::find(reached_, 1) - reached_.begin());
    for (std::size_t i = first; i < path_.size(); ++i) {
      if (path_[i] == U'/') reached_[i + 1] = 1;
    }
  }

  void end_alternative(bool is_last) {
    Group& group = groups_.back();
    for (std::size_t i = 0; i < reached_.size(); ++i) {
      if (reached_[i] != 0) group.left[i] = 1;
    }
    reached_ = is_last ? group.left : group.entered;
    if (is_last) groups_.pop_back();
  }

  // Bounds the search for a `]`, which would make a run of `[` quadratic.
  static constexpr std::size_t kLongestSet = 256;

  std::u32string path_;
  Offsets reached_;
  std::vector<Group> groups_;
};

}  // namespace

bool glob_matches(std::string_view pattern, std::string_view path) {
  return glob_matches(pattern, path, is_windows_path(path));
}

bool glob_matches(std::string_view pattern, std::string_view path, bool ignores_case) {
  if (pattern.starts_with("./")) pattern.remove_prefix(2);
  // The usual `*.ext` is asked of every file in a workspace, for every language.
  if (!ignores_case && pattern.starts_with('*') &&
      pattern.find_first_of("*?[{/", 1) == std::string_view::npos) {
    return path.ends_with(pattern.substr(1));
  }
  const bool is_anchored = pattern.starts_with('/');
  // On any drive.
  if (is_anchored && path.find('/') != std::string_view::npos) path.remove_prefix(path.find('/'));
  return GlobMatcher(glob_characters(path, ignores_case), is_anchored)
      .matches(glob_characters(pattern, ignores_case));
}

}  // namespace inkling
