#include "core/format/format.h"

#include <algorithm>
#include <coroutine>
#include <functional>
#include <memory>
#include <utility>

#include "core/format/holds.h"
#include "core/format/plan.h"
#include "core/format/printer.h"
#include "core/format/reading.h"
#include "core/format/safety.h"
#include "core/format/steps.h"
#include "core/parser/parser.h"
#include "core/parser/stored_kinds.h"
#include "core/text/quote.h"

namespace inkling {
namespace formatting {
namespace {

// Each print is followed by another, until one changes nothing. Two are the rule.
constexpr int kMostPrints = 40;

// A function that can pause: `co_await std::suspend_always()` returns to the caller of `resume`.
class Pausing {
 public:
  // NOLINTNEXTLINE(readability-identifier-naming): the language fixes the name.
  struct promise_type {
    Pausing get_return_object() { return Pausing(Handle::from_promise(*this)); }
    std::suspend_always initial_suspend() noexcept { return {}; }
    std::suspend_always final_suspend() noexcept { return {}; }
    void return_void() {}
    void unhandled_exception() { throw; }
  };
  using Handle = std::coroutine_handle<promise_type>;

  explicit Pausing(Handle handle) : handle_(handle) {}
  Pausing(Pausing&& other) noexcept : handle_(std::exchange(other.handle_, {})) {}
  ~Pausing() {
    if (handle_) handle_.destroy();
  }

  // True once the function has ended.
  bool resume() {
    if (!handle_.done()) handle_.resume();
    return handle_.done();
  }

 private:
  Handle handle_;
};

// Parses a text that was printed, and makes its plan.
class Replanner {
 public:
  Replanner(const Snapshot& snapshot, const Sheet& sheet, const Style& style)
      : sheet_(sheet),
        style_(style),
        text_(sheet.text),
        tokens_(snapshot.language.make_chain()),
        parser_(snapshot.parser->sibling()) {}

  std::optional<Plan> advance(Deadline deadline) {
    if (!tokens_.is_current() && !tokens_.advance(text_, deadline)) return std::nullopt;
    if (!parser_.advance(StoredKinds(tokens_, text_), deadline)) return std::nullopt;
    if (!planning_) {
      const bool has_tree = parser_.status() == ParseStatus::kParsed;
      planning_ = make_plan(sheet_, style_, has_tree ? std::optional(parser_.tree()) : std::nullopt,
                            parser_.tree().tables().sees_spacing());
    }
    return planning_(deadline);
  }

 private:
  const Sheet& sheet_;
  const Style& style_;
  Text text_;
  TokenStore tokens_;
  Parser parser_;
  Sliced<Plan> planning_;
};

class FormatJob {
 public:
  FormatJob(const Snapshot& snapshot, const FormatOptions& options)
      : snapshot_(snapshot), options_(options), work_(run()) {}
  FormatJob(const FormatJob&) = delete;
  FormatJob& operator=(const FormatJob&) = delete;

  std::optional<FormatResult> advance(Deadline deadline) {
    deadline_ = deadline;
    if (!work_.resume()) return std::nullopt;
    return std::move(result_);
  }

 private:
  // Runs a job for one slice. True once its result is in `into`.
  template <typename Result>
  bool has_finished(const Sliced<Result>& job, std::shared_ptr<Result>& into) {
    if (std::exchange(has_worked_, true) && deadline_.has_passed()) return has_worked_ = false;
    std::optional<Result> result = job(deadline_);
    if (!result) return has_worked_ = false;
    into = std::make_shared<Result>(std::move(*result));
    return true;
  }

  Pausing run() {
    constexpr std::suspend_always kPause;
    if (!start()) co_return;
    for (const auto job = read_sheet(snapshot_.text, snapshot_.tokens);
         !has_finished(job, first_);) {
      co_await kPause;
    }
    sheet_ = first_;
    if (options_.range) only_ = atoms_on_lines(*first_, *options_.range);
    for (const auto job = plan_first(); !has_finished(job, plan_);) co_await kPause;

    for (int prints = 1;; ++prints) {
      if (!holds_) {
        for (const auto job = find_holds(*sheet_, *plan_, *style_, only_);
             !has_finished(job, holds_);) {
          co_await kPause;
        }
      }
      for (const auto job = print(*sheet_, *plan_, *style_, *holds_, options_.indentation);
           !has_finished(job, print_);) {
        co_await kPause;
      }
      if (!print_->has_changed) break;
      for (const auto job = read_sheet(std::move(print_->text), snapshot_.language);
           !has_finished(job, next_sheet_);) {
        co_await kPause;
      }

      SafetyCheck check(*sheet_, *next_sheet_, print_->starts, *holds_);
      while (!check.compare_tokens(deadline_)) co_await kPause;
      const bool has_same_tokens = !check.first_difference();
      next_plan_ = plan_;
      if (has_same_tokens && parses_again_) {
        for (const auto job = plan_next(); !has_finished(job, next_plan_);) co_await kPause;
        while (!check.compare_trees(*plan_, *next_plan_, deadline_)) co_await kPause;
      }
      if (!go_on(check, has_same_tokens, prints == kMostPrints)) co_return;
      // The lines of a range go by those around it, so there is no one layout to settle on.
      if (only_ && sheet_ != first_) break;
    }
    if (sheet_ == first_) co_return;
    const auto add = [this](AtomId atom) { add_edit(atom); };
    for (Steps steps; !steps.run(first_->atoms.size(), deadline_, add);) co_await kPause;
  }

  bool start() {
    const TokenStore& tokens = snapshot_.tokens;
    if (tokens.fault_count() > 0) result_.first_error = tokens.at(tokens.next_fault(0)).start;
    style_ = Style::of(snapshot_.language);
    if (!snapshot_.language.syntax()) return true;
    if (snapshot_.parser == nullptr) {
      result_.refusal = {0, "the document is too large or too deeply nested to be parsed"};
      return false;
    }
    const SyntaxErrors errors = snapshot_.parser->tree().errors(1);
    if (!errors.first.empty()) {
      const std::uint32_t index = tokens.index_of_syntax(errors.first.front().token);
      const Offset offset = index < tokens.size() ? tokens.at(index).start : snapshot_.text.size();
      result_.first_error = std::min(offset, result_.first_error.value_or(offset));
    }
    // Only guards and the recovery from errors look at anything but the kinds of tokens.
    parses_again_ = snapshot_.language.syntax()->sees_spacing() || result_.first_error.has_value();
    return true;
  }

  Sliced<Plan> plan_first() const {
    if (snapshot_.parser == nullptr) return make_plan(*first_, *style_, std::nullopt, false);
    return make_plan(*first_, *style_, snapshot_.parser->tree(),
                     snapshot_.language.syntax()->sees_spacing());
  }

  Sliced<Plan> plan_next() const {
    return std::bind_front(&Replanner::advance,
                           std::make_shared<Replanner>(snapshot_, *next_sheet_, *style_));
  }

  // Takes the print as the text to go on from, or tries again with more gaps held, or refuses.
  bool go_on(const SafetyCheck& check, bool has_same_tokens, bool is_last) {
    if (const std::optional<AtomId> atom = check.first_difference()) {
      if (check.has_held_more() && !is_last) return true;
      const std::string token =
          *atom == first_->words.back() ? "the end of the text" : in_quotes(first_->text_of(*atom));
      result_.refusal = {first_->atoms[*atom].start,
                         "formatting would change how " + token +
                             (has_same_tokens ? " is parsed" : " is read as a token")};
      return false;
    }
    if (is_last) {
      AtomId atom = 0;
      while (sheet_->gap_text(atom) == next_sheet_->gap_text(atom)) ++atom;
      result_.refusal = {first_->atoms[atom].start, "the layout changes again with each run"};
      return false;
    }
    sheet_ = std::move(next_sheet_);
    plan_ = std::move(next_plan_);
    holds_.reset();
    return true;
  }

  // What both gaps start and end with is left out, so that a caret there stays.
  void add_edit(AtomId atom) {
    std::string_view old = first_->gap_text(atom);
    std::string_view now = sheet_->gap_text(atom);
    if (old == now) return;
    Range range = first_->gap_before(atom);
    const auto unit_at = [](std::string_view text) {
      return text.substr(0, text.starts_with("\r\n") ? 2 : 1);
    };
    const auto last_unit = [](std::string_view text) {
      return text.substr(text.size() - (text.ends_with("\r\n") ? 2 : 1));
    };
    while (!old.empty() && !now.empty() && unit_at(old) == unit_at(now)) {
      const auto size = static_cast<Offset>(unit_at(old).size());
      range.start += size;
      old.remove_prefix(size);
      now.remove_prefix(size);
    }
    while (!old.empty() && !now.empty() && last_unit(old) == last_unit(now)) {
      const auto size = static_cast<Offset>(last_unit(old).size());
      range.end -= size;
      old.remove_suffix(size);
      now.remove_suffix(size);
    }
    result_.edits.push_back({range, std::string(now)});
  }

  const Snapshot snapshot_;
  const FormatOptions options_;
  Deadline deadline_ = Deadline::never();
  bool has_worked_ = false;
  std::shared_ptr<const Style> style_;
  std::optional<AtomRange> only_;
  bool parses_again_ = false;

  // The document, the text that is being laid out, and what was printed from that.
  std::shared_ptr<Sheet> first_;
  std::shared_ptr<Sheet> sheet_;
  std::shared_ptr<Sheet> next_sheet_;
  std::shared_ptr<Plan> plan_;
  std::shared_ptr<Plan> next_plan_;
  std::shared_ptr<std::vector<Hold>> holds_;
  std::shared_ptr<Print> print_;
  FormatResult result_;
  Pausing work_;
};

}  // namespace
}  // namespace formatting

FormatResult format_document(const Snapshot& snapshot, const FormatOptions& options) {
  return run_to_end(format_in_slices(snapshot, options));
}

Sliced<FormatResult> format_in_slices(const Snapshot& snapshot, const FormatOptions& options) {
  return std::bind_front(&formatting::FormatJob::advance,
                         std::make_shared<formatting::FormatJob>(snapshot, options));
}

std::string apply_edits(std::string_view text, std::span<const FormatEdit> edits) {
  std::string result;
  result.reserve(text.size());
  Offset copied = 0;
  for (const FormatEdit& edit : edits) {
    result.append(text.substr(copied, edit.range.start - copied)).append(edit.text);
    copied = edit.range.end;
  }
  return result.append(text.substr(copied));
}

}  // namespace inkling
