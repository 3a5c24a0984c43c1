// Regular expressions as text, in the syntax that Oniguruma and PCRE share.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "core/grammar/grammar.h"
#include "core/text/char_set.h"

namespace inkling::textmate {

// It keeps its parts apart, so that joining needs few groups and what repeats is written once.
class Regex {
 public:
  // It matches nothing at all.
  Regex() = default;
  static Regex empty_text();
  // `text` can take a quantifier as it is.
  static Regex atom(std::string text);
  static Regex of(const CharSet& chars);
  // As the grammar wrote it, with no regard to the longest match. Only a capture is a numbered
  // group, and only with `captures`. A rule inside itself matches nothing.
  static Regex of(const Pattern& pattern, std::span<const TokenRule> rules, bool captures = false);

  Regex then(const Regex& next) const;
  Regex repeated(const std::string& quantifier) const;
  // `opener` is such as "(?!".
  Regex inside(const std::string& opener) const;
  Regex& operator|=(const Regex& other);

  bool is_impossible() const { return alternatives_.empty(); }
  std::size_t size() const;
  std::string text() const;

  bool operator==(const Regex&) const = default;

 private:
  struct Piece {
    std::string atom;
    std::string quantifier;

    bool operator==(const Piece&) const = default;
  };
  using Pieces = std::vector<Piece>;

  static std::string text_of(const Pieces& pieces);
  static Piece quantified(const Pieces& pieces, const std::string& quantifier);
  Pieces as_sequence() const;

  std::vector<Pieces> alternatives_;
};

}  // namespace inkling::textmate
