// The tangent vectors of a Lyapunov spectrum, which follow the state in a buffer of one lane.
#pragma once

#include <Eigen/Core>
#include <span>
#include <vector>

#include "sim/kernels/lanes.hpp"

namespace syncscape {

/// Lengths and angles are those of the variables times their weights. Vectors are made orthogonal by
/// subtracting one from another (Gram and Schmidt), which keeps the relative accuracy of every component.
/// Householder's reflections mix components, and would drown that of a tiny variable in the rounding of the
/// others.
class TangentFrame {
 public:
  TangentFrame(const Layout& state, std::size_t count, std::uint64_t seed);

  void start_at_random(Buffer& values, std::span<const double> weights);
  /// Returns the logarithm of the growth in volume since the last call.
  double orthonormalize(Buffer& values, std::span<const double> weights);

  /// Makes the vectors those of the axes. There must be as many as the state has values.
  void write_axes(Buffer& values, std::span<const double> weights);
  /// The logarithm of the volume that all those vectors span, by an LU decomposition; NaN if they are so near
  /// to dependent that rounding decides it.
  double log_volume(const Buffer& values, std::span<const double> weights);

  const std::vector<double>& log_growth() const { return log_growth_; }

  void archive(auto& io) { io(log_growth_); }

 private:
  void read(const Buffer& values, std::span<const double> weights);
  void write(Buffer& values, std::span<const double> weights) const;
  void draw(Eigen::Index vector);
  double remove_earlier(Eigen::Index vector);

  Layout state_;
  std::uint64_t seed_;
  Eigen::MatrixXd vectors_;
  std::vector<double> log_growth_;
};

}  // namespace syncscape
