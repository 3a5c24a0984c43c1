#include "protocol/uri.h"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <filesystem>

namespace inkling {
namespace {

std::string percent_decode(std::string_view text) {
  std::string decoded;
  for (std::size_t at = 0; at < text.size(); ++at) {
    auto byte = static_cast<unsigned char>(text[at]);
    if (byte == '%' && at + 2 < text.size()) {
      unsigned char value = 0;
      const char* end = text.data() + at + 3;
      if (std::from_chars(end - 2, end, value, 16).ptr == end) {
        byte = value;
        at += 2;
      }
    }
    decoded += static_cast<char>(byte);
  }
  return decoded;
}

std::string ascii_lower(std::string_view text) {
  std::string lower(text);
  for (char& byte : lower) byte = static_cast<char>(std::tolower(static_cast<unsigned char>(byte)));
  return lower;
}

bool starts_with_drive(std::string_view path) {
  return path.size() >= 3 && std::isalpha(static_cast<unsigned char>(path[1])) != 0 &&
         path[2] == ':' && (path.size() == 3 || path[3] == '/');
}

}  // namespace

std::optional<std::string> uri_to_path(std::string_view uri) {
  if (ascii_lower(uri.substr(0, 6)) != "file:/") return std::nullopt;
  uri.remove_prefix(5);
  if (uri.starts_with("//")) {
    const std::size_t path_start = uri.find('/', 2);
    if (path_start == std::string_view::npos) return std::nullopt;
    const std::string host = ascii_lower(uri.substr(2, path_start - 2));
    if (!host.empty() && host != "localhost") return std::nullopt;
    uri.remove_prefix(path_start);
  }
  std::string path = percent_decode(uri);
  if (path.find('\0') != std::string::npos) return std::nullopt;
  if (starts_with_drive(path)) path.replace(1, 1, ascii_lower(path.substr(1, 1)));
  path = std::filesystem::path(path).lexically_normal().generic_string();
  if (path.size() > 1 && path.ends_with('/')) path.pop_back();
  return path;
}

std::string path_to_uri(std::string_view path) {
  constexpr std::string_view kHex = "0123456789ABCDEF";
  constexpr std::string_view kUnreserved = "/-._~";
  // The root is "//host/", "/" or "c:/".
  std::string uri = path.starts_with("//")  ? "file:"
                    : path.starts_with('/') ? "file://"
                                            : "file:///";
  for (const char character : path) {
    const auto byte = static_cast<unsigned char>(character);
    if (std::isalnum(byte) != 0 || kUnreserved.find(character) != std::string_view::npos) {
      uri += character;
    } else {
      uri += {'%', kHex[byte >> 4], kHex[byte & 0xF]};
    }
  }
  return uri;
}

std::string normalize_uri(std::string_view uri) {
  if (const auto path = uri_to_path(uri)) return path_to_uri(*path);
  const std::size_t colon = std::min(uri.find(':'), uri.size());
  return ascii_lower(uri.substr(0, colon)) + percent_decode(uri.substr(colon));
}

}  // namespace inkling
