#include "server/client/work_progress.h"

#include <algorithm>
#include <chrono>
#include <string_view>
#include <utility>

namespace inkling {
namespace {

constexpr auto kProgressInterval = std::chrono::milliseconds(200);
constexpr std::string_view kProgressMethod = "$/progress";

}  // namespace

WorkProgress::WorkProgress(Client& client, const Clock& clock, std::string title)
    : client_(client), clock_(clock), title_(std::move(title)) {}

std::string WorkProgress::token() const {
  return "inkling/" + title_ + "/" + std::to_string(round_);
}

bool WorkProgress::has_token(const std::string& token) const {
  return stage_ != Stage::kHidden && token == encode(this->token());
}

void WorkProgress::ask_for_token() {
  stage_ = Stage::kAsked;
  client_.endpoint.request("window/workDoneProgress/create",
                           encode(lsp::ProgressTokenParams{token()}), [this, round = round_] {
                             if (round == round_) stage_ = Stage::kGranted;
                           });
}

void WorkProgress::report(std::size_t files_done, std::size_t files) {
  if (!client_.capabilities.work_done_progress || !client_.is_initialized) return;
  if (!next_report_) next_report_ = clock_.now() + kProgressInterval;
  if (clock_.now() < *next_report_ || stage_ == Stage::kAsked) return;
  if (stage_ == Stage::kHidden) return ask_for_token();
  const bool begins = std::exchange(stage_, Stage::kShown) == Stage::kGranted;
  if (std::exchange(files_done_, files_done) == files_done && !begins) return;
  next_report_ = clock_.now() + kProgressInterval;
  // More files may turn up, but a bar must not go back.
  percentage_ = std::max(
      percentage_, static_cast<std::uint32_t>(100 * files_done / std::max<std::size_t>(files, 1)));
  client_.endpoint.notify(kProgressMethod,
                          lsp::ProgressParams{.token = token(),
                                              .kind = begins ? "begin" : "report",
                                              .title = begins ? title_ : "",
                                              .message = std::to_string(files_done) + " of " +
                                                         std::to_string(files) + " files",
                                              .percentage = percentage_});
}

void WorkProgress::end() {
  if (!std::exchange(next_report_, std::nullopt)) return;
  if (std::exchange(stage_, Stage::kHidden) == Stage::kShown) {
    client_.endpoint.notify(kProgressMethod, lsp::ProgressParams{.token = token(), .kind = "end"});
  }
  percentage_ = 0;
  ++round_;
}

}  // namespace inkling
