#include "core/analysis/explanation.h"

#include <algorithm>
#include <cstdint>
#include <set>
#include <string_view>
#include <utility>

#include "core/analysis/token_lookup.h"
#include "core/language/shadowing.h"
#include "core/parser/parser.h"
#include "core/parser/stored_kinds.h"
#include "core/text/position.h"
#include "core/text/quote.h"
#include "core/text/utf8.h"
#include "core/tokenizer/describe_fault.h"

namespace inkling {
namespace {

constexpr std::size_t kMostRivalsListed = 20;
constexpr std::size_t kMostOpenRulesListed = 100;
constexpr std::size_t kExplanationWidth = 100;

class PlaceExplainer {
 public:
  PlaceExplainer(const Snapshot& snapshot, Offset offset)
      : snapshot_(snapshot),
        grammar_(snapshot.language.grammar()),
        has_mark_(snapshot.text.piece_at(0).starts_with(kByteOrderMark)),
        offset_(std::clamp<Offset>(offset, has_mark_ ? kByteOrderMark.size() : 0,
                                   snapshot.text.size())) {
    const TokenStore& tokens = snapshot.tokens;
    std::uint32_t index = tokens.index_after(offset_);
    if (index < tokens.size() && tokens.at(index).start <= offset_) {
      result_.token = tokens.at(index);
    } else {
      // The empty layout that ends a text has yet to come.
      while (index > 0 && tokens.at(index - 1).start == offset_) --index;
    }
    place_ = tokens.syntax_index(index);
    is_syntax_ = result_.token && !result_.token->trivia;
  }

  Explanation explain() && {
    const bool is_parsed = snapshot_.parser != nullptr &&
                           snapshot_.parser->tree().first_unread().value_or(UINT32_MAX) > place_;
    if (snapshot_.parser != nullptr && (is_parsed || is_first_unread())) ask_parser(is_parsed);
    tell_token(is_parsed);
    const Rivalry rivalry = find_rivals(snapshot_, offset_);
    tell_rivals(rivalry);
    tell_modes(rivalry);
    if (is_parsed) tell_rules();
    result_.instead = tell_kinds("Could stand here", instead_);
    result_.next = tell_kinds("Could come next", next_);
    return std::move(result_);
  }

 private:
  using Kinds = std::optional<std::vector<KindId>>;

  bool is_first_unread() const { return snapshot_.parser->tree().first_unread() == place_; }

  void ask_parser(bool is_parsed) {
    const StoredKinds kinds(snapshot_.tokens, snapshot_.text);
    if (is_syntax_) instead_ = snapshot_.parser->expected_at(kinds, place_);
    // What follows a token that does not fit depends on a repair, which is only a guess.
    const bool fits = !is_syntax_ || (is_parsed && could_stand(result_.token->kind));
    if (!fits) return;
    next_ = snapshot_.parser->expected_at(kinds, place_ + (is_syntax_ ? 1 : 0), {}, kAnySpacing);
  }

  bool could_stand(KindId kind) const {
    if (!instead_) return false;
    const std::optional<Special>& special = grammar_.tokens[kind].special;
    return std::ranges::binary_search(*instead_, kind) ||
           (special && special->soft_as &&
            std::ranges::binary_search(*instead_, *special->soft_as));
  }

  void say(std::string line) { result_.lines.push_back(std::move(line)); }
  void begin_section(std::string heading) {
    say("");
    say(std::move(heading));
  }

  std::string quoted(Range range) const {
    const Offset longest = kLongestQuotation + kLongestCharacter;
    return in_quotes(
        snapshot_.text.slice({range.start, std::min(range.end, range.start + longest)}));
  }

  std::string line_and_column(Offset offset) const {
    const Position at = position_of(snapshot_.text, offset, Encoding::kUtf32);
    const bool hides_mark = has_mark_ && at.line == 0 && at.column > 0;
    return std::to_string(at.line + 1) + ":" + std::to_string(at.column + (hides_mark ? 0 : 1));
  }

  void tell_token(bool is_parsed) {
    const std::optional<Token>& token = result_.token;
    if (token) {
      const TokenRule& rule = grammar_.tokens[token->kind];
      const std::string name = token_label(rule);
      const std::string text = quoted(token->range());
      say(line_and_column(token->start) + ": " + name + (name == text ? "" : " " + text));
      if (!token->is_valid()) {
        say("It is invalid: " + describe_fault(snapshot_.language.lexicon(), *token,
                                               described_text(snapshot_, *token)));
      }
      if (token->trivia) say("The parser skips it.");
      if (grammar_.modes[token->mode].text == token->kind) {
        say("It is the mode's %text: a run that no rule matches.");
      }
      if (is_syntax_ && is_parsed &&
          snapshot_.parser->tree().roles({place_, place_ + 1}).front().as_name) {
        say("It is %soft, and the parser reads it as " +
            grammar_.tokens[*rule.special->soft_as].name + ".");
      }
    } else {
      say(line_and_column(offset_) +
          (offset_ == snapshot_.text.size() ? ": the end of input" : ": between tokens"));
    }
    if (grammar_.segment_word_kind) say("%segments cuts the text, so no token rules compete.");
    if (snapshot_.parser != nullptr && !is_parsed) {
      say("The start rule, " + grammar_.rules[grammar_.start_rule].name +
          ", has ended before it, and the parser reads no further.");
    }
  }

  void tell_rivals(const Rivalry& rivalry) {
    if (rivalry.rivals.empty()) return;
    const std::size_t count = std::min(rivalry.rivals.size(), kMostRivalsListed);
    std::vector<std::pair<std::string, std::string>> cells;
    std::size_t name_width = 0;
    std::size_t text_width = 0;
    const bool has_wrong_kind = instead_ && !could_stand(result_.token->kind);
    for (std::size_t i = 0; i < count; ++i) {
      const auto& [kind, fate, range, reason] = rivalry.rivals[i];
      const bool is_wanted = has_wrong_kind && kind && fate != Fate::kWins && could_stand(*kind);
      result_.token_rules.push_back({kind ? grammar_.tokens[*kind].name : "", fate, range,
                                     reason + (is_wanted ? ". The parser could take it" : "")});
      cells.emplace_back(kind ? token_label(grammar_.tokens[*kind]) : "a delimiter", quoted(range));
      name_width = std::max<std::size_t>(name_width, measure(cells.back().first).utf32);
      text_width = std::max<std::size_t>(text_width, measure(cells.back().second).utf32);
    }
    begin_section("Token rules");
    for (std::size_t i = 0; i < count; ++i) {
      say("  " + padded(cells[i].first, name_width) + padded(cells[i].second, text_width) +
          result_.token_rules[i].reason);
    }
    if (count < rivalry.rivals.size()) {
      say("  and " + std::to_string(rivalry.rivals.size() - count) + " more");
    }
  }

  static std::string padded(const std::string& cell, std::size_t width) {
    return cell + std::string(width + 2 - measure(cell).utf32, ' ');
  }

  void tell_modes(const Rivalry& rivalry) {
    result_.modes = rivalry.modes;
    begin_section("Modes");
    say_list("  ", rivalry.modes, " >");
    if (!rivalry.capture.empty()) say("  \\1 is " + in_quotes(rivalry.capture));
  }

  void tell_rules() {
    const std::uint32_t count = snapshot_.tokens.syntax_size();
    if (count == 0) return;
    std::vector<SyntaxNode> path = snapshot_.parser->tree().path_at(std::min(place_, count - 1));
    // Between tokens, a rule that starts with the next one has not begun.
    while (!is_syntax_ && path.size() > 1 && path.back().tokens.start >= place_) path.pop_back();
    if (path.empty()) return;
    begin_section("Rules being parsed");
    if (path.size() > kMostOpenRulesListed) {
      say("  " + std::to_string(path.size() - kMostOpenRulesListed) + " outer ones, and then");
      path.erase(path.begin(), path.end() - kMostOpenRulesListed);
    }
    for (const SyntaxNode& node : path) {
      Range range = visible_bytes_of(snapshot_.tokens, node.tokens);
      // The place may be in the layout that the rule starts with.
      range.start = std::min(range.start, offset_);
      result_.rules.push_back({grammar_.rules[node.rule].name, range});
    }
    // Those that start together share a line.
    const std::vector<Explanation::OpenRule>& rules = result_.rules;
    for (std::size_t i = 0; i < rules.size();) {
      const Offset start = rules[i].range.start;
      std::vector<std::string> names;
      while (i < rules.size() && rules[i].range.start == start) names.push_back(rules[i++].name);
      say_list("  " + line_and_column(start) + "  ", names, " >");
    }
  }

  std::optional<std::vector<std::string>> tell_kinds(std::string heading, const Kinds& kinds) {
    if (!kinds) return std::nullopt;
    std::vector<std::string> names;
    std::vector<std::string> labels;
    // Kinds of several modes can share a name.
    std::set<std::string_view> seen;
    for (const KindId kind : *kinds) {
      const TokenRule& rule = grammar_.tokens[kind];
      if (kind == kInvalidKind || !seen.insert(rule.name).second) continue;
      names.push_back(rule.name);
      labels.push_back(token_label(rule));
    }
    begin_section(std::move(heading));
    if (labels.empty()) labels.emplace_back("nothing");
    say_list("  ", labels, "");
    return names;
  }

  // Wrapped, with the later lines under the first item.
  void say_list(const std::string& opening, const std::vector<std::string>& items,
                std::string_view separator) {
    std::string line = opening + items.front();
    for (std::size_t i = 1; i < items.size(); ++i) {
      line += separator;
      if (line.size() + items[i].size() >= kExplanationWidth) {
        say(std::exchange(line, std::string(opening.size() - 1, ' ')));
      }
      line += " " + items[i];
    }
    say(std::move(line));
  }

  const Snapshot& snapshot_;
  const Grammar& grammar_;
  bool has_mark_;
  Offset offset_;
  // The syntax index of the token, or of the next one that the parser sees.
  std::uint32_t place_ = 0;
  bool is_syntax_ = false;
  Kinds instead_;
  Kinds next_;
  Explanation result_;
};

}  // namespace

Explanation explain_place(const Snapshot& snapshot, Offset offset) {
  return PlaceExplainer(snapshot, offset).explain();
}

}  // namespace inkling
