#include "networks/design/landscape.hpp"

#include <cmath>

#include "support/statistics.hpp"

namespace syncscape {

std::int64_t least_synchronizing_weight(std::size_t nodes, WeightSet weights) {
  return static_cast<std::int64_t>(nodes - 1) * (nodes % 2 == 0 ? weights.step : 1);
}

double least_spread(std::size_t nodes, double total_weight, WeightSet weights) {
  if (total_weight <= 0 || std::fmod(total_weight, static_cast<double>(weights.step)) != 0)
    return not_a_number;
  return spread_arch(nodes, total_weight, weights);
}

double spread_arch(std::size_t nodes, double total_weight, WeightSet weights) {
  const auto others = static_cast<double>(nodes - 1);
  const double period = static_cast<double>(weights.step) * others;
  // The complete network is a cusp of every weight set.
  const double to_cusp = std::fmod(std::abs(static_cast<double>(nodes) * others - total_weight), period);
  return std::sqrt(to_cusp * (period - to_cusp)) / (others * total_weight / static_cast<double>(nodes));
}

double landscape_cost(std::size_t nodes, double total_weight, WeightSet weights) {
  if (std::isnan(least_spread(nodes, total_weight, weights))) return not_a_number;
  const auto size = static_cast<double>(nodes);
  const auto step = static_cast<double>(weights.step);
  const double least_eigenvalue =
      size + step * std::floor((total_weight - size * (size - 1)) / (step * (size - 1)));
  return least_eigenvalue > 0 ? total_weight / least_eigenvalue : not_a_number;
}

}  // namespace syncscape
