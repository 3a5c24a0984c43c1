#include "server/cli/linked_files.h"

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <mutex>
#include <set>
#include <tuple>
#include <unordered_map>
#include <utility>
#include <vector>

#include "core/project/closed_file_check.h"
#include "core/project/summarize.h"
#include "server/cli/analysed_file.h"
#include "server/cli/choose_language.h"
#include "server/cli/diagnostics.h"
#include "server/cli/escape.h"
#include "server/cli/input.h"
#include "server/grammars/walk_folder.h"
#include "server/system/path.h"
#include "server/system/process.h"

namespace inkling::cli {
namespace {

// A NUL this early makes a file binary, as it does for Git.
constexpr std::size_t kBytesSniffed = 8000;

// For a file that was found, and not named.
FileContents read_found_file(const std::string& path) {
  FileContents contents = local_files().read(path, kMaxParsedBytes + 1);
  if (contents.text && contents.text->size() > kMaxParsedBytes) {
    return {.error = "it is larger than " + std::to_string(kMaxParsedBytes >> 20) + " MiB"};
  }
  const bool is_binary =
      contents.text && std::string_view(*contents.text).substr(0, kBytesSniffed).find('\0') !=
                           std::string_view::npos;
  return is_binary ? FileContents{.error = "it is binary, or not UTF-8"} : std::move(contents);
}

std::string skip_notice(const std::string& name, const std::string& reason) {
  return message_line("skipped " + name + ": " + reason);
}

class LinkedRun {
 public:
  LinkedRun(const Options& options, const FileSelection& selection)
      : options_(options), chooser_(options_), selection_(selection) {
    SearchFolders folders{.workspaces = {local_files().current_folder()}};
    for (const std::string& root : options.import_roots) {
      folders.import_roots.push_back(absolute_path(root));
      if (local_files().status(folders.import_roots.back()).kind != FileKind::kFolder) {
        throw Refusal("-I " + root + " is not a folder");
      }
    }
    options_.files.clear();
    for (const std::string& name : options.files) {
      const std::string path = absolute_path(name);
      if (name == "-" || local_files().status(path).kind != FileKind::kFolder) {
        add_named(name, path);
      } else {
        add_folder(name, path);
        folders.workspaces.push_back(path);
      }
    }
    index_.emplace(
        FileHost{.is_document = [this](const std::string& path) { return is_document(path); },
                 .spell = absolute_path},
        std::move(folders));
  }

  Exit run(const std::function<Exit(const LinkedFile&, Report&)>& job) {
    selection_.is_for_rewriting ? drop_second_names() : fill_index();
    write_to(Stream::kErr, notices_);
    return run_jobs(options_, [&](std::size_t at, Report& report) {
      File& file = files_[at];
      const std::string& name = options_.files[at];
      return run_with_choice(name, file.choice, report, [&] {
        const bool is_indexed = index_->summary_of(file.path) != nullptr;
        const auto read = [&] {
          FileContents contents = read_found_file(file.path);
          if (!contents.text) report.err += skip_notice(name, contents.error);
          return (file.text = std::move(contents.text)).has_value();
        };
        if (file.is_found && !is_indexed && !read()) return Exit::kFine;
        return job({name, file.choice.language, options_, at,
                    [&] { return !is_indexed || may_have_problems(file.path); },
                    [&](Report& own) { return analyse(name, file, own); },
                    [&] { return take_text(name, file); }},
                   report);
      });
    });
  }

 private:
  struct File {
    std::string path;
    Choice choice;
    // It is in a folder that was named.
    bool is_found = false;
    // If it was read already. Standard input can be read only once.
    std::optional<std::string> text;
  };
  struct Summarized {
    std::string path;
    std::shared_ptr<const Language> language;
    // Null unless the file is one of `files_`.
    File* file = nullptr;
    std::shared_ptr<const FileSummary> summary;
    std::string error;
  };

  void add_named(const std::string& name, const std::string& path) {
    const bool needs_language = !selection_.needs_language || selection_.needs_language(name);
    if (needs_language && options_.skips_unclaimed && name != "-" &&
        local_files().status(path).kind == FileKind::kFile && !chooser_.claims(path)) {
      return;
    }
    files_.push_back({path, needs_language ? chooser_.choose(name) : Choice{}});
    options_.files.push_back(name);
    if (files_.back().choice.language) languages_[path] = files_.back().choice.language;
  }

  void add_folder(const std::string& name, const std::string& folder) {
    const std::size_t count = files_.size();
    for (std::string& path : walk_folder(local_files(), folder).files) {
      std::optional<Choice> choice = chooser_.choose_if_claimed(path, true);
      if (!choice) continue;
      const std::shared_ptr<const Language>& language = languages_[path] = choice->language;
      if (language && selection_.is_wanted && !selection_.is_wanted(*language)) continue;
      const std::string below = relative_path(path, folder);
      options_.files.push_back(name == "." ? below : path_in(name, below));
      files_.push_back({std::move(path), std::move(*choice), true});
    }
    if (files_.size() > count) return;
    // A script must not take a run that checked nothing for a good one.
    const std::string reason = "cannot use " + name + ": it is a folder with no documents";
    files_.push_back({folder, {.messages = message_line(reason), .is_refused = true}});
    options_.files.push_back(name);
  }

  // Null if no usable grammar claims it, or if it is no regular file.
  std::shared_ptr<const Language> language_of(const std::string& path) {
    const std::lock_guard lock(mutex_);
    const auto [known, is_new] = languages_.try_emplace(path);
    if (is_new && local_files().status(path).kind == FileKind::kFile) {
      const std::optional<Choice> choice = chooser_.choose_if_claimed(path, false);
      if (choice) notices_ += choice->messages;
      known->second = choice ? choice->language : nullptr;
    }
    return known->second;
  }

  bool is_document(const std::string& path) { return language_of(path) != nullptr; }

  void want(const std::string& path, const std::shared_ptr<const Language>& language, File* file) {
    if (language && wanted_.insert(path).second) pending_.push_back({path, language, file});
  }

  void want_shared_with(const std::string& path, const Grammar& grammar) {
    const Sharing& sharing = grammar.names.sharing;
    if (sharing.reach == Sharing::Reach::kNone) return;
    const bool is_deep = sharing.reach == Sharing::Reach::kWorkspace;
    const std::string folder = is_deep ? index_->workspace_of(path) : folder_of(path);
    if (!walked_.emplace(folder, &grammar).second) return;
    const auto enters = [&](const std::string& other) { return is_deep || other == folder; };
    for (const std::string& other : walk_part(local_files(), folder, folder, enters).files) {
      const std::string name = chooser_.language_name_of(other);
      if (name == grammar.name || std::ranges::count(sharing.languages, name) > 0) {
        want(other, language_of(other), nullptr);
      }
    }
  }

  static void summarize_one(Summarized& entry) {
    File* named = entry.file != nullptr && !entry.file->is_found ? entry.file : nullptr;
    FileContents contents =
        named != nullptr && named->text ? FileContents{named->text} : read_found_file(entry.path);
    if (contents.text) entry.summary = summarize(*contents.text, entry.language);
    entry.error = std::move(contents.error);
  }

  void summarize_all(std::vector<Summarized>& entries) const {
    std::atomic<std::size_t> next = 0;
    const auto work = [&] {
      for (std::size_t at = next++; at < entries.size(); at = next++) {
        try {
          summarize_one(entries[at]);
        } catch (const std::exception& failure) {
          entries[at].error = failure.what();
        }
      }
    };
    const std::size_t workers = options_.threads != 0 ? options_.threads : local_executor().cores();
    std::vector<std::unique_ptr<Executor::Task>> tasks;
    while (tasks.size() + 1 < std::min(workers, entries.size())) {
      tasks.push_back(local_executor().start(work));
    }
    work();
  }

  void fill_index() {
    for (std::size_t at = 0; at < files_.size(); ++at) {
      File& file = files_[at];
      if (!file.choice.language || !file.choice.language->grammar().names.links_files()) continue;
      const FileKind kind = file.is_found ? FileKind::kFile : local_files().status(file.path).kind;
      if (options_.files[at] == "-" || kind == FileKind::kOther) {
        file.text = read_document(options_.files[at]);
      }
      if (file.text || kind == FileKind::kFile) want(file.path, file.choice.language, &file);
    }
    while (!pending_.empty()) {
      std::vector<Summarized> entries = std::exchange(pending_, {});
      summarize_all(entries);
      for (Summarized& entry : entries) {
        if (!entry.summary && entry.file == nullptr) {
          notices_ += skip_notice(short_path(entry.path), entry.error);
        }
        index_->put(entry.path, std::move(entry.summary));
        want_shared_with(entry.path, entry.language->grammar());
      }
      for (const std::string& path : index_->take_wanted()) want(path, language_of(path), nullptr);
    }
  }

  bool may_have_problems(const std::string& path) {
    std::unique_lock lock(mutex_);
    if (idle_checks_.empty()) idle_checks_.push_back(std::make_unique<ClosedFileCheck>(*index_));
    std::unique_ptr<ClosedFileCheck> check = std::move(idle_checks_.back());
    idle_checks_.pop_back();
    lock.unlock();
    const bool is_suspect = check->may_have_problems(path);
    lock.lock();
    idle_checks_.push_back(std::move(check));
    return is_suspect;
  }

  void drop_second_names() {
    std::set<std::tuple<std::uint64_t, std::uint64_t, std::uint64_t>> seen;
    std::vector<std::string> names = std::exchange(options_.files, {});
    std::vector<File> files = std::exchange(files_, {});
    for (std::size_t at = 0; at < files.size(); ++at) {
      const FileStatus status = local_files().status(files[at].path);
      const bool is_known = status.kind == FileKind::kFile && status.identity != 0 &&
                            files[at].choice.language && names[at] != "-" &&
                            !seen.emplace(status.identity, status.version, status.size).second;
      if (is_known) continue;
      options_.files.push_back(std::move(names[at]));
      files_.push_back(std::move(files[at]));
    }
  }

  static std::string take_text(const std::string& name, File& file) {
    return file.text ? *std::exchange(file.text, std::nullopt) : read_document(name);
  }

  Document analyse(const std::string& name, File& file, Report& report) const {
    Document document(take_text(name, file), file.choice.language);
    if (index_->contains(file.path)) document.link(&*index_, file.path);
    finish_analysis(document, name, report);
    return document;
  }

  Options options_;
  Chooser chooser_;
  const FileSelection& selection_;
  // As `options_.files`.
  std::vector<File> files_;
  std::string notices_;

  // Guards `languages_` and `idle_checks_`, which the jobs use.
  std::mutex mutex_;
  std::unordered_map<std::string, std::shared_ptr<const Language>> languages_;

  std::optional<FileIndex> index_;
  std::vector<std::unique_ptr<ClosedFileCheck>> idle_checks_;
  std::set<std::string> wanted_;
  std::vector<Summarized> pending_;
  std::set<std::pair<std::string, const Grammar*>> walked_;
};

}  // namespace

Exit for_each_linked_file(const Options& options, const FileSelection& selection,
                          const std::function<Exit(const LinkedFile&, Report&)>& job) {
  refuse_repeated_input(options);
  return LinkedRun(options, selection).run(job);
}

}  // namespace inkling::cli
