// A document's names are a list of events. `let x = 1 in x` gives: open, open, define x, close,
// use x, close. A chunk is a run of them that knows nothing of its place, so an edit elsewhere
// leaves it alone.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/grammar/marks.h"
#include "core/names/name_table.h"

namespace inkling {

// What the check has found out about a name.
struct NameVerdict {
  enum class Is : std::uint8_t { kSilent, kDefined, kBuiltin, kWrong };

  Is is : 2 = Is::kSilent;
  NameKindId kind : 6 = 0;

  bool operator==(const NameVerdict&) const = default;
};

struct NameEvent {
  enum class Type : std::uint8_t {
    kOpen,
    kClose,
    kDefine,
    kUse,
    kImport,   // An import's string, or one name of its path.
    kSkipped,  // A name in text that the parser skipped.
  };

  // For kOpen, the index of its kClose in the chunk, if that is there.
  NameId name = kMissingName;
  // From the chunk's first event. For kOpen and kClose, it is the token after.
  std::uint16_t token = 0;
  // For a name, the one whose mark says what it is.
  std::uint16_t region = kNoRegion;
  // The index of the kOpen around it; a kClose is inside its own. If that lies in an earlier chunk,
  // `kOutside` plus the number of earlier chunks' regions that this chunk has closed by then.
  std::uint16_t parent = 0;
  Type type : 3 = Type::kOpen;
  // A separator stands before it, and before that a name of the same path, or none.
  bool is_joined : 1 = false;
  bool is_rooted : 1 = false;
  NameVerdict verdict{};

  static constexpr std::uint16_t kOutside = 0x8000;

  bool is_name() const { return type >= Type::kDefine; }
  // Wherever the two stand.
  bool says_the_same(const NameEvent& other) const {
    return type == other.type && region == other.region && is_joined == other.is_joined &&
           is_rooted == other.is_rooted && (!is_name() || name == other.name);
  }
};

inline constexpr int kChunkEventBits = 9;
inline constexpr std::size_t kMaxChunkEvents = std::size_t{1} << kChunkEventBits;

struct EventChunk {
  // An event that brings a name into a scope: a definition, or a use that is marked `use`.
  struct Binder {
    NameId key = 0;
    std::uint16_t event = 0;

    auto operator<=>(const Binder&) const = default;
  };

  // The syntax index of its first event, when it was cut.
  std::uint32_t start = 0;
  std::vector<NameEvent> events;
  // Sorted.
  std::vector<Binder> binders;
  // The events whose other half is in another chunk, in order.
  std::vector<std::uint16_t> closes;
  std::vector<std::uint16_t> opens;
  std::uint32_t joined_names = 0;

  std::span<const Binder> binders_of(NameId key) const;
};

// Cuts a stream of events into chunks.
class ChunkCutter {
 public:
  ChunkCutter(const std::vector<Region>& regions, const NameTable& table, bool lists_members)
      : regions_(regions), table_(table), lists_members_(lists_members) {}

  void add(const NameEvent& event, std::uint32_t token) {
    if (!events_.empty() && token - tokens_.front() > UINT16_MAX) flush();
    events_.push_back(event);
    tokens_.push_back(token);
    if (events_.size() == 2 * kUsualEvents) cut(kUsualEvents);
  }
  std::vector<EventChunk> finish();

 private:
  // It leaves room for edits.
  static constexpr std::size_t kUsualEvents = 3 * kMaxChunkEvents / 4;

  void flush();
  void cut(std::size_t count);
  void link(EventChunk& chunk);

  const std::vector<Region>& regions_;
  const NameTable& table_;
  bool lists_members_;
  std::vector<NameEvent> events_;
  std::vector<std::uint32_t> tokens_;
  std::vector<EventChunk::Binder> binders_;
  std::vector<EventChunk> chunks_;
};

}  // namespace inkling
