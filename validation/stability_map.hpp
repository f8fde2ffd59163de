// A first survey of Λ(a), on rays through a network's eigenvalues. It only says where to look closely:
// every figure that is reported comes from Λ itself.
#pragma once

#include "sim/exponents/range_finder.hpp"
#include "validation/master_stability.hpp"

namespace syncscape {

using Eigenvalues = std::vector<std::complex<double>>;

/// It serves the strengths on one side of 0, which are given without their sign.
class StabilityMap {
 public:
  /// The survey covers |a| up to the limit with its extensions.
  StabilityMap(MasterStability& coarse, Arguments eigenvalues, double limit, SearchReach reach,
               const ProgressReport& progress);

  /// The same survey for other eigenvalues among these.
  StabilityMap of_modes(Arguments eigenvalues) const;

  /// Λ(0). If it has no value, the survey is empty.
  const Exponent& at_zero() const { return at_zero_; }

  /// max_i Λ(ε̄ λ_i), up to the ε̄ at which the largest eigenvalue reaches the edge of the survey. That is
  /// infinite if all are 0. The curve refers to this map.
  RoughCurve rough_curve() const;

  /// At most `most` ≥ 4 of the λ_i, among which Λ is likely to be largest. All, if there are no more.
  Eigenvalues candidates(double strength, std::size_t most) const;

  /// The same without those that are clearly not the largest, however few there are.
  Eigenvalues contenders(double strength, std::size_t most) const;

 private:
  struct Mode {
    std::complex<double> eigenvalue;
    double size;
    double angle;
    std::size_t ray;
    double towards_next_ray;
  };
  struct Estimate {
    double value;
    double se;
    double doubt;  ///< from noise and interpolation together
  };

  void list_modes(Arguments eigenvalues);
  void choose_rays();
  void place_modes();
  Estimate estimate(const Mode& mode, double strength) const;

  double sign_;
  double limit_;
  std::vector<Mode> modes_;  ///< one for each different eigenvalue, conjugates aside
  double largest_ = 0;
  double ratio_;
  std::vector<double> radii_;
  std::vector<double> angles_;
  std::vector<std::vector<Exponent>> rays_;
  Exponent at_zero_;
};

}  // namespace syncscape
