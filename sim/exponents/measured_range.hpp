// The strengths at which a network synchronizes, from its measured transverse exponent alone.
#pragma once

#include "sim/exponents/range_finder.hpp"
#include "sim/stepping/simulation.hpp"
#include "support/checkpointer.hpp"
#include "support/tasks.hpp"

namespace syncscape {

/// In ε̄, one for each of the `own` strengths, which it covers. Otherwise the search ends where ε̄ Σ_j |A_ij|
/// reaches the limit at some node.
std::vector<StableRange> measure_stable_ranges(const Unit& unit, const Network& network,
                                               const Averaging& averaging, SearchLimit limit,
                                               std::span<const double> own, int threads = 1,
                                               const ProgressReport& progress = {},
                                               Checkpointer checkpointer = {});

}  // namespace syncscape
