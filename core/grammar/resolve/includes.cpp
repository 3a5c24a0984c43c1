#include "core/grammar/resolve/includes.h"

#include <algorithm>
#include <iterator>
#include <map>
#include <set>
#include <span>
#include <unordered_map>
#include <utility>

#include "core/grammar/resolve/formats.h"
#include "core/text/path.h"

namespace inkling {
namespace {

template <typename Item>
void move_to_end(std::vector<Item>& whole, std::span<Item> items) {
  std::ranges::move(items, std::back_inserter(whole));
}

class IncludeWalk {
 public:
  IncludeWalk(Reading& reading, const ReadFile& read_file)
      : reading_(reading), read_file_(read_file) {}

  Declarations run(SourceFile root, bool with_overlays) && {
    add_file(std::move(root));
    if (!fits(reading_.sources.files[0].text, {})) return {};
    std::vector<std::uint32_t> strongest_first = visit(0, std::nullopt);
    if (with_overlays) add_overlays(strongest_first);
    strength_.resize(strongest_first.size());
    for (std::size_t at = 0; at < strongest_first.size(); ++at) {
      strength_[strongest_first[at]] = strongest_first.size() - at;
    }
    for (const std::uint32_t file : strongest_first) merge_settings(parsed_[file]);
    merged_.language = std::move(parsed_[0].language);
    merged_.file_patterns = std::move(parsed_[0].file_patterns);
    drop_replaced(merged_.tokens);
    drop_replaced(merged_.rules);
    forget_overridden_drops();
    merged_.usual_delimiters = usual_delimiters();
    reading_.end_parsing();
    for (const auto& [extension, reader] : readers_) reader->finish(merged_);
    return std::move(merged_);
  }

 private:
  std::uint32_t add_file(SourceFile file) {
    const Format& format = format_of(file.path);
    std::uint32_t& number = files_[path_key(normal_path(file.path))];
    return number = reading_.add_file(std::move(file), format);
  }

  void add_overlays(std::vector<std::uint32_t>& strongest_first) {
    std::vector<std::pair<std::string_view, SourceFile>> overlays;
    for (const auto& [extension, reader] : readers_) {
      for (SourceFile& file : reader->overlays()) overlays.emplace_back(extension, std::move(file));
    }
    reading_.begin_overlays();
    for (auto& [extension, file] : overlays) {
      const std::vector<std::uint32_t> added = visit(add_file(std::move(file)), std::nullopt);
      const auto first_covered =
          std::ranges::find(strongest_first, extension,
                            [&](std::uint32_t n) { return reading_.format({n}).extension; });
      strongest_first.insert(first_covered, added.begin(), added.end());
    }
  }

  // Returns this file and those it brought in, strongest first.
  std::vector<std::uint32_t> visit(std::uint32_t file, std::optional<Place> included_at) {
    open_files_.push_back(file);
    const Format& format = reading_.format({file});
    std::unique_ptr<FormatReader>& reader = readers_[format.extension];
    if (!reader) reader = format.make_reader(reading_);
    Declarations own = reader->parse(file, included_at);
    for (const Literal& folder : own.import_folders) {
      import_folders_.push_back(beside(folder.place, folder.text));
    }
    const std::size_t first_rule = merged_.rules.size();
    move_to_end(merged_.rules, std::span(own.rules));
    std::vector<std::vector<std::uint32_t>> included;
    std::size_t moved = 0;
    for (const IncludeDeclaration& include : own.includes) {
      move_to_end(merged_.tokens,
                  std::span(own.tokens).first(include.tokens_before).subspan(moved));
      moved = include.tokens_before;
      if (const auto other = open(include.path, locate(include))) {
        included.push_back(visit(*other, include.path.place));
      }
    }
    move_to_end(merged_.tokens, std::span(own.tokens).subspan(moved));
    if (format.conventions.keeps_included_start) keep_included_start(first_rule, own.rules.size());
    open_files_.pop_back();
    parsed_.emplace(file, std::move(own));

    if (format.conventions.later_include_wins) std::ranges::reverse(included);
    std::vector<std::uint32_t> order = {file};
    for (const auto& files : included) order.insert(order.end(), files.begin(), files.end());
    return order;
  }

  std::string beside(Place place, std::string_view written) const {
    return path_beside(reading_.sources.files[place.file].path, written);
  }

  // The paths that it may have, the likeliest first.
  std::vector<std::string> locate(const IncludeDeclaration& include) const {
    const std::string& written = include.path.text;
    std::vector<std::string> paths = {beside(include.path.place, written)};
    if (!include.is_import) return paths;
    for (const std::string& other : import_folders_) paths.push_back(joined_path(other, written));
    // Where ANTLR's Maven plugin keeps them.
    paths.push_back(joined_path(beside(include.path.place, "imports"), written));
    return paths;
  }

  FileContents read(const std::string& path) const {
    if (path.find('\0') != std::string::npos) return {.error = "a path cannot hold NUL"};
    if (!read_file_) return {.error = "this grammar was loaded with no way to read files"};
    return read_file_(path);
  }

  // The included file, if it is new and can be read.
  std::optional<std::uint32_t> open(const Name& include, const std::vector<std::string>& paths) {
    GrammarSources& sources = reading_.sources;
    std::string first_error;
    for (const std::string& path : paths) {
      if (const auto known = files_.find(path_key(path)); known != files_.end()) {
        sources.uses.push_back({include.place, {known->second}});
        if (reading_.conventions(include.place).refuses_include_cycles)
          report_cycle(known->second, include.place);
        return std::nullopt;
      }
      if (open_files_.size() > kMaxGrammarDepth) {
        reading_.too_deep(include.place);
        return std::nullopt;
      }
      if (total_bytes_ > kMaxGrammarBytes || reading_.has_too_many_problems()) return std::nullopt;
      FileContents contents = read(path);
      if (!contents.text) {
        if (first_error.empty()) first_error = std::move(contents.error);
        continue;
      }
      if (!fits(*contents.text, include.place)) {
        sources.missing_paths.push_back(path);
        return std::nullopt;
      }
      const std::uint32_t file = add_file({path, std::move(*contents.text)});
      sources.uses.push_back({include.place, {file}});
      return file;
    }
    if (paths.size() > 1) first_error += "; %search in a .inkling file can name its folder";
    reading_.error(include.place, "cannot include " + in_quotes(include.text) + ": " + first_error);
    sources.missing_paths.insert(sources.missing_paths.end(), paths.begin(), paths.end());
    return std::nullopt;
  }

  bool fits(std::string_view text, Place place) {
    total_bytes_ += text.size();
    if (total_bytes_ > kMaxGrammarBytes) {
      reading_.error(place, "the grammar is too large: the limit is " +
                                std::to_string(kMaxGrammarBytes >> 20) + " MiB with its includes");
      return false;
    }
    if (text.starts_with("\xFF\xFE") || text.starts_with("\xFE\xFF")) {
      reading_.error(place, "the grammar is in UTF-16; save it as UTF-8");
      return false;
    }
    return true;
  }

  void report_cycle(std::uint32_t file, Place place) {
    const auto first = std::ranges::find(open_files_, file);
    if (first == open_files_.end()) return;
    const auto name_of = [&](std::uint32_t member) {
      return in_quotes(last_name_of(reading_.sources.files[member].path));
    };
    std::string message = "include cycle: ";
    for (auto member = first; member != open_files_.end(); ++member)
      message += name_of(*member) + " -> ";
    reading_.error(place, message + name_of(file));
  }

  // The first rule is the default start. If it is a part of the included ones, those go first.
  void keep_included_start(std::size_t first_own, std::size_t own_count) {
    const auto rules = std::span(merged_.rules).subspan(first_own);
    const auto calls_it = [&](const RuleDeclaration& included) {
      const std::string& name = rules.front().name.text;
      bool calls = false;
      for_each_term(included, [&](const Term& term) {
        calls |= term.op == Term::Op::kRule && term.text == name;
      });
      return calls && included.name.text != name;
    };
    if (own_count > 0 && std::ranges::any_of(rules.subspan(own_count), calls_it)) {
      std::ranges::rotate(rules, rules.subspan(own_count).begin());
    }
  }

  // Files come strongest first, so what is already set stays.
  void merge_settings(Declarations& file) {
    move_to_end(merged_.modes, std::span(file.modes));
    move_to_end(merged_.fallback_tokens, std::span(file.fallback_tokens));
    move_to_end(merged_.highlights, std::span(file.highlights));
    move_to_end(merged_.labels, std::span(file.labels));
    move_to_end(merged_.brackets, std::span(file.brackets));
    move_to_end(merged_.newline_brackets, std::span(file.newline_brackets));
    merged_.outside_marks.insert(merged_.outside_marks.begin(), file.outside_marks.begin(),
                                 file.outside_marks.end());
    move_to_end(merged_.names.kinds, std::span(file.names.kinds));
    move_to_end(merged_.names.builtins, std::span(file.names.builtins));
    move_to_end(merged_.names.separators, std::span(file.names.separators));
    move_to_end(merged_.names.quoted, std::span(file.names.quoted));
    merged_.codes.insert(merged_.codes.end(), file.codes.rbegin(), file.codes.rend());
    move_to_end(merged_.drops, std::span(file.drops));
    if (merged_.layout_names.empty()) merged_.layout_names = std::move(file.layout_names);
    move_to_end(merged_.names.import_patterns, std::span(file.names.import_patterns));
    move_to_end(merged_.names.preludes, std::span(file.names.preludes));
    if (!merged_.names.share) merged_.names.share = std::move(file.names.share);
    for (const auto setting :
         {&FormatSettings::indent, &FormatSettings::width, &FormatSettings::blank_lines}) {
      if (!(merged_.format.*setting)) merged_.format.*setting = file.format.*setting;
    }
    if (!merged_.start) merged_.start = std::move(file.start);
    merged_.layout = std::max(merged_.layout, file.layout);
    merged_.ignore_case |= file.ignore_case;
    merged_.recovers_by_line |= file.recovers_by_line;
    merged_.strict |= file.strict;
    merged_.segments |= file.segments;
    EditorSettings& editor = merged_.editor;
    if (editor.line_comment.empty()) editor.line_comment = file.editor.line_comment;
    if (editor.block_comment_open.empty()) {
      editor.block_comment_open = file.editor.block_comment_open;
      editor.block_comment_close = file.editor.block_comment_close;
    }
    if (!merged_.declares_quotes) editor.quotes = file.editor.quotes;
    merged_.declares_quotes |= file.declares_quotes;
  }

  // Keeps, for each name, the strongest file's declarations. They move up to the first one that
  // they replace, which keeps their turn in ties.
  template <typename Declaration>
  void drop_replaced(std::vector<Declaration>& declarations) {
    if (parsed_.size() == 1) return;
    struct Claim {
      std::uint32_t file;
      std::uint32_t weakest_file;
      std::optional<std::size_t> first_replaced;
    };
    std::unordered_map<std::string_view, Claim> claims;
    for (const Declaration& declaration : declarations) {
      const std::uint32_t file = declaration.name.place.file;
      Claim& claim = claims.try_emplace(declaration.name.text, Claim{file, file}).first->second;
      if (strength_[file] > strength_[claim.file]) claim.file = file;
      if (strength_[file] < strength_[claim.weakest_file]) claim.weakest_file = file;
    }
    std::vector<std::pair<std::size_t, std::size_t>> turn_and_index;
    for (std::size_t at = 0; at < declarations.size(); ++at) {
      const Name& name = declarations[at].name;
      Claim& claim = claims.at(name.text);
      if (name.text.empty() || name.place.file == claim.file) {
        turn_and_index.emplace_back(claim.first_replaced.value_or(at), at);
        contributors_.insert(name.text.empty() ? name.place.file : claim.weakest_file);
      } else if (!claim.first_replaced) {
        claim.first_replaced = at;
      }
    }
    std::ranges::sort(turn_and_index);
    std::vector<Declaration> kept;
    kept.reserve(turn_and_index.size());
    for (const auto& [turn, index] : turn_and_index) kept.push_back(std::move(declarations[index]));
    declarations = std::move(kept);
  }

  // A stronger file may define a dropped rule anew.
  void forget_overridden_drops() {
    if (merged_.drops.empty()) return;
    std::unordered_map<std::string_view, std::uint32_t> files;
    for (const auto& token : merged_.tokens) files.emplace(token.name.text, token.name.place.file);
    for (const auto& rule : merged_.rules) files.emplace(rule.name.text, rule.name.place.file);
    std::erase_if(merged_.drops, [&](const Name& drop) {
      const auto found = files.find(drop.text);
      return found != files.end() && strength_[found->second] > strength_[drop.place.file];
    });
  }

  // Each file that adds a token or a rule keeps its format's way with spaces. One that only
  // attaches another's grammar to documents, or replaces some of its rules, has no say.
  CharSet usual_delimiters() {
    if (contributors_.empty()) contributors_.insert(0);
    CharSet delimiters;
    for (const std::uint32_t file : contributors_) {
      if (reading_.is_overlay({file})) continue;
      delimiters = delimiters | CharSet::of(reading_.conventions({file}).delimiters);
    }
    return delimiters;
  }

  Reading& reading_;
  const ReadFile& read_file_;
  // By extension.
  std::map<std::string_view, std::unique_ptr<FormatReader>> readers_;
  std::map<std::string, std::uint32_t> files_;
  std::map<std::uint32_t, Declarations> parsed_;
  std::vector<std::string> import_folders_;
  std::vector<std::uint32_t> open_files_;
  std::vector<std::size_t> strength_;
  std::set<std::uint32_t> contributors_;
  std::size_t total_bytes_ = 0;
  Declarations merged_;
};

}  // namespace

Declarations read_declarations(Reading& reading, SourceFile file, const ReadFile& read_file,
                               bool with_overlays) {
  return IncludeWalk(reading, read_file).run(std::move(file), with_overlays);
}

}  // namespace inkling
