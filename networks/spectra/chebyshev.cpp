#include "networks/spectra/chebyshev.hpp"

#include <algorithm>
#include <cmath>

namespace syncscape {

LinearMap ChebyshevPolynomial::of(const LaplacianBlock& block) const {
  return [&block, *this, earlier = std::vector<double>(block.size()), current = std::vector<double>()](
             std::span<const double> vector, std::span<double> image) mutable {
    const double axes = half_width + half_height;
    const double memory = (half_width - half_height) / axes;
    current.assign(vector.begin(), vector.end());
    remove_constant(block, current);
    for (std::size_t k = 0; k < degree; ++k) {
      multiply(block, current, image);
      const double factor = (k == 0 ? 1 : 2) / axes;
      const double kept = k == 0 ? 0 : memory;
      for (std::size_t row = 0; row < image.size(); ++row)
        earlier[row] = factor * (centre * current[row] - image[row]) - kept * earlier[row];
      std::swap(earlier, current);
      // The constant behaves like an eigenvalue 0, and grows from rounding by about 2 centre / axes a step.
      if (k % 4 == 3 || std::abs(centre) > 2 * axes) {
        remove_constant(block, current);
        remove_constant(block, earlier);
      }
    }
    std::ranges::copy(current, image.begin());
  };
}

double ChebyshevPolynomial::least_beyond(std::complex<double> place) const {
  const std::complex<double> offset = centre - place;
  const std::complex<double> root =
      std::sqrt(offset * offset - half_width * half_width + half_height * half_height);
  const auto power = [&](std::complex<double> base) {
    return std::pow(std::abs(base) / (half_width + half_height), static_cast<double>(degree));
  };
  return std::abs(power(offset + root) - power(offset - root)) / 2;
}

ChebyshevPolynomial left_edge_polynomial(const ComplexValues& places, double left, double right,
                                         std::size_t degree, std::size_t products) {
  // At the vertex the logarithm of the polynomial has the slope degree / b, so a flat ellipse resolves best.
  // But it must be tall enough to hold the spectrum with room to spare, or large imaginary parts would come
  // first.
  const double resolution = 10 / static_cast<double>(products);
  const double reach = 0.6 * std::max(right - left, 1e-6);
  for (double height = resolution * reach;; height *= 1.1) {
    const double margin = resolution * height;
    const ChebyshevPolynomial polynomial{left + reach, reach + margin, height, degree};
    const auto holds = [&](std::complex<double> place) {
      const double along =
          (std::clamp(place.real(), left, left + 1.8 * reach) - polynomial.centre) / polynomial.half_width;
      return along * along + 2 * std::pow(place.imag() / height, 2) <= 1;
    };
    if (std::ranges::all_of(places, holds) || height > 1e3) return polynomial;
  }
}

}  // namespace syncscape
