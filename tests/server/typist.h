// A document as an editor holds it, with its own plain way of counting positions.
#pragma once

#include <string>

#include "core/text/utf8.h"
#include "tests/server/editor.h"
#include "tests/support/random_edits.h"

namespace inkling::test {

struct Typist {
  // One random edit of the text, as a content change.
  Json edit(RandomEdits& random) {
    const TextEdit edit = random.next(text);
    const Offset start = boundary_before(edit.range.start);
    const Offset end = boundary_before(edit.range.end);
    std::string inserted;
    for (std::size_t at = 0; at < edit.replacement.size();) {
      const Decoded character = decode_utf8(edit.replacement, at);
      append_utf8(inserted, character.code_point);
      at += character.size;
    }
    Json change = {{"range", {{"start", position_at(start)}, {"end", position_at(end)}}},
                   {"text", inserted}};
    text.replace(start, end - start, inserted);
    if (random.below(20) == 0) return Json::object({{"text", text}});
    return change;
  }

  // No position lies inside a character or a CRLF.
  Offset boundary_before(Offset at) const {
    while (is_continuation_byte(text[at])) --at;
    return at > 0 && text[at - 1] == '\r' && text[at] == '\n' ? at - 1 : at;
  }

  Json position_at(Offset offset) const {
    const char* bytes = text.c_str();
    const bool counts_bytes = encoding == "utf-8";
    const bool counts_pairs = encoding == "utf-16";
    int line = 0;
    int column = 0;
    for (const char* at = bytes; at < bytes + offset; ++at) {
      const auto byte = static_cast<unsigned char>(*at);
      if (byte == '\n' || (byte == '\r' && at[1] != '\n')) {
        ++line;
        column = 0;
      } else if (counts_bytes || (byte & 0xC0) != 0x80) {
        column += counts_pairs && byte >= 0xF0 ? 2 : 1;
      }
    }
    return {{"line", line}, {"character", column}};
  }

  std::string name;
  std::string text;
  std::string encoding = "utf-16";
  TokenArray tokens;
};

}  // namespace inkling::test
