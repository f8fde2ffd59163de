#include "networks/synchronizability.hpp"

#include <algorithm>
#include <cmath>

#include "support/statistics.hpp"

namespace syncscape {

double least_spread(std::size_t nodes, double total_weight) {
  const auto others = static_cast<double>(nodes - 1);
  const double excess = std::fmod(total_weight, others);
  return std::sqrt(excess * (others - excess)) / (others * total_weight / static_cast<double>(nodes));
}

Synchronizability assess(const Network& network, const Spectrum& spectrum) {
  const auto& values = spectrum.eigenvalues;
  const auto count = static_cast<double>(values.size());
  const double weight = total_weight(network);
  const double mean = values.front() == values.back() ? values.front().real() : weight / count;
  double squares = 0;
  double farthest = 0;
  for (const std::complex<double> value : values) {
    squares += std::norm(value - mean);
    farthest = std::max(farthest, std::abs(value - mean));
  }
  const bool whole =
      std::ranges::all_of(network.weights, [](double entry) { return entry == std::floor(entry); });

  Synchronizability result{};
  result.spread = weight == 0 ? not_a_number : std::sqrt(squares / count) / std::abs(mean_input(network));
  result.min_spread = whole && weight > 0 ? least_spread(network.nodes(), weight) : not_a_number;
  result.can_synchronize = values.front().real() > 0;
  result.eigenratio = result.can_synchronize ? values.back().real() / values.front().real() : not_a_number;
  // An eigenvalue that rounding has scattered lies several times farther from its place than a second
  // rounding moves it.
  if (mean <= 0 || farthest > 20 * spectrum.uncertainty) {
    result.optimal = false;
  } else if (farthest <= 1e-12 * mean) {
    result.optimal = true;
    result.spread = 0;
    result.eigenratio = 1;
  }
  return result;
}

}  // namespace syncscape
