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
  double cost = not_a_number;           ///< K = m times the least stable ε̄ ≥ 0
  std::complex<double> limiting_eigenvalue{not_a_number, not_a_number};  ///< the λ_i with the largest Λ
  /// Where eigenvalues that were not found could be worse than those that were: the least and the most that
  /// the exponent can be. Else empty.
  std::vector<double> bounds;
  SelfChecks checks;  ///< beyond those of the exponent and the range

  SYNCSCAPE_NAMED_FIELDS(exponent, stable, superstable, unit_exponent, range, cost, limiting_eigenvalue,
                         bounds, checks)
};

/// What a predictor will be asked, as a search that can be run on stand-ins for its two functions.
struct Inquiry {
  MasterStability* precise;
  MasterStability* coarse;
  std::function<void(MasterStability& precise, MasterStability& coarse)> search;
};

/// Computes the surveys that the inquiries begin with, and then their first precise values, which are most of
/// the work. Taken together, they share orbits and steps.
void prepare(std::span<const Inquiry> inquiries, int threads, const ProgressReport& progress);

/// Keeps what it has learnt of a unit's Λ from one network to the next.
class Predictor {
 public:
  /// Stable strengths are sought for |a| up to the limit, and further where RangeFinder says so.
  Predictor(const Unit& unit, const Averaging& averaging, SearchLimit limit, int threads);

  /// One prediction for each ε̄.
  std::vector<Predicted> predict(const Network& network, const Spectrum& spectrum,
                                 std::span<const double> strengths, const ProgressReport& progress = {},
                                 Thresholds thresholds = Thresholds::from_one_orbit);

  /// Of Λ itself, for real a ≥ 0. See PredictedCurve::take_along for the riders.
  StableRange real_axis(Arguments riders = {}, const ProgressReport& progress = {});

  // For those two. All that they are given must outlive the inquiry.
  Inquiry prediction_inquiry(const Network& network, const Spectrum& spectrum, std::vector<double> strengths);
  Inquiry real_axis_inquiry(Arguments riders);

  MasterStability& master_stability() { return precise_; }

 private:
  std::vector<Predicted> predict_by(MasterStability& precise, MasterStability& coarse, const Network& network,
                                    const Spectrum& spectrum, std::span<const double> strengths,
                                    const ProgressReport& progress, Thresholds thresholds) const;
  StableRange real_axis_by(MasterStability& precise, MasterStability& coarse, Arguments riders,
                           const ProgressReport& progress, Thresholds thresholds) const;

  MasterStability precise_;
  MasterStability coarse_;
  SearchLimit limit_;
  int threads_;
};

}  // namespace syncscape
