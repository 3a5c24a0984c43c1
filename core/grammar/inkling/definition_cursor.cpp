#include "core/grammar/inkling/definition_cursor.h"

#include <algorithm>
#include <utility>

namespace inkling {
namespace {

// Reports the first part of `@type.modifier...` that is not known.
void report_unknown_class(Reading& reading, const Lexeme& written) {
  std::vector<std::string_view> known(kClassTypeNames.begin(), kClassTypeNames.end());
  known.emplace_back("none");
  std::string_view what = "class";
  for (std::size_t start = 1; start <= written.text.size();) {
    const std::size_t end = std::min(written.text.find('.', start), written.text.size());
    Name part{written.text.substr(start, end - start), written.place};
    part.place.range.end = static_cast<Offset>(part.place.range.start + end);
    part.place.range.start += static_cast<Offset>(start);
    if (std::ranges::find(known, part.text) == known.end()) {
      std::string advice = "it is one of";
      for (const std::string_view name : known) {
        advice.append(name == known.front() ? " " : ", ").append(name);
      }
      reading.unknown(what, part, known, advice);
      return;
    }
    // The last modifier is `incomplete`, which only marks add.
    known.assign(kClassModifierNames.begin(), kClassModifierNames.end() - 1);
    what = "modifier";
    start = end + 1;
  }
  reading.error(written.place, "@none takes no modifiers", "@none");
}

}  // namespace

DefinitionCursor::DefinitionCursor(Reading& reading, const DefinitionLexemes& definition)
    : reading_(reading), definition_(definition), end_{.place = definition.back().place} {}

const Lexeme& DefinitionCursor::take() {
  const Lexeme& lexeme = peek();
  at_ = std::min(at_ + 1, definition_.size());
  return lexeme;
}

bool DefinitionCursor::accept(std::string_view punctuation) {
  if (!peek().is(punctuation)) return false;
  ++at_;
  return true;
}

Place DefinitionCursor::since(Place start) const {
  start.range.end = std::max(start.range.start, definition_[at_ - 1].place.range.end);
  return start;
}

void DefinitionCursor::give_up() {
  failed_ = true;
  at_ = definition_.size();
}

void DefinitionCursor::fail(Place place, std::string message, std::optional<std::string> fix) {
  if (!failed_ && !sees(Lexeme::Kind::kBroken)) {
    reading_.error(place, std::move(message), std::move(fix));
  }
  give_up();
}

void DefinitionCursor::fail_expecting(std::string_view what) {
  const Place place = peek().place;
  fail(place, "expected " + std::string(what) +
                  (sees(Lexeme::Kind::kEnd) ? " after " : ", found ") +
                  in_quotes(reading_.text_at(place)));
}

void DefinitionCursor::expect(std::string_view punctuation) {
  if (!accept(punctuation)) fail_expecting(in_quotes(punctuation));
}

void DefinitionCursor::expect_end(std::string_view what) {
  if (peek().is(":")) fail(peek().place, "unexpected ':'; each definition starts its own line");
  if (!sees(Lexeme::Kind::kEnd)) fail_expecting(what);
}

std::optional<Name> DefinitionCursor::expect_name(std::string_view what) {
  if (!sees(Lexeme::Kind::kName)) {
    fail_expecting(what);
    return std::nullopt;
  }
  const Lexeme& name = take();
  return Name{name.text, name.place};
}

std::optional<Literal> DefinitionCursor::expect_literal(std::string_view what) {
  if (!sees(Lexeme::Kind::kLiteral)) {
    fail_expecting(std::string(what) + " in double quotes");
    return std::nullopt;
  }
  const Lexeme& literal = take();
  return Literal{literal.text, literal.ignore_case, literal.place};
}

std::vector<Literal> DefinitionCursor::take_literals() {
  std::vector<Literal> literals;
  while (sees(Lexeme::Kind::kLiteral)) literals.push_back(*expect_literal("text"));
  return literals;
}

std::optional<TokenClass> DefinitionCursor::accept_class() {
  if (!sees(Lexeme::Kind::kClass)) return std::nullopt;
  const Lexeme& written = take();
  const auto token_class = parse_class(std::string_view(written.text).substr(1));
  if (!token_class) report_unknown_class(reading_, written);
  return token_class.value_or(TokenClass{});
}

void DefinitionCursor::enter_group() {
  if (++depth_ <= kMaxGrammarDepth) return;
  reading_.too_deep(definition_[at_ - 1].place);
  give_up();
}

void DefinitionCursor::leave_group(Place opener, std::string_view closer) {
  --depth_;
  if (sees(Lexeme::Kind::kEnd)) fail(opener, "this group has no closing " + in_quotes(closer));
  expect(closer);
}

}  // namespace inkling
