#include "app/store/result_seal.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>
#include <cstring>

#include "app/store/disk.hpp"
#include "support/archive.hpp"
#include "support/work_scope.hpp"

namespace syncscape {
namespace {

constexpr std::string_view seal_mark = "syncscape seal ";
constexpr std::size_t seal_bytes = 32;
constexpr std::size_t sealed_piece = 1U << 20U;

/// The checksums of pieces of 1 MiB, chained.
std::string seal_of(const Descriptor& file, std::size_t size) {
  std::uint64_t sum = size;
  for (std::size_t start = 0; start < size; start += sealed_piece) {
    throw_if_stopped();
    std::uint64_t piece = checksum(file.read(start, std::min(sealed_piece, size - start)));
    sum = checksum(to_bytes(sum, piece));
  }
  return fmt::format("{}{:016x}\n", seal_mark, sum);
}

/// A global heap collection of HDF5 is a header of 16 bytes, whose second half is its size, and then objects
/// that fill it. Each has a header of 16 bytes with its index first and its size last. Index 0 is the free
/// space, which comes last, and whose size counts its header.
bool is_sound_heap(const Descriptor& file, std::size_t start) {
  constexpr std::size_t header = 16;
  const std::size_t room = file.size() - start;
  if (room < header) return false;
  const auto size = from_bytes<std::uint64_t>(file.read(start + 8, 8));
  if (size < header || size > room) return false;
  const std::string heap = file.read(start, size);
  for (std::string_view rest = std::string_view(heap).substr(header); rest.size() >= header;) {
    const auto length = from_bytes<std::uint64_t>(rest.substr(8));
    if (from_bytes<std::uint16_t>(rest) == 0) return length == rest.size();
    if (length > rest.size() - header) return false;
    rest.remove_prefix(std::min(rest.size(), header + (length + 7) / 8 * 8));
  }
  return true;
}

bool has_sound_heaps(const Descriptor& file) {
  constexpr std::string_view signature("GCOL\1\0\0\0", 8);
  for (std::size_t start = 0; start < file.size(); start += sealed_piece) {
    throw_if_stopped();
    const std::string piece = file.read(start, sealed_piece + signature.size() - 1);
    for (std::size_t at = piece.find(signature); at != std::string::npos;
         at = piece.find(signature, at + 1)) {
      if (!is_sound_heap(file, start + at)) return false;
    }
  }
  return true;
}

}  // namespace

void seal_result(const std::string& path) {
  Descriptor file(path, O_RDWR | O_APPEND);
  if (!file || !file.write(seal_of(file, file.size())) || !file.close()) fail_to_write(path);
}

ResultCondition examine_result(const std::string& path) {
  std::error_code unknown;
  if (!std::filesystem::is_regular_file(path, unknown)) return ResultCondition::unsealed;
  const Descriptor file(path, O_RDONLY);
  const std::size_t content = file.size() - std::min(file.size(), seal_bytes);
  const std::string seal = file.read(content, seal_bytes);
  if (seal.starts_with(seal_mark))
    return seal == seal_of(file, content) ? ResultCondition::sealed : ResultCondition::damaged;
  return has_sound_heaps(file) ? ResultCondition::unsealed : ResultCondition::damaged;
}

}  // namespace syncscape
