#include "app/study/error_theory.hpp"

#include <cmath>

#include "validation/error_function.hpp"

namespace syncscape {
namespace {

/// The one parameter that differs between nodes, if there is exactly one.
std::optional<std::size_t> varied_parameter(const Point& point) {
  const auto& varied = point.simulation.disorder.parameters;
  return varied.size() == 1 ? std::optional(varied.begin()->first) : std::nullopt;
}

double standard_deviation(std::span<const double> values) {
  RunningMean mean;
  for (const double value : values) mean.add(value);
  return std::sqrt(mean.variance());
}

}  // namespace

void add_worst_cases(std::span<const Point> points, const Indices& group, std::span<PointResult> results) {
  const Point& first = points[group[0]];
  const std::optional<Predicted>& predicted = results[group[0]].predicted;
  if (!predicted || !has_error_function(*first.simulation.unit.model)) return;
  for (const Indices& alike : group_by(group, [&](std::size_t k) { return varied_parameter(points[k]); })) {
    const std::optional<std::size_t> parameter = varied_parameter(points[alike[0]]);
    const std::optional<MapSlopes> slopes =
        find_map_slopes(first.simulation.unit, parameter, first.averaging);
    if (!slopes) return;
    const ErrorFunction function(*slopes, *first.simulation.network, *results[group[0]].spectrum);
    WorstCase shared{.too_large = parameter && !function.can_compute()};
    const StableRange& range = predicted->range;
    if (function.can_compute() && !range.intervals.empty() && std::isfinite(range.searched_to)) {
      shared.least_strength = function.least_between(
          range.intervals[0].from.strength, std::min(range.intervals[0].to.strength, range.searched_to));
    }
    for (const std::size_t point : alike) {
      const Simulation& simulation = points[point].simulation;
      WorstCase& worst = results[point].worst_case = shared;
      worst.is_unbounded = function.is_unbounded(simulation.strength);
      if (!parameter || !function.can_compute()) continue;
      worst.gain = function(simulation.strength);
      worst.error = worst.gain * standard_deviation(simulation.disorder.parameters.at(*parameter));
    }
  }
}

}  // namespace syncscape
