// The switches of a model that depend on t but not on the state. They make the rates jump, but leave the
// linearization right, since nearby orbits meet them at the same moment.
#pragma once

#include "sim/stepping/simulation.hpp"

namespace syncscape {

class TimeSwitches {
 public:
  /// Refers to the model and the mismatch, which must outlive it.
  TimeSwitches(const Unit& unit, const MismatchAndNoise* mismatch = nullptr);

  /// Whether any of them, at any node, stands differently at the two times.
  bool flip_between(double from, double to);

 private:
  const Model& model_;
  const MismatchAndNoise* mismatch_;
  std::vector<Expression> switches_;
  std::vector<double> values_;
};

}  // namespace syncscape
