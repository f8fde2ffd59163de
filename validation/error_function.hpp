// The master synchronization error function of a one-dimensional map with H = F (Nishikawa and Motter, SI 4):
//   Ω̃ = limsup ‖E_t‖, where E_{t+1} = M (a_t E_t + b_t) and M = L̃* − ε̄ L̃.
// σ_μ Ω̃ is the largest error that any mismatch of standard deviation σ_μ can cause.
#pragma once

#include "networks/spectrum.hpp"
#include "validation/map_slopes.hpp"

namespace syncscape {

class ErrorFunction {
 public:
  /// The most nodes of a network that is not symmetric, where Ω̃ needs whole matrices.
  static constexpr std::size_t most_with_constant_slopes = 300;
  static constexpr std::size_t most_with_varying_slopes = 32;

  /// Refers to its arguments.
  ErrorFunction(const MapSlopes& slopes, const Network& network, const Spectrum& spectrum);

  /// Whether an error grows while the orbit shadows some periodic orbit. Then Ω̃ is infinite, even if
  /// synchrony is stable.
  bool is_unbounded(double strength) const;
  /// False without a parameter, or if the network is too large.
  bool can_compute() const;

  double operator()(double strength) const { return over_steps(strength, slopes_.by_state.size()); }
  /// The ε̄ between these at which Ω̃ is least; NaN if it is nowhere finite.
  double least_between(double from, double to) const;

 private:
  double radius(double strength) const;
  double over_steps(double strength, std::size_t steps) const;
  double for_mode(double multiplier, std::size_t steps) const;
  double for_matrix(double strength, std::size_t steps) const;

  const MapSlopes& slopes_;
  const Network& network_;
  const Spectrum& spectrum_;
  bool is_symmetric_;
  bool has_constant_slopes_;
};

}  // namespace syncscape
