// The comparisons and roundings in a model's equations, and whether the equations jump there.
#pragma once

#include "models/model.hpp"

namespace syncscape {

enum class SwitchEffect : std::uint8_t {
  timed,    ///< it follows only t and the parameters, and so does not touch the exponents
  kink,     ///< F and the coupling are continuous across it, as x·heaviside(x) is
  jump,     ///< one of them is not
  unknown,  ///< no state on its surface was found
};

struct Switch {
  Expression node;  ///< a comparison or a floor; the orbit crosses the surface when its value changes
  SwitchEffect effect;
};

/// Those that F or the coupling uses. `abs`, `min` and `max` never jump, and are not listed. It judges by
/// random states on each surface. Parameters that are missing or NaN are random too.
std::vector<Switch> find_switches(const Model& model, std::span<const double> parameters = {});

}  // namespace syncscape
