#include "networks/spectra/whole_weights.hpp"

#include <algorithm>
#include <cmath>

#include "networks/spectra/block.hpp"

namespace syncscape {
namespace {

bool is_nearly_whole(double number) {
  return std::abs(number - std::round(number)) <= 8 * unit_rounding * std::abs(number);
}

/// For each weight in turn it grows by the first of 1, next(1), next(next(1)), ... that makes that whole.
std::optional<double> grow_denominator(const Network& network, double most, double (*next)(double)) {
  double denominator = 1;
  for (const double weight : network.weights) {
    double factor = 1;
    while (!is_nearly_whole(weight * (denominator * factor))) {
      factor = next(factor);
      if (denominator * factor > most) return std::nullopt;
    }
    denominator *= factor;
  }
  return denominator;
}

}  // namespace

std::optional<double> common_denominator(const Network& network) {
  double heaviest = 1e-5;
  for (const double weight : network.weights) heaviest = std::max(heaviest, std::abs(weight));
  const double most = 1e10 / heaviest;
  if (most < 1) return std::nullopt;
  if (const auto decimal = grow_denominator(network, most, [](double factor) { return 10 * factor; }))
    return decimal;
  // Such as the weights of normalized inputs.
  return grow_denominator(network, most, [](double factor) { return factor < 1000 ? factor + 1 : HUGE_VAL; });
}

Network with_whole_weights(const Network& network, double denominator) {
  Network whole{network.row_start, network.sources, network.weights};
  for (double& weight : whole.weights) weight = std::round(weight * denominator);
  return whole;
}

}  // namespace syncscape
