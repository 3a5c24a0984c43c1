#include "protocol/uri.h"

#include <algorithm>
#include <cctype>
#include <charconv>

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

std::string without_dots(std::string_view path) {
  std::string plain;
  while (!path.empty()) {
    const std::string_view name = path.substr(0, path.find('/'));
    path.remove_prefix(std::min(name.size() + 1, path.size()));
    if (name == "..") {
      plain.resize(std::min(plain.rfind('/'), plain.size()));
    } else if (!name.empty() && name != ".") {
      plain.append("/").append(name);
    }
  }
  return plain.empty() ? "/" : plain;
}

struct FileUri {
  // In lower case. Empty for this machine.
  std::string host;
  std::string path;
};

std::optional<FileUri> split_file_uri(std::string_view uri) {
  if (ascii_lower(uri.substr(0, 6)) != "file:/") return std::nullopt;
  uri.remove_prefix(5);
  FileUri parts;
  if (uri.starts_with("//")) {
    const std::size_t path_start = uri.find('/', 2);
    if (path_start == std::string_view::npos) return std::nullopt;
    parts.host = ascii_lower(percent_decode(uri.substr(2, path_start - 2)));
    if (parts.host == "localhost") parts.host.clear();
    uri.remove_prefix(path_start);
  }
  parts.path = percent_decode(uri);
  if ((parts.host + parts.path).find('\0') != std::string::npos) return std::nullopt;
  if (starts_with_drive(parts.path)) parts.path[1] = ascii_lower(parts.path.substr(1, 1))[0];
  return parts;
}

}  // namespace

std::optional<std::string> uri_to_path(std::string_view uri) {
  const std::optional<FileUri> parts = split_file_uri(uri);
  if (!parts || !parts->host.empty()) return std::nullopt;
  return without_dots(parts->path);
}

std::optional<std::string> uri_to_windows_path(std::string_view uri) {
  const std::optional<FileUri> parts = split_file_uri(uri);
  if (!parts) return std::nullopt;
  std::string path = parts->host.empty() ? parts->path : "//" + parts->host + parts->path;
  std::ranges::replace(path, '\\', '/');
  const std::size_t slashes = std::min(path.find_first_not_of('/'), path.size());
  path.erase(0, slashes - 1);
  if (slashes == 1 && !starts_with_drive(path)) return without_dots(path);

  const std::size_t root_end = std::min(path.find('/', 1), path.size());
  const std::string root = ascii_lower(path.substr(1, root_end - 1));
  // After two slashes, these would name a device.
  if (root.empty() || root == "." || root == "?") return std::nullopt;
  return (starts_with_drive(path) ? "" : "//") + root + without_dots(path.substr(root_end));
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
  if (const auto path = uri_to_windows_path(uri)) return path_to_uri(*path);
  const std::size_t colon = std::min(uri.find(':'), uri.size());
  return ascii_lower(uri.substr(0, colon)) + percent_decode(uri.substr(colon));
}

}  // namespace inkling
