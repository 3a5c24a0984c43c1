#include "core/format/plan.h"

#include <algorithm>
#include <functional>
#include <set>
#include <string_view>
#include <utility>

#include "core/format/fit_groups.h"
#include "core/format/signs.h"
#include "core/parser/tree/tree_walk.h"
#include "core/text/utf8.h"

namespace inkling::formatting {
namespace {

// Marks and roles are applied when their part ends, since only then are its words known.
class Planner : private TreeVisitor {
 public:
  Planner(const Sheet& sheet, const Style& style, std::optional<SyntaxTree> tree, bool hashes)
      : sheet_(sheet),
        style_(style),
        tree_(std::move(tree)),
        plan_{.wishes = std::vector<Wish>(sheet.words.size()),
              .events = std::vector<std::uint32_t>(hashes ? sheet.words.size() : 0)},
        groups_(plan_, style.has_fit()) {
    if (tree_) walk_.emplace(tree_->tables(), tree_->spans(), 0);
    plan_.blocks.reserve(sheet.words.size() / 3);
    plan_.wishes.front().tie = Tie::kOutermost;
  }
  Planner(const Planner&) = delete;
  Planner& operator=(const Planner&) = delete;

  std::optional<Plan> advance(Deadline deadline) {
    for (std::uint32_t steps = 1; walk_ && !walk_->is_done(); ++steps) {
      play_span();
      if (steps % 8 == 0 && deadline.has_passed()) return std::nullopt;
    }
    while (frames_.size() > 1) leave();
    if (tree_ && plan_.first_unread == kNone) plan_.first_unread = word_;
    while (token_ < sheet_.seen.size()) {
      take_token();
      if (token_ % 1024 == 0 && deadline.has_passed()) return std::nullopt;
    }
    return std::move(plan_);
  }

 private:
  friend class inkling::SpanPlayer;

  // An open node, or an open part of one.
  struct Frame {
    // `kNoPart` for a node.
    PartId part = kNoPart;
    WordId start = 0;
    // Past its left operand, if it has one.
    WordId own_start = 0;
    // Where the innermost node or item starts, this one included, and the innermost that starts
    // before that.
    WordId holder = 0;
    WordId outer = 0;
    // What an `indent` here counts from.
    WordId head = 0;
    // In a list, its first item. In anything else, the latest `kLead` directly inside.
    WordId lead = 0;
    // Indexes into `frames_`: the innermost item, and the node around this one's.
    std::uint32_t item = 0;
    std::uint32_t outer_node = 0;
    // In a node: its latest divider, or its start.
    WordId divider = 0;
    bool has_empty_body = false;
    // In a list: its items line up.
    bool is_direct = false;
    bool is_damaged = false;
  };

  struct Opener {
    WordId word = 0;
    std::uint32_t depth = 0;
    std::uint16_t pair = 0;
  };

  void play_span() {
    const Span& span = *tree_->spans().at(span_++).item;
    const Repair* repair = span.repair.get();
    const bool gives_up = repair != nullptr && !repair->stops && repair->abandoned > 0;
    abandons_from_ = gives_up ? token_ + span.totals.tokens - repair->skipped : kNone;
    stops_ = repair != nullptr && repair->stops;
    // An error may show well after its mend. One that only lacks a token belongs to what precedes.
    if (repair != nullptr && !stops_ && !repair->is_sequel() &&
        repair->error.token != span.totals.tokens) {
      error_tokens_.insert(token_ + repair->error.token);
    }
    walk_->play_span(*this);
  }

  void reach(const SyntaxState& state) {
    using Op = SyntaxState::Op;
    // The end of a node and a token each see to their own parts.
    if (state.op == Op::kMatch || state.op == Op::kReturn) return;
    const PartId part = style_.part_at(tree_->tables().id_of(state));
    if (part != frames_.back().part) move_to(part);
  }

  // Frames are filled in place, which is much faster than a copy.
  void open() {
    const WordId outer = holder_of_next_word();
    const std::uint32_t item = frames_.back().item;
    Frame& node = frames_.emplace_back();
    node.start = node.own_start = node.holder = node.lead = node.divider = word_;
    node.outer = outer;
    node.item = item;
    node.outer_node = std::exchange(node_, static_cast<std::uint32_t>(frames_.size() - 1));
    ++depth_;
    hash(1);
  }

  void close(const OpenNode& node, std::uint32_t /*end*/, const SyntaxState* wrap) {
    hash(2 + node.call->callee);
    if (wrap != nullptr) {
      frames_[node_].divider = frames_[node_].start;
      frames_[node_].own_start = word_;
      return;
    }
    if (token_ >= abandons_from_) note_damage(frames_[node_].start, false);
    while (frames_.back().part != kNoPart) leave();
    leave();
  }

  void token(const OpenNode& /*node*/, std::uint32_t /*token*/, const SyntaxState& match,
             bool as_name) {
    const SyntaxStateId state = tree_->tables().id_of(match);
    const PartId part = style_.part_of_token(state, atom_of(word_).kind);
    const Part& own = style_.part(part);
    const PartId around = own.is_simple ? own.parent : part;
    if (around != frames_.back().part) move_to(around);
    hash(2 * state + (as_name ? 1 : 0));
    const WordId word = word_;
    take_token();
    if (!own.is_simple || word == word_) return;
    if (own.has_marks) apply_sides(own.marks, {word, word_});
    if (own.roles != 0) apply_spaces(own.roles, {word, word_});
  }

  void missing(const OpenNode& /*node*/, const SyntaxState& match) {
    move_to(style_.part_at(tree_->tables().id_of(match)));
    const auto nests = [this](KindId kind) { return tree_->tables().nesting(kind) != 0; };
    const std::vector<KindId>& kinds = tree_->tables().set(match).kinds;
    const bool closes = kinds.size() == 1 && style_.kind(kinds.front()).closes != 0;
    const bool is_block = closes || (style_.part(frames_.back().part).roles & kCloser) != 0;
    note_damage(word_ - std::min(word_, 1U), is_block || std::ranges::any_of(kinds, nests));
  }

  void skip(Range tokens) {
    const WordId first = word_;
    bool nests = false;
    for (Offset count = tokens.size(); count > 0; --count) {
      const KindId kind = atom_of(word_).kind;
      nests |= sheet_.seen[token_] == Seen::kWord && tree_->tables().nesting(kind) != 0;
      take_token();
    }
    if (stops_) {
      plan_.first_unread = first;
    } else {
      note_damage(first, nests);
    }
  }

  // With a bracket or an `end` too few or too many, no nesting in the outermost item is sure.
  void note_damage(WordId from, bool spoils_nesting) {
    plan_.damaged.push_back({from, std::max(word_, from + 1)});
    std::uint32_t item = frames_.back().item;
    if (spoils_nesting && item != 0) item = outermost_item_;
    frames_[item].is_damaged = item != 0 || spoils_nesting;
    if (item == 0 && spoils_nesting) plan_.damaged.push_back({frames_[node_].start, word_ + 1});
  }

  void hash(std::uint32_t event) {
    if (!plan_.events.empty()) plan_.events[word_] = plan_.events[word_] * 1'000'003 + event;
  }

  const Atom& atom_of(WordId word) const { return sheet_.atoms[sheet_.words[word]]; }
  WordId holder_of_next_word() const {
    return frames_.back().holder < word_ ? frames_.back().holder : frames_.back().outer;
  }

  // It recurses as deep as one rule nests, which is capped.
  void move_to(PartId part) {
    while (frames_.back().part > part) leave();
    if (frames_.back().part == part) return;
    const PartId parent = style_.part(part).parent;
    if (parent != frames_.back().part) move_to(parent);
    enter(part);
  }

  void enter(PartId id) {
    const Roles roles = style_.part(id).roles;
    const WordId holder = holder_of_next_word();
    const std::size_t index = frames_.size();
    Frame& frame = frames_.emplace_back();
    Frame& around = frames_[index - 1];
    const WordId lead = around.lead;
    const bool covers_left = (roles & kCoversLeft) != 0;
    frame.part = id;
    frame.start = covers_left ? frames_[node_].start : word_;
    frame.own_start = (roles & kIsLeft) != 0 ? frames_[node_].own_start : word_;
    frame.holder = around.holder;
    frame.outer = around.outer;
    frame.head = covers_left ? frames_[node_].start : holder;
    frame.lead = lead;
    frame.item = around.item;
    if ((roles & kFollows) != 0 && lead < word_ && sheet_.text_of_word(word_ - 1) != ":") {
      next_sibling_ = lead;
      sibling_frame_ = index;
    }
    if ((roles & kItem) != 0) {
      frame.head = around.head;
      if (lead < word_ && around.is_direct) {
        next_sibling_ = lead;
        sibling_frame_ = index;
      }
      if (lead < word_) starts_item_ = true;
    }
    if ((roles & kList) != 0) {
      frame.lead = (roles & kHasLead) != 0 ? lead : word_;
      if (frame.lead < word_) frame.head = plan_.wishes[frame.lead].continues;
      const bool is_nested = around.item != 0 && frames_[around.item].start == frame.lead;
      frame.is_direct = !is_nested || (roles & kPrelude) != 0;
    }
    if ((roles & kListBody) != 0 && word_ > 0) plan_.wishes[word_ - 1].precedes_body = true;
    if ((roles & kLead) != 0) around.lead = word_;
    if ((roles & kItem) != 0 || (roles & (kLead | kList)) == kLead) {
      frame.outer = frame.head;
      frame.holder = word_;
      frame.item = static_cast<std::uint32_t>(index);
      if (around.item == 0) outermost_item_ = frame.item;
    }
  }

  void leave() {
    const Frame& frame = frames_.back();
    if (frames_.size() == sibling_frame_ + 1) next_sibling_ = kNone;
    if (frame.part == kNoPart) {
      leave_node(frame);
    } else {
      leave_part(frame);
    }
    frames_.pop_back();
  }

  void leave_part(const Frame& frame) {
    const Part& part = style_.part(frame.part);
    const WordRange words{frame.start, word_};
    if ((part.roles & kItem) != 0) starts_item_ = false;
    if ((part.roles & kListBody) != 0) frames_[node_].has_empty_body = words.empty();
    if (words.empty()) return;
    if (frame.is_damaged) plan_.damaged.push_back(words);
    if (part.has_marks) apply_marks(frame, part.marks, words);
    if ((part.roles & kSpaceRoles) != 0) apply_spaces(part.roles, words);
    if (part.roles >= kOutermost) apply_blocks(frame.part, words);
  }

  // A bracket pairs up within its node. One that is a node by itself counts as its parent's.
  void leave_node(const Frame& node) {
    node_ = node.outer_node;
    for (; !openers_.empty() && openers_.back().depth == depth_; openers_.pop_back()) {
      if (node.start + 1 < word_) continue;
      --openers_.back().depth;
      break;
    }
    --depth_;
  }

  static void wish_for(Pad& side, Pad pad) {
    if (!is_marked(side)) side = is_marked(pad) ? pad : std::max(side, pad);
  }

  void apply_sides(const StyleMarks& marks, WordRange words) {
    const auto apply = [this](const StyleMarks::Side& side, Pad& pad, Wish& next) {
      if (side.space == StyleMarks::Space::kOne) wish_for(pad, Pad::kMarkedSpace);
      if (side.space == StyleMarks::Space::kTight) wish_for(pad, Pad::kMarkedTight);
      if (side.line <= next.line) return;
      next.line = side.line;
      plan_.adds_breaks = true;
    };
    apply(marks.before, plan_.wishes[words.start].before, plan_.wishes[words.start]);
    apply(marks.after, plan_.wishes[words.end - 1].after, plan_.wishes[words.end]);
  }

  void apply_marks(const Frame& frame, const StyleMarks& marks, WordRange words) {
    apply_sides(marks, words);
    if (marks.is_verbatim) plan_.verbatim.push_back(words);
    plan_.adds_breaks |= marks.fits;
    if (marks.fits) groups_.add(words, frame.own_start, frame.part);
    if (marks.indent == StyleMarks::Indent::kUnsaid) return;
    // A left operand is where the line starts that the rest goes on from.
    const WordRange inside{std::max(frame.own_start, frame.head + 1), words.end};
    const bool is_always = marks.indent == StyleMarks::Indent::kAlways;
    if (inside.start < inside.end) {
      add_block({inside, frame.head, frame.head, kNone,
                 is_always ? Block::Form::kMarked : Block::Form::kMarkedIfFirst});
    }
  }

  void apply_spaces(Roles roles, WordRange words) {
    Wish& first = plan_.wishes[words.start];
    const Atom& atom = atom_of(words.start);
    const std::string_view text = sheet_.slice(atom.start, atom.end);
    const std::optional<Roles> known = style_.kind(atom.kind).sign_roles;
    Roles open = known ? *known : roles_open_to(text);
    if ((roles & (kBinary | kBinaryEnd)) != 0) {
      first.is_operator = true;
      // The second sign of `a ? b : c` is as sure as the first.
      if (text == "?") binary_node_ = node_key();
      if (text == ":" && binary_node_ == node_key()) open |= kBinary | kBinaryEnd;
    }
    roles &= open;
    if ((roles & kBinary) != 0) wish_for(first.before, Pad::kSpace);
    if ((roles & kBinaryEnd) != 0) {
      wish_for(plan_.wishes[words.end - 1].after, Pad::kSpace);
      groups_.note_joint(words.end, depth_);
    }
    if ((roles & (kAssigns | kBinary | kBinaryEnd)) == kAssigns) {
      // `f(a=1)` and `<a b="c">` are as usual as they are with spaces.
      const bool is_listed = !openers_.empty() && sheet_.text_of_word(openers_.back().word) != "{";
      const bool is_free = text == "=" && (is_listed || atom.mode != 0);
      wish_for(first.before, is_free ? Pad::kBalanced : Pad::kSpace);
      wish_for(first.after, is_free ? Pad::kBalanced : Pad::kSpace);
    }
    if ((roles & kPrefix) != 0) first.is_prefix = true;
    if ((roles & (kPrefix | kStepTo)) != 0) wish_for(first.after, Pad::kClose);
    const bool is_suffix =
        (roles & kSuffix) != 0 && (words.size() == 1 || is_among(text, kSuffixOpeners));
    if (is_suffix || (roles & kStepFrom) != 0) wish_for(first.before, Pad::kClose);
  }

  std::pair<std::uint32_t, WordId> node_key() const { return {depth_, frames_[node_].start}; }

  void apply_blocks(PartId part, WordRange words) {
    const Roles roles = style_.part(part).roles;
    Frame& node = frames_[node_];
    Wish& first = plan_.wishes[words.start];
    if ((roles & kOutermost) != 0 && (roles & (kBody | kHasLead)) == 0 && depth_ == 1) {
      first.tie = Tie::kOutermost;
    }
    if (words.start == node.start) return;
    if ((roles & kBody) != 0) {
      add_block({words, node.divider, node.start, kNone,
                 (roles & kSection) != 0 ? Block::Form::kSection : Block::Form::kBody, part});
      if (node.divider + 1 == words.start) plan_.wishes[node.divider].opens = true;
    }
    if ((roles & (kDivider | kCloser)) == 0) return;
    first.tie = std::exchange(node.has_empty_body, false) ? Tie::kCloser : Tie::kKeyword;
    first.other = (roles & kCloser) != 0 ? node.start : node.divider;
    node.divider = words.start;
    WordId& closer = plan_.wishes[node.start].closer;
    if ((roles & kCloser) != 0 && closer == kNone) closer = words.start;
  }

  void add_block(const Block& block) {
    const auto id = static_cast<std::uint32_t>(plan_.blocks.size());
    plan_.blocks.push_back(block);
    plan_.blocks.back().next = std::exchange(plan_.wishes[block.words.start].block, id);
  }

  void take_token() {
    if (!error_tokens_.empty() && error_tokens_.erase(token_) > 0) note_damage(word_, false);
    const Seen seen = sheet_.seen[token_++];
    if (seen == Seen::kWord) return take_word();
    if (seen == Seen::kNewline) plan_.wishes[word_].follows_newline = true;
    if (seen == Seen::kIndent) indents_.push_back(word_);
    if (seen == Seen::kDedent && !indents_.empty()) {
      const WordId first = indents_.back();
      indents_.pop_back();
      if (first < word_) add_block({{first, word_}, 0, 0, kNone, Block::Form::kIndent});
    }
  }

  void take_word() {
    const KindStyle& kind = style_.kind(atom_of(word_).kind);
    Wish& wish = plan_.wishes[word_];
    wish.before = kind.before;
    wish.after = kind.after;
    wish.continues = holder_of_next_word();
    if (kind.is_separator) {
      take_separator();
    } else {
      if (std::exchange(starts_item_, false) || follows_separator_) {
        groups_.note_joint(word_, follows_separator_ ? separator_depth_ : depth_of_item());
      }
      if (next_sibling_ != kNone) {
        wish.tie = Tie::kItem;
        wish.other = next_sibling_;
      }
      next_sibling_ = kNone;
      follows_separator_ = false;
    }
    if (wish.follows_newline && style_.grammar().layout == Layout::kIndent && openers_.empty()) {
      wish.tie = Tie::kStatement;
    }
    if (kind.closes != 0) close_bracket(kind.closes);
    if (kind.opens != 0) openers_.push_back({word_, depth_, kind.opens});
    ++word_;
  }

  // Each node that has opened since the item did starts at this word.
  std::uint32_t depth_of_item() const {
    std::uint32_t depth = depth_;
    for (std::uint32_t node = node_; node != 0 && frames_[node].start == word_; --depth) {
      node = frames_[node].outer_node;
    }
    return depth;
  }

  void take_separator() {
    follows_separator_ = true;
    separator_depth_ = depth_;
    // In `("," item)*`, the item starts after the separator.
    if (Frame& item = frames_[frames_.back().item];
        frames_.back().item != 0 && item.start == word_) {
      item.start = word_ + 1;
      for (std::size_t at = frames_.back().item; at < frames_.size(); ++at) {
        frames_[at].holder = word_ + 1;
      }
    }
    if (next_sibling_ != kNone || openers_.empty()) return;
    const Opener& opener = openers_.back();
    const bool is_inner_list = opener.word + 1 == frames_[node_].start &&
                               sheet_.text_of_word(word_) == "," && opener.depth + 1 == depth_;
    if (opener.depth == depth_ || is_inner_list) {
      next_sibling_ = opener.word + 1;
      sibling_frame_ = 0;
    }
  }

  void close_bracket(std::uint16_t pair) {
    if (openers_.empty() || openers_.back().pair != pair) return;
    const Opener opener = openers_.back();
    if (opener.depth != depth_ && frames_[node_].start != word_) return;
    openers_.pop_back();
    Wish& wish = plan_.wishes[word_];
    wish.tie = Tie::kCloser;
    wish.other = opener.word;
    plan_.wishes[opener.word].closer = word_;
    plan_.wishes[opener.word].opens = true;
    groups_.note_pair(opener.word, word_, opener.depth);
    if (opener.word + 1 < word_) add_block({{opener.word + 1, word_}, opener.word, opener.word});
  }

  const Sheet& sheet_;
  const Style& style_;
  const std::optional<SyntaxTree> tree_;
  Plan plan_;
  GroupFinder groups_;
  std::optional<TreeWalk> walk_;
  std::size_t span_ = 0;
  // The next token, by syntax index, and the next word.
  std::uint32_t token_ = 0;
  WordId word_ = 0;
  // Of the span that is being played.
  std::uint32_t abandons_from_ = kNone;
  bool stops_ = false;
  std::set<std::uint32_t> error_tokens_;

  // The first stands for the whole text.
  std::vector<Frame> frames_{1};
  std::uint32_t node_ = 0;
  std::uint32_t depth_ = 0;
  std::uint32_t outermost_item_ = 0;
  std::vector<Opener> openers_;
  std::vector<WordId> indents_;

  // What the next word lines up with, while the frame at that index is open.
  WordId next_sibling_ = kNone;
  std::size_t sibling_frame_ = 0;
  bool starts_item_ = false;
  bool follows_separator_ = false;
  std::uint32_t separator_depth_ = 0;
  std::pair<std::uint32_t, WordId> binary_node_;
};

}  // namespace

Sliced<Plan> make_plan(const Sheet& sheet, const Style& style, std::optional<SyntaxTree> tree,
                       bool hashes_events) {
  return std::bind_front(&Planner::advance,
                         std::make_shared<Planner>(sheet, style, std::move(tree), hashes_events));
}

}  // namespace inkling::formatting
