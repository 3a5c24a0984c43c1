// The grammars that are in use, kept loaded. A change to any file of one loads it again in the
// background, and it keeps its last good language while it has errors.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "server/workspace/background.h"
#include "server/workspace/catalog.h"
#include "server/workspace/loaded_grammar.h"

namespace inkling {

// Why a grammar is wanted, the most urgent first.
enum class Use : std::uint8_t {
  kServed,   // A document has it, or the user named it.
  kEdited,   // It is open.
  kChecked,  // It is in the workspace.
  kNone,     // It was wanted lately, and may be again.
};

class Library {
 public:
  Library(const System& system, Watcher& watcher, const Buffers& buffers, Catalog& catalog);

  // `start_rule` is for the catalog's given grammars.
  void configure(Encoding encoding, std::optional<std::string> start_rule);
  // All that are wanted, by path.
  void set_uses(const std::map<std::string, Use>& uses);
  // Something at or below `path` changed.
  void note_change(const std::string& path);
  // The grammars at or below `folder` are dropped as soon as they are not wanted.
  void release(const std::string& folder);
  // Takes in the finished loads, and starts the next.
  void advance();

  bool is_open(const std::string& file) const { return buffers_.contains(file); }
  std::string uri_of(const std::string& file) const;
  FileContents read(const std::string& file) const {
    return read_buffer_or_file(system_.files, buffers_, file);
  }
  bool is_busy() const;
  bool is_loading(const std::string& grammar) const;
  // Whether what is known of a file, as a grammar or as an include, is about to change.
  bool is_reading(const std::string& file) const;

  // The last good one, or null.
  std::shared_ptr<const Language> language(const std::string& grammar) const;
  // The latest attempt, or null.
  const LoadedGrammar* loaded(const std::string& grammar) const;
  // The wanted grammars that hold `file`. One that is only a part of another is left out, since
  // it need not make sense alone.
  std::vector<const LoadedGrammar*> readers_of(const std::string& file) const;
  std::set<std::string> files_with_findings() const;

  // Grows whenever an answer may have changed.
  std::uint64_t generation() const { return generation_; }

 private:
  struct Entry {
    Use use = Use::kNone;
    std::uint64_t last_wanted = 0;
    bool is_stale = true;
    bool is_released = false;
    std::shared_ptr<const Language> language;
    std::optional<LoadedGrammar> loaded;
    std::unique_ptr<Background<LoadedGrammar>> load;
    // A load may turn out to have read one of these too early.
    std::set<std::string> changed_during_load;
    // As in its latest `LoadOrder`.
    std::map<std::string, std::string> named;
    // It failed, perhaps for want of a grammar that the scan will find.
    bool awaits_scan = false;

    bool is_loading() const { return load || ((is_stale || awaits_scan) && use != Use::kNone); }
  };

  void start_load(const std::string& path, Entry& entry);
  void finish_load(const std::string& path, Entry& entry);
  void follow_names(const std::string& path, Entry& entry);
  bool is_only_a_part(const std::string& path, const Entry& entry) const;
  void drop_unused();

  const System& system_;
  Watcher& watcher_;
  const Buffers& buffers_;
  Catalog& catalog_;
  Encoding encoding_ = Encoding::kUtf16;
  std::optional<std::string> start_rule_;
  std::map<std::string, Entry> entries_;
  std::uint64_t generation_ = 1;
  // The catalog's state when the names of embedded languages were last looked up.
  std::uint64_t catalog_generation_ = 0;
  bool was_scanning_ = false;
};

}  // namespace inkling
