// What every analysis reads: one state of a document. It owns nothing, and is valid until the
// document is next changed or advanced.
#pragma once

#include <optional>

#include "core/language/language.h"
#include "core/text/text.h"
#include "core/tokenizer/store/marks.h"
#include "core/tokenizer/store/token_store.h"

namespace inkling {

class InnerTexts;
class NameIndex;
class Parser;
class Surveys;

struct Snapshot {
  const Language& language;
  const Text& text;
  const TokenStore& tokens;
  // Null without syntax rules, and while or where results are only lexical.
  const Parser* parser = nullptr;
  std::optional<Offset> caret;
  const std::optional<Mark>& caret_mark;
  const std::optional<Mark>& end_mark;
  // Null unless the grammar marks names, and until they are indexed. It needs a parser.
  const NameIndex* names = nullptr;
  // Null unless the grammar embeds other languages, and until those texts are current.
  const InnerTexts* inner = nullptr;
  // Where the folds and the outline are kept between edits. With null, they are read afresh.
  Surveys* surveys = nullptr;
};

}  // namespace inkling
