#include "validation/verdict.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace syncscape {
namespace {

double relative_uncertainty(const Spectrum& spectrum) {
  double largest = 0;
  for (const std::complex<double> value : spectrum.eigenvalues) largest = std::max(largest, std::abs(value));
  return spectrum.uncertainty > 0 ? spectrum.uncertainty / largest : 0;
}

/// A Jordan block of size k grows as t^(k−1) e^(Λt), which adds (k − 1) ln(t_end / t_start) / T to an
/// average. Twice that is allowed, since the coefficient of the power fluctuates on a chaotic orbit.
double jordan_bias(std::size_t size, const Averaging& averaging) {
  return 2 * static_cast<double>(size - 1) * std::log1p(averaging.time / averaging.alignment()) /
         averaging.time;
}

}  // namespace

std::string_view to_string(Verdict verdict) {
  constexpr std::array<std::string_view, 4> names{"agrees", "disagrees", "inconclusive", "no prediction"};
  return names[static_cast<std::size_t>(verdict)];
}

Judgement judge_exponent(const Exponent& measured, const Predicted& predicted, const Spectrum& spectrum,
                         const Averaging& averaging) {
  using enum Verdict;
  const double expected = predicted.exponent.value;
  if (std::isnan(expected)) return {no_prediction, "The master stability function has no value here."};
  if (std::isnan(measured.value)) return {inconclusive, "There is no measured exponent to compare."};

  const double uncertainty = relative_uncertainty(spectrum);
  if (uncertainty > 1e-3) {
    return {
        inconclusive,
        fmt::format("Rounding alone moves the Laplacian's eigenvalues by {:.2g}, as it does a large Jordan "
                    "block inside one strongly connected part. It limits both exponents.",
                    spectrum.uncertainty)};
  }
  // Only a nearly defective eigenvalue is moved this far, and its Jordan block may be of any size.
  const bool hides_jordan_block = uncertainty > 1e-10;
  if (predicted.superstable) {
    if (measured.value < superstable_exponent + 5) return {agrees};
    return {
        hides_jordan_block ? inconclusive : disagrees,
        fmt::format("Theory has errors vanish within a few steps, but the measured exponent is {:.4g}.{}",
                    measured.value, hides_jordan_block ? " Rounding in a Jordan block can cause that." : "")};
  }

  const double allowance = 4 * std::hypot(measured.se, predicted.exponent.se) + averaging.resolution() +
                           100 * averaging.tolerance * std::abs(expected);
  const double bias =
      jordan_bias(hides_jordan_block ? spectrum.eigenvalues.size() : spectrum.longest_chain, averaging);
  const double excess = measured.value - expected;
  if (excess < -allowance || excess > allowance + bias) {
    return {hides_jordan_block && excess > 0 ? inconclusive : disagrees,
            fmt::format(
                "The measured exponent is {:.3g} {} the predicted one, where {:.2g} is allowed.{}",
                std::abs(excess), excess > 0 ? "above" : "below", excess > 0 ? allowance + bias : allowance,
                hides_jordan_block && excess > 0 ? " Rounding in a Jordan block can cause that." : "")};
  }
  if (!(allowance + bias <= std::max(std::abs(expected), std::abs(predicted.unit_exponent)) / 2)) {
    return {inconclusive,
            fmt::format("The exponents match, but only within {:.2g}, which is too loose to test the theory. "
                        "Raise measure.averaging_time.",
                        allowance + bias)};
  }
  return {agrees};
}

}  // namespace syncscape
