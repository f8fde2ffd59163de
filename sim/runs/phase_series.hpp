// What one run shows of its first variable on a circle, over the second half of its samples.
#pragma once

#include <span>
#include <vector>

#include "support/statistics.hpp"

namespace syncscape {

class PhaseSeries {
 public:
  explicit PhaseSeries(double period) : period_(period) {}

  /// One phase a node, with whole turns counted in.
  void add(double time, std::span<const double> phases);

  /// The mean of R = |(1/n) Σ_j exp(2πi θ_j / period)|.
  double order_parameter() const { return order_.mean(); }
  /// The standard deviation of the nodes' mean frequencies; 0 if they advance alike to 10^−5 of a turn.
  double frequency_spread() const;
  void archive(auto& io) { io(order_, first_time_, last_time_, first_, last_); }

 private:
  double period_;
  RunningMean order_;
  double first_time_ = 0;
  double last_time_ = 0;
  std::vector<double> first_;
  std::vector<double> last_;
};

}  // namespace syncscape
