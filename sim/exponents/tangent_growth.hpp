// The rate at which tangent vectors grow along the orbit of a lone unit.
#pragma once

#include "sim/exponents/tangent_batch.hpp"
#include "sim/stepping/simulation.hpp"
#include "support/checkpointer.hpp"
#include "support/tasks.hpp"

namespace syncscape {

/// One exponent for each coupling of each system, in order. Its standard error comes from 32 block means.
std::vector<Exponent> tangent_growth(const Unit& unit, std::span<const TangentSystem> systems,
                                     const Averaging& averaging, int threads = 1,
                                     const ProgressReport& progress = {}, Checkpointer checkpointer = {});

}  // namespace syncscape
