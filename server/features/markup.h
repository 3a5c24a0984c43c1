// Text for hovers and completion items, in Markdown or plain. Nothing from a document or a
// grammar becomes HTML, an image, or a link to anything but a web page.
#pragma once

#include <string>
#include <string_view>

#include "protocol/lsp.h"

namespace inkling {

class Markup {
 public:
  explicit Markup(bool is_markdown) : content_{is_markdown, ""} {}

  // It shows as it is written.
  Markup& text(std::string_view text);
  // A `///` comment. Its emphasis, lists, code and web links are rendered.
  Markup& markdown(std::string_view source);
  // On one line.
  Markup& code(std::string_view code);
  Markup& paragraph();

  const lsp::MarkupContent& content() const { return content_; }

 private:
  lsp::MarkupContent content_;
};

}  // namespace inkling
