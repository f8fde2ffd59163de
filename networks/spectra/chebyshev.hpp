// The polynomial that is least on an ellipse. It brings out the eigenvalues beyond it, by products alone.
//
// With m = centre − λ and the foci at centre ± e, it is ((m + √(m² − e²))^k + (m − √(m² − e²))^k) / (2 (a +
// b)^k), for the half axes a and b. So it is about 1/2 on the ellipse, and larger on each wider one with
// those foci.
#pragma once

#include "networks/spectra/arnoldi.hpp"

namespace syncscape {

struct ChebyshevPolynomial {
  double centre;
  double half_width;
  double half_height;
  std::size_t degree;

  /// The block must outlive the map.
  LinearMap of(const LaplacianBlock& block) const;
  /// A lower bound of its size on and outside the ellipse with the same foci that passes through `place`.
  double least_beyond(std::complex<double> place) const;
};

/// One that ranks the eigenvalues near `left` nearly by their real parts, as far as `products` products with
/// the block can resolve those. `places` are known to lie in the spectrum, which ends at `right`.
ChebyshevPolynomial left_edge_polynomial(const ComplexValues& places, double left, double right,
                                         std::size_t degree, std::size_t products);

}  // namespace syncscape
