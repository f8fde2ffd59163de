// Symbolic differentiation.
#pragma once

#include <span>
#include <vector>

#include "models/expression.hpp"

namespace syncscape {

/// ∂ function / ∂ symbol for each function; the constant 0 where it does not depend on the symbol.
/// A kink gets the slope of one side, and a jump contributes nothing.
std::vector<Expression> differentiate(ExpressionGraph& graph, std::span<const Expression> functions,
                                      Expression symbol);

}  // namespace syncscape
