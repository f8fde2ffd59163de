// The strengths at which a network synchronizes, from its measured transverse exponent alone.
#pragma once

#include "sim/exponents/threshold_search.hpp"
#include "sim/stepping/simulation.hpp"
#include "support/checkpointer.hpp"
#include "support/tasks.hpp"

namespace syncscape {

/// In ε̄. The search ends where ε̄ Σ_j |A_ij| reaches `limit` at some node.
StableRange measure_stable_range(const Unit& unit, const Network& network, const Averaging& averaging,
                                 double limit, int threads = 1, const ProgressReport& progress = {},
                                 Checkpointer checkpointer = {});

}  // namespace syncscape
