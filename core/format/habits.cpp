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
  for (const SheetLine& line : sheet.lines) {
    with_tab += sheet.text[line.start] == '\t' ? 1 : 0;
    with_space += sheet.text[line.start] == ' ' ? 1 : 0;
  }
  has_indentation = with_tab + with_space > 0;
  wanted = asked_for.value_or(Indentation{.uses_tabs = with_tab > with_space});
  // Where tabs and spaces are mixed, a tab stands for 8 spaces and not for a level.
  has_tabs = with_tab > 4 * with_space;
  if (has_tabs) old_tab = wanted.width;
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
    if (is_bracket && !sheet.word_starts_line(block.words.end)) continue;
    WordId outside = is_bracket ? block.words.end : block.head;
    if (block.form == Block::Form::kIndent) outside = first - std::min(first, 1U);
    const std::uint32_t step = margin_of(first) - margin_of(outside);
    if (step > 0 && step <= kWidestLevel) ++votes[step];
  }
  // One or two blocks with an odd step are likelier a slip than a habit.
  for (const std::size_t odd : {1, 5, 6, 7}) {
    if (votes[odd] < 3) votes[odd] = 0;
  }
  old_level = static_cast<std::uint32_t>(std::ranges::max_element(votes) - votes.begin());
}

void Habits::find_meaning(const Sheet& sheet, const Plan& plan, const Style& style) {
  if (style.grammar().layout == Layout::kIndent) return;
  std::map<std::uint32_t, std::size_t> outermost;
  std::size_t lines = 0;
  std::size_t far_lines = 0;
  for (std::uint32_t line = 0; line < sheet.lines.size(); ++line) {
    const AtomId first = sheet.lines[line].first;
    if (sheet.atoms[first].form != Atom::Form::kWord || first == sheet.words.back()) continue;
    ++lines;
    far_lines += margins[line].columns >= kReservedColumns || margins[line].blanks.tabs > 0 ? 1 : 0;
    if (!style.is_flat()) continue;
    const Wish& wish = plan.wishes[sheet.word_from(first)];
    const WordId sibling = wish.tie == Tie::kItem ? wish.other : sheet.word_from(first);
    if (plan.wishes[sibling].tie == Tie::kOutermost) ++outermost[margins[line].columns];
  }
  const OldMargin& first = margins[sheet.atoms[sheet.words.front()].line];
  keeps_all = lines > 1 && (first.columns >= kReservedColumns || first.blanks.tabs > 0) &&
              3 * far_lines >= 2 * lines;
  keeps_outermost = style.grammar().rules.empty() ||
                    (outermost.contains(0) && std::ranges::any_of(outermost, [](const auto& level) {
                       return level.first > 0 && level.second > 1;
                     }));
}

bool starts_label(const Sheet& sheet, WordId word) {
  WordId last = word;
  while (last < word + kLongestLabel && last + 1 < sheet.last_word() &&
         !sheet.word_starts_line(last + 1)) {
    ++last;
  }
  return sheet.text_of_word(last) == ":";
}

}  // namespace inkling::formatting
