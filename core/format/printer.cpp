#include "core/format/printer.h"

#include <algorithm>
#include <array>
#include <functional>
#include <memory>
#include <string_view>
#include <utility>

#include "core/format/comments.h"
#include "core/format/indenter.h"
#include "core/format/page.h"
#include "core/format/spaces.h"
#include "core/format/steps.h"
#include "core/text/utf8.h"

namespace inkling::formatting {
namespace {

constexpr std::uint32_t kUsualWidth = 100;
constexpr std::uint32_t kUsualBlankLines = 2;
// Wider than any text.
constexpr std::uint64_t kUnbreakable = std::uint64_t{1} << 32;

class Printer {
 public:
  Printer(const Sheet& sheet, const Plan& plan, const Style& style, const std::vector<Hold>& holds,
          std::optional<Indentation> indentation)
      : sheet_(sheet),
        plan_(plan),
        page_{sheet,
              plan,
              style,
              holds,
              Habits(sheet, plan, style, indentation),
              std::vector<NewGap>(sheet.atoms.size()),
              std::vector<std::uint32_t>(sheet.atoms.size()),
              std::vector<std::uint32_t>(sheet.atoms.size())},
        indenter_(page_),
        comments_(page_, indenter_),
        aligner_(page_),
        width_(style.grammar().format.width.value_or(kUsualWidth)),
        blank_lines_(style.grammar().format.blank_lines.value_or(kUsualBlankLines)),
        line_end_(sheet.line_end()),
        spans_(plan.groups.empty() ? 0 : sheet.words.size()),
        is_broken_(plan.groups.size()) {}
  Printer(const Printer&) = delete;
  Printer& operator=(const Printer&) = delete;

  std::optional<Print> advance(Deadline deadline) {
    const std::size_t atoms = sheet_.atoms.size();
    const bool is_done =
        steps_[0].run(atoms, deadline, [this](AtomId atom) { find_old_column(atom); }) &&
        steps_[1].run(spans_.size(), deadline, [this](WordId word) { measure(word); }) &&
        steps_[2].run(spans_.size(), deadline, [this](WordId back) { measure_rest(back); }) &&
        steps_[3].run(sheet_.words.size(), deadline, [this](WordId word) { lay_out(word); }) &&
        steps_[4].run(atoms, deadline, [this](AtomId atom) { aligner_.take(atom); }) &&
        steps_[5].run(atoms, deadline, [this](AtomId atom) { write(atom); });
    if (!is_done) return std::nullopt;
    if (print_.has_changed) print_.text.append(sheet_.text, copied_);
    return std::move(print_);
  }

 private:
  // Where a word would be if the whole text were one line.
  struct FlatSpan {
    std::uint64_t start = 0;
    std::uint64_t end = 0;
    // The width of what must follow it on its line.
    std::uint64_t rest = 0;
  };

  void find_old_column(AtomId id) {
    const Atom& atom = sheet_.atoms[id];
    page_.old_columns[id] =
        atom.starts_line
            ? page_.habits.margins[atom.line].columns
            : column_after(sheet_.gap_text(id), page_.old_end(id - 1), page_.habits.old_tab);
  }

  bool must_break(WordId word) const {
    if (plan_.wishes[word].line != StyleMarks::Break::kUnsaid) return true;
    if (page_.atom_of(word - 1).holds_line_end) return true;
    if (!sheet_.word_starts_line(word)) return false;
    for (AtomId id = sheet_.first_atom_before(word); id <= sheet_.words[word]; ++id) {
      const bool is_last = id == sheet_.words[word];
      if (page_.holds[id] != 0 || (!is_last && sheet_.text_of(id) != ",")) return true;
    }
    return plan_.wishes[word].follows_newline;
  }

  void measure(WordId word) {
    std::uint64_t position = word == 0 ? 0 : spans_[word - 1].end;
    if (word > 0 && must_break(word)) position += kUnbreakable;
    for (AtomId id = sheet_.first_atom_before(word); id <= sheet_.words[word]; ++id) {
      if (id > 0) position += spaces_before(page_, id, word);
      spans_[word].start = position;
      position += page_.column_past(id, 0, page_.habits.new_tab());
    }
    spans_[word].end = position;
  }

  void measure_rest(WordId back) {
    const WordId next = sheet_.last_word() - back + 1;
    if (next >= sheet_.last_word() || plan_.wishes[next].broken_by != kNone ||
        sheet_.word_starts_line(next) || must_break(next)) {
      return;
    }
    spans_[next - 1].rest = spans_[next].end - spans_[next - 1].end + spans_[next].rest;
  }

  void settle_groups(WordId word) {
    const std::uint32_t column = page_.new_columns[sheet_.words[word]];
    for (std::uint32_t id = plan_.wishes[word].group; id != kNone; id = plan_.groups[id].next) {
      const WordId end = plan_.groups[id].words.end;
      if (end <= flat_until_) return;
      const std::uint64_t size = spans_[end - 1].end - spans_[word].start;
      // Past the width, breaking gains nothing.
      const bool is_hopeless =
          size < kUnbreakable && page_.habits.columns(indenter_.margin()) >= width_;
      is_broken_[id] = column + size + spans_[end - 1].rest > width_ && !is_hopeless;
      if (!is_broken_[id]) flat_until_ = end;
    }
  }

  // Most words follow another on its line, with one space or none, and start no group.
  bool lay_out_simply(WordId word) {
    const AtomId id = sheet_.words[word];
    const Atom& atom = sheet_.atoms[id];
    const Wish& wish = plan_.wishes[word];
    if (atom.starts_line || wish.line != StyleMarks::Break::kUnsaid || page_.holds[id] != 0 ||
        (wish.group & wish.broken_by) != kNone || word == sheet_.last_word()) {
      return false;
    }
    const Atom& before = sheet_.atoms[id - 1];
    const std::uint32_t size = atom.start - before.end;
    if (before.form != Atom::Form::kWord || !before.is_plain || !atom.is_plain || size > 1 ||
        (size == 1 && sheet_.text[before.end] != ' ')) {
      return false;
    }
    const Pad pad = std::max(plan_.wishes[word - 1].after, wish.before);
    const bool is_right = pad == Pad::kAny || (size == 0 ? is_tight(pad) : pad == Pad::kSpace);
    const std::uint32_t spaces = is_right ? size : spaces_before(page_, id, word);
    if (spaces != size) page_.gaps[id].blanks = {0, spaces};
    page_.new_columns[id] = page_.new_columns[id - 1] + (before.end - before.start) + spaces;
    indenter_.go_on(word);
    indenter_.finish(word);
    return true;
  }

  void lay_out(WordId word) {
    if (lay_out_simply(word)) return;
    const AtomId first = sheet_.first_atom_before(word);
    const AtomId last = sheet_.words[word];
    const std::uint32_t group = plan_.wishes[word].broken_by;
    const bool is_broken_off = group != kNone && is_broken_[group];
    const AtomId line_start = find_breaks(word, is_broken_off);

    if (word == sheet_.last_word()) {
      place_atoms(word, first, line_start, Blanks());
      return end_text();
    }
    std::optional<Blanks> margin;
    if (line_start == kNone) {
      indenter_.go_on(word);
    } else {
      margin = indenter_.start_line(word, (page_.holds[line_start] & kHoldMargin) != 0,
                                    is_broken_off && !plan_.groups[group].has_brackets);
    }
    place_atoms(word, first, line_start, margin);
    if (line_start != kNone) {
      is_line_intact_ = sheet_.atoms[line_start].starts_line;
      comments_.note_line(word);
    }
    if (line_start == kNone && last > first) is_line_intact_ &= !sheet_.word_starts_line(word);
    indenter_.finish(word);
    if (plan_.wishes[word].group != kNone) settle_groups(word);
  }

  bool can_gain_break(AtomId id) const {
    return (page_.holds[id] & (kHoldLines | kHoldBreak)) == 0 &&
           page_.style.mode(sheet_.atoms[id].mode).drops_line_ends;
  }
  bool starts_line(AtomId id) const {
    return page_.gaps[id].breaks > 0 ||
           (sheet_.atoms[id].starts_line && sheet_.atoms[id].breaks == 0);
  }

  // Settles the line ends of the gaps since the last word. Gives the atom that starts this word's
  // line, if that is one of these.
  AtomId find_breaks(WordId word, bool is_broken_off) {
    AtomId first_start = kNone;
    AtomId last_start = kNone;
    bool has_blank_line = false;
    for (AtomId id = sheet_.first_atom_before(word); id <= sheet_.words[word]; ++id) {
      const Atom& atom = sheet_.atoms[id];
      if (!atom.starts_line || word < flat_until_) continue;
      const std::uint32_t own = sheet_.line_starts_before_gap(id) ? 0 : 1;
      const std::uint32_t most = id == 0 ? 0 : blank_lines_ + own;
      page_.gaps[id].breaks = std::min(atom.breaks, most);
      has_blank_line |= page_.gaps[id].breaks > own;
      first_start = std::min(first_start, id);
      last_start = id;
    }
    const Wish& wish = plan_.wishes[word];
    if (wish.line == StyleMarks::Break::kUnsaid && !is_broken_off) return last_start;
    if (word == 0 || word == sheet_.last_word()) return last_start;

    if (last_start == kNone) {
      if (!can_gain_break(sheet_.words[word])) return kNone;
      first_start = last_start = sheet_.words[word];
      page_.gaps[last_start].breaks = 1;
    }
    const bool is_at_edge = plan_.wishes[word - 1].opens || wish.block != kNone ||
                            wish.tie == Tie::kCloser || wish.tie == Tie::kKeyword;
    if (wish.line == StyleMarks::Break::kBlank && !has_blank_line && can_gain_break(first_start) &&
        !(is_at_edge && wish.tie != Tie::kItem)) {
      ++page_.gaps[first_start].breaks;
    }
    return last_start;
  }

  void place_atoms(WordId word, AtomId first, AtomId line_start, std::optional<Blanks> margin) {
    for (AtomId id = first; id <= sheet_.words[word]; ++id) {
      const Atom& atom = sheet_.atoms[id];
      std::optional<Blanks>& blanks = page_.gaps[id].blanks;
      const bool is_first =
          id == line_start || (line_start != kNone && (id == 0 || starts_line(id)));
      if ((page_.holds[id] & kHoldMargin) != 0) {
        blanks.reset();
      } else if (is_line_end(sheet_.text[atom.start])) {
        blanks = Blanks();
      } else if (is_first) {
        blanks = id == line_start ? margin : comments_.margin_of(id, word, margin);
      } else {
        blanks = blanks_in_line(id, word);
      }
      const std::uint32_t tab = page_.habits.new_tab();
      const std::uint32_t start = is_first ? 0 : page_.new_end(id - 1);
      page_.new_columns[id] =
          blanks ? start + page_.habits.columns(*blanks)
                 : column_after(is_first ? sheet_.margin_of(atom.line) : sheet_.gap_text(id), start,
                                tab);
    }
  }

  std::optional<Blanks> blanks_in_line(AtomId id, WordId word) {
    const Atom& atom = sheet_.atoms[id];
    const Range gap = sheet_.gap_before(id);
    const Atom::Form before = sheet_.atoms[id - 1].form;
    if (atom.breaks > 0) {
      is_line_intact_ = false;
    } else if (atom.form == Atom::Form::kTrivia) {
      const bool ends_line = sheet_.atoms[id + 1].starts_line || id + 2 == sheet_.atoms.size();
      const bool is_set_off = ends_line && gap.empty() && before == Atom::Form::kWord &&
                              (page_.holds[id] & kHoldSpace) == 0 &&
                              page_.style.kind(atom.kind).is_comment;
      return is_set_off ? std::optional(Blanks{0, 1}) : std::nullopt;
    } else if (before == Atom::Form::kTrivia || before == Atom::Form::kBlank) {
      return std::nullopt;
    } else if ((gap.size() > 1 || sheet_.text[gap.start] == '\t') && !gap.empty() &&
               is_line_intact_ && word >= flat_until_ && may_pad(id, word) &&
               is_padding(page_, id)) {
      if (sheet_.gap_text(id).find('\t') != std::string_view::npos) return std::nullopt;
      const std::uint32_t column = page_.old_columns[id] + page_.habits.columns(indenter_.margin());
      const std::uint32_t taken = page_.habits.margins[atom.line].columns + page_.new_end(id - 1);
      return Blanks{0, column > taken ? column - taken : 1};
    }
    return Blanks{0, spaces_before(page_, id, word)};
  }

  bool may_pad(AtomId id, WordId word) const {
    if (id != sheet_.words[word] || sheet_.atoms[id - 1].form != Atom::Form::kWord) return true;
    return !is_marked(pad_between(page_, word));
  }

  void end_text() {
    const AtomId end = sheet_.words.back();
    NewGap& gap = page_.gaps[end];
    gap.blanks = Blanks();
    if (sheet_.line_starts_before_gap(end)) {
      gap.breaks = 0;
    } else if (gap.breaks > 0 || (can_gain_break(end) && (page_.holds[end] & kHoldMargin) == 0)) {
      gap.breaks = 1;
    }
  }

  // Each line end that stays keeps its own kind.
  void spell_gap(AtomId id, std::string_view old) {
    const NewGap& gap = page_.gaps[id];
    const Hold hold = page_.holds[id];
    const bool has_lines = sheet_.atoms[id].breaks > 0;
    const std::size_t tail_end = has_lines ? old.find_first_of("\r\n") : 0;
    const std::size_t margin_start = has_lines ? old.find_last_of("\r\n") + 1 : 0;
    spelled_.assign(old.substr(0, (hold & kHoldTail) != 0 ? tail_end : 0));
    std::string_view lines = old.substr(tail_end, margin_start - tail_end);
    if ((hold & kHoldLines) != 0) spelled_ += lines;
    for (std::uint32_t count = (hold & kHoldLines) != 0 ? 0 : gap.breaks; count > 0; --count) {
      lines.remove_prefix(std::min(lines.find_first_of("\r\n"), lines.size()));
      const std::string_view end = lines.substr(0, lines.starts_with("\r\n") ? 2 : 1);
      lines.remove_prefix(end.size());
      // A CR and an LF that had blanks between them would become one line end.
      if (spelled_.ends_with('\r') && (end.empty() ? line_end_ : end) == "\n") spelled_ += '\r';
      spelled_ += end.empty() ? line_end_ : end;
    }
    if (!gap.blanks || (hold & kHoldMargin) != 0) {
      spelled_ += old.substr(margin_start);
    } else {
      spelled_.append(gap.blanks->tabs, '\t').append(gap.blanks->spaces, ' ');
    }
  }

  // A quick look, which may say no in error.
  bool stays_plainly(AtomId id, std::string_view old) const {
    const NewGap& gap = page_.gaps[id];
    if (gap.breaks != sheet_.atoms[id].breaks) return false;
    if (!gap.blanks) return gap.breaks == 0;
    return gap.blanks->tabs == 0 && old.size() == gap.breaks + gap.blanks->spaces &&
           old.find_first_not_of(' ', gap.breaks) == std::string_view::npos;
  }

  void write(AtomId id) {
    const Range gap = sheet_.gap_before(id);
    const std::string_view old = sheet_.slice(gap.start, gap.end);
    if (!stays_plainly(id, old) && (spell_gap(id, old), spelled_ != old)) {
      if (!std::exchange(print_.has_changed, true)) {
        print_.text.reserve(sheet_.text.size());
        print_.starts.reserve(sheet_.atoms.size());
        for (AtomId before = 0; before < id; ++before)
          print_.starts.push_back(sheet_.atoms[before].start);
      }
      print_.text.append(sheet_.slice(copied_, gap.start)).append(spelled_);
      copied_ = gap.end;
    }
    if (print_.has_changed) {
      print_.starts.push_back(static_cast<Offset>(print_.text.size()) + (gap.end - copied_));
    }
  }

  const Sheet& sheet_;
  const Plan& plan_;
  Page page_;
  Indenter indenter_;
  CommentPlacer comments_;
  CommentAligner aligner_;
  const std::uint32_t width_;
  const std::uint32_t blank_lines_;
  const std::string_view line_end_;
  std::array<Steps, 6> steps_;

  // By word, if there are groups.
  std::vector<FlatSpan> spans_;
  std::vector<bool> is_broken_;
  // The gaps before the words below this lie in a group that is on one line.
  WordId flat_until_ = 0;
  // The latest line so far is one of the old text, neither joined nor broken off.
  bool is_line_intact_ = true;

  Print print_;
  std::string spelled_;
  Offset copied_ = 0;
};

}  // namespace

Sliced<Print> print(const Sheet& sheet, const Plan& plan, const Style& style,
                    const std::vector<Hold>& holds, std::optional<Indentation> indentation) {
  return std::bind_front(&Printer::advance,
                         std::make_shared<Printer>(sheet, plan, style, holds, indentation));
}

}  // namespace inkling::formatting
