// Reads the events of a stretch of tokens from the tree.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "core/names/event_chunk.h"
#include "core/parser/tree/region_walk.h"
#include "core/text/deadline.h"
#include "core/text/text.h"
#include "core/tokenizer/store/syntax_token_window.h"

namespace inkling {

// The regions that look-ups move through. Only these give events.
inline constexpr MarkSet kRecordedMarks = {
    MarkId::kScope,   MarkId::kMembers, MarkId::kWithin, MarkId::kType,
    MarkId::kExtends, MarkId::kOpen,    MarkId::kUse,    MarkId::kHolder,
    MarkId::kChain,   MarkId::kTie,     MarkId::kAside,  MarkId::kImport,
    MarkId::kSource,  MarkId::kPackage, MarkId::kExport, MarkId::kPrivate};

// A name's event depends on this many tokens before it: a name and a separator.
inline constexpr std::uint32_t kPathContext = 2;

// Where the name is in a token's text, without its quotes.
Range name_in_token(const NameToken& token, std::string_view text);

class EventReader {
 public:
  // It gives `out` the events at the tokens `wanted`, which may reach past the last.
  EventReader(const SyntaxTree& tree, const TokenStore& tokens, const Text& text,
              SyntaxRange wanted, NameTable& table, ChunkCutter& out);

  // Whether it has finished.
  bool read(Deadline deadline);

  // What a `RegionWalk` tells.
  void enter(RegionId region, std::uint32_t next_token);
  void leave(RegionId region, std::uint32_t next_token);
  void token(std::uint32_t token, const SyntaxState& match, bool as_name) {
    if (!naming_.empty()) read_marked_token(token, match, as_name);
  }
  void missing(std::uint32_t next_token, const SyntaxState& match);
  void skipped(SyntaxRange tokens);

 private:
  // What the last tokens were.
  enum class Path : std::uint8_t { kNone, kName, kNameAndSeparator, kSeparator };

  void add(const NameEvent& event, std::uint32_t token) {
    if (wanted_.contains(token)) out_.add(event, token);
  }
  void read_marked_token(std::uint32_t index, const SyntaxState& match, bool as_name);
  bool takes_as_name(KindId kind, const SyntaxState& match, bool as_name);
  void add_name(NameId name, std::uint32_t token);
  NameId name_of(const Token& token);

  const SyntaxTables& tables_;
  const std::vector<Region>& regions_;
  const NameRules& rules_;
  SyntaxTokenWindow tokens_;
  const Text& text_;
  const SyntaxRange wanted_;
  NameTable& table_;
  ChunkCutter& out_;

  // The open regions that have one of `kNamingMarks`.
  std::vector<RegionId> naming_;
  Path path_ = Path::kNone;

  // The tokens and the text near the last name.
  Text::Piece piece_;
  std::string copy_;

  RegionWalk<EventReader> walk_;
};

}  // namespace inkling
