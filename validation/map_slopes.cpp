#include "validation/map_slopes.hpp"

#include <algorithm>
#include <cmath>

#include "models/derivative.hpp"
#include "sim/runs/synchronous_state.hpp"

namespace syncscape {
namespace {

/// An orbit that nearly returns after p steps has shadowed one of period p.
double steepest_growth(std::span<const double> states, std::span<const double> slopes, double circle) {
  constexpr std::size_t longest_period = 12;
  const double near = 1e-3 * (std::ranges::max(states) - std::ranges::min(states));
  RunningMean typical;
  double steepest = -infinity;
  for (std::size_t t = 0; t < states.size(); ++t) {
    typical.add(std::log(std::abs(slopes[t])));
    double growth = 0;
    for (std::size_t period = 1; period <= longest_period && t + period < states.size(); ++period) {
      growth += std::log(std::abs(slopes[t + period - 1]));
      const double miss = circle > 0 ? std::remainder(states[t + period] - states[t], circle)
                                     : states[t + period] - states[t];
      if (std::abs(miss) <= near) steepest = std::max(steepest, growth / static_cast<double>(period));
    }
  }
  return std::exp(std::fmax(steepest, typical.mean()));
}

}  // namespace

bool has_error_function(const Model& model) {
  return model.is_map && model.dimension() == 1 && model.links.empty() &&
         model.signals[0].value == model.rates[0];
}

std::optional<MapSlopes> find_map_slopes(const Unit& unit, std::optional<std::size_t> parameter,
                                         const Averaging& averaging) {
  constexpr double most_steps = 1e6;
  const std::vector<std::vector<double>> orbit =
      lone_orbit(unit, {std::min(averaging.time, most_steps), 1}, averaging.seed);
  if (orbit.empty()) return std::nullopt;

  Model model = *unit.model;
  const Expression by_state = differentiate(model.graph, model.rates, model.symbols[0])[0];
  const Expression by_parameter =
      differentiate(model.graph, model.rates, model.symbols[1 + parameter.value_or(0)])[0];
  std::vector<double> values(model.graph.size());
  for (std::size_t k = 0; k < unit.parameters.size(); ++k) values[model.symbols[1 + k]] = unit.parameters[k];
  MapSlopes slopes;
  for (const double state : orbit[0]) {
    values[model.symbols[0]] = state;
    values[model.symbols.back()] = static_cast<double>(slopes.by_state.size());
    model.graph.evaluate(values);
    slopes.by_state.push_back(values[by_state]);
    if (parameter) slopes.by_parameter.push_back(values[by_parameter]);
  }
  slopes.steepest = steepest_growth(orbit[0], slopes.by_state, model.period(0));
  return slopes;
}

}  // namespace syncscape
