// Short decimals and simple fractions become integers, on which arithmetic can be exact.
#pragma once

#include <optional>

#include "networks/network.hpp"

namespace syncscape {

/// A factor that brings every weight within rounding of a whole number of at most ten digits, if there is
/// one.
std::optional<double> common_denominator(const Network& network);

/// Without labels.
Network with_whole_weights(const Network& network, double denominator);

}  // namespace syncscape
