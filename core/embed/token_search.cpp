#include "core/embed/token_search.h"

#include <algorithm>
#include <functional>
#include <utility>

#include "core/analysis/token_lookup.h"
#include "core/parser/parser.h"
#include "core/parser/tree/region_walk.h"

namespace inkling {
namespace {

constexpr Offset kLongestLabel = 256;
constexpr std::uint32_t kTokensPerSearchStep = 256;
constexpr MarkSet kSpeakingOfOthers = {MarkId::kLanguage, MarkId::kMargin};

// A token under `[embed]`, by its syntax index, with the tokens that speak of it.
struct MarkedToken {
  std::uint32_t token = 0;
  EmbeddingId embedding = 0;
  SyntaxRange label;
  SyntaxRange margin;
};

// In each node, an `[embed]` takes the last `[language]` before it, or else the first after it. So
// it does with `[margin]`.
class MarkListener {
 public:
  MarkListener(const Snapshot& snapshot, std::uint32_t first)
      : grammar_(snapshot.language.grammar()) {
    walk_ = std::make_unique<RegionWalk<MarkListener>>(snapshot.parser->tree(), first, *this);
  }
  MarkListener(const MarkListener&) = delete;
  MarkListener& operator=(const MarkListener&) = delete;

  // False once the walk has passed that token.
  bool step_towards(std::uint32_t end) {
    if (walk_->is_done() || walk_->position() > end) return false;
    walk_->play_span();
    return true;
  }

  void enter(RegionId id, std::uint32_t next_token) {
    const Region& region = grammar_.regions[id];
    if (!region.marks.has_any(kEmbeddingMarks)) return;
    open_.push_back({next_token, current_node()});
    if (region.embedding) embeds_.emplace_back(*region.embedding, open_.back().node);
  }

  void leave(RegionId id, std::uint32_t next_token) {
    const Region& region = grammar_.regions[id];
    if (!region.marks.has_any(kEmbeddingMarks)) return;
    const auto [start, node] = open_.back();
    open_.pop_back();
    if (region.embedding) embeds_.pop_back();
    const auto give = [&, node = node, tokens = SyntaxRange{start, next_token}](auto field) {
      if ((node->latest.*field).empty()) {
        for (const std::size_t earlier : node->embedded) found[earlier].*field = tokens;
      }
      node->latest.*field = tokens;
    };
    if (start == next_token) return;
    if (region.marks.has(MarkId::kLanguage)) give(&MarkedToken::label);
    if (region.marks.has(MarkId::kMargin)) give(&MarkedToken::margin);
  }

  void token(std::uint32_t token, const SyntaxState& /*match*/, bool /*as_name*/) {
    if (embeds_.empty()) return;
    const auto& [embedding, node] = embeds_.back();
    node->embedded.push_back(found.size());
    found.push_back({token, embedding, node->latest.label, node->latest.margin});
  }
  void missing(std::uint32_t /*next_token*/, const SyntaxState& /*match*/) {}
  void skipped(SyntaxRange /*tokens*/) {}

  std::vector<MarkedToken> found;

 private:
  struct Node {
    std::uint32_t start = 0;
    MarkedToken latest;
    // Indexes into `found`.
    std::vector<std::size_t> embedded;
  };
  struct OpenRegion {
    std::uint32_t start = 0;
    std::shared_ptr<Node> node;
  };

  std::shared_ptr<Node> current_node() {
    // It was open before the walk began, so nothing in it speaks of a token that is searched.
    if (!walk_ || walk_->open_nodes().empty()) return std::make_shared<Node>();
    const std::vector<OpenNode>& open = walk_->open_nodes();
    nodes_.resize(open.size());
    if (!nodes_.back() || nodes_.back()->start != open.back().start) {
      nodes_.back() = std::make_shared<Node>(Node{open.back().start});
    }
    return nodes_.back();
  }

  const Grammar& grammar_;
  std::vector<OpenRegion> open_;
  std::vector<std::pair<EmbeddingId, std::shared_ptr<Node>>> embeds_;
  // By depth.
  std::vector<std::shared_ptr<Node>> nodes_;
  std::unique_ptr<RegionWalk<MarkListener>> walk_;
};

class TokenSearch {
 public:
  TokenSearch(const Snapshot& snapshot, Range changed)
      : snapshot_(snapshot), grammar_(snapshot.language.grammar()), result_{changed} {
    const TokenStore& tokens = snapshot.tokens;
    next_ = changed.start == 0 ? 0 : tokens.index_after(changed.start - 1);
    end_ = std::min(tokens.index_after(changed.end) + 1, tokens.size());
    if (end_ > next_ && tokens.at(end_ - 1).start > changed.end) --end_;
    syntax_ = {tokens.syntax_index(next_), tokens.syntax_index(end_)};
    if (snapshot.parser != nullptr && grammar_.names.marks.has(MarkId::kEmbed)) {
      if (grammar_.names.marks.has_any(kSpeakingOfOthers)) widen_to_marked_nodes();
      marks_.emplace(snapshot, syntax_.start - std::min(syntax_.start, 1U));
    }
    if (next_ == end_) return;
    result_.range = {std::min(changed.start, tokens.at(next_).start),
                     std::max(changed.end, tokens.at(end_ - 1).end)};
  }

  std::optional<EmbeddingTokens> advance(Deadline deadline) {
    while (marks_ && marks_->step_towards(syntax_.end)) {
      if (deadline.has_passed()) return std::nullopt;
    }
    std::vector<Token> tokens;
    while (next_ < end_) {
      tokens.clear();
      snapshot_.tokens.read(next_, std::min(end_, next_ + kTokensPerSearchStep), tokens);
      next_ += kTokensPerSearchStep;
      for (const Token& token : tokens) take(token);
      if (next_ < end_ && deadline.has_passed()) return std::nullopt;
    }
    return std::move(result_);
  }

 private:
  void widen_to_marked_nodes() {
    const TokenStore& tokens = snapshot_.tokens;
    if (tokens.syntax_size() == 0) return;
    const std::uint32_t before = syntax_.start - std::min(syntax_.start, 1U);
    for (const std::uint32_t edge : {before, std::min(syntax_.end, tokens.syntax_size() - 1)}) {
      const std::vector<SyntaxNode> path = snapshot_.parser->tree().path_at(edge);
      const auto node = std::ranges::find_if(path, [&](const SyntaxNode& outer) {
        return grammar_.rules[outer.rule].speaks_of_embeddings;
      });
      if (node == path.end()) continue;
      syntax_ = {std::min(syntax_.start, node->tokens.start),
                 std::max(syntax_.end, node->tokens.end)};
      next_ = std::min(next_, tokens.index_of_syntax(node->tokens.start));
      end_ = std::max(end_, tokens.index_of_syntax(node->tokens.end - 1) + 1);
    }
  }

  std::string text_of(SyntaxRange tokens) const {
    if (tokens.empty()) return {};
    const Range bytes = visible_bytes_of(snapshot_.tokens, tokens);
    return bytes.size() > kLongestLabel ? "" : snapshot_.text.slice(bytes);
  }

  const MarkedToken* mark_on(std::uint32_t token) {
    if (!marks_) return nullptr;
    const std::vector<MarkedToken>& all = marks_->found;
    while (next_mark_ < all.size() && all[next_mark_].token < token) ++next_mark_;
    return next_mark_ < all.size() && all[next_mark_].token == token ? &all[next_mark_] : nullptr;
  }

  void take(const Token& token) {
    const TokenRule& rule = grammar_.tokens[token.kind];
    const MarkedToken* marked = token.trivia ? nullptr : mark_on(syntax_.start++);
    if (marked == nullptr && !rule.embedding) return;
    if (rule.special || is_layout_kind(token.kind) || !token.is_valid() || token.range().empty()) {
      return;
    }
    EmbeddingToken found{.range = token.range(), .wrapping = find_wrapping(snapshot_, token)};
    if (marked != nullptr) {
      constexpr std::string_view kAroundLabel = " \t\r\n\"'`";
      found.embedding = marked->embedding;
      found.label = text_of(marked->label);
      found.label.erase(found.label.find_last_not_of(kAroundLabel) + 1);
      found.label.erase(0, found.label.find_first_not_of(kAroundLabel));
      found.wrapping.margin = text_of(marked->margin);
      found.wrapping.margin.erase(0, found.wrapping.margin.find_last_of("\r\n") + 1);
    } else {
      found.embedding = *rule.embedding;
    }
    result_.tokens.push_back(std::move(found));
  }

  const Snapshot snapshot_;
  const Grammar& grammar_;
  EmbeddingTokens result_;
  // The tokens that are left, by index and by syntax index.
  std::uint32_t next_ = 0;
  std::uint32_t end_ = 0;
  SyntaxRange syntax_;
  std::optional<MarkListener> marks_;
  std::size_t next_mark_ = 0;
};

}  // namespace

Sliced<EmbeddingTokens> find_embedding_tokens(const Snapshot& snapshot, Range changed) {
  return std::bind_front(&TokenSearch::advance, std::make_shared<TokenSearch>(snapshot, changed));
}

}  // namespace inkling
