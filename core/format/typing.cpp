#include "core/format/typing.h"

#include <algorithm>
#include <functional>
#include <memory>
#include <string_view>
#include <utility>

#include "core/analysis/keyword_blocks.h"
#include "core/format/habits.h"
#include "core/format/plan.h"
#include "core/format/reading.h"
#include "core/format/signs.h"
#include "core/parser/parser.h"

namespace inkling {
namespace formatting {
namespace {

class NewLineIndenter {
 public:
  NewLineIndenter(const Snapshot& snapshot, Offset line_start,
                  std::optional<Indentation> indentation)
      : snapshot_(snapshot),
        line_start_(line_start),
        indentation_(indentation),
        style_(Style::of(snapshot.language)),
        reading_(read_sheet(snapshot.text, snapshot.tokens)) {}

  std::optional<std::optional<std::string>> advance(Deadline deadline) {
    if (!sheet_) sheet_ = reading_(deadline);
    if (!sheet_) return std::nullopt;
    if (!planning_) {
      const Parser* parser = snapshot_.parser;
      planning_ =
          make_plan(*sheet_, *style_,
                    parser != nullptr ? std::optional(parser->tree()) : std::nullopt, false);
    }
    const std::optional<Plan> plan = planning_(deadline);
    if (!plan) return std::nullopt;
    return std::make_optional(find_margin(*plan));
  }

 private:
  std::optional<std::string> find_margin(const Plan& plan) const {
    const Sheet& sheet = *sheet_;
    const AtomId atom = sheet.atom_after(line_start_);
    if (sheet.atoms[atom].start < line_start_ ||
        !style_->mode(sheet.atoms[atom].mode).drops_spaces) {
      return std::nullopt;
    }
    const WordId next = sheet.word_from(atom);
    if (next == 0) return "";
    const WordId last = next - 1;
    const Indentation wanted = Habits(sheet, plan, *style_, indentation_).wanted;
    const std::string level = wanted.uses_tabs ? "\t" : std::string(wanted.width, ' ');

    if (opens_block(plan, last)) return margin_of(line_start_of(plan, last)) + level;
    if (style_->grammar().layout == Layout::kIndent && plan.wishes[next].follows_newline) {
      WordId statement = last;
      while (statement > 0 && !plan.wishes[statement].follows_newline) --statement;
      return margin_of(statement);
    }
    const Wish& wish = plan.wishes[next];
    const bool ends_item = wish.tie != Tie::kNone || next == sheet.last_word() ||
                           style_->kind(sheet.atoms[sheet.words[last]].kind).is_separator;
    if (!ends_item) return std::nullopt;
    // The innermost block that goes on here, or ends here for want of more.
    const Block* inner = nullptr;
    for (const Block& block : plan.blocks) {
      const bool is_marked =
          block.form == Block::Form::kMarked || block.form == Block::Form::kMarkedIfFirst;
      if (block.words.start > last || block.words.end < next + (is_marked ? 1 : 0)) continue;
      if (inner == nullptr || block.words.start > inner->words.start) inner = &block;
    }
    if (inner != nullptr && plan.damaged.empty()) {
      if (!sheet.word_starts_line(inner->words.start)) return std::nullopt;
      return margin_of(inner->words.start);
    }
    return margin_of(plan.damaged.empty() && wish.tie == Tie::kItem ? wish.other
                                                                    : line_start_of(plan, last));
  }

  bool opens_block(const Plan& plan, WordId word) const {
    const Sheet& sheet = *sheet_;
    const Wish& wish = plan.wishes[word];
    const KindStyle& kind = style_->kind(sheet.atoms[sheet.words[word]].kind);
    if (wish.opens || wish.precedes_body || (kind.opens != 0 && kind.after != Pad::kAny))
      return true;
    if (sheet.text_of_word(word) == "{") return true;
    const std::vector<std::string> openers = find_block_openers(style_->grammar());
    return std::ranges::count(openers, sheet.text_of_word(word)) > 0;
  }

  // The first word of the line that a word is on, past what closes there and opened above.
  WordId line_start_of(const Plan& plan, WordId word) const {
    while (word > 0) {
      const Wish& wish = plan.wishes[word];
      if (wish.tie == Tie::kCloser || wish.tie == Tie::kKeyword) {
        word = wish.other;
      } else if (sheet_->word_starts_line(word)) {
        break;
      } else {
        --word;
      }
    }
    return word;
  }

  std::string margin_of(WordId word) const {
    return std::string(sheet_->margin_of(sheet_->atoms[sheet_->words[word]].line));
  }

  const Snapshot snapshot_;
  const Offset line_start_;
  const std::optional<Indentation> indentation_;
  const std::shared_ptr<const Style> style_;
  Sliced<Sheet> reading_;
  std::optional<Sheet> sheet_;
  Sliced<Plan> planning_;
};

// Plays a path through the rules as the planner plays a tree. With no author to follow, it puts a
// space wherever nothing speaks against one, and gives each body and each list in braces a line.
class PartSpacer {
 public:
  PartSpacer(const Language& language, std::span<const Expr* const> parts)
      : style_(Style::of(language)), facts_(language.grammar()), parts_(parts) {}

  std::vector<PartGap> lay_out() {
    std::vector<PartGap> gaps(parts_.size());
    const Expr* last = nullptr;
    for (std::size_t at = 0; at < parts_.size(); ++at) {
      const Expr& part = *parts_[at];
      if (take_layout(part)) continue;
      if (last != nullptr) gaps[at] = gap_between(*last, part);
      last = &part;
    }
    return gaps;
  }

 private:
  struct Edge {
    Pad pad = Pad::kAny;
    bool breaks = false;
    bool indents = false;
    Roles roles = 0;
  };

  bool take_layout(const Expr& part) {
    if (part.op != Expr::Op::kToken || part.kinds.empty() || !is_layout_kind(part.kinds.front())) {
      return false;
    }
    if (part.kinds.front() == kIndentKind) ++depth_;
    if (part.kinds.front() == kDedentKind && depth_ > 0) --depth_;
    return follows_layout_ = true;
  }

  std::string_view text_of(const Expr& part) const {
    return part.op == Expr::Op::kToken && !part.kinds.empty() ? facts_.spelling(part.kinds.front())
                                                              : "";
  }

  bool holds(PartId outer, const Expr& part) const {
    PartId id = style_->part_holding(part);
    while (id > outer) id = style_->part(id).parent;
    return id == outer;
  }

  // What the parts say that hold `part` and not its neighbour. A hole stands for its first item.
  Edge edge_of(const Expr& part, const Expr& neighbour, bool is_before) const {
    const Expr* inner = &part;
    while (is_repeat(*inner) || is_skippable(*inner)) inner = &inner->parts.front();
    const std::string_view text = text_of(part);
    Edge edge;
    if (!text.empty()) {
      const KindStyle& kind = style_->kind(part.kinds.front());
      edge.pad = is_before ? kind.before : kind.after;
    }
    for (PartId id = style_->part_holding(*inner); !holds(id, neighbour);
         id = style_->part(id).parent) {
      const Part& holder = style_->part(id);
      const StyleMarks::Side& side = is_before ? holder.marks.before : holder.marks.after;
      edge.roles |= holder.roles;
      edge.breaks |= side.line != StyleMarks::Break::kUnsaid;
      edge.indents |= holder.marks.indent != StyleMarks::Indent::kUnsaid;
      if (is_marked(edge.pad) || side.space == StyleMarks::Space::kUnsaid) continue;
      edge.pad = side.space == StyleMarks::Space::kOne ? Pad::kMarkedSpace : Pad::kMarkedTight;
    }
    const bool is_step =
        (edge.roles & (is_before ? kStepFrom : kStepTo)) != 0 && is_among(text, kPathSigns);
    const bool is_affix = is_before ? (edge.roles & kSuffix) != 0 && text != "{"
                                    : (edge.roles & kPrefix) != 0 && is_among(text, kPrefixSigns);
    if (is_step || is_affix) edge.pad = std::max(edge.pad, Pad::kClose);
    return edge;
  }

  // A list with no separators, such as of statements, and not one of names or arguments.
  bool is_run_of_items(const Expr& part, int rules_left = 2) const {
    const Expr& inner = unwrapped(part);
    if (is_repeat(inner)) return !facts_.is_token(inner.parts.front());
    if (inner.op == Expr::Op::kRule) {
      const std::vector<Alternative>& alternatives =
          style_->grammar().rules[inner.rule].alternatives;
      return rules_left > 0 && alternatives.size() == 1 &&
             is_run_of_items(alternatives.front().body, rules_left - 1);
    }
    const bool is_whole = inner.op == Expr::Op::kSequence || inner.op == Expr::Op::kOptional;
    return is_whole && !inner.parts.empty() && is_run_of_items(inner.parts.front(), rules_left);
  }

  PartGap gap_between(const Expr& first, const Expr& second) {
    const Edge left = edge_of(first, second, false);
    const Edge right = edge_of(second, first, true);
    const bool is_body =
        is_run_of_items(second) && ((right.roles & kBody) != 0 || text_of(first) == "{");
    const bool is_inside = is_body || (right.breaks && (right.indents || text_of(first) == "{"));
    const bool leaves_body = std::exchange(is_in_body_, is_inside);
    if (std::exchange(follows_layout_, false) || is_inside || leaves_body || left.breaks ||
        right.breaks) {
      const bool stays_inside = leaves_body && (right.roles & (kDivider | kCloser)) == 0 &&
                                text_of(second) != "}" && right.breaks;
      is_in_body_ |= stays_inside;
      return {PartGap::Form::kLine, depth_ + (is_in_body_ ? 1 : 0)};
    }
    const Pad pad = std::max(left.pad, right.pad);
    const bool is_call = text_of(second) == "(" && text_of(first).empty();
    const bool touches = is_tight(pad) || (pad == Pad::kAny && (is_call || text_of(second) == ":"));
    return {touches ? PartGap::Form::kNothing : PartGap::Form::kSpace};
  }

  const std::shared_ptr<const Style> style_;
  const RuleFacts facts_;
  const std::span<const Expr* const> parts_;
  std::uint32_t depth_ = 0;
  bool follows_layout_ = false;
  bool is_in_body_ = false;
};

}  // namespace
}  // namespace formatting

Sliced<std::optional<std::string>> indent_new_line_in_slices(
    const Snapshot& snapshot, Offset line_start, std::optional<Indentation> indentation) {
  using formatting::NewLineIndenter;
  return std::bind_front(&NewLineIndenter::advance,
                         std::make_shared<NewLineIndenter>(snapshot, line_start, indentation));
}

std::vector<PartGap> lay_out_parts(const Language& language, std::span<const Expr* const> parts) {
  return formatting::PartSpacer(language, parts).lay_out();
}

}  // namespace inkling
