#include "core/grammar/antlr/format.h"

#include <functional>
#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "core/grammar/antlr/bind_code.h"
#include "core/grammar/antlr/characters.h"
#include "core/grammar/antlr/completion.h"
#include "core/grammar/antlr/implied.h"
#include "core/grammar/antlr/overlays.h"
#include "core/grammar/antlr/rules.h"
#include "core/text/path.h"
#include "core/text/utf8.h"

namespace inkling::antlr {
namespace {

// SQLiteParser.g4 is "sqlite".
std::string language_name_of(const std::string& path) {
  std::string name(stem_of(path));
  for (char& c : name) c = to_ascii_lower(c);
  for (const std::string_view part : {"parser", "lexer", "_"}) {
    if (name.size() > part.size() && name.ends_with(part)) name.resize(name.size() - part.size());
  }
  return name;
}

class FileReader {
 public:
  FileReader(Reading& reading, std::uint32_t file, Ignored& ignored,
             std::optional<WholeGrammar> importer)
      : cursor_(reading, file), ignored_(ignored), importer_(importer) {
    read_header();
    while (!cursor_.at(Word::Kind::kEnd)) {
      if (!accept_prequel()) read_statement();
      if (cursor_.has_failed()) cursor_.end_statement();
    }
  }

  Declarations declarations;
  std::vector<Name> imports;

  // The grammar that this file is, or is a part of.
  WholeGrammar whole() const {
    return importer_.value_or(WholeGrammar{kind_, options_.ignore_case.value_or(false)});
  }

  // In a file with lexer rules, `tokenVocab` only numbers the tokens.
  std::optional<Name> lexer() const {
    if (importer_ || kind_ == Kind::kLexer || !declarations.tokens.empty()) return {};
    return options_.token_vocabulary;
  }

 private:
  using Kind = GrammarKind;

  void read_header() {
    kind_ = cursor_.accept("lexer")    ? Kind::kLexer
            : cursor_.accept("parser") ? Kind::kParser
                                       : Kind::kCombined;
    if (cursor_.at("tree")) {
      cursor_.fail(cursor_.peek().place, "tree grammars are ANTLR 3's and are not supported");
    } else if (!cursor_.accept("grammar")) {
      cursor_.fail_expecting("'grammar NAME;' at the start of a .g4 file");
    }
    cursor_.expect_name("the grammar's name");
    cursor_.end_statement();
  }

  bool accept_prequel() {
    if (accept_options(cursor_, ignored_, options_) || accept_named_action(cursor_, ignored_)) {
      return true;
    }
    const bool is_tokens = cursor_.at("tokens");
    if ((!is_tokens && !cursor_.at("channels")) || cursor_.peek_second().text != "{") return false;
    cursor_.take();
    cursor_.take();
    while (cursor_.at(Word::Kind::kName)) {
      const Name name = cursor_.take().name();
      cursor_.spend(2 * sizeof(TokenDeclaration));
      if (is_tokens) declarations.fallback_tokens.push_back({TokenDeclaration::Form::kBare, name});
      if (!cursor_.accept(",")) break;
    }
    cursor_.expect("}");
    return true;
  }

  void read_statement() {
    if (cursor_.accept("import")) {
      read_imports();
    } else if (cursor_.at("mode")) {
      read_mode();
    } else {
      read_rule();
    }
  }

  void read_imports() {
    do {
      accept_label(cursor_);
      const Word name = cursor_.expect_name("a grammar's name");
      cursor_.spend(8 * sizeof(Name));
      if (!cursor_.has_failed()) imports.push_back(name.name());
    } while (cursor_.accept(","));
    cursor_.end_statement();
  }

  void read_mode() {
    const Place keyword = cursor_.take().place;
    if (kind_ != Kind::kLexer) cursor_.reading().error(keyword, "only a lexer grammar has modes");
    const Name name = mode_name(cursor_.expect_name("the mode's name"));
    cursor_.spend(2 * sizeof(ModeDeclaration));
    if (!cursor_.has_failed()) {
      mode_ = name.text;
      declarations.modes.push_back({name});
    }
    cursor_.end_statement();
  }

  void read_rule() {
    TokenDeclaration head{.mode = mode_,
                          .documentation = plain_documentation(cursor_.peek().documentation)};
    if (cursor_.accept("fragment")) head.form = TokenDeclaration::Form::kFragment;
    const Word name = cursor_.peek();
    cursor_.spend(2 * sizeof head + head.mode.size());
    if (name.is_token_name()) {
      if (is_only(Kind::kParser)) refuse_rule(name, "a parser grammar cannot hold the lexer rule ");
      declarations.tokens.push_back(read_lexer_rule(cursor_, ignored_, std::move(head), whole()));
    } else if (head.form == TokenDeclaration::Form::kFragment) {
      cursor_.fail_expecting("a fragment's name, in upper case");
    } else if (name.kind == Word::Kind::kName) {
      if (is_only(Kind::kLexer)) refuse_rule(name, "a lexer grammar cannot hold the parser rule ");
      declarations.rules.push_back(read_parser_rule(cursor_, ignored_, whole().ignores_case));
    } else {
      cursor_.fail_expecting("a rule");
    }
  }

  bool is_only(Kind kind) const { return kind_ == kind && whole().kind == kind; }

  void refuse_rule(const Word& name, const std::string& message) const {
    cursor_.reading().error(name.place, message + in_quotes(name.text));
  }

  Cursor cursor_;
  Ignored& ignored_;
  std::optional<WholeGrammar> importer_;
  Kind kind_ = Kind::kCombined;
  Options options_;
  std::string mode_{kMainMode};
};

class Reader final : public FormatReader {
 public:
  explicit Reader(Reading& reading) : reading_(reading) {}

  static std::unique_ptr<FormatReader> make(Reading& reading) {
    return std::make_unique<Reader>(reading);
  }

  Declarations parse(std::uint32_t file, std::optional<Place> included_at) override;
  std::vector<SourceFile> overlays() const override;
  void finish(Declarations& merged) override;

 private:
  Reading& reading_;
  Ignored ignored_;
  std::vector<std::string> rule_names_;
  // By the file and offset of each import.
  std::map<std::pair<std::uint32_t, Offset>, WholeGrammar> imports_;
  bool has_separate_lexer_ = false;
};

Declarations Reader::parse(std::uint32_t file, std::optional<Place> included_at) {
  const auto key = [](Place place) { return std::pair(place.file, place.range.start); };
  const auto import = included_at ? imports_.find(key(*included_at)) : imports_.end();
  FileReader reader(reading_, file, ignored_,
                    import == imports_.end() ? std::nullopt : std::optional(import->second));

  Declarations& own = reader.declarations;
  const auto include = [&](const Name& grammar) {
    own.includes.push_back({{grammar.text + ".g4", grammar.place}, own.tokens.size(), true});
  };
  if (const std::optional<Name> lexer = reader.lexer()) {
    has_separate_lexer_ = true;
    include(*lexer);
  }
  for (const Name& grammar : reader.imports) {
    imports_.emplace(key(grammar.place), reader.whole());
    include(grammar);
  }
  for (const TokenDeclaration& token : own.tokens) rule_names_.push_back(token.name.text);
  for (const RuleDeclaration& rule : own.rules) rule_names_.push_back(rule.name.text);
  own.language = language_name_of(reading_.sources.files[file].path);
  own.strict = true;
  return std::move(own);
}

std::vector<SourceFile> Reader::overlays() const {
  std::set<std::string, std::less<>> signs = ignored_.signs(reading_);
  if (signs.empty()) return {};
  signs.insert(rule_names_.begin(), rule_names_.end());
  return overlays_for(signs);
}

void Reader::finish(Declarations& merged) {
  const bool binds_some = bind_code(reading_, ignored_, merged);
  // After an error, such as a lexer that is missing, every literal might be reported.
  if (has_separate_lexer_ && !reading_.sources.has_errors()) {
    refuse_unnamed_literals(reading_, merged);
  }
  if (!merged.start) merged.start = likely_start_rule(reading_, merged.rules);
  merged.likely_brackets = {{{"("}, {")"}}, {{"["}, {"]"}}, {{"{"}, {"}"}}};
  ignored_.report(reading_, binds_some || reading_.has_overlays());
}

}  // namespace

constexpr Format kFormat = {
    .extension = ".g4",
    .conventions = {.cases_of = in_both_cases,
                    .rules_keep_their_turn = true,
                    .judges_shapes = true,
                    .literals_name_rules = true,
                    .declares_tokens_by_use = true},
    .make_reader = Reader::make,
    .complete = complete_antlr,
};

}  // namespace inkling::antlr
