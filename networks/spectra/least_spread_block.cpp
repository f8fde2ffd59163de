// Blocks whose eigenvalues are k and k + 1, as those of designed networks are, at any size.
//
// tr B² rules out nearly all others. For the rest, powers of (B − k)(B − k − 1) must annihilate a random
// vector modulo a prime, and the trace then gives the multiplicities.
#include <algorithm>
#include <cmath>

#include "networks/spectra/block.hpp"
#include "networks/spectra/mersenne.hpp"
#include "support/random.hpp"

namespace syncscape {
namespace {

/// A few seconds' work.
constexpr std::size_t most_modular_products = 2'000'000'000;

WideSum wide(double whole) { return static_cast<std::int64_t>(whole); }

WideSum trace_of_square(const LaplacianBlock& block) {
  const Network& inside = block.inside;
  WideSum trace = 0;
  for (Node row = 0; row < block.size(); ++row) {
    trace += wide(block.diagonal[row]) * wide(block.diagonal[row]);
    for (std::size_t k = inside.row_start[row]; k < inside.row_start[row + 1]; ++k)
      trace += wide(inside.weights[k]) * wide(link_weight(inside, row, inside.sources[k]));
  }
  return trace;
}

std::vector<std::int64_t> shifted_product(const LaplacianBlock& block, WideSum shift,
                                          const std::vector<std::int64_t>& vector) {
  const Network& inside = block.inside;
  std::vector<std::int64_t> product(vector.size());
  for (std::size_t row = 0; row < vector.size(); ++row) {
    WideSum sum = (wide(block.diagonal[row]) - shift) * vector[row];
    for (std::size_t k = inside.row_start[row]; k < inside.row_start[row + 1]; ++k)
      sum -= wide(inside.weights[k]) * vector[inside.sources[k]];
    product[row] = mersenne_residue(sum);
  }
  return product;
}

/// The least power that annihilates, which is the size of the largest Jordan block.
std::optional<std::size_t> annihilating_power(const LaplacianBlock& block, WideSum lower, bool has_upper) {
  RandomStream random(0, Purpose::probe);
  std::vector<std::int64_t> vector(block.size());
  for (std::int64_t& entry : vector) entry = static_cast<std::int64_t>(random.bits() >> 3U);
  const std::size_t most = std::min(block.modes(), most_modular_products / block.inside.links());
  for (std::size_t power = 1; power <= most; ++power) {
    vector = shifted_product(block, lower, vector);
    if (has_upper) vector = shifted_product(block, lower + 1, vector);
    const std::int64_t level = block.rows_sum_to_zero ? vector[0] : 0;
    if (std::ranges::all_of(vector,
                            [&](std::int64_t entry) { return (entry - level) % mersenne_prime == 0; }))
      return power;
  }
  return std::nullopt;
}

}  // namespace

std::optional<BlockSpectrum> least_spread_eigenvalues(const LaplacianBlock& block) {
  // Keeps every sum within 128 bits.
  if (block.norm > 1e12) return std::nullopt;
  const auto modes = static_cast<WideSum>(block.modes());
  WideSum trace = 0;
  for (const double entry : block.diagonal) trace += wide(entry);
  const WideSum raised = (trace % modes + modes) % modes;
  const WideSum lower = (trace - raised) / modes;
  if (trace_of_square(block) != modes * lower * lower + raised * (2 * lower + 1)) return std::nullopt;
  const std::optional<std::size_t> power = annihilating_power(block, lower, raised > 0);
  if (!power) return std::nullopt;

  BlockSpectrum spectrum{ComplexValues(block.modes(), static_cast<double>(lower))};
  std::fill_n(spectrum.values.rbegin(), static_cast<std::size_t>(raised), static_cast<double>(lower + 1));
  spectrum.noise = 8 * unit_rounding * block.norm;
  const double heaviest =
      std::abs(std::ranges::max(block.inside.weights, {}, [](double x) { return x * x; }));
  spectrum.sensitivity = heaviest * std::pow(spectrum.noise / heaviest, 1 / static_cast<double>(*power));
  return spectrum;
}

}  // namespace syncscape
