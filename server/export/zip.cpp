#include "server/export/zip.h"

#include <array>
#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <string_view>

namespace inkling {
namespace {

constexpr auto kCrcTable = [] {
  std::array<std::uint32_t, 256> table{};
  for (std::uint32_t byte = 0; byte < table.size(); ++byte) {
    std::uint32_t crc = byte;
    for (int bit = 0; bit < 8; ++bit) crc = (crc >> 1) ^ ((crc & 1U) != 0 ? 0xEDB88320U : 0);
    table[byte] = crc;
  }
  return table;
}();

std::uint32_t crc_of(std::string_view bytes) {
  std::uint32_t crc = UINT32_MAX;
  for (const char byte : bytes) {
    crc = kCrcTable[(crc ^ static_cast<unsigned char>(byte)) & 0xFFU] ^ (crc >> 8);
  }
  return ~crc;
}

// Little-endian.
void append_field(std::string& out, int size, std::uint64_t value) {
  if ((value >> (8 * size)) != 0) throw std::runtime_error("that is too much for a zip archive");
  for (int i = 0; i < size; ++i) out += static_cast<char>(value >> (8 * i));
}

// The fields that a file's own header and its entry in the directory share.
std::string shared_fields(const SourceFile& file) {
  constexpr unsigned kVersionNeeded = 10;
  constexpr unsigned kNameIsUtf8 = 1U << 11;
  constexpr unsigned kFirstDayOf1980 = (1U << 5) | 1U;
  std::string out;
  append_field(out, 2, kVersionNeeded);
  append_field(out, 2, kNameIsUtf8);
  append_field(out, 4, 0);  // No compression, and midnight.
  append_field(out, 2, kFirstDayOf1980);
  append_field(out, 4, crc_of(file.text));
  append_field(out, 4, file.text.size());
  append_field(out, 4, file.text.size());
  append_field(out, 2, file.path.size());
  append_field(out, 2, 0);  // No extra field.
  return out;
}

}  // namespace

std::string zip_archive(std::span<const SourceFile> files) {
  constexpr unsigned kMadeOnUnix = (3U << 8) | 20U;
  constexpr std::uint32_t kReadableFile = 0100644U << 16;
  std::string archive;
  std::string directory;
  for (const SourceFile& file : files) {
    const std::string fields = shared_fields(file);
    directory += "PK\1\2";
    append_field(directory, 2, kMadeOnUnix);
    directory += fields;
    append_field(directory, 6, 0);  // No comment, the first disk, and no inner attributes.
    append_field(directory, 4, kReadableFile);
    append_field(directory, 4, archive.size());
    directory += file.path;
    archive.append("PK\3\4").append(fields).append(file.path).append(file.text);
  }
  const std::size_t start = archive.size();
  archive.append(directory).append("PK\5\6");
  append_field(archive, 4, 0);  // One disk.
  append_field(archive, 2, files.size());
  append_field(archive, 2, files.size());
  append_field(archive, 4, directory.size());
  append_field(archive, 4, start);
  append_field(archive, 2, 0);  // No comment.
  return archive;
}

}  // namespace inkling
