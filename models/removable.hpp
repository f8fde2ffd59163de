// Gives 0/0, ∞ − ∞ and 0 log 0 their limits, with accurate values and slopes beside them too.
#pragma once

#include "models/fraction.hpp"

namespace syncscape {

/// A pole stays a pole. Expressions without a removable singularity stay as they are, and so does the graph.
void remove_singularities(ExpressionGraph& graph, std::span<Expression> results, Changing& changing);

}  // namespace syncscape
