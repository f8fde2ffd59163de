#include "networks/design/perturbation.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "networks/generators/generators.hpp"
#include "networks/spectra/block.hpp"
#include "networks/spectra/lapack.hpp"
#include "networks/spectrum.hpp"
#include "support/random.hpp"
#include "support/statistics.hpp"

namespace syncscape {
namespace {

/// The matrix in the trace is, but for its sign, the adjugate of L_0 − λ_0. With singular values s_1 ≥ … ≥
/// s_n = 0 and last singular vectors u and v, that is s_1 ⋯ s_(n−1) v u*. Unlike the powers, this loses no
/// digits.
double splitting_coefficient(const LaplacianBlock& block, const Network& direction,
                             std::complex<double> eigenvalue, const ComplexValues& spectrum) {
  const std::size_t size = block.size();
  ComplexValues matrix(size * size);
  for (std::size_t row = 0; row < size; ++row) matrix[row * (size + 1)] = block.diagonal[row] - eigenvalue;
  for (const Link& link : list_links(block.inside)) matrix[link.source * size + link.target] = -link.weight;
  std::vector<double> singular(size);
  ComplexValues left(size * size);
  ComplexValues right(size * size);
  const auto order = static_cast<lapack_int>(size);
  call_lapack([&] {
    return LAPACKE_zgesdd(LAPACK_COL_MAJOR, 'A', order, order, matrix.data(), order, singular.data(),
                          left.data(), order, right.data(), order);
  });
  const double noise = 16 * unit_rounding * singular[0] * std::sqrt(static_cast<double>(size));
  // A second eigenvector makes the adjugate 0.
  if (singular[size - 2] <= noise) return 0;

  const auto null_vector = [&](Node node) { return std::conj(right[node * size + size - 1]); };
  std::complex<double> overlap = 0;
  for (const auto [source, target, weight] : list_links(direction))
    overlap +=
        std::conj(left[(size - 1) * size + target]) * weight * (null_vector(target) - null_vector(source));
  if (std::abs(overlap) <= whole_block(direction).norm * noise / singular[size - 2]) return 0;

  double logarithm = std::log(std::abs(overlap / eigenvalue));
  for (const double value : std::span(singular).first(size - 1)) logarithm += std::log(value);
  for (const std::complex<double> other : spectrum) {
    if (other != eigenvalue) logarithm -= std::log(std::abs(other - eigenvalue));
  }
  return std::exp(logarithm);
}

/// NaN if it is lost in rounding. In the RMS the first correction to δ^(1/k) cancels around the ring.
double measure_shift(const Network& network, const PerturbationLaw& law) {
  std::optional<Spectrum> spectrum = laplacian_spectrum(network);
  if (!spectrum) return not_a_number;
  const auto distance = [&](std::complex<double> value) { return std::norm(value - law.eigenvalue); };
  std::ranges::sort(spectrum->eigenvalues, {}, distance);
  RunningMean squares;
  for (const std::complex<double> value : std::span(spectrum->eigenvalues).first(law.multiplicity))
    squares.add(distance(value));
  const double shift = std::sqrt(squares.mean());
  return shift > 30 * std::max(spectrum->uncertainty, unit_rounding * std::abs(law.eigenvalue))
             ? shift
             : not_a_number;
}

}  // namespace

Network random_direction(Network places, std::uint64_t seed) {
  RandomStream random(seed, Purpose::network, 0, 2);
  for (double& weight : places.weights) weight = random.normal();
  return places;
}

Network perturbed(const Network& network, const Network& direction, double delta) {
  Network result = combined_network(std::array{WeightedPart{&network, 1}, WeightedPart{&direction, delta}});
  result.labels = network.labels;
  return result;
}

std::optional<PerturbationLaw> measure_perturbation(const Network& network, const Network& direction) {
  if (network.nodes() > largest_exact_block || direction.links() == 0) return std::nullopt;
  const std::optional<Spectrum> spectrum = laplacian_spectrum(network);
  if (!spectrum || !spectrum->exact) return std::nullopt;
  PerturbationLaw law{};
  for (const std::complex<double> value : spectrum->eigenvalues) {
    const auto repeats = static_cast<std::size_t>(std::ranges::count(spectrum->eigenvalues, value));
    if (value != 0.0 && repeats > law.multiplicity) law = {value, repeats};
  }
  if (law.multiplicity == 0) return std::nullopt;
  const LaplacianBlock block = whole_block(network);
  law.coefficient = splitting_coefficient(block, direction, law.eigenvalue, spectrum->eigenvalues);

  // Rounding is itself a perturbation of about 10⁻¹⁵, so δ starts well above that.
  const double scale = std::pow(10, std::round(std::log10(block.norm / whole_block(direction).norm)));
  LineFit fit;
  for (const double relative : {1e-11, 1e-10, 1e-9, 1e-8, 1e-7}) {
    const double delta = relative * scale;
    const double shift = measure_shift(perturbed(network, direction, delta), law);
    law.shifts.push_back({delta, shift});
    if (!std::isnan(shift)) fit.add(std::log(delta), std::log(shift));
  }
  law.exponent = fit.slope();
  return law;
}

}  // namespace syncscape
