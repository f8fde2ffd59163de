// The strengths at which max_i Λ(ε̄ λ_i) is negative, and the one at which it is least.
#pragma once

#include "validation/stability_map.hpp"

namespace syncscape {

/// max Λ over each list of arguments; without a value if any of them has none.
std::vector<Exponent> largest_exponents(MasterStability& msf,
                                        std::span<const std::vector<std::complex<double>>> lists,
                                        const ProgressReport& progress);

/// The `riders` are other arguments that will be needed. They cost little when they share the search's orbit.
StableRange find_stable_range(MasterStability& msf, const StabilityMap& map, Arguments riders,
                              const ProgressReport& progress);

/// See sharpen_thresholds.
void sharpen_stable_range(StableRange& range, const MasterStability& msf, const StabilityMap& map,
                          int threads, const ProgressReport& progress);

}  // namespace syncscape
