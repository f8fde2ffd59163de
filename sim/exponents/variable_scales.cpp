#include "sim/exponents/variable_scales.hpp"

#include <numbers>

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

}  // namespace syncscape
