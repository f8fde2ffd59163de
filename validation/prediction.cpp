#include "validation/prediction.hpp"

#include <cmath>

namespace syncscape {

Predictor::Predictor(const Unit& unit, const Averaging& averaging, double limit, int threads)
    : precise_(unit, averaging, threads), coarse_(precise_.coarse()), limit_(limit) {}

std::vector<Predicted> Predictor::predict(const Spectrum& spectrum, double total_weight,
                                          std::span<const double> strengths, const ProgressReport& progress) {
  const StabilityMap map(coarse_, spectrum.eigenvalues, limit_, part_of(progress, 0.3));
  const StableRange range = find_stable_range(precise_, map, part_of(progress, 0.4));
  const double cost = range.intervals.empty() ? not_a_number : range.intervals.front().from * total_weight;

  std::vector<std::vector<std::complex<double>>> candidates;
  for (const double strength : strengths)
    candidates.push_back(map.candidates(strength, precise_.is_map() ? 1024 : 16));
  std::vector<Predicted> predictions;
  for (const Exponent& exponent : largest_exponents(precise_, candidates, part_of(progress, 0.3))) {
    const bool superstable = precise_.is_map() && exponent.value < superstable_exponent;
    predictions.push_back({exponent, exponent.value < -precise_.averaging().resolution(), superstable,
                           map.at_zero().value, range, cost});
  }
  return predictions;
}

StableRange Predictor::real_axis(const ProgressReport& progress) {
  const std::complex<double> one = 1;
  const StabilityMap map(coarse_, {&one, 1}, limit_, part_of(progress, 0.4));
  return find_stable_range(precise_, map, part_of(progress, 0.6));
}

}  // namespace syncscape
