#include "validation/verdict.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace syncscape {
namespace {

double largest_modulus(const Spectrum& spectrum) {
  double largest = 0;
  for (const std::complex<double> value : spectrum.eigenvalues) largest = std::max(largest, std::abs(value));
  return largest;
}

/// The size of the largest Jordan block, or a bound on it. Along a chain, eigenvalues that differ only a
/// little act as one block for as long as a measurement lasts.
std::size_t effective_jordan_size(const Spectrum& spectrum, bool may_hide_block) {
  if (!spectrum.largest_jordan_block)
    return may_hide_block ? spectrum.eigenvalues.size() : spectrum.longest_chain;
  const std::size_t size = *spectrum.largest_jordan_block;
  if (size >= spectrum.longest_chain) return size;
  std::vector<std::complex<double>> distinct = spectrum.eigenvalues;
  distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
  std::size_t crowd = 1;
  for (const std::complex<double> value : distinct) {
    const auto is_near = [&](std::complex<double> other) {
      return std::abs(other - value) <= 0.01 * std::abs(value);
    };
    crowd = std::max<std::size_t>(crowd, std::ranges::count_if(distinct, is_near));
  }
  return std::min(spectrum.longest_chain, size * crowd);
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
  if (measured.objections != 0 || predicted.exponent.objections != 0 ||
      (std::isnan(expected) && !predicted.bounds.empty()))
    return {inconclusive, "A check has failed, so there are no two exponents to compare."};
  if (std::isnan(expected)) return {no_prediction, "The master stability function has no value here."};
  if (std::isnan(measured.value)) return {inconclusive, "There is no measured exponent to compare."};

  const double scale = largest_modulus(spectrum);
  if (spectrum.uncertainty > 1e-3 * scale) {
    return {inconclusive,
            fmt::format("Rounding alone moves the Laplacian's eigenvalues by {:.2g}, as it does a large "
                        "Jordan block inside one strongly connected part. It limits both exponents.",
                        spectrum.uncertainty)};
  }
  // Only a nearly defective eigenvalue is moved this far. Exact eigenvalues do not spare the simulation that.
  const double sensitivity = std::max(spectrum.uncertainty, spectrum.sensitivity);
  const bool hides_jordan_block = !spectrum.partial && sensitivity > 1e-10 * scale;
  if (predicted.superstable) {
    if (measured.value < superstable_exponent + 5) return {agrees};
    return {
        hides_jordan_block ? inconclusive : disagrees,
        fmt::format("Theory has errors vanish within a few steps, but the measured exponent is {:.4g}.{}",
                    measured.value, hides_jordan_block ? " Rounding in a Jordan block can cause that." : "")};
  }

  const double allowance = 4 * std::hypot(measured.se, predicted.exponent.se) + averaging.resolution() +
                           100 * averaging.tolerance * std::abs(expected);
  const double bias = jordan_bias(effective_jordan_size(spectrum, hides_jordan_block), averaging);
  const double excess = measured.value - expected;
  if (excess < -allowance || excess > allowance + bias) {
    const std::string_view excuse =
        hides_jordan_block && (excess > 0 || sensitivity > 1e-3 * scale)
            ? " Rounding in a Jordan block can cause that."
        : spectrum.partial && excess > 0 && (spectrum.outline.empty() || !predicted.bounds.empty())
            ? " An eigenvalue that was not computed can cause that."
            : "";
    return {excuse.empty() ? disagrees : inconclusive,
            fmt::format("The measured exponent is {:.3g} {} the predicted one, where {:.2g} is allowed.{}",
                        std::abs(excess), excess > 0 ? "above" : "below",
                        excess > 0 ? allowance + bias : allowance, excuse)};
  }
  if (!(allowance + bias <= std::max(std::abs(expected), std::abs(predicted.unit_exponent)) / 2)) {
    return {inconclusive,
            fmt::format("The exponents match, but only within {:.2g}, which is too loose to "
                        "test the theory.{}",
                        allowance + bias, predicted.bounds.empty() ? " Raise measure.averaging_time." : "")};
  }
  return {agrees};
}

}  // namespace syncscape
