#include "core/format/habits.h"

#include <algorithm>
#include <array>
#include <map>
#include <string_view>

namespace inkling::formatting {
namespace {

// A margin grows no further, so that deep nesting cannot make the result quadratic in size.
constexpr std::uint32_t kWidestMargin = 400;
constexpr std::uint32_t kWidestLevel = 8;
// Code that is all this far from the left edge is there for a reason.
constexpr std::uint32_t kReservedColumns = 6;
// Brackets whose closer does not start a line are often indented further, and count for less.
constexpr std::uint32_t kFullVote = 16;
constexpr std::size_t kItemsOfAHabit = 8;
constexpr WordId kLongestLabel = 24;

}  // namespace

Habits::Habits(const Sheet& sheet, const Plan& plan, const Style& style,
               std::optional<Indentation> asked_for) {
  const std::optional<std::uint32_t> given = style.grammar().format.indent;
  if (given == FormatSettings::kTab) {
    asked_for = {asked_for.value_or(Indentation()).width, true};
  } else if (given) {
    asked_for = {*given, false};
  }
  if (asked_for) asked_for->width = std::clamp(asked_for->width, 1U, 2 * kWidestLevel);
  measure_margins(sheet, asked_for);
  find_level(sheet, plan);
  // Tabs that only stand for 8 spaces among smaller steps give way to spaces.
  if (!asked_for && !has_tabs && old_level != 0 && old_level != old_tab) wanted.uses_tabs = false;
  if (!asked_for && wanted.uses_tabs) wanted.width = old_tab;
  if (!asked_for && !wanted.uses_tabs && old_level != 0) wanted.width = old_level;
  if (old_level == 0) old_level = wanted.width;
  if (style.is_guessed()) find_meaning(sheet, plan, style);
}

Blanks Habits::deeper(Blanks blanks) const {
  if (columns(blanks) >= kWidestMargin) return blanks;
  if (wanted.uses_tabs && blanks.spaces == 0) return {blanks.tabs + 1, 0};
  return {blanks.tabs, blanks.spaces + wanted.width};
}

void Habits::measure_margins(const Sheet& sheet, std::optional<Indentation> asked_for) {
  std::size_t with_tab = 0;
  std::size_t with_space = 0;
  // Margins of just half a tab, and of a tab and a half.
  std::array<std::size_t, 2> halves{};
  for (const SheetLine& line : sheet.lines) {
    const std::string_view margin = sheet.slice(line.start, sheet.atoms[line.first].start);
    halves[0] += margin == "    " ? 1 : 0;
    halves[1] += margin == "\t    " ? 1 : 0;
    with_tab += sheet.text[line.start] == '\t' ? 1 : 0;
    with_space += sheet.text[line.start] == ' ' ? 1 : 0;
  }
  has_indentation = with_tab + with_space > 0;
  wanted = asked_for.value_or(Indentation{.uses_tabs = with_tab > with_space});
  // Where tabs and spaces are mixed, a tab stands for 8 spaces and not for a level.
  has_tabs = with_tab > 4 * with_space && std::ranges::min(halves) < 2;
  if (has_tabs || (with_tab == 0 && wanted.uses_tabs)) old_tab = wanted.width;
  margins.reserve(sheet.lines.size());
  for (std::uint32_t line = 0; line < sheet.lines.size(); ++line) {
    const std::string_view text = sheet.margin_of(line);
    const std::uint32_t width = column_after(text, 0, old_tab);
    const auto tabs = static_cast<std::uint32_t>(std::min(text.find(' '), text.size()));
    margins.push_back({{tabs, width - tabs * old_tab}, width});
  }
}

// The step that most blocks take.
void Habits::find_level(const Sheet& sheet, const Plan& plan) {
  const auto margin_of = [&](WordId word) {
    return margins[sheet.atoms[sheet.words[word]].line].columns;
  };
  std::array<std::uint32_t, kWidestLevel + 1> votes{};
  for (const Block& block : plan.blocks) {
    const WordId first = block.words.start;
    if (!sheet.word_starts_line(first) || starts_label(sheet, first)) continue;
    const bool is_bracket = block.form == Block::Form::kBracket;
    const Tie end = plan.wishes[block.words.end].tie;
    const bool is_marked =
        block.form == Block::Form::kMarked || block.form == Block::Form::kMarkedIfFirst;
    const bool is_closed_below = block.form != Block::Form::kIndent && !is_marked &&
                                 (end == Tie::kCloser || end == Tie::kKeyword) &&
                                 sheet.word_starts_line(block.words.end);
    WordId outside = is_closed_below ? block.words.end : block.head;
    if (block.form == Block::Form::kIndent) {
      outside = first - std::min(first, 1U);
      while (outside > 0 && !plan.wishes[outside].follows_newline) --outside;
    }
    const std::uint32_t step = margin_of(first) - margin_of(outside);
    if (step > 0 && block.form == Block::Form::kSection) indented_sections.insert(block.part);
    // A head in mid-line may count from an earlier line. Its vote would change with each run.
    const bool is_sure = sheet.word_starts_line(outside) || margin_of(outside) == 0;
    if (!is_sure || step == 0 || step > kWidestLevel) continue;
    votes[step] += is_bracket && !is_closed_below ? 1 : kFullVote;
  }
  // One or two blocks with an odd step are likelier a slip than a habit.
  for (const std::size_t odd : {1, 5, 6, 7}) {
    if (votes[odd] < 3 * kFullVote) votes[odd] = 0;
  }
  old_level = static_cast<std::uint32_t>(std::ranges::max_element(votes) - votes.begin());
}

void Habits::find_meaning(const Sheet& sheet, const Plan& plan, const Style& style) {
  if (style.grammar().layout == Layout::kIndent) return;
  std::map<std::uint32_t, std::size_t> outermost;
  std::size_t lines = 0;
  std::size_t far_lines = 0;
  std::size_t margins_in_tokens = 0;
  WordId word = 0;
  for (std::uint32_t line = 0; line < sheet.lines.size(); ++line) {
    const AtomId first = sheet.lines[line].first;
    if (sheet.atoms[first].form != Atom::Form::kWord || first == sheet.words.back()) continue;
    ++lines;
    margins_in_tokens += sheet.lines[line].start < sheet.gap_before(first).start ? 1 : 0;
    far_lines += margins[line].columns >= kReservedColumns || margins[line].blanks.tabs > 0 ? 1 : 0;
    while (sheet.words[word] < first) ++word;
    const WordId sibling = plan.wishes[word].tie == Tie::kItem ? plan.wishes[word].other : word;
    if (plan.wishes[sibling].tie == Tie::kOutermost) ++outermost[margins[line].columns];
  }
  const OldMargin& first = margins[sheet.atoms[sheet.words.front()].line];
  keeps_all = lines > 1 && (first.columns >= kReservedColumns || first.blanks.tabs > 0) &&
              3 * far_lines >= 2 * lines;
  keeps_all |= 4 * margins_in_tokens > lines;
  const auto is_deliberate = [&](const auto& level) {
    const auto [columns, count] = level;
    return columns > 0 && (style.is_flat() ? count > 1 : count > kItemsOfAHabit + outermost.at(0));
  };
  keeps_outermost = style.grammar().rules.empty() ||
                    (outermost.contains(0) && std::ranges::any_of(outermost, is_deliberate));
}

bool starts_label(const Sheet& sheet, WordId word) {
  WordId last = word;
  while (last < word + kLongestLabel && last + 1 < sheet.last_word() &&
         !sheet.word_starts_line(last + 1)) {
    ++last;
  }
  return sheet.text_of_word(last).ends_with(':');
}

}  // namespace inkling::formatting
