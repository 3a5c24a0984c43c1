#include "server/cli/input.h"

#include <algorithm>

#include "core/document/document.h"
#include "server/cli/commands.h"

namespace inkling::cli {
namespace {

using std::string_view_literals::operator""sv;

struct WideEncoding {
  std::string_view name;
  // How its files start; `?` is any byte but NUL.
  std::string_view start;
};

// By byte order mark, or else by the NULs that a few Latin characters bring.
constexpr std::array<WideEncoding, 8> kWideEncodings = {{
    {"UTF-32LE", "\xFF\xFE\0\0"sv},
    {"UTF-32BE", "\0\0\xFE\xFF"sv},
    {"UTF-16LE", "\xFF\xFE"sv},
    {"UTF-16BE", "\xFE\xFF"sv},
    {"UTF-32LE", "?\0\0\0?\0\0\0"sv},
    {"UTF-32BE", "\0\0\0?\0\0\0?"sv},
    {"UTF-16LE", "?\0?\0?\0"sv},
    {"UTF-16BE", "\0?\0?\0?"sv},
}};

bool agrees_so_far(const WideEncoding& encoding, std::string_view text) {
  const std::size_t size = std::min(text.size(), encoding.start.size());
  return std::ranges::equal(
      encoding.start.substr(0, size), text.substr(0, size),
      [](char wanted, char byte) { return wanted == '?' ? byte != '\0' : byte == wanted; });
}

bool is_too_short_to_tell(std::string_view text) {
  return std::ranges::any_of(kWideEncodings, [&](const WideEncoding& encoding) {
    return text.size() < encoding.start.size() && agrees_so_far(encoding, text);
  });
}

}  // namespace

void refuse_wide_encoding(const std::string& name, std::string_view text) {
  const auto wide = std::ranges::find_if(kWideEncodings, [&](const WideEncoding& encoding) {
    return text.size() >= encoding.start.size() && agrees_so_far(encoding, text);
  });
  if (wide == kWideEncodings.end()) return;
  const std::string found(wide->name);
  throw Refusal(name + " is " + found + ", and Inkling reads UTF-8. Convert it with `iconv -f " +
                found + " -t UTF-8`");
}

std::string absolute_path(const std::string& argument) {
  return local_files().resolve(argument, local_files().current_folder());
}

std::string input_name(const std::string& path) {
  return path == "-" ? "<stdin>" : path;
}

std::string_view Input::next_piece() {
  std::size_t size = 0;
  while (!ended_) {
    const std::size_t count = file_.read(std::span(buffer_).subspan(size));
    size += count;
    ended_ = count == 0;
    if (started_ || !is_too_short_to_tell({buffer_.data(), size})) break;
  }
  const std::string_view piece(buffer_.data(), size);
  if (!started_) refuse_wide_encoding(name_, piece);
  started_ = true;
  return piece;
}

std::string read_document(const std::string& path) {
  Input input(path);
  std::string text;
  for (std::string_view piece; !(piece = input.next_piece()).empty(); text += piece) {
    if (text.size() + piece.size() > kMaxDocumentBytes) {
      throw Refusal(input_name(path) + " is larger than the limit of " +
                    std::to_string(kMaxDocumentBytes >> 20) +
                    " MiB for a document. Only `inkling tokenize` has no limit");
    }
  }
  return text;
}

}  // namespace inkling::cli
