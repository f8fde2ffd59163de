#include "app/study/theory.hpp"

#include <cmath>

#include "support/group_by.hpp"
#include "validation/error_function.hpp"

namespace syncscape {
namespace {

/// The one parameter that differs between nodes, if there is exactly one.
std::optional<std::size_t> varied_parameter(const SweepPoint& point) {
  const auto& varied = point.simulation.mismatch_and_noise.parameters;
  return varied.size() == 1 ? std::optional(varied.begin()->first) : std::nullopt;
}

double standard_deviation(std::span<const double> values) {
  RunningMean mean;
  for (const double value : values) mean.add(value);
  return std::sqrt(mean.variance());
}

void add_worst_cases(std::span<const SweepPoint> points, const Spectrum& spectrum, const StableRange& range,
                     std::span<Theory> theories) {
  const SweepPoint& first = points[0];
  if (!has_error_function(*first.simulation.unit.model)) return;
  for (const Indices& alike :
       group_by(all_indices(points.size()), [&](std::size_t k) { return varied_parameter(points[k]); })) {
    const std::optional<std::size_t> parameter = varied_parameter(points[alike[0]]);
    const std::optional<MapSlopes> slopes = find_map_slopes(first.orbit_unit(), parameter, first.averaging);
    if (!slopes) return;
    const ErrorFunction function(*slopes, *first.simulation.network, spectrum);
    WorstCase shared{.too_large = parameter && !function.can_compute()};

    if (function.can_compute() && !range.intervals.empty() && std::isfinite(range.searched_to)) {
      shared.least_strength = function.least_between(
          range.intervals[0].from.strength, std::min(range.intervals[0].to.strength, range.searched_to));
    }
    for (const std::size_t point : alike) {
      const Simulation& simulation = points[point].simulation;
      WorstCase& worst = theories[point].worst_case = shared;
      worst.is_unbounded = function.is_unbounded(simulation.strength);
      if (!parameter || !function.can_compute()) continue;
      worst.gain = function(simulation.strength);
      worst.error = worst.gain * standard_deviation(simulation.mismatch_and_noise.parameters.at(*parameter));
    }
  }
}

}  // namespace

std::shared_ptr<Predictor> Theorist::predictor_for(const SweepPoint& point, std::size_t part) {
  const Key key{part, theory_key(point)};
  const std::scoped_lock lock(mutex_);
  for (const auto& [known, predictor] : predictors_) {
    if (known == key) return predictor;
  }
  if (predictors_.size() == 16) predictors_.pop_front();
  return predictors_
      .emplace_back(
          key, std::make_shared<Predictor>(point.orbit_unit(), point.averaging, point.msf_limit, threads_))
      .second;
}

std::vector<Theory> Theorist::operator()(std::span<const SweepPoint> points, std::size_t part,
                                         const ProgressReport& progress) {
  const SweepPoint& first = points[0];
  const Spectra spectra = spectra_(first.network);
  std::vector<Theory> theories(points.size(), {spectra});
  if (!spectra.own || !first.synchronous) {
    progress(1);
    return theories;
  }
  std::vector<Predicted> predictions =
      predictor_for(first, part)
          ->predict(*spectra.own, total_weight(first.network->network), strengths_of(points), progress,
                    first.measures_thresholds ? Thresholds::pooled : Thresholds::from_one_orbit);
  const bool has_no_range = strength_shapes_orbit(first);
  for (std::size_t k = 0; k < points.size(); ++k) {
    if (has_no_range) {
      predictions[k].range = {};
      predictions[k].cost = not_a_number;
    }
    theories[k].predicted = predictions[k];
  }
  add_worst_cases(points, *spectra.own, predictions[0].range, theories);
  return theories;
}

}  // namespace syncscape
