// Additive Gaussian noise, independent between nodes and addressed by seed, run and step.
#pragma once

#include <cstdint>

#include "sim/kernels/lanes.hpp"

namespace syncscape {

/// Of one run.
struct NoiseSource {
  std::vector<double> sizes;  ///< for each variable; empty for none
  std::uint64_t seed = 0;
  std::uint64_t run = 0;
  /// If this is a node, the state is a difference from it, and so its noise is subtracted from all.
  std::size_t root = SIZE_MAX;
};

class Noise {
 public:
  Noise(const Layout& layout, std::vector<NoiseSource> lanes);

  bool is_silent() const { return kicks_.empty(); }
  /// For the next step: each variable's size, times `scale`, times a standard normal number.
  void draw(double scale);
  void add_to(Buffer& state) const;
  /// What add_to adds is their product.
  const Buffer& kicks() const { return kicks_; }
  const LaneValues& scale() const { return scale_; }
  void archive(auto& io) { io(step_); }

 private:
  Layout layout_;
  std::vector<NoiseSource> lanes_;
  std::uint64_t step_ = 0;
  std::vector<double> normals_;
  Buffer kicks_;
  LaneValues scale_{};
};

}  // namespace syncscape
