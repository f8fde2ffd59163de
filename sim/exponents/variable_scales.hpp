// The units in which tangents are measured: each variable's largest size on the orbit.
#pragma once

#include <algorithm>
#include <limits>
#include <span>
#include <vector>

#include "models/model.hpp"
#include "sim/kernels/kernels.hpp"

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
  static double noise_level(double rounding, double tolerance) {
    return std::min(100 * std::numeric_limits<double>::epsilon() / tolerance, 1e-4) * rounding;
  }

  /// What share of its unit a tangent's component may be wrong by, as a multiple of the tolerance, while the
  /// variable has this size. An error in a tiny variable grows back with it, so the share is then tiny too,
  /// but never below that of the noise level.
  double share(std::size_t variable, double size, double noise) const {
    // Down to this depth the orbit's own steps are short enough for the tangent.
    constexpr double shallow = 1.0 / 2048;
    const double depth = size * weights_[variable] / shallow;
    if (depth >= 1 || on_circle_[variable]) return 1;
    // A variable that has vanished does not come back.
    return std::max(size < 1e10 * least_size ? 1e-3 : depth * depth, noise * weights_[variable]);
  }

  void archive(auto& io) { io(records_, weights_); }

 private:
  std::vector<bool> on_circle_;
  std::vector<double> records_;
  std::vector<double> weights_;
};

}  // namespace syncscape
