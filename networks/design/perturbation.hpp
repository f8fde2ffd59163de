// How a repeated eigenvalue splits when L_0 becomes L_0 + δ L_1 (SI 2 of Nishikawa and Motter).
#pragma once

#include <complex>
#include <optional>

#include "networks/network.hpp"
#include "support/named_fields.hpp"

namespace syncscape {

/// The links of `places`, each with a weight drawn from the standard normal distribution.
Network random_direction(Network places, std::uint64_t seed);

/// A + δ A_1.
Network perturbed(const Network& network, const Network& direction, double delta);

struct EigenvalueShift {
  double delta;
  double shift;  ///< the RMS of |λ − λ_0| over the k eigenvalues nearest to λ_0

  SYNCSCAPE_NAMED_FIELDS(delta, shift)
};

struct PerturbationLaw {
  std::complex<double> eigenvalue;  ///< λ_0, the most repeated one that is not 0
  std::size_t multiplicity;         ///< k
  /// |tr[(L_0 − λ_0)^(k−1) g(L_0) L_1] / g(λ_0)|, where det(L_0 − x) = (x − λ_0)^k g(x). The trace condition
  /// is that this is not 0, and then |λ − λ_0|^k → coefficient × δ.
  double coefficient;
  std::vector<EigenvalueShift> shifts;  ///< measured, over four decades of small δ
  double exponent;  ///< the slope of log shift against log δ; NaN if rounding hides the shifts

  SYNCSCAPE_NAMED_FIELDS(eigenvalue, multiplicity, coefficient, shifts, exponent)
};

/// Nothing unless the network has at most largest_exact_block nodes, an exact spectrum, and an eigenvalue
/// that is not 0.
std::optional<PerturbationLaw> measure_perturbation(const Network& network, const Network& direction);

}  // namespace syncscape
