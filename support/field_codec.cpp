#include "support/field_codec.hpp"

#include <algorithm>
#include <stdexcept>

#include "support/text.hpp"

namespace syncscape::field_codec {
namespace {

void require_sound(bool is_sound) {
  if (!is_sound) throw std::runtime_error("saved work is damaged\n  Run the study again without --resume.");
}

}  // namespace

void append_piece(std::string& bytes, std::string_view piece) {
  std::size_t length = piece.size();
  for (; length >= 128; length /= 128) bytes += static_cast<char>(128 + length % 128);
  bytes += static_cast<char>(length);
  bytes += piece;
}

std::vector<std::string_view> split_pieces(std::string_view bytes) {
  std::vector<std::string_view> pieces;
  while (!bytes.empty()) {
    std::size_t length = 0;
    for (std::size_t shift = 0, group = 128; group >= 128; shift += 7) {
      require_sound(!bytes.empty() && shift < 56);
      group = static_cast<unsigned char>(bytes.front());
      bytes.remove_prefix(1);
      length += (group % 128) << shift;
    }
    require_sound(length <= bytes.size());
    pieces.push_back(bytes.substr(0, length));
    bytes.remove_prefix(length);
  }
  return pieces;
}

std::string_view take_name(std::string_view& names) {
  const std::string_view name = names.substr(0, names.find(','));
  names.remove_prefix(std::min(names.size(), name.size() + 1));
  return trim(name);
}

void append_exactly(std::string& bytes, const void* from, std::size_t size) {
  if (size > 0) bytes.append(static_cast<const char*>(from), size);
}

void copy_exactly(std::string_view bytes, void* to, std::size_t size) {
  require_sound(bytes.size() == size);
  bytes.copy(static_cast<char*>(to), size);
}

}  // namespace syncscape::field_codec
