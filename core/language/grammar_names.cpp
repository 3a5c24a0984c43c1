#include "core/language/grammar_names.h"

#include <algorithm>
#include <cstddef>
#include <tuple>
#include <unordered_map>
#include <utility>

#include "core/text/quote.h"
#include "core/text/unicode.h"
#include "core/text/utf8.h"

namespace inkling {
namespace {

ReadResult read_again(const std::vector<SourceFile>& files) {
  return read_grammar(files.front(), [&](const std::string& path) -> FileContents {
    const auto file = std::ranges::find(files, path, &SourceFile::path);
    if (file == files.end()) return {.error = "no such file"};
    return {.text = file->text};
  });
}

// As in the action `{ print($expr.text); }`, which is another language's code.
bool is_named_in_code(const SourceFile& file, std::string_view name) {
  if (!is_foreign_grammar_path(file.path)) return false;
  const std::string mention = "$" + std::string(name);
  const std::string_view text = file.text;
  for (auto at = text.find(mention); at != text.npos; at = text.find(mention, at + 1)) {
    if (!is_grammar_name(text.substr(at + 1, name.size() + 1))) return true;
  }
  return false;
}

// As in the predicate `{ _input.LA(1) != COMMA }?`.
bool has_word(std::string_view code, std::string_view name) {
  for (auto at = code.find(name); at != code.npos; at = code.find(name, at + 1)) {
    const bool starts = at == 0 || !is_grammar_name("_" + std::string(code.substr(at - 1, 1)));
    const bool ends =
        at + name.size() == code.size() || !is_grammar_name(code.substr(at, name.size() + 1));
    if (starts && ends) return true;
  }
  return false;
}

// For each token, the first with its name. Syntax rules cannot tell those apart.
std::vector<std::size_t> first_namesakes(const std::vector<TokenRule>& tokens) {
  std::unordered_map<std::string_view, std::size_t> first;
  std::vector<std::size_t> namesakes;
  namesakes.reserve(tokens.size());
  for (const TokenRule& token : tokens) {
    namesakes.push_back(first.try_emplace(token.name, namesakes.size()).first->second);
  }
  return namesakes;
}

std::optional<std::string> difference_between(const ReadResult& before, const ReadResult& after,
                                              const std::string& new_name) {
  for (const GrammarProblem& problem : after.sources.problems) {
    if (problem.severity != Severity::kError) continue;
    return "The grammar would have an error: " + problem.message + ".";
  }
  const std::vector<TokenRule>& old_tokens = before.grammar.tokens;
  const std::vector<TokenRule>& new_tokens = after.grammar.tokens;
  if (old_tokens.size() != new_tokens.size()) {
    return "That would hide a predefined token, or bring one back.";
  }
  if (before.grammar.rules.size() != after.grammar.rules.size() ||
      before.sources.uses.size() != after.sources.uses.size() ||
      first_namesakes(old_tokens) != first_namesakes(new_tokens) ||
      !std::ranges::equal(before.grammar.modes, after.grammar.modes, {}, &Mode::rules,
                          &Mode::rules) ||
      !std::ranges::equal(old_tokens, new_tokens, {}, &TokenRule::channel, &TokenRule::channel)) {
    return in_quotes(new_name) + " would mean something else in this grammar.";
  }
  if (is_foreign_grammar_path(before.sources.files.front().path)) {
    if (before.grammar.rules.empty()) {
      return "A parser grammar that is not open may use this name too. Rename it there.";
    }
    // A name suggests a colour, which in another tool's format cannot be written down.
    return std::nullopt;
  }
  if (!std::ranges::equal(old_tokens, new_tokens, {}, &TokenRule::token_class,
                          &TokenRule::token_class) ||
      !std::ranges::equal(before.grammar.names.kinds, after.grammar.names.kinds, {},
                          &NameKind::token_class, &NameKind::token_class)) {
    return "Its colour comes from its name, and would change. Give it a @class first.";
  }
  return std::nullopt;
}

}  // namespace

std::optional<NameUse> grammar_name_at(const LoadResult& grammar, const std::string& path,
                                       Offset offset) {
  const GrammarSources& sources = grammar.sources;
  std::optional<NameUse> found;
  const auto consider = [&](Place place, Place definition) {
    const bool is_here = place.range.contains(offset) || (place.range.end == offset && !found);
    if (!is_here || place.range.empty() || sources.files[place.file].path != path) return;
    if (!found || found->use != place) found = {place, definition};
  };
  for (const NameUse& name : sources.uses) consider(name.use, name.definition);
  for (const NameUse& name : sources.uses) consider(name.definition, name.definition);
  if (!grammar.language) return found;
  for (const auto& rule : grammar.language->grammar().rules) consider(rule.place, rule.place);
  for (const auto& rule : grammar.language->grammar().tokens) consider(rule.place, rule.place);
  return found;
}

std::vector<Place> find_grammar_references(const GrammarSources& sources, Place definition) {
  std::vector<Place> places = {definition};
  for (const NameUse& name : sources.uses) {
    if (name.definition == definition) places.push_back(name.use);
  }
  std::ranges::sort(places, {},
                    [](Place place) { return std::tuple(place.file, place.range.start); });
  places.erase(std::unique(places.begin(), places.end()), places.end());
  return places;
}

std::string_view text_at(const GrammarSources& sources, Place place) {
  return std::string_view(sources.files[place.file].text)
      .substr(place.range.start, place.range.size());
}

bool is_grammar_name(std::string_view text) {
  for (std::size_t at = 0; at < text.size(); at += decode_utf8(text, at).size) {
    if (!word_characters().contains(decode_utf8(text, at).code_point)) return false;
  }
  return !text.empty() && (text.front() < '0' || text.front() > '9');
}

GrammarRenaming rename_in_grammar(const GrammarSources& sources, Place definition,
                                  const std::string& new_name) {
  const std::string_view old_name = text_at(sources, definition);
  if (!is_grammar_name(old_name)) return {.refusal = "There is no name here that can be renamed."};
  if (!is_grammar_name(new_name)) return {.refusal = in_quotes(new_name) + " is not a valid name."};
  if (sources.has_errors()) {
    return {.refusal = "The grammar has errors, so not every use can be found."};
  }
  const auto names_it = [&](const SourceFile& file) { return is_named_in_code(file, old_name); };
  const auto has_it = [&](const std::string& code) { return has_word(code, old_name); };
  if (std::ranges::any_of(sources.files, names_it) ||
      std::ranges::any_of(sources.unbound_code, has_it)) {
    return {.refusal = "The code in an action uses " + in_quotes(old_name) + " too."};
  }
  std::vector<Place> places = find_grammar_references(sources, definition);
  std::erase_if(places, [&](Place place) { return text_at(sources, place) != old_name; });

  std::vector<SourceFile> files = sources.files;
  for (std::size_t i = places.size(); i-- > 0;) {
    files[places[i].file].text.replace(places[i].range.start, old_name.size(), new_name);
  }
  if (auto reason = difference_between(read_again(sources.files), read_again(files), new_name)) {
    return {.refusal = std::move(reason)};
  }
  return {.places = std::move(places)};
}

}  // namespace inkling
