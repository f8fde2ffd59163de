// The slopes of a one-dimensional map along its orbit.
#pragma once

#include <optional>

#include "sim/exponents/exponent.hpp"
#include "sim/stepping/simulation.hpp"

namespace syncscape {

struct MapSlopes {
  std::vector<double> by_state;      ///< a_t = ∂F/∂x
  std::vector<double> by_parameter;  ///< b_t = ∂F/∂μ; empty without a parameter
  /// The fastest growth a step on any periodic orbit that the orbit passes close by, or on the orbit itself.
  double steepest = 0;
};

/// Whether the unit is a map of one variable with H = F.
bool has_error_function(const Model& model);

/// Nothing if the orbit diverges.
std::optional<MapSlopes> find_map_slopes(const Unit& unit, std::optional<std::size_t> parameter,
                                         const Averaging& averaging);

}  // namespace syncscape
