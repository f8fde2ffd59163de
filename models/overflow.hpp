// Harmless functions whose parts overflow, such as exp(u) / (1 + exp(u)) and log(1 + exp(u)).
#pragma once

#include "models/fraction.hpp"

namespace syncscape {

/// Whether a node can grow exponentially, given that of its arguments.
bool grows_exponentially(Operation operation, bool a_grows, bool b_grows);

/// Takes the exponential growth out of both sides of a quotient, and out of a logarithm or a power. Also
/// gives 1 / (1 + K/x) its slope at x = 0. Other expressions stay as they are, and so does the graph.
void avoid_overflow(ExpressionGraph& graph, std::span<Expression> results, Changing& changing);

}  // namespace syncscape
