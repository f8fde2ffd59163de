// Builds the passes of a step by Taylor's method from a field's own programs.
#pragma once

#include "sim/stepping/step_passes.hpp"

namespace syncscape {

/// The order at which this tolerance costs about the least.
int taylor_order(double tolerance);

/// For StepUse::sampled. The field must have no pairwise links.
StepPasses build_taylor_passes(const VectorField& field, int order);

}  // namespace syncscape
