// A first survey of Λ(a), on rays through a network's eigenvalues. It only says where to look closely:
// every figure that is reported comes from Λ itself.
#pragma once

#include "sim/exponents/threshold_search.hpp"
#include "validation/master_stability.hpp"

namespace syncscape {

class StabilityMap {
 public:
  StabilityMap(MasterStability& coarse, std::span<const std::complex<double>> eigenvalues, double limit,
               const ProgressReport& progress);

  /// Λ(0). If it has no value, the survey is empty.
  const Exponent& at_zero() const { return at_zero_; }
  /// The ε̄ at which the largest eigenvalue reaches the edge of the survey. Infinite if all are 0.
  double last_strength() const { return radii_.back() / largest_; }
  /// From one radius of the survey to the next.
  double ratio() const { return ratio_; }

  /// max_i Λ(ε̄ λ_i), for 0 ≤ ε̄ ≤ last_strength().
  Exponent worst(double strength) const;

  /// At most `most` ≥ 4 of the ε̄ λ_i, among which Λ is likely to be largest. All, if there are no more.
  std::vector<std::complex<double>> candidates(double strength, std::size_t most) const;
  /// The same without those that are clearly not the largest, however few there are.
  std::vector<std::complex<double>> contenders(double strength, std::size_t most) const;

 private:
  struct Mode {
    std::complex<double> eigenvalue;
    double size;
    std::size_t ray;
    double towards_next_ray;
  };
  struct Estimate {
    double value;
    double se;
    double doubt;  ///< from noise and interpolation together
  };

  std::vector<double> choose_rays();
  Estimate estimate(const Mode& mode, double strength) const;

  std::vector<Mode> modes_;  ///< one for each different eigenvalue, conjugates aside
  double largest_ = 0;
  double ratio_;
  std::vector<double> radii_;
  std::vector<std::vector<Exponent>> rays_;
  Exponent at_zero_;
};

}  // namespace syncscape
