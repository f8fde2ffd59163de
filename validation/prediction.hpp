// What master stability and the Laplacian spectrum predict for a network.
#pragma once

#include "networks/spectrum.hpp"
#include "support/named_fields.hpp"
#include "validation/stable_range.hpp"

namespace syncscape {

/// A map that shrinks errors by 10^−12 in a step cannot be told from one that removes them.
inline constexpr double superstable_exponent = -27.6;

struct Predicted {
  Exponent exponent;    ///< max_i Λ(ε̄ λ_i)
  bool stable = false;  ///< negative, by more than a neutral mode can seem to be in a finite time
  bool superstable = false;
  double unit_exponent = not_a_number;  ///< Λ(0), roughly
  StableRange range;                    ///< in ε̄
  double cost = not_a_number;           ///< K = m times the least stable ε̄

  SYNCSCAPE_NAMED_FIELDS(exponent, stable, superstable, unit_exponent, range, cost)
};

enum class Thresholds : std::uint8_t { from_one_orbit, pooled };

/// Keeps what it has learnt of a unit's Λ from one network to the next.
class Predictor {
 public:
  /// Stable strengths are sought for |a| ≤ limit.
  Predictor(const Unit& unit, const Averaging& averaging, double limit, int threads);

  /// One prediction for each ε̄.
  std::vector<Predicted> predict(const Spectrum& spectrum, double total_weight,
                                 std::span<const double> strengths, const ProgressReport& progress = {},
                                 Thresholds thresholds = Thresholds::from_one_orbit);

  /// Of Λ itself, for real a ≥ 0. See find_stable_range for the riders.
  StableRange real_axis(Arguments riders = {}, const ProgressReport& progress = {});

  MasterStability& master_stability() { return precise_; }

 private:
  MasterStability precise_;
  MasterStability coarse_;
  double limit_;
  int threads_;
};

}  // namespace syncscape
