// The units in which tangents are measured: each variable's largest size on the orbit.
#pragma once

#include <span>
#include <vector>

#include "models/model.hpp"

namespace syncscape {

class VariableScales {
 public:
  /// A variable on a circle has the unit of one radian.
  explicit VariableScales(const Model& model);

  /// Raises a variable's unit. An average needs the same units at both ends, so it must not call this.
  void include(std::size_t variable, double size);

  /// One over each unit. A variable that has always been 0 has no unit, and then any weight serves.
  std::span<const double> weights() const { return weights_; }

  /// The size below which a variable is mostly rounding, as far as this tolerance can tell. `rounding` is
  /// what a step adds to it, in units of the machine's precision.
  static double noise_level(double rounding, double tolerance);

  /// What share of its unit a tangent's component may be wrong by, as a multiple of the tolerance, while the
  /// variable has this size. An error in a tiny variable grows back with it, so the share is then tiny too,
  /// but never below that of the noise level.
  double share(std::size_t variable, double size, double noise) const;

  void archive(auto& io) { io(records_, weights_); }

 private:
  std::vector<bool> on_circle_;
  std::vector<double> records_;
  std::vector<double> weights_;
};

}  // namespace syncscape
