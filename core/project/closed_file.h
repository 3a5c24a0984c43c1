// A file of an index, ready for look-ups without its text.
#pragma once

#include <memory>
#include <string>

#include "core/names/resolver.h"

namespace inkling {

class ClosedFile {
 public:
  // The index must have a summary of it, and stay as it is.
  ClosedFile(const OtherFiles& index, const std::string& path)
      : summary_(index.summary_of(path)),
        names_(index.names_of(summary_)),
        resolver_(summary_->language()->grammar(), names_->table, names_->events) {
    resolver_.link(&index, path);
  }

  const FileSummary& summary() const { return *summary_; }
  const FileNames& names() const { return *names_; }
  const EventList& events() const { return names_->events; }
  Resolver& resolver() { return resolver_; }

  Range range_of_import(Spot open) const {
    const std::vector<Spot> names = resolver_.near().names_of_import(open);
    if (names.empty()) return {};
    return {names_->ranges[names.front()].start, names_->ranges[names.back()].end};
  }

 private:
  std::shared_ptr<const FileSummary> summary_;
  std::shared_ptr<const FileNames> names_;
  Resolver resolver_;
};

}  // namespace inkling
