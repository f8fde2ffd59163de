// A rate of growth, its standard error, and whether it is steady, from 32 blocks of time.
#pragma once

#include <span>
#include <vector>

#include "sim/exponents/exponent.hpp"

namespace syncscape {

/// The end of the alignment, and of each block. The blocks differ in length, since equal ones could each hold
/// whole periods of an orbit, and would then show no scatter.
std::vector<double> block_ends(double alignment_end, double time, bool is_map);

/// From the logarithm of a size at each of those times.
Exponent average_growth(std::span<const double> times, std::span<const double> log_sizes);

/// Where the first and last parts of the blocks grow at rates that their scatter cannot explain: how far the
/// first part has moved the mean rate from that of the last. Otherwise 0.
double unsteady_shift(std::span<const double> times, std::span<const double> totals);

/// Lets the witness "stationarity" judge an average. `unknowns` is the size of the linear system: where the
/// orbit is not known to have changed, a Jordan block of that size may explain a drift.
void hear_stationarity(Exponent& exponent, std::span<const double> times, std::span<const double> log_sizes,
                       const Averaging& averaging, std::size_t unknowns);

}  // namespace syncscape
