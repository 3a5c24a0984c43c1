// What is kept of a file that is not open: its events, packed into a few bytes each, and what an
// index needs to know without unpacking them. Its text and its tree are dropped. It never changes,
// so threads share it freely.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/language/language.h"
#include "core/names/event_list.h"
#include "core/text/text.h"

namespace inkling {

// Of a name in any case, and of what it is a member of. Equal hashes only say where to look.
using NameHash = std::uint32_t;
inline constexpr NameHash kRootHash = 1;
// As owners: of the names that a file adds members to, and of the merged symbols that it gives a
// base or a type.
inline constexpr NameHash kExtendedHash = 2;
NameHash hash_of_name(std::string_view name, NameHash owner = kRootHash);
inline NameHash hash_of_ties(NameHash symbol) {
  return hash_of_name("", symbol);
}

// With the names that the grammar itself speaks of. Its built-in ones come first.
NameTable make_name_table(const Grammar& grammar);

// A summary, unpacked for look-ups.
struct FileNames {
  explicit FileNames(const Grammar& grammar) : table(make_name_table(grammar)) {}

  // The name whose range starts there, or `kNoSpot`.
  Spot name_starting_at(Offset offset) const;
  // In bytes.
  std::size_t rough_size() const {
    return sizeof(FileNames) + 32 * events.event_count() + 64 * std::size_t{table.size()};
  }

  NameTable table;
  EventList events{table};
  // By spot: where each name is, without its quotes.
  std::vector<Range> ranges;
};

class FileSummary {
 public:
  // Names aside.
  enum class Health : std::uint8_t { kClean, kHasRemarks, kHasErrors };

  // `events` is null for a text that has no tree. `range_of` is called for each name, in order.
  FileSummary(std::shared_ptr<const Language> language, const Text& text, Health health,
              const NameTable* table, const EventList* events,
              const std::function<Range(Spot)>& range_of);

  const std::shared_ptr<const Language>& language() const { return language_; }
  bool is_of(std::string_view text) const;
  // Lexical or syntax errors, or no tree. It may then lack names that its text has.
  bool has_errors() const { return health_ == Health::kHasErrors; }
  // Those, or any other error or warning that is not about a name.
  bool has_remarks() const { return health_ != Health::kClean; }
  // Whether no other file could tell the two apart.
  bool offers_the_same(const FileSummary& other) const {
    return language_ == other.language_ && offer_hash_ == other.offer_hash_;
  }

  // The paths that it imports, as they are written, but with `/` between names.
  const std::vector<std::string>& imports() const { return imports_; }
  // What it adds to the outermost scope and to merged symbols. Sorted.
  std::span<const NameHash> offers() const { return offers_; }
  // By `hash_of_name(name)`. It is never wrongly false.
  bool mentions(NameHash name) const;
  // Whether it defines or uses a name, outside any `scope`, that `accepts` is true of.
  bool lists(const std::function<bool(std::string_view)>& accepts) const;

  std::unique_ptr<FileNames> unpack() const;

 private:
  class Packer;

  std::shared_ptr<const Language> language_;
  std::string spellings_;
  std::string events_;
  std::vector<std::string> imports_;
  std::vector<NameHash> offers_;
  std::vector<std::uint16_t> mentions_;
  std::uint64_t offer_hash_ = 0;
  std::uint64_t text_hash_ = 0;
  Health health_;
};

}  // namespace inkling
