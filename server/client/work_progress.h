// Shows long work in the editor, with a button to cancel it. Brief work is never shown.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>

#include "server/client/client.h"
#include "server/system/system.h"

namespace inkling {

class WorkProgress {
 public:
  WorkProgress(Client& client, const Clock& clock, std::string title);

  // The first report after an end starts anew.
  void report(std::size_t files_done, std::size_t files);
  void end();
  // `token` is JSON text.
  bool has_token(const std::string& token) const;

 private:
  enum class Stage : std::uint8_t { kHidden, kAsked, kGranted, kShown };

  void ask_for_token();
  std::string token() const;

  Client& client_;
  const Clock& clock_;
  std::string title_;
  Stage stage_ = Stage::kHidden;
  std::optional<Clock::Time> next_report_;
  std::uint32_t percentage_ = 0;
  std::size_t files_done_ = 0;
  // Each piece of work has a token of its own.
  std::uint64_t round_ = 0;
};

}  // namespace inkling
