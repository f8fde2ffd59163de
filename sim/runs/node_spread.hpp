// How far the nodes lie apart in one variable, for every lane of a batch.
#pragma once

#include <optional>

#include "sim/kernels/program_runner.hpp"

namespace syncscape {

struct NodeSpread {
  LaneValues variance;
  LaneValues origin;  ///< the value at node 0
  LaneValues mean;    ///< for a variable on a line
};

/// On a circle the differences go the short way round to the circular mean, which does not depend on how the
/// nodes are numbered. In synchrony the variance is exactly 0.
class SpreadMeter {
 public:
  explicit SpreadMeter(const Layout& layout) : layout_(layout) {}

  /// `period` is 0 on a line. Only the lanes whose `wanted` is not NaN are sure to be right.
  NodeSpread measure(const double* values, double period, std::span<const double> wanted);

  /// The variance of one lane if whole turns do not count. It is exact only near synchrony.
  double variance_within_turn(const double* values, std::size_t lane, double turn) const;

 private:
  /// Σ cos and Σ sin of the angles.
  std::array<LaneValues, 2> sum_directions(const double* values, double period);

  Layout layout_;
  std::optional<ProgramRunner> directions_;
  Buffer components_;
};

}  // namespace syncscape
