// The strengths at which max_i Λ(ε̄ λ_i) is negative, and the one at which it is least.
#pragma once

#include "validation/stability_map.hpp"

namespace syncscape {

/// A strength at which stability changes, or an end of the search.
struct Threshold {
  double strength;
  double se = 0;
  double slope = 0;  ///< of the exponent there
};

struct Interval {
  Threshold from;
  Threshold to{infinity};  ///< infinite if still stable where the search ends
};

struct StableRange {
  std::vector<Interval> intervals;
  double searched_to = 0;
  /// NaN if nothing is stable, or if the exponent is still falling where the search ends.
  double best_strength = not_a_number;
  double best_exponent = not_a_number;
};

/// max Λ over each list of arguments; without a value if any of them has none.
std::vector<Exponent> largest_exponents(MasterStability& msf,
                                        std::span<const std::vector<std::complex<double>>> lists,
                                        const ProgressReport& progress);

/// The `riders` are other arguments that will be needed. They cost little when they share the search's orbit.
StableRange find_stable_range(MasterStability& msf, const StabilityMap& map, Arguments riders,
                              const ProgressReport& progress);

/// For a range of Λ itself. Where it is flat, one orbit leaves a threshold uncertain, so up to eight are
/// pooled until the standard error is 1%.
void sharpen_thresholds(StableRange& range, const MasterStability& msf, int threads,
                        const ProgressReport& progress);

}  // namespace syncscape
