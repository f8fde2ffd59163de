#include "support/random.hpp"

#include <Random123/philox.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace syncscape {

RandomStream::RandomStream(std::uint64_t seed, Purpose purpose, std::uint64_t run, std::uint64_t node)
    : key_{seed, static_cast<std::uint64_t>(purpose)}, counter_{0, run, node, 0} {}

std::uint64_t RandomStream::bits() {
  if (used_ == block_.size()) {
    const auto drawn =
        r123::Philox4x64()({{counter_[0], counter_[1], counter_[2], counter_[3]}}, {{key_[0], key_[1]}});
    std::ranges::copy(drawn.v, block_.begin());
    ++counter_[0];
    used_ = 0;
  }
  return block_[used_++];
}

double RandomStream::uniform() { return static_cast<double>(bits() >> 11U) * 0x1p-53; }

// Box-Muller: the standard library's distributions differ from one implementation to the next.
double RandomStream::normal() {
  const double radius = std::sqrt(-2 * std::log(1 - uniform()));
  return radius * std::cos(2 * std::numbers::pi * uniform());
}

std::uint64_t RandomStream::below(std::uint64_t count) {
  const std::uint64_t excess = (0 - count) % count;
  std::uint64_t drawn = bits();
  while (drawn < excess) drawn = bits();
  return drawn % count;
}

}  // namespace syncscape
