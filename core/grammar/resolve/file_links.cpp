// What a grammar says of other files: %imports, %share, %prelude, and how an import is written.
#include <algorithm>
#include <string>
#include <string_view>
#include <utility>

#include "core/grammar/resolve/marked_parts.h"
#include "core/text/path.h"

namespace inkling {
namespace {

constexpr std::size_t kMostImportForms = 8;
constexpr MarkSet kImportFormMarks = {MarkId::kImport, MarkId::kUse};

// Writes the shortest text of one alternative that has its marked parts.
class ImportFormWriter {
 public:
  ImportFormWriter(const Grammar& grammar, const MarkedParts& parts)
      : grammar_(grammar), parts_(parts) {}

  std::optional<ImportForm> write(RegionId alternative) && {
    if (!holds_import(alternative) || !add(alternative)) return std::nullopt;
    return std::move(form_);
  }

 private:
  bool holds_import(RegionId id) const {
    return parts_[id].region.marks.has_any(kImportFormMarks) ||
           std::ranges::any_of(parts_[id].children, [&](RegionId at) { return holds_import(at); });
  }

  bool has_name() const { return form_.text.find(ImportForm::kName) != std::string::npos; }

  void append(std::string_view word) {
    const bool touches = form_.text.empty() || form_.text.back() == '(' ||
                         std::string_view(";,()").find(word) != std::string_view::npos;
    form_.text.append(touches ? "" : " ").append(word);
  }

  void append_file(const MarkedPart& part) {
    form_.is_quoted = !part.region.marks.has(MarkId::kHasPath);
    std::string open;
    std::string close;
    if (part.is(Expr::Op::kToken) && !part.expr->kinds.empty()) {
      const NameToken& token = grammar_.names.tokens[part.expr->kinds.front()];
      open = token.open;
      close = token.close;
    }
    if (form_.is_quoted && open.empty()) open = close = "\"";
    append(open + ImportForm::kFile + close);
  }

  bool add(RegionId id) {
    const MarkedPart& part = parts_[id];
    if (part.region.marks.has(MarkId::kImport)) {
      append_file(part);
    } else if (part.region.marks.has(MarkId::kUse) ||
               (part.is(Expr::Op::kRule) && part.yield.has_use)) {
      append(std::string(1, ImportForm::kName));
    } else if (part.is(Expr::Op::kToken)) {
      const KindId kind = part.expr->kinds.empty() ? kEndOfInputKind : part.expr->kinds.front();
      if (kind < kFirstDeclaredKind) return true;
      if (!grammar_.tokens[kind].special) return false;
      append(grammar_.tokens[kind].special->text);
    } else if (part.is(Expr::Op::kChoice)) {
      const auto own =
          std::ranges::find_if(part.children, [&](auto at) { return holds_import(at); });
      return add(own != part.children.end() ? *own : part.children.front());
    } else if (part.is_sequence() || part.is(Expr::Op::kPlus) ||
               (holds_import(id) && !has_name())) {
      return std::ranges::all_of(part.children, [&](RegionId at) { return add(at); });
    } else {
      return part.is(Expr::Op::kOptional) || part.is(Expr::Op::kStar);
    }
    return true;
  }

  const Grammar& grammar_;
  const MarkedParts& parts_;
  ImportForm form_;
};

// The path as it is written, and then with each extension of %files.
std::vector<std::string> usual_import_patterns(const Grammar& grammar) {
  std::vector<std::string> patterns = {"{}"};
  for (const std::string& files : grammar.file_patterns) {
    if (files.starts_with("*.") && files.find_first_of("*?[{/", 1) == std::string::npos) {
      patterns.push_back("{}" + files.substr(1));
    }
  }
  return patterns;
}

void read_prelude(Draft& draft, PreludeDeclaration& declared, const ReadFile& read_file) {
  GrammarSources& sources = draft.reading.sources;
  const Place place = declared.path.place;
  const std::string path = path_beside(sources.files[place.file].path, declared.path.text);
  FileContents contents{.error = "this grammar was loaded with no way to read files"};
  if (path.find('\0') != std::string::npos) {
    contents.error = "a path cannot hold NUL";
  } else if (read_file) {
    contents = read_file(path);
  }
  if (contents.text && contents.text->size() > kMaxGrammarBytes) {
    contents = {.error = "it is larger than " + std::to_string(kMaxGrammarBytes >> 20) + " MiB"};
  }
  if (!contents.text) {
    sources.missing_paths.push_back(path);
    return draft.reading.error(
        place, "cannot read the prelude " + in_quotes(declared.path.text) + ": " + contents.error);
  }
  if (!draft.reading.afford(contents.text->size(), place)) return;
  sources.preludes.push_back(path);
  draft.grammar.names.preludes.push_back(
      {path, std::move(*contents.text), std::move(declared.stands_for)});
}

}  // namespace

void find_import_forms(Grammar& grammar, const MarkedParts& parts) {
  std::vector<ImportForm>& forms = grammar.names.import_forms;
  for (RegionId id = 1; id < parts.size() && forms.size() < kMostImportForms; ++id) {
    if (parts[id].is_rule() || !parts[parts[id].region.parent].is_rule()) continue;
    if (auto form = ImportFormWriter(grammar, parts).write(id)) forms.push_back(std::move(*form));
  }
}

void settle_file_links(Draft& draft, const ReadFile& read_file) {
  NameDeclarations& declared = draft.declared.names;
  NameRules& rules = draft.grammar.names;
  const bool trusts_rules = draft.reading.has_every_rule() && !draft.reading.sources.has_errors();
  const auto expect_mark = [&](MarkId mark, Place place, const char* message) {
    if (trusts_rules && !rules.marks.has(mark)) draft.reading.error(place, message);
  };
  for (Name& pattern : declared.import_patterns) {
    rules.import_patterns.push_back(std::move(pattern.text));
  }
  if (rules.import_patterns.empty()) {
    rules.import_patterns = usual_import_patterns(draft.grammar);
  } else {
    expect_mark(MarkId::kImport, declared.import_patterns.front().place,
                "%imports needs a rule with an import, as in STRING[import]");
  }
  if (declared.share) {
    rules.sharing = std::move(declared.share->sharing);
    expect_mark(rules.sharing.languages.empty() ? MarkId::kDef : MarkId::kRef,
                declared.share->place,
                "%share needs names to share. Mark them, as in NAME[def type] and NAME[ref type]");
  }
  for (PreludeDeclaration& prelude : declared.preludes) {
    expect_mark(MarkId::kDef, prelude.path.place,
                "%prelude needs a rule that defines a name, as in NAME[def type]");
    if (!prelude.stands_for.empty()) {
      expect_mark(MarkId::kImport, prelude.path.place,
                  "'for' needs a rule with an import, as in STRING[import]");
    }
    read_prelude(draft, prelude, read_file);
  }
}

}  // namespace inkling
