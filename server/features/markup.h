// Text for hovers and completion items, in Markdown or plain. What comes from a document or a
// grammar stays text: it never becomes a link, an image, HTML or emphasis.
#pragma once

#include <string>
#include <string_view>

#include "protocol/lsp.h"

namespace inkling {

class Markup {
 public:
  explicit Markup(bool is_markdown) : content_{is_markdown, ""} {}

  Markup& text(std::string_view text);
  // On one line.
  Markup& code(std::string_view code);
  Markup& paragraph();

  const lsp::MarkupContent& content() const { return content_; }

 private:
  lsp::MarkupContent content_;
};

}  // namespace inkling
