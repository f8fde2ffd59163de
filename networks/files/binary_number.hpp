// Numbers as binary files store them.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>

namespace syncscape {

using NumberDecoder = double (*)(const char* bytes, std::endian order);

template <class Stored>
double decode_number(const char* bytes, std::endian order) {
  std::array<char, sizeof(Stored)> copy{};
  std::copy_n(bytes, copy.size(), copy.begin());
  if (order != std::endian::native) std::ranges::reverse(copy);
  return static_cast<double>(std::bit_cast<Stored>(copy));
}

/// The kind is 'f' for floating point, 'i' for signed and 'u' for unsigned. Null if there is no such type.
inline NumberDecoder number_decoder(char kind, std::size_t size) {
  if (kind == 'f') return size == 4 ? decode_number<float> : size == 8 ? decode_number<double> : nullptr;
  if (kind != 'i' && kind != 'u') return nullptr;
  switch (size) {
    case 1: return kind == 'i' ? decode_number<std::int8_t> : decode_number<std::uint8_t>;
    case 2: return kind == 'i' ? decode_number<std::int16_t> : decode_number<std::uint16_t>;
    case 4: return kind == 'i' ? decode_number<std::int32_t> : decode_number<std::uint32_t>;
    case 8: return kind == 'i' ? decode_number<std::int64_t> : decode_number<std::uint64_t>;
    default: return nullptr;
  }
}

}  // namespace syncscape
