// A rate of growth and its standard error, from 32 blocks of time.
#pragma once

#include <span>
#include <vector>

#include "sim/exponents/exponent.hpp"

namespace syncscape {

/// The end of the alignment, and of each block.
std::vector<double> block_ends(double alignment, double time, bool is_map);

/// From the logarithm of a size at each of those times.
Exponent average_growth(std::span<const double> times, std::span<const double> log_sizes);

}  // namespace syncscape
