// Arithmetic modulo the prime 2^61 − 1, in which a row of a matrix product needs only one reduction.
#pragma once

#include <cstdint>

namespace syncscape {

inline constexpr std::int64_t mersenne_prime = (std::int64_t{1} << 61) - 1;
__extension__ using WideSum = __int128;

/// Has either sign. 2^61 ≡ 1, so the high bits fold onto the low ones.
inline std::int64_t mersenne_residue(WideSum number) {
  return (static_cast<std::int64_t>(number & mersenne_prime) + static_cast<std::int64_t>(number >> 61)) %
         mersenne_prime;
}

}  // namespace syncscape
