// Numbers as binary files store them.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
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

inline double decode_half(const char* bytes, std::endian order) {
  const auto bits = static_cast<unsigned>(decode_number<std::uint16_t>(bytes, order));
  const auto exponent = static_cast<int>(bits >> 10U & 31U);
  const double fraction = bits & 1023U;
  const double size = exponent == 31  ? (fraction == 0 ? HUGE_VAL : std::nan(""))
                      : exponent == 0 ? std::ldexp(fraction, -24)
                                      : std::ldexp(1024 + fraction, exponent - 25);
  return bits >> 15U != 0 ? -size : size;
}

/// The kind is 'f' for floating point, 'i' for signed and 'u' for unsigned. Null if there is no such type.
inline NumberDecoder number_decoder(char kind, std::size_t size) {
  if (kind == 'f' && size == 2) return decode_half;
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
