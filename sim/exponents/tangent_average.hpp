// One attempt at the exponents of tangents that follow the orbits of lone units.
#pragma once

#include "sim/exponents/retries.hpp"
#include "sim/exponents/tangent_set.hpp"
#include "support/tasks.hpp"

namespace syncscape {

/// For each problem, with the cheap witnesses heard but not yet heeded. Their orbits can share steps.
std::vector<Averages> average_tangents(std::span<const TangentProblem> problems, const Attempt& attempt,
                                       const ProgressReport& progress, Checkpointer checkpointer);

}  // namespace syncscape
