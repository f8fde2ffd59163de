#include "validation/prediction.hpp"

#include <cmath>

namespace syncscape {

Predictor::Predictor(const Unit& unit, const Averaging& averaging, double limit, int threads)
    : precise_(unit, averaging, threads), coarse_(precise_.coarse()), limit_(limit), threads_(threads) {}

std::vector<Predicted> Predictor::predict(const Spectrum& spectrum, double total_weight,
                                          std::span<const double> strengths, const ProgressReport& progress,
                                          Thresholds thresholds) {
  const StabilityMap map(coarse_, spectrum.eigenvalues, limit_, part_of(progress, 0.2));
  std::vector<std::vector<std::complex<double>>> candidates;
  std::vector<std::complex<double>> all;
  for (const double strength : strengths) {
    candidates.push_back(map.candidates(strength, precise_.is_map() ? 1024 : 16));
    all.insert(all.end(), candidates.back().begin(), candidates.back().end());
  }
  StableRange range = find_stable_range(precise_, map, all, part_of(progress, 0.75));
  if (thresholds == Thresholds::pooled) sharpen_stable_range(range, precise_, map, threads_, {});
  const double cost =
      range.intervals.empty() ? not_a_number : range.intervals.front().from.strength * total_weight;

  std::vector<Predicted> predictions;
  for (const Exponent& exponent : largest_exponents(precise_, candidates, part_of(progress, 0.05))) {
    const bool superstable = precise_.is_map() && exponent.value < superstable_exponent;
    predictions.push_back({exponent, exponent.clear_sign(precise_.averaging().resolution()) < 0, superstable,
                           map.at_zero().value, exponent.orbit_failure ? StableRange() : range,
                           exponent.orbit_failure ? not_a_number : cost});
  }
  return predictions;
}

StableRange Predictor::real_axis(Arguments riders, const ProgressReport& progress) {
  const std::complex<double> one = 1;
  const StabilityMap map(coarse_, {&one, 1}, limit_, part_of(progress, 0.2));
  StableRange range = find_stable_range(precise_, map, riders, part_of(progress, 0.5));
  sharpen_stable_range(range, precise_, map, threads_, part_of(progress, 0.3));
  return range;
}

}  // namespace syncscape
