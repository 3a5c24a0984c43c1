#include "core/grammar/resolve/formats.h"

#include <array>

#include "core/grammar/antlr/format.h"
#include "core/grammar/inkling/format.h"
#include "core/grammar/read_grammar.h"

namespace inkling {
namespace {

constexpr std::array kFormats = {
    &kInklingFormat,
    &antlr::kFormat,
};

}  // namespace

const Format& format_of(std::string_view path) {
  for (const Format* format : kFormats) {
    if (has_extension(path, format->extension)) return *format;
  }
  return kInklingFormat;
}

bool is_grammar_path(std::string_view path) {
  return has_extension(path, format_of(path).extension);
}

bool is_foreign_grammar_path(std::string_view path) {
  return &format_of(path) != &kInklingFormat;
}

}  // namespace inkling
