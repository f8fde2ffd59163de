#include "sim/exponents/variable_scales.hpp"

#include <algorithm>
#include <limits>
#include <numbers>

#include "sim/kernels/kernels.hpp"

namespace syncscape {

VariableScales::VariableScales(const Model& model)
    : records_(model.dimension()), weights_(model.dimension(), 1) {
  for (std::size_t variable = 0; variable < model.dimension(); ++variable) {
    on_circle_.push_back(model.period(variable) > 0);
    if (on_circle_.back()) weights_[variable] = 2 * std::numbers::pi / model.period(variable);
  }
}

void VariableScales::include(std::size_t variable, double size) {
  // A larger weight could overflow.
  constexpr double least_unit = 1e-100;
  if (!(size > records_[variable]) || size < least_unit || on_circle_[variable]) return;
  records_[variable] = size;
  weights_[variable] = 1 / size;
}

double VariableScales::noise_level(double rounding, double tolerance) {
  return std::min(100 * std::numeric_limits<double>::epsilon() / tolerance, 1e-4) * rounding;
}

double VariableScales::share(std::size_t variable, double size, double noise) const {
  // Down to this depth the orbit's own steps are short enough for the tangent.
  constexpr double shallow = 1.0 / 2048;
  const double depth = size * weights_[variable] / shallow;
  if (depth >= 1 || on_circle_[variable]) return 1;
  // A variable that has vanished does not come back.
  return std::max(size < 1e10 * least_size ? 1e-3 : depth * depth, noise * weights_[variable]);
}

}  // namespace syncscape
