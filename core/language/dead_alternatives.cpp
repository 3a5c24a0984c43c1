#include "core/language/dead_alternatives.h"

#include <algorithm>
#include <compare>
#include <cstddef>
#include <iterator>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

#include "core/grammar/guards.h"
#include "core/language/alternative_graph.h"
#include "core/language/grammar_names.h"
#include "core/text/quote.h"
#include "core/tokenizer/lexicon.h"
#include "core/tokenizer/links/token_order.h"

namespace inkling {
namespace {

// In visits to nodes.
constexpr std::uint64_t kWorkPerAlternative = 50'000;
constexpr std::uint64_t kWorkPerGrammar = 10'000'000;
// What looking a visit up in a set costs, beside one that only compares a kind.
constexpr std::uint64_t kWorkPerLookup = 4;
constexpr int kDeepestProof = 300;

// A predicate of a .g4 file is code, so nothing is known of what its rule matches.
std::vector<bool> rules_with_predicates(const Grammar& grammar, const GrammarSources& sources,
                                        const AlternativeGraph& graph) {
  std::vector<bool> has_one(grammar.rules.size());
  if (sources.predicates.empty()) return has_one;
  std::map<std::pair<std::uint32_t, Offset>, RuleId> by_place;
  for (std::size_t index = 0; index < grammar.rules.size(); ++index) {
    const auto rule = static_cast<RuleId>(index);
    const Place place = grammar.rules[rule].place;
    by_place[{place.file, place.range.start}] = rule;
    has_one[rule] = graph.is_rewritten(rule);
  }
  for (const Place place : sources.predicates) {
    const auto next = by_place.upper_bound({place.file, place.range.start});
    if (next == by_place.begin()) continue;
    const auto& [start, rule] = *std::prev(next);
    if (start.first == place.file) has_one[rule] = true;
  }
  return has_one;
}

// Follows every way through the later alternative, with all the ways through the earlier ones that
// match the same symbols. A way through a guard counts only for the later one.
class CoverProver {
 public:
  using Branch = AlternativeGraph::Branch;
  using Choice = AlternativeGraph::Choice;

  struct Proof {
    std::vector<KindId> example;
    // The alternative that takes the example.
    Place taker;
  };

  CoverProver(const Grammar& grammar, const GrammarSources& sources)
      : grammar_(grammar),
        graph_(grammar),
        is_opaque_(rules_with_predicates(grammar, sources, graph_)) {}

  const std::vector<Choice>& choices() const { return graph_.choices(); }
  bool has_work_left() const { return work_ < kWorkPerGrammar; }

  // What is dead in one use of a rule with parameters, or in one copy, may live in another.
  bool can_judge(const Choice& choice) const {
    return !is_opaque_[choice.rule] && !grammar_.rules[choice.rule].is_instance &&
           !graph_.is_rewritten(choice.rule) &&
           !(choice.is_whole_rule && graph_.is_copied(choice.rule));
  }

  std::optional<Proof> prove_dead(const Choice& choice, std::size_t index) {
    limit_ = work_ + kWorkPerAlternative;
    end_ = choice.end;
    const Branch& later = choice.branches[index];
    Ways earlier;
    for (const Branch& branch : std::span(choice.branches).first(index)) {
      if (!branch.is_suffix || later.is_suffix) earlier.push_back({branch.start});
    }
    // Nearly every alternative is cleared by its shortest text.
    std::optional<std::vector<KindId>> example = shortest_text(later.start);
    if (!example || !accepts(earlier, *example)) return std::nullopt;
    const auto taker =
        std::ranges::find_if(earlier, [&](Way way) { return accepts({way}, *example); });
    forget_assumptions(0);
    if (taker == earlier.end() || !covers(earlier, {later.start}, 0)) return std::nullopt;
    return Proof{std::move(*example),
                 std::ranges::find(choice.branches, taker->node, &Branch::start)->place};
  }

 private:
  using Node = AlternativeGraph::Node;
  using NodeId = AlternativeGraph::NodeId;

  // A node, and the calls to return from, as an index into `calls_`.
  struct Way {
    NodeId node = 0;
    std::uint32_t calls = 0;

    std::strong_ordering operator<=>(const Way&) const = default;
  };
  using Ways = std::vector<Way>;
  using Assumptions = std::set<std::pair<Way, Ways>>;

  static constexpr std::uint32_t kEndOfChoice = UINT32_MAX;

  bool spend(std::uint64_t work) { return (work_ += work) < limit_; }
  bool is_at_end(Way way) const { return way.node == end_ && way.calls == 0; }

  Way enter(const Node& call, std::uint32_t calls) {
    const Way back = {call.next[0], calls};
    const auto [known, is_new] = call_ids_.try_emplace(back, calls_.size());
    if (is_new) calls_.push_back(back);
    work_ += kWorkPerLookup;
    return {graph_.entry_of(call.symbol->rule), known->second};
  }

  std::optional<KindId> example_kind(const Expr& token) {
    if (token.op == Expr::Op::kToken) {
      return token.kinds.empty() ? std::nullopt : std::optional(token.kinds.front());
    }
    for (const KindId kind : grammar_.modes.front().rules) {
      if (!spend(1 + token.kinds.size())) break;
      if (grammar_.tokens[kind].channel == Channel::kSyntax &&
          matches_kind(grammar_, token, kind)) {
        return kind;
      }
    }
    return std::nullopt;
  }

  std::optional<std::vector<KindId>> shortest_text(NodeId id) {
    if (graph_.node(id).shortest == AlternativeGraph::kNone) return std::nullopt;
    std::vector<KindId> kinds;
    std::vector<NodeId> returns;
    while (id != end_ || !returns.empty()) {
      if (!spend(1)) return std::nullopt;
      const Node& node = graph_.node(id);
      id = node.shortest_next;
      if (node.op == Node::Op::kToken) {
        const std::optional<KindId> kind = example_kind(*node.symbol);
        if (!kind) return std::nullopt;
        kinds.push_back(*kind);
      } else if (node.op == Node::Op::kCall) {
        returns.push_back(std::exchange(id, graph_.entry_of(node.symbol->rule)));
      } else if (node.op == Node::Op::kReturn) {
        id = returns.back();
        returns.pop_back();
      }
    }
    return kinds;
  }

  bool is_worth_entering(RuleId rule, std::uint32_t symbol) {
    if (is_opaque_[rule]) return false;
    if (graph_.node(graph_.entry_of(rule)).shortest == 0) return true;
    if (symbol == kEndOfChoice) return false;
    const auto [known, is_new] = starters_.try_emplace(symbol);
    if (is_new) known->second = graph_.rules_starting_with(symbol, work_);
    return known->second[rule];
  }

  // Where the ways are after the symbol. Out of work, it gives only some of them.
  Ways step(Ways pending, std::uint32_t symbol) {
    Ways after;
    std::set<Way> seen;
    while (!pending.empty() && spend(1)) {
      const Way way = pending.back();
      pending.pop_back();
      const Node& node = graph_.node(way.node);
      if (is_at_end(way)) {
        if (symbol == kEndOfChoice) return {way};
      } else if (node.op == Node::Op::kToken) {
        if (graph_.is_kind(symbol) &&
            matches_kind(grammar_, *node.symbol, static_cast<KindId>(symbol))) {
          after.push_back({node.next[0], way.calls});
        }
      } else if (node.op == Node::Op::kCall) {
        const RuleId rule = node.symbol->rule;
        if (symbol == graph_.symbol_of(rule)) after.push_back({node.next[0], way.calls});
        if (is_worth_entering(rule, symbol)) pending.push_back(enter(node, way.calls));
      } else if (node.op == Node::Op::kReturn) {
        pending.push_back(calls_[way.calls]);
      } else if (!node.is_guard && spend(kWorkPerLookup) && seen.insert(way).second) {
        for (const NodeId next : node.next) pending.push_back({next, way.calls});
      }
    }
    std::ranges::sort(after);
    after.erase(std::unique(after.begin(), after.end()), after.end());
    return after;
  }

  bool accepts(Ways ways, std::span<const KindId> kinds) {
    for (const KindId kind : kinds) ways = step(std::move(ways), kind);
    return !step(std::move(ways), kEndOfChoice).empty();
  }

  // Whether `earlier` match every text that `later` does. A question that comes up again inside
  // its own proof counts as answered, since a text that failed there would have a shorter one.
  bool covers(const Ways& earlier, Way later, int depth) {
    if (earlier.empty() || ++depth > kDeepestProof || !spend(earlier.size())) return false;
    if (is_at_end(later)) return accepts(earlier, {});
    const Node& node = graph_.node(later.node);
    if (node.op == Node::Op::kReturn) return covers(earlier, calls_[later.calls], depth);
    if (node.op == Node::Op::kFork) {
      const auto [assumption, is_new] = assumptions_.emplace(later, earlier);
      if (!is_new) return true;
      assumed_in_order_.push_back(assumption);
      work_ += kWorkPerLookup;
      return std::ranges::all_of(
          node.next, [&](NodeId next) { return covers(earlier, {next, later.calls}, depth); });
    }
    const auto covers_after = [&](std::uint32_t symbol) {
      return covers(step(earlier, symbol), {node.next[0], later.calls}, depth);
    };
    if (node.op == Node::Op::kToken) {
      work_ += grammar_.tokens.size() / 16;
      return std::ranges::all_of(kinds_matched_by(*node.symbol, grammar_), [&](KindId kind) {
        return !matches_kind(grammar_, *node.symbol, kind) || covers_after(kind);
      });
    }
    // The earlier ones may call the same rule. If that proves nothing, it is spelled out.
    const std::size_t assumed = assumed_in_order_.size();
    if (covers_after(graph_.symbol_of(node.symbol->rule))) return true;
    forget_assumptions(assumed);
    return !is_opaque_[node.symbol->rule] && covers(earlier, enter(node, later.calls), depth);
  }

  void forget_assumptions(std::size_t kept) {
    for (; assumed_in_order_.size() > kept; assumed_in_order_.pop_back()) {
      assumptions_.erase(assumed_in_order_.back());
    }
  }

  const Grammar& grammar_;
  AlternativeGraph graph_;
  std::vector<bool> is_opaque_;
  // By symbol, as `rules_starting_with` gives them.
  std::map<std::uint32_t, std::vector<bool>> starters_;
  // Where each call returns to. The first stands for no call.
  std::vector<Way> calls_ = {{}};
  std::map<Way, std::uint32_t> call_ids_;
  Assumptions assumptions_;
  std::vector<Assumptions::iterator> assumed_in_order_;
  NodeId end_ = 0;
  std::uint64_t work_ = 0;
  std::uint64_t limit_ = 0;
};

// By kind, a shortest text that the tokenizer gives that kind to, or else the kind's name.
std::vector<std::string> sample_texts(const Lexicon& lexicon) {
  constexpr std::string_view kByPreference =
      "xabcdefghijklmnopqrstuvwyz1023456789XABCDEFGHIJKLMNOPQRSTUVWYZ_\"'!#$%&()*+,-./"
      ":;<=>?@[]^`{|}"
      "~\\";
  const Grammar& grammar = lexicon.grammar();
  const Automaton& automaton = lexicon.automaton();
  std::vector<std::string> texts(grammar.tokens.size());
  std::vector<bool> is_seen(automaton.states.size());
  std::vector<std::pair<StateId, std::string>> queue;
  const auto reach = [&](StateId state, const std::string& text, std::string_view added) {
    if (state <= kUnbuiltState || is_seen[state] || text.size() > kLongestQuotation) return;
    is_seen[state] = true;
    queue.emplace_back(state, text + std::string(added));
  };
  for (ContestId mode = 0; mode < grammar.modes.size() && !grammar.segment_word_kind; ++mode) {
    reach(automaton.start(mode, Previous::kOther), "", "");
  }
  for (std::size_t head = 0; head < queue.size();) {
    const auto [id, text] = std::move(queue[head++]);
    if (const DfaState& state = automaton.states[id]; state.matches_here()) {
      const ContenderId winner = automaton.contender_at(state.contest, state.verdict.rank);
      if (winner < texts.size() && texts[winner].empty()) texts[winner] = text;
    }
    for (const char& character : kByPreference) {
      reach(automaton.next(id, automaton.alphabet.letter_of(character)), text, {&character, 1});
    }
  }
  for (std::size_t kind = 0; kind < texts.size(); ++kind) {
    const TokenRule& rule = grammar.tokens[kind];
    if (texts[kind].empty() || rule.enclosure) texts[kind] = rule.name;
    if (rule.special) texts[kind] = rule.special->text;
  }
  return texts;
}

// In quotes, with each run of blanks as one space.
std::string quoted_alternative(std::string_view source) {
  std::string line;
  for (const char byte : source.substr(0, 16 * kLongestQuotation)) {
    const bool is_blank = static_cast<unsigned char>(byte) <= ' ';
    if (!is_blank || !line.ends_with(' ')) line += is_blank ? ' ' : byte;
  }
  return line.empty() ? "the empty one" : in_quotes(line);
}

std::string quoted_example(std::span<const KindId> kinds, const std::vector<std::string>& texts) {
  std::string example;
  for (const KindId kind : kinds) {
    if (kind != kEndOfInputKind) example.append(example.empty() ? "" : " ").append(texts[kind]);
  }
  return example.empty() ? "the empty text" : in_quotes(example);
}

}  // namespace

void warn_of_dead_alternatives(LoadResult& loaded,
                               const std::function<bool(std::uint32_t file)>& is_wanted) {
  if (!loaded.language) return;
  const Grammar& grammar = loaded.language->grammar();
  std::vector<bool> is_file_wanted(loaded.sources.files.size());
  for (std::uint32_t file = 0; file < is_file_wanted.size(); ++file) {
    is_file_wanted[file] = is_wanted(file);
  }
  const auto is_rule_wanted = [&](const SyntaxRule& rule) {
    return is_file_wanted[rule.place.file];
  };
  if (std::ranges::none_of(grammar.rules, is_rule_wanted)) return;

  std::vector<GrammarProblem>& problems = loaded.sources.problems;
  CoverProver prover(grammar, loaded.sources);
  std::vector<std::string> texts;
  for (const CoverProver::Choice& choice : prover.choices()) {
    if (!is_rule_wanted(grammar.rules[choice.rule]) || !prover.can_judge(choice)) continue;
    for (std::size_t index = 1; index < choice.branches.size(); ++index) {
      if (!prover.has_work_left() || problems.size() >= kMaxGrammarProblems) break;
      const std::optional<CoverProver::Proof> proof = prover.prove_dead(choice, index);
      if (!proof) continue;
      if (texts.empty()) texts = sample_texts(loaded.language->lexicon());
      problems.push_back({.severity = Severity::kWarning,
                          .place = choice.branches[index].place,
                          .message = "this alternative is never chosen: earlier ones match all "
                                     "that it does. For example, " +
                                     quoted_example(proof->example, texts) + " goes to " +
                                     quoted_alternative(text_at(loaded.sources, proof->taker))});
    }
  }
  std::ranges::sort(problems, {}, [](const GrammarProblem& problem) {
    return std::tie(problem.place.file, problem.place.range.start, problem.message);
  });
}

}  // namespace inkling
