#include "networks/synchronizability.hpp"

#include <algorithm>
#include <cmath>

#include "networks/design/landscape.hpp"
#include "networks/spanning_tree.hpp"
#include "support/statistics.hpp"

namespace syncscape {
namespace {

/// Σ_{i≥2} (λ_i − λ̄)² of a symmetric network, which is the sum of squares of the entries of L − λ̄ (I − 1/n).
double squares_from_entries(const Network& network, double mean) {
  const auto nodes = static_cast<double>(network.nodes());
  const double share = mean / nodes;
  double squares = (nodes * (nodes - 1) - static_cast<double>(network.links())) * share * share;
  for (std::size_t node = 0; node < network.nodes(); ++node) {
    double degree = 0;
    for (const double weight : network.weights_of(node)) {
      degree += weight;
      squares += std::pow(weight - share, 2);
    }
    squares += std::pow(degree - share * (nodes - 1), 2);
  }
  return squares;
}

WeightSet narrowest_weight_set(const Network& network) {
  const bool is_plus_minus =
      network.links() == network.nodes() * (network.nodes() - 1) &&
      std::ranges::all_of(network.weights, [](double weight) { return std::abs(weight) == 1; });
  return is_plus_minus ? plus_minus_weights : signed_weights;
}

std::optional<bool> settled_by_sources(const Network& network, std::size_t sources) {
  if (sources > 1) return false;
  return has_negative_link(network) ? std::nullopt : std::optional(true);
}

}  // namespace

std::optional<bool> can_synchronize_by_links(const Network& network) {
  return settled_by_sources(network, count_sources(network));
}

Synchronizability assess(const Network& network, const Spectrum& spectrum) {
  const auto& values = spectrum.eigenvalues;
  const auto count = static_cast<double>(network.nodes() - 1);
  const double weight = total_weight(network);
  const double mean = values.front() == values.back() ? values.front().real() : weight / count;
  double squares = 0;
  double farthest = 0;
  std::complex<double> second_moment;
  for (const std::complex<double> value : values) {
    squares += std::norm(value - mean);
    farthest = std::max(farthest, std::abs(value - mean));
    second_moment += (value - mean) * (value - mean);
  }
  if (spectrum.partial) squares = is_symmetric(network) ? squares_from_entries(network, mean) : not_a_number;
  const bool whole =
      std::ranges::all_of(network.weights, [](double entry) { return entry == std::floor(entry); });

  Synchronizability result{};
  result.spread = weight == 0 ? not_a_number : std::sqrt(squares / count) / std::abs(mean_input(network));
  const WeightSet weights = narrowest_weight_set(network);
  result.min_spread = whole ? least_spread(network.nodes(), weight, weights) : not_a_number;
  result.landscape_cost = whole ? landscape_cost(network.nodes(), weight, weights) : not_a_number;
  result.can_synchronize = settled_by_sources(network, spectrum.sources).value_or(values.front().real() > 0);
  const bool has_gap = result.can_synchronize && values.front().real() > 0;
  result.eigenratio = has_gap ? values.back().real() / values.front().real() : not_a_number;
  const bool is_real = (!spectrum.partial || is_symmetric(network)) &&
                       std::ranges::all_of(values, [](auto value) { return value.imag() == 0; });
  result.relative_cost = has_gap && is_real ? weight / values.front().real() : not_a_number;
  // An eigenvalue that rounding has scattered lies several times farther from its place than a second
  // rounding moves it. A long Jordan block scatters into a ring, whose second moment vanishes. A second ring
  // then differs only by the gaps between its n values.
  const bool is_ring = !spectrum.partial && std::abs(second_moment) <= 1e-3 * squares;
  if (mean <= 0 || farthest > 20 * (is_ring ? count : 1) * spectrum.uncertainty + 1e-14 * mean) {
    result.optimal = false;
  } else if (farthest <= 1e-12 * mean) {
    result.optimal = true;
    result.spread = 0;
    result.eigenratio = 1;
  }
  return result;
}

}  // namespace syncscape
