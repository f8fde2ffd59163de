// Random numbers are addressed rather than drawn in turn, so they do not depend on threads or order.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace syncscape {

/// The numbers are part of every stored result: add new ones, never change these.
enum class Purpose : std::uint8_t {
  network = 1,
  start = 2,
  offset = 3,
  tangent = 4,
  dither = 5,
  probe = 6,
  noise = 7,
  parameter = 8
};

/// Philox4x64-10 (Salmon et al., SC 2011), keyed by seed and purpose.
class RandomStream {
 public:
  RandomStream(std::uint64_t seed, Purpose purpose, std::uint64_t run = 0, std::uint64_t node = 0);

  std::uint64_t bits();
  /// In [0, 1).
  double uniform();
  double normal();
  /// A whole number in [0, count), without bias.
  std::uint64_t below(std::uint64_t count);

 private:
  std::array<std::uint64_t, 2> key_;
  std::array<std::uint64_t, 4> counter_;
  std::array<std::uint64_t, 4> block_{};
  std::size_t used_ = block_.size();
};

/// Fisher-Yates: std::shuffle differs from one standard library to the next.
template <class Item>
void shuffle(std::vector<Item>& items, RandomStream& random) {
  for (std::size_t left = items.size(); left > 1; --left)
    std::swap(items[left - 1], items[random.below(left)]);
}

}  // namespace syncscape
