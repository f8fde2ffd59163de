// What the tests of spectra and of designed networks share. The polynomials owe nothing to the product's
// solvers.
#pragma once

#include <cstdint>

#include "networks/synchronizability.hpp"
#include "tests/fixtures.hpp"

namespace syncscape {

inline Spectrum spectrum_of(const Network& network) {
  return laplacian_spectrum(network).value_or(Spectrum());
}
inline Synchronizability figures_of(const Network& network) { return assess(network, spectrum_of(network)); }

/// From the highest power down.
using WholePolynomial = std::vector<std::int64_t>;

/// det(x − L), by the recurrence of Faddeev and LeVerrier, for small whole weights.
inline WholePolynomial characteristic_polynomial(const DenseMatrix& weights) {
  const std::size_t size = weights.size();
  WholePolynomial polynomial{1};
  std::vector<std::int64_t> power(size * size);
  for (std::size_t order = 1; order <= size; ++order) {
    for (std::size_t k = 0; k < size; ++k) power[k * size + k] += polynomial.back();
    std::vector<std::int64_t> next(size * size);
    std::int64_t trace = 0;
    for (std::size_t row = 0; row < size; ++row) {
      for (std::size_t source = 0; source < size; ++source) {
        const auto weight = static_cast<std::int64_t>(weights[row][source]);
        for (std::size_t column = 0; weight != 0 && column < size; ++column)
          next[row * size + column] += weight * (power[row * size + column] - power[source * size + column]);
      }
      trace += next[row * size + row];
    }
    power = next;
    polynomial.push_back(-trace / static_cast<std::int64_t>(order));
  }
  return polynomial;
}

/// Eq. 5 of Nishikawa and Motter: the roots 0, k and k + 1, with the sum m.
inline WholePolynomial conjectured_polynomial(std::size_t nodes, std::size_t total) {
  WholePolynomial polynomial{1};
  for (std::size_t mode = 0; mode + 1 < nodes; ++mode) {
    const auto root = static_cast<std::int64_t>((total + mode) / (nodes - 1));
    polynomial.push_back(0);
    for (std::size_t k = polynomial.size() - 1; k > 0; --k) polynomial[k] -= root * polynomial[k - 1];
  }
  polynomial.push_back(0);
  return polynomial;
}

inline bool has_conjectured_spectrum(const Network& network, std::size_t total) {
  return characteristic_polynomial(dense(network)) == conjectured_polynomial(network.nodes(), total);
}

}  // namespace syncscape
