#include "server/cli/jobs.h"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <mutex>
#include <new>
#include <utility>
#include <vector>

#include "server/cli/escape.h"
#include "server/cli/input.h"
#include "server/system/process.h"

namespace inkling::cli {

// Whose output is written now, and what the jobs after it have held back.
class Turns {
 public:
  explicit Turns(std::size_t job_count) : held_(job_count) {}

  void write(std::size_t index, Stream stream, std::string& text) {
    if (text.empty()) return;
    std::unique_lock lock(mutex_);
    moved_on_.wait(lock, [&] { return index == current_ || held_bytes_ < kMostHeld; });
    if (index == current_) {
      emit(stream, text);
    } else {
      held_bytes_ += text.size();
      held_[index].pieces.emplace_back(stream, text);
    }
    text.clear();
  }

  void finish(std::size_t index, Exit exit) {
    const std::lock_guard lock(mutex_);
    worst_ = std::max(worst_, exit);
    held_[index].finished = true;
    ++finished_count_;
    while (current_ < held_.size() && held_[current_].finished) {
      if (++current_ < held_.size()) release(held_[current_]);
    }
    moved_on_.notify_all();
  }

  // Returns when all jobs have finished. Short work shows nothing.
  void show_progress() {
    using std::chrono_literals::operator""ms;
    std::unique_lock lock(mutex_);
    const auto is_over = [&] { return current_ == held_.size(); };
    for (auto delay = 700ms; !moved_on_.wait_for(lock, delay, is_over); delay = 100ms) {
      if (in_mid_line_) continue;
      write_to(Stream::kErr, "\r" + std::to_string(finished_count_) + "/" +
                                 std::to_string(held_.size()) + " files, " +
                                 std::to_string(bytes_read / 1'000'000) + " MB read");
      progress_is_shown_ = true;
    }
    erase_progress();
  }

  Exit worst() const { return worst_; }

  std::atomic<std::uint64_t> bytes_read = 0;

 private:
  static constexpr std::size_t kMostHeld = std::size_t{8} << 20;

  struct Held {
    std::vector<std::pair<Stream, std::string>> pieces;
    bool finished = false;
  };

  void release(Held& held) {
    for (const auto& [stream, text] : std::exchange(held.pieces, {})) {
      emit(stream, text);
      held_bytes_ -= text.size();
    }
  }

  void emit(Stream stream, std::string_view text) {
    erase_progress();
    write_to(stream, text);
    in_mid_line_ = !text.ends_with('\n');
  }

  void erase_progress() {
    if (std::exchange(progress_is_shown_, false)) write_to(Stream::kErr, "\r\x1B[K");
  }

  std::mutex mutex_;
  std::condition_variable moved_on_;
  std::vector<Held> held_;
  std::size_t held_bytes_ = 0;
  std::size_t current_ = 0;
  std::size_t finished_count_ = 0;
  Exit worst_ = Exit::kFine;
  bool progress_is_shown_ = false;
  bool in_mid_line_ = false;
};

void Report::flush() {
  turns_.write(index_, Stream::kOut, out);
  turns_.write(index_, Stream::kErr, err);
}

void Report::note_bytes_read(std::size_t count) {
  turns_.bytes_read += count;
}

std::string message_line(std::string_view message) {
  return "inkling: " + printable(message) + "\n";
}

std::string refusal_line(const std::exception& failure) {
  const bool is_memory = dynamic_cast<const std::bad_alloc*>(&failure) != nullptr;
  return message_line(is_memory ? "out of memory" : failure.what());
}

std::string file_heading(const Options& options, const std::string& path) {
  return options.files.size() > 1 ? "==> " + printable(input_name(path)) + " <==\n" : "";
}

std::string json_opening(const Options& options, const std::string& path) {
  if (options.files.size() == 1) return "{";
  std::string opening = R"({"file":)";
  append_json(opening, path);
  return opening + ",";
}

Exit run_jobs(const Options& options, const std::function<Exit(std::size_t index, Report&)>& job) {
  const std::size_t count = options.files.size();
  if (count > 1) keep_freed_memory();
  Turns turns(count);
  std::atomic<std::size_t> next = 0;
  const auto work = [&] {
    for (std::size_t index = next++; index < count; index = next++) {
      Report report(turns, index);
      Exit exit = Exit::kCannotRun;
      try {
        exit = job(index, report);
      } catch (const std::exception& failure) {
        report.err += refusal_line(failure);
      }
      report.flush();
      turns.finish(index, exit);
    }
  };

  Executor& executor = local_executor();
  const std::size_t workers =
      std::min<std::size_t>(count, options.threads != 0 ? options.threads : executor.cores());
  const bool user_is_typing =
      std::ranges::count(options.files, "-") > 0 && is_terminal(Stream::kIn);
  // Where there are no threads, these never start and this one does all the work.
  std::vector<std::unique_ptr<Executor::Task>> tasks;
  for (std::size_t i = 1; i < workers; ++i) tasks.push_back(executor.start(work));
  if (is_terminal(Stream::kErr) && !user_is_typing) {
    tasks.push_back(executor.start([&] { turns.show_progress(); }));
  }
  work();
  tasks.clear();
  return turns.worst();
}

}  // namespace inkling::cli
