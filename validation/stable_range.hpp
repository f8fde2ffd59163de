// max_i Λ(ε̄ λ_i) as a function of the strength.
#pragma once

#include "validation/stability_map.hpp"

namespace syncscape {

/// Some modes at one strength.
struct ModeChoice {
  double strength;  ///< with its sign
  Eigenvalues eigenvalues;
};

struct WorstMode {
  Exponent exponent{-infinity, 0};  ///< without a value if any mode has none
  std::complex<double> eigenvalue{not_a_number, not_a_number};
};

/// The ε̄ λ of all.
std::vector<std::complex<double>> arguments_of(std::span<const ModeChoice> choices);

/// For each choice. They are computed together.
std::vector<WorstMode> worst_modes(MasterStability& msf, std::span<const ModeChoice> choices,
                                   const ProgressReport& progress = {});

/// Of how many modes Λ is computed for an exponent that is reported.
inline std::size_t most_candidates(const MasterStability& msf) { return msf.is_map() ? 1024 : 16; }

enum class Thresholds : std::uint8_t { from_one_orbit, pooled };

class PredictedCurve final : public StrengthCurve {
 public:
  /// It refers to the two functions, of which `coarse` is for the surveys. `limit` is of |a|.
  PredictedCurve(MasterStability& precise, MasterStability& coarse, Eigenvalues eigenvalues, double limit,
                 Thresholds thresholds, int threads, ProgressReport progress)
      : precise_(precise),
        coarse_(coarse),
        eigenvalues_(std::move(eigenvalues)),
        limit_(limit),
        thresholds_(thresholds),
        threads_(threads),
        progress_(std::move(progress)) {}

  /// Infinite if every eigenvalue is 0.
  double first_limit() const;
  const StabilityMap& map(SearchReach reach);

  /// Other arguments that will be needed. They cost little when they share the orbit of the next search.
  void take_along(std::vector<std::complex<double>> riders) { riders_ = std::move(riders); }
  /// The eigenvalues for a search that is repeated with care, if they are better known than the others.
  void repeat_with(Eigenvalues eigenvalues) { better_eigenvalues_ = std::move(eigenvalues); }

  RoughCurve survey(SearchReach reach) override { return map(reach).rough_curve(); }
  StableRange search(SearchReach reach, const std::optional<KnownExponent>& known) override;

  /// How many questions there will be is not known, so each gets this part of the progress that is left.
  ProgressReport next_progress(double part);

 private:
  MasterStability& precise_;
  MasterStability& coarse_;
  Eigenvalues eigenvalues_;
  Eigenvalues better_eigenvalues_;
  double limit_;
  Thresholds thresholds_;
  int threads_;
  ProgressReport progress_;
  double share_left_ = 1;
  std::vector<std::complex<double>> riders_;
  std::map<SearchReach, StabilityMap> maps_;
};

}  // namespace syncscape
