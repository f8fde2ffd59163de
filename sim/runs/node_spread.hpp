// How far the nodes lie apart in one variable, for every lane of a batch.
#pragma once

#include <optional>

#include "sim/kernels/program_runner.hpp"

namespace syncscape {

struct NodeSpread {
  double variance;
  double origin;  ///< the value at node 0
  double mean;    ///< for a variable on a line
};

/// On a circle the differences go the short way round to the circular mean, which does not depend on how the
/// nodes are numbered. In synchrony the variance is exactly 0.
class SpreadMeter {
 public:
  explicit SpreadMeter(const Layout& layout) : layout_(layout) {}

  /// `period` is 0 on a line.
  void measure(const double* values, double period, LaneSet wanted);
  /// Of a lane that was wanted.
  const NodeSpread& spread(std::size_t lane) const { return spreads_[lane]; }

  /// The variance of one lane if whole turns do not count. It is exact only near synchrony.
  double variance_within_turn(const double* values, std::size_t lane, double turn) const;

 private:
  /// Σ cos and Σ sin of the angles.
  std::array<LaneValues, 2> sum_directions(const double* values, double period);

  void measure_round_circle(const double* values, double period, LaneSet lanes);

  Layout layout_;
  std::optional<ProgramRunner> directions_;
  Buffer components_;
  std::array<NodeSpread, max_lanes> spreads_{};
  const Kernels& kernels_ = kernels();
};

}  // namespace syncscape
