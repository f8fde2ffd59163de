// Arnoldi iteration on a function F = f(B) of a block, and what it shows about the eigenvalues it did not
// find.
//
// After m steps from a start v, the next basis vector is π(F) v, where π(θ) = Π_j (θ − θ_j) / (‖v‖ Π_j β_j)
// has the Ritz values θ_j as its roots and the β_j are the subdiagonal of the Hessenberg matrix. That vector
// has length 1, so an eigenvalue θ of F with the unit left eigenvector w has |π(θ)| |w·v| ≤ 1. The entries of
// v are standard normal, and so |w·v| < 1/g has a chance below 1/g. Hence no eigenvalue lies where |π| is
// large, whether or not B is normal, and however often an eigenvalue is repeated.
#pragma once

#include <functional>

#include "networks/spectra/block.hpp"

namespace syncscape {

using LinearMap = std::function<void(std::span<const double> vector, std::span<double> image)>;

/// The polynomial π.
struct KrylovPolynomial {
  ComplexValues roots;
  double log_divisor = 0;

  /// Whether |π| is so large there that an eigenvalue would have had to escape the start vector.
  bool excludes(std::complex<double> place) const;
};

/// Of plain iteration on B, restarted from its last vector until it has this degree. Its roots trace the
/// spectrum roughly, and the places that it does not exclude enclose the spectrum.
KrylovPolynomial survey_spectrum(const LaplacianBlock& block, std::size_t degree);

struct Filter {
  using Level = std::function<double(std::span<const Eigenmode>)>;

  // As an aggregate, it looks like a leak to the static analyzer.
  Filter(LinearMap map, Level least) : apply(std::move(map)), level(std::move(least)) {}

  LinearMap apply;
  /// The least |f| in the region whose eigenvalues are all wanted, given the modes found so far.
  Level level;
};

struct FilteredModes {
  /// With accepted residuals, and none below the real axis.
  std::vector<Eigenmode> modes;
  /// Every eigenvalue with |f| at or above the level is among the modes.
  bool complete = false;
  /// If not, roughly where the eigenvalues with the largest |f| lie.
  ComplexValues estimates;
};

/// For a block of norm 1, from a random start.
FilteredModes filtered_modes(const LaplacianBlock& block, const Filter& filter, std::size_t most_steps);

/// The modes that this vector consists of, if they are no more than the steps. They are never `complete`.
FilteredModes modes_within(const LaplacianBlock& block, const std::vector<double>& vector, std::size_t steps);

/// Standard normal entries, the same at every call.
std::vector<double> random_vector(const LaplacianBlock& block);

/// Infinite if there is no mode.
double least_real_part(std::span<const Eigenmode> modes);

/// For a block of norm 1. It keeps the first of those that are equal within their errors.
void remove_repeated_modes(std::vector<Eigenmode>& modes);

}  // namespace syncscape
