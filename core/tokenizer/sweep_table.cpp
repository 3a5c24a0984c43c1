#include "core/tokenizer/sweep_table.h"

#include <algorithm>
#include <optional>
#include <unordered_map>

#include "core/tokenizer/lexicon.h"

namespace inkling {
namespace {

constexpr std::size_t kMaxSweepStates = UINT16_MAX;
constexpr std::size_t kMaxSweepCells = 2'000'000;
constexpr std::size_t kMaxEvents = UINT16_MAX >> SweepTable::kFlagBits;
// Contexts past the first of each mode only improve guesses, so they get a share of the table.
constexpr std::size_t kMaxStatesInExtraContexts = 8000;

}  // namespace

// Builds the table breadth first. Past its budget, moves bail.
class SweepFolder {
 public:
  SweepFolder(const Lexicon& lexicon, SweepTable& table)
      : lexicon_(lexicon),
        grammar_(lexicon.grammar()),
        automaton_(lexicon.automaton()),
        table_(table),
        mode_sizes_(grammar_.modes.size()),
        contexts_of_mode_(grammar_.modes.size()) {}

  void fold() {
    assign_bytes();
    for (const DfaState& state : automaton_.states) {
      if (state.contest < mode_sizes_.size()) ++mode_sizes_[state.contest];
    }
    table_.contexts_.resize(grammar_.modes.size());
    table_.endings_.resize(2);  // For kBail and kSeam.
    table_.tokens_.resize(2);
    sources_.push_back({});
    context_for({});
    rows_.assign(letters_, cell(Table::kBail, kLost));
    for (std::size_t state = 1; state < sources_.size(); ++state) fill_row(sources_[state]);
    write_columns();
  }

 private:
  using Table = SweepTable;
  using State = Table::State;
  using Event = Table::Event;
  using Cell = Table::Cell;

  // It bails at every character.
  static constexpr State kLost = 0;

  struct Context {
    ModePair modes;
    // By the automaton's state; then a start and a %text state for each `Previous`.
    std::vector<State> states;
    std::unordered_map<ContenderId, std::pair<Event, std::size_t>> endings;
  };
  enum class Role : std::uint8_t { kStart, kText, kInToken };
  struct Source {
    std::size_t context = 0;
    Role role = Role::kInToken;
    Previous previous = Previous::kOther;
    StateId state = kDeadState;
  };

  static Cell cell(Event event, State state) { return (Cell{event} << 16) | state; }

  void assign_bytes() {
    const Alphabet& alphabet = automaton_.alphabet;
    std::size_t next_byte = 0x80;
    for (Letter letter = 0; letter < alphabet.size(); ++letter) {
      const char32_t example = alphabet.example_of(letter);
      const std::size_t byte = example < 0x80 ? example : next_byte++;
      table_.bytes_.push_back(
          static_cast<unsigned char>(std::min<std::size_t>(byte, Table::kBailByte)));
      if (byte < Table::kBailByte) ++letters_;
    }
  }

  std::size_t context_for(ModePair modes) {
    std::vector<std::size_t>& known = contexts_of_mode_[modes.mode];
    const auto found =
        std::ranges::find_if(known, [&](std::size_t id) { return contexts_[id].modes == modes; });
    if (found != known.end()) return *found;
    if (!known.empty()) {
      const std::size_t cost = mode_sizes_[modes.mode] + automaton_.states.size() / 16;
      if (extra_states_ + cost > kMaxStatesInExtraContexts) return known.front();
      extra_states_ += cost;
    }
    const std::size_t id = contexts_.size();
    known.push_back(id);
    contexts_.push_back({modes, std::vector<State>(automaton_.states.size() + 2 * kPreviousCount)});
    Table::Context& entry = table_.contexts_[modes.mode].emplace_back(Table::Context{modes.under});
    for (std::size_t previous = 0; previous < kPreviousCount; ++previous) {
      entry.starts[previous] = state_for({id, Role::kStart, static_cast<Previous>(previous)});
    }
    return id;
  }

  std::size_t context_after(std::size_t context, std::span<const ModeChange> changes) {
    for (const ModeChange change : changes) {
      const ModePair modes = contexts_[context].modes;
      if (change.op == ModeChange::Op::kPush) {
        context = context_for(modes.pushing(change.mode));
      } else if (change.op == ModeChange::Op::kSet) {
        context = context_for({change.mode, modes.under == modes.mode ? change.mode : modes.under});
      } else if (modes.under != modes.mode) {
        context = contexts_of_mode_[modes.under].front();
      }
    }
    return context;
  }

  State state_for(Source source) {
    if (!automaton_.nfa.sees_lines) source.previous = Previous::kOther;
    const std::size_t index = source.role == Role::kInToken
                                  ? source.state
                                  : automaton_.states.size() +
                                        static_cast<std::size_t>(source.role) * kPreviousCount +
                                        static_cast<std::size_t>(source.previous);
    State& state = contexts_[source.context].states[index];
    if (state == kLost && sources_.size() < std::min(kMaxSweepStates, kMaxSweepCells / letters_)) {
      state = static_cast<State>(sources_.size());
      sources_.push_back(source);
    }
    return state;
  }

  void fill_row(Source from) {
    for (Letter letter = 0; letter < letters_; ++letter) {
      rows_.push_back(from.role == Role::kInToken ? move_in_token(from, letter)
                                                  : move_between_tokens(from, letter));
    }
  }

  Cell move_between_tokens(const Source& from, Letter letter) {
    const Cell first = first_move(from.context, from.previous, letter);
    const Source& next = sources_[static_cast<State>(first)];
    if (from.role == Role::kStart || is_bail(first) || next.role == Role::kText) return first;
    const ContenderId text = *grammar_.modes[contexts_[from.context].modes.mode].text;
    return cell(ending_for(from.context, text).first, static_cast<State>(first));
  }

  // The move on a token's first character. Its event is none, or `kBail`.
  Cell first_move(std::size_t context, Previous previous, Letter letter) {
    const ModeId mode = contexts_[context].modes.mode;
    const StateId start = automaton_.start(mode, previous);
    const StateId next = automaton_.next(start, letter);
    const DfaState& before = automaton_.states[start];
    const DfaState& after = automaton_.states[next];
    const Previous now = previous_of(automaton_.alphabet.example_of(letter));
    const bool is_plain = !before.verdict.exists() && !before.is_uncertain &&
                          next != kUnbuiltState && !after.is_uncertain && after.verdict.back == 0;
    if (is_plain && next != kDeadState)
      return cell(0, state_for({context, Role::kInToken, now, next}));
    if (is_plain && grammar_.modes[mode].text)
      return cell(0, state_for({context, Role::kText, now}));
    return cell(Table::kBail, state_for({context, Role::kStart, now}));
  }

  Cell move_in_token(const Source& from, Letter letter) {
    const DfaState& state = automaton_.states[from.state];
    const StateId next_id = automaton_.next(from.state, letter);
    const DfaState& next = automaton_.states[next_id];
    const bool is_known = next_id != kUnbuiltState && !next.is_uncertain;
    if (is_known && (next.blame != kNoContender || matches_here(next))) {
      return cell(0, state_for({from.context, Role::kInToken, next.previous, next_id}));
    }

    Verdict verdict = matches_here(state) ? state.verdict : Verdict{};
    if (next.verdict.back == 1 && (!verdict.exists() || next.verdict.wins_tie(verdict))) {
      verdict = next.verdict;
    }
    const auto [event, context] =
        verdict.exists()
            ? ending_for(from.context, automaton_.contender_at(state.contest, verdict.rank))
            : std::pair(Table::kBail, from.context);
    const Cell first = first_move(context, state.previous, letter);
    const auto target = static_cast<State>(first);
    if (!is_known || is_bail(first)) return cell(Table::kBail, target);
    // Noise that runs into noise need not be told apart.
    const bool is_silent = (event & (Table::kGivesToken | Table::kNeedsAttention)) == 0;
    return cell(is_silent && is_finished_noise(sources_[target]) ? 0 : event, target);
  }

  static bool matches_here(const DfaState& state) {
    return state.verdict.exists() && state.verdict.back == 0;
  }
  static bool is_bail(Cell cell) { return cell >> 16 == Table::kBail; }

  bool is_finished_noise(const Source& source) const {
    const DfaState& state = automaton_.states[source.state];
    return matches_here(state) && state.blame == kNoContender &&
           lexicon_.is_noise(automaton_.contender_at(state.contest, state.verdict.rank));
  }

  // The event for a match, and the context after it.
  std::pair<Event, std::size_t> ending_for(std::size_t context, ContenderId winner) {
    if (const auto found = contexts_[context].endings.find(winner);
        found != contexts_[context].endings.end()) {
      return found->second;
    }
    const ModeId mode = contexts_[context].modes.mode;
    const TokenRule* rule = lexicon_.rule_of(winner);
    Table::Ending ending;
    if (rule != nullptr) ending.mode_changes = rule->mode_changes;
    const std::size_t next = context_after(context, ending.mode_changes);
    ending.next_mode = contexts_[next].modes.mode;

    Event event = Table::kBail;
    const bool captures = !ending.mode_changes.empty() && automaton_.nfa.rules[winner].has_capture;
    const bool goes_on = rule != nullptr && (rule->enclosure || rule->channel == Channel::kMore);
    if (!captures && !goes_on && table_.endings_.size() <= kMaxEvents) {
      const bool gives =
          rule != nullptr && (rule->channel != Channel::kDropped || !rule->error.empty());
      event = static_cast<Event>((table_.endings_.size() << Table::kFlagBits) |
                                 (gives ? Table::kGivesToken : 0) |
                                 (ending.mode_changes.empty() ? 0 : Table::kNeedsAttention));
      table_.endings_.push_back(ending);
      table_.tokens_.push_back(gives ? lexicon_.token_of(static_cast<KindId>(winner), mode)
                                     : Token{});
    }
    return contexts_[context].endings[winner] = {event, next};
  }

  // A column for each letter keeps the byte's lookup out of the chain of dependent loads.
  void write_columns() {
    const std::size_t states = sources_.size();
    table_.cells_.resize((letters_ + 2) * states);
    const auto column = [&](std::size_t index) { return table_.cells_.data() + index * states; };
    for (std::size_t state = 0; state < states; ++state) {
      for (std::size_t letter = 0; letter < letters_; ++letter) {
        column(letter)[state] = rows_[state * letters_ + letter];
      }
      const Source restart{sources_[state].context, Role::kStart};
      column(letters_)[state] = cell(Table::kBail, state_for(restart));
      column(letters_ + 1)[state] = cell(0, static_cast<State>(state));
    }
    table_.columns_.fill(column(letters_));
    table_.columns_[Table::kContinuationByte] = column(letters_ + 1);
    for (Letter letter = 0; letter < letters_; ++letter) {
      table_.columns_[table_.bytes_[letter]] = column(letter);
    }
    for (char32_t byte = 0; byte < 0x80; ++byte) {
      table_.columns_[byte] = column(automaton_.alphabet.letter_of(byte));
    }
  }

  const Lexicon& lexicon_;
  const Grammar& grammar_;
  const Automaton& automaton_;
  Table& table_;
  // The letters that have a byte. They are the alphabet's first.
  std::size_t letters_ = 0;
  std::vector<std::size_t> mode_sizes_;
  std::size_t extra_states_ = 0;
  std::vector<Context> contexts_;
  std::vector<std::vector<std::size_t>> contexts_of_mode_;
  std::vector<Source> sources_;
  std::vector<Cell> rows_;
};

SweepTable::SweepTable(const Lexicon& lexicon) : modes_(lexicon.grammar().modes) {
  SweepFolder(lexicon, *this).fold();
}

SweepTable::State SweepTable::start(ModePair modes, Previous previous) const {
  const std::vector<Context>& contexts = contexts_[modes.mode];
  if (contexts.empty()) return 0;
  const auto found = std::ranges::find(contexts, modes.under, &Context::under);
  return (found != contexts.end() ? *found : contexts.front())
      .starts[static_cast<std::size_t>(previous)];
}

}  // namespace inkling
