#include "server/cli/carets.h"

#include <algorithm>
#include <cstdint>
#include <optional>

#include "core/analysis/highlights.h"
#include "core/analysis/names.h"
#include "core/text/position.h"
#include "core/text/utf8.h"
#include "server/cli/diagnostics.h"
#include "server/system/path.h"
#include "server/system/process.h"

namespace inkling::cli {
namespace {

// Offsets count from the comment's start.
struct CaretComment {
  Range carets;
  Range claim;
  // Without the `@`, and without the `->`. Either may be empty, for `--update` to fill in.
  std::optional<std::string> colour;
  std::optional<std::string> target;
};

Offset after_spaces(std::string_view text, std::size_t from) {
  return static_cast<Offset>(std::min(text.find_first_not_of(' ', from), text.size()));
}

bool starts_a_claim(std::string_view text, std::size_t after_carets) {
  const std::string_view rest = text.substr(after_spaces(text, after_carets));
  return text.substr(after_carets).starts_with(' ') &&
         (rest.starts_with('@') || rest.starts_with("->"));
}

// Only the comment's opener and blanks may stand before the carets.
std::optional<CaretComment> read_comment(std::string_view text, const EditorSettings& editor) {
  text = text.substr(0, text.find_first_of("\r\n"));
  if (!editor.block_comment_close.empty() && text.ends_with(editor.block_comment_close)) {
    text.remove_suffix(editor.block_comment_close.size());
  }
  text = text.substr(0, text.find_last_not_of(" \t") + 1);
  const auto first = static_cast<Offset>(std::min({text.find('^'), text.find("<-"), text.size()}));
  const std::string_view opener = text.substr(0, text.substr(0, first).find_last_not_of(" \t") + 1);
  if (first == text.size() || opener.find_first_of(" \t") != std::string_view::npos) return {};
  const bool is_arrow = text[first] == '<';
  const auto end = static_cast<Offset>(
      is_arrow ? first + 2 : std::min(text.find_first_not_of('^', first), text.size()));
  if (!starts_a_claim(text, end)) return std::nullopt;

  CaretComment comment{.carets = is_arrow ? Range{0, 1} : Range{first, end},
                       .claim = {after_spaces(text, end), static_cast<Offset>(text.size())}};
  std::string_view rest = text.substr(comment.claim.start);
  if (rest.starts_with('@')) {
    comment.colour = rest.substr(1, rest.find(' ') - 1);
    rest.remove_prefix(after_spaces(rest, comment.colour->size() + 1));
  }
  if (rest.starts_with("->")) {
    comment.target = rest.substr(after_spaces(rest, 2));
  } else {
    // Words after a colour are the author's own.
    comment.claim.end = comment.claim.start + 1 + static_cast<Offset>(comment.colour->size());
  }
  return comment;
}

TokenClass colour_at(const Snapshot& snapshot, Offset offset) {
  const std::vector<Highlight> found = find_highlights(snapshot, {offset, offset + 1});
  return found.empty() ? TokenClass{} : found.front().token_class;
}

// A claim need not list every modifier.
bool has_colour(TokenClass actual, const std::string& claimed) {
  const std::optional<TokenClass> wanted = parse_class(claimed);
  return wanted && wanted->type == actual.type && (wanted->modifiers & ~actual.modifiers) == 0;
}

std::string target_at(const Snapshot& snapshot, Offset offset, const std::string& path) {
  const std::optional<NameInfo> name = name_at(snapshot, offset);
  if (!name || offset >= name->range.end) return "no name";
  if (name->status == NameInfo::Status::kBuiltin) return "builtin";
  if (!name->target) return "unknown";
  const auto place_in = [&](const Text& text) {
    const Position at = shown_position(text, name->target->start);
    return std::to_string(at.line) + ":" + std::to_string(at.column);
  };
  if (name->target_file.empty()) return place_in(snapshot.text);
  const FileContents other = local_files().read(name->target_file, name->target->end);
  if (!other.text) return "prelude";
  return relative_path(name->target_file, folder_of(path)) + ":" + place_in(Text(*other.text));
}

class CaretJudge {
 public:
  CaretJudge(const Snapshot& snapshot, const std::string& path)
      : snapshot_(snapshot), text_(snapshot.text), path_(path) {}

  std::vector<CaretClaim> run() {
    std::vector<Token> tokens;
    snapshot_.tokens.read(0, snapshot_.tokens.size(), tokens);
    std::vector<CaretClaim> claims;
    std::uint32_t last_line = 0;
    for (const Token& token : tokens) {
      const Grammar& grammar = snapshot_.language.grammar();
      if (!token.trivia && grammar.tokens[token.kind].token_class.type != ClassType::kComment) {
        continue;
      }
      const std::optional<CaretComment> comment =
          read_comment(text_.slice(token.range()), grammar.editor);
      const std::uint32_t line = line_of(text_, token.start);
      if (!comment || line == 0 || !starts_its_line(token, line)) continue;
      if (claims.empty() || last_line + 1 != line) subject_line_ = line - 1;
      last_line = line;
      claims.push_back(judge(*comment, token.start));
    }
    return claims;
  }

 private:
  bool starts_its_line(const Token& token, std::uint32_t line) const {
    const std::string before = text_.slice({line_range(text_, line).start, token.start});
    return before.find_first_not_of(" \t") == std::string::npos;
  }

  // Past the line's end, it is that end.
  Offset subject_of(Offset caret) const {
    const bool has_mark = subject_line_ == 0 && text_.slice({0, 3}) == kByteOrderMark;
    const std::uint32_t column = position_of(text_, caret, Encoding::kUtf32).column;
    return offset_of(text_, {subject_line_, column + (has_mark ? 1 : 0)}, Encoding::kUtf32);
  }

  CaretClaim judge(const CaretComment& comment, Offset start) const {
    CaretClaim claim{.range = {start + comment.claim.start, start + comment.claim.end},
                     .holds = true};
    if (comment.colour) {
      claim.truth = "@" + *comment.colour;
      for (Offset at = comment.carets.start; at < comment.carets.end && claim.holds; ++at) {
        const TokenClass actual = colour_at(snapshot_, subject_of(start + at));
        claim.holds = has_colour(actual, *comment.colour);
        if (!claim.holds) claim.truth = "@" + class_name(actual);
      }
    }
    if (comment.target) {
      const std::string actual =
          target_at(snapshot_, subject_of(start + comment.carets.start), path_);
      // The column may be left out.
      const bool is_right =
          actual == *comment.target || actual.substr(0, actual.rfind(':')) == *comment.target;
      claim.holds &= is_right;
      claim.truth += (claim.truth.empty() ? "-> " : " -> ") + (is_right ? *comment.target : actual);
    }
    return claim;
  }

  const Snapshot& snapshot_;
  const Text& text_;
  const std::string& path_;
  // The nearest above that is no caret comment.
  std::uint32_t subject_line_ = 0;
};

}  // namespace

bool may_have_carets(std::string_view text) {
  for (std::size_t at = text.find_first_of("^-"); at != std::string_view::npos;
       at = text.find_first_of("^-", at + 1)) {
    const bool ends_carets = text[at] == '^' || (at > 0 && text[at - 1] == '<');
    if (ends_carets && starts_a_claim(text, at + 1)) return true;
  }
  return false;
}

std::vector<CaretClaim> judge_carets(const Snapshot& snapshot, const std::string& path) {
  return CaretJudge(snapshot, path).run();
}

}  // namespace inkling::cli
