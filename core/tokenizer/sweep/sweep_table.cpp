#include "core/tokenizer/sweep/sweep_table.h"

#include <algorithm>
#include <unordered_map>

#include "core/tokenizer/lexicon.h"

namespace inkling {
namespace {

// Vector compares are signed.
constexpr std::size_t kMaxSweepStates = INT16_MAX;
constexpr std::size_t kMaxSweepCells = 2'000'000;
constexpr std::size_t kMaxEndingsByByte = 512;
// Contexts past the first of each mode only improve guesses, so they get a share of the table.
constexpr std::size_t kMaxStatesInExtraContexts = 8000;
// A context also has an index over all the automaton's states. This many entries cost as one state.
constexpr std::size_t kIndexEntriesPerState = 16;
constexpr std::size_t kMaxIndexEntriesInSituations = 8'000'000;

}  // namespace

// Builds the table breadth first. Past its budget, it bails.
class SweepFolder {
 public:
  SweepFolder(const Lexicon& lexicon, SweepTable& table)
      : lexicon_(lexicon),
        grammar_(lexicon.grammar()),
        automaton_(lexicon.automaton()),
        situations_(lexicon.situations()),
        table_(table),
        mode_sizes_(grammar_.modes.size()),
        pairs_of_mode_(grammar_.modes.size()),
        contexts_of_mode_(grammar_.modes.size()) {}

  void fold() {
    assign_bytes();
    for (const DfaState& state : automaton_.states) {
      if (state.contest < mode_sizes_.size()) ++mode_sizes_[state.contest];
    }
    table_.contexts_.resize(grammar_.modes.size());
    sources_.push_back({.is_boundary = true});
    rows_.assign(row_size(), kLost);
    endings_.emplace_back();
    context_for(admit({}), {});
    for (std::size_t state = 1; state < sources_.size(); ++state) fill_row(sources_[state]);
    write_table();
  }

 private:
  using Table = SweepTable;
  using State = Table::State;
  using Ending = Table::Ending;

  // A boundary that stands for any state past the budget. Its tokens bail, and so does the one
  // before it, as it may have been cut short.
  static constexpr State kLost = 0;
  static constexpr std::size_t kLostContext = SIZE_MAX;

  enum class Role : std::uint8_t {
    kStart,    // Before a token.
    kText,     // In %text.
    kJunk,     // In a token that will bail.
    kInToken,  // In a state of the automaton.
  };
  struct Source {
    std::size_t context = 0;
    Role role = Role::kJunk;
    Previous previous = Previous::kOther;
    StateId state = kDeadState;
    bool is_boundary = false;
  };
  struct Outcome {
    Ending ending;
    // Where the table goes on.
    std::size_t context = 0;
  };
  struct Context {
    ModePair modes;
    Situation situation;
    // By `index_of`.
    std::vector<State> states;
    std::unordered_map<ContenderId, Outcome> outcomes;
  };

  // The letters, then the two special bytes.
  std::size_t row_size() const { return letters_ + 2; }

  void assign_bytes() {
    const Alphabet& alphabet = automaton_.alphabet;
    std::size_t next_byte = Table::kFirstNonAscii;
    for (std::size_t letter = 0; letter < alphabet.size(); ++letter) {
      const char32_t example = alphabet.example_of(static_cast<Letter>(letter));
      const std::size_t byte = example < Table::kFirstNonAscii ? example : next_byte++;
      table_.bytes_.push_back(
          static_cast<unsigned char>(std::min<std::size_t>(byte, Table::kBailByte)));
      if (byte < Table::kBailByte) ++letters_;
    }
  }

  // The pair itself or, past the budget, the first with the same mode.
  ModePair admit(ModePair modes) {
    std::vector<ModePair>& known = pairs_of_mode_[modes.mode];
    if (std::ranges::count(known, modes) > 0) return modes;
    if (!known.empty()) {
      const std::size_t cost =
          mode_sizes_[modes.mode] + automaton_.states.size() / kIndexEntriesPerState;
      if (extra_states_ + cost > kMaxStatesInExtraContexts) return known.front();
      extra_states_ += cost;
    }
    return known.emplace_back(modes);
  }

  ModePair modes_after(ModePair modes, std::span<const ModeChange> changes) {
    for (const ModeChange change : changes) {
      if (change.op == ModeChange::Op::kPush) {
        modes = admit(modes.pushing(change.mode));
      } else if (change.op == ModeChange::Op::kSet) {
        modes = admit({change.mode, modes.under == modes.mode ? change.mode : modes.under});
      } else if (modes.under != modes.mode) {
        modes = pairs_of_mode_[modes.under].front();
      }
    }
    return modes;
  }

  std::size_t context_for(ModePair modes, Situation situation) {
    std::vector<std::size_t>& known = contexts_of_mode_[modes.mode];
    const auto found = std::ranges::find_if(known, [&](std::size_t id) {
      return contexts_[id].modes == modes && contexts_[id].situation == situation;
    });
    if (found != known.end()) return *found;
    const std::size_t entries =
        index_of({.role = Role::kInToken, .state = static_cast<StateId>(automaton_.states.size())});
    if (situation != Situation{}) {
      index_entries_in_situations_ += entries;
      if (index_entries_in_situations_ > kMaxIndexEntriesInSituations) return kLostContext;
    }
    const std::size_t id = contexts_.size();
    known.push_back(id);
    contexts_.push_back({modes, situation, std::vector<State>(entries)});
    Table::Context& entry =
        table_.contexts_[modes.mode].emplace_back(Table::Context{modes.under, situation});
    for (std::size_t previous = 0; previous < kPreviousCount; ++previous) {
      entry.starts[previous] = state_for({id, Role::kStart, static_cast<Previous>(previous)});
    }
    return id;
  }

  static std::size_t index_of(const Source& source) {
    const std::size_t within_role =
        source.role == Role::kInToken ? source.state : static_cast<std::size_t>(source.previous);
    return 2 * (static_cast<std::size_t>(source.role) * kPreviousCount + within_role) +
           (source.is_boundary ? 1 : 0);
  }

  State state_for(Source source) {
    if (source.context == kLostContext) return kLost;
    if (!automaton_.nfa.sees_lines) source.previous = Previous::kOther;
    State& state = contexts_[source.context].states[index_of(source)];
    if (state == kLost &&
        sources_.size() < std::min(kMaxSweepStates, kMaxSweepCells / row_size())) {
      state = static_cast<State>(sources_.size());
      sources_.push_back(source);
    }
    return state;
  }

  void fill_row(Source from) {
    letter_endings_.clear();
    for (std::size_t letter = 0; letter < letters_; ++letter) {
      rows_.push_back(state_for(move(from, static_cast<Letter>(letter))));
    }
    rows_.push_back(state_for({from.context, Role::kJunk}));
    from.is_boundary = false;
    rows_.push_back(state_for(from));
    const bool is_cut_short = std::ranges::count(std::span(rows_).last(row_size()), kLost) > 0;
    endings_.push_back(is_cut_short ? Ending() : merged_ending());
  }

  // It also notes what ends, if the move is to a boundary.
  Source move(const Source& from, Letter letter) {
    if (from.role == Role::kInToken) return move_in_token(from, letter);
    Source next = first_move(from.context, from.previous, letter);
    if (from.role == Role::kStart || (from.role == Role::kText && next.role == Role::kText)) {
      return next;
    }
    const std::optional<KindId> text = grammar_.modes[contexts_[from.context].modes.mode].text;
    letter_endings_.emplace_back(
        letter, from.role == Role::kText ? outcome_of(from.context, *text).ending : Ending());
    next.is_boundary = true;
    return next;
  }

  Source first_move(std::size_t context, Previous previous, Letter letter) {
    if (context == kLostContext) return {context};
    const ModeId mode = contexts_[context].modes.mode;
    const StateId start =
        automaton_.start(lexicon_.contest_of(mode, contexts_[context].situation), previous);
    const StateId next = automaton_.next(start, letter);
    const DfaState& before = automaton_.states[start];
    const DfaState& after = automaton_.states[next];
    const bool is_plain = !before.verdict.exists() && !before.is_uncertain &&
                          next != kUnbuiltState && !after.is_uncertain && after.verdict.back == 0;
    const Role role = !is_plain                   ? Role::kJunk
                      : next != kDeadState        ? Role::kInToken
                      : grammar_.modes[mode].text ? Role::kText
                                                  : Role::kJunk;
    // Whatever ends a run of text will have the run as its last token.
    if (role == Role::kText) context = outcome_of(context, *grammar_.modes[mode].text).context;
    return {context, role, previous_of(automaton_.alphabet.example_of(letter)), next};
  }

  Source move_in_token(const Source& from, Letter letter) {
    const DfaState& state = automaton_.states[from.state];
    const StateId next_id = automaton_.next(from.state, letter);
    const DfaState& next = automaton_.states[next_id];
    if (next_id == kUnbuiltState || next.is_uncertain) {
      return {outcome_of(from.context, next).context, Role::kJunk, next.previous};
    }
    if (next.blame != kNoContender || next.matches_here()) {
      return {from.context, Role::kInToken, next.previous, next_id};
    }

    const bool lookahead_wins =
        next.verdict.back == 1 && (!state.matches_here() || next.verdict.wins_tie(state.verdict));
    const auto [ending, context] = lookahead_wins         ? outcome_of(from.context, next)
                                   : state.matches_here() ? outcome_of(from.context, state)
                                                          : Outcome{{}, from.context};
    Source first = first_move(context, state.previous, letter);
    // Noise that runs into noise need not be told apart.
    const bool is_noise = ending == Ending(Table::Care::kNone);
    first.is_boundary = !is_noise || first.role != Role::kInToken ||
                        !lexicon_.is_finished_noise(automaton_.states[first.state]);
    if (first.is_boundary) letter_endings_.emplace_back(letter, ending);
    return first;
  }

  Outcome outcome_of(std::size_t context, const DfaState& state) {
    if (!state.verdict.exists()) return {{}, context};
    return outcome_of(context, automaton_.contender_at(state.contest, state.verdict.rank));
  }

  Outcome outcome_of(std::size_t context, ContenderId winner) {
    if (lexicon_.is_noise(winner)) return {Ending(Table::Care::kNone), context};
    if (const auto found = contexts_[context].outcomes.find(winner);
        found != contexts_[context].outcomes.end()) {
      return found->second;
    }
    const Outcome outcome = find_outcome(context, static_cast<KindId>(winner));
    return contexts_[context].outcomes[winner] = outcome;
  }

  Outcome find_outcome(std::size_t context, KindId kind) {
    const TokenRule& rule = grammar_.tokens[kind];
    const Token token = lexicon_.token_of(kind, contexts_[context].modes.mode);
    const ModePair modes = modes_after(contexts_[context].modes, rule.mode_changes);
    const Situation before = contexts_[context].situation;
    const Situation after = token.trivia ? before : situations_.after(kind, before);
    const Situations::Effect effect =
        token.trivia ? Situations::Effect{} : situations_.effect_of(kind);
    // Where the guess is wrong, the sweep must be able to go on in the true situation.
    for (std::uint16_t inside = 1; effect.closes != 0 && inside < situations_.inside_count();
         ++inside) {
      context_for(modes, {after.after, inside});
    }
    Outcome outcome{{}, context_for(modes, after)};
    if (needs_matcher(kind) || table_.switches_.size() > UINT16_MAX) return outcome;

    outcome.ending = Ending(Table::Care::kNone);
    if (!rule.mode_changes.empty() || effect.is_bracket()) {
      outcome.ending = Ending(Table::Care::kSwitches, table_.switches_.size());
      table_.switches_.push_back({rule.mode_changes,
                                  effect.is_bracket() ? std::optional(kind) : std::nullopt,
                                  modes.mode, after.inside});
    }
    if (rule.channel != Channel::kDropped || !token.is_valid()) {
      outcome.ending = outcome.ending.giving(token);
    }
    return outcome;
  }

  bool needs_matcher(KindId kind) const {
    const TokenRule& rule = grammar_.tokens[kind];
    if (rule.enclosure || rule.channel == Channel::kMore) return true;
    // Only its text tells whether it is the last token, as a NEWLINE.
    if (rule.line_end_use == LineEndUse::kEnds && situations_.matter()) return true;
    return rule.mode_changes.size() > Table::kMaxModeChanges ||
           (!rule.mode_changes.empty() &&
            (automaton_.nfa.rules[kind].has_capture || !rule.error.empty()));
  }

  // One ending for the row, or a table of them if a lookahead decides.
  Ending merged_ending() {
    if (letter_endings_.empty()) return {};
    const Ending first = letter_endings_.front().second;
    if (std::ranges::all_of(letter_endings_,
                            [&](const auto& one) { return one.second == first; })) {
      return first;
    }
    if (table_.endings_by_byte_.size() == kMaxEndingsByByte) return {};
    std::vector<Ending> by_column(row_size());
    for (const auto& [letter, ending] : letter_endings_) by_column[letter] = ending;
    auto& by_byte = table_.endings_by_byte_.emplace_back();
    for (std::size_t byte = 0; byte < by_byte.size(); ++byte)
      by_byte[byte] = by_column[column_of(byte)];
    return Ending(Table::Care::kDependsOnNextByte, table_.endings_by_byte_.size() - 1);
  }

  std::size_t column_of(std::size_t byte) const {
    if (byte < Table::kFirstNonAscii)
      return automaton_.alphabet.letter_of(static_cast<char32_t>(byte));
    if (byte == Table::kContinuationByte) return letters_ + 1;
    const auto letter = std::ranges::find(table_.bytes_, byte) - table_.bytes_.begin();
    return std::min<std::size_t>(letter, letters_);
  }

  // Boundaries are numbered first. A column for each letter keeps the lookup of a byte out of the
  // chain of dependent loads.
  void write_table() {
    const std::size_t count = sources_.size();
    table_.boundary_count_ =
        static_cast<State>(std::ranges::count(sources_, true, &Source::is_boundary));
    std::vector<State> numbers;
    numbers.reserve(count);
    std::array<State, 2> next = {table_.boundary_count_, 0};
    for (const Source& source : sources_) numbers.push_back(next[source.is_boundary ? 1 : 0]++);

    table_.cells_.resize(row_size() * count);
    table_.endings_.resize(count);
    for (std::size_t state = 0; state < count; ++state) {
      table_.endings_[numbers[state]] = endings_[state];
      for (std::size_t column = 0; column < row_size(); ++column) {
        table_.cells_[column * count + numbers[state]] =
            numbers[rows_[state * row_size() + column]];
      }
    }
    for (std::size_t byte = 0; byte < table_.columns_.size(); ++byte) {
      table_.columns_[byte] = table_.cells_.data() + column_of(byte) * count;
    }
    for (std::vector<Table::Context>& contexts : table_.contexts_) {
      for (Table::Context& context : contexts) {
        for (State& start : context.starts) start = numbers[start];
      }
    }
  }

  const Lexicon& lexicon_;
  const Grammar& grammar_;
  const Automaton& automaton_;
  const Situations& situations_;
  Table& table_;
  // The letters that have a byte. They are the alphabet's first.
  std::size_t letters_ = 0;
  std::vector<std::size_t> mode_sizes_;
  std::size_t extra_states_ = 0;
  std::size_t index_entries_in_situations_ = 0;
  std::vector<std::vector<ModePair>> pairs_of_mode_;
  std::vector<Context> contexts_;
  std::vector<std::vector<std::size_t>> contexts_of_mode_;

  // By state, in the order that they were found.
  std::vector<Source> sources_;
  std::vector<State> rows_;
  std::vector<Ending> endings_;
  // For the row being filled.
  std::vector<std::pair<Letter, Ending>> letter_endings_;
};

SweepTable::SweepTable(const Lexicon& lexicon) : modes_(lexicon.grammar().modes) {
  SweepFolder(lexicon, *this).fold();
}

// What lies under the mode only improves guesses, so any context of the same situation will do.
SweepTable::State SweepTable::start(ModePair modes, Situation situation, Previous previous) const {
  State state = 0;
  for (const Context& context : contexts_[modes.mode]) {
    if (context.situation != situation) continue;
    const State own = context.starts[static_cast<std::size_t>(previous)];
    if (context.under == modes.under) return own;
    if (state == 0) state = own;
  }
  return state;
}

}  // namespace inkling
