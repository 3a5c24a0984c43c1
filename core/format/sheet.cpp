#include "core/format/sheet.h"

#include <algorithm>
#include <utility>

#include "core/format/signs.h"
#include "core/text/utf8.h"

namespace inkling::formatting {

Sheet::Sheet(std::string whole) : text(std::move(whole)) {
  if (text.starts_with(kByteOrderMark)) start_ = static_cast<Offset>(kByteOrderMark.size());
  position_ = line_start_ = start_;
}

void Sheet::add(const Token& token) {
  if (!token.is_valid()) faults.push_back(token.start);
  if (is_layout_kind(token.kind) && !token.trivia) {
    const int index = token.kind - kNewlineKind;
    seen.push_back(static_cast<Seen>(static_cast<int>(Seen::kNewline) + index));
    layout_ += 1U << (4 * index);
    return;
  }
  const std::string_view bytes = slice(token.start, token.end);
  const bool is_white = (bytes.empty() || bytes.front() <= ' ') &&
                        bytes.find_first_not_of(" \t\r\n") == std::string_view::npos;
  if (token.trivia && is_white) {
    if (!token.is_valid()) layout_ += 1U << 30;
    return;
  }
  if (!token.trivia) seen.push_back(is_white ? Seen::kBlank : Seen::kWord);
  add_scraps(token.start, token.mode);
  push(Atom{.start = std::max(token.start, position_),
            .end = std::max(token.end, position_),
            .kind = token.kind,
            .mode = token.mode,
            .form = token.trivia ? Atom::Form::kTrivia
                    : is_white   ? Atom::Form::kBlank
                                 : Atom::Form::kWord,
            .is_valid = token.is_valid()});
}

void Sheet::finish() {
  const auto end = static_cast<Offset>(text.size());
  add_scraps(end, 0);
  push(Atom{.start = end, .end = end, .kind = kEndOfInputKind});
}

void Sheet::add_scraps(Offset end, ModeId mode) {
  while (position_ < end) {
    const char byte = text[position_];
    if (is_blank(byte)) {
      ++position_;
    } else if (is_line_end(byte)) {
      ++position_;
      if (byte == '\r' && position_ < end && text[position_] == '\n') ++position_;
      ++breaks_;
      line_start_ = position_;
    } else {
      const std::size_t size = slice(position_, end).find_first_of(" \t\r\n");
      const Offset scrap_end =
          size == std::string_view::npos ? end : position_ + static_cast<Offset>(size);
      push(Atom{.start = position_, .end = scrap_end, .mode = mode, .form = Atom::Form::kScrap});
    }
  }
}

void Sheet::push(Atom atom) {
  // A token that ends between a CR and its LF takes the LF along.
  if (atom.end > atom.start && text[atom.end - 1] == '\r' && text[atom.end] == '\n') ++atom.end;
  const auto id = static_cast<AtomId>(atoms.size());
  atom.breaks = std::exchange(breaks_, 0);
  atom.starts_line = line_start_ != kNone;
  if (atom.starts_line) lines.push_back({id, std::exchange(line_start_, kNone)});
  atom.line = static_cast<std::uint32_t>(lines.size() - 1);
  if (atom.form == Atom::Form::kWord) {
    atom.layout = std::exchange(layout_, 0);
    words.push_back(id);
  }
  const std::string_view bytes = slice(atom.start, atom.end);
  bool is_plain = true;
  for (const char byte : bytes) is_plain &= static_cast<unsigned char>(byte - ' ') < 0x60;
  if (!is_plain) {
    atom.is_plain = false;
    const std::size_t last = bytes.find_last_of("\r\n");
    atom.holds_line_end = last != std::string_view::npos;
    if (atom.holds_line_end && bytes.find_first_not_of(" \t", last + 1) == std::string_view::npos) {
      line_start_ = atom.start + static_cast<Offset>(last) + 1;
    }
  }
  position_ = atom.end;
  atoms.push_back(atom);
}

AtomId Sheet::atom_after(Offset offset) const {
  const auto found = std::ranges::upper_bound(atoms, offset, {}, &Atom::end);
  return static_cast<AtomId>(std::min(found, atoms.end() - 1) - atoms.begin());
}

WordId Sheet::word_from(AtomId atom) const {
  return static_cast<WordId>(std::ranges::lower_bound(words, atom) - words.begin());
}

std::string_view Sheet::line_end() const {
  const std::size_t first = text.find_first_of("\r\n");
  if (first == std::string::npos || text[first] == '\n') return "\n";
  return text[first + 1] == '\n' ? "\r\n" : "\r";
}

std::uint32_t column_after(std::string_view text, std::uint32_t column, std::uint32_t tab_width) {
  for (const char byte : text) {
    if (is_line_end(byte)) {
      column = 0;
    } else if (byte == '\t') {
      column += tab_width - column % tab_width;
    } else if (!is_continuation_byte(byte)) {
      ++column;
    }
  }
  return column;
}

}  // namespace inkling::formatting
